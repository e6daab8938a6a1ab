"""The tables that hold what inspections have found. inputs/observations reads their values."""

from typing import Annotated, Any

from pydantic import Field, StrictStr, model_validator

from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ZERO_TO_ONE,
    ChoiceKey,
    QuantityKey,
    Table,
    choice_key,
    quantity_key,
)
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.inputs.values import units
from rebarlife.inputs.values.numbers import DATE_ORDERS, DECIMAL_MARKS
from rebarlife.inputs.values.quantity import Quantity, Range

MEASURED = {
    "chloride": units.CHLORIDE,
    "cover": units.LENGTH,
    "carbonation_depth": units.LENGTH,
    "corrosion_rate": units.CORROSION_RATE,
    "crack_width": units.LENGTH,
    "damaged_share": units.FRACTION,
    "potential": units.POTENTIAL,
}
OF_AREAS = ("damaged_share", "potential")
FINDINGS = ("corroding", "cracked")
KIND = ChoiceKey("what was observed", (*MEASURED, *FINDINGS))
_OF_SHARE = "what a damaged share has reached"
_AGE = QuantityKey("age at the inspection", units.TIME, POSITIVE, may_be_random=False)


class InspectionFile(Table):
    """A table's name and options. `age` or `date` is that of the rows that have none."""

    file: StrictStr
    age: Annotated[Quantity | None, _AGE] = None
    date: Any = None
    sheet: Any = None
    columns: dict[str, StrictStr] = Field(default_factory=dict)
    units: dict[str, StrictStr] = Field(default_factory=dict)
    ignore: list[StrictStr] = Field(default_factory=list)
    decimal: str | None = choice_key("decimal mark", DECIMAL_MARKS)
    dates: str | None = choice_key("order of dates", DATE_ORDERS)
    limit_state: str | None = choice_key(_OF_SHARE, LIMIT_STATES)

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, raw: object) -> object:
        return raw if isinstance(raw, dict) else {"file": raw}


class Inspection(Table):
    correlation: Quantity | None = quantity_key(
        "share of each input's variance that all spots of the element have in common",
        units.NUMBER,
        ZERO_TO_ONE,
        default=0.5,
        may_be_random=False,
    )
    scatter: str | None = choice_key(
        "whether the readings teach how much the spots differ",
        ("learnt", "fixed"),
        default="learnt",
    )
    from_depth: Quantity | None = quantity_key(
        "depth from which chloride readings count", units.LENGTH, may_be_random=False
    )
    independent_spots: Quantity | None = quantity_key(
        "most independent spots that the half-cell readings count for",
        units.NUMBER,
        Range(1.0, 1e6),
        default=100,
        origin="assumed",
        may_be_random=False,
    )
    built: Any = None
    sd: Any = None
    files: list[InspectionFile] = Field(default_factory=list)


class Observation(Table):
    kind: Annotated[str, KIND]
    value: Any
    location: Any = None
    age: Annotated[Quantity | None, _AGE] = None
    date: Any = None
    depth: Quantity | None = quantity_key("depth of the sample", units.LENGTH, may_be_random=False)
    sd: Any = None
    limit_state: str | None = choice_key(_OF_SHARE, LIMIT_STATES)
