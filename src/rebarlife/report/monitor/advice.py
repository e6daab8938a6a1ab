"""Page one of a monitoring report."""

from collections.abc import Iterator

from rebarlife.analyses.monitor.results import Monitoring
from rebarlife.errors import quoted
from rebarlife.forecast.words.wording import due_by, joined, percent, years
from rebarlife.report.common import basis
from rebarlife.report.common.today import last_inspection
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Action, PageOne
from rebarlife.report.monitor.tables import shown_amount

_NAMED = 3


def today_of(result: Monitoring) -> float | None:
    """The age at the last reading, or else at the last inspection that was used."""
    if result.locations:
        return max(location.age for location in result.locations)
    return last_inspection(result.case) if "inspection.correlation" in result.inputs else None


def page_one(result: Monitoring, figure: Panel | None) -> PageOne:
    case, today = result.case, today_of(result)
    rests_on, unchecked = [], [basis.NEVER_COMPARED, basis.NO_CAPACITY]
    if result.gamma.trend.source == "chain" or result.repair.failure not in (None, "gamma"):
        states = {result.watched, result.repair.failure or result.watched}
        rests_on = basis.rests_on(case, result.inputs)
        unchecked = basis.unchecked(case, result.inputs, states, result.warnings)
    if today is not None and result.locations:
        count, spots = sum(len(each.ages) for each in result.locations), len(result.locations)
        rests_on.insert(
            0,
            f"{count:,} reading{'s' * (count > 1)} at {spots:,} location{'s' * (spots > 1)}. "
            f"Today is the last of them, at an age of {years(today)}.",
        )
    if result.gamma.trend.source != "chain":
        rests_on.append("Growth that goes on as the trend of the readings does.")
    if result.repair.plans:
        rate = percent(result.repair.plans[0].discount_rate)
        rests_on.append(f"The given costs, discounted at {rate}, and repairs that are as new.")
    if result.gamma.rate:
        unchecked.insert(1, "The scatter of future growth is tested on simulated readings only.")
    actions = [*_watching(result), *_repairing(result, today)]
    return PageOne(actions=actions, figure=figure, rests_on=rests_on, unchecked=unchecked)


def _watching(result: Monitoring) -> Iterator[Action]:
    limit = f"the limit of {shown_amount(result, result.limit)}"
    if past := [quoted(each.name) for each in result.locations if each.past_limit]:
        more = [f"{len(past) - _NAMED:,} more"] * (len(past) > _NAMED)
        yield Action("Now", f"Examine {joined(past[:_NAMED] + more)}, where {limit} is reached.")
    due = [
        (each.age + life.p10, each.name)
        for each in result.locations
        if not each.past_limit and (life := each.remaining_life) and life.p10 is not None
    ]
    if due:
        age, name = min(due)
        what = f"Examine {quoted(name)}, before it has a 10 % chance of reaching {limit}."
        yield Action(due_by(age, today_of(result)), what)
    elif not result.locations and (end := result.gamma.service_life):
        accepted = percent(result.gamma.target_pf)
        what = f"Inspect, before the chance of reaching {limit} exceeds the accepted {accepted}."
        yield Action(due_by(end, today_of(result)), what)
    if result.locations:
        yield Action("Meanwhile", "Keep taking readings, and renew the forecast with them.")


def _repairing(result: Monitoring, today: float | None) -> Iterator[Action]:
    if not result.repair.plans:
        return
    if (age := result.repair.age) is None:
        yield Action("At failure", "Repair then: on cost alone, no planned repair pays.")
    elif today is not None and age <= today:
        yield Action("Now", f"Plan the repair. Its cheapest age, {years(age)}, has gone by.")
    else:
        yield Action(f"At an age of {years(age)}", "Repair: the expected cost is lowest then.")
