"""A sweep in the terminal and as sheets."""

from collections.abc import Iterator

from rich.console import Console

from rebarlife.analyses.sweep import Sweep, SweepPoint
from rebarlife.forecast.words.labels import key_label, key_title
from rebarlife.forecast.words.wording import joined, reported, years
from rebarlife.report.common import cells
from rebarlife.report.common.cells import number
from rebarlife.report.common.sheet_parts import STATE_HEADERS, notes_sheet, state_cells
from rebarlife.report.common.tables import has_only_ages
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet
from rebarlife.report.sweep.costs import best_year, cost_tables


def print_text(console: Console, result: Sweep) -> None:
    say(console, verdict(result), "bold")
    print_grids(console, tables(result))
    print_triaged(console, result.warnings)


def verdict(result: Sweep) -> str:
    met = sum(cells.meets_targets(point.assessment) for point in result.points)
    name = result.case.name + (f', option "{result.option}"' if result.option else "")
    return (
        f"{name}: {met:,} of {len(result.points):,} variants meet all their targets, "
        f"varying the {joined(list(map(key_label, result.units)))}. {best_year(result)}"
    ).rstrip()


def key_headers(result: Sweep, *, in_sheet: bool = False) -> tuple[str, ...]:
    def header(key: str, unit: str) -> str:
        bare = not any(isinstance(point.values[key], str) for point in result.points)
        name = key if in_sheet else key_title(key)
        return f"{name} ({unit})" if unit and bare else name

    return tuple(header(key, unit) for key, unit in result.units.items())


def points_by_state(result: Sweep) -> dict[str, list[SweepPoint]]:
    """The variants that have each limit state, which one of another class may lack."""
    points: dict[str, list[SweepPoint]] = {}
    for point in result.points:
        for name in reported(point.assessment.case, point.assessment.limit_states):
            points.setdefault(name, []).append(point)
    return points


def is_all_fixed(result: Sweep) -> bool:
    return all(has_only_ages(point.assessment) for point in result.points)


def tables(result: Sweep, *, method: bool = True) -> Iterator[Grid]:
    """A report leaves the `method` to its appendix."""
    first = result.points[0].assessment
    points = points_by_state(result)
    names = list(points)
    keys = key_headers(result)
    yield from cost_tables(result, keys)
    headers = (*keys, "pf", "Std. error", "Service life", "Met", "Mean age", "CoV")
    states = [point.assessment.limit_states[name] for name in names for point in points[name]]
    has_moments = any(state.time.mean is not None for state in states)
    if not has_moments:
        headers = headers[:-2]
    note = (
        f"pf is the failure probability at the design life: the chance {cells.pf_meaning(first)}. "
    )
    note += "A mean or CoV is missing where it diverges. " * has_moments
    note += f"{cells.how_computed(first)} All rows share their random numbers." * method
    if is_all_fixed(result):
        note = "Nothing is random, so each limit state is reached at one age."
    note = note.strip()
    if "crack_width.measure" in first.models:
        note += f" Crack widths are {first.case.choices['crack_width.measure']} widths."
    numeric = tuple(column for column in range(len(headers)) if column != len(keys) + 3)
    for name in names:
        rows: list[tuple[str, ...]] = [
            (
                *map(str, point.values.values()),
                *cells.pf_cells(state)[:2],
                cells.service_life(state, point.assessment.case.horizon),
                cells.met(state),
                "-" if state.time.mean is None else years(state.time.mean),
                number(state.time.cov),
            )[: len(headers)]
            for point in points[name]
            for state in [point.assessment.limit_states[name]]
        ]
        grid = Grid(
            cells.title(name), headers, rows, numeric, note * (name == names[-1]), len(keys)
        )
        yield _ages_only(grid) if is_all_fixed(result) else grid


def _ages_only(grid: Grid) -> Grid:
    keys = grid.labels
    return grid._replace(
        headers=(*grid.headers[:keys], "Reached at", "Met"),
        rows=[(*row[:keys], *row[keys + 2 : keys + 4]) for row in grid.rows],
        numeric=tuple(range(keys + 1)),
    )


def sheets(result: Sweep) -> list[Sheet]:
    def cost(point: SweepPoint) -> dict[str, float]:
        return point.cost.to_dict() if point.cost else {}

    first = result.points[0]
    costs = [f"{name} ({first.prices and first.prices.unit})" for name in cost(first)]
    rows = [
        (*point.values.values(), *state_cells(*item), *cost(point).values())
        for point in result.points
        for item in point.assessment.limit_states.items()
    ]
    return [
        Sheet("Sweep", (*key_headers(result, in_sheet=True), *STATE_HEADERS, *costs), rows),
        notes_sheet(result.case.name, [grid.note for grid in tables(result)], result.warnings),
    ]
