"""The concrete around the bar: each property as the case gives it, or else from the strength."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import NEPAL, XIAO, Option
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.models import concrete
from rebarlife.models.ring import cohesive


class Cover:
    def __init__(self, draws: Draws) -> None:
        self._draws = draws

    @cached_property
    def tensile_strength(self) -> Array:
        return self._draws.derived(_tensile_strength)

    @cached_property
    def effective_modulus(self) -> Array:
        return self._draws.derived(_effective_modulus)

    @cached_property
    def water_cement_ratio(self) -> Array:
        return self._draws.derived(_water_cement_ratio)

    @cached_property
    def fracture_energy(self) -> Array:
        return self._draws.derived(_fracture_energy)

    @property
    def width_model(self) -> "WidthModel":
        return WIDTH_MODELS[self._draws.choice("crack_width.model")]

    @cached_property
    def ring(self) -> cohesive.Ring:
        draws = self._draws
        softening = self.width_model.softening(draws, self)
        bar_radius = draws["element.bar_diameter"] / 2
        outer_radius = bar_radius + draws["element.cover"]
        return cohesive.Ring(
            bar_radius, outer_radius, self.tensile_strength, self.effective_modulus, softening
        )

    @cached_property
    def cracking_displacement(self) -> Array:
        return cohesive.cracking_displacement(self.ring, self._draws["concrete.poisson"])


def _tensile_strength(draws: Draws) -> Array:
    if draws.has("concrete.tensile_strength"):
        return draws["concrete.tensile_strength"]
    scatter = draws["concrete.tensile_strength_scatter"]
    return concrete.tensile_strength(draws["concrete.strength"], scatter)


def _effective_modulus(draws: Draws) -> Array:
    if draws.has("concrete.modulus"):
        modulus = draws["concrete.modulus"]
    else:
        modulus = concrete.modulus(draws["concrete.strength"], draws["concrete.modulus_scatter"])
    return concrete.effective_modulus(modulus, draws["concrete.creep"])


def _water_cement_ratio(draws: Draws) -> Array:
    if draws.has("concrete.water_cement_ratio"):
        return draws["concrete.water_cement_ratio"]
    scatter = draws["concrete.strength_scatter"]
    ratio = concrete.water_cement_ratio(draws["concrete.strength"], scatter)
    if draws.has("concrete.water_cement_cap"):
        return np.asarray(np.minimum(ratio, draws["concrete.water_cement_cap"]))
    return ratio


def _fracture_energy(draws: Draws) -> Array:
    if draws.has("concrete.fracture_energy"):
        return draws["concrete.fracture_energy"]
    return concrete.fracture_energy(draws["concrete.strength"], draws["concrete.aggregate_size"])


@dataclass(frozen=True)
class WidthModel(Option):
    """An option of `crack_width.model`."""

    softening: Callable[[Draws, Cover], cohesive.Softening]
    is_discrete: bool = False


def _aggregate_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    size = case.quantities["concrete.aggregate_size"].median
    smallest, *_, largest = concrete.AGGREGATE_SIZES
    if not smallest <= size <= largest:
        to = ShownUnits.of(case).length
        yield (
            "concrete.aggregate_size: the softening law is tabulated from "
            f"{to.span(smallest, largest)}, and the nearest of these stands in for {to.text(size)}."
        )


WIDTH_MODELS = {
    "cohesive": WidthModel(
        lambda draws, cover: cohesive.bilinear_softening(
            cover.fracture_energy, cover.tensile_strength, draws["concrete.aggregate_size"]
        ),
        cautions=_aggregate_cautions,
        reference=f"derived from {NEPAL}, section 2.3; its softening constants are unconfirmed",
    ),
    "cohesive-discrete": WidthModel(
        lambda draws, cover: cohesive.linear_softening(draws["crack_width.critical_width"]),
        is_discrete=True,
        reference=f"derived from {XIAO}, Eq. 4 to 12",
    ),
}
