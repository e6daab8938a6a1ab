"""A surface content that builds up, behind a barrier or not, as a sum of small steps.

Derived: the share at the bar is c(t) = ∫ s'(τ) U(T(t) - T(τ)) dτ, where s is the share at the face,
U the shape's step response and T the clock.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.ingress.ageing import Clock
from rebarlife.models.ingress.chloride import critical_spread
from rebarlife.models.protection.seasons import Seasonal
from rebarlife.models.protection.shapes import Point

_SHORTEST = 1e-9
_TOLERANCE = 1e-7
_RESOLVED = 3.0
"""Years of seasons that the Gauss points can follow."""


def _rule(count: int) -> list[tuple[float, float]]:
    """Gauss points on [0, 1], crowded at both ends: T is steep at 0, and U for a short path."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    x = (nodes + 1) / 2
    return list(zip(x * x * (3 - 2 * x), weights * 3 * x * (1 - x), strict=True))


_RULE = _rule(8)


class _Piece(NamedTuple):
    """From `start` and for `length` years, s' is `slope` + `bend` × the time since the start."""

    start: Values
    length: Values
    slope: Values
    bend: Values


class BuildUp(NamedTuple):
    """The face takes `years` to reach its content, and longer behind a barrier.

    That is applied `applications` times, each for a `life` in which its `efficiency` falls to 0.
    """

    years: Values
    efficiency: Values = 0.0
    life: Values = 1.0
    applications: int = 0

    def share(self, age: Values) -> Array:
        """Of the final content, at the face."""
        parts = ((np.clip(age - p.start, 0, p.length), p) for p in self.pieces())
        return np.asarray(sum(time * (p.slope + p.bend * time / 2) for time, p in parts))

    @property
    def end(self) -> Array:
        """The age at which the face has its final content."""
        return np.asarray(sum(piece.length for piece in self.pieces()))

    def pieces(self) -> Iterator[_Piece]:
        years, leak = np.maximum(self.years, _SHORTEST), 1 - self.efficiency
        wear, left = self.efficiency / self.life, years
        for count in range(self.applications):
            needed = 2 * left / np.maximum(leak + np.sqrt(leak**2 + 2 * wear * left), 1e-200)
            yield _Piece(
                count * self.life, np.minimum(needed, self.life), leak / years, wear / years
            )
            left = np.maximum(left - self.life * (1 + leak) / 2, 0)
            if not left.any():
                return
        yield _Piece(self.applications * self.life, left, 1 / years, 0.0)


class Path(NamedTuple):
    """The way from the face to a point. Without a build-up, the face has its content at once."""

    point: Point
    clock: Clock
    build_up: BuildUp | None

    def share(self, age: Values) -> Array:
        """Of the way from the initial content to the face's final one."""
        return self._share(age, self.clock.spread_at(age))

    def age_at(self, argument: Array) -> Array:
        """When the share is erfc(`argument`); 0 for an infinite argument, and never for 0."""
        shape = np.broadcast_shapes(search.shape_of(self), argument.shape)
        path, argument = search.flattened((self, np.atleast_1d(argument)), shape or (1,))
        # No shape is slower than a deep one whose face waits for the end of the build-up.
        spread = guess = critical_spread(path.point.path, argument)
        if path.build_up:
            end, is_passive = path.build_up.end, argument < np.inf
            guess = spread + path.clock.spread_at(end / 2)
            spread = spread + path.clock.spread_at(end) * is_passive
        todo = np.flatnonzero((spread > 0) & (spread < np.inf))
        batch, high = search.subset((path, argument), todo), spread[todo]
        values = np.ones_like(high), _shortfall(batch, high)
        ends = np.zeros_like(high), high
        spread[todo] = search.root(_shortfall, batch, ends, values, guess[todo], _TOLERANCE)
        return path.clock.age_at(spread).reshape(shape)

    def _share(self, age: Values, spread: Array) -> Array:
        if self.build_up is None:
            return self.point.share(spread)
        total = np.zeros(np.broadcast_shapes(search.shape_of(self.point), spread.shape))
        for start, length, slope, bend in self.build_up.pieces():
            passed = np.clip(age - start, 0, length)
            for node, weight in _RULE if passed.any() else ():
                time = node * passed
                since = np.maximum(spread - self._spread_at_step(start + time, passed), 0)
                step = weight * passed * (slope + bend * time)
                total = total + step * self.point.share(since)
        return total

    def _spread_at_step(self, age: Array, span: Array) -> Array:
        """Over a long `span` the seasons average out, which a few points would hit at random."""
        if not isinstance(self.clock, Seasonal):
            return self.clock.spread_at(age)
        trend, averaged = self.clock.trend_at(age), np.clip(span - _RESOLVED, 0, 1)
        if (averaged == 1).all():
            return trend
        return np.asarray(averaged * trend + (1 - averaged) * self.clock.spread_at(age))


def _shortfall(batch: tuple[Path, Array], spread: Array) -> Array:
    """Falls through 0 at the root, and is a straight line for a step into a deep element."""
    path, argument = batch
    age = path.clock.age_at(spread) if path.build_up else 0.0
    reached = special.erfcinv(np.clip(path._share(age, spread), 0, 1 - 1e-15))
    return np.asarray(1 - np.square(argument / reached))
