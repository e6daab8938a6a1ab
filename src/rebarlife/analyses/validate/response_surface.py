"""The response surface of δc, refitted to a subsample of finite-element rings."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from rebarlife.analyses.calibrate import calibrate
from rebarlife.analyses.calibrate.surface import SurfaceCalibration
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.analyses.validate.cover_cracking import WORK
from rebarlife.models.damage.cover_cracking import Surface, response_surface

RINGS = 1500
_TWO_PARAMETERS = Surface(0.92, 1.24, 1.0)
_PUBLISHED = {
    "α": "0.83",
    "β": "1.24",
    "γ": "0.96",
    "1 − R², %": "0.45",
    "two-parameter α": "0.92",
    "two-parameter β": "1.24",
    "δc over two-parameter surface": "1.00",
}
_ASSUMED = (
    "The paper gives neither ultimate strain nor dilatancy. We assume 0.002 and 15°, and the "
    "exponents depend on both."
)
_SIMPLER = (
    "The tension cut-off is simpler than the paper's material, Menetrey-Willam. A separate "
    "calculation with it gives β = 1.16, γ = 0.92 and R² = 0.999; why ours differ from those is "
    "not known."
)
_plastic = partial(Difference, reason=_ASSUMED, basis="own")
_KNOWN: dict[str, dict[str, Difference | None]] = {
    "menetrey-willam": {
        "α": _plastic("0.800"),
        "β": _plastic("1.303"),
        "γ": None,
        "1 − R², %": _plastic("0.379"),
        "two-parameter α": _plastic("0.888"),
        "two-parameter β": _plastic("1.299"),
    },
    "tension-cut-off": {
        "α": Difference("0.68", _SIMPLER),
        "β": Difference("1.141", _SIMPLER, "own"),
        "γ": Difference("0.907", _SIMPLER, "own"),
        "1 − R², %": Difference("0.167", _SIMPLER, "own"),
        "δc over two-parameter surface": Difference("0.82", _SIMPLER),
    },
}


def checks() -> Iterator[Check]:
    for material, figures in _KNOWN.items():
        ours = _values(calibrate("surface", material=material, samples=RINGS))
        for name, known in figures.items():
            yield Source(WORK, "Table 2").number(
                f"{material}: {name}", _PUBLISHED[name], ours[name], known, note=_ASSUMED
            )


def _values(result: SurfaceCalibration) -> dict[str, float | None]:
    """R² is checked by what it leaves unexplained, since 1 % of R² would pass any fit."""
    _, two, three = result.fits
    points = {name: np.array(values, float) for name, values in result.points.items()}
    strain = points["tensile_strength"] / points["modulus"]
    published = response_surface(
        points["cover"], points["bar_diameter"], strain, points["poisson"], _TWO_PARAMETERS
    )
    return {
        "α": three.coefficient,
        "β": three.cover_exponent,
        "γ": three.strain_exponent,
        "1 − R², %": None if three.r_squared is None else 100 * (1 - three.r_squared),
        "two-parameter α": two.coefficient,
        "two-parameter β": two.cover_exponent,
        "δc over two-parameter surface": np.exp(np.log(points["displacement"] / published).mean()),
    }
