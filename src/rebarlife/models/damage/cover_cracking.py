"""The rust it takes to crack the cover."""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values

REFERENCE_STRAIN = 1e-3
"""The surface takes ft in MPa over E in GPa, which matters once its exponent is not 1."""


class Surface(NamedTuple):
    """α, β and γ of Baji et al., Eq. 6."""

    coefficient: Values
    cover_exponent: Values
    strain_exponent: Values


THREE_PARAMETER_SURFACE = Surface(0.83, 1.24, 0.96)
"""Baji et al., Table 2."""


def response_surface(
    cover: Values, bar_diameter: Values, cracking_strain: Values, poisson: Values, surface: Surface
) -> Array:
    """Displacement δc (mm) of the hole's wall that cracks the cover. Baji et al., Eq. 6.

    `cracking_strain` is the tensile strength over the effective modulus.
    """
    geometry = np.power(cover / bar_diameter, surface.cover_exponent) * bar_diameter
    material = np.power(cracking_strain / REFERENCE_STRAIN, surface.strain_exponent)
    return np.asarray(
        2 * REFERENCE_STRAIN * surface.coefficient * geometry * material * (1 + poisson)
    )


def elastic(cover: Values, bar_diameter: Values, cracking_strain: Values, poisson: Values) -> Array:
    """δc (mm) of an elastic ring whose mean hoop stress is ft. Baji et al., Eq. 4."""
    inner, outer = bar_diameter / 2, bar_diameter / 2 + cover
    return np.asarray(cracking_strain * ((outer**2 + inner**2) / (outer + inner) + poisson * cover))


def porous_ring(water_cement_ratio: Values, coefficient: Values, exponent: Values) -> Array:
    """Thickness δ0 (mm) that rust fills before it presses. Baji et al., Eq. 19a."""
    return np.asarray(coefficient * np.power(water_cement_ratio, exponent))
