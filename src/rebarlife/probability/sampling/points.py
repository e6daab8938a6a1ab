"""Streams of standard normal points, one row per variable and one column per draw."""

from collections.abc import Callable
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.sampling.sobol import BITS, sobol_digits

REPLICATES = 32
"""Draw i belongs to replicate i mod 32. With 32, two standard errors cover 94.6 % (Student)."""

CHUNK = 16_384
"""Draws handled at a time, so that the arrays of a pass stay in the processor's cache."""

_CELL_BITS = 18
_CELLS = 1 << (BITS - _CELL_BITS)
_TAIL_CELLS = 128


class Points(Protocol):
    @property
    def independent(self) -> bool:
        """Whether single draws are independent, or only the replicates."""

    def next_chunk(self) -> Array:
        """The next `CHUNK` draws."""


class RandomPoints:
    """Plain pseudo-random points."""

    independent = True

    def __init__(self, dimension: int, seed: int) -> None:
        self._dimension = dimension
        self._generator = np.random.default_rng(seed)

    def next_chunk(self) -> Array:
        return self._generator.standard_normal((self._dimension, CHUNK))


class SobolPoints:
    """One scrambled Sobol sequence under an independent random digital shift per replicate.

    Every shift makes each point uniform, so the replicates are independent and unbiased.
    """

    independent = False

    def __init__(self, dimension: int, seed: int) -> None:
        generator = np.random.default_rng(seed)
        self._shifts = generator.integers(1 << BITS, size=(dimension, 1, REPLICATES))
        self._next_digits = sobol_digits(dimension, generator)

    def next_chunk(self) -> Array:
        digits = self._next_digits(CHUNK // REPLICATES).astype(np.int64)
        z = np.empty((len(digits), CHUNK))
        for row, shifts, normal in zip(digits, self._shifts, z, strict=True):
            _to_normal((row[:, None] ^ shifts).ravel(), out=normal)
        return z

    def next_of_one_replicate(self) -> Array:
        """Every 32nd of the next `CHUNK` draws, at a 32nd of the cost."""
        digits = self._next_digits(CHUNK // REPLICATES) ^ self._shifts[:, :, 0]
        z = np.empty(digits.shape)
        _to_normal(digits.ravel(), out=z.ravel())
        return z


def shifted_sets(
    dimension: int, size: int, generator: np.random.Generator
) -> Callable[[int], Array]:
    """What gives a count of independent Sobol sets, with the axes (variable, set, point)."""
    digits = sobol_digits(dimension, generator)(size).astype(np.int64)[:, None, :]

    def sets(count: int) -> Array:
        shifted = digits ^ generator.integers(1 << BITS, size=(dimension, count, 1))
        z = np.empty(shifted.shape)
        _to_normal(shifted.ravel(), out=z.ravel())
        return z

    return sets


def _to_normal(digits: NDArray[np.int64], out: Array) -> None:
    """Φ⁻¹ of 32-bit fractions, to 3e-6: a table in the middle, exact in the tails."""
    start, slope = _normal_table()
    cell = digits >> _CELL_BITS
    np.multiply(slope.take(cell, mode="clip"), digits & ((1 << _CELL_BITS) - 1), out=out)
    out += start.take(cell, mode="clip")
    tails = np.flatnonzero(np.isnan(out))
    out[tails] = special.ndtri((digits[tails] + 0.5) / 2.0**BITS)


@cache
def _normal_table() -> tuple[Array, Array]:
    """Start and slope of each cell; NaN marks the cells too curved for a straight line."""
    edges = np.full(_CELLS + 1, np.nan)
    middle = np.arange(_TAIL_CELLS, _CELLS + 1 - _TAIL_CELLS)
    edges[middle] = special.ndtri(middle / _CELLS)
    return edges[:-1], np.diff(edges) / (1 << _CELL_BITS)
