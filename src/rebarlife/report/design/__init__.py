"""A design in the terminal and as sheets."""

from rich.console import Console

from rebarlife.analyses.design import Design
from rebarlife.report import assess
from rebarlife.report.common.sheet_parts import notes_sheet
from rebarlife.report.common.tables import limit_states_table
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet


def print_text(console: Console, result: Design) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [table(result)])
    print_warnings(console, result.warnings)


def table(result: Design) -> Grid:
    error = f" (standard error {result.value_error:.2g})" if result.value_error else ""
    heading = f"With {result.key} = {result.best:.4g} {result.unit}".rstrip() + error
    grid = limit_states_table(result.assessment)
    return grid._replace(title=heading, note=f"{result.eurocode_cover or ''} {grid.note}".strip())


def sheets(result: Design) -> list[Sheet]:
    fields = ("key", "value", "value_error", "unit", "bound", "best", "governing")
    *tables, _ = assess.sheets(result.assessment)
    lines = [result.verdict, table(result).note, assess.spalling_note(result.assessment)]
    code = result.eurocode_cover
    row = [*(getattr(result, field) for field in fields), code and code.nominal]
    solution = Sheet("Design", (*fields, "eurocode_nominal_cover (mm)"), [row])
    return [solution, *tables, notes_sheet(result.case.name, lines, result.warnings)]
