"""A portfolio in the terminal and as sheets."""

from collections.abc import Iterator
from dataclasses import astuple
from itertools import islice

from rich.console import Console

from rebarlife.analyses.portfolio.results import OUTLOOK, ElementResult, Portfolio
from rebarlife.forecast.wording import label, percent
from rebarlife.report.common.cells import title
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet

_IN_TERMINAL = 10
_ELEMENT_FIELDS = ("structure", "age", "governing", "remaining_life", "design_life", "horizon")
_STATE_FIELDS = ("pf", "pf_error", "pf_upper", "service_life")
_TOTALS = ("structure", "elements", "overdue", "errors", "most_urgent", "remaining_life")


def ranking(result: Portfolio, most: int | None = None) -> Grid:
    ranked = [element for element in result.elements if not element.error]
    rows = [(str(rank), *_ranking_cells(one)) for rank, one in enumerate(ranked[:most], start=1)]
    headers = ("Rank", "Element", "Structure", "Age", "Remaining life", "Governing limit state")
    return Grid(
        _heading("Ranking", len(rows), len(ranked)),
        (*headers, "pf", "Std. error", "Warnings"),
        rows,
        (0, 3, 4, 6, 7, 8),
        "Ages and lives are in years; a negative life is over. pf is that of the governing limit "
        f"state at the design life, from {result.samples:,} draws, seed {result.seed}.",
    )


def _ranking_cells(element: ElementResult) -> tuple[str, ...]:
    assert element.governing
    assert element.horizon
    state = element.limit_states[element.governing]
    if state.is_upper_bound:
        pf = (f"< {percent(state.pf_upper, 2)}", "-")
    else:
        pf = (percent(state.pf), percent(state.pf_error, 2) if state.pf_error else "exact")
    least = max(element.horizon - (element.age or 0), OUTLOOK)
    return (
        element.id,
        element.structure or "-",
        "-" if element.age is None else f"{element.age:.3g}",
        _life(element.remaining_life, f"> {least:.1f}"),
        label(element.governing),
        *pf,
        str(len(element.warnings) or "-"),
    )


def structures(result: Portfolio, most: int | None = None) -> Grid:
    rows = [
        (
            total.name or "-",
            *(f"{count:,}" for count in (total.elements, total.overdue, total.errors)),
            total.most_urgent or "-",
            _life(total.remaining_life, f"> {OUTLOOK}" if total.most_urgent else "-"),
            *(_expected(total.expected_now.get(name)) for name in result.limit_states),
        )
        for total in result.structures[:most]
    ]
    headers = ("Structure", "Elements", "Past a target", "Errors", "Most urgent", "Its life")
    return Grid(
        _heading("Totals by structure", len(rows), len(result.structures)),
        (*headers, *map(title, result.limit_states)),
        rows,
        (1, 2, 3, *range(5, 6 + len(result.limit_states))),
        f"Under each limit state: the expected number of elements past it in {result.years[0]}.",
    )


def calendar(result: Portfolio, step: int = 10) -> Grid:
    columns = zip(result.years, *result.expected.values(), strict=True)
    return Grid(
        "Expected number of elements past each limit state, without repairs",
        ("Year", *map(title, result.limit_states)),
        [(str(year), *map(_expected, counts)) for year, *counts in columns][::step],
        tuple(range(1, 1 + len(result.limit_states))),
    )


def errors(result: Portfolio, most: int | None = None) -> Grid:
    bad = ((str(one.row), one.id, one.error) for one in result.elements if one.error)
    rows: list[tuple[str, ...]] = list(islice(bad, most))
    heading = _heading("Rows that could not be assessed", len(rows), result.errors)
    return Grid(heading, ("Row", "Element", "Error"), rows, (0,))


def tables(result: Portfolio, most: int | None = None) -> list[Grid]:
    """Those that have something to say, each with its first `most` rows."""
    grids = []
    if result.errors < len(result.elements):
        grids.append(ranking(result, most))
        if any(total.name for total in result.structures):
            grids.append(structures(result, most))
        grids.append(calendar(result))
    return [*grids, errors(result, most)] if result.errors else grids


def print_text(console: Console, result: Portfolio) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, tables(result, _IN_TERMINAL))
    console.print()
    for note in result.notes:
        say(console, note)
    print_warnings(console, result.warnings)


def sheets(result: Portfolio) -> list[Sheet]:
    names = result.limit_states
    by_state = [f"{field}_{name}" for field in _STATE_FIELDS for name in names]
    headers = ("id", "rank", *_ELEMENT_FIELDS, *by_state, "warnings", "error")
    totals = (
        _rounded(*astuple(total)[: len(_TOTALS)], *map(total.expected_now.get, names))
        for total in result.structures
    )
    counts = (_rounded(*row) for row in zip(result.years, *result.expected.values(), strict=True))
    expected = [f"expected_{name}" for name in names]
    return [
        Sheet("Ranking", headers, _element_rows(result)),
        Sheet("Structures", (*_TOTALS, *expected), totals),
        Sheet("Years", ("year", *expected), counts),
    ]


def _element_rows(result: Portfolio) -> Iterator[list[object]]:
    for rank, element in enumerate(result.elements, start=1):
        states = list(map(element.limit_states.get, result.limit_states))
        yield _rounded(
            element.id,
            None if element.error else rank,
            *(getattr(element, field) for field in _ELEMENT_FIELDS),
            *(state and getattr(state, field) for field in _STATE_FIELDS for state in states),
            " | ".join(element.warnings) or None,
            element.error,
        )


def _rounded(*cells: object) -> list[object]:
    return [float(f"{cell:.8g}") if isinstance(cell, float) else cell for cell in cells]


def _heading(text: str, shown: int, total: int) -> str:
    return text if shown == total else f"{text}: the first {shown:,} of {total:,}"


def _life(remaining: float | None, otherwise: str) -> str:
    return otherwise if remaining is None else f"{remaining:.1f}"


def _expected(count: float | None) -> str:
    return "-" if count is None else "< 0.01" if count < 0.01 else f"{count:,.2f}"
