"""The `transient` model: an instantaneous coefficient that falls until hydration ends.

Derived from the stored runs of Life-365. Shares of the binder are fractions.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models.ingress.ageing import LATEST_AGE

_LEAST_GROWTH = 1e-12


def mix_diffusion(water_binder_ratio: float, silica_fume: float) -> float:
    """At 28 days and 293 K, in m²/s."""
    return float(10 ** (2.40 * water_binder_ratio - 12.06) * np.exp(-16.5 * silica_fume))


def mix_ageing(fly_ash: float, slag: float) -> float:
    """The slag's term and the cap are unconfirmed."""
    return min(0.2 + 0.4 * (fly_ash / 0.5 + slag / 0.7), 0.6)


class Hydrating(NamedTuple):
    """`growth` is 1 less the ageing exponent, and `settled` the last coefficient over the first."""

    diffusion: Values
    start: Values
    end: Array
    growth: Array
    settled: Array

    def spread_at(self, age: Values) -> Array:
        time = np.minimum(age, self.start) + self._falling(np.clip(age, self.start, self.end))
        return np.asarray(self.diffusion * (time + self.settled * np.maximum(age - self.end, 0)))

    def age_at(self, spread: Values) -> Array:
        start, growth, most = self.start, self.growth, self._falling(self.end)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            # The time that it would take at the first coefficient.
            time = np.where(spread <= 0, 0.0, np.divide(spread, self.diffusion))
            falling = np.log1p(growth * np.clip(time - start, 0, most) / start) / growth
            settled = np.maximum(time - start - most, 0) / self.settled
        age = np.minimum(time, start) + start * np.expm1(falling) + settled
        return np.where(time == np.inf, np.inf, np.minimum(age, LATEST_AGE))

    def _falling(self, age: Values) -> Array:
        return np.asarray(
            self.start / self.growth * np.expm1(self.growth * np.log(age / self.start))
        )


def hydrating(
    diffusion: Values, ageing: Values, reference_age: Values, hydration: Values
) -> Hydrating:
    """The clock of D = `diffusion` (t0 / t)^`ageing`, with t kept between t0 and `hydration`."""
    end = np.asarray(np.maximum(hydration, reference_age))
    growth = np.asarray(np.maximum(1 - ageing, _LEAST_GROWTH))
    return Hydrating(diffusion, reference_age, end, growth, (reference_age / end) ** ageing)
