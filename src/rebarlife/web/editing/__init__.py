"""Applying the form's changes to a case, and saying what each field then shows."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.usage import audited_keys
from rebarlife.errors import InputError
from rebarlife.inputs.case import LARGEST_CASE_FILE, Case, parse_case
from rebarlife.inputs.case.shown_units import ShownUnits, dimension_of
from rebarlife.inputs.case.validation import parse_toml, unknown_key
from rebarlife.inputs.case.writing import edited, value_at
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import Key, QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values.text import decode, within_size
from rebarlife.web.editing.entries import from_field, to_field
from rebarlife.web.editing.keys import ENTRY_KEYS, form_keys
from rebarlife.web.editing.lists import to_items, with_items
from rebarlife.web.messages import CaseEdit, error_to_dict

_STATE = ("values", "lists", "tables", "fallbacks", "units", "used", "error")


def apply(edit: CaseEdit) -> dict[str, Any]:
    """The new text, and as much about it as can be known before its first error.

    values     the fields that the case gives
    lists      the entries of its options, treatments and surveys
    tables     the tables that it has, even empty ones
    fallbacks  the preset, default or formula of those that it does not
    units      the US unit that a blank field offers, if the cover is in inches
    used       the keys that the forecast rests on
    """
    keys = form_keys()
    if unknown := edit.changes.keys() - keys - ENTRY_KEYS.keys():
        raise unknown_key(min(unknown).split("."))
    text = edit.text
    if edit.content is not None:
        text = decode(within_size(edit.content, LARGEST_CASE_FILE))
    fields, lists = {}, {}
    for key, shown in edit.changes.items():
        if isinstance(shown, list) and key in ENTRY_KEYS:
            lists[key] = shown
        elif key in keys and not isinstance(shown, list):
            fields[key] = from_field(keys[key], shown)
        else:
            raise InputError("this is not what its field holds", "Load the page again.", key)
    if fields:
        text = edited(text, fields)
    for key, items in lists.items():
        text = with_items(text, key, items)

    state: dict[str, Any] = dict.fromkeys(_STATE)
    try:
        document = parse_toml(text)
        values = {name: to_field(key, value_at(document, name)) for name, key in keys.items()}
        state["lists"] = {name: to_items(name, value_at(document, name)) for name in ENTRY_KEYS}
        state["values"] = {key: shown for key, shown in values.items() if shown is not None}
        case = parse_case(text, edit.file)
        state["tables"] = sorted(case.tables)
        state["fallbacks"] = dict(_fallbacks(case))
        state["units"] = dict(_us_units(units)) if (units := ShownUnits.of(case)).is_us else {}
        chain = Chain(case)
        flags = (f"{name}.governs" for name in chain.limit_states)
        state["used"] = ["name", "defaults", *flags, *audited_keys(chain)]
    except InputError as error:
        state["error"] = error_to_dict(error)
    return {"text": text, **state}


def _us_units(shown: ShownUnits) -> Iterator[tuple[str, str]]:
    of_treatments = {f"treatment.{name}": key for name, key in ENTRY_KEYS["treatment"].items()}
    for name, key in (form_keys() | of_treatments).items():
        if name in KEYS and isinstance(key, QuantityKey | MonthlyTemperaturesKey):
            to = shown.for_key(name, dimension_of(name).usual[0])
        elif isinstance(key, QuantityKey):
            to = shown.convert(key.dimension, key.dimension.usual[0])
        else:
            continue
        if to.changes:
            yield name, to.name


def _as_shown(case: Case, key: str, raw: object) -> object:
    quantity = case.quantities.get(key)
    if not quantity:
        return raw
    written = quantity.as_written()
    converted = ShownUnits.of(case).entry(key, written)
    if converted is written:
        return raw
    if isinstance(raw, Mapping) and "cov" in raw and not quantity.unit.offset:
        return {part: converted[part] for part in converted if part != "sd"} | {"cov": raw["cov"]}
    return converted


@cache
def _shown_default(key: Key) -> object:
    return to_field(key, key.default)


def _fallbacks(case: Case) -> Iterator[tuple[str, dict[str, Any]]]:
    is_us = ShownUnits.of(case).is_us
    for name, key in form_keys().items():
        raw = case.presets[name].raw if name in case.presets else key.default
        formula = key.formula if isinstance(key, QuantityKey) and raw is None else ""
        if (raw is not None or formula) and not case.is_given(name):
            is_own = is_us or name in case.presets
            shown = to_field(key, _as_shown(case, name, raw)) if is_own else _shown_default(key)
            yield (
                name,
                {
                    "value": shown,
                    "source": case.sources[name] + (formula and f": {formula}"),
                    "is_preset": name in case.presets,
                },
            )
