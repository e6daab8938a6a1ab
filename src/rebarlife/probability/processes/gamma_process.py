"""Damage that only grows: gamma distributed with shape λ m(t) and rate λ.

Chen and Nepal 2015, Eq. 21 and 22. Its mean is m(t), and its variance m(t) / λ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.optimize import elementwise

from rebarlife.arrays import Array, Values

Trend = Callable[[Array], Array]
"""The mean damage at each time. It never falls."""


@dataclass(frozen=True)
class PowerLaw:
    """The trend `coefficient` t^`exponent` + `offset`, and 0 where that is negative."""

    coefficient: Values
    exponent: Values
    offset: Values = 0.0

    def __call__(self, time: Array) -> Array:
        return np.maximum(self.coefficient * time**self.exponent + self.offset, 0)


def exceedance(mean: Values, rate: Values, limit: Values) -> Array:
    """The probability that damage with this `mean` has reached `limit`."""
    shape, scaled = rate * np.asarray(mean), rate * np.asarray(limit)
    tail = special.gammaincc(np.where(shape > 0, shape, 1), np.maximum(scaled, 0))
    return np.where(scaled <= 0, 1.0, np.where(shape > 0, tail, 0.0))


class GammaProcess(NamedTuple):
    """One that is not known exactly has equally likely draws of its `rate` and its `trend`'s
    parameters, along a last axis. Each draw has one of the standard `normals` too."""

    trend: Trend
    rate: Values
    normals: Values = 0.0

    def passage(
        self, limit: Values, time: Values, start: Values | None = None, error: Values = 0.0
    ) -> Array:
        """The probability of `limit` by `time`; with a `start`, of that much more after it.

        `error` is the standard deviation of the limit.
        """
        mean = self.trend(_for_each_draw(time))
        if start is not None:
            mean = mean - self.trend(_for_each_draw(start))
        limits = _for_each_draw(limit) + _for_each_draw(error) * self.normals
        return np.asarray(exceedance(mean, self.rate, limits).mean(axis=-1))

    def at_mean(self, mean: Array, limit: float) -> Array:
        """The probability of `limit` where the trend is known to be `mean`."""
        return np.asarray(exceedance(_for_each_draw(mean), self.rate, limit).mean(axis=-1))

    def wait(
        self,
        probability: Values,
        limit: Values,
        longest: float,
        start: Values | None = None,
        error: Values = 0.0,
    ) -> Array:
        """How long until `passage` reaches `probability`; infinite if longer than `longest`."""

        def excess(wait: Array, share: Array, limit: Array, origin: Array, error: Array) -> Array:
            since = None if start is None else origin
            return self.passage(limit, origin + wait, since, error) - share

        given = probability, limit, 0.0 if start is None else start, error
        arrays = tuple(np.asarray(each, dtype=float) for each in given)
        found = elementwise.find_root(
            excess, (0.0, float(longest)), args=arrays, tolerances={"xatol": 1e-9, "xrtol": 1e-6}
        )
        at_once = excess(np.zeros(()), *arrays) >= 0
        return np.where(at_once, 0.0, np.where(found.success, found.x, np.inf))


def _for_each_draw(values: Values) -> Array:
    return np.asarray(values, dtype=float)[..., None]
