"""How far chloride has come by an age, as bands over the draws, and what cores found."""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.bases import chloride_contents, mass_per_volume
from rebarlife.chain.life import Life
from rebarlife.forecast.bands import Curves, banded
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import typical_draws
from rebarlife.inputs.values.units import CHLORIDE, LENGTH

_DEPTHS = 61


class Measured(NamedTuple):
    """A reading in the unit of its forecast. `censored` is "below" or "above" for a bound."""

    age: float
    depth: float
    value: float
    censored: str | None


def chloride_front(
    result: Assessment, age: float | None = None, reach: float = 0.0
) -> Curves | None:
    """The bands "reached", "critical" and "cover" against depth (mm); None without chloride.

    They are at the design life, or at `age`, and go at least as deep as `reach`. Worked out only
    when asked for, since nothing but a figure needs it.
    """
    if not (result.ingress and result.ingress.chloride_unit):
        return None
    case, chain = result.case, Chain(result.case)
    z = typical_draws(chain, result.settings)

    def at_depths(life: Life, depths: Array) -> dict[str, Array]:
        contents = chloride_contents(life.draws)
        return {
            "reached": life.chloride(depths, age or case.design_life),
            "critical": contents.critical / contents.unit,
            "cover": life.draws["element.cover"],
        }

    deepest = max(1.5 * case.quantities["element.cover"].median, 10, reach)
    return banded(chain.lives(z), z.shape[1], np.linspace(0, deepest, _DEPTHS), at_depths)


def measured(result: Assessment, kind: str) -> list[Measured]:
    """The readings of "chloride", in the unit of `chloride.surface`, or of a length, in mm."""
    found = result.updating.observations if result.updating else ()

    def converted(value: float, unit_name: str) -> float:
        if kind != "chloride":
            return LENGTH.unit(unit_name).to_internal(value)
        unit, wanted = CHLORIDE.unit(unit_name), result.case.quantities["chloride.surface"].unit
        content = unit.to_internal(value)
        if unit.basis != wanted.basis:
            medians = Draws(result.case, {})
            masses = mass_per_volume(medians, unit.basis) / mass_per_volume(medians, wanted.basis)
            content *= np.asarray(masses).item()
        return wanted.from_internal(content)

    return [
        Measured(
            one["age"], one["depth"] or 0.0, converted(one["value"], one["unit"]), one["censored"]
        )
        for one in found
        if one["kind"] == kind
    ]
