"""CSV and XLSX, in which text stays text."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from rebarlife.report.media.files import write_whole

SUFFIXES = (".csv", ".xlsx")
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


class Sheet(NamedTuple):
    """Cells are text, numbers, truth values or None."""

    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[object]]


def by_columns(name: str, columns: Mapping[str, Sequence[object]]) -> Sheet:
    """A sheet of the columns that are not empty."""
    filled = {header: values for header, values in columns.items() if values}
    return Sheet(name, tuple(filled), list(zip(*filled.values(), strict=True)))


def write_sheets(path: Path, sheets: Sequence[Sheet]) -> None:
    """A workbook of all the sheets, or a CSV file of the first."""
    if path.suffix.lower() == ".xlsx":
        write_whole(path, _workbook(sheets))
    else:
        # Without the mark, Excel would not read it as UTF-8; plain ASCII is better off without.
        text = csv_text(sheets[0])
        write_whole(path, text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))


def csv_text(sheet: Sheet) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(
        [_csv_cell(cell) for cell in row] for row in chain([sheet.headers], sheet.rows)
    )
    return text.getvalue()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return str(cell).lower()
    # CSV has no types, and a leading apostrophe is all that keeps a spreadsheet from running text.
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA) else cell


def _workbook(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            page.freeze_panes(1, 0)
            for column, header in enumerate(sheet.headers):
                page.set_column(column, column, max(len(header) + 3, 14))
                page.write_string(0, column, header, bold)
            for number, row in enumerate(sheet.rows, start=1):
                for column, cell in enumerate(row):
                    if isinstance(cell, bool | int | float):
                        page.write(number, column, cell)
                    elif cell is not None:
                        page.write_string(number, column, str(cell))
    return content.getvalue()
