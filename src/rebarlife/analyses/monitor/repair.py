"""The repair age with the lowest expected cost per year."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rebarlife.analyses.monitor.results import Location, RepairPlan, RepairResult, curve
from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.forecast.sampling import sample
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.validation import missing_key
from rebarlife.inputs.observations.gathering import observations_of
from rebarlife.inputs.schema import LONGEST_HORIZON
from rebarlife.probability.processes.gamma_process import GammaProcess
from rebarlife.probability.processes.renewal import Costs, Policy, age_policy
from rebarlife.probability.sampling.settings import Progress, Settings

_Distribution = Callable[[Array], Array]

_COST_KEYS = ("preventive_cost", "failure_cost", "discount_rate")
_DRAWS = 1 << 17
_PROBABILITIES = np.append(np.geomspace(1e-6, 1e-2, 200, endpoint=False), np.linspace(0.01, 1, 991))
_FEWEST_FAILURES = 100
_POINTS = 100
_NOTABLE_SURVIVORS = 0.01


def repair_result(
    case: Case, process: GammaProcess | None, limit: float, progress: Progress | None
) -> tuple[RepairResult, list[str]]:
    if "repair" not in case.tables:
        return RepairResult(), []
    costs = Costs(*(_given(case, f"repair.{key}") for key in _COST_KEYS))
    failure, warnings = case.choices.get("repair.limit_state"), []
    failed_by: _Distribution
    if process and not failure:
        failure, failed_by, is_sampled = "gamma", partial(process.passage, limit), False
    else:
        if not failure:
            failure = case.choices["monitoring.symptom"]
            warnings.append(
                f"With no gamma process, the repair age is for the chain's {label(failure)} limit "
                f"state, at {failure}.limit."
            )
        failed_by, is_sampled = _from_chain(case, failure, progress)
    at_once, in_the_end = failed_by(np.array([0, LONGEST_HORIZON]))
    if at_once > 1 - 1e-6:
        warnings.append("There is no repair age: the limit is passed from the start.")
        return RepairResult(failure=failure), warnings

    rates = dict.fromkeys((costs.discount_rate, 0.0))
    policies = {
        rate: age_policy(failed_by, costs._replace(discount_rate=rate), LONGEST_HORIZON)
        for rate in rates
    }
    best = [policy.ages[policy.best] for policy in policies.values() if policy.best is not None]
    reach = min(math.ceil(2.5 * max(best)) if best else case.horizon, LONGEST_HORIZON)
    ages = reach * np.arange(1, _POINTS + 1) / _POINTS
    plans = tuple(_plan(rate, policy, failed_by, ages) for rate, policy in policies.items())
    if costs.failure <= costs.preventive:
        warnings.append(
            "repair.failure_cost is not above repair.preventive_cost, so early repair cannot pay. "
            "The failure cost must include the repair that follows."
        )
    if in_the_end > 0 and 1 - in_the_end > _NOTABLE_SURVIVORS:
        warnings.append(
            f"The chance of no failure in {years(LONGEST_HORIZON)} is {percent(1 - in_the_end)}. "
            "The cost of waiting counts only those years, so without discounting it is rough."
        )
    if is_sampled and any(p.pf is not None and p.pf * _DRAWS < _FEWEST_FAILURES for p in plans):
        warnings.append(
            f"Fewer than {_FEWEST_FAILURES} of {_DRAWS:,} draws fail by the repair age, so that "
            "age is rough."
        )
    return RepairResult(plans[0].age, failure, plans, curve(ages)), warnings


def repair_cautions(
    case: Case, repair: RepairResult, locations: Sequence[Location]
) -> Iterator[str]:
    """The repair age is planned from construction, whatever has been seen since."""
    if locations and repair.plans and repair.failure != "gamma":
        yield "The repair age is that of the chain's limit state, and does not use the readings."
    if repair.age is None:
        return
    seen = [(each.age, "reading") for each in locations]
    if is_inspected(case):
        seen += [(one.age or 0.0, "inspection") for one in observations_of(case).observations]
    last, what = max(seen, default=(0.0, ""))
    if repair.age < last:
        yield (
            f"The repair age of {years(repair.age)} lies before the last {what}, at {years(last)}. "
            "It is planned from construction, so its cost and saving are no longer to be had: "
            "decide by the remaining life."
        )


def _given(case: Case, key: str) -> float:
    if key not in case.quantities:
        raise missing_key(key, needed_by="the repair age")
    return case.quantities[key].internal_mean


def _from_chain(case: Case, name: str, progress: Progress | None) -> tuple[_Distribution, bool]:
    """The distribution of a limit state's age, and whether it rests on sampling."""
    chain = Chain(replace(case, horizon=LONGEST_HORIZON))
    if name not in chain.limit_states:
        key = "penetration.limit" if name == "penetration" else "corrosion.rate"
        raise missing_key(key, needed_by="repair.limit_state")
    tally = sample(chain, Settings(samples=_DRAWS), progress).ages[name]
    total = float(tally.curve()[0][-1])
    shares = np.append(_PROBABILITIES[total * (1 - 1e-9) > _PROBABILITIES], total * (1 - 1e-9))
    ages = [tally.quantile(share) or 0.0 for share in shares] if total else [0.0]
    return lambda age: np.interp(age, ages, shares, left=0, right=total), not chain.is_certain(name)


def _plan(rate: float, policy: Policy, failed_by: _Distribution, ages: Array) -> RepairPlan:
    costs = curve(np.interp(ages, policy.ages, policy.costs))
    if policy.best is None:
        return RepairPlan(rate, None, policy.waiting, policy.waiting, 0.0, None, costs)
    age, cost = float(policy.ages[policy.best]), float(policy.costs[policy.best])
    pf = float(failed_by(np.asarray(age)))
    return RepairPlan(rate, age, cost, policy.waiting, 1 - cost / policy.waiting, pf, costs)
