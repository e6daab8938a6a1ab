"""Write the table of Sobol direction numbers, as SciPy's unscrambled sequence shows them.

python -m scripts.sobol_table
"""

from pathlib import Path

import numpy as np
from scipy.stats import qmc

from rebarlife.probability.sampling import sobol

_DIMENSIONS = 96


def directions() -> np.ndarray:
    """In Gray-code order, point 2^k differs from the one before it by direction number k."""
    columns = []
    for bit in range(sobol.LEVELS):
        sequence = qmc.Sobol(_DIMENSIONS, scramble=False, bits=sobol.BITS)
        if bit:
            sequence.fast_forward(2**bit - 1)
        before, after = (sequence.random(2) * 2.0**sobol.BITS).astype(np.uint32)
        columns.append(before ^ after)
    return np.column_stack(columns)


if __name__ == "__main__":
    np.save(Path(sobol.__file__).with_name("sobol_directions.npy"), directions().astype("<u4"))
