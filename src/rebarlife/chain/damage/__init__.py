"""The later links: the steel loss at which each damage is reached, and the time it takes."""

from functools import cached_property

from rebarlife.arrays import Array, Values
from rebarlife.chain.damage.bond_models import BOND_MODELS, Bond
from rebarlife.chain.damage.corrosion_laws import CORROSION_LAWS, CorrosionLaw
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import cracking_model, cracking_rust
from rebarlife.chain.draws import Draws
from rebarlife.models.damage import corrosion
from rebarlife.models.damage.crack_growth import CrackGrowth
from rebarlife.models.ring import cohesive


class Damage:
    """One state, the steel loss (mm), drives every damage."""

    def __init__(self, draws: Draws) -> None:
        self._draws = draws
        self._cover = Cover(draws)

    def duration_until(self, limit_state: str) -> Array:
        """Years of unhindered steel loss until a limit state."""
        if limit_state == "cover_cracking" and self._period is not None:
            return self._period
        steel_loss, law = self._steel_loss_until(limit_state), self._law
        return law.duration(steel_loss, *(self._draws[key] for key in law.keys))

    def steel_loss(self, duration: Values) -> Array:
        return self._law.steel_loss(duration, *(self._draws[key] for key in self._law.keys))

    def crack_width(self, steel_loss: Values) -> Array:
        """In mm, as `crack_width.measure` counts it, and with its model error."""
        return self._growth.width(steel_loss) / self._total_per_width

    def steel_loss_for_width(self, width: Values) -> Array:
        """The steel loss at which `crack_width` first reaches this `width`."""
        return self._loss_for(self._growth.rust_for_width(width * self._total_per_width))

    def bond_ratio(self, steel_loss: Values, width: Array | None = None) -> Array:
        """A caller that has the `crack_width` at this steel loss can save working it out again."""
        total = None if width is None else width * self._total_per_width
        return self._bond.ratio(steel_loss, total)

    def section_loss(self, steel_loss: Values) -> Array:
        return corrosion.section_loss(steel_loss, *self._attack)

    def _steel_loss_until(self, limit_state: str) -> Array:
        draws = self._draws
        if limit_state == "section_loss":
            return corrosion.steel_loss_for_section_loss(draws["section_loss.limit"], *self._attack)
        if limit_state == "penetration":
            return draws["penetration.limit"]
        if limit_state == "cover_cracking":
            return self._loss_for(self._cracking_rust)
        if limit_state == "crack_width":
            return self.steel_loss_for_width(draws["crack_width.limit"])
        return self._bond.steel_loss_until(draws["bond_loss.limit"])

    def _loss_for(self, rust: Array) -> Array:
        return corrosion.steel_loss_for_rust(rust, self._draws["corrosion.expansion_ratio"])

    @cached_property
    def _cracking_rust(self) -> Array:
        if self._period is None:
            return cracking_rust(self._draws, self._cover)
        return corrosion.rust(
            self.steel_loss(self._period), self._draws["corrosion.expansion_ratio"]
        )

    @property
    def _period(self) -> Array | None:
        key = cracking_model(self._draws).period
        return self._draws[key] if key else None

    @cached_property
    def _growth(self) -> CrackGrowth:
        cover = self._cover
        return CrackGrowth(
            cover.ring,
            cover.cracking_displacement,
            self._cracking_rust,
            self._draws["corrosion.expansion_ratio"],
            cover.width_model.is_discrete,
        )

    @cached_property
    def _bond(self) -> Bond:
        model = BOND_MODELS[self._draws.choice("bond_loss.model")]
        return model.bond(self._draws, self._cover, self._growth)

    @property
    def _law(self) -> CorrosionLaw:
        return CORROSION_LAWS[self._draws.choice("corrosion.law")]

    @property
    def _total_per_width(self) -> Array:
        """The ring's own total, which bond follows, over the width that is reported."""
        cracks = cohesive.CRACKS if self._draws.choice("crack_width.measure") == "single" else 1
        return cracks / self._draws["crack_width.model_error"]

    @property
    def _attack(self) -> tuple[Array, Array]:
        return self._draws["element.bar_diameter"], self._draws["corrosion.pitting_factor"]
