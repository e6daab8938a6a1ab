"""The keys that the page has a field for: those of the schema, and the texts and dates."""

from collections.abc import Mapping

from pydantic import BaseModel

from rebarlife.inputs.schema import KEYS, fields_of
from rebarlife.inputs.schema.inspection import MEASURED, InspectionFile
from rebarlife.inputs.schema.keys import ChoiceKey, Key, QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.schema.owner.cost import Option
from rebarlife.inputs.schema.owner.treatment import Treatment


class DateKey(Key):
    """Written as a TOML date where it is one, and otherwise as typed."""


READINGS = "monitoring.readings"
_NAME = {"name": Key("what the report calls the element")}
_TEXTS: dict[str, Key] = {
    "project.client": Key(""),
    "project.job": Key("its number or name"),
    "project.author": Key(""),
    "project.checker": Key(""),
    "project.date": DateKey("such as 2026-03-02"),
    "project.revision": Key(""),
    "cost.currency": Key("a label, such as EUR"),
    READINGS: Key("the table of gauge readings"),
    "inspection.built": DateKey("construction date, such as 1985-06-30; turns dates into ages"),
    **{
        f"inspection.sd.{kind}": QuantityKey("sd of each", dimension, may_be_random=False)
        for kind, dimension in MEASURED.items()
        if kind != "potential"
    },
}


def form_keys() -> dict[str, Key]:
    """The others can be changed in the case's text."""
    kinds = (QuantityKey, ChoiceKey, MonthlyTemperaturesKey)
    return _NAME | _TEXTS | {name: key for name, key in KEYS.items() if isinstance(key, kinds)}


def _keys(model: type[BaseModel], texts: Mapping[str, Key]) -> dict[str, Key]:
    fields = fields_of(model)
    declared = {n: key for n, f in fields.items() for key in f.metadata if isinstance(key, Key)}
    keys = declared | dict(texts)
    return {name: keys[name] for name in fields if name in keys}


_DATE = DateKey("in place of the age")
ENTRY_KEYS = {
    "treatment": _keys(Treatment, {"date": _DATE}),
    "option": _keys(Option, {"name": Key("")}),
    "inspection.files": _keys(InspectionFile, {"file": Key(""), "date": _DATE, "sheet": Key("")}),
}
"""The fields of an entry of each list."""
