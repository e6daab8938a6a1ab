"""The symptom that the chain expects at its median inputs, as its observations leave them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.forecast.sampling import typical_draws
from rebarlife.inputs.case import Case
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.inputs.values.units import CORROSION_RATE
from rebarlife.probability.sampling.settings import Settings

_BOND_POINTS = 4000
_BESIDE = 1e-9


class Expectation:
    """Crack width (mm), or the share of its bond at surface cracking that the bar has lost.

    Of a partly cracked structure, it follows the part that corrodes first.
    """

    def __init__(self, case: Case, normals: Mapping[str, Array] | None = None) -> None:
        """`normals` are those of the median inputs, where they are known already."""
        self.case = case
        self.chain = Chain(case)
        self._normals = _updated_medians(self.chain) if normals is None else normals
        lives = self.chain.median_lives()
        if self._normals:
            # The normals are each key's own, with the correlations in them.
            unmixed = Chain(replace(case, correlations={}))
            lives = unmixed.lives([self._normals.get(k, np.zeros(1)) for k in unmixed.random_keys])
        lives = [life for life in lives if life.weight]
        self.is_partial = len(lives) > 1
        self.life = min(lives, key=lambda life: life.depassivation.item())
        self.is_bond = case.choices["monitoring.symptom"] == "bond_loss"

    def at_age(self, age: Array) -> Array:
        return self.at_steel_loss(self.life.steel_loss(age))

    def at_steel_loss(self, steel_loss: Array) -> Array:
        if self.is_bond:
            return np.asarray(np.interp(steel_loss, *self._bond_losses, left=0))
        return self.life.damage.crack_width(np.minimum(steel_loss, self.radius))

    def at_width(self, width: Array) -> Array:
        if not self.is_bond:
            return width
        steel_loss = self.life.damage.steel_loss_for_width(width)
        return self.at_steel_loss(steel_loss * (1 + 2 * _BESIDE))

    def bond_limit(self) -> float:
        """`bond_loss.limit`, which counts from the uncorroded bar, as a loss since cracking."""
        kept = 1 - self.case.quantities["bond_loss.limit"].median
        if self._bond_at_cracking <= kept:
            raise InputError(
                "bond is past this limit before the surface cracks, so no loss is left to watch",
                "Give monitoring.limit, or a larger limit here.",
                "bond_loss.limit",
            )
        return 1 - kept / self._bond_at_cracking

    def at_rate(self, rate: float) -> "Expectation":
        """With another corrosion rate (mm/year)."""
        given = self.case.quantities["corrosion.rate"]
        fixed = Quantity(CORROSION_RATE.unit("mm/year"), given.limits, rate)
        quantities = {**self.case.quantities, "corrosion.rate": fixed}
        return Expectation(
            replace(self.case, quantities=quantities, correlations={}), self._normals
        )

    def without_stirrups(self) -> "Expectation | None":
        """None where stirrups play no part in the symptom."""
        if not (self.is_bond and any(key.startswith("stirrups.") for key in self.chain.keys)):
            return None
        return Expectation(
            replace(self.case, tables=self.case.tables - {"stirrups"}), self._normals
        )

    @property
    def radius(self) -> float:
        """The steel loss (mm) that leaves no bar, and so ends all growth."""
        return self.life.draws["element.bar_diameter"].item() / 2

    @property
    def corrosion_rate(self) -> float:
        """In mm/year."""
        return self.life.draws["corrosion.rate"].item()

    @cached_property
    def _cracking_loss(self) -> float:
        return min(self.life.damage.steel_loss_for_width(_BESIDE).item(), self.radius)

    @cached_property
    def _bond_at_cracking(self) -> float:
        return self._bond(self._cracking_loss * (1 - 1000 * _BESIDE)).item()

    @cached_property
    def _bond_losses(self) -> tuple[Array, Array]:
        """Chen and Nepal 2015, Eq. 20. Bond that stirrups win back does not undo a loss."""
        start = self._cracking_loss * (1 + _BESIDE)
        if start >= self.radius or self._bond_at_cracking <= 0:
            return np.zeros(1), np.zeros(1)
        steel_loss = start + (self.radius - start) * np.linspace(0, 1, _BOND_POINTS) ** 3
        lost = 1 - self._bond(steel_loss) / self._bond_at_cracking
        return steel_loss, np.maximum.accumulate(np.clip(lost, 0, 1))

    def _bond(self, steel_loss: Values) -> Array:
        return self.life.damage.bond_ratio(steel_loss)


def _updated_medians(chain: Chain) -> dict[str, Array]:
    """Each random key's standard normal number; none without observations, where all are 0."""
    if not (is_inspected(chain.case) and chain.random_keys):
        return {}
    normals = chain.mixing @ typical_draws(chain, Settings())
    return dict(zip(chain.random_keys, np.median(normals, axis=1, keepdims=True), strict=True))
