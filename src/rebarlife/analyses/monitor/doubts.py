"""Where a record is too short for its fit, or contradicts the process fitted to it."""

import math
from collections.abc import Iterator

import numpy as np

from rebarlife.analyses.monitor.process import Estimate
from rebarlife.analyses.monitor.wording import amount, named
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.readings import Readings
from rebarlife.probability.processes.gamma_fit import EXPONENTS, GammaFit
from rebarlife.probability.processes.gamma_process import exceedance
from rebarlife.probability.processes.records import Record

_FEW_STEPS = 20
_FEW_JUMPS = 20
_FEW_YEARS = 2
_VAGUE_EXPONENT = 0.3
"""A standard deviation from which the prior has a say in the forecasts."""
_NEAR_BOUND = 0.1
_UNLIKELY = 0.01
_TOO_SHORT = "The record is too short"


def fit_doubts(case: Case, found: Estimate, readings: Readings | None) -> Iterator[str]:
    if readings is None or found.record is None:
        return
    if found.fit and not (found.known.trend and found.known.rate):
        yield from _shortness(found, found.fit, found.record)
    yield from _misfits(case, found, readings, found.record)


def _shortness(found: Estimate, fit: GammaFit, record: Record) -> Iterator[str]:
    exponents = np.asarray(fit.laws.exponent if fit.laws else 1.0)
    jumps = float(np.median(fit.rates)) * record.by_path(found.trend(record.time)).sum()
    if exponents.std() > _VAGUE_EXPONENT:
        low, high = np.quantile(exponents, [0.025, 0.975])
        yield (
            f"{_TOO_SHORT} to tell whether growth is speeding up: the trend's exponent may be "
            f"{low:.1f} to {high:.1f}. The forecasts allow for that, so the 10 % life is too short "
            "if growth stays steady, and may be too long if it quickens sharply. Keep reading, or "
            "give monitoring.exponent (1 is steady) if you know it."
        )
    elif found.increments < _FEW_STEPS or jumps < _FEW_JUMPS:
        yield (
            f"{_TOO_SHORT} to be sure of the scatter: it has {found.increments:,} steps between "
            "readings, and little growth for the size of its jumps. The chances given are rough."
        )
    if record.longest < _FEW_YEARS - 0.05:
        yield (
            f"{_TOO_SHORT} to tell growth from the swing of the seasons, which takes "
            f"{_FEW_YEARS} years. Do not rely on the trend."
        )
    if fit.is_open and not found.known.rate:
        yield (
            "The readings scatter little more than their rounding and errors explain, so they give "
            "the gamma rate no upper bound, and the spread of the forecasts is rough."
        )
    middle = float(np.median(exponents))
    if not found.known.exponent and min(abs(middle - end) for end in EXPONENTS) < _NEAR_BOUND:
        yield (
            f"The power law's exponent is at its bound, {middle:.2g}: the growth changes "
            "pace faster than this law can follow, so do not rely on it far ahead."
        )


def _misfits(case: Case, found: Estimate, readings: Readings, record: Record) -> Iterator[str]:
    """Where the readings contradict the process that their forecasts rest on."""
    if found.rate is None or found.resolution is None:
        return
    rate, symptom, fit = found.rate, case.choices["monitoring.symptom"], found.fit
    slack = found.resolution + (3 * fit.noise + 2 * fit.swing if fit else 0)
    rises, means = record.by_path(record.value), record.by_path(found.trend(record.time))
    if found.known.trend:
        last = np.array([(series.ages[-1], series.values[-1]) for series in readings.series]).T
        pairs = (("have grown by", rises, means), ("end at", last[1], found.trend(last[0])))
        for verb, seen, due in pairs if record.steps else pairs[1:]:
            margin = float(np.mean(slack)) * math.sqrt(len(seen))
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
