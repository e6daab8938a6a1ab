"""How far a steel loss drives the ring, and how wide the cracks on the surface then are."""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models.damage import corrosion
from rebarlife.models.ring.cohesive import (
    CRACKS,
    Ring,
    displacement_for_width,
    width_at_displacement,
)

# Floors that keep the ratios finite for a cover that cracks at once, or rust that does not swell.
_LEAST_RUST = 1e-12
_LEAST_SWELLING = 1e-24


class CrackGrowth(NamedTuple):
    """The ring is at uc (`cracking_displacement`, mm) when the rust is δcr (`cracking_rust`, mm).

    If `discrete`, open cracks widen as derived from Chen and Xiao 2015, Eq. 11 and 12.
    """

    ring: Ring
    cracking_displacement: Values
    cracking_rust: Values
    expansion_ratio: Values
    discrete: bool

    @property
    def cracking_loss(self) -> Array:
        """The steel loss (mm) that cracks the cover; vast if the rust does not swell."""
        return np.asarray(np.maximum(self.cracking_rust, _LEAST_RUST) / self._swelling)

    def displacement(self, steel_loss: Values) -> Array:
        """Of the bar (mm): uc δ / δcr until the cover cracks, then uc + δ - δcr."""
        rust = corrosion.rust(steel_loss, self.expansion_ratio)
        cracking = np.maximum(self.cracking_rust, _LEAST_RUST)
        before = np.minimum(rust / cracking, 1) * self.cracking_displacement
        return np.asarray(before + np.maximum(rust - cracking, 0))

    def steel_loss(self, displacement: Values) -> Array:
        """The inverse of `displacement`."""
        cracking = np.maximum(self.cracking_rust, _LEAST_RUST)
        before = np.minimum(displacement / self.cracking_displacement, 1) * cracking
        rust = before + np.maximum(displacement - self.cracking_displacement, 0)
        return np.asarray(rust / self._swelling)

    def width(self, steel_loss: Values) -> Array:
        """On the surface (mm)."""
        rust = corrosion.rust(steel_loss, self.expansion_ratio)
        excess = rust - self.cracking_rust
        is_cracked = (excess >= 0) & (rust > 0)
        displacement = is_cracked * (self.cracking_displacement + excess)
        width = width_at_displacement(self.ring, displacement)
        if self.discrete:
            past_cohesion = np.maximum(displacement - self._end_of_cohesion, 0)
            width = np.where(past_cohesion > 0, self._discrete_width(past_cohesion), width)
        return np.where(is_cracked, width, 0.0)

    def rust_for_width(self, width: Values) -> Array:
        """The rust (mm) at which the cracks first are this wide (mm)."""
        needed = displacement_for_width(self.ring, width)
        if self.discrete:
            beyond = (width - self._discrete_width(0.0)) / (2 * np.pi * self._discrete_gain)
            needed = np.where(beyond > 0, self._end_of_cohesion + beyond, needed)
        return np.asarray(self.cracking_rust + np.maximum(needed - self.cracking_displacement, 0))

    def _discrete_width(self, past_cohesion: Values) -> Values:
        return 2 * np.pi * (self._end_of_cohesion + past_cohesion * self._discrete_gain)

    @property
    def _end_of_cohesion(self) -> Values:
        return CRACKS * self.ring.softening.ultimate_width / (2 * np.pi)

    @property
    def _discrete_gain(self) -> Values:
        radius = self.ring.inner_radius
        return self.expansion_ratio / self._swelling * radius / (radius + self._end_of_cohesion)

    @property
    def _swelling(self) -> Values:
        return np.maximum(self.expansion_ratio - 1, _LEAST_SWELLING)
