"""Steel lost to corrosion, the rust it makes and the section it leaves."""

import numpy as np

from rebarlife.arrays import Array, Values

PENETRATION_PER_CURRENT = 0.0116
"""mm/year of steel at 1 µA/cm², by Faraday's law. Baji et al., Eq. 1."""


def constant_steel_loss(duration: Values, rate: Values) -> Array:
    """Steel loss (mm) after `duration` (years) at a constant `rate` (mm/year)."""
    return np.asarray(rate * duration)


def constant_duration(steel_loss: Values, rate: Values) -> Array:
    """Years to lose `steel_loss` (mm) at a constant `rate` (mm/year); never at a rate of 0."""
    return _divided_or_never(steel_loss, rate)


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
        return np.where(pace == 0, np.inf, np.divide(amount, pace))
