"""The first note on a table: what was read, and from where."""

from collections.abc import Sequence

from rebarlife.errors import quoted
from rebarlife.inputs.tables.columns import Wide
from rebarlife.inputs.tables.head.matching import Layout
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import listed
from rebarlife.inputs.tables.sheets import DELIMITERS


def summary(layout: Layout, headers: Sequence[Header], rows: int, width: int) -> str:
    sheet = layout.sheet
    where = f"of sheet {quoted(sheet.name)}" if sheet.name else "of text"
    if sheet.delimiter and width > 1:
        where = f"separated by {DELIMITERS[sheet.delimiter]}"
    parts = [
        _source(column.name, [h for h in headers if h.column is column], layout.wide)
        for column in dict.fromkeys(header.column for header in headers if header.column)
    ]
    return f"Read {rows:,} row{'s' * (rows > 1)} {where}: {'; '.join(parts)}."


def _source(name: str, headers: Sequence[Header], wide: Wide | None) -> str:
    first, *more = headers
    titles = listed([first.title, *(h.letter if h.text == first.text else h.title for h in more)])
    if wide and wide.value == name:
        return f"{name} for each {wide.across} from {titles}"
    stated = "" if more else "".join(f" at {raw}" for raw in first.states.values())
    unit = "" if first.unit in first.text else f" in {first.unit}"
    return f"{name}{stated} from {titles}{unit}"
