"""Chloride on its way to the bar, through sound or cracked concrete."""

from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.ingress.chloride_models import CHLORIDE_MODELS
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.ageing import Clock


class ChlorideIngress:
    """A clock turns an age into a spread, and a response turns a spread into a content."""

    def __init__(self, draws: Draws, crack_approach: str) -> None:
        self._draws = draws
        self._approach = CRACK_APPROACHES[crack_approach]

    def age(self) -> Array:
        """When the content at the bar becomes critical."""
        contents = chloride_contents(self._draws)
        argument = chloride.critical_argument(contents.surface, contents.critical, contents.initial)
        path = self._draws["element.cover"] - self._face
        spread = self._response.spread_for(path, argument)
        return self._clock.age_at(spread)

    def content(self, depth: Values, age: Values) -> Array:
        """The content at `depth` (mm) and `age` (years), in the unit of `chloride.surface`."""
        spread = self._clock.spread_at(age)
        argument = self._response.argument_at(np.asarray(depth - self._face), spread)
        contents = chloride_contents(self._draws)
        return chloride.content(argument, contents.surface, contents.initial) / contents.unit

    @cached_property
    def _face(self) -> Array:
        return self._approach.face(self._draws, self._draws["chloride.convection_depth"])

    @cached_property
    def _response(self) -> chloride.Response:
        return self._approach.response(self._draws, self._face)

    @cached_property
    def _clock(self) -> Clock:
        draws, approach = self._draws, self._approach
        diffusion = approach.diffusion(draws, draws["chloride.diffusion"])
        model = CHLORIDE_MODELS[draws.choice("chloride.model")]
        return approach.clock(draws, model.clock(draws, diffusion))
