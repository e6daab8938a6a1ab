"""Telling the rows of data from the units, notes and totals around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rebarlife.inputs.tables.columns import AGE_COLUMNS
from rebarlife.inputs.tables.dates import was_made_a_date
from rebarlife.inputs.tables.head.labels import split_unit
from rebarlife.inputs.tables.head.names import is_name, names_a_place, shape
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import as_text, holds_data
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import (
    ALSO_NAMES,
    TOTALS,
    YES_OR_NO,
    folded,
    is_summary,
    is_unit,
    means_missing,
)

Line = tuple[int, list[Raw]]
"""A row that is not empty, with its number."""

_NOTE = re.compile(r"[#*]+ |\*|//|[^:]{2,40}:(?: |$)")
_CODE = re.compile(r"[A-Z]{1,3}[ -]?[0-9]{0,3}")
_FIELDS = frozenset(folded(name) for c in AGE_COLUMNS for name in (c.name, *c.synonyms))
_UNIT_LABELS = ("", "unit", "units", "einheit", "einheiten", "unite", "unites", "unidad", "text")


def put(row: list[Raw], index: int, raw: Raw) -> None:
    row += [""] * (index + 1 - len(row))
    row[index] = raw


def with_units(headers: Sequence[Header], row: list[Raw]) -> list[Header] | None:
    """The headers with the units in `row`, or None if that is not a row of units."""
    units, has_words = {}, False
    for header in headers:
        raw, column = at(row, header), header.column
        if not isinstance(raw, str):
            return None
        bracketed = raw[:1] + raw[-1:] in ("()", "[]")
        text = raw[1:-1].strip() if bracketed else raw
        if (column is None or column.is_numeric) and is_unit(text):
            units[header] = text
        elif holds_data(text, None):
            return None
        elif bracketed or folded(text) in _UNIT_LABELS or re.fullmatch("[dmyjta./-]+", text, re.I):
            continue
        elif column and column.is_numeric and not means_missing(text):
            units[header] = text
        else:
            has_words = True
    known = [(header, text) for header, text in units.items() if is_unit(text)]
    # A logger labels its other columns too, as in "TS" and "RN".
    if not any(not has_words or (header.column and text[1:]) for header, text in known):
        return None
    return [replace(each, unit=_joined(each.unit, units.get(each, ""))) for each in headers]


def _joined(above: str, below: str) -> str:
    """Two units that differ stay side by side, so that reading a cell refuses them."""
    if not below or above == below:
        return above
    return f"{above} {below}" if is_unit(above) else below


def count_notes_below(lines: Sequence[Line], headers: Sequence[Header]) -> int:
    """How many of the last lines are notes or totals."""
    typed = _typed(headers)
    gaps = (i for i in range(len(lines) - 1, 0, -1) if lines[i][0] > lines[i - 1][0] + 1)
    last_block = next(gaps, len(lines))
    count = 0
    for index in range(len(lines) - 1, -1, -1):
        row = lines[index][1]
        # A name that repeats, such as that of a core "SD", is no summary.
        repeats = index > 0 and row[0] != "" and row[0] == lines[index - 1][1][0]
        summary = not repeats and _is_summary(row, typed)
        is_note = _is_note(row, typed, set_apart=index >= last_block)
        if not summary and (not is_note or (index and _goes_on(row, lines[index - 1][1], typed))):
            break
        count += 1
    return count


def _goes_on(row: list[Raw], above: list[Raw], typed: Sequence[Header]) -> bool:
    """Whether it is a slip such as "P6, ca. 40" below P5, which must not pass for a note."""
    label, cells = as_text(row[0]), [as_text(at(row, h)) for h in typed if h.index]
    is_next = is_name(label) and shape(label) == shape(as_text(above[0]))
    is_slip = any(re.search("[0-9]", cell) for cell in cells)
    return is_next and is_slip and any(_is_value(at(above, header), header) for header in typed)


def summaries_within(lines: Sequence[Line], headers: Sequence[Header]) -> set[int]:
    """The numbers of the rows that sum up others, such as a mean below each group."""
    if not _typed(headers):
        return set()
    naming = [headers[0], *(h for h in headers[1:] if h.column and h.column.kind == "text")]
    return {number for header in naming for number in _summaries_under(header, lines)}


def _summaries_under(header: Header, lines: Sequence[Line]) -> set[int]:
    found: set[int] = set()
    labels = [at(row, header) for _, row in lines]
    for index, label in enumerate(labels):
        if not (isinstance(label, str) and index and is_summary(label)):
            continue
        # A name that repeats, or that the next row leaves to be filled down, is that of a core.
        is_name = label == labels[index - 1] or labels[index + 1 : index + 2] in ([label], [""])
        if not is_name and (folded(label) not in ALSO_NAMES or lines[index - 1][0] in found):
            found.add(lines[index][0])
    return found


def _typed(headers: Sequence[Header]) -> list[Header]:
    return [header for header in headers if header.column and header.column.kind != "text"]


def is_comment(row: list[Raw]) -> bool:
    first = row[0]
    return isinstance(first, str) and first.startswith("# ") and all(c == "" for c in row[1:])


def captions(
    lines: Sequence[Line], headers: Sequence[Header], top: list[Raw]
) -> list[tuple[int, list[Line]]]:
    """The lines that stand above each further block of a stack, with the number of the last.

    They come before a repeated header, or else stand alone where a number belongs.
    """
    typed, found = _typed(headers), []
    if not typed:
        return []
    run: list[Line] = []
    for index, line in enumerate(lines):
        row = line[1]
        if is_repeat(row, top):
            found += [(line[0], run)] * bool(run)
            run = []
        elif _is_caption(row, typed):
            is_apart = index > 0 and line[0] > lines[index - 1][0] + 1
            run = [line] if is_apart and typed[0].index > 0 else [*run, line]
        else:
            if run and all(_stands_alone(each, typed[0]) for _, each in run):
                found.append((run[-1][0], run))
            run = []
    return found


def other_tables(lines: Sequence[Line], headers: Sequence[Header]) -> Iterator[Line]:
    """The lone cells among the data that may head readings of something else.

    They have a unit of their own, or else follow an empty row and are no name.
    """
    typed = _typed(headers)
    is_named_once = any(h.column and h.column.fill_down for h in headers)
    for (above, _), (number, row) in pairwise(lines[:-1] if typed else ()):
        if row.count("") != len(row) - 1 or any(at(row, header) != "" for header in typed):
            continue
        name, unit = split_unit(as_text(next(raw for raw in row if raw != "")))
        if is_unit(unit) or (number > above + 1 and not (is_named_once or is_name(name))):
            yield number, row


def is_repeat(row: list[Raw], top: list[Raw]) -> bool:
    return row[0] == top[0] and [raw for raw in row if raw != ""] == [c for c in top if c != ""]


def _is_caption(row: list[Raw], typed: Sequence[Header]) -> bool:
    """Words, or a label and its value as in "Age, 5 years"."""
    first = next(raw for raw in row if raw != "")
    if not isinstance(first, str) or first[0].isdigit() or is_summary(first) or is_comment(row):
        return False
    if at(row, typed[0]) is first:
        return (
            not _is_value(first, typed[0]) and not was_made_a_date(first) and _is_label(row, first)
        )
    return not any(_is_value(at(row, header), header) for header in typed)


def _is_label(row: list[Raw], first: str) -> bool:
    others = [raw for raw in row if raw != ""][1:]
    is_field = first.endswith(":") or names_a_place(first) or folded(first) in _FIELDS
    return not others or (is_field and len(others) == 1)


def _stands_alone(row: list[Raw], header: Header) -> bool:
    text = as_text(at(row, header))
    return bool(text) and (
        names_a_place(text) or folded(text) in _FIELDS or bool(_CODE.fullmatch(text))
    )


def _is_summary(row: list[Raw], typed: Sequence[Header]) -> bool:
    first = as_text(next(raw for raw in row if raw != ""))
    return (is_summary(first) if typed else folded(first) in TOTALS) or first.endswith(":")


def _is_note(row: list[Raw], typed: Sequence[Header], *, set_apart: bool) -> bool:
    filled = [raw for raw in row if raw != ""]
    first = as_text(filled[0])
    if not typed:
        prose = _NOTE.match(first) or (set_apart and len(first.split()) > 2)
        return bool(prose) and not any(holds_data(raw, None) for raw in filled)
    # A spot without a tick has been looked at too.
    is_ticked = any(header.column and header.column.kind == "yes/no" for header in typed)
    is_label = len(first.split()) < 5 and not _NOTE.match(first) and at(row, typed[0]) != filled[0]
    if is_ticked and is_label and not set_apart:
        return False
    values = [_is_value(at(row, header), header) for header in typed]
    labelled = at(row, typed[0]) is filled[0] and not values[0] and len(first) > 3
    return not any(values) or (set_apart and labelled)


def _is_value(raw: Raw, header: Header) -> bool:
    """Whether a cell is a value or a slip for one, which must be reported and not dropped."""
    if not isinstance(raw, str):
        return True
    if raw.lower() in YES_OR_NO or raw.startswith(("#ERROR", "#FORMULA")):
        return True
    slip = re.match(r"[<>≤≥~≈+.,-]? ?[0-9]", raw) and len(raw.split()) < 3
    return bool(slip) or holds_data(raw, header.column)
