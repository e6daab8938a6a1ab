"""Diffusion with a coefficient that falls as a power of the age: Da = D (t0 / t)^n."""

from typing import NamedTuple, Protocol

import numpy as np

from rebarlife.arrays import Array, Values, overwritten

# An ageing exponent near 1 gives ages that overflow; they are late, which is not never.
LATEST_AGE = 1e100


class Clock(Protocol):
    """Between an age (years) and the spread (mm²) that diffusion has reached by then."""

    def spread_at(self, age: Values) -> Array: ...

    def age_at(self, spread: Values) -> Array: ...


class PowerLaw(NamedTuple):
    diffusion: Values
    ageing: Values
    reference_age: Values

    def spread_at(self, age: Values) -> Array:
        return spread_at_age(age, *self)

    def age_at(self, spread: Values) -> Array:
        return age_at_spread(spread, *self)


def spread_at_age(age: Values, diffusion: Values, ageing: Values, reference_age: Values) -> Array:
    """Da t (mm²), where Da is `diffusion` (mm²/year) at `reference_age` (years)."""
    return np.asarray(diffusion * reference_age * np.power(age / reference_age, 1 - ageing))


def age_at_spread(
    spread: Values, diffusion: Values, ageing: Values, reference_age: Values
) -> Array:
    """The age (years) at which Da t reaches `spread` (mm²): the inverse of `spread_at_age`."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        log_ratio = np.log(np.divide(spread, diffusion * reference_age)) / (1 - ageing)
        age = reference_age * np.exp(log_ratio)
    age = overwritten(age, (age > LATEST_AGE) & (log_ratio < np.inf), LATEST_AGE)
    # 0/0 arises only where the spread is already reached and cannot grow.
    if (undefined := np.isnan(log_ratio)).any():
        return overwritten(age, undefined & (spread >= 0) & (diffusion >= 0), 0.0)
    return age
