"""The rust it takes to crack the cover."""

import numpy as np

from rebarlife.arrays import Array, Values


def response_surface(
    cover: Values,
    bar_diameter: Values,
    cracking_strain: Values,
    poisson: Values,
    coefficient: Values,
    cover_exponent: Values,
) -> Array:
    """Displacement δc (mm) of the hole's wall that cracks the cover. Baji et al., Eq. 6.

    `cracking_strain` is the tensile strength over the effective modulus.
    """
    geometry = np.power(cover / bar_diameter, cover_exponent) * 2 * bar_diameter
    return np.asarray(coefficient * geometry * cracking_strain * (1 + poisson))


def porous_ring(water_cement_ratio: Values, coefficient: Values, exponent: Values) -> Array:
    """Thickness δ0 (mm) that rust fills before it presses. Baji et al., Eq. 19a."""
    return np.asarray(coefficient * np.power(water_cement_ratio, exponent))
