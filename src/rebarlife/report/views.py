"""A result as a notebook has it: a DataFrame, and a short view in HTML."""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from rebarlife.errors import InputError, quoted
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet
from rebarlife.report.outputs import document_of, room_of

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_ROWS = 20
_MOST_GRIDS = 2
# It has no report and no workbook.
_VALIDATION = "Validation"


def frame(result: object, name: str | None) -> "DataFrame":
    if find_spec("pandas") is None:
        cause = "to_frame needs pandas, which is not installed"
        raise InputError(cause, "Install it with: pip install pandas")
    import pandas

    is_validation = type(result).__name__ == _VALIDATION
    sheets = [_checks(result)] if is_validation else room_of(result).sheets(result)
    for sheet in sheets:
        if name is None or str(name).casefold() == sheet.name.casefold():
            return pandas.DataFrame(list(sheet.rows), columns=list(sheet.headers))
    fix = f"Use one of: {', '.join(sheet.name for sheet in sheets)}."
    raise InputError(f"this result has no table {quoted(name)}", fix)


def _checks(validation: Any) -> Sheet:
    fields = ("source", "figure", "place", "published", "value", "tolerance", "verdict", "note")
    rows = [
        (topic, *(getattr(check, field) for field in fields))
        for topic, checks in validation.topics.items()
        for check in checks
    ]
    return Sheet("Checks", ("topic", *fields), rows)


def html_view(result: Any) -> str:
    """The answer, the first tables and every warning."""
    if type(result).__name__ == _VALIDATION:
        return _view("Validation", result.verdict, [], result.warnings)
    document = document_of(result)
    first = [grid] if (grid := document.page_one and document.page_one.grid) else []
    grids = next((section.grids for section in document.sections if section.grids), first)
    shown = list(map(_shortened, grids[:_MOST_GRIDS]))
    return _view(document.kind, document.verdict, shown, document.all_warnings)


def _view(kind: str, verdict: str, grids: list[Grid], warnings: list[str]) -> str:
    from rebarlife.report.media.html import render_view

    return render_view(kind, verdict, grids, warnings)


def _shortened(grid: Grid) -> Grid:
    if len(grid.rows) <= _MOST_ROWS:
        return grid
    note = f"The first {_MOST_ROWS} rows; to_frame() has them all. {grid.note}"
    return grid._replace(rows=grid.rows[:_MOST_ROWS], note=note.strip())
