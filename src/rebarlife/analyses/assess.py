"""How likely is each limit state by the design life, and when is its target passed?"""

from collections.abc import Iterator, Mapping

from scipy import special

from rebarlife.analyses.audit import inputs_used, models_used
from rebarlife.analyses.results import AgeSummary, Assessment, LimitStateResult
from rebarlife.analyses.sampling import LifeTally, Progress, Settings, sample
from rebarlife.analyses.wording import percent, verdict
from rebarlife.chain import Chain
from rebarlife.chain.cautions import cautions
from rebarlife.chain.initiation import moments_diverge
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.examples import example

DEMO_CASE = "bridge-pier"


def assess(
    case: Case,
    *,
    method: str = "sobol",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Assessment:
    """Forecast every limit state of a case.

    `method` is "sobol" or "monte-carlo". Sampling stops when each pf at the design life has the
    relative standard error `tolerance`, or at a cap; `samples` fixes the count instead.
    `progress` is called with the draws done and the most there may be.
    """
    settings = Settings(method, samples, tolerance, seed)
    return summarise(sample(Chain(case), settings, progress), settings)


def demo(*, progress: Progress | None = None) -> Assessment:
    """Assess the bundled bridge pier."""
    return assess(parse_case(example(DEMO_CASE), f"{DEMO_CASE}.toml"), progress=progress)


def summarise(tally: LifeTally, settings: Settings) -> Assessment:
    chain = tally.chain
    states = {name: _limit_state(tally, name, settings.tolerance) for name in chain.limit_states}
    return Assessment(
        case=chain.case,
        method=settings.method if chain.random_keys else "deterministic",
        samples=tally.count,
        seed=int(settings.seed),
        tolerance=float(settings.tolerance),
        verdict=verdict(chain.case, states),
        limit_states=states,
        models=models_used(chain),
        inputs=inputs_used(chain),
        warnings=(*cautions(chain), *_sampling_warnings(states, tally.count, settings.tolerance)),
    )


def _limit_state(tally: LifeTally, name: str, tolerance: float) -> LimitStateResult:
    case, ages = tally.chain.case, tally.ages[name]
    pf, target = ages.failure.value, case.target_pf(name)
    error, upper = (
        (0.0, pf) if tally.chain.is_certain(name) else (ages.failure.error, ages.failure.upper)
    )
    mean, cov = (None, None) if moments_diverge(case) else ages.moments.mean_and_cov()
    p10, p50, p90 = (ages.quantile(probability) for probability in (0.1, 0.5, 0.9))
    return LimitStateResult(
        pf=pf,
        pf_error=error,
        beta=-float(special.ndtri(pf)) if 0 < pf < 1 else None,
        pf_upper=upper,
        converged=tally.is_precise(name, tolerance),
        target_pf=target,
        meets_target=(pf if pf > 0 else upper) <= target,
        service_life=ages.quantile(target),
        pf_curve=tuple(ages.curve().tolist()),
        time=AgeSummary(p10, p50, p90, mean, cov, ages.moments.p_never),
    )


def _sampling_warnings(
    states: Mapping[str, LimitStateResult], count: int, tolerance: float
) -> Iterator[str]:
    for name, state in states.items():
        if state.is_upper_bound:
            enough = (
                "" if state.meets_target else " That does not show the target: draw more samples."
            )
            yield (
                f"{name}: none of the {count:,} draws failed, so pf is below "
                f"{percent(state.pf_upper, 2)} with 95 % confidence, and not surely zero.{enough}"
            )
            continue
        if not state.converged:
            yield (
                f"{name}: after {count:,} draws the standard error is "
                f"{percent(state.pf_error / state.pf, 2)} of pf, above the tolerance of "
                f"{percent(tolerance)}. More samples would narrow it."
            )
        if abs(state.pf - state.target_pf) < 2 * state.pf_error or (
            state.pf < state.target_pf < state.pf_upper
        ):
            yield (
                f"{name}: pf is within sampling error of its target, so the verdict could go "
                "either way. Ask for a smaller tolerance or more samples."
            )
