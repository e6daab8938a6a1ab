"""A comparison in the terminal and as sheets."""

import math
from collections.abc import Iterator, Sequence

from rich.console import Console

from rebarlife.analyses.compare import Approach, Comparison
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.words.wording import joined, percent
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common import cells
from rebarlife.report.common.sheet_parts import IN_SHEETS, STATE_HEADERS, notes_sheet, state_cells
from rebarlife.report.common.tables import footnote, has_only_ages
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet, by_columns


def print_text(console: Console, result: Comparison) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, tables(result))
    console.print()
    for note in (*explanations(result), *notes(result)):
        say(console, note)
    print_triaged(console, result.warnings)


def tables(result: Comparison) -> Iterator[Grid]:
    first = result.approaches[0].assessment
    later, is_fixed = list(first.limit_states)[1:], is_all_fixed(result)

    def cell(state: LimitStateResult) -> str:
        if is_fixed:
            return cells.service_life(state, result.case.horizon)
        return cells.pf_cells(state)[0]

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
        grid = Grid(f"{heading}: depassivation", headers, rows, (1, 2, 3))
        if is_fixed:
            rows = [(name, life, caveat) for name, *_, life, caveat in rows]
            grid = Grid(grid.title, ("Approach", "Reached at", "Caveat"), rows, (1,))
        yield grid
        if later:
            rows = [
                (e.approach, *(cell(e.assessment.limit_states[n]) for n in later)) for e in entries
            ]
            titles = ("Approach", *map(cells.title, later))
            title = f"{heading}: {'ages' if is_fixed else 'pf'} of later damage"
            yield Grid(title, titles, rows, tuple(range(1, len(titles))))


def is_all_fixed(result: Comparison) -> bool:
    return all(has_only_ages(entry.assessment) for entry in result.approaches)


def explanations(result: Comparison) -> Iterator[str]:
    """Of the two things in the tables that look like mistakes."""
    at_crack = {e.approach: e for e in result.approaches if e.scope == "at-crack"}
    worse = [
        entry.approach
        for entry in result.approaches
        if CRACK_APPROACHES[entry.approach].smears
        and severity(entry) > severity(at_crack.get(entry.approach, entry))
    ]
    if worse:
        share = percent(result.case.quantities["cracks.cracked_fraction"].internal_mean)
        yield (
            f"The whole structure comes out worse than a crack by {joined(worse)}, since the "
            f"published formula counts all the cracked share of the surface, {share}, as open "
            "crack. That is more than one crack takes up of the core around it."
        )
    if "crack-depth" in at_crack:
        yield (
            "The upper bound, crack-depth, bounds what cracks of the given depth can let in. It "
            "is no bound on deeper cracks, or on the approaches that take no account of depth."
        )


def severity(entry: Approach) -> tuple[float, float]:
    life = entry.depassivation.service_life
    return entry.pf, -math.inf if life is None else -life


def notes(result: Comparison, shown: ShownUnits | None = None) -> Iterator[str]:
    yield footnote(result.approaches[0].assessment, shown)
    yield from left_out(result)


def left_out(result: Comparison) -> Iterator[str]:
    for key in dict.fromkeys(entry.needs for entry in result.skipped):
        names = dict.fromkeys(entry.approach for entry in result.skipped if entry.needs == key)
        what = "the whole structure" if key == "cracks.cracked_fraction" else ", ".join(names)
        yield f"To compare {what} too, add {key}."


def sheets(result: Comparison) -> list[Sheet]:
    rows = [
        (entry.approach, entry.scope, *state_cells(name, state)[:-1], entry.caveat, state.governs)
        for entry in result.approaches
        for name, state in entry.assessment.limit_states.items()
    ]
    # Spreadsheets refer to "caveat" by its place, so the later column follows it.
    headers = ("approach", "scope", *STATE_HEADERS[:-1], "caveat", "governs")
    curves: dict[str, Sequence[object]] = {"age (years)": result.approaches[0].assessment.years}
    curves |= {f"pf {e.approach}, {e.scope}": e.depassivation.pf_curve for e in result.approaches}
    lines = [result.verdict, *explanations(result), *notes(result, IN_SHEETS)]
    return [
        Sheet("Approaches", headers, rows),
        by_columns("Depassivation curves", curves),
        notes_sheet(result.case.name, lines, result.warnings),
    ]
