"""Chloride ingress by diffusion: the error-function solution with an ageing coefficient.

The three chloride contents may be on any basis, as long as they share it.
"""

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values

# An ageing exponent near 1 gives ages that overflow; they are late, which is not never.
LATEST_AGE = 1e100


def fib_diffusion(
    migration: Values,
    transfer: Values,
    temperature: Values,
    reference_temperature: Values,
    temperature_coefficient: Values,
) -> Array:
    """Apparent coefficient at the reference age (mm²/year); temperatures in K.

    Schultheiß et al. 2022, Eq. 3, after fib Bulletin 34.
    """
    exponent = temperature_coefficient * (1 / reference_temperature - 1 / temperature)
    return np.asarray(np.exp(np.clip(exponent, -200, 200)) * transfer * migration)


def fick_diffusion(instantaneous: Values, ageing: Values) -> Array:
    """Apparent coefficient at the reference age (mm²/year), from the instantaneous one.

    The mean over time of Hosseini, Shabakhty and Mahini 2014, Eq. 4.
    """
    return np.asarray(instantaneous / np.maximum(1 - ageing, np.finfo(float).eps))


def spread_at_age(age: Values, diffusion: Values, ageing: Values, reference_age: Values) -> Array:
    """Da t (mm²), where Da is `diffusion` (mm²/year) at `reference_age` (years)."""
    return np.asarray(diffusion * reference_age * np.power(age / reference_age, 1 - ageing))


def age_at_spread(
    spread: Values, diffusion: Values, ageing: Values, reference_age: Values
) -> Array:
    """The age (years) at which Da t reaches `spread` (mm²): the inverse of `spread_at_age`."""
    with np.errstate(divide="ignore", invalid="ignore"):
        log_ratio = np.log(np.divide(spread, diffusion * reference_age)) / (1 - ageing)
    age = np.minimum(reference_age * np.exp(np.minimum(log_ratio, 400)), LATEST_AGE)
    age = np.where(log_ratio == np.inf, np.inf, age)
    # 0/0 arises only where the spread is already reached and cannot grow.
    return np.where(np.isnan(log_ratio) & (spread >= 0) & (diffusion >= 0), 0.0, age)


def content(
    depth: Values, spread: Values, surface: Values, initial: Values, convection_depth: Values
) -> Array:
    """Chloride content at `depth` (mm). Schultheiß et al. 2022, Eq. 4."""
    path = np.subtract(depth, convection_depth)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(path <= 0, 1.0, special.erfc(path / (2 * np.sqrt(spread))))
    return np.asarray(initial + (surface - initial) * share)


def critical_share(surface: Values, critical: Values, initial: Values) -> Array:
    """How far from the initial to the surface content the critical one lies.

    0 where the concrete starts at or past it, else 1 where the surface does not exceed it.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.divide(critical - initial, surface - initial)
    return np.where(initial >= critical, 0.0, np.where(surface <= critical, 1.0, share))


def critical_spread(path: Values, share: Values) -> Array:
    """The spread (mm²) at which the content `path` (mm) below the convection zone is critical."""
    with np.errstate(divide="ignore", invalid="ignore"):
        spread = np.square(np.maximum(path, 0) / (2 * special.erfcinv(share)))
    return np.where(share >= 1, np.inf, spread)
