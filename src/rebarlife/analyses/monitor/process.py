"""The gamma process of a case: its trend and its rate, each given or fitted to the readings."""

from dataclasses import dataclass, field, replace

import numpy as np

from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.wording import named
from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.readings import Readings
from rebarlife.probability.processes.gamma_fit import (
    FEWEST_STEPS,
    GammaFit,
    Known,
    fit_gamma_process,
    fitted_steps,
    total_rise,
)
from rebarlife.probability.processes.gamma_process import GammaProcess, PowerLaw, Trend
from rebarlife.probability.processes.records import Record, record_of, without_wild_falls

_FINEST_RESOLUTION = 1e-4


@dataclass
class Estimate:
    """`trend` and `rate` are central values, and `process` carries their uncertainty.

    `fit` is None if the readings set nothing, and `rate` and `process` if nothing sets a rate.
    `record` has the readings without their wild falls, and `increments` counts the steps fitted.
    """

    known: Known
    trend: Trend
    rate: float | None
    process: GammaProcess | None
    fit: GammaFit | None = None
    record: Record | None = None
    increments: int = 0
    resolution: float | None = None
    warnings: list[str] = field(default_factory=list)


def estimate(case: Case, expected: Expectation | None, readings: Readings | None) -> Estimate:
    rate, exponent, stated = (
        given.internal_mean if (given := case.quantities.get(f"monitoring.{key}")) else None
        for key in ("gamma_rate", "exponent", "resolution")
    )
    choice = case.choices.get("monitoring.trend")
    if exponent and (choice == "chain" or readings is None):
        fix = 'Remove it, or give monitoring.readings and the trend "power-law".'
        raise InputError("the chain's trend has no exponent", fix, "monitoring.exponent")
    if readings is None:
        if choice == "power-law":
            fix = 'Add monitoring.readings, or use "chain".'
            raise InputError("a power law needs readings to fit", fix, "monitoring.trend")
        return _unfitted(_chain_trend(expected), rate)

    step = max(stated, _FINEST_RESOLUTION) if stated else readings.step
    every = record_of((series.ages, series.values) for series in readings.series)
    mended, wild = without_wild_falls(every.once_begun(), step)
    warnings = []
    if len(wild):
        warnings.append(
            f"The readings at {named(readings, wild)} fall by more than an error of "
            "reading explains, as after a repair or a slip of the pen. Each such fall is left out "
            "of the fit: with the readings that strayed if they come back, and otherwise with the "
            "steps before and after it."
        )
    usable = sound = mended.once_begun()
    trend = _chain_trend(expected) if choice == "chain" else None
    if trend:
        usable = sound.cut(np.diff(trend(sound.time), prepend=0) <= 0)
    if obstacle := _obstacle(usable, sound, step):
        if expected is None:
            fix = "Add readings, or corrosion.rate so that the chain gives the trend."
            raise InputError(f"no trend can be fitted: {obstacle}", fix, "monitoring.readings")
        if not (trend and rate):
            warnings.append(f"Nothing is fitted, since {obstacle}. The trend is the chain's.")
        found = _unfitted(expected.at_age, rate)
    else:
        found = _fitted(Known(trend, rate, exponent), usable, step, readings)
        if case.treatments and not trend:
            warnings.append(
                "treatment: the trend is fitted to the readings alone, and takes no account of "
                'this. For one that does, set monitoring.trend = "chain".'
            )
    return replace(found, record=sound, resolution=step, warnings=warnings)


def _unfitted(trend: Trend, rate: float | None) -> Estimate:
    return Estimate(Known(trend, rate), trend, rate, GammaProcess(trend, rate) if rate else None)


def _fitted(known: Known, record: Record, step: float, readings: Readings) -> Estimate:
    fit = fit_gamma_process(record, step, known)
    trend, trends = (
        known.trend or _through_levels(law, fit.level, readings) for law in (fit.law, fit.laws)
    )
    process = GammaProcess(trends, fit.rates, fit.normals)
    return Estimate(known, trend, float(np.median(fit.rates)), process, fit, record, record.steps)


def _chain_trend(expected: Expectation | None) -> Trend:
    if expected is None:
        raise InputError(
            "the chain's trend needs this key",
            "Add it, or give monitoring.readings for a power law.",
            "corrosion.rate",
        )
    return expected.at_age


def _obstacle(usable: Record, sound: Record, step: float) -> str:
    count = usable.steps
    if count < FEWEST_STEPS <= sound.steps:
        return "the chain expects no growth at the ages of the readings"
    if count < FEWEST_STEPS:
        return (
            f"there are too few readings: a fit needs {FEWEST_STEPS} steps from a reading "
            f"above 0 to the next at its location, and they give {count}"
        )
    if (count := fitted_steps(usable)) < FEWEST_STEPS:
        return (
            f"there are too few readings: a fit needs {FEWEST_STEPS} steps from one month to "
            f"another, and they give {count}"
        )
    return "the readings show no growth" if total_rise(usable, step) < step / 2 else ""


def _through_levels(law: PowerLaw | None, levels: Array, readings: Readings) -> PowerLaw:
    """Growth gives no level, so take the mean at the last readings where there is damage."""
    assert law
    damaged = np.array([series.values.any() for series in readings.series])
    ages = np.array([series.ages[-1] for series in readings.series])[damaged]
    offset = levels[damaged].mean() - law(ages[:, None]).mean(axis=0)
    return replace(law, offset=offset if np.ndim(law.coefficient) else offset.item())
