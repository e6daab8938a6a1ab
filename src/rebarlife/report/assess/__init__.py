"""An assessment in the terminal and as sheets."""

from collections.abc import Sequence

from rich.console import Console

from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.report.assess import tables
from rebarlife.report.assess.extent import extent_columns, extent_grids, extent_note, extent_sheets
from rebarlife.report.assess.updating import updating_grids, updating_notes
from rebarlife.report.common.sheet_parts import (
    IN_SHEETS,
    STATE_HEADERS,
    notes_sheet,
    state_cells,
    with_unit,
)
from rebarlife.report.common.tables import inputs_table, limit_states_table
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.spreadsheets import Sheet, by_columns


def print_text(console: Console, result: Assessment, *, inputs: bool = False) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [limit_states_table(result)])
    print_grids(console, extent_grids(result))
    print_grids(console, updating_grids(result, inputs=inputs))
    if result.updating:
        console.print()
    for note in updating_notes(result):
        say(console, note, "dim")
    if result.method in ("form", "sorm"):
        print_grids(console, tables.design_points(result))
    print_grids(console, tables.closed_form(result))
    print_grids(console, [*tables.sensitivities(result), *tables.age_fits(result)])
    print_grids(console, [inputs_table(result)] if inputs else [])
    print_triaged(console, result.warnings)


def sheets(result: Assessment) -> list[Sheet]:
    states = [state_cells(*item) for item in result.limit_states.items()]
    inputs = inputs_table(result, shown=IN_SHEETS)
    notes = [result.verdict, limit_states_table(result, IN_SHEETS).note, spalling_note(result)]
    notes += [extent_note(result, result.extent)] if result.extent else []
    return [
        _curves(result),
        Sheet("Limit states", STATE_HEADERS, states),
        *extent_sheets(result),
        Sheet("Inputs", inputs.headers, inputs.rows),
        *_updating(result),
        notes_sheet(result.name, notes, result.warnings),
    ]


def spalling_note(result: Assessment) -> str:
    """Empty unless the curves against age pass the width at which they stop."""
    widths = result.histories.by_age.bands["crack_width"].p90 if result.histories else ()
    return SPALLING_NOTE * any(map(_has_spalled, widths))


def _has_spalled(width: float | None) -> bool:
    return width is None or width > SPALLING_WIDTH


def _curves(result: Assessment) -> Sheet:
    columns: dict[str, Sequence[object]] = {"age (years)": result.years}
    for name, state in result.limit_states.items():
        columns[f"pf_{name}"] = state.pf_curve
        columns[f"pf_error_{name}"] = state.pf_error_curve or [None] * len(result.years)
    for name, band in result.histories.by_age.bands.items() if result.histories else ():
        shown = name.replace(
            "crack_width", f"crack_width_{result.case.choices['crack_width.measure']}"
        )
        for p, values in vars(band).items():
            stops = name == "crack_width"
            kept = [None if stops and _has_spalled(value) else value for value in values]
            columns[with_unit(name, f"{shown}_{p}")] = kept
    if ingress := result.ingress:
        for name, unit in (("chloride_at_bar", ingress.chloride_unit), ("carbonation_depth", "mm")):
            if reached := ingress.by_age.bands.get(name):
                columns |= {f"{name}_{p} ({unit})": each for p, each in vars(reached).items()}
    return by_columns("Curves", columns | extent_columns(result))


def _updating(result: Assessment) -> list[Sheet]:
    if not (updating := result.updating):
        return []
    fields = list(updating.observations[0])
    return [
        Sheet(
            "Before inspection", STATE_HEADERS, [state_cells(*i) for i in updating.prior.items()]
        ),
        Sheet("Observations", fields, [[one[f] for f in fields] for one in updating.observations]),
    ]
