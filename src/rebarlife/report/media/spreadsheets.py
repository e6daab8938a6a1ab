"""CSV and XLSX, in which text stays text."""

import codecs
import csv
import io
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rebarlife.report.media.files import legible, whole_file

SUFFIXES = (".csv", ".xlsx")
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?")
_MOST_BYTES_HELD = 1 << 18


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
    with whole_file(path) as file:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(file, sheets)
        else:
            _write_csv(file, sheets[0])


def _write_csv(file: BinaryIO, sheet: Sheet) -> None:
    is_ascii = True
    with tempfile.SpooledTemporaryFile(_MOST_BYTES_HELD) as body:
        for line in _csv_lines(sheet):
            is_ascii = is_ascii and line.isascii()
            body.write(line.encode())
        # Without the mark, Excel would not read it as UTF-8; plain ASCII is better off without.
        file.write(b"" if is_ascii else codecs.BOM_UTF8)
        body.seek(0)
        shutil.copyfileobj(body, file)


def csv_text(sheet: Sheet) -> str:
    return "".join(_csv_lines(sheet))


def _csv_lines(sheet: Sheet) -> Iterator[str]:
    for row in chain([sheet.headers], sheet.rows):
        line = io.StringIO()
        # The writer quotes only those line breaks that its own line ends have.
        csv.writer(line, lineterminator="\r\n").writerow(map(_csv_cell, row))
        yield legible(line.getvalue()).removesuffix("\r\n") + "\n"


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return str(cell).lower()
    # CSV has no types, and a leading apostrophe is all that keeps a spreadsheet from running text.
    if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA):
        return cell if _NEGATIVE_NUMBER.fullmatch(cell) else f"'{cell}"
    return cell


def _write_workbook(file: BinaryIO, sheets: Sequence[Sheet]) -> None:
    import xlsxwriter

    book = xlsxwriter.Workbook(file, {"constant_memory": True, "use_zip64": True})
    bold = book.add_format({"bold": True})
    for sheet in sheets:
        page = book.add_worksheet(sheet.name)
        page.freeze_panes(1, 0)
        for column, header in enumerate(sheet.headers):
            page.set_column(column, column, max(len(header) + 3, 14))
            page.write_string(0, column, legible(header), bold)
        for number, row in enumerate(sheet.rows, start=1):
            for column, cell in enumerate(row):
                if isinstance(cell, bool | int | float):
                    page.write(number, column, cell)
                elif cell is not None:
                    page.write_string(number, column, legible(str(cell)))
    try:
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        # It holds the OSError, which says why.
        raise error.args[0] from None
