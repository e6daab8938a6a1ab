"""The arrays that every layer passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = Array | float
"""One value per draw, or one value for all draws."""
Normals = NDArray[Any]
"""Standard normal numbers. A sample's are in single precision, which is twice as fast to draw and
to turn into inputs. That moves each by some millionths; the models always work in double."""

_BLOCK = 512

# Once glibc has freed a block this large, it keeps smaller ones for the next chunk. Otherwise it
# hands them back, and a tenth of the sampling goes on page faults. No page of this is touched.
np.empty(30 << 20, np.uint8)


def overwritten(fresh: Values, where: NDArray[np.bool_] | bool, value: float) -> Array:
    """`np.where` for an array that nothing else holds, and far faster where `where` is rare."""
    result = np.asarray(fresh)
    np.copyto(result, value, where=where)
    return result


def cubic_at(rows: NDArray[Any], x: NDArray[Any]) -> Array:
    """Each x in its own cubic, whose coefficients lie along the last axis, the constant first."""
    result: Array = rows[..., 3] * x
    for power in (2, 1):
        result += rows[..., power]
        result *= x
    result += rows[..., 0]
    return result


def product(matrix: Normals, columns: Normals) -> Array:
    """`matrix @ columns`, in blocks so small that BLAS starts no threads.

    For a thin matrix threads gain nothing, and on a busy machine they stall each other.
    """
    whole = columns.shape[1] - columns.shape[1] % _BLOCK
    result = np.empty((len(matrix), columns.shape[1]), np.result_type(matrix, columns))
    if whole:
        blocks = [
            a[:, :whole].reshape(len(a), -1, _BLOCK).swapaxes(0, 1) for a in (columns, result)
        ]
        np.matmul(matrix, blocks[0], out=blocks[1])
    if whole < columns.shape[1]:
        result[:, whole:] = matrix @ columns[:, whole:]
    return result
