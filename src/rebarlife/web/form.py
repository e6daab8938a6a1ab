"""The form, described from the case schema, and the cases to start from."""

from typing import Any

from rebarlife.inputs.case.validation import parse_toml
from rebarlife.inputs.case.writing import edited, value_at
from rebarlife.inputs.examples import example, example_tables, examples
from rebarlife.inputs.schema import FORMAT, KEYS
from rebarlife.inputs.schema.keys import ChoiceKey, Key, QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values.quantity import FAMILIES, FIXED, SPREADS
from rebarlife.inputs.values.units import TEMPERATURE
from rebarlife.models.protection.seasons import MONTHS
from rebarlife.version import __version__
from rebarlife.web.guards import LARGEST_UPLOAD
from rebarlife.web.profiles import OPTIONS

_FIVE_FACTS = "five-facts"
_NAME = Key("what the report calls the element")


def form_keys() -> dict[str, Key]:
    """The keys that have a field. The others can be changed in the case's text."""
    kinds = (QuantityKey, ChoiceKey, MonthlyTemperaturesKey)
    return {"name": _NAME} | {name: key for name, key in KEYS.items() if isinstance(key, kinds)}


def description() -> dict[str, Any]:
    tables: dict[str, list[dict[str, Any]]] = {}
    for name, key in form_keys().items():
        tables.setdefault(name.rpartition(".")[0], []).append(_field(name, key))
    return {
        "version": __version__,
        "tables": [
            {"key": name, "label": _label(name or "case"), "fields": fields}
            for name, fields in tables.items()
        ],
        "examples": [
            {"name": name, "title": title, "text": example(name)}
            for name, title in examples().items()
            # A posted case can name no file.
            if not example_tables(name)
        ],
        "five_facts": _five_facts(),
        "fit_options": [{"key": flag, **option._asdict()} for flag, option in OPTIONS.items()],
        "largest_upload": LARGEST_UPLOAD,
    }


def _field(name: str, key: Key) -> dict[str, Any]:
    field: dict[str, Any] = {"key": name, "label": _label(name), "about": key.about}
    if isinstance(key, ChoiceKey):
        field["options"] = key.options
    elif isinstance(key, QuantityKey):
        field["units"] = key.dimension.usual
        field["distributions"] = (FIXED, *FAMILIES) if key.may_be_random else (FIXED,)
        field["measures"] = SPREADS
    elif isinstance(key, MonthlyTemperaturesKey):
        field |= {"units": TEMPERATURE.usual, "months": MONTHS}
    return field


def _label(name: str) -> str:
    return name.rpartition(".")[2].replace("_", " ").capitalize()


def _five_facts() -> str:
    """That example's values, without the name and the comments that are about its wall."""
    document = parse_toml(example(_FIVE_FACTS))
    values = {key: value_at(document, key) for key in KEYS}
    return edited(f"format = {FORMAT}\n", {"name": "New element", **values})
