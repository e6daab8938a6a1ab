"""Steel lost to corrosion, the rust it makes and the section it leaves."""

import numpy as np

from rebarlife.arrays import Array, Values, overwritten

PENETRATION_PER_CURRENT = 0.0116
"""mm/year of steel at 1 µA/cm², by Faraday's law. Baji et al., Eq. 1."""
PARABOLIC_EXPANSION_RATIO = 3.82
"""What the parabolic law's constants imply: rust of 3600 kg/m³ that is 57.1 % iron."""
_IRON_IN_RUST = 0.571
_STEEL_DENSITY = 7850.0
_RUST_GROWTH = 0.0105


def constant_steel_loss(duration: Values, rate: Values) -> Array:
    """Steel loss (mm) after `duration` (years) at a constant `rate` (mm/year)."""
    return np.asarray(rate * duration)


def constant_duration(steel_loss: Values, rate: Values) -> Array:
    """Years to lose `steel_loss` (mm) at a constant `rate` (mm/year); never at a rate of 0."""
    return _divided_or_never(steel_loss, rate)


def parabolic_steel_loss(duration: Values, rate: Values, bar_diameter: Values) -> Array:
    """Steel loss (mm) when the rust slows its own growth. `rate` (mm/year) stands for a current.

    Derived from Chen and Xiao 2015, Eq. 1 to 3.
    """
    return np.asarray(np.sqrt(_squared_loss_per_year(rate, bar_diameter) * duration))


def parabolic_duration(steel_loss: Values, rate: Values, bar_diameter: Values) -> Array:
    """The inverse of `parabolic_steel_loss`."""
    return _divided_or_never(np.square(steel_loss), _squared_loss_per_year(rate, bar_diameter))


def _squared_loss_per_year(rate: Values, bar_diameter: Values) -> Values:
    """In mm², from the law's own kg, m and A."""
    current, perimeter = rate / PENETRATION_PER_CURRENT / 100, np.pi * bar_diameter / 1000
    squared_rust_mass = 2 * _RUST_GROWTH * perimeter * current
    return squared_rust_mass * (1000 * _IRON_IN_RUST / (_STEEL_DENSITY * perimeter)) ** 2


def rust(steel_loss: Values, expansion_ratio: Values) -> Array:
    """Free rust thickness (mm). Baji et al., Eq. 1."""
    return np.asarray((expansion_ratio - 1) * steel_loss)


def steel_loss_for_rust(thickness: Values, expansion_ratio: Values) -> Array:
    """Steel loss (mm) that makes rust of this `thickness` (mm): the inverse of `rust`."""
    return _divided_or_never(thickness, expansion_ratio - 1)


def section_loss(steel_loss: Values, bar_diameter: Values, pitting_factor: Values) -> Array:
    """Share of the bar's section that is gone. Chen and Nepal 2015, Eq. 1 and 2."""
    remaining_diameter = np.maximum(1 - pitting_factor * steel_loss / bar_diameter, 0)
    return np.asarray(1 - remaining_diameter**2)


def steel_loss_for_section_loss(
    share: Values, bar_diameter: Values, pitting_factor: Values
) -> Array:
    """Steel loss (mm) that takes this `share` of the section: the inverse of `section_loss`."""
    return np.asarray(bar_diameter * (1 - np.sqrt(1 - share)) / pitting_factor)


def _divided_or_never(amount: Values, pace: Values) -> Array:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return overwritten(np.divide(amount, pace), pace == 0, np.inf)
