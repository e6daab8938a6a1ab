"""What a cell looks like, before its column and unit are known."""

import re
from collections.abc import Sequence
from math import gcd

from rebarlife.errors import InputError
from rebarlife.inputs.tables import vocabulary
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.dates import from_serial, is_date
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.values.numbers import plain, split_number

_MOST_LISTED = 8
_RANGE = re.compile(
    r"(.*?[0-9][^0-9]*?) ?(?:-|—|\.\.\.?|(?<= )(?:to|bis|à|a)(?= )) ?([.,]?[0-9].*)"
)
# 1-1/2 is one and a half, but 0-1/2 is a range.
_MIXED_NUMBER = re.compile(r"(?<![0-9/.,])([1-9][0-9]*)-(?=[0-9]+/[0-9])")
_FROM_ZERO = re.compile("0[-–−]")
_SLASHED = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?/ ?([0-9]+(?:[.,][0-9]+)?)( ?[^0-9/]*)")


def as_text(raw: Raw) -> str:
    if isinstance(raw, str):
        return raw
    return repr(raw).removesuffix(".0") if isinstance(raw, float) else str(raw)


def holds_data(raw: Raw, column: Column | None = None) -> bool:
    """Whether a cell looks like a value of `column`, or like any number, rather than words."""
    if column and column.kind == "date":
        return is_date(raw) or bool(from_serial(raw))
    if not isinstance(raw, str):
        return isinstance(raw, int | float)
    if raw[:1] in ("", "#"):
        return False
    try:
        rest = split_number(raw.lstrip("<>≤≥="), "point", tiny_is_zero=True)[1]
        if ends := range_ends(raw, rest):
            rest = split_number(ends[1], "point")[1]
    except InputError:
        return False
    return not rest or vocabulary.is_unit(rest, column.dimension if column else None)


def number_in(raw: Raw) -> float | None:
    """The size of a cell, to compare it with its neighbours. It heeds no unit or option."""
    if not isinstance(raw, str):
        return float(raw) if isinstance(raw, int | float) and not isinstance(raw, bool) else None
    if not raw[:1].isdigit() and raw[:1] not in ("-", "+", ".", ",", "−"):
        return None
    try:
        value, rest = split_number(raw, "comma" if "." not in raw else "point", tiny_is_zero=True)
    except InputError:
        return None
    return (
        value if not rest or (len(rest) > 1 and vocabulary.is_unit(rest)) or rest == "%" else None
    )


def range_ends(raw: Raw, rest: str) -> tuple[str, str] | None:
    """The two ends, if `raw` is a range. `rest` is what follows its first number."""
    if not isinstance(raw, str):
        return None
    if (not rest or vocabulary.is_unit(rest)) and not _FROM_ZERO.match(raw):
        return None
    match = _RANGE.fullmatch(_MIXED_NUMBER.sub(r"\1 ", plain(raw)))
    return (match[1], match[2]) if match else None


def slashes_as_ranges(cells: Sequence[Raw]) -> dict[Raw, str]:
    """The cells such as 1/2 as ranges, if the column shows that they are no fractions."""
    found = {raw: m for raw in cells if isinstance(raw, str) and (m := _SLASHED.fullmatch(raw))}
    ends = [[float(m[i].replace(",", ".")) for i in (1, 2)] for m in found.values()]
    if not ends or any(start >= end for start, end in ends):
        return {}
    are_fractions = all(
        start % 1 == 0 and end in (2, 4, 8, 16, 32, 64) and gcd(int(start), int(end)) == 1
        for start, end in ends
    )
    is_inch = any(re.match(' ?(in|")', match[3]) for match in found.values())
    if are_fractions or (is_inch and ends[0][0]):
        return {}
    return {raw: f"{match[1]}-{match[2]}{match[3]}" for raw, match in found.items()}


def listed(items: Sequence[object]) -> str:
    more = f" and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return ", ".join(map(str, items[:_MOST_LISTED])) + more
