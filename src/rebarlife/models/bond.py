"""Bond between a corroding bar and its cracked cover."""

import numpy as np

from rebarlife.arrays import Array, Values


def crack_width_ratio(width: Values, bar_diameter: Values, coefficient: Values) -> Array:
    """Bond over that of the uncorroded bar, at a crack `width` (mm).

    Derived from Chen and Xiao 2015, Eq. 16.
    """
    return np.asarray(1 / (1 + coefficient * width / bar_diameter))


def width_for_loss(loss: Values, bar_diameter: Values, coefficient: Values) -> Array:
    """The width (mm) that costs this share of the bond: the inverse of `crack_width_ratio`."""
    return np.asarray(loss / (1 - loss) * bar_diameter / coefficient)
