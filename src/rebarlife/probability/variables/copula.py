"""The Gaussian copula: correlated standard normals from independent ones."""

from collections.abc import Mapping, Sequence

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError

Correlations = Mapping[tuple[str, str], float]


def mixing_matrix(names: Sequence[str], correlations: Correlations) -> Array:
    """The matrix that correlates independent normals in the order of `names`.

    Pairs with a variable outside `names` are left out, which keeps the others' joint law.
    """
    matrix = np.eye(len(names))
    for (first, second), coefficient in correlations.items():
        if first in names and second in names:
            row, column = names.index(first), names.index(second)
            matrix[row, column] = matrix[column, row] = coefficient
    try:
        return np.linalg.cholesky(matrix).astype(float)
    except np.linalg.LinAlgError:
        raise InputError(
            "these coefficients cannot hold together: their matrix is not positive definite",
            f"Weaken the strongest of those among {', '.join(names)}, or add the pairs they imply.",
        ) from None
