"""The closed form of cover cracking, as an assessment."""

from rebarlife.chain import Chain, is_judged
from rebarlife.errors import InputError
from rebarlife.forecast.audit import input_warnings, inputs_used, models_used
from rebarlife.forecast.bands import years_until
from rebarlife.forecast.closed_form import closed_form
from rebarlife.forecast.results import AgeSummary, Assessment, LimitStateResult
from rebarlife.forecast.sampling import QUANTILES
from rebarlife.forecast.words.wording import verdict
from rebarlife.probability.estimators.failure import reliability_index
from rebarlife.probability.sampling.settings import Settings

CLOSED_FORM = "closed-form"
_ONLY_CRACKING = "The closed form gives cover cracking only; the other limit states need sampling."


def by_closed_form(chain: Chain, settings: Settings) -> Assessment:
    case = chain.case
    if not is_judged(case, "cover_cracking"):
        cause = "the closed form gives only cover cracking, which must then govern"
        raise InputError(
            cause, "Leave this key out, or sample.", "cover_cracking.governs", case.file
        )
    form, target = closed_form(case), case.target_pf("cover_cracking")
    pf = form.pf(case.design_life)
    ages = (form.quantile(probability) for probability in (target, *QUANTILES))
    service_life, p10, p50, p90 = (age if age <= case.horizon else None for age in ages)
    states = {
        "cover_cracking": LimitStateResult(
            pf=pf,
            pf_error=None,
            beta=reliability_index(pf),
            pf_upper=None,
            converged=True,
            target_pf=target,
            meets_target=pf <= target,
            service_life=service_life,
            pf_curve=tuple(map(form.pf, years_until(case.horizon))),
            pf_error_curve=None,
            time=AgeSummary(p10, p50, p90, *form.age, p_never=0.0),
            method=CLOSED_FORM,
            importance=form.shares,
        )
    }
    return Assessment(
        case=case,
        method=CLOSED_FORM,
        samples=0,
        settings=settings,
        verdict=verdict(case, states),
        limit_states=states,
        models=models_used(chain),
        inputs=inputs_used(chain),
        warnings=(*input_warnings(chain), *form.warnings, _ONLY_CRACKING),
        closed_form=form,
    )
