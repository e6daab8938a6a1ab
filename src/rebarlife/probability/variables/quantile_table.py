"""A slow quantile function as a fast piecewise cubic in the standard normal variable."""

from collections.abc import Callable

import numpy as np

from rebarlife.arrays import Array, Normals

_REACH = 8.0
_CELLS = 512
_STEP = 2 * _REACH / _CELLS
_NODES = -_REACH + _STEP * np.arange(-1, _CELLS + 2)
_ERROR_OVER_SPREAD = 1e-6
_MOST_SPREADS_IN_SINGLES = 10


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
    # Rounding a narrow distribution to single precision would lose much of its spread.
    is_wide = abs(values[_CELLS // 2]) < _MOST_SPREADS_IN_SINGLES * spread
    singles = (coefficients / spread).astype(np.float32) if is_wide else None

    def interpolate(z: Normals) -> Array:
        if z.dtype == np.float32 and singles is not None:
            result = _cubics(singles, z).astype(float)
            result *= spread
        else:
            result = _cubics(coefficients, np.asarray(z, float))
        if np.abs(z).max(initial=0) >= _REACH - _STEP:
            outside = np.abs(z) >= _REACH - _STEP
            result[outside] = exact(z[outside].astype(float))
        return result

    return interpolate


def _cubics(coefficients: Normals, z: Normals) -> Array:
    position = z * (1 / _STEP)
    position += _CELLS / 2
    cell = np.floor(position)
    position -= cell
    rows = coefficients.take(cell.astype(np.intp), axis=0, mode="clip")
    result: Array = rows[..., 3] * position
    for power in (2, 1):
        result += rows[..., power]
        result *= position
    result += rows[..., 0]
    return result
