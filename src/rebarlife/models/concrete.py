"""Properties of concrete from its mean cylinder strength (MPa)."""

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values

AGGREGATE_SIZES = (8.0, 16.0, 32.0)
"""The sizes (mm) that CEB-FIP 1990 tabulates. Outside them the nearest one is used."""
FINAL_CREEP = 2.35
ABRAMS_SLOPE = 0.5056
IN_PLACE_EXPONENT = 0.96


def tensile_strength(strength: Values, scatter: Values = 1.0) -> Array:
    """Tensile strength (MPa). Baji et al., Eq. 9b."""
    return np.asarray(0.30 * np.square(np.cbrt(strength)) * scatter)


def modulus(strength: Values, scatter: Values = 1.0) -> Array:
    """Short-term elastic modulus (MPa). Baji et al., Eq. 9c."""
    return np.asarray(10_500 * np.cbrt(strength) * scatter)


def effective_modulus(short_term: Values, creep: Values) -> Array:
    """Modulus under sustained load (MPa). Baji et al., Eq. 9c."""
    return np.asarray(short_term / (1 + creep))


def average_creep(duration: Values) -> Array:
    """The creep coefficient of ACI 209.2R, averaged over a test's `duration` (years).

    Baji et al., Eq. 10 and 11: the mean of 2.35 t^0.6 / (10 + t^0.6), with t in days.
    """
    argument = -np.power(365.25 * duration, 0.6) / 10
    return np.asarray(FINAL_CREEP * (1 - special.hyp2f1(1.0, 1 / 0.6, 1 + 1 / 0.6, argument)))


def strength_in_place(strength: Values, scatter: Values = 1.0) -> Array:
    """Compressive strength (MPa) in the structure. Baji et al., Eq. 9a."""
    return np.asarray(np.power(strength, IN_PLACE_EXPONENT) * scatter)


def water_cement_ratio(strength: Values, scatter: Values = 1.0) -> Array:
    """Abrams' law on the strength in place, not below 0. Baji et al., Eq. 9a and 17."""
    log_strength = IN_PLACE_EXPONENT * np.log(strength) + np.log(scatter)
    return np.asarray(np.maximum(2.3256 - ABRAMS_SLOPE * log_strength, 0))


def fracture_energy(strength: Values, aggregate_size: Values) -> Array:
    """Fracture energy (N/mm) for the largest aggregate (mm). CEB-FIP 1990."""
    base = np.interp(aggregate_size, AGGREGATE_SIZES, (0.025, 0.030, 0.058))
    return np.asarray(base * np.power(strength / 10, 0.7))
