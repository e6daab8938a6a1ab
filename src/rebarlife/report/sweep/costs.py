"""The present costs of a sweep, and its best year."""

from collections.abc import Iterator, Mapping

from rebarlife.analyses.sweep import BestYear, Sweep, SweepPoint
from rebarlife.forecast.costs.prices import money
from rebarlife.forecast.words.wording import years
from rebarlife.report.common import cells
from rebarlife.report.media.grid import Grid


def best_year(result: Sweep) -> str:
    """In a few sentences, or none if no treatment's age is varied."""
    if len(result.best_years) != 1:
        return "The best year depends on the other keys: see its table." * bool(result.best_years)
    (group,) = result.best_years
    best, second, *_ = group.points
    assert best.cost
    assert best.prices
    assert second.cost
    ages, total = group.ages[0], best.cost.total
    text = f"Of those tried, the best year is at an age of {_ages(ages)}"
    if not any(map(best.prices.counts, ages.values())):
        text = "Of those tried, it is cheapest not to treat within the period"
    text += f", with a present cost of {money(total)} {best.prices.unit}"
    if best.cost.ties_with(second.cost):
        text += f"; {_ages(group.ages[1])} costs the same, within sampling error"
    safe = _cheapest_safe(group)
    if safe:
        text += f". That misses a target, and the best that meets them is {_ages(group.ages[safe])}"
    return f"{text}."


def _ages(ages: Mapping[str, float]) -> str:
    return " and ".join(map(years, ages.values()))


def _cheapest_safe(group: BestYear) -> int | None:
    met = (row for row, point in enumerate(group.points) if cells.meets_targets(point.assessment))
    return next(met, None)


def _met(point: SweepPoint) -> str:
    shown = set(map(cells.met, point.assessment.limit_states.values()))
    return next((word for word in ("NO", "not shown") if word in shown), "yes")


def cost_tables(result: Sweep, keys: tuple[str, ...]) -> Iterator[Grid]:
    """`keys` are the headers of the varied keys."""
    if not (prices := result.points[0].prices):
        return
    least = min((abs(p.cost.total) for p in result.points if p.cost and p.cost.total), default=0.0)

    def row(point: SweepPoint) -> tuple[str, ...]:
        cost = point.cost
        assert cost
        parts = cost.first, cost.treatments, cost.repairs, cost.total
        error = cells.cost_error(cost.error, point.assessment)
        values = map(str, point.values.values())
        return *values, *(money(part, least) for part in parts), error, _met(point)

    headers = (*keys, "First", "Treatments", "Repairs", "Total", "Std. error", "Targets met")
    numeric = tuple(range(len(headers) - 1))
    bases = {cells.cost_basis(point.prices) for point in result.points if point.prices}
    note = cells.cost_basis(prices)
    note = note if len(bases) == 1 else f"In the first row: {note[0].lower()}{note[1:]}"
    if any(point.cost and point.cost.error for point in result.points):
        note += " The costs have draws of their own, which the rows share."
    title = f"Present cost ({prices.unit})"
    yield Grid(title, headers, list(map(row, result.points)), numeric, note, len(keys))
    if len(result.best_years) > 1:
        rows = [row(group.points[0]) for group in result.best_years]
        yield Grid("Best year", headers, rows, numeric, labels=len(keys))
