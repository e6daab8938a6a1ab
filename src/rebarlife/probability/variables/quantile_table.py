"""A slow quantile function as a fast piecewise cubic in the standard normal variable."""

from collections.abc import Callable

import numpy as np

from rebarlife.arrays import Array, Normals, cubic_at

_REACH = 8.0
_CELLS = 512
_STEP = 2 * _REACH / _CELLS
_NODES = -_REACH + _STEP * np.arange(-1, _CELLS + 2)
_ERROR_OVER_SPREAD = 1e-6
_MOST_VALUE_OVER_SLOPE = 20
"""Single precision then moves a value no more than 4e-6 in its standard normal number would."""


def tabulated(exact: Callable[[Array], Array]) -> Callable[[Normals], Array]:
    """A fast stand-in for `exact`, or `exact` itself where cubics cannot follow it."""
    values = exact(_NODES)
    spread = values[_CELLS * 5 // 8] - values[_CELLS * 3 // 8]
    # The error of a cubic through four equally spaced points is 3/128 of the fourth difference.
    if not np.all(np.isfinite(values)) or (
        3 / 128 * np.abs(np.diff(values, 4)).max() > _ERROR_OVER_SPREAD * spread
    ):
        return lambda z: exact(np.asarray(z, float))

    before, start, end, after = values[:-3], values[1:-2], values[2:-1], values[3:]
    cubic = (after - before) / 6 + (start - end) / 2
    square = (before + end) / 2 - start
    coefficients = np.column_stack([start, end - start - square - cubic, square, cubic])
    # NaN marks the cells for double precision: the last ones, and the flat ones, as near a bound.
    slopes = np.minimum(end - start, coefficients[:, 1]) / _STEP
    is_steep = (np.abs(start) < _MOST_VALUE_OVER_SLOPE * slopes) & (slopes > 1e-20 * spread)
    is_steep[[0, -1]] = False
    with np.errstate(all="ignore"):
        singles = np.where(is_steep[:, None], coefficients / spread, np.nan).astype(np.float32)

    def in_doubles(z: Array) -> Array:
        result = _cubics(coefficients, z)
        if np.abs(z).max(initial=0) >= _REACH:
            outside = np.abs(z) >= _REACH
            result[outside] = exact(z[outside])
        return result

    def interpolate(z: Normals) -> Array:
        if z.dtype != np.float32 or not is_steep[_CELLS // 2]:
            return in_doubles(np.asarray(z, float))
        rounded = _cubics(singles, z)
        result = rounded.astype(float)
        result *= spread
        if (flat := np.isnan(rounded)).any():
            result[flat] = in_doubles(z[flat].astype(float))
        return result

    return interpolate


def _cubics(coefficients: Normals, z: Normals) -> Array:
    position = z * (1 / _STEP)
    position += _CELLS / 2
    cell = np.floor(position)
    position -= cell
    return cubic_at(coefficients.take(cell.astype(np.intp), axis=0, mode="clip"), position)
