"""The rust that cracks the cover: the chosen model, the porous ring and the model error."""

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.draws import Draws
from rebarlife.models.damage import cover_cracking

SURFACE_MODELS = ("response-surface", "three-parameter")
SURFACE_KEYS = tuple(
    f"cover_cracking.{name}"
    for name in ("surface_coefficient", "cover_exponent", "strain_exponent")
)
POROUS_RING_KEYS = ("cover_cracking.porous_ring_coefficient", "cover_cracking.porous_ring_exponent")
_ERROR_KEYS = ("cover_cracking.error_form", "cover_cracking.model_error")


def cracking_rust(draws: Draws, cover: Cover) -> Array:
    """δcr in mm. The cohesive model has a porous ring and an error only if the case gives them."""
    is_cohesive = draws.choice("cover_cracking.model") == "cohesive"
    rust = cover.cracking_displacement if is_cohesive else pressing_rust(draws, cover)
    if not is_cohesive or any(map(draws.case.is_given, POROUS_RING_KEYS)):
        rust = rust + filling_rust(draws, cover)
    if is_cohesive and not any(map(draws.case.is_given, _ERROR_KEYS)):
        return rust
    if draws.choice("cover_cracking.error_form") == "additive":
        return np.asarray(np.maximum(rust + draws["cover_cracking.additive_error"], 0))
    return rust * draws["cover_cracking.model_error"]


def pressing_rust(draws: Draws, cover: Cover) -> Array:
    """δc in mm, by a response surface or the elastic ring."""
    ring = (
        draws["element.cover"],
        draws["element.bar_diameter"],
        cover.tensile_strength / cover.effective_modulus,
        draws["concrete.poisson"],
    )
    if draws.choice("cover_cracking.model") == "elastic":
        return cover_cracking.elastic(*ring)
    return cover_cracking.response_surface(*ring, surface(draws))


def filling_rust(draws: Draws, cover: Cover) -> Array:
    """δ0 in mm."""
    coefficient, exponent = (draws[key] for key in POROUS_RING_KEYS)
    return cover_cracking.porous_ring(cover.water_cement_ratio, coefficient, exponent)


def surface(draws: Draws) -> cover_cracking.Surface:
    if draws.choice("cover_cracking.model") == "three-parameter":
        return cover_cracking.THREE_PARAMETER_SURFACE
    return cover_cracking.Surface(*(draws[key] for key in SURFACE_KEYS))
