"""The later links: the steel loss at which each damage is reached, and the time it takes."""

from functools import cached_property

from rebarlife.arrays import Array, Values
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import cracking_rust
from rebarlife.chain.draws import Draws
from rebarlife.models.damage import bond, corrosion
from rebarlife.models.damage.confined_bond import ConfinedBond
from rebarlife.models.damage.crack_growth import CrackGrowth
from rebarlife.models.ring import cohesive


class Damage:
    """One state, the steel loss (mm), drives every damage."""

    def __init__(self, draws: Draws) -> None:
        self._draws = draws
        self._cover = Cover(draws)

    def duration_until(self, limit_state: str) -> Array:
        """Years from depassivation to a limit state."""
        steel_loss, rate = self._steel_loss_until(limit_state), self._draws["corrosion.rate"]
        if self._draws.choice("corrosion.law") == "parabolic":
            return corrosion.parabolic_duration(steel_loss, rate, self._diameter)
        return corrosion.constant_duration(steel_loss, rate)

    def steel_loss(self, duration: Values) -> Array:
        rate = self._draws["corrosion.rate"]
        if self._draws.choice("corrosion.law") == "parabolic":
            return corrosion.parabolic_steel_loss(duration, rate, self._diameter)
        return corrosion.constant_steel_loss(duration, rate)

    def crack_width(self, steel_loss: Values) -> Array:
        """In mm, as `crack_width.measure` counts it."""
        return self._growth.width(steel_loss) / self._cracks_per_width

    def steel_loss_for_width(self, width: Values) -> Array:
        """The steel loss at which `crack_width` first reaches this `width`."""
        return self._loss_for(self._growth.rust_for_width(width * self._cracks_per_width))

    def bond_ratio(self, steel_loss: Values, width: Array | None = None) -> Array:
        """A caller that has the `crack_width` at this steel loss can save working it out again."""
        if self._confined_bond:
            return self._confined_bond.ratio(steel_loss)
        width = self.crack_width(steel_loss) if width is None else width
        return bond.crack_width_ratio(width * self._cracks_per_width, *self._width_law)

    def section_loss(self, steel_loss: Values) -> Array:
        return corrosion.section_loss(steel_loss, *self._attack)

    def _steel_loss_until(self, limit_state: str) -> Array:
        draws = self._draws
        if limit_state == "section_loss":
            return corrosion.steel_loss_for_section_loss(draws["section_loss.limit"], *self._attack)
        if limit_state == "cover_cracking":
            return self._loss_for(self._cracking_rust)
        if limit_state == "crack_width":
            return self.steel_loss_for_width(draws["crack_width.limit"])
        if self._confined_bond:
            return self._confined_bond.steel_loss_until(draws["bond_loss.limit"])
        width = bond.width_for_loss(draws["bond_loss.limit"], *self._width_law)
        return self._loss_for(self._growth.rust_for_width(width))

    def _loss_for(self, rust: Array) -> Array:
        return corrosion.steel_loss_for_rust(rust, self._draws["corrosion.expansion_ratio"])

    @cached_property
    def _cracking_rust(self) -> Array:
        return cracking_rust(self._draws, self._cover)

    @cached_property
    def _growth(self) -> CrackGrowth:
        cover = self._cover
        return CrackGrowth(
            cover.ring,
            cover.cracking_displacement,
            self._cracking_rust,
            self._draws["corrosion.expansion_ratio"],
            cover.cracks_discretely,
        )

    @cached_property
    def _confined_bond(self) -> ConfinedBond | None:
        """None for the model that needs only the crack width."""
        draws, cover = self._draws, self._cover
        model = draws.choice("bond_loss.model")
        if model == "crack-width":
            return None
        stirrups = law = None
        if "stirrups" in draws.case.tables:
            stirrups = bond.Stirrups(*(draws[f"stirrups.{key}"] for key in bond.Stirrups._fields))
        if model == "confinement":
            keys = bond.ConfinementLaw._fields
            law = bond.ConfinementLaw(*(draws[f"bond_loss.{key}"] for key in keys))
        confinement = bond.Confinement(
            draws["element.cover"],
            cover.tensile_strength,
            draws["concrete.aggregate_size"],
            cover.ring.softening.ultimate_width,
            stirrups,
        )
        return ConfinedBond(self._growth, confinement, law)

    @property
    def _cracks_per_width(self) -> int:
        return cohesive.CRACKS if self._draws.choice("crack_width.measure") == "single" else 1

    @property
    def _diameter(self) -> Array:
        return self._draws["element.bar_diameter"]

    @property
    def _width_law(self) -> tuple[Array, Array]:
        return self._diameter, self._draws["bond_loss.width_coefficient"]

    @property
    def _attack(self) -> tuple[Array, Array]:
        return self._diameter, self._draws["corrosion.pitting_factor"]
