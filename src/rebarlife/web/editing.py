"""Applying the form's changes to a case, and saying what each field then shows."""

from collections.abc import Iterator, Mapping
from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.usage import audited_keys
from rebarlife.errors import InputError
from rebarlife.inputs.case import LARGEST_CASE_FILE, Case, parse_case
from rebarlife.inputs.case.shown_units import ShownUnits, dimension_of
from rebarlife.inputs.case.validation import parse_toml, unknown_key
from rebarlife.inputs.case.writing import edited, value_at
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values.text import decode, within_size
from rebarlife.web.entries import from_field, to_field
from rebarlife.web.form import form_keys
from rebarlife.web.messages import CaseEdit, error_to_dict


def apply(edit: CaseEdit) -> dict[str, Any]:
    """The new text, and as much about it as can be known before its first error.

    values     the fields that the case gives
    fallbacks  the preset, default or formula of those that it does not
    units      the US unit that a blank field offers, if the cover is in inches
    used       the keys that the forecast rests on
    """
    keys = form_keys()
    if unknown := edit.changes.keys() - keys:
        raise unknown_key(min(unknown).split("."))
    text = edit.text
    if edit.content is not None:
        text = decode(within_size(edit.content, LARGEST_CASE_FILE))
    if edit.changes:
        text = edited(text, {key: from_field(shown) for key, shown in edit.changes.items()})

    state: dict[str, Any] = dict.fromkeys(("values", "fallbacks", "units", "used", "error"))
    try:
        document = parse_toml(text)
        values = {key: to_field(key, value_at(document, key)) for key in keys}
        state["values"] = {key: shown for key, shown in values.items() if shown is not None}
        case = parse_case(text, edit.file)
        state["fallbacks"] = dict(_fallbacks(case))
        state["units"] = dict(_us_units(ShownUnits.of(case)))
        chain = Chain(case)
        flags = (f"{name}.governs" for name in chain.limit_states)
        state["used"] = ["name", "defaults", *flags, *audited_keys(chain)]
    except InputError as error:
        state["error"] = error_to_dict(error)
    return {"text": text, **state}


def _us_units(shown: ShownUnits) -> Iterator[tuple[str, str]]:
    for name, key in form_keys().items():
        if isinstance(key, QuantityKey | MonthlyTemperaturesKey):
            to = shown.for_key(name, dimension_of(name).usual[0])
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


def _fallbacks(case: Case) -> Iterator[tuple[str, dict[str, Any]]]:
    for name, key in form_keys().items():
        raw = case.presets[name].raw if name in case.presets else key.default
        formula = key.formula if isinstance(key, QuantityKey) and raw is None else ""
        if (raw is not None or formula) and not case.is_given(name):
            yield (
                name,
                {
                    "value": to_field(name, _as_shown(case, name, raw)),
                    "source": case.sources[name] + (formula and f": {formula}"),
                    "is_preset": name in case.presets,
                },
            )
