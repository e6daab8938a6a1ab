"""Symptom reliability: the element against what its design expects."""

import math

import numpy as np

from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.results import (
    Adjustment,
    RateCurves,
    SymptomFit,
    SymptomResult,
    curve,
)
from rebarlife.arrays import Array
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case
from rebarlife.models.damage.corrosion import PENETRATION_PER_CURRENT
from rebarlife.probability.processes.symptom import (
    FORMS,
    SymptomLaw,
    adjusted,
    adjusted_to_first_order,
    fit_symptom,
)

# Chen and Xiao 2015 fit years 1 to 60 of 75, and compare these multiples of the design rate.
_FITTED = np.arange(1, 61) / 75
_MULTIPLES = (0.3, 0.5, 2.0, 5.0)
_FEWEST_POINTS = 3
_POOR_FIT = 0.9


def symptom_result(
    case: Case, expected: Expectation | None, limit: float
) -> tuple[SymptomResult, list[str]]:
    form, life = case.choices["monitoring.form"], case.design_life
    if expected is None:
        return SymptomResult(form), ["Without corrosion.rate there is no symptom reliability."]
    symptoms = expected.at_age(life * _FITTED) / limit
    if np.count_nonzero(symptoms) < _FEWEST_POINTS:
        return SymptomResult(form), [
            "There is no symptom reliability: at its median inputs the chain expects next to no "
            f"symptom in the {years(life * _FITTED[-1])} that it is fitted to."
        ]
    held = case.quantities.get("monitoring.shape")
    laws = {
        name: fit_symptom(name, _FITTED, symptoms, held.internal_mean if held else None)
        for name in FORMS
    }
    fits = {name: SymptomFit(*law, _r_squared(law, symptoms)) for name, law in laws.items()}
    law, design = laws[form], expected.corrosion_rate
    rates = [(design, "design")]
    if measured := case.quantities.get("monitoring.measured_rate"):
        rates.append((measured.internal_mean, "measured"))
    rates += [(design * multiple, "comparison") for multiple in _MULTIPLES]
    ages = np.arange(1.0, math.ceil(life)) if life >= 10 else life * np.arange(1, 20) / 20
    curves = tuple(_at_rate(expected, law, limit, ages, *rate) for rate in rates)
    warnings = []
    if (r_squared := fits[form].r_squared) is None or r_squared < _POOR_FIT:
        warnings.append(
            f"The fitted form follows the chain's symptom poorly (R² below {_POOR_FIT}), so the "
            "symptom reliability is rough."
        )
    result = SymptomResult(form, law.scale, law.shape, tuple(fits.values()), curve(ages), curves)
    return result, warnings


def adjustment(
    result: SymptomResult, design_life: float, age: float, share_of_limit: float
) -> Adjustment | None:
    """For a reading. None outside the design life, where the law expects nothing or infinity."""
    if result.scale is None or result.shape is None or not 1e-9 < age / design_life < 1:
        return None
    law, time = SymptomLaw(result.form, result.scale, result.shape), age / design_life
    ratio = share_of_limit / float(law.symptom(time))
    exact, first = (float(rule(1 - time, ratio)) for rule in (adjusted, adjusted_to_first_order))
    return Adjustment(ratio, exact, first, design_life * exact, design_life * first)


def _r_squared(law: SymptomLaw, symptoms: Array) -> float | None:
    if not np.ptp(symptoms):
        return None
    return float(1 - np.mean((law.symptom(_FITTED) - symptoms) ** 2) / symptoms.var())


def _at_rate(
    design: Expectation, law: SymptomLaw, limit: float, ages: Array, rate: float, kind: str
) -> RateCurves:
    life, expected = design.case.design_life, design.at_rate(rate)
    refitted = fit_symptom(law.form, _FITTED, expected.at_age(life * _FITTED) / limit, law.shape)
    ratio, symptoms = refitted.scale / law.scale, law.symptom(ages / life)
    reliability = law.reliability(symptoms)
    exact, first = adjusted(reliability, ratio), adjusted_to_first_order(reliability, ratio)
    return RateCurves(
        corrosion_rate=round(rate / PENETRATION_PER_CURRENT, 12),
        kind=kind,
        scale=refitted.scale,
        chain=curve(expected.at_age(ages)),
        fitted=curve(ratio * symptoms * limit),
        hazard=curve(ratio * law.hazard(symptoms) / limit),
        reliability=curve(exact),
        reliability_first_order=curve(first),
        remaining_life=curve(life * exact),
        remaining_life_first_order=curve(life * first),
    )
