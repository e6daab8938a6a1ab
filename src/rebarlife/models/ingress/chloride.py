"""Chloride ingress by diffusion: the error-function solution with an ageing coefficient.

The three chloride contents may be on any basis, as long as they share it.
"""

from typing import Protocol

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values, overwritten
from rebarlife.models.ingress.inverse_erfc import inverse_erfc


class Response(Protocol):
    """Between a spread (mm²) and the content at `path` (mm), as the argument of erfc."""

    def argument_at(self, path: Array, spread: Values) -> Array: ...

    def spread_for(self, path: Array, argument: Values) -> Array: ...


class FlatFace:
    """Of a deep element."""

    def argument_at(self, path: Array, spread: Values) -> Array:
        return erfc_argument(path, spread)

    def spread_for(self, path: Array, argument: Values) -> Array:
        return critical_spread(path, argument)


def warmth(temperature: Values, reference: Values, coefficient: Values) -> Array:
    """Arrhenius' factor on the coefficient; all in K.

    Schultheiß et al. 2022, Eq. 3, after fib Bulletin 34.
    """
    return np.asarray(np.exp(np.clip(coefficient * (1 / reference - 1 / temperature), -200, 200)))


def fick_diffusion(instantaneous: Values, ageing: Values) -> Array:
    """Apparent coefficient at the reference age (mm²/year), from the instantaneous one.

    The mean over time of Hosseini, Shabakhty and Mahini 2014, Eq. 4.
    """
    return np.asarray(instantaneous / np.maximum(1 - ageing, np.finfo(float).eps))


def erfc_argument(path: Values, spread: Values) -> Array:
    """x / (2 sqrt(Da t)) at `path` (mm) below the convection zone, and 0 within it."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return overwritten(path / (2 * np.sqrt(spread)), path <= 0, 0.0)


def content(argument: Values, surface: Values, initial: Values) -> Array:
    """The chloride content at an `erfc_argument`. Schultheiß et al. 2022, Eq. 4."""
    return np.asarray(initial + (surface - initial) * special.erfc(argument))


def critical_argument(surface: Values, critical: Values, initial: Values) -> Array:
    """The `erfc_argument` at which the content is critical.

    Infinite where the concrete starts at or past it, else 0 where the surface does not exceed it.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.divide(critical - initial, surface - initial)
    share = overwritten(overwritten(share, surface <= critical, 1.0), initial >= critical, 0.0)
    return inverse_erfc(share)


def critical_spread(path: Values, argument: Values) -> Array:
    """The spread (mm²) that gives the `critical_argument` at `path` (mm)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        spread = np.square(np.maximum(path, 0) / (2 * argument))
    return overwritten(spread, argument == 0, np.inf)
