"""The form, described from the case schema, and the cases to start from."""

import base64
from importlib.util import find_spec
from typing import Any

from rebarlife.analyses.portfolio.results import RANKINGS
from rebarlife.inputs.case.validation import parse_toml
from rebarlife.inputs.case.writing import edited, value_at
from rebarlife.inputs.examples import example, example_tables, examples
from rebarlife.inputs.schema import FORMAT, KEYS
from rebarlife.inputs.schema.inspection import KIND
from rebarlife.inputs.schema.keys import ChoiceKey, Key, QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.schema.owner.treatment import KEYS_OF_KIND
from rebarlife.inputs.values.quantity import FAMILIES, FIXED, SPREADS
from rebarlife.inputs.values.units import TEMPERATURE
from rebarlife.models.protection.seasons import MONTHS
from rebarlife.version import __version__
from rebarlife.web.editing.entries import to_field
from rebarlife.web.editing.keys import ENTRY_KEYS, READINGS, form_keys
from rebarlife.web.guards import LARGEST_UPLOAD, LARGEST_UPLOADS, LARGEST_ZIP
from rebarlife.web.uploads.profiles import OPTIONS

_FIVE_FACTS = "five-facts"
_TABS = {
    "project": "",
    "inspection": "surveys",
    "inspection.sd": "surveys",
    "extent": "extent",
    "cost": "choose",
    "monitoring": "monitor",
    "repair": "monitor",
}
"""The tables that are no input of the plain forecast, with the tab that each belongs to."""
_COMMON = (
    "project.",
    "inspection.built",
    "inspection.sd.chloride",
    "inspection.sd.cover",
    "extent.",
    *(f"cost.{name}" for name in ("currency", "repair_price", "discount_rate")),
    *(f"monitoring.{name}" for name in ("symptom", "limit")),
    *(f"repair.{name}" for name in ("preventive_cost", "failure_cost", "discount_rate")),
)
_LABELS = {"": "Case", "inspection.sd": "Measurement errors", "project": "Title block"}
_WHEN = ("age", "date", "built")
_MEANINGS = {
    "surveys": (
        *KIND.options,
        *("location", "core", "depth", "from", "to", *_WHEN, "sd", "unit", "kind", "value"),
    ),
    "monitor": ("value", "location", *_WHEN, "unit"),
    "portfolio": ("id", "structure", "age", "built", "consequence", "case"),
}
"""What a column of each kind of table can be read as. That of an inventory may also be a key."""
_OF_RANKING = {
    "rank_by": ChoiceKey("shortest life or highest risk first", RANKINGS, default="life"),
    "year": Key("in which the ages hold; by default this one"),
}
_COMMON_OF_ENTRY = ("age", "date", *_OF_RANKING)


def description() -> dict[str, Any]:
    tables: dict[str, list[dict[str, Any]]] = {}
    for name, key in form_keys().items():
        if name != READINGS:
            field = _field(name, key) | {"is_common": name.startswith(_COMMON)}
            tables.setdefault(name.rpartition(".")[0], []).append(field)
    return {
        "version": __version__,
        "tables": [
            {"key": name, "label": _label(name), "fields": fields, "tab": _TABS.get(name)}
            for name, fields in tables.items()
        ],
        "lists": {
            name: [_of_entry(part, key) for part, key in keys.items()]
            for name, keys in ENTRY_KEYS.items()
        },
        "keys_of_kind": KEYS_OF_KIND,
        "meanings": _MEANINGS,
        "kinds": KIND.options,
        "ranking_fields": [_of_entry(name, key) for name, key in _OF_RANKING.items()],
        "examples": [
            {"name": name, "title": title, "text": example(name), "files": _tables(name)}
            | {"tab": _first_tab(example(name))}
            for name, title in examples().items()
        ],
        "five_facts": _five_facts("New element"),
        "starts": {
            "assess": _five_facts("New element"),
            "surveys": _five_facts("Existing structure"),
            "portfolio": _five_facts("Typical element"),
        },
        "fit_options": [{"key": flag, **option._asdict()} for flag, option in OPTIONS.items()],
        "largest_upload": LARGEST_UPLOAD,
        "largest_uploads": LARGEST_UPLOADS,
        "largest_zip": LARGEST_ZIP,
        "has_pdf": find_spec("typst") is not None,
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


def _of_entry(name: str, key: Key) -> dict[str, Any]:
    default = to_field(key, key.default)
    fallback = default and {"value": default, "source": "default"}
    return _field(name, key) | {"fallback": fallback, "is_common": name in _COMMON_OF_ENTRY}


def _first_tab(text: str) -> str:
    document = parse_toml(text)
    return "choose" if "option" in document else "monitor" if "monitoring" in document else "assess"


def _label(name: str) -> str:
    table, _, last = name.rpartition(".")
    words = last.replace("_", " ").capitalize() + " readings" * (table == "inspection.sd")
    return _LABELS.get(name, words)


def _tables(name: str) -> dict[str, str]:
    tables = example_tables(name).items()
    return {file: base64.b64encode(text.encode()).decode() for file, text in tables}


def _five_facts(name: str) -> str:
    """That example's values, without the name and the comments that are about its wall."""
    document = parse_toml(example(_FIVE_FACTS))
    values = {key: value_at(document, key) for key in KEYS}
    return edited(f"format = {FORMAT}\n", {"name": name, **values})
