"""Damage that only grows: gamma distributed with shape λ m(t) and rate λ.

Chen and Nepal 2015, Eq. 21 and 22. Its mean is m(t), and its variance m(t) / λ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values

Trend = Callable[[Array], Array]
"""The mean damage at each time. It never falls."""

_HALVINGS = 40


@dataclass(frozen=True)
class PowerLaw:
    """The trend `coefficient` t^`exponent` + `offset`, and 0 where that is negative."""

    coefficient: float
    exponent: float
    offset: float = 0.0

    def __call__(self, time: Array) -> Array:
        return np.maximum(self.coefficient * time**self.exponent + self.offset, 0)


def exceedance(mean: Values, rate: float, limit: Values) -> Array:
    """The probability that damage with this `mean` has reached `limit`."""
    shape, scaled = rate * np.asarray(mean), rate * np.asarray(limit)
    tail = special.gammaincc(np.where(shape > 0, shape, 1), np.maximum(scaled, 0))
    return np.where(scaled <= 0, 1.0, np.where(shape > 0, tail, 0.0))


class GammaProcess(NamedTuple):
    trend: Trend
    rate: float

    def passage(self, limit: Values, time: Values, start: Values | None = None) -> Array:
        """The probability of `limit` by `time`; with a `start`, of that much more after it."""
        mean = self.trend(np.asarray(time, dtype=float))
        if start is not None:
            mean = mean - self.trend(np.asarray(start, dtype=float))
        return exceedance(mean, self.rate, limit)

    def wait(
        self, probability: Values, limit: Values, longest: float, start: Values | None = None
    ) -> Array:
        """How long until `passage` reaches `probability`; infinite if longer than `longest`."""
        origin = 0.0 if start is None else start

        def is_reached(wait: Values) -> Array:
            return np.asarray(self.passage(limit, origin + wait, start) >= probability)

        at_once, in_time = is_reached(0.0), is_reached(longest)
        low = np.zeros(in_time.shape)
        high = low + longest
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            reached = is_reached(middle)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.where(at_once, 0.0, np.where(in_time, high, np.inf))
