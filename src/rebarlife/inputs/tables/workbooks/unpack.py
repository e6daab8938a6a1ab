"""Turns the workbook on standard input into pickled sheets on standard output."""

import contextlib
import io
import pickle
import sys
import zipfile
from typing import Any

from . import ods, xls, xlsx
from .grid import Grid, TooManyCellsError

_MOST_MEMORY = 2 * 1024**3


def _sheets(content: bytes, room: int) -> list[dict[str, Any]]:
    import python_calamine as calamine

    archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    parts = archive.namelist() if archive else []
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    excel = xlsx.Book(archive) if archive and "xl/workbook.xml" in parts else None
    stream = b"" if archive else xls.stream_of(content)
    grids, hidden = {}, {}
    for number, about in enumerate(book.sheets_metadata):
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        room -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if room < 0:
            raise TooManyCellsError
        grid = Grid(sheet.to_python(skip_empty_area=False) if sheet.end else [], room)
        del sheet
        if excel:
            excel.restore(grid, about.name)
        elif stream:
            xls.restore(grid, stream, number)
        room, grids[about.name] = grid.room, grid
        hidden[about.name] = about.visible != calamine.SheetVisibleEnum.Visible
    if archive and "content.xml" in parts:
        ods.restore(grids, archive.read("content.xml"))
    for grid in grids.values():
        grid.clear_covered()
    return [
        {
            "name": name,
            "hidden": hidden[name],
            "stored": grid.rows,
            "merged": grid.merged,
            "hidden_rows": grid.hidden_rows,
            "hidden_columns": grid.hidden_columns,
        }
        for name, grid in grids.items()
    ]


def main(most_cells: int) -> None:
    """Writes the fields of each sheet, or None if there are too many cells."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    sheets = None
    with contextlib.suppress(TooManyCellsError):
        sheets = _sheets(sys.stdin.buffer.read(), most_cells)
    pickle.dump(sheets, sys.stdout.buffer)
