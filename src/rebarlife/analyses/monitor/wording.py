"""Monitoring results in plain words."""

from collections.abc import Iterable, Sequence

from rebarlife.analyses.monitor.results import GammaResult, Location, RepairResult
from rebarlife.errors import quoted
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.records.readings import Readings
from rebarlife.inputs.tables.choosing import listed


def amount(value: float, symptom: str, case: Case | None = None) -> str:
    """With a `case`, in the units that its results are shown in."""
    if symptom != "crack_width":
        return f"{100 * value:.3g} %"
    to = (ShownUnits.of(case) if case else ShownUnits()).length
    return f"{to(value):.3g} {to.name}"


def named(readings: Readings, numbers: Iterable[int]) -> str:
    return listed([quoted(readings.series[number].name) for number in dict.fromkeys(numbers)])


def verdict(
    case: Case,
    limit: float,
    gamma: GammaResult,
    locations: Sequence[Location],
    repair: RepairResult,
) -> str:
    symptom = case.choices["monitoring.symptom"]
    measure = case.choices["crack_width.measure"]
    what = f"a {measure} crack width of {amount(limit, symptom, case)}"
    if symptom == "bond_loss":
        what = f"a bond loss since cracking of {amount(limit, symptom, case)}"
    if repair.plans and repair.failure and repair.failure != "gamma":
        # The repair age then rests on the chain, and needs no gamma process.
        advice = _repair(repair, locations)
        lead = f"{case.name}: for the {label(repair.failure)} limit state, {advice}"
        if outlook := _worst_location(locations, what, case.horizon):
            return f"{lead}; {outlook}."
        if gamma.pf is None or not any(gamma.trend.values):
            return f"{lead}."
        return f"{lead}; by the gamma process, {_element(case, gamma, what)}."
    outlook = _worst_location(locations, what, case.horizon) or _element(case, gamma, what)
    advice = f"; {_repair(repair, locations)}" if repair.plans else ""
    return f"{case.name}: {outlook}{advice}."


def _worst_location(locations: Sequence[Location], what: str, horizon: float) -> str:
    if not locations:
        return ""
    worst, past = locations[0], sum(location.past_limit for location in locations)
    if past > 1:
        return f"{past} of {len(locations)} locations have reached the limit, {what}"
    if past:
        return f"location {quoted(worst.name)} has reached the limit, {what}"
    if (life := worst.remaining_life) is None:
        return ""
    if life.p10 is None:
        return f"no location has a 10 % chance of {what} within {years(horizon)} more"
    return (
        f"the worst location, {quoted(worst.name)}, has a 10 % chance of {what} within "
        f"{years(life.p10)} of its last reading"
        + ("" if life.p50 is None else f", and an even chance within {years(life.p50)}")
    )


def _element(case: Case, gamma: GammaResult, what: str) -> str:
    if not any(gamma.trend.values):
        return (
            f"at its median inputs the symptom does not appear within {years(case.horizon)}, so "
            f"this method cannot tell the chance of {what}"
        )
    if gamma.pf is None:
        return f"the chance of {what} is not known without a gamma rate or enough readings"
    accepted = f"the accepted {percent(gamma.target_pf)}"
    outlook = f"stays below {accepted} for at least {years(case.horizon)}"
    if gamma.service_life is not None:
        outlook = f"exceeds {accepted} at an age of {years(gamma.service_life)}"
    life = years(case.design_life)
    return f"the chance of {what} by {life} is {percent(gamma.pf)}, and it {outlook}"


def _repair(repair: RepairResult, locations: Sequence[Location]) -> str:
    if repair.age is None:
        return "waiting for failure costs less than any planned repair"
    is_past = any(location.age > repair.age for location in locations)
    subject = "repair of a typical location" if locations else "repair"
    return (
        f"{subject} is cheapest at an age of {years(repair.age)}{', now past' * is_past}, "
        f"saving {percent(repair.plans[0].saving, 2)} over waiting for failure"
    )
