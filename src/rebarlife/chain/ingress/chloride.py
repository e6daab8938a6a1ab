"""Chloride on its way to the bar, through sound or cracked concrete."""

from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.models.ingress import ageing, chloride, cracks, slit

COMPOSITE = ("composite-ageing", "composite-constant")
PUBLISHED_FACTORS = {
    "schmiedel": cracks.schmiedel_factor,
    "kwon": cracks.kwon_factor,
    "zhang": cracks.zhang_factor,
}


class ChlorideIngress:
    def __init__(self, draws: Draws, crack_approach: str) -> None:
        self._draws = draws
        self._approach = crack_approach

    def age(self) -> Array:
        """When the content at the bar becomes critical."""
        contents = chloride_contents(self._draws)
        argument = chloride.critical_argument(contents.surface, contents.critical, contents.initial)
        path = self._draws["element.cover"] - self._face
        if self._approach == "diffusion-2d":
            path = path * slit.path_factor(self._crack_share_of(path), argument)
        spread = chloride.critical_spread(path, argument)
        if self._approach != "composite-constant":
            return ageing.age_at_spread(spread, *self._ageing_law)
        diffusion, exponent, reference_age = self._ageing_law
        in_crack, share = self._open_cracks
        return cracks.age_with_constant_term(
            spread, (1 - share) * diffusion, exponent, reference_age, share * in_crack
        )

    def content(self, depth: Values, age: Values) -> Array:
        """The content at `depth` (mm) and `age` (years), in the unit of `chloride.surface`."""
        spread = ageing.spread_at_age(age, *self._ageing_law)
        if self._approach == "composite-constant":
            in_crack, share = self._open_cracks
            spread = cracks.smeared(spread, in_crack * age, share)
        path = np.asarray(depth - self._face)
        argument = chloride.erfc_argument(path, spread)
        if self._approach == "diffusion-2d":
            share = self._crack_share_of(path)
            argument = np.where(share >= 1, 0.0, slit.argument_at(share, argument))
        contents = chloride_contents(self._draws)
        return chloride.content(argument, contents.surface, contents.initial) / contents.unit

    @cached_property
    def _face(self) -> Array:
        """The depth (mm) down to which the content is that of the surface."""
        convection_depth = self._draws["chloride.convection_depth"]
        if self._approach == "crack-depth":
            return np.maximum(convection_depth, self._crack_depth)
        return convection_depth

    @property
    def _crack_depth(self) -> Array:
        return self._draws["cracks.depth_ratio"] * self._draws["element.cover"]

    def _crack_share_of(self, path: Array) -> Array:
        return np.maximum(self._crack_depth - self._face, 0) / np.maximum(path, 1e-200)

    @cached_property
    def _open_cracks(self) -> tuple[Array, Array]:
        """The coefficient in the cracks, and their share of the area."""
        draws = self._draws
        width = draws["cracks.width"]
        if draws.choice("cracks.scope") == "at-crack":
            share = cracks.share_of_core(width, draws["cracks.core_diameter"])
        else:
            mean_width = draws.case.quantities["cracks.width"].mean_after_truncation
            share = draws["cracks.cracked_fraction"] * width / (mean_width or 1.0)
        return cracks.diffusion_in_crack(width), cracks.open_share(share, width)

    @cached_property
    def _ageing_law(self) -> tuple[Array, Array, Array]:
        draws = self._draws
        diffusion, exponent = draws["chloride.diffusion"], draws["chloride.ageing"]
        if self._approach == "composite-ageing":
            diffusion = cracks.smeared(diffusion, *self._open_cracks)
        elif self._approach == "factor":
            diffusion = diffusion * draws["cracks.factor"]
        elif self._approach in PUBLISHED_FACTORS:
            diffusion = diffusion * PUBLISHED_FACTORS[self._approach](draws["cracks.width"])

        if draws.choice("chloride.model") == "fick":
            apparent = chloride.fick_diffusion(diffusion, exponent)
        else:
            apparent = chloride.fib_diffusion(
                diffusion,
                draws["chloride.transfer"],
                draws["chloride.temperature"],
                draws["chloride.reference_temperature"],
                draws["chloride.temperature_coefficient"],
            )
        return apparent, exponent, draws["chloride.reference_age"]
