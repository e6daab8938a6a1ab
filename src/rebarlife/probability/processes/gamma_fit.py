"""A gamma process's rate and trend, by maximum likelihood on its increments."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from rebarlife.arrays import Array
from rebarlife.probability.processes.gamma_process import PowerLaw, Trend
from rebarlife.probability.processes.increments import Gauge, Increments

FEWEST_INCREMENTS = 5
EXPONENTS = (0.2, 4.0)

_RATE, _GROWTH, _EXPONENT, _NOISE = range(4)
"""The places of the parameters, each a logarithm. Growth is the mean of the expected rises."""
_ERRORS = 1.96
"""Standard errors, for 95 % confidence."""
_NUDGE = 1e-4


class GammaFit(NamedTuple):
    """`interval` holds the rate with 95 % confidence, and is None if the rate was given.

    It ends at infinity for readings too smooth to show their scatter. If no scatter at all is
    within one standard error of the best fit, `rate` is a stand-in: the rate one error below.
    `law` is None if the trend was given.
    """

    rate: float
    interval: tuple[float, float] | None
    law: PowerLaw | None
    noise: float
    is_stand_in: bool


def fit_gamma_process(
    increments: Increments, step: float, trend: Trend | None = None, rate: float | None = None
) -> GammaFit:
    """Fit what is not given to increments, read to the nearest `step`, that rise in sum.

    A given `trend` must rise over each. A fitted one is a straight line unless a likelihood-ratio
    test asks for another exponent, which a short record would set at random.
    """
    model = _Model(increments, step, trend)
    point = model.start(rate)
    wanted = {_RATE: rate is None, _GROWTH: trend is None, _NOISE: model.has_noise}
    free = [place for place, is_free in wanted.items() if is_free]
    point = model.maximise(point, free)
    if trend is None:
        curved = model.maximise(point, [*free, _EXPONENT])
        if model.total(curved) - model.total(point) > _ERRORS**2 / 2:
            point, free = curved, [*free, _EXPONENT]
    interval, is_stand_in = None, False
    if rate is None:
        profile = _Profile(model, point, free)
        interval = profile.lower(_ERRORS), profile.upper(_ERRORS)
        is_stand_in = math.isinf(interval[1]) and math.isinf(profile.upper(1))
        rate = profile.lower(1) if is_stand_in else math.exp(point[_RATE])
    noise = math.exp(point[_NOISE]) * model.has_noise
    return GammaFit(rate, interval, None if trend else model.law(point), noise, is_stand_in)


class _Model:
    def __init__(self, increments: Increments, step: float, trend: Trend | None) -> None:
        self.increments = increments
        self._step = step
        self._gauge = Gauge(increments.rise, step)
        self.has_noise = self._gauge.largest_fall > 0
        self._given = trend(increments.end) - trend(increments.start) if trend else None
        # The noise changes no lattice, and the lattice is all the cost.
        self._lattice = lru_cache(maxsize=8)(self._new_lattice)
        self._growth = growth = float(increments.rise.mean())
        fall = max(self._gauge.largest_fall, step)
        self.bounds = np.log(
            [
                (1e-4 / max(growth, step), 1e3 * max(growth, step) / step**2),
                (growth / 100, growth * 100),
                EXPONENTS,
                (fall / 100, fall),
            ]
        )

    def start(self, rate: float | None) -> Array:
        """From the moments."""
        point = np.log([1, self._growth, 1, max(self._gauge.largest_fall / 4, self._step / 4)])
        means = self._means(point[_GROWTH], 0.0)
        variance = np.mean((self.increments.rise - means) ** 2) + self._step**2 / 12
        guess = np.clip(np.log(means.mean() / variance), *self.bounds[_RATE])
        point[_RATE] = math.log(rate) if rate else guess
        return point

    def law(self, point: Array) -> PowerLaw:
        return self._law(point[_GROWTH], point[_EXPONENT])

    def terms(self, point: Array) -> Array:
        return self._gauge.log_likelihoods(self._lattice(*point[:_NOISE]), math.exp(point[_NOISE]))

    def total(self, point: Array) -> float:
        return float(self.terms(point).sum())

    def scores(self, point: Array, free: Sequence[int]) -> Array:
        """Each increment's slope (column) along each free parameter (row)."""
        here = self.terms(point)
        return np.array([self.terms(point + _NUDGE * np.eye(4)[i]) - here for i in free]) / _NUDGE

    def maximise(self, start: Array, free: Sequence[int]) -> Array:
        if not free:
            return start
        # In units of about one standard error, the search needs few steps.
        scale = 1 / np.sqrt(np.maximum((self.scores(start, free) ** 2).sum(axis=1), 1))

        def moved(shift: Array) -> Array:
            point = start.copy()
            point[free] += shift * scale
            return point

        def loss(shift: Array) -> tuple[float, Array]:
            point = moved(shift)
            return -self.total(point), -self.scores(point, free).sum(axis=1) * scale

        found = optimize.minimize(
            loss,
            np.zeros(len(free)),
            jac=True,
            method="L-BFGS-B",
            bounds=((self.bounds[free] - start[free, None]) / scale[:, None]).tolist(),
            options={"gtol": 0.02, "ftol": 1e-10, "maxls": 10},
        )
        return moved(found.x)

    def _law(self, growth: float, exponent: float) -> PowerLaw:
        power = math.exp(exponent)
        spans = self.increments.end**power - self.increments.start**power
        return PowerLaw(math.exp(growth) / float(spans.mean()), power)

    def _means(self, growth: float, exponent: float) -> Array:
        if self._given is not None:
            return self._given
        law = self._law(growth, exponent)
        return np.maximum(law(self.increments.end) - law(self.increments.start), 1e-30)

    def _new_lattice(self, rate: float, growth: float, exponent: float) -> Array:
        return self._gauge.lattice(self._means(growth, exponent), math.exp(rate))


