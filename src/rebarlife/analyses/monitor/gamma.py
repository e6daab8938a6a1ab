"""The gamma process's failure probability against age, corrosion level and crack width."""

from dataclasses import astuple, replace

import numpy as np

from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.process import Estimate
from rebarlife.analyses.monitor.results import GammaResult, LimitCurves, Trend, curve, finite
from rebarlife.arrays import Array
from rebarlife.forecast.bands import years_until
from rebarlife.inputs.case import Case
from rebarlife.probability.processes.gamma_process import PowerLaw, exceedance

_STEPS = np.linspace(0, 1, 101)
_NEARLY_SURE = 0.99
_NOTHING = np.empty(0)


def gamma_result(
    case: Case, found: Estimate, expected: Expectation | None, limit: float
) -> GammaResult:
    symptom = case.choices["monitoring.symptom"]
    years = np.array(years_until(case.horizon), dtype=float)
    means = found.trend(years)
    trend = Trend("chain", curve(means))
    if isinstance(found.trend, PowerLaw):
        trend = Trend("power-law", trend.values, *astuple(found.trend))
    result = GammaResult(trend, case.target_pf(symptom), resolution=found.resolution)
    if (process := found.process) is None:
        return result

    rate, limits = process.rate, _limits(limit, symptom)
    losses = widths = levels = _NOTHING
    variants = [("stirrups" in case.tables, means, _NOTHING, _NOTHING)]
    if expected:
        losses, widths = _axes(expected, rate, limits[-1])
        levels = expected.life.damage.section_loss(losses)
        variants = [(*variants[0][:2], expected.at_steel_loss(losses), expected.at_width(widths))]
        if bare := expected.without_stirrups():
            # Readings are of the element as it is, and say nothing of one without stirrups.
            by_age = bare.at_age(years) if trend.source == "chain" else _NOTHING
            variants.append((False, by_age, bare.at_steel_loss(losses), bare.at_width(widths)))
    interval = found.fit.interval if found.fit else None
    return replace(
        result,
        rate=rate,
        rate_source="readings" if interval else "case",
        rate_interval=(interval[0], finite(interval[1])) if interval else None,
        increments=found.increments,
        pf=float(process.passage(limit, case.design_life)),
        service_life=finite(process.wait(result.target_pf, limit, case.horizon)),
        pf_curve=curve(exceedance(means, rate, limit)),
        corrosion_levels=curve(levels),
        crack_widths=curve(widths),
        curves=tuple(
            LimitCurves(each, stirrups, *(curve(exceedance(mean, rate, each)) for mean in along))
            for stirrups, *along in variants
            for each in limits
        ),
    )


def _limits(limit: float, symptom: str) -> list[float]:
    """Spaced as in Chen and Nepal 2015: 0.3, 0.4 and 0.5 mm, or 60, 65 and 70 %."""
    if symptom == "crack_width":
        return [limit, round(limit * 4 / 3, 12), round(limit * 5 / 3, 12)]
    step = 0.05 if limit < 0.9 else -0.05
    return [limit, round(limit + step, 12), round(limit + 2 * step, 12)]


def _axes(expected: Expectation, rate: float, limit: float) -> tuple[Array, Array]:
    """Steel losses and crack widths that run until pf nears the most that it reaches."""
    trial = expected.radius * np.geomspace(1e-4, 1, 200)
    pf = exceedance(expected.at_steel_loss(trial), rate, limit)
    last = trial[np.argmax(pf >= _NEARLY_SURE * pf.max())] if pf.any() else expected.radius
    widest = float(expected.life.damage.crack_width(last))
    widest = widest or expected.case.quantities["crack_width.limit"].median
    if expected.is_bond:
        # Bond's last share goes only with the bar itself, at widths that nobody waits for.
        widest = min(widest, 10 * expected.case.quantities["crack_width.limit"].median)
        last = min(last, float(expected.life.damage.steel_loss_for_width(widest)))
    return last * _STEPS, widest * _STEPS[1:]
