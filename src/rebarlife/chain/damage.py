"""The later links: the steel loss at which each damage is reached, and the time it takes."""

from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.cover import Cover
from rebarlife.chain.draws import Draws
from rebarlife.models import bond, corrosion, cover_cracking, ring


class Damage:
    """One state, the steel loss (mm), drives every damage."""

    def __init__(self, draws: Draws) -> None:
        self._draws = draws
        self._cover = Cover(draws)

    def duration_until(self, limit_state: str) -> Array:
        """Years from depassivation to a limit state."""
        self._draws.choice("corrosion.law")
        steel_loss = self._steel_loss_until(limit_state)
        return corrosion.constant_duration(steel_loss, self._draws["corrosion.rate"])

    def steel_loss(self, duration: Values) -> Array:
        return corrosion.constant_steel_loss(duration, self._draws["corrosion.rate"])

    def crack_width(self, steel_loss: Values) -> Array:
        """In mm, as `crack_width.measure` counts it."""
        return self._total_width(steel_loss) / self._cracks_per_width

    def bond_ratio(self, steel_loss: Values) -> Array:
        return bond.crack_width_ratio(self._total_width(steel_loss), *self._bond_law)

    def section_loss(self, steel_loss: Values) -> Array:
        return corrosion.section_loss(steel_loss, *self._attack)

    def _steel_loss_until(self, limit_state: str) -> Array:
        draws = self._draws
        if limit_state == "section_loss":
            return corrosion.steel_loss_for_section_loss(draws["section_loss.limit"], *self._attack)
        if limit_state == "cover_cracking":
            rust = self._cracking_rust
        elif limit_state == "crack_width":
            rust = self._rust_for_width(draws["crack_width.limit"] * self._cracks_per_width)
        else:
            rust = self._rust_for_width(
                bond.width_for_loss(draws["bond_loss.limit"], *self._bond_law)
            )
        return corrosion.steel_loss_for_rust(rust, draws["corrosion.expansion_ratio"])

    @cached_property
    def _cracking_rust(self) -> Array:
        draws, cover = self._draws, self._cover
        draws.choice("cover_cracking.model")
        pressing = cover_cracking.response_surface(
            draws["element.cover"],
            draws["element.bar_diameter"],
            cover.tensile_strength / cover.effective_modulus,
            draws["concrete.poisson"],
            draws["cover_cracking.surface_coefficient"],
            draws["cover_cracking.cover_exponent"],
        )
        filling = cover_cracking.porous_ring(
            cover.water_cement_ratio,
            draws["cover_cracking.porous_ring_coefficient"],
            draws["cover_cracking.porous_ring_exponent"],
        )
        return draws["cover_cracking.model_error"] * (pressing + filling)

    def _rust_for_width(self, total_width: Values) -> Array:
        needed = ring.displacement_for_width(self._cover.ring, total_width)
        return self._cracking_rust + np.maximum(needed - self._cover.cracking_displacement, 0)

    def _total_width(self, steel_loss: Values) -> Array:
        rust = corrosion.rust(steel_loss, self._draws["corrosion.expansion_ratio"])
        excess = rust - self._cracking_rust
        displacement = self._cover.cracking_displacement + np.maximum(excess, 0)
        width = ring.width_at_displacement(self._cover.ring, displacement)
        return np.where((excess >= 0) & (rust > 0), width, 0.0)

    @property
    def _cracks_per_width(self) -> int:
        return ring.CRACKS if self._draws.choice("crack_width.measure") == "single" else 1

    @property
    def _bond_law(self) -> tuple[Array, Array]:
        self._draws.choice("bond_loss.model")
        return self._draws["element.bar_diameter"], self._draws["bond_loss.width_coefficient"]

    @property
    def _attack(self) -> tuple[Array, Array]:
        return self._draws["element.bar_diameter"], self._draws["corrosion.pitting_factor"]