class _Profile:
    """The likelihood of the rate, with the other parameters at their best for each."""

    def __init__(self, model: _Model, best: Array, free: list[int]) -> None:
        self._model, self._best, self._top = model, best, model.total(best)
        self._others = [place for place in free if place != _RATE]
        self._error, self._inflation, self._ridge = _rate_error(model, best, free)
        self._distance = lru_cache(self._new_distance)

    def lower(self, errors: float) -> float:
        """The rate that lies this many standard errors below the best."""
        lowest = self._model.bounds[_RATE, 0]
        return self._end(lowest, errors) or math.exp(lowest)

    def upper(self, errors: float) -> float:
        return self._end(self._model.bounds[_RATE, 1], errors) or math.inf

    def _end(self, bound: float, errors: float) -> float | None:
        near, error = float(self._best[_RATE]), min(self._error, 0.5)
        stride = math.copysign(1.25 * errors * error, bound - near)
        while near != bound:
            far = near + stride if abs(stride) < abs(bound - near) else bound
            if self._distance(far) > errors:
                root = optimize.brentq(
                    lambda x: self._distance(x) - errors, near, far, xtol=error / 50
                )
                return math.exp(root)
            near, stride = far, 2 * stride
        return None

    def _new_distance(self, log_rate: float) -> float:
        """From the best rate, in standard errors."""
        point = self._best + self._ridge * np.clip(log_rate - self._best[_RATE], -0.5, 0.5)
        point = np.clip(point, *self._model.bounds.T)
        point[_RATE] = log_rate
        # With many readings the reach is so short that the ridge is straight.
        if self._error > 0.05:
            point = self._model.maximise(point, self._others)
        return math.sqrt(2 * max(self._top - self._model.total(point), 0) / self._inflation)


def _rate_error(model: _Model, best: Array, free: list[int]) -> tuple[float, float, Array]:
    """The log rate's rough error, a factor on its variance, and how the others move with it.

    Neighbouring increments share a reading's error, which the likelihood ignores. The factor
    makes up for that, from the correlation of their scores.
    """
    scores = model.scores(best, free)
    covariance = np.linalg.inv(scores @ scores.T + 1e-6 * np.eye(len(free)))
    row = covariance[free.index(_RATE)]
    variance = float(row[free.index(_RATE)])
    influence, path = row @ scores, model.increments.path
    shared = (influence[1:] * influence[:-1])[path[1:] == path[:-1]].sum()
    ridge = np.zeros(4)
    ridge[free] = row / variance
    count = len(path) - len(free)
    small_sample = float(special.stdtrit(max(count, 1), 0.975)) ** 2 / _ERRORS**2
    return math.sqrt(variance), max(1 + 2 * shared / variance, 1) * small_sample, ridge
