"""The gamma process of a case: its trend and its rate, each given or fitted to the readings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.wording import amount, named
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.readings import Readings
from rebarlife.probability.processes.gamma_fit import (
    EXPONENTS,
    FEWEST_INCREMENTS,
    GammaFit,
    fit_gamma_process,
)
from rebarlife.probability.processes.gamma_process import GammaProcess, PowerLaw, Trend, exceedance
from rebarlife.probability.processes.increments import Increments, increments_of, wild

_FEW_INCREMENTS = 20
_UNLIKELY = 0.01
_FINEST_RESOLUTION = 1e-4


@dataclass
class Estimate:
    """`fit` is None if the readings set nothing, and `rate` if nothing sets it."""

    trend: Trend
    rate: float | None
    fit: GammaFit | None = None
    increments: int = 0
    resolution: float | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def process(self) -> GammaProcess | None:
        return None if self.rate is None else GammaProcess(self.trend, self.rate)


def estimate(case: Case, expected: Expectation | None, readings: Readings | None) -> Estimate:
    given = case.quantities.get("monitoring.gamma_rate")
    rate = given.internal_mean if given else None
    choice = case.choices.get("monitoring.trend")
    if readings is None:
        if choice == "power-law":
            fix = 'Add monitoring.readings, or use "chain".'
            raise InputError("a power law needs readings to fit", fix, "monitoring.trend")
        return Estimate(_chain_trend(expected), rate)

    stated = case.quantities.get("monitoring.resolution")
    step = max(stated.internal_mean, _FINEST_RESOLUTION) if stated else readings.step
    every = increments_of((series.ages, series.values) for series in readings.series)
    is_wild = wild(every, step)
    warnings = []
    if is_wild.any():
        warnings.append(
            f"The readings at {named(readings, every.path[is_wild])} fall by more than an error of "
            "reading explains, as after a repair or a slip of the pen. Each such fall is left out "
            "of the fit, with the steps before and after it."
        )
    usable = sound = every.where(~is_wild)
    trend: Trend | None = _chain_trend(expected) if choice == "chain" else None
    if trend:
        usable = sound.where(trend(sound.end) > trend(sound.start))
    fit = None
    if obstacle := _obstacle(usable, sound, step):
        if expected is None:
            fix = "Add readings, or corrosion.rate so that the chain gives the trend."
            raise InputError(f"no trend can be fitted: {obstacle}", fix, "monitoring.readings")
        if not (trend and rate):
            warnings.append(f"Nothing is fitted, since {obstacle}. The trend is the chain's.")
        trend = expected.at_age
    elif not (trend and rate):
        fit = fit_gamma_process(usable, step, trend, rate)
        rate = fit.rate
        warnings += _fit_doubts(fit, len(usable.rise))
    if trend is None:
        assert fit
        assert fit.law
        trend = _through_readings(fit.law, readings)
    result = Estimate(trend, rate, fit, len(usable.rise) if fit else 0, step, warnings)
    warnings += _misfits(case, result, readings, sound)
    return result


def _chain_trend(expected: Expectation | None) -> Trend:
    if expected is None:
        raise InputError(
            "the chain's trend needs this key",
            "Add it, or give monitoring.readings for a power law.",
            "corrosion.rate",
        )
    return expected.at_age


def _obstacle(usable: Increments, sound: Increments, step: float) -> str:
    count = len(usable.rise)
    if count < FEWEST_INCREMENTS <= len(sound.rise):
        return "the chain expects no growth at the ages of the readings"
    if count < FEWEST_INCREMENTS:
        return (
            f"there are too few readings: a fit needs {FEWEST_INCREMENTS} steps from a reading "
            f"above 0 to the next at its location, and they give {count}"
        )
    return "the readings show no growth" if usable.rise.sum() < step / 2 else ""


def _through_readings(law: PowerLaw, readings: Readings) -> PowerLaw:
    """Increments give no level, so take that of the last readings where there is damage."""
    damaged = [series for series in readings.series if series.values.any()]
    ages, values = np.array([(series.ages[-1], series.values[-1]) for series in damaged]).T
    return replace(law, offset=float(np.mean(values - law(ages))))


def _fit_doubts(fit: GammaFit, count: int) -> Iterator[str]:
    if count < _FEW_INCREMENTS:
        yield f"The fit rests on only {count} steps between readings, so it is rough."
    if fit.interval and math.isinf(fit.interval[1]):
        yield (
            "The readings scatter little more than their rounding and errors explain, so they give "
            "the gamma rate no upper bound, and the spread of the forecasts is rough."
            + " The rate used is one standard error below the likeliest."
            * fit.is_stand_in
        )
    if fit.law and not EXPONENTS[0] * 1.01 < fit.law.exponent < EXPONENTS[1] / 1.01:
        yield (
            f"The power law's exponent is at its bound, {fit.law.exponent:.2g}: the growth changes "
            "pace faster than this law can follow, so do not rely on it far ahead."
        )


def _misfits(case: Case, found: Estimate, readings: Readings, steps: Increments) -> Iterator[str]:
    """Where the readings contradict the process that their forecasts rest on."""
    if found.rate is None or found.resolution is None:
        return
    rate, symptom = found.rate, case.choices["monitoring.symptom"]
    slack = found.resolution + 3 * (found.fit.noise if found.fit else 0)
    rises = np.bincount(steps.path, steps.rise).astype(float)
    means = np.bincount(steps.path, found.trend(steps.end) - found.trend(steps.start)).astype(float)
    if not isinstance(found.trend, PowerLaw):
        last = np.array([(series.ages[-1], series.values[-1]) for series in readings.series]).T
        pairs = (("have grown by", rises, means), ("end at", last[1], found.trend(last[0])))
        for verb, seen, due in pairs if len(rises) else pairs[1:]:
            margin = slack * math.sqrt(len(seen))
            high = exceedance(due.sum(), rate, seen.sum() - margin) < _UNLIKELY
            if high or exceedance(due.sum(), rate, seen.sum() + margin) > 1 - _UNLIKELY:
                yield (
                    f"The readings {verb} {amount(seen.mean(), symptom)} on average, where the "
                    f"chain expects {amount(due.mean(), symptom)}, so its forecasts are too "
                    f"{'hopeful' if high else 'gloomy'}. Check the inputs and crack_width.measure, "
                    "or fit a power law."
                )
                return
    fast = np.flatnonzero(exceedance(means, rate, rises - slack) * len(rises) < _UNLIKELY)
    if len(fast):
        yield (
            f"Growth at {named(readings, fast)} is faster than the common trend explains, so the "
            "remaining life there is likely shorter than shown. Run those readings on their own."
        )
