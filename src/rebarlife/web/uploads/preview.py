"""The top of an uploaded table as it stands in the file, with what each column was read as."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import TableOptions, Upload
from rebarlife.inputs.tables.header import column_letter
from rebarlife.inputs.tables.looks import as_text
from rebarlife.inputs.tables.sheets import read_sheets

_ROWS, _COLUMNS, _LETTERS = 6, 60, 80
_READ_FROM = re.compile(r'(?:^Read |[:;] )([a-z][\w.]*)[^;:"]* from ("[^;]*)')
_LEFT_OUT = re.compile("Left out|Passed through|Ignored")

Rows = list[list[str]]


def preview(
    source: Upload, options: TableOptions, notes: Sequence[str], own: Sequence[str]
) -> dict[str, Any]:
    """A column's `names` are all that may stand for it in the options; the first is unambiguous."""
    sheets = _sheets(source)
    read = (name for name in sheets if notes and f"sheet {quoted(name)}" in notes[0])
    sheet = str(options.sheet) if options.sheet in sheets else next(read, next(iter(sheets), ""))
    rows = sheets.get(sheet, [])
    meanings = [pair for note in notes for pair in _READ_FROM.findall(note)]
    meanings += [
        (name, quoted(cell))
        for row in rows[:1]
        for cell in row
        for name in own
        if re.split(r" *[(\[]", cell.lower())[0] == name
    ]
    left_out = " ".join(note for note in notes if _LEFT_OUT.match(note))
    return {
        "sheets": list(sheets) if len(sheets) > 1 else [],
        "sheet": sheet,
        "rows": rows,
        "columns": list(_columns(rows, meanings, left_out)),
    }


def _columns(
    rows: Rows, meanings: Sequence[tuple[str, str]], left_out: str
) -> Iterator[dict[str, Any]]:
    columns = list(zip(*rows, strict=True))
    every = {cell.upper() for row in rows for cell in row}
    for index, cells in enumerate(columns):
        others = {cell for column in columns if column is not cells for cell in column}
        own = [cell for cell in cells if cell and cell not in others]
        # A header that reads "B" comes before the letter B.
        letter = [] if column_letter(index) in every and own else [column_letter(index)]
        found = (name for name, titles in meanings if any(quoted(c) in titles for c in own))
        yield {
            "letter": column_letter(index),
            "names": letter + own,
            "read_as": next(found, None),
            "is_unread": any(quoted(cell) in left_out for cell in own),
        }


@lru_cache(maxsize=8)
def _sheets(source: Upload) -> dict[str, Rows]:
    try:
        sheets = [sheet for sheet in read_sheets(source) if not sheet.hidden]
    except InputError:
        return {}
    heads = [
        (sheet.name, [[as_text(cell)[:_LETTERS] for cell in row] for row in sheet.head()])
        for sheet in sheets
    ]
    if sheets and sheets[0].delimiter:
        heads = [max(heads, key=lambda head: _evenness(head[1]))]
    return {name: _top(rows) for name, rows in heads if any(map(any, rows))}


def _evenness(rows: Rows) -> int:
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


def _top(rows: Rows) -> Rows:
    """Without the titles, which have one cell."""
    filled = [row for row in rows if any(row) and not row[0].startswith("# ")]
    top = ([row for row in filled if sum(map(bool, row)) > 1] or filled)[:_ROWS]
    width = max((index + 1 for row in top for index, cell in enumerate(row) if cell), default=0)
    return [(row + [""] * width)[: min(width, _COLUMNS)] for row in top]
