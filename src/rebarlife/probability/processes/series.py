"""Generalised least squares on whole series: growth, plus a seasonal swing, plus errors.

The steps between monthly means have a tridiagonal covariance, since neighbours share only the
mean between them. So a solution takes a time in proportion to the number of months. Each path's
swing is a random effect, and drops out by Woodbury's identity.

Variances are in units of that which the process adds while its mean rises by 1.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from rebarlife.arrays import Array
from rebarlife.probability.processes.records import Record

_LASTING = 0.05
"""Assumed: the share of an error's variance that a month's readings have in common."""
_SWINGS = np.append(0, np.geomspace(1e-2, 1e6, 25))
"""The variances tried for a swing, as multiples of that of a step."""
_SWING_PRICE = 8.0
"""In deviance. Chance alone makes a swing fit this much better once in 400 records."""
_OVERTONE = 0.3


class Months:
    """A record as means over months, and the steps between them."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self._starts = record.months()
        self.counts = np.diff(self._starts, append=len(record.time))
        self.path = record.path[self._starts]
        self.ends = np.flatnonzero(record.linked[self._starts])
        """The month in which each step ends."""
        self.errors = _LASTING + (1 - _LASTING) / self.counts
        """The variance of each mean's error, as a share of a reading's."""
        self.values = self.means(record.value)
        self.waves = self.means(waves(record.time))
        self.rises, self.wave_rises = self.steps(self.values), self.steps(self.waves)
        self.path_starts = np.flatnonzero(np.diff(self.path[self.ends], prepend=-1))
        """The first step of each path that has any."""

    def means(self, values: Array) -> Array:
        return np.asarray((np.add.reduceat(values, self._starts).T / self.counts).T)

    def steps(self, means: Array) -> Array:
        return means[self.ends] - means[self.ends - 1]

    def smoothing(self, trend: Array) -> Array:
        """What averaging a month takes from the process's variance: half the mean |mᵢ - mⱼ|."""
        rank = np.arange(len(trend)) - np.repeat(self._starts + (self.counts - 1) / 2, self.counts)
        return np.asarray(2 * self.means(rank * trend) / self.counts)

    def error_within(self) -> float | None:
        """A reading's error from its neighbours in the month; None if most months hold few."""
        if np.median(self.counts) < 4:
            return None
        changes = np.delete(np.diff(self.record.value), self._starts[1:] - 1)
        return float(np.sqrt(np.mean(changes**2) / 2))


def waves(time: Array) -> Array:
    """The shapes of a swing: a yearly wave, and a smaller one of half a year."""
    angle = 2 * np.pi * time
    overtone = _OVERTONE * np.array([np.cos(2 * angle), np.sin(2 * angle)])
    return np.column_stack([np.cos(angle), np.sin(angle), *overtone])


class Growth(NamedTuple):
    """The steps' means, for a process that follows one trend, and `Months.smoothing` of it."""

    rises: Array
    smoothing: Array


class Regression(NamedTuple):
    """The best multiple of each shape, its variance, and the sum of squares that it leaves."""

    size: Array
    variance: Array
    squares: Array


class Levels(NamedTuple):
    """For each path: the true value in its last month, the variance of that, and its swing."""

    value: Array
    variance: Array
    swing: Array


