"""Plane diffusion around a crack, from a table of finite-element solutions.

At a point under the tip, with ρ the crack's share of the depth L, the relative concentration is

    erfc(η)        η = L (1 - ρ)^θ / (2 sqrt(Da t))

and the table holds θ(ρ, η). At θ = 0 there is no crack, and at θ = 1 the whole face has moved to
the tip. Interpolation keeps θ between the two, and so the answer between those two models.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models.ingress.chloride import critical_spread, erfc_argument
from rebarlife.models.ingress.slit_table import EXPONENTS

_SIZE = 41
_DEEPEST = -np.log(1e-3)
DEPTH_RATIOS = -np.expm1(-_DEEPEST * np.linspace(0, 1, _SIZE) ** 2)
ARGUMENTS = 0.01 + 2.99 * np.linspace(0, 1, _SIZE) ** 2
_TABLE = np.array(EXPONENTS).ravel() / 1e4
_ITERATIONS = 40


class Slit(NamedTuple):
    """The response under a crack of this `depth` (mm)."""

    depth: Array

    def argument_at(self, path: Array, spread: Values) -> Array:
        share = self.depth / np.maximum(path, 1e-200)
        return np.where(share >= 1, 0.0, argument_at(share, erfc_argument(path, spread)))

    def spread_for(self, path: Array, argument: Values) -> Array:
        share = self.depth / np.maximum(path, 1e-200)
        return critical_spread(path * path_factor(share, argument), argument)


def path_factor(depth_ratio: Values, argument: Values) -> Array:
    """(1 - ρ)^θ: by how much the crack shortens the way, when the concentration is erfc(η)."""
    depth = -np.log1p(-np.clip(depth_ratio, 0, 1 - 1e-15))
    # A crack deeper than the table's acts as an endless one, which scales with the gap it leaves.
    tabulated = np.minimum(depth, _DEEPEST)
    across = (np.clip(argument, ARGUMENTS[0], ARGUMENTS[-1]) - ARGUMENTS[0]) / np.ptp(ARGUMENTS)
    exponent = _bilinear(np.sqrt(tabulated / _DEEPEST), np.sqrt(across))
    return np.asarray(np.exp(tabulated * (1 - exponent) - depth))


def argument_at(depth_ratio: Values, uncracked_argument: Values) -> Array:
    """η under the crack, at the time when it is `uncracked_argument` without one."""
    factor = np.ones(np.broadcast_shapes(np.shape(depth_ratio), np.shape(uncracked_argument)))
    for _ in range(_ITERATIONS):
        factor = np.sqrt(factor * path_factor(depth_ratio, uncracked_argument * factor))
    return np.asarray(uncracked_argument * factor)


def _bilinear(down: Array, across: Array) -> Array:
    down, across = down * (_SIZE - 1), across * (_SIZE - 1)
    row, column = (np.minimum(place.astype(np.intp), _SIZE - 2) for place in (down, across))
    corner = row * _SIZE + column
    near, far = (
        _TABLE.take(start) + (across - column) * (_TABLE.take(start + 1) - _TABLE.take(start))
        for start in (corner, corner + _SIZE)
    )
    return np.asarray(near + (down - row) * (far - near))
