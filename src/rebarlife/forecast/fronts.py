"""How far chloride has come by the design life, as bands over the draws."""

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.life import Life
from rebarlife.forecast.bands import Curves, banded
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import typical_draws

_DEPTHS = 61


def chloride_front(result: Assessment) -> Curves | None:
    """The bands "reached", "critical" and "cover" against depth (mm); None without chloride.

    Worked out only when asked for, since nothing but a figure needs it.
    """
    if not (result.ingress and result.ingress.chloride_unit):
        return None
    case, chain = result.case, Chain(result.case)
    z = typical_draws(chain, result.settings)

    def at_depths(life: Life, depths: Array) -> dict[str, Array]:
        contents = chloride_contents(life.draws)
        return {
            "reached": life.chloride(depths, case.design_life),
            "critical": contents.critical / contents.unit,
            "cover": life.draws["element.cover"],
        }

    deepest = max(1.5 * case.quantities["element.cover"].median, 10)
    return banded(chain.lives(z), z.shape[1], np.linspace(0, deepest, _DEPTHS), at_depths)
