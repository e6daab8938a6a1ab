"""The case file's tables and keys: the one place where a key is defined."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, get_args

from pydantic import BaseModel, Field, StrictInt, StrictStr
from pydantic.fields import FieldInfo

from rebarlife.inputs.schema.damage import (
    BondLoss,
    Corrosion,
    CoverCracking,
    CrackWidth,
    Penetration,
    SectionLoss,
)
from rebarlife.inputs.schema.exposure import Exposure
from rebarlife.inputs.schema.fits import OwnMigrationFit, OwnSurfaceFit
from rebarlife.inputs.schema.initiation import Carbonation, Chloride, Cracks
from rebarlife.inputs.schema.inspection import Inspection, Observation
from rebarlife.inputs.schema.keys import Key, QuantityKey, Table, choice_key, quantity_key
from rebarlife.inputs.schema.member import Concrete, Element
from rebarlife.inputs.schema.monitoring import Monitoring, Repair
from rebarlife.inputs.schema.owner.cost import Cost, Option
from rebarlife.inputs.schema.owner.extent import Extent
from rebarlife.inputs.schema.owner.project import Project
from rebarlife.inputs.schema.owner.targets import LimitState
from rebarlife.inputs.schema.owner.treatment import Treatment
from rebarlife.inputs.schema.protection import Barrier, Inhibitor, Steel
from rebarlife.inputs.schema.stirrups import Stirrups
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

FORMAT = 1
LONGEST_HORIZON = 1000.0
SHORTEST_DEFAULT_HORIZON = 100.0
_SPAN = Range(high=LONGEST_HORIZON, open_low=True)


class Correlation(Table):
    between: Annotated[list[StrictStr], Field(min_length=2, max_length=2)]
    coefficient: Annotated[
        Quantity,
        QuantityKey(
            "correlation of the underlying normals",
            units.NUMBER,
            Range(-1.0, 1.0, open_low=True, open_high=True),
            may_be_random=False,
        ),
    ]


class CaseFile(Table):
    format: StrictInt = FORMAT
    name: StrictStr | None = None
    design_life: Annotated[
        Quantity,
        QuantityKey(
            "age at which the targets must hold",
            units.TIME,
            _SPAN,
            usual=("1 year", "500 year"),
            may_be_random=False,
        ),
    ]
    horizon: Quantity | None = quantity_key(
        "last age of the forecast",
        units.TIME,
        _SPAN,
        formula="the larger of 100 years and design_life",
        may_be_random=False,
    )
    defaults: str | None = choice_key(
        "set of values for what the case leaves out", ("published", "measured"), default="published"
    )
    project: Project | None = None
    exposure: Exposure | None = None
    element: Element | None = None
    chloride: Chloride | None = None
    barrier: Barrier | None = None
    steel: Steel | None = None
    inhibitor: Inhibitor | None = None
    cracks: Cracks | None = None
    carbonation: Carbonation | None = None
    corrosion: Corrosion | None = None
    concrete: Concrete | None = None
    stirrups: Stirrups | None = None
    depassivation: LimitState | None = None
    cover_cracking: CoverCracking | None = None
    crack_width: CrackWidth | None = None
    bond_loss: BondLoss | None = None
    section_loss: SectionLoss | None = None
    penetration: Penetration | None = None
    extent: Extent | None = None
    migration_fit: OwnMigrationFit | None = None
    surface_fit: OwnSurfaceFit | None = None
    monitoring: Monitoring | None = None
    repair: Repair | None = None
    cost: Cost | None = None
    inspection: Inspection | None = None
    observation: list[Observation] = Field(default_factory=list)
    treatment: list[Treatment] = Field(default_factory=list)
    option: list[Option] = Field(default_factory=list)
    correlation: list[Correlation] = Field(default_factory=list)


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """A table's fields by the names that a case file uses."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def table_of(model: type[BaseModel], name: str) -> type[BaseModel] | None:
    """The schema of the table, or list of tables, that `model` holds under `name`."""
    inner: tuple[Any, ...] = get_args(fields_of(model)[name].annotation)
    return next(
        (kind for kind in inner if isinstance(kind, type) and issubclass(kind, Table)), None
    )


def _keys(model: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, Key]]:
    for name, field in fields_of(model).items():
        yield from ((prefix + name, key) for key in field.metadata if isinstance(key, Key))
        if field.default is None and (table := table_of(model, name)):
            yield from _keys(table, f"{prefix}{name}.")


TREATMENT_KEYS = dict(_keys(Treatment))
OPTION_KEYS = dict(_keys(Option))
ENTRY_NUMBER = "[1-9][0-9]{0,3}"
_OF_ENTRY = re.compile(
    rf"(?:treatment|option\.{ENTRY_NUMBER}\.treatments?)\.{ENTRY_NUMBER}"
    rf"\.({'|'.join(TREATMENT_KEYS)})|option\.{ENTRY_NUMBER}\.({'|'.join(OPTION_KEYS)})"
)


class _Keys(dict[str, Key]):
    """It also knows, but does not list, the keys of entries: `treatment.1.age`, `option.2.cost`."""

    def __missing__(self, name: str) -> Key:
        if entry := _OF_ENTRY.fullmatch(name):
            return TREATMENT_KEYS[entry[1]] if entry[1] else OPTION_KEYS[entry[2]]
        raise KeyError(name)

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or bool(_OF_ENTRY.fullmatch(str(name)))

    def get(self, name: str, default: Any = None, /) -> Any:
        try:
            return self[name]
        except KeyError:
            return default


KEYS: dict[str, Key] = _Keys(_keys(CaseFile))
"""Every quantity and choice by its dotted name, in the order that results list them."""
_PLACES = {name: place for place, name in enumerate(KEYS)}


def in_order(names: Iterable[str]) -> list[str]:
    """Each of these keys once, in the order of `KEYS`, and then those of entries."""
    unique = set(names)
    listed = sorted(filter(_PLACES.__contains__, unique), key=_PLACES.__getitem__)
    of_entries = [name.split(".") for name in unique.difference(listed)]
    of_entries.sort(key=lambda parts: (int(parts[1]), list(TREATMENT_KEYS).index(parts[2])))
    return [*listed, *map(".".join, of_entries)]
