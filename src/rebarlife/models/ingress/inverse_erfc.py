"""The inverse of erfc for many shares at once, to 1e-11 and in half of SciPy's time."""

from functools import cache

import numpy as np
from scipy import special

from rebarlife.arrays import Array, cubic_at

# The leading bits of a float number the cells: 256 for each halving of the share.
_DROPPED_BITS = 44
_SMALLEST = 2.0**-16
_FIRST_CELL = int(np.float64(_SMALLEST).view(np.int64) >> _DROPPED_BITS)
_FEWEST_WORTH_THE_TABLE = 2048


def inverse_erfc(share: Array) -> Array:
    if share.size < _FEWEST_WORTH_THE_TABLE:
        return np.asarray(special.erfcinv(share))
    cell = share.view(np.int64) >> _DROPPED_BITS
    with np.errstate(all="ignore"):
        offset = share - (cell << _DROPPED_BITS).view(float)
        cell -= _FIRST_CELL
        result = cubic_at(_cubics().take(cell, axis=0, mode="clip"), offset)
    if not (share.min() >= _SMALLEST and share.max() <= 1):
        outside = ~((share >= _SMALLEST) & (share <= 1))
        result[outside] = special.erfcinv(share[outside])
    return result


@cache
def _cubics() -> Array:
    """Hermite's: each has the function's value and slope at both ends of its cell."""
    last = np.float64(1).view(np.int64) >> _DROPPED_BITS
    edges = (np.arange(_FIRST_CELL, last + 2, dtype=np.int64) << _DROPPED_BITS).view(float)
    values, widths = special.erfcinv(edges), np.diff(edges)
    slopes = -np.sqrt(np.pi) / 2 * np.exp(values**2)
    start, end, mean = slopes[:-1], slopes[1:], np.diff(values) / widths
    square, cube = (3 * mean - 2 * start - end) / widths, (start + end - 2 * mean) / widths**2
    return np.column_stack([values[:-1], start, square, cube])
