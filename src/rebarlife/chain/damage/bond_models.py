"""The options of `bond_loss.model`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from rebarlife.arrays import Array, Values
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import NEPAL, XIAO, Option
from rebarlife.models.damage import bond, corrosion
from rebarlife.models.damage.confined_bond import ConfinedBond
from rebarlife.models.damage.crack_growth import CrackGrowth


class WidthBond(NamedTuple):
    """Bond that needs only the crack width."""

    growth: CrackGrowth
    law: tuple[Array, Array]

    def ratio(self, steel_loss: Values, width: Array | None = None) -> Array:
        width = self.growth.width(steel_loss) if width is None else width
        return bond.crack_width_ratio(width, *self.law)

    def steel_loss_until(self, loss: Values) -> Array:
        rust = self.growth.rust_for_width(bond.width_for_loss(loss, *self.law))
        return corrosion.steel_loss_for_rust(rust, self.growth.expansion_ratio)


Bond = WidthBond | ConfinedBond


@dataclass(frozen=True)
class BondModel(Option):
    bond: Callable[[Draws, Cover, CrackGrowth], Bond]


def _by_width(draws: Draws, cover: Cover, growth: CrackGrowth) -> Bond:
    return WidthBond(growth, (draws["element.bar_diameter"], draws["bond_loss.width_coefficient"]))


def _mechanical(draws: Draws, cover: Cover, growth: CrackGrowth) -> ConfinedBond:
    stirrups = None
    if "stirrups" in draws.case.tables:
        stirrups = bond.Stirrups(*(draws[f"stirrups.{key}"] for key in bond.Stirrups._fields))
    confinement = bond.Confinement(
        draws["element.cover"],
        cover.tensile_strength,
        draws["concrete.aggregate_size"],
        cover.ring.softening.ultimate_width,
        stirrups,
    )
    return ConfinedBond(growth, confinement, None)


def _by_confinement(draws: Draws, cover: Cover, growth: CrackGrowth) -> Bond:
    values = (draws[f"bond_loss.{key}"] for key in bond.ConfinementLaw._fields)
    return _mechanical(draws, cover, growth)._replace(law=bond.ConfinementLaw(*values))


BOND_MODELS = {
    "crack-width": BondModel(_by_width, reference=f"derived from {XIAO}, Eq. 16"),
    "confinement": BondModel(
        _by_confinement, reference=f"{XIAO}, Eq. 13 to 15; the form is unconfirmed"
    ),
    "mechanical": BondModel(
        _mechanical,
        reference=f"{NEPAL}, Eq. 12 to 18; partly derived, with unconfirmed stirrup constants",
    ),
}
