"""A portfolio in the terminal and as sheets."""

from collections.abc import Iterator

from rich.console import Console

from rebarlife.analyses.portfolio.collection import unique
from rebarlife.analyses.portfolio.results import OUTLOOK, ElementResult, Portfolio
from rebarlife.forecast.wording import label, percent
from rebarlife.report.common.cells import number, title
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet

_IN_TERMINAL = 10
_ELEMENT_FIELDS = ("structure", "age", "governing", "remaining_life", "design_life", "horizon")
_STATE_FIELDS = ("pf", "pf_error", "pf_upper", "service_life")
_WORDS = ("Element", "Structure", "Governing limit state")
_TOTALS = ("structure", "elements", "overdue", "errors", "most_urgent", "remaining_life")


def ranking(result: Portfolio, most: int | None = None) -> Grid:
    count = len(result.elements) - result.errors
    shown = result.elements[: min(count, most or count)]
    if result.rank_by == "risk":
        headers = ("Risk", "Consequence", *map(title, result.limit_states), "Remaining life")
        cells = [_risk_cells(one, result.limit_states) for one in shown]
        meaning = (
            f"Under each limit state is its pf in {result.years[0]}, in brackets if it is not "
            "judged. Risk is the consequence times the sum of the others"
        )
    else:
        headers = ("Remaining life", "Governing limit state", "pf", "Std. error", "Risk")
        cells = [_life_cells(one) for one in shown]
        meaning = (
            "pf is that of the governing limit state at the design life. Risk is the consequence "
            f"times the sum of the judged limit states' pf in {result.years[0]}"
        )
    has_structures = any(one.structure for one in shown)
    headers = ("Rank", "Element", *["Structure"] * has_structures, "Age", *headers, "Warnings")
    rows = [
        (
            str(rank),
            one.id,
            *[one.structure or "-"] * has_structures,
            number(one.age),
            *own,
            str(len(one.warnings) or "-"),
        )
        for rank, (one, own) in enumerate(zip(shown, cells, strict=True), start=1)
    ]
    return Grid(
        _heading(
            f"Ranking by {'risk' if result.rank_by == 'risk' else 'remaining life'}",
            len(rows),
            count,
        ),
        headers,
        rows,
        tuple(place for place, header in enumerate(headers) if header not in _WORDS),
        f"Ages and lives are in years; a negative life is over. {meaning}. From "
        f"{result.samples:,} draws, seed {result.seed}.",
        labels=2,
    )


def _life_cells(element: ElementResult) -> tuple[str, ...]:
    assert element.governing
    state = element.limit_states[element.governing]
    if state.is_upper_bound:
        pf = (f"< {percent(state.pf_upper, 2)}", "-")
    else:
        pf = (percent(state.pf), percent(state.pf_error, 2) if state.pf_error else "exact")
    return _remaining_life(element), label(element.governing), *pf, number(element.risk)


def _risk_cells(element: ElementResult, limit_states: tuple[str, ...]) -> tuple[str, ...]:
    today = {
        name: percent(state.pf_now, 2) if state.pf_now or not state.pf_error else "none drawn"
        for name, state in element.limit_states.items()
    }
    marked = {name: pf if name in element.judged else f"({pf})" for name, pf in today.items()}
    chances = (marked.get(name, "-") for name in limit_states)
    return number(element.risk), number(element.consequence), *chances, _remaining_life(element)


def _remaining_life(element: ElementResult) -> str:
    assert element.horizon
    least = max(element.horizon - (element.age or 0), OUTLOOK)
    return _life(element.remaining_life, f"> {least:.1f}")


def structures(result: Portfolio, most: int | None = None) -> Grid:
    rows = [
        (
            total.name or "-",
            *(f"{count:,}" for count in (total.elements, total.overdue, total.errors)),
            total.most_urgent or "-",
            _life(total.remaining_life, f"> {OUTLOOK}" if total.most_urgent else "-"),
            number(total.risk),
            *(_expected(total.expected_now.get(name)) for name in result.limit_states),
        )
        for total in result.structures[:most]
    ]
    headers = ("Structure", "Elements", "Past a target", "Errors", "Most urgent", "Its life")
    return Grid(
        _heading("Totals by structure", len(rows), len(result.structures)),
        (*headers, "Risk", *map(title, result.limit_states)),
        rows,
        (1, 2, 3, *range(5, 7 + len(result.limit_states))),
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
    first = len(result.elements) - result.errors
    bad = result.elements[first : most and first + most]
    rows: list[tuple[str, ...]] = [(str(one.row), one.id, one.error or "") for one in bad]
    heading = _heading("Rows that could not be assessed", len(rows), result.errors)
    return Grid(heading, ("Row", "Element", "Error"), rows, (0,))


def tables(result: Portfolio, most: int | None = None) -> list[Grid]:
    """Those that have something to say, each with its first `most` rows."""
    grids = []
    if result.errors < len(result.elements):
        grids.append(ranking(result, most))
        if any(total.name and total.elements > 1 for total in result.structures):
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
    headers = ["id", "rank", *_ELEMENT_FIELDS, *by_state, "warnings", "error"]
    headers += ["consequence", "risk", *(f"pf_today_{name}" for name in names)]
    headers += list(unique(result.columns, headers))
    totals = (
        _rounded(
            total.name,
            *(getattr(total, field) for field in _TOTALS[1:]),
            *map(total.expected_now.get, names),
            total.risk,
        )
        for total in result.structures
    )
    counts = (_rounded(*row) for row in zip(result.years, *result.expected.values(), strict=True))
    expected = [f"expected_{name}" for name in names]
    return [
        Sheet("Ranking", headers, _element_rows(result)),
        Sheet("Structures", (*_TOTALS, *expected, "risk"), totals),
        Sheet("Years", ("year", *expected), counts),
    ]


def _element_rows(result: Portfolio) -> Iterator[list[object]]:
    for rank, element in enumerate(result.elements, start=1):
        states = list(map(element.limit_states.get, result.limit_states))
        computed = _rounded(
            element.id,
            None if element.error else rank,
            *(getattr(element, field) for field in _ELEMENT_FIELDS),
            *(state and getattr(state, field) for field in _STATE_FIELDS for state in states),
            " | ".join(element.warnings) or None,
            element.error,
            element.consequence,
            element.risk,
            *(state and state.pf_now for state in states),
        )
        yield [*computed, *element.columns.values()]


def _rounded(*cells: object) -> list[object]:
    return [float(f"{cell:.8g}") if isinstance(cell, float) else cell for cell in cells]


def _heading(text: str, shown: int, total: int) -> str:
    return text if shown == total else f"{text}: the first {shown:,} of {total:,}"


def _life(remaining: float | None, otherwise: str) -> str:
    return otherwise if remaining is None else f"{remaining:.1f}"


def _expected(count: float | None) -> str:
    return "-" if count is None else "< 0.01" if count < 0.01 else f"{count:,.2f}"
