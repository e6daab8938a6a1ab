"""How a step at the face reaches a point that lies `path` (mm) below the convection zone.

Derived: images while the spread (mm²) is small, and eigenfunctions later. A path of 0 or less is in
the convection zone, and one past the far end counts as at it.
"""

from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values

_TINY = 1e-200
_SLAB_IS_EARLY = 0.2
_ROUND_IS_EARLY = 0.02
_OUT_OF_REACH = 4.5
"""An image whose erfc has a larger argument adds under 2e-10."""
_ZEROS = special.jn_zeros(0, 8)


class Point(Protocol):
    @property
    def path(self) -> Values: ...

    def share(self, spread: Values) -> Array:
        """Of the step, after this spread."""


class Deep(NamedTuple):
    path: Values

    def share(self, spread: Values) -> Array:
        return np.asarray(special.erfc(np.maximum(self.path, 0) / (2 * np.sqrt(spread + _TINY))))


class _Slab(NamedTuple):
    """`depth` is the path over the slab's, and `per_spread` gives Fourier's number."""

    path: Values
    depth: Array
    per_spread: Array
    sine: Array

    def share(self, spread: Values) -> Array:
        time, depth, sine = np.broadcast_arrays(
            np.atleast_1d(spread * self.per_spread + _TINY), self.depth, self.sine
        )
        scale = 0.5 / np.sqrt(time)
        share: Array = special.erfc(depth * scale)
        late = time > _SLAB_IS_EARLY
        if (felt := ((2 - depth) * scale < _OUT_OF_REACH) & ~late).any():
            x, scale = depth[felt], scale[felt]
            share[felt] += special.erfc((2 - x) * scale) - special.erfc((2 + x) * scale)
        if late.any():
            sine, decay = sine[late], np.exp(-(np.pi**2) / 4 * time[late])
            # The second mode, by sin 3x = 3 sin x - 4 sin³ x.
            second = (1 - 4 / 3 * sine**2) * np.square(np.square(np.square(decay)))
            share[late] = 1 - 4 / np.pi * sine * decay * (1 + second)
        return share.reshape(np.broadcast(spread, self.depth).shape)


def _scaled(path: Values, length: Values) -> tuple[Array, Array]:
    length = np.maximum(length, 1e-9)
    return np.asarray(np.clip(path / length, 0, 1)), np.asarray(length**-2.0)


def slab(path: Values, closed_at: Values) -> Point:
    """Nothing passes the depth `closed_at` (mm): a sealed back, or the middle. Good to 2e-6."""
    depth, per_spread = _scaled(path, closed_at)
    return _Slab(path, depth, per_spread, np.asarray(np.sin(np.pi / 2 * depth)))


class _Corner(NamedTuple):
    one_way: Point

    @property
    def path(self) -> Values:
        return self.one_way.path

    def share(self, spread: Values) -> Array:
        share = self.one_way.share(spread)
        return share * (2 - share)


def corner(path: Values, half_side: Values) -> Point:
    """As far from two faces of a square column."""
    return _Corner(slab(path, half_side))


class _Face(NamedTuple):
    from_front: Point
    from_sides: Point

    @property
    def path(self) -> Values:
        return self.from_front.path

    def share(self, spread: Values) -> Array:
        front = self.from_front.share(spread)
        return front + (1 - front) * self.from_sides.share(spread)


def middle_of_face(path: Values, half_side: Values) -> Point:
    """Of a square column, where a core is drilled."""
    return _Face(slab(path, half_side), slab(half_side, half_side))


class _Round(NamedTuple):
    """`terms` are the factors of the early series, and `modes` those of the late one."""

    path: Values
    depth: Array
    per_spread: Array
    terms: tuple[Array, ...]
    modes: tuple[Array, ...]

    def share(self, spread: Values) -> Array:
        time = spread * self.per_spread + _TINY
        is_late = time > _ROUND_IS_EARLY
        early = 0.0 if is_late.all() else self._early(time)
        late = self._late(time) if is_late.any() else 0.0
        return np.asarray(np.clip(np.where(is_late, late, early), 0, 1))

    def _early(self, time: Array) -> Array:
        root = np.sqrt(time)
        z = self.depth / (2 * root)
        first = special.erfc(z)
        second = np.exp(-np.minimum(z * z, 600)) / np.sqrt(np.pi) - z * first
        flat, bent, curved = self.terms
        return np.asarray(
            flat * first + bent * root * second + curved * time * (first - 2 * z * second)
        )

    def _late(self, time: Array) -> Array:
        pairs = zip(_ZEROS, self.modes, strict=True)
        return np.asarray(1 - sum(mode * np.exp(-(zero**2) * time) for zero, mode in pairs))


def round_column(path: Values, radius: Values) -> Point:
    """Good to 3e-5 for paths of 0.1 to 0.7 of the `radius` (mm)."""
    depth, per_spread = _scaled(path, radius)
    # The early series has a pole on the axis, where next to nothing has arrived by then.
    r = np.maximum(1 - depth, 0.1)
    terms = (1.0, depth / (4 * r), (9 - (7 * r + 2) * r) / (128 * r**2))
    modes = (2 * special.j0(zero * (1 - depth)) / (zero * special.j1(zero)) for zero in _ZEROS)
    return _Round(path, depth, per_spread, tuple(term / np.sqrt(r) for term in terms), tuple(modes))
