"""From the tallies of a run to results, and the warnings that these call for."""

import math
from collections.abc import Iterator, Mapping

from rebarlife.chain import is_judged
from rebarlife.forecast.results import AgeSummary, LimitStateResult
from rebarlife.forecast.sampling import QUANTILES, LifeTally
from rebarlife.forecast.words.wording import percent, years
from rebarlife.probability.estimators.failure import reliability_index

RULE_OF_THREE = 3.0
"""With no failure in n draws, pf is below 3 / n with 95 % confidence."""
_FEW_FAILURES = 25
_ROUGH_CURVE = 0.1


def limit_states(tally: LifeTally, tolerance: float) -> dict[str, LimitStateResult]:
    return {name: _limit_state(tally, name, tolerance) for name in tally.ages}


def _limit_state(tally: LifeTally, name: str, tolerance: float) -> LimitStateResult:
    case, ages = tally.chain.case, tally.ages[name]
    certain = tally.chain.is_certain(name)
    pf, target = ages.failure.value, case.target_pf(name)
    upper = pf if certain else ages.failure.upper
    is_unsure = not certain and ages.failure.effective_failures < RULE_OF_THREE
    if is_unsure and tally.update and (size := tally.update.effective_size):
        # Failures may lie in a corner of the posterior that none of its samples reached, and a
        # failing draw or two of little weight say nothing of that corner.
        upper = max(upper, RULE_OF_THREE / size)
    curve, errors = ages.curve()
    mean, cov = ages.moments.mean_and_cov()
    p10, p50, p90 = map(ages.quantile, QUANTILES)
    return LimitStateResult(
        pf=pf,
        pf_error=0.0 if certain else ages.failure.error,
        beta=reliability_index(pf),
        pf_upper=upper,
        converged=certain or ages.failure.is_precise(tolerance),
        target_pf=target,
        meets_target=(pf or upper) <= target,
        service_life=ages.quantile(target),
        pf_curve=tuple(curve.tolist()),
        pf_error_curve=tuple((errors * (not certain)).tolist()),
        time=AgeSummary(p10, p50, p90, mean, cov, ages.moments.p_never),
        method="deterministic" if certain else tally.method,
        governs=is_judged(case, name),
    )


def sampling_warnings(
    states: Mapping[str, LimitStateResult], count: int, tolerance: float, *, updated: bool = False
) -> Iterator[str]:
    # Only the tolerance sets the size of a posterior sample.
    remedy = "ask for a smaller tolerance" if updated else "draw more samples"
    reason = "More samples would narrow it."
    if updated:
        reason = "The posterior's sample limits it; that grows as the tolerance is lowered."
    for name, state in states.items():
        if state.pf_error is None or state.pf_upper is None:
            continue
        if state.is_upper_bound:
            enough = "" if state.meets_target else f" That does not show the target: {remedy}."
            yield (
                f"{name}: none of the {count:,} draws failed, so pf is below "
                f"{percent(state.pf_upper, 2)} with 95 % confidence, and not surely zero.{enough}"
            )
        elif state.pf_error > tolerance * state.pf:
            yield (
                f"{name}: after {count:,} draws the standard error is still above the tolerance "
                f"of {percent(tolerance)} of pf. {reason}"
            )
        elif state.service_life and _is_life_rough(state, state.service_life, count):
            yield (
                f"{name}: few draws fail as early as the service life, so it is rough. To check "
                f"it, assess with a design life of {years(state.service_life)}."
            )


def _is_life_rough(state: LimitStateResult, life: float, count: int) -> bool:
    """Sampling stops on pf at the design life, which a tiny target may be far from."""
    if not state.pf_error_curve or state.method == "deterministic":
        return False
    if state.target_pf * count >= _FEW_FAILURES:
        return False
    year = math.ceil(life) - 1
    is_shifted = state.method in ("importance", "subset")
    return not is_shifted or state.pf_error_curve[year] > _ROUGH_CURVE * state.pf_curve[year]


def close_calls(states: Mapping[str, LimitStateResult]) -> Iterator[str]:
    for name, state in states.items():
        if state.governs and state.pf and state.pf_error and state.pf_upper:
            upper = max(state.pf_upper, state.pf + 2 * state.pf_error)
            if state.pf - 2 * state.pf_error < state.target_pf < upper:
                yield (
                    f"{name}: pf is within sampling error of its target, so the verdict could go "
                    "either way. Ask for a smaller tolerance or more samples."
                )
