"""Between a value in a case file and the boxes of its field.

Nothing is checked here: what is not understood passes through as typed, for the schema to refuse.
"""

import contextlib
import re
from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import Any

from rebarlife.errors import InputError
from rebarlife.inputs.schema.keys import ChoiceKey, Key, QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values.numbers import split_number
from rebarlife.inputs.values.quantity import FIXED
from rebarlife.models.protection.seasons import MONTHS
from rebarlife.web.editing.keys import DateKey
from rebarlife.web.messages import Entry, Months

Shown = dict[str, Any] | str | None


def to_field(schema: Key, raw: object) -> Shown:
    """What the field of a key shows for a value of a case file."""
    if raw is None:
        return None
    if isinstance(schema, QuantityKey):
        return _entry(raw).model_dump()
    if isinstance(schema, MonthlyTemperaturesKey):
        return _months(raw).model_dump()
    if isinstance(schema, ChoiceKey):
        with contextlib.suppress(InputError):
            return schema.parse(raw)
    return str(raw)


def from_field(schema: Key, shown: Entry | Months | str | None) -> object:
    """The value for a case file, or None if the field is blank."""
    if isinstance(shown, Months):
        values = [_number(value.strip()) for value in shown.values]
        return {"values": values, "unit": shown.unit} if set(values) - {""} else None
    if not isinstance(shown, Entry):
        if isinstance(schema, DateKey) and re.fullmatch(r"\d{4}-\d\d-\d\d", shown or ""):
            with contextlib.suppress(ValueError):
                return date.fromisoformat(str(shown))
        return shown or None
    mean, spread, low, high = map(str.strip, (shown.mean, shown.spread, shown.low, shown.high))
    if shown.distribution == FIXED:
        if not mean:
            return None
        # A unit that is typed with the number counts, as it does inside a distribution.
        return f"{mean} {shown.unit}" if shown.unit and _is_bare(mean) else _number(mean)
    if not (mean or spread or low or high):
        return None
    table = {
        "distribution": shown.distribution,
        "mean": _number(mean),
        shown.measure: _number(spread),
        "bounds": [_number(bound) for bound in (low, high) if bound] or "",
        "unit": shown.unit,
    }
    return {part: value for part, value in table.items() if value != ""}


def _entry(raw: object) -> Entry:
    if not isinstance(raw, Mapping):
        mean, unit = _split(raw)
        return Entry.model_construct(mean=mean, unit=unit)
    bounds = raw.get("bounds", "")
    low, high = bounds if isinstance(bounds, list) and len(bounds) == 2 else (bounds, "")
    unit = str(raw.get("unit", _split(raw.get("mean", low))[1]))
    box = partial(_box, unit)
    family = "".join(filter(str.isalpha, str(raw.get("distribution", FIXED)))).lower()
    is_relative = "cov" in raw and "sd" not in raw
    return Entry.model_construct(
        distribution=family,
        mean=box(raw.get("mean", "")),
        unit=unit,
        measure="cov" if is_relative else "sd",
        spread=str(raw["cov"]) if is_relative else box(raw.get("sd", "")),
        low=box(low),
        high=box(high),
    )


def _months(raw: object) -> Months:
    table = raw if isinstance(raw, Mapping) else {"values": raw}
    values = table.get("values", "")
    values = values if isinstance(values, list) else [values]
    unit = str(table.get("unit", _split(values[0] if values else "")[1]))
    boxes = [_box(unit, value) for value in values] + [""] * (MONTHS - len(values))
    # Values too many stay in sight, in the last box.
    return Months.model_construct(
        values=[*boxes[: MONTHS - 1], "; ".join(boxes[MONTHS - 1 :])], unit=unit
    )


def _box(unit: str, value: object) -> str:
    number, own = _split(value)
    return number if own in ("", unit) else str(value)


def _split(raw: object) -> tuple[str, str]:
    try:
        number, unit = split_number(raw)
    except InputError:
        return str(raw), ""
    return repr(number).removesuffix(".0"), unit


def _is_bare(text: str) -> bool:
    try:
        return not split_number(text)[1]
    except InputError:
        return False


def _number(text: str) -> object:
    if not _is_bare(text):
        return text
    number = split_number(text)[0]
    return int(number) if number.is_integer() and abs(number) < 1e9 else number
