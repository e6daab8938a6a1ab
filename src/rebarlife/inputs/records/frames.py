"""A pandas DataFrame as a table that the one reader can read."""

import io
import math
import sys
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from rebarlife.inputs.tables import Source, Upload
from rebarlife.inputs.tables.sheets import require_size

if TYPE_CHECKING:
    from pandas import DataFrame

SourceOrFrame: TypeAlias = "Source | DataFrame"
_NAME = "DataFrame"


def as_source(table: SourceOrFrame) -> Source:
    """A DataFrame as a workbook, whose numbers need no decimal mark; all else as it is."""
    # Whoever holds a DataFrame has imported pandas.
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(table, pandas.DataFrame):
        return cast(Source, table)
    return Upload(_NAME, _workbook(table))


def _workbook(frame: "DataFrame") -> bytes:
    import xlsxwriter

    # An index of whole numbers that has no name only counts the rows.
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        repeats = all(name is not None and name in frame.columns for name in frame.index.names)
        frame = frame.reset_index(drop=repeats, allow_duplicates=True)
    require_size(len(frame) + 1, frame.size)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(_NAME)
        for column, (header, cells) in enumerate(frame.items()):
            if isinstance(header, tuple):
                header = " ".join(map(str, header)).strip()
            present = zip([header, *cells.array], [True, *cells.notna()], strict=True)
            for row, (cell, is_there) in enumerate(present):
                if is_there:
                    value = _plain(cell)
                    write = sheet.write_string if isinstance(value, str) else sheet.write_number
                    write(row, column, value)
    return content.getvalue()


def _plain(cell: Any) -> str | float:
    if isinstance(cell, datetime):
        has_time = cell.time() != time()
        return cell.strftime("%Y-%m-%d %H:%M:%S") if has_time else cell.date().isoformat()
    if isinstance(cell, date):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        return f"{cell / timedelta(days=1)!r} day"
    if isinstance(cell, Real) and not isinstance(cell, bool) and math.isfinite(cell):
        # A long id would lose digits as a number, and a 32-bit 0.1 is to stay 0.1.
        return str(cell) if abs(float(cell)) >= 1e15 else float(str(cell))
    return str(cell)
