"""A gamma process from whole series of readings, as equally likely draws of its parameters.

Least squares needs only the process's mean and variance. Two facts of the gamma law then say how
sure the result is. With A the shape summed over the record and S the total rise, the rate is
gamma distributed with shape A and rate S. And the rise splits into jumps as a Dirichlet process,
so however often it is read, its scatter is known only as well as from about A normal numbers.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.interpolate import CubicSpline

from rebarlife.arrays import Array
from rebarlife.probability.processes.gamma_process import PowerLaw, Trend
from rebarlife.probability.processes.records import Places, Record
from rebarlife.probability.processes.scatter import Scatter
from rebarlife.probability.processes.series import Growth, Months, Regression, waves
from rebarlife.probability.sampling.points import SobolPoints

FEWEST_STEPS = 5
EXPONENTS = (0.2, 4.0)

_USUAL_EXPONENTS = (0.5, 2.0)
"""Assumed: the prior is flat between these, and falls off outside as a normal curve."""
_SHOULDER = 0.5
_UNUSUAL = 0.02
"""The least that it falls to, so that readings can overrule it."""
_NODES = np.linspace(*EXPONENTS, 14)
_FINE = np.linspace(*EXPONENTS, 761)
_PRIOR = _UNUSUAL + np.exp(-0.5 * ((_FINE - np.clip(_FINE, *_USUAL_EXPONENTS)) / _SHOULDER) ** 2)
_DRAWS = 256
_JUMP = 3.5
"""In errors of reading: a last reading this far above the level is a jump."""


@dataclass(frozen=True)
class GammaFit:
    """`rates`, `laws` and `normals` hold a value for each draw; `law` is the central one.

    The laws are None if the trend was given. `is_open` if the readings could have no scatter but
    their errors. `noise` is the error of a reading, rounding included. Each path has its `level`
    at the last reading, free of error and season, the `level_error` of that, and half the range
    of its `swing`. `normals` are for that error.
    """

    rates: Array
    laws: PowerLaw | None
    law: PowerLaw | None
    normals: Array
    is_open: bool
    noise: float
    level: Array
    level_error: Array
    swing: Array


class Known(NamedTuple):
    """What is not to be fitted. A `trend` must rise over each step."""

    trend: Trend | None = None
    rate: float | None = None
    exponent: float | None = None


def fitted_steps(record: Record) -> int:
    """The steps between monthly means, of which a fit needs `FEWEST_STEPS`."""
    return len(record.months()) - int(np.sum(~record.linked))


def total_rise(record: Record, step: float) -> float:
    """Of all paths together along a straight line, free of errors and seasons."""
    return _Fit(record, step, Known(exponent=1.0)).scatter(is_rough=True).best.size


def fit_gamma_process(record: Record, step: float, known: Known) -> GammaFit:
    """For readings to the nearest `step`, whose `total_rise` is above 0."""
    fit = _Fit(record, step, known).result()
    rise = record.by_path(record.value).sum()
    if rise > 0 and fit.noise**2 + np.mean(fit.swing**2) / 2 < step**2 / 6:
        # Nothing stirs the rounding error, so it lasts until the value has grown by part of a step.
        thinned = record.thinned(step / 2 * record.by_path(record.time).sum() / rise)
        if fitted_steps(thinned) >= FEWEST_STEPS and thinned.steps < record.steps:
            return _Fit(thinned, step, known).result()
    return fit


class _Fit:
    def __init__(self, record: Record, step: float, known: Known) -> None:
        self._months, self._step, self._known = Months(record), step, known
        self._exponent = float(known.exponent or 1)
        self._is_free = not (known.trend or known.exponent)
        nodes = _NODES if self._is_free else [self._exponent]
        self._shapes = np.column_stack([self._growth(node).rises for node in nodes])
        # The weights of the steps depend on the exponent.
        for _ in range(2 * self._is_free):
            rough = self.scatter(is_rough=True)
            chances = _chances(rough.best.regression(self._shapes), np.array([rough.unit]))[0]
            self._exponent = float(chances @ _FINE)

    def result(self) -> GammaFit:
        scatter, known = self.scatter(is_rough=False), self._known
        normals = SobolPoints(6, 0).next_of_one_replicate()[:, :_DRAWS]
        shares = special.ndtr(normals)
        places, units = scatter.draws(shares[1])
        growth = self._growth(self._exponent).rises
        law = laws = None
        if known.trend:
            # About a known mean, the variance of the squares is three times as large.
            rates = _luck(growth.sum() / units, shares[2], 1 / 3) / units
            rates = np.full_like(rates, known.rate) if known.rate else rates
        else:
            rates, laws, law = self._laws(scatter, places, units, shares)
        return GammaFit(
            rates, laws, law, normals[5], scatter.is_open, *self._state(scatter, growth)
        )

    def _laws(
        self, scatter: Scatter, places: Places, units: Array, shares: Array
    ) -> tuple[Array, PowerLaw, PowerLaw]:
        """Each shape sums to 1, so its size is the total rise, and the unit its variance."""
        rate, seen = self._known.rate, scatter.total
        luck = _luck(seen**2 / units, shares[2])
        exponents, sizes, errors = np.full((3, len(units)), self._exponent)
        for place in np.unique(places):
            own = places == place
            found = scatter.solutions[place].regression(self._shapes)
            size, variance = found.size[0], found.variance[0]
            if self._is_free:
                scales = np.full(own.sum(), seen / rate) if rate else units[own] / luck[own]
                below = np.cumsum(_chances(found, scales), axis=1) < shares[0, own, None]
                exponents[own] = _FINE[np.minimum(below.sum(axis=1), len(_FINE) - 1)]
                both = CubicSpline(_NODES, np.column_stack([found.size, found.variance]))
                size, variance = both(exponents[own]).T
            # The process's own part of the variance is 1, and the gamma law stands for that.
            sizes[own], errors[own] = size, np.sqrt(units[own] * np.maximum(variance - 1, 1e-12))
        rises = _positive_normal(sizes, errors, shares[4])
        if rate:
            rates = np.full_like(rises, rate)
            totals = special.gammaincinv(rate * rises + 1, shares[3]) / rate
        else:
            # The squares of the jumps' shares sum to 1 / (A + 1) on average, and never to over 1.
            inverse = np.maximum(rises**2 / units, 1)
            shapes = luck * inverse**2 / (inverse + 1)
            rates = special.gammaincinv(shapes, shares[3]) / rises
            totals = shapes / rates
        exponent = float(np.median(exponents))
        spans = [self._span(each) for each in (_NODES if self._is_free else [exponent])]
        log_span = np.log(spans[0])
        if self._is_free:
            log_span = CubicSpline(_NODES, np.log(spans))(exponents)
        central = PowerLaw(float(np.median(rises)) / self._span(exponent), exponent)
        return rates, PowerLaw(totals / np.exp(log_span), exponents), central

    def _state(self, scatter: Scatter, growth: Array) -> tuple[float, Array, Array, Array]:
        months, record, best = self._months, self._months.record, scatter.best
        found = best.levels(max(best.size, 0) * growth)
        noise = months.error_within()
        if noise is None:
            noise = math.sqrt(scatter.unit * best.noise)
        noise = max(noise, self._step / math.sqrt(12))
        last = np.flatnonzero(np.diff(record.path, append=-1))
        read = record.value[last] - (waves(record.time[last]) * found.swing).sum(axis=1)
        error = np.sqrt(scatter.unit * found.variance)
        # A mean of readings lags behind a jump.
        has_jumped = read > found.value + _JUMP * np.hypot(noise, error)
        level = np.maximum(np.where(has_jumped, read, found.value), 0)
        swing = np.ptp(found.swing @ waves(np.arange(48) / 48).T, axis=1) / 2
        return noise, level, np.where(has_jumped, noise, error), swing

    def scatter(self, *, is_rough: bool) -> Scatter:
        known, growth = self._known, self._growth(self._exponent)
        return Scatter(
            self._months, growth, self._step, known.rate, bool(known.trend), is_rough=is_rough
        )

    def _growth(self, exponent: float) -> Growth:
        months, trend = self._months, self._known.trend
        values = trend(months.record.time) if trend else months.record.time**exponent
        rises = months.steps(months.means(values))
        total = 1 if trend else rises.sum()
        return Growth(rises / total, months.smoothing(values) / total)

    def _span(self, exponent: float) -> float:
        months = self._months
        return float(months.steps(months.means(months.record.time**exponent)).sum())


def _chances(found: Regression, units: Array) -> Array:
    """The exponent's posterior on the fine grid, in a row for each unit of variance."""
    squares = CubicSpline(_NODES, found.squares)(_FINE)
    weights = _PRIOR * np.exp((squares.min() - squares) / (2 * units[:, None]))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _luck(shape: Array, shares: Array, worth: float = 1.0) -> Array:
    """The scatter that these jumps happened to show, over that of their law."""
    shape = np.maximum(shape, 1)
    half = worth * (shape + 2) * (shape + 3) / shape / 2
    return np.asarray(special.gammaincinv(half, shares) / half)


def _positive_normal(mean: Array, sd: Array, shares: Array) -> Array:
    return np.asarray(mean - sd * special.ndtri_exp(np.log(shares) + special.log_ndtr(mean / sd)))
