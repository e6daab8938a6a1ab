"""Bond between a corroding bar and its cracked cover."""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values

STEEL_MODULUS = 200_000.0
# Giuriani's bond-slip law for a stirrup (MPa), unconfirmed: the first branch's slope, and the
# second's intercept and slope, against slip over diameter.
_T11, _T02, _T12 = 500.0, 2.5, 25.0
_CRACK_FACE_CONSTANT = 167.0


def crack_width_ratio(width: Values, bar_diameter: Values, coefficient: Values) -> Array:
    """Bond over that of the uncorroded bar, at a crack `width` (mm).

    Derived from Chen and Xiao 2015, Eq. 16.
    """
    return np.asarray(1 / (1 + coefficient * width / bar_diameter))


def width_for_loss(loss: Values, bar_diameter: Values, coefficient: Values) -> Array:
    """The width (mm) that costs this share of the bond: the inverse of `crack_width_ratio`."""
    return np.asarray(loss / (1 - loss) * bar_diameter / coefficient)


class Stirrups(NamedTuple):
    """In mm and MPa. `bars` main bars share the `legs`."""

    diameter: Values
    spacing: Values
    legs: Values
    bars: Values
    yield_strength: Values

    def stress(self, single_width: Values) -> Array:
        """Stress (MPa) in a leg that slips by half of a crack's width (mm)."""
        slip = single_width / (2 * self.diameter)
        knee = _T02 / (_T11 - _T12)
        first, second = np.minimum(slip, knee), np.maximum(slip, knee)
        work = _T11 * first**2 + (second - knee) * (_T12 * (second + knee) + 2 * _T02)
        return np.asarray(np.minimum(np.sqrt(4 * STEEL_MODULUS * work), self.yield_strength))

    def force(self, single_width: Values) -> Array:
        """Force (N) across the crack, per main bar and mm of its length."""
        area = self.legs * np.pi * self.diameter**2 / 4
        return self.stress(single_width) * (area / (self.bars * self.spacing))


class Confinement(NamedTuple):
    """What holds a split cover together, in mm and MPa."""

    cover: Values
    tensile_strength: Values
    aggregate_size: Values
    ultimate_width: Values
    stirrups: Stirrups | None

    def pressure(self, diameter: Values, single_width: Values) -> Array:
        """Pc + Ps (MPa) on a bar of this `diameter`, at the width of one crack at the bar.

        Derived from Chen and Nepal 2015, Eq. 15.
        """
        width = np.minimum(single_width, self.ultimate_width)
        interlock = self.aggregate_size / (self.aggregate_size + _CRACK_FACE_CONSTANT * width)
        stress = self.tensile_strength * interlock * (1 - width / self.ultimate_width)
        force = 2 * self.cover * stress
        if self.stirrups:
            force = force + self.stirrups.force(width)
        return np.asarray(force / diameter)


def mechanical_strength(
    bar_diameter: Values,
    steel_loss: Values,
    loss_since_cracking: Values,
    confining_pressure: Values,
    rust_pressure: Values,
) -> Array:
    """Bond (MPa) from adhesion, confinement and rust. Chen and Nepal 2015, Eq. 12 to 16."""
    friction = np.maximum(1.57 - 0.785 * steel_loss, 0)
    rib_height = 0.07 * np.maximum(bar_diameter - 2 * steel_loss, 0)
    cohesion = np.maximum(2 - 10 * loss_since_cracking, 0)
    return np.asarray(
        rib_height * cohesion * (1 + friction) / (0.6 * bar_diameter)
        + 0.8 / np.pi * friction * confining_pressure
        + np.maximum(0.37 - 0.26 * loss_since_cracking, 0) * rust_pressure
    )


class ConfinementLaw(NamedTuple):
    """τ0 (MPa), μ0, λ1 and λ2 of Chen and Xiao 2015, Eq. 13. The form is unconfirmed."""

    base_strength: Values
    friction: Values
    base_decay: Values
    friction_decay: Values

    def strength(self, width: Values, bar_diameter: Values, confining_pressure: Values) -> Array:
        """Bond (MPa) at a crack `width` (mm) on the surface."""
        base = self.base_strength * crack_width_ratio(width, bar_diameter, self.base_decay)
        friction = self.friction * crack_width_ratio(width, bar_diameter, self.friction_decay)
        return base + friction * confining_pressure
