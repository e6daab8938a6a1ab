"""Properties of concrete from its mean cylinder strength (MPa)."""

import numpy as np

from rebarlife.arrays import Array, Values

AGGREGATE_SIZES = (8.0, 16.0, 32.0)
"""The sizes (mm) that CEB-FIP 1990 tabulates. Outside them the nearest one is used."""


def tensile_strength(strength: Values, scatter: Values = 1.0) -> Array:
    """Tensile strength (MPa). Baji et al., Eq. 9b."""
    return np.asarray(0.30 * np.square(np.cbrt(strength)) * scatter)


def modulus(strength: Values, scatter: Values = 1.0) -> Array:
    """Short-term elastic modulus (MPa). Baji et al., Eq. 9c."""
    return np.asarray(10_500 * np.cbrt(strength) * scatter)


def effective_modulus(short_term: Values, creep: Values) -> Array:
    """Modulus under sustained load (MPa). Baji et al., Eq. 9c."""
    return np.asarray(short_term / (1 + creep))


def water_cement_ratio(strength: Values, scatter: Values = 1.0) -> Array:
    """Abrams' law on the strength in place, not below 0. Baji et al., Eq. 9a and 17."""
    log_strength = 0.96 * np.log(strength) + np.log(scatter)
    return np.asarray(np.maximum(2.3256 - 0.5056 * log_strength, 0))


def fracture_energy(strength: Values, aggregate_size: Values) -> Array:
    """Fracture energy (N/mm) for the largest aggregate (mm). CEB-FIP 1990."""
    base = np.interp(aggregate_size, AGGREGATE_SIZES, (0.025, 0.030, 0.058))
    return np.asarray(base * np.power(strength / 10, 0.7))
