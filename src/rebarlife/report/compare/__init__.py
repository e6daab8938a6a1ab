"""A comparison in the terminal and as sheets."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from rebarlife.analyses.compare import Comparison
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common import cells
from rebarlife.report.common.sheet_parts import IN_SHEETS, STATE_HEADERS, notes_sheet, state_cells
from rebarlife.report.common.tables import footnote
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet, by_columns


def print_text(console: Console, result: Comparison) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, tables(result))
    console.print()
    for note in notes(result):
        say(console, note)
    print_warnings(console, result.warnings)


def tables(result: Comparison) -> Iterator[Grid]:
    first = result.approaches[0].assessment
    later = list(first.limit_states)[1:]
    for scope, heading in (("at-crack", "At a crack"), ("whole-structure", "Whole structure")):
        entries = [entry for entry in result.approaches if entry.scope == scope]
        if not entries:
            continue
        rows: list[tuple[str, ...]] = [
            (
                entry.approach,
                *cells.pf_cells(entry.depassivation)[:2],
                cells.service_life(entry.depassivation, result.case.horizon),
                entry.caveat,
            )
            for entry in entries
        ]
        headers = ("Approach", "pf", "Std. error", "Service life", "Caveat")
        yield Grid(f"{heading}: depassivation", headers, rows, (1, 2, 3))
        if later:
            rows = [
                (e.approach, *(cells.pf_cells(e.assessment.limit_states[n])[0] for n in later))
                for e in entries
            ]
            titles = ("Approach", *map(cells.title, later))
            yield Grid(f"{heading}: pf of later damage", titles, rows, tuple(range(1, len(titles))))


def notes(result: Comparison, shown: ShownUnits | None = None) -> Iterator[str]:
    yield footnote(result.approaches[0].assessment, shown)
    for key in dict.fromkeys(entry.needs for entry in result.skipped):
        names = dict.fromkeys(entry.approach for entry in result.skipped if entry.needs == key)
        what = "the whole structure" if key == "cracks.cracked_fraction" else ", ".join(names)
        yield f"To compare {what} too, add {key}."


def sheets(result: Comparison) -> list[Sheet]:
    rows = [
        (entry.approach, entry.scope, *state_cells(*item), entry.caveat)
        for entry in result.approaches
        for item in entry.assessment.limit_states.items()
    ]
    curves: dict[str, Sequence[object]] = {"age (years)": result.approaches[0].assessment.years}
    curves |= {f"pf {e.approach}, {e.scope}": e.depassivation.pf_curve for e in result.approaches}
    return [
        Sheet("Approaches", ("approach", "scope", *STATE_HEADERS, "caveat"), rows),
        by_columns("Depassivation curves", curves),
        notes_sheet(result.case.name, [result.verdict, *notes(result, IN_SHEETS)], result.warnings),
    ]
