"""The likelihood of a gamma process's increments, as a gauge shows them.

A rounded reading stands for an interval. The difference of two is then off by a triangular
error, whose average over the gamma distribution has a closed form. Where readings fall, each
also has a normal error, which is summed over a lattice of such triangles.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rebarlife.arrays import Array

_WILD_STEPS = 4
_WILD_MEDIANS = 6
_LEAST_PROBABILITY = 1e-200


class Increments(NamedTuple):
    """Each `rise` from the time `start` to `end`, in order along each numbered `path`."""

    path: NDArray[np.intp]
    start: Array
    end: Array
    rise: Array

    def where(self, kept: NDArray[np.bool_]) -> "Increments":
        return Increments(self.path[kept], self.start[kept], self.end[kept], self.rise[kept])


def increments_of(paths: Iterable[tuple[Array, Array]]) -> Increments:
    """From times and readings. A step from 0 is left out: the damage may not have begun."""
    parts = [
        (np.full(len(times) - 1, number), times[:-1], times[1:], np.diff(values), values[:-1] > 0)
        for number, (times, values) in enumerate(paths)
    ]
    *columns, has_begun = map(np.concatenate, zip(*parts, strict=True))
    return Increments(*columns).where(has_begun)


def wild(increments: Increments, step: float) -> NDArray[np.bool_]:
    """The falls too large for an error of reading, with the increments on either side."""
    falls = -increments.rise[increments.rise < -step / 2]
    typical = float(np.median(falls)) if len(falls) >= 5 else 0.0
    is_wild = -increments.rise > max(_WILD_STEPS * step, _WILD_MEDIANS * typical) * (1 + 1e-9)
    joined = increments.path[1:] == increments.path[:-1]
    found = is_wild.copy()
    found[1:] |= is_wild[:-1] & joined
    found[:-1] |= is_wild[1:] & joined
    return found


class Gauge:
    """Turns expected rises into the log-likelihoods of those read to the nearest `step`."""

    def __init__(self, rises: Array, step: float) -> None:
        self._rises, self._step = rises, step
        self.largest_fall = fall = -float(rises.min()) if rises.min() < -step / 100 else 0.0
        if fall:
            self._spacing = step / 2 if fall < 2.5 * step else max(step, fall / 4)
            reach = math.ceil((1.5 * fall + step) / self._spacing - 1e-6)
        else:
            self._spacing, reach = step, 0
        self._errors = self._spacing * np.arange(-reach - 1, reach + 2)

    def lattice(self, means: Array, rate: float) -> Array:
        """For each rise (row), the density of the true rise around each error (column)."""
        points = rate * (self._rises[:, None] + self._errors)
        shapes = np.broadcast_to(rate * means[:, None], points.shape)
        is_high = np.broadcast_to((self._rises > means)[:, None], points.shape)
        # E(x - X)+ and E(X - x)+ have the same curvature; the smaller keeps its digits.
        twice_summed = np.where(is_high, shapes - points, 0.0)
        for side, tail, sign in ((is_high, special.gammaincc, -1), (~is_high, special.gammainc, 1)):
            inside = side & (points > 0)
            a, x = shapes[inside], points[inside]
            kernel = np.exp(a * np.log(x) - x - special.gammaln(a))
            twice_summed[inside] = sign * (x - a) * tail(a, x) + kernel
        return np.maximum(np.diff(twice_summed, 2), 0) / (rate * self._spacing**2)

    def log_likelihoods(self, lattice: Array, noise: float) -> Array:
        """`noise` is the standard deviation of one reading before it is rounded."""
        weights = np.ones(1)
        if self.largest_fall:
            spread = math.sqrt(2) * noise
            z = (self._step * np.array([[-1], [0], [1]]) - np.abs(self._errors[1:-1])) / spread
            ramp = z * special.ndtr(z) + np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
            weights = np.maximum(np.diff(ramp, 2, axis=0)[0], 0)
        probabilities = (lattice * weights).sum(axis=1) * self._step / weights.sum()
        return np.asarray(np.log(probabilities + _LEAST_PROBABILITY))