class Solution:
    """For errors of variance `noise`, with the likeliest variance of the swings.

    `deviance` is -2 log of the restricted likelihood, less its part that depends on the unit of
    variance: `freedom` log(unit) + `squares` / unit.
    """

    def __init__(self, months: Months, growth: Growth, noise: float, *, is_sized: bool) -> None:
        """With `is_sized`, the trend is known in size too, and not only in shape."""
        self._months, self.noise = months, noise
        ends, shared = months.ends, noise * months.errors - growth.smoothing
        diagonal = growth.rises + shared[ends] + shared[ends - 1]
        beside = np.where(np.diff(ends) == 1, -shared[ends[:-1]], 0)
        self._pivots, self._multipliers, _ = lapack.dpttrf(diagonal, beside)

        columns = np.column_stack([months.rises - growth.rises * is_sized, growth.rises])
        solved = self._solve(np.column_stack([months.wave_rises, columns]))
        with_waves = self._with_waves(solved)
        strengths, self._axes = np.linalg.eigh(with_waves[..., :4])
        strengths = np.maximum(strengths, 0)
        along = (self._axes.swapaxes(1, 2) @ with_waves[..., 4:]).reshape(-1, 2)
        swings = _SWINGS[:, None] * diagonal.mean()
        shares = swings / (1 + swings * strengths.ravel())
        pairs = [0, 0, 1], [0, 1, 1]
        plain = (columns.T @ solved[:, 4:])[pairs]
        yy, uy, uu = (plain - shares @ (along[:, pairs[0]] * along[:, pairs[1]])).T
        uu = np.maximum(uu, 1e-12 * plain[2])

        self.freedom = len(ends) - (not is_sized)
        squares = np.maximum(yy if is_sized else yy - uy**2 / uu, 1e-12 * plain[0] + 1e-300)
        deviance = np.log(self._pivots).sum() + np.log1p(swings * strengths.ravel()).sum(axis=1)
        deviance += _SWING_PRICE * (_SWINGS > 0) + (0 if is_sized else np.log(uu))
        best = np.argmin(deviance + self.freedom * np.log(squares))
        self.deviance, self.squares = float(deviance[best]), float(squares[best])
        self.size = 1.0 if is_sized else float(uy[best] / uu[best])
        self._shares = shares[best].reshape(-1, 4, 1)

    def regression(self, shapes: Array) -> Regression:
        """The rises against each column of `shapes` in turn."""
        columns = np.column_stack([self._months.rises, shapes])
        solved = self._solve(columns - self._swing_rises(self._swings(columns)))
        with_rises, own = columns[:, 0] @ solved, (shapes * solved[:, 1:]).sum(axis=0)
        size = with_rises[1:] / own
        return Regression(size, 1 / own, with_rises[0] - size * with_rises[1:])

    def levels(self, expected: Array) -> Levels:
        """Given the `expected` rises. A path's last month may stand alone, as after a repair."""
        months = self._months
        residuals = (months.rises - expected)[:, None]
        swings = self._swings(residuals)
        pulls, precisions = np.zeros((2, len(months.values)))
        pulls[months.ends] = self._solve(residuals - self._swing_rises(swings))[:, 0]
        precisions[months.ends] = 1 / self._pivots
        last = np.flatnonzero(np.diff(months.path, append=-1))
        swing = np.zeros((len(last), 4))
        swing[months.path[months.ends[months.path_starts]]] = swings[..., 0]
        errors = self.noise * months.errors[last]
        value = months.values[last] - (months.waves[last] * swing).sum(axis=1)
        variance = errors * np.maximum(1 - errors * precisions[last], 0)
        return Levels(value - errors * pulls[last], variance, swing)

    def _solve(self, columns: Array) -> Array:
        return np.asarray(lapack.dpttrs(self._pivots, self._multipliers, columns)[0])

    def _with_waves(self, solved: Array) -> Array:
        products = self._months.wave_rises[:, :, None] * solved[:, None, :]
        return np.add.reduceat(products, self._months.path_starts)

    def _swings(self, columns: Array) -> Array:
        """For each path, wave and column, the likeliest size."""
        if not self._shares.any():
            return np.zeros((len(self._axes), 4, columns.shape[1]))
        along = self._axes.swapaxes(1, 2) @ self._with_waves(self._solve(columns))
        return np.asarray(self._axes @ (self._shares * along))

    def _swing_rises(self, swings: Array) -> Array:
        months = self._months
        lengths = np.diff(months.path_starts, append=len(months.ends))
        return np.asarray(np.einsum("sw,swc->sc", months.wave_rises, swings.repeat(lengths, 0)))
