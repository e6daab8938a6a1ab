"""The gamma process's failure probability against age, corrosion level and crack width."""

from dataclasses import replace

import numpy as np

from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.process import Estimate
from rebarlife.analyses.monitor.results import Curve, GammaResult, LimitCurves, Trend, curve, finite
from rebarlife.arrays import Array
from rebarlife.forecast.bands import years_until
from rebarlife.forecast.words.spalling import SPALLING_WIDTH
from rebarlife.inputs.case import Case
from rebarlife.probability.processes.gamma_process import GammaProcess, PowerLaw, exceedance

_STEPS = np.linspace(0, 1, 101)
_NEARLY_SURE = 0.99
_INTERVAL = (0.025, 0.975)
_NOTHING = np.empty(0)


def gamma_result(
    case: Case, found: Estimate, expected: Expectation | None, limit: float
) -> GammaResult:
    symptom = case.choices["monitoring.symptom"]
    years = np.array(years_until(case.horizon), dtype=float)
    means = found.trend(years)
    trend, fit = _trend(found, means), found.fit
    spalled = years[means > SPALLING_WIDTH] if symptom == "crack_width" else _NOTHING
    result = GammaResult(
        trend,
        case.target_pf(symptom),
        resolution=found.resolution,
        reading_error=fit.noise if fit else None,
        spalling_age=float(spalled[0]) if len(spalled) else None,
    )
    if (process := found.process) is None or (rate := found.rate) is None:
        return result

    limits = _limits(limit, symptom)
    losses = widths = levels = _NOTHING
    along = [_NOTHING, _NOTHING]
    if expected:
        losses, widths = _axes(expected, rate, limits[-1])
        levels = expected.life.damage.section_loss(losses)
        along = [expected.at_steel_loss(losses), expected.at_width(widths)]
    stirrups = "stirrups" in case.tables
    curves = [
        LimitCurves(each, stirrups, curve(process.passage(each, years)), *_pf(process, each, along))
        for each in limits
    ]
    if expected and (bare := expected.without_stirrups()):
        # Readings are of the element as it is, and say nothing of one without stirrups.
        by_age = bare.at_age(years) if trend.source == "chain" else _NOTHING
        along = [by_age, bare.at_steel_loss(losses), bare.at_width(widths)]
        curves += [LimitCurves(each, False, *_pf(process, each, along)) for each in limits]
    interval = None
    if fit and not found.known.rate:
        low, high = np.quantile(fit.rates, _INTERVAL).tolist()
        interval = low, None if fit.is_open else high
    return replace(
        result,
        rate=rate,
        rate_source="readings" if interval else "case",
        rate_interval=interval,
        increments=found.increments,
        pf=float(process.passage(limit, case.design_life)),
        service_life=finite(process.wait(result.target_pf, limit, case.horizon)),
        pf_curve=curves[0].by_age,
        corrosion_levels=curve(levels),
        crack_widths=curve(widths),
        curves=tuple(curves),
    )


def _trend(found: Estimate, means: Array) -> Trend:
    law, fit = found.trend, found.fit
    if not (isinstance(law, PowerLaw) and fit and fit.laws):
        return Trend("chain", curve(means))
    low, high = np.quantile(fit.laws.exponent, _INTERVAL).tolist()
    parts = float(law.coefficient), float(law.exponent), float(law.offset)
    return Trend("power-law", curve(means), *parts, None if found.known.exponent else (low, high))


def _pf(process: GammaProcess, limit: float, means: list[Array]) -> list[Curve]:
    return [curve(process.at_mean(each, limit)) for each in means]


def _limits(limit: float, symptom: str) -> list[float]:
    """Spaced as in Chen and Nepal 2015: 0.3, 0.4 and 0.5 mm, or 60, 65 and 70 %."""
    if symptom == "crack_width":
        return [limit, round(limit * 4 / 3, 12), round(limit * 5 / 3, 12)]
    step = 0.05 if limit < 0.9 else -0.05
    return [limit, round(limit + step, 12), round(limit + 2 * step, 12)]


def _axes(expected: Expectation, rate: float, limit: float) -> tuple[Array, Array]:
    """Steel losses and crack widths that run until pf nears the most that it reaches.

    No width is beyond that of spalling.
    """
    trial = expected.radius * np.geomspace(1e-4, 1, 200)
    pf = exceedance(expected.at_steel_loss(trial), rate, limit)
    last = trial[np.argmax(pf >= _NEARLY_SURE * pf.max())] if pf.any() else expected.radius
    widest = expected.life.damage.crack_width(last).item()
    widest = widest or expected.case.quantities["crack_width.limit"].median
    if expected.is_bond:
        # Bond's last share goes only with the bar itself, at widths that nobody waits for.
        widest = min(widest, 10 * expected.case.quantities["crack_width.limit"].median)
        last = min(last, expected.life.damage.steel_loss_for_width(widest).item())
    return last * _STEPS, min(widest, SPALLING_WIDTH) * _STEPS[1:]
