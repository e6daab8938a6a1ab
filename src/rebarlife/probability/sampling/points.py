"""Streams of standard normal points, one row per variable and one column per draw."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rebarlife.arrays import Array, Normals
from rebarlife.probability.sampling.sobol import BITS, Digits, sobol_digits

REPLICATES = 32
"""Draw i belongs to replicate i mod 32. With 32, two standard errors cover 94.6 % (Student)."""

CHUNK = 16_384
"""Draws handled at a time, so that the arrays of a pass stay in the processor's cache."""

_CELL_BITS = 18
_CELLS = 1 << (BITS - _CELL_BITS)
_TAIL_CELLS = 128
_MOST_NORMALS_KEPT = 1 << 22


def replicate_of(draws: NDArray[np.intp]) -> NDArray[np.intp]:
    return draws & (REPLICATES - 1)


class Points(Protocol):
    @property
    def independent(self) -> bool:
        """Whether single draws are independent, or only the replicates."""

    def next_draws(self, count: int) -> Normals:
        """`count` is `CHUNK` at most, and all but the last are whole rounds of the replicates."""


class RandomPoints:
    """Plain pseudo-random points."""

    independent = True

    def __init__(self, dimension: int, seed: int) -> None:
        self._dimension = dimension
        self._generator = np.random.default_rng(seed)

    def next_draws(self, count: int) -> Normals:
        return self._generator.standard_normal((self._dimension, CHUNK))[:, :count]


class SobolPoints:
    """One scrambled Sobol sequence under an independent random digital shift per replicate.

    Every shift makes each point uniform, so the replicates are independent and unbiased.
    """

    independent = False

    def __init__(self, dimension: int, seed: int) -> None:
        generator = np.random.default_rng(seed)
        shifts = generator.integers(1 << BITS, size=(dimension, 1, REPLICATES))
        self._shifts = shifts.astype(np.uint32)
        self._next_digits = sobol_digits(dimension, generator)
        self._seed, self._done = seed, 0

    def next_draws(self, count: int) -> Normals:
        """Not to be changed, since a later run may get the same array."""
        digits, span = self._next_round(-(-count // REPLICATES))
        kept = _kept_normals(len(digits), self._seed)
        if (z := kept.get(span)) is None:
            z = _to_normal(digits[:, :, None] ^ self._shifts).reshape(len(digits), -1)
            z.flags.writeable = False
            if z.size + sum(one.size for one in list(kept.values())) <= _MOST_NORMALS_KEPT:
                kept[span] = z
        return z[:, :count]

    def _next_round(self, count: int) -> tuple[Digits, range]:
        """The next points of the sequence, and their places in it."""
        self._done += count
        return self._next_digits(count), range(self._done - count, self._done)

    def next_chunk(self) -> Array:
        """The next `CHUNK` draws, in double precision."""
        return self.next_draws(CHUNK).astype(float)

    def next_of_one_replicate(self) -> Array:
        """Every 32nd of the next `CHUNK` draws, at a 32nd of the cost."""
        digits = self._next_round(CHUNK // REPLICATES)[0] ^ self._shifts[:, :, 0]
        return _to_normal(digits).astype(float)


@lru_cache(maxsize=1)
def _kept_normals(dimension: int, seed: int) -> dict[range, Normals]:
    """The last run's first draws: an edited case is run again on the same ones."""
    return {}


def random_normals(dimension: int, count: int, generator: np.random.Generator) -> Normals:
    """Independent draws in single precision, in a third of the time of the generator's own."""
    return _to_normal(generator.integers(1 << BITS, size=(dimension, count), dtype=np.uint32))


def shifted_sets(
    dimension: int, size: int, generator: np.random.Generator
) -> Callable[[int], Array]:
    """What gives a count of independent Sobol sets, with the axes (variable, set, point)."""
    digits = sobol_digits(dimension, generator)(size)[:, None, :]

    def sets(count: int) -> Array:
        shifts = generator.integers(1 << BITS, size=(dimension, count, 1)).astype(np.uint32)
        return _to_normal(digits ^ shifts).astype(float)

    return sets


def _to_normal(digits: Digits) -> Normals:
    """Φ⁻¹ of 32-bit fractions, to 3e-6: a table in the middle, exact in the tails."""
    start, slope = _normal_table()
    flat, z = digits.ravel(), np.empty(digits.size, np.float32)
    for first in range(0, len(z), CHUNK):
        some, normals = flat[first : first + CHUNK], z[first : first + CHUNK]
        cell = (some >> _CELL_BITS).astype(np.intp)
        normals[:] = (some & ((1 << _CELL_BITS) - 1)).view(np.int32)
        normals *= slope.take(cell, mode="wrap")
        normals += start.take(cell, mode="wrap")
    tails = np.flatnonzero(np.isnan(z))
    z[tails] = special.ndtri((flat[tails] + 0.5) / 2.0**BITS)
    return z.reshape(digits.shape)


@cache
def _normal_table() -> tuple[Normals, Normals]:
    """Start and slope of each cell; NaN marks the cells too curved for a straight line."""
    edges = np.full(_CELLS + 1, np.nan)
    middle = np.arange(_TAIL_CELLS, _CELLS + 1 - _TAIL_CELLS)
    edges[middle] = special.ndtri(middle / _CELLS)
    return edges[:-1].astype(np.float32), (np.diff(edges) / (1 << _CELL_BITS)).astype(np.float32)
