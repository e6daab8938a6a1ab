"""CSV and XLSX, in which text stays text."""

import csv
import io

from rebarlife.report.sheets import Sheet

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def csv_text(sheet: Sheet) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([_csv_cell(cell) for cell in row] for row in (sheet.headers, *sheet.rows))
    return text.getvalue()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return str(cell).lower()
    # CSV has no types, and a leading apostrophe is all that keeps a spreadsheet from running text.
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA) else cell
