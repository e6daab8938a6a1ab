"""Chloride diffusion in concrete that is already cracked. Schultheiß et al. 2022, section 3.

Widths are in mm, and diffusion coefficients in mm²/year.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models.ingress.ageing import PowerLaw, age_at_spread

MEASURED_WIDTHS = (0.1, 0.3)
_NARROWEST_OPEN = 0.03
_PER_M2_PER_S = 1e6 * 365.25 * 86400
_MOST_NEWTON_STEPS = 100


def diffusion_in_crack(width: Values) -> Array:
    """The coefficient in the crack itself. Eq. 7."""
    return np.asarray(np.where(width > 0.08, 14e-10, 2e-8 * width - 4e-10).clip(0) * _PER_M2_PER_S)


def share_of_core(width: Values, core_diameter: Values) -> Array:
    """The share of a core's face that a crack across it takes. Table 2."""
    return np.asarray(4 * width / (np.pi * core_diameter))


def open_share(share: Values, width: Values) -> Array:
    """The cracks' `share` of the area, but none where they are too narrow to have an effect."""
    return np.where(width < _NARROWEST_OPEN, 0.0, np.minimum(share, 1))


def smeared(uncracked: Values, in_crack: Values, share: Values) -> Array:
    """Crack and concrete side by side. Eq. 9."""
    return np.asarray((1 - share) * uncracked + share * in_crack)


class NeverSealing(NamedTuple):
    """The clock of ageing concrete beside open cracks that take this `share` of the area."""

    concrete: PowerLaw
    in_crack: Values
    share: Values

    def spread_at(self, age: Values) -> Array:
        return smeared(self.concrete.spread_at(age), self.in_crack * age, self.share)

    def age_at(self, spread: Values) -> Array:
        (diffusion, *law), share = self.concrete, self.share
        sound = PowerLaw((1 - share) * diffusion, *law)
        return age_with_constant_term(spread, *sound, share * self.in_crack)


def age_with_constant_term(
    spread: Values, diffusion: Values, ageing: Values, reference_age: Values, constant: Values
) -> Array:
    """The age at which an ageing and a `constant` coefficient together give `spread` (mm²)."""
    sooner = np.minimum(
        age_at_spread(spread, diffusion, ageing, reference_age),
        age_at_spread(spread, constant, 0.0, reference_age),
    )
    arrays = np.broadcast_arrays(sooner, spread, diffusion, ageing, reference_age, constant)
    age = np.array(arrays[0], ndmin=1)
    both = (age > 1e-100) & (age < np.inf) & (constant > 0) & (diffusion > 0)
    start, spread, diffusion, ageing, reference_age, constant = (
        np.atleast_1d(array)[both] for array in arrays
    )
    aged = diffusion * reference_age * (start / reference_age) ** (1 - ageing) / spread
    steady = constant * start / spread
    # The sum is convex in the age's logarithm, so Newton's steps from above never overshoot.
    shift = np.zeros_like(start)
    for _ in range(_MOST_NEWTON_STEPS):
        first, second = aged * np.exp((1 - ageing) * shift), steady * np.exp(shift)
        slope = np.maximum((1 - ageing) * first + second, 1e-300)
        step = np.log(first + second).clip(0) * (first + second) / slope
        shift -= step
        if np.all(step < 1e-7):
            break
    age[both] = start * np.exp(shift)
    return age.reshape(sooner.shape)


def schmiedel_factor(width: Values) -> Array:
    """Measured on a road bridge; beyond 0.3 mm it stays at 2.5. Section 3.1.2."""
    return np.asarray(np.interp(width, (0.0, 0.2, 0.3), (1.0, 2.3, 2.5)))


def kwon_factor(width: Values) -> Array:
    """Measured on a wharf. Eq. 11."""
    return np.asarray((31.61 * width + 4.73) * width + 1)


def zhang_factor(width: Values) -> Array:
    """Measured on laboratory beams. Eq. 12, but not below 1, as it would be under 0.173 mm."""
    return np.asarray(np.maximum((47.18 * width - 8.18) * width + 1, 1))
