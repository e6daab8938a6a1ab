"""Chloride on its way to the bar, through sound or cracked concrete."""

from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress import protection
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.ingress.chloride_models import clock_of
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.ageing import Clock
from rebarlife.models.protection.build_up import BuildUp, Path

_OPTIONAL = (protection.SHAPE, protection.BUILD_UP, "steel.type")


class ChlorideIngress:
    """A clock turns an age into a spread, and a response turns a spread into a content.

    A step into a deep element has a closed form. A shape or a build-up needs a sum and a root.
    """

    def __init__(self, draws: Draws, crack_approach: str) -> None:
        self._draws = draws
        self._approach = CRACK_APPROACHES[crack_approach]
        draws.read.update(filter(draws.case.is_given, _OPTIONAL))

    def age(self) -> Array:
        """When the content at the bar becomes critical."""
        contents = chloride_contents(self._draws)
        argument = chloride.critical_argument(contents.surface, contents.critical, contents.initial)
        cover = self._draws["element.cover"]
        if not self._is_plain:
            return self._path(cover, is_bar=True).age_at(argument)
        spread = self._response.spread_for(cover - self.face, argument)
        return self.clock.age_at(spread)

    def content(self, depth: Values, age: Values, *, is_bar: bool = False) -> Array:
        """The content at `depth` (mm) and `age` (years), in the unit of `chloride.surface`."""
        surface, _, initial, unit = chloride_contents(self._draws)
        if not self._is_plain:
            share = self._path(depth, is_bar=is_bar).share(age)
            return np.asarray((initial + (surface - initial) * share) / unit)
        spread = self.clock.spread_at(age)
        argument = self._response.argument_at(np.asarray(depth - self.face), spread)
        return chloride.content(argument, surface, initial) / unit

    def at_bar(self, age: Values) -> Array:
        return self.content(self._draws["element.cover"], age, is_bar=True)

    @cached_property
    def face(self) -> Array:
        """The depth (mm) down to which the content is that of the surface."""
        return self._approach.face(self._draws, self._draws["chloride.convection_depth"])

    @cached_property
    def clock(self) -> Clock:
        draws, approach = self._draws, self._approach
        sound = protection.inhibited(draws, draws["chloride.diffusion"])
        return approach.clock(draws, clock_of(draws, approach.diffusion(draws, sound)))

    @cached_property
    def build_up(self) -> BuildUp | None:
        return protection.build_up_of(self._draws)

    @property
    def _is_plain(self) -> bool:
        return self.build_up is None and protection.is_deep(self._draws.case)

    @cached_property
    def _response(self) -> chloride.Response:
        return self._approach.response(self._draws, self.face)

    def _path(self, depth: Values, *, is_bar: bool) -> Path:
        point = protection.point_at(self._draws, depth, self.face, is_bar=is_bar)
        return Path(point, self.clock, self.build_up)
