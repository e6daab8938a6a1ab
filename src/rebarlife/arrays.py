"""Type names for the arrays that every layer passes around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = Array | float
"""One value per draw, or one value for all draws."""
