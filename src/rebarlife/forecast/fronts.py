"""How far chloride and carbonation have come, as bands over the draws."""

from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.life import Life
from rebarlife.forecast.bands import Curves, banded, years_until
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import typical_draws

_DEPTHS = 61


@dataclass(frozen=True)
class Ingress:
    """`chloride` is against depth (mm) at the design life, in `unit`; `carbonation` against age.

    Each has the bands "reached" and "cover", and `chloride` also "critical".
    """

    chloride: Curves | None
    unit: str
    carbonation: Curves | None


def ingress(result: Assessment) -> Ingress:
    """Worked out only when asked for, since nothing but the figures needs it."""
    chain = Chain(result.case)
    z = typical_draws(chain, result.settings)
    case, lives, count = chain.case, chain.lives(z), z.shape[1]

    def at_depths(life: Life, depths: Array) -> dict[str, Array]:
        contents = chloride_contents(life.draws)
        return {
            "reached": life.chloride(depths, case.design_life),
            "critical": contents.critical / contents.unit,
            "cover": life.draws["element.cover"],
        }

    def at_ages(life: Life, ages: Array) -> dict[str, Array]:
        return {"reached": life.carbonation_depth(ages), "cover": life.draws["element.cover"]}

    chloride, unit, carbonation = None, "", None
    if "chloride" in mechanisms(case):
        deepest = max(1.5 * case.quantities["element.cover"].median, 10)
        chloride = banded(lives, count, np.linspace(0, deepest, _DEPTHS), at_depths)
        unit = case.quantities["chloride.surface"].unit.name
    if "carbonation" in mechanisms(case):
        carbonation = banded(lives, count, np.array(years_until(case.horizon), float), at_ages)
    return Ingress(chloride, unit, carbonation)
