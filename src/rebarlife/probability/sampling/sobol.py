"""A scrambled Sobol sequence, without the half second that importing scipy.stats takes.

The direction numbers are those of Joe and Kuo 2008, and the scramble is Matoušek's linear one with
a digital shift. scripts/sobol_table.py writes the table.
"""

from collections.abc import Callable
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

BITS = 32
LEVELS = 24
"""The sequence has 2^24 points."""

Digits = NDArray[np.uint32]
_PLACES = np.arange(BITS, dtype=np.uint32)


@cache
def _directions() -> Digits:
    with files(__package__).joinpath("sobol_directions.npy").open("rb") as file:
        return np.asarray(np.load(file), np.uint32)


def sobol_digits(dimension: int, generator: np.random.Generator) -> Callable[[int], Digits]:
    """What gives the next points as 32-bit fractions, a row for each variable."""
    if dimension > len(_directions()):
        from scipy.stats import qmc

        sequence = qmc.Sobol(dimension, bits=BITS, rng=generator)
        return lambda count: (sequence.random(count).T * 2.0**BITS).astype(np.uint32)
    return _Sequence(dimension, generator.spawn(1)[0]).next_points


class _Sequence:
    def __init__(self, dimension: int, generator: np.random.Generator) -> None:
        shift = generator.integers(2, size=(dimension, BITS), dtype=np.uint32)
        self._last = np.bitwise_or.reduce(shift << _PLACES, axis=1)
        # Each digit of the result is its own, plus a random choice of the more significant ones.
        lower = np.tril(generator.integers(2, size=(dimension, BITS, BITS), dtype=np.uint32), -1)
        masks = np.bitwise_or.reduce(lower << _PLACES[::-1], axis=2) | (1 << _PLACES[::-1])
        parities = np.bitwise_count(_directions()[:dimension, :, None] & masks[:, None, :]) & 1
        self._steps = np.bitwise_or.reduce(parities << _PLACES[::-1], axis=2)
        self._done = 0

    def next_points(self, count: int) -> Digits:
        # In Gray-code order, the step after a point is given by the trailing ones of its index.
        indices = np.arange(self._done, self._done + count)
        steps = self._steps[:, np.bitwise_count(indices & ~(indices + 1))]
        after = np.bitwise_xor.accumulate(steps, axis=1) ^ self._last[:, None]
        self._done, self._last = self._done + count, after[:, -1]
        return np.asarray(after ^ steps)
