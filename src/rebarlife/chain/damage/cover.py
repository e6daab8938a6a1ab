"""The concrete around the bar: each property as the case gives it, or else from the strength."""

from functools import cached_property

from rebarlife.arrays import Array
from rebarlife.chain.draws import Draws
from rebarlife.models import concrete
from rebarlife.models.ring import cohesive


class Cover:
    def __init__(self, draws: Draws) -> None:
        self._draws = draws

    @cached_property
    def tensile_strength(self) -> Array:
        draws = self._draws
        if draws.has("concrete.tensile_strength"):
            return draws["concrete.tensile_strength"]
        scatter = draws["concrete.tensile_strength_scatter"]
        return concrete.tensile_strength(draws["concrete.strength"], scatter)

    @cached_property
    def effective_modulus(self) -> Array:
        draws = self._draws
        if draws.has("concrete.modulus"):
            modulus = draws["concrete.modulus"]
        else:
            modulus = concrete.modulus(
                draws["concrete.strength"], draws["concrete.modulus_scatter"]
            )
        return concrete.effective_modulus(modulus, draws["concrete.creep"])

    @cached_property
    def water_cement_ratio(self) -> Array:
        draws = self._draws
        if draws.has("concrete.water_cement_ratio"):
            return draws["concrete.water_cement_ratio"]
        scatter = draws["concrete.strength_scatter"]
        return concrete.water_cement_ratio(draws["concrete.strength"], scatter)

    @cached_property
    def fracture_energy(self) -> Array:
        draws = self._draws
        if draws.has("concrete.fracture_energy"):
            return draws["concrete.fracture_energy"]
        return concrete.fracture_energy(
            draws["concrete.strength"], draws["concrete.aggregate_size"]
        )

    @property
    def cracks_discretely(self) -> bool:
        return self._draws.choice("crack_width.model") == "cohesive-discrete"

    @cached_property
    def ring(self) -> cohesive.Ring:
        draws = self._draws
        if self.cracks_discretely:
            softening = cohesive.linear_softening(draws["crack_width.critical_width"])
        else:
            softening = cohesive.bilinear_softening(
                self.fracture_energy, self.tensile_strength, draws["concrete.aggregate_size"]
            )
        bar_radius = draws["element.bar_diameter"] / 2
        outer_radius = bar_radius + draws["element.cover"]
        return cohesive.Ring(
            bar_radius, outer_radius, self.tensile_strength, self.effective_modulus, softening
        )

    @cached_property
    def cracking_displacement(self) -> Array:
        return cohesive.cracking_displacement(self.ring, self._draws["concrete.poisson"])
