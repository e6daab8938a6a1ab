"""A portfolio in the terminal and as sheets."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from rebarlife.analyses.portfolio.collection import unique
from rebarlife.analyses.portfolio.results import OUTLOOK, ElementResult, Portfolio
from rebarlife.forecast.words.wording import label, percent
from rebarlife.report.common.cells import number, title
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet

_IN_TERMINAL = 10
_ELEMENT_FIELDS = ("structure", "age", "governing", "remaining_life", "design_life", "horizon")
_STATE_FIELDS = ("pf", "pf_error", "pf_upper", "service_life")
_WORDS = ("Element", "Structure", "Governing limit state", "Most urgent")
_TOTALS = ("structure", "elements", "overdue", "errors", "most_urgent", "remaining_life")


def rankings(result: Portfolio, most: int | None = None) -> list[Grid]:
    """The ranking; by risk, also the probabilities that it rests on."""
    count = len(result.elements) - result.errors
    if not (shown := result.elements[: min(count, most or count)]):
        return []
    by_risk, has_structures = result.rank_by == "risk", any(one.structure for one in shown)
    headers = (
        *("Rank", "Element", *["Structure"] * has_structures, "Age"),
        *("Remaining life", "Governing limit state"),
        *(("Consequence",) if by_risk else ("pf", "Std. error")),
        *("Risk", "Warnings"),
    )
    rows = [
        (
            *(str(rank), one.id, *[one.structure or "-"] * has_structures, number(one.age)),
            *(_remaining_life(one), label(one.governing or "")),
            *((number(one.consequence),) if by_risk else _pf_cells(one)),
            *(number(one.risk), str(len(one.warnings) or "-")),
        )
        for rank, one in enumerate(shown, start=1)
    ]
    pf = "" if by_risk else "pf is that of the governing limit state at the design life. "
    ranking = Grid(
        _heading(f"Ranking by {'risk' if by_risk else 'remaining life'}", len(rows), count),
        headers,
        rows,
        _numeric(headers),
        f"Ages and lives are in years; a negative life is over. {pf}Risk is the consequence times "
        f"the sum of the judged limit states' pf in {result.years[0]}. A pf is also the expected "
        "share of an element's surface.",
        labels=2,
    )
    return [ranking, _today(result, shown)] if by_risk else [ranking]


def shortlist(result: Portfolio, most: int) -> Grid | None:
    """The top of the ranking, in the columns that need no explaining."""
    if not (grids := rankings(result, most)):
        return None
    grid = grids[0]
    dropped = {"pf", "Std. error", "Warnings", *["Risk"] * (result.rank_by != "risk")}
    kept = [place for place, header in enumerate(grid.headers) if header not in dropped]
    headers, *rows = (tuple(row[place] for place in kept) for row in (grid.headers, *grid.rows))
    note = "Ages and lives are in years; a negative life is over."
    note += " Risk is the consequence times the chances of damage today." * ("Risk" in headers)
    return grid._replace(headers=headers, rows=rows, numeric=_numeric(headers), note=note)


def _pf_cells(element: ElementResult) -> tuple[str, str]:
    assert element.governing
    state = element.limit_states[element.governing]
    if state.is_upper_bound:
        return f"< {percent(state.pf_upper, 2)}", "-"
    return percent(state.pf), percent(state.pf_error, 2) if state.pf_error else "exact"


def _today(result: Portfolio, shown: Sequence[ElementResult]) -> Grid:
    def cell(element: ElementResult, name: str) -> str:
        if (state := element.limit_states.get(name)) is None:
            return "-"
        pf = percent(state.pf_now, 2) if state.pf_now or not state.pf_error else "none drawn"
        return pf if name in element.judged else f"({pf})"

    rows = [(one.id, *(cell(one, name) for name in result.limit_states)) for one in shown]
    has_brackets = any(len(one.judged) < len(one.limit_states) for one in shown)
    return Grid(
        f"Failure probabilities in {result.years[0]}",
        ("Element", *map(title, result.limit_states)),
        rows,
        tuple(range(1, 1 + len(result.limit_states))),
        "Those in brackets are not judged, and are no part of the risk." * has_brackets,
    )


def _remaining_life(element: ElementResult) -> str:
    assert element.horizon
    least = max(element.horizon - (element.age or 0), OUTLOOK)
    return _life(element.remaining_life, f"> {least:.1f}")


def structures(result: Portfolio, most: int | None = None) -> Grid:
    by_risk, has_errors = result.rank_by == "risk", result.errors > 0
    rows = [
        (
            total.name or "-",
            *(f"{count:,}" for count in (total.elements, total.overdue)),
            *[f"{total.errors:,}"] * has_errors,
            total.most_urgent or "-",
            number(total.risk)
            if by_risk
            else _life(total.remaining_life, f"> {OUTLOOK}" if total.most_urgent else "-"),
            *(_expected(total.expected_now.get(name)) for name in result.limit_states),
        )
        for total in result.structures[:most]
    ]
    headers = ("Structure", "Elements", "Past a target", *["Errors"] * has_errors, "Most urgent")
    headers += ("Risk" if by_risk else "Its life", *map(title, result.limit_states))
    return Grid(
        _heading("Totals by structure", len(rows), len(result.structures)),
        headers,
        rows,
        _numeric(headers),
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
    """Those after the ranking that have something to say, each with its first `most` rows."""
    grids = []
    if result.errors < len(result.elements):
        if any(total.name and total.elements > 1 for total in result.structures):
            grids.append(structures(result, most))
        grids.append(calendar(result))
    return [*grids, errors(result, most)] if result.errors else grids


def how_computed(result: Portfolio) -> str:
    return f"From {result.samples:,} draws, seed {result.seed}."


def print_text(console: Console, result: Portfolio) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [*rankings(result, _IN_TERMINAL), *tables(result, _IN_TERMINAL)])
    console.print()
    for note in (how_computed(result), *result.notes):
        say(console, note)
    print_triaged(console, result.warnings)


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


def _numeric(headers: Sequence[str]) -> tuple[int, ...]:
    return tuple(place for place, header in enumerate(headers) if header not in _WORDS)


def _heading(text: str, shown: int, total: int) -> str:
    return text if shown == total else f"{text}: the first {shown:,} of {total:,}"


def _life(remaining: float | None, otherwise: str) -> str:
    return otherwise if remaining is None else f"{remaining:.1f}"


def _expected(count: float | None) -> str:
    return "-" if count is None else "< 0.01" if count < 0.01 else f"{count:,.2f}"
