"""How likely is each limit state by the design life, and when is its target passed?"""

from dataclasses import replace

from rebarlife.analyses.assess.age_fits import age_fits, require_known_ages
from rebarlife.analyses.assess.approximation import approximated, with_design_point
from rebarlife.analyses.assess.lognormal import CLOSED_FORM, by_closed_form
from rebarlife.analyses.assess.sensitivity import sensitivities
from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.forecast.assembly import assessment, with_histories
from rebarlife.forecast.inspection.access import before_inspection, refuse_if_inspected
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import sample
from rebarlife.forecast.summary import close_calls, limit_states
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.examples import example
from rebarlife.probability.sampling.settings import APPROXIMATIONS, METHODS, Progress, Settings

DEMO_CASE = "bridge-pier"


def assess(
    case: Case,
    *,
    method: str = "auto",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    sensitivity: bool = False,
    fit_ages: bool = False,
    progress: Progress | None = None,
) -> Assessment:
    """Forecast every limit state of a case.

    Sampling stops when each pf at the design life has the relative standard error `tolerance`,
    or at a cap; `samples` fixes the count instead. docs/background/methods.md has each `method`.
    `sensitivity` adds Sobol indices, and `fit_ages` ranks distributions for the ages.
    A case's observations update the forecast, and `updating` then holds the one before them.
    `progress` is called with the work done and the most there may be.
    """
    settings = Settings(method, samples, tolerance, seed).require((*METHODS, CLOSED_FORM))
    chain = Chain(case)
    if method in (CLOSED_FORM, *APPROXIMATIONS):
        refuse_if_inspected(case, f'the method "{method}"', "method")
    if fit_ages:
        require_known_ages(case)
    if method == CLOSED_FORM:
        if sensitivity or fit_ages:
            raise InputError(
                "Sobol indices and fitted ages need sampling", "Use another method.", "method"
            )
        return _with_extent(by_closed_form(chain, settings), chain)
    approximate = method in APPROXIMATIONS
    tally = sample(chain, replace(settings, method="auto") if approximate else settings, progress)
    states, warnings = limit_states(tally, tolerance), []
    for name, state in states.items():
        if approximate:
            states[name], doubts = approximated(chain, name, state, settings)
            warnings += doubts
        elif not tally.update:
            states[name] = with_design_point(chain, name, state, settings)
    for name, indices in sensitivities(chain, settings, progress).items() if sensitivity else ():
        states[name] = replace(states[name], sensitivity=indices)
    for name, fits in age_fits(chain, settings).items() if fit_ages else ():
        states[name] = replace(states[name], age_fits=fits)
    result = assessment(tally, settings, states, [*warnings, *close_calls(states)])
    result = _with_extent(result, chain)
    if tally.update:
        # Late, so that other cases do not wait for the table reader to load.
        from rebarlife.forecast.inspection.changes import updating

        prior = limit_states(sample(Chain(before_inspection(case)), settings), tolerance)
        result = replace(result, updating=updating(tally.update, prior, states, settings))
    if approximate and chain.random_keys:
        result = replace(result, method=method)
    return with_histories(result, chain)


def _with_extent(result: Assessment, chain: Chain) -> Assessment:
    if "extent" not in chain.case.tables:
        return result
    # Late, so that other cases do not wait for updating to load.
    from rebarlife.forecast.extent import with_extent

    return with_extent(result, chain)


def demo(*, progress: Progress | None = None) -> Assessment:
    """Assess the bundled bridge pier."""
    return assess(parse_case(example(DEMO_CASE), f"{DEMO_CASE}.toml"), progress=progress)
