"""A design in the terminal and as sheets."""

from dataclasses import replace

from rich.console import Console

from rebarlife.analyses.design import Design
from rebarlife.forecast.words.labels import key_title
from rebarlife.inputs.case.overrides import split_key
from rebarlife.inputs.case.shown_units import Conversion, ShownUnits
from rebarlife.inputs.values.units import NUMBER
from rebarlife.report import assess
from rebarlife.report.common.sheet_parts import IN_SHEETS, notes_sheet
from rebarlife.report.common.tables import limit_states_table
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet


def print_text(console: Console, result: Design) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [table(result)])
    print_triaged(console, result.warnings)


def conversion(result: Design, shown: ShownUnits) -> Conversion:
    """For the values of what was solved for."""
    key, part = split_key(result.key)
    if part == "cov":
        return shown.convert(NUMBER, "")
    to = shown.for_key(key, result.unit)
    if part == "sd":
        return Conversion(replace(to.source, offset=0), replace(to.unit, offset=0))
    return to


def table(result: Design, shown: ShownUnits | None = None, *, method: bool = True) -> Grid:
    shown = shown or ShownUnits.of(result.case)
    to = conversion(result, shown)
    error = f" (standard error {to.factor * result.value_error:.2g})" if result.value_error else ""
    heading = f"{key_title(result.key)} = {to.unit.show(to(result.best))}{error}"
    grid = limit_states_table(result.assessment, shown, method=method)
    return grid._replace(title=heading, note=f"{code_cover(result, shown)} {grid.note}".strip())


def code_cover(result: Design, shown: ShownUnits) -> str:
    """Empty where Eurocode 2 gives none."""
    code = result.eurocode_cover
    if not (code and shown.is_us):
        return str(code or "")
    nominal = f"{code.nominal} mm"
    return str(code).replace(nominal, f"{shown.length.text(code.nominal)} ({nominal})", 1)


def sheets(result: Design) -> list[Sheet]:
    fields = ("key", "value", "value_error", "unit", "bound", "best", "governing")
    *tables, _ = assess.sheets(result.assessment)
    lines = [result.verdict, table(result, IN_SHEETS).note, assess.spalling_note(result.assessment)]
    code = result.eurocode_cover
    row = [*(getattr(result, field) for field in fields), code and code.nominal]
    solution = Sheet("Design", (*fields, "eurocode_nominal_cover (mm)"), [row])
    return [solution, *tables, notes_sheet(result.case.name, lines, result.warnings)]
