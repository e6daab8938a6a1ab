"""Ingress and damage against age, and each damage against the others, as bands over the draws."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.life import Life
from rebarlife.forecast.bands import Curves, banded, years_until
from rebarlife.forecast.deferred import Deferring, deferred

# Time plays no part in how one damage follows another, so every draw tells, and fewer will do.
_RELATION_DRAWS = 256
_RELATION_POINTS = 33
_WIDEST = 5.0
"""The relations run to this many times the limit on crack width."""


@dataclass(frozen=True)
class DamageHistories(Deferring):
    """`steel_loss` and `crack_width` are in mm, `section_loss` and `bond_ratio` are shares.

    Widths are as `crack_width.measure` counts them, and ages are in years.
    """

    by_age: Curves
    by_steel_loss: Curves
    by_crack_width: Curves

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name).to_dict() for name in list(vars(self))}


@dataclass(frozen=True)
class IngressHistory:
    """Against age: "carbonation_depth" and the "cover" that it must pass, in mm, and
    "chloride_at_bar" and its "critical" content, in `chloride_unit`; each pair if it applies.
    """

    by_age: Curves
    chloride_unit: str | None

    def to_dict(self) -> dict[str, Any]:
        return self.by_age.to_dict() | {"chloride_unit": self.chloride_unit}


def ingress_history(chain: Chain, z: Array) -> IngressHistory | None:
    """None where no model forecasts the start of corrosion."""
    case = chain.case
    if not (attacks := mechanisms(case)):
        return None

    def at_age(life: Life, ages: Array) -> dict[str, Array]:
        cover, state = life.draws["element.cover"], {}
        if "chloride" in attacks:
            contents = chloride_contents(life.draws)
            state["chloride_at_bar"] = life.chloride_at_bar(ages)
            state["critical"] = contents.critical / contents.unit
        if "carbonation" in attacks:
            state |= {"carbonation_depth": life.carbonation_depth(ages), "cover": cover}
        return state

    by_age = banded(chain.lives(z), z.shape[1], np.array(years_until(case.horizon), float), at_age)
    unit = case.quantities["chloride.surface"].unit.name if "chloride" in attacks else None
    return IngressHistory(by_age, unit)


def damage_histories(chain: Chain, z: Array) -> DamageHistories | None:
    """For standard normal draws `z`, one row per random key. None without a corrosion rate."""
    if not chain.loses_steel:
        return None
    case = chain.case
    z = z if chain.random_keys else np.empty((0, 1))
    years = np.array(years_until(case.horizon), float)
    by_age = banded(chain.lives(z), z.shape[1], years, _at_age)

    few = z[:, :_RELATION_DRAWS]
    count = few.shape[1]
    # Closer at first, where the cover cracks and bond peaks.
    spacing = np.linspace(0, 1, _RELATION_POINTS) ** 2

    @cache
    def by_width() -> Curves:
        widest = _WIDEST * case.quantities["crack_width.limit"].median
        return banded(chain.lives(few), count, widest * spacing[1:], _at_width)

    def by_loss() -> Curves:
        radius = case.quantities["element.bar_diameter"].median / 2
        most_loss = min(by_width().bands["steel_loss"].p50[-1] or radius, radius)
        return banded(chain.lives(few), count, most_loss * spacing, _at_loss)

    return DamageHistories(by_age, deferred(by_loss), deferred(by_width))


def _at_age(life: Life, ages: Array) -> dict[str, Array]:
    steel_loss = life.steel_loss(ages)
    return {"steel_loss": steel_loss} | _at_loss(life, steel_loss)


def _at_loss(life: Life, steel_loss: Array) -> dict[str, Array]:
    damage = life.damage
    width = damage.crack_width(steel_loss)
    return {
        "section_loss": damage.section_loss(steel_loss),
        "crack_width": width,
        "bond_ratio": damage.bond_ratio(steel_loss, width),
    }


def _at_width(life: Life, widths: Array) -> dict[str, Array]:
    steel_loss = life.damage.steel_loss_for_width(widths)
    is_reached = np.isfinite(steel_loss)
    # A brittle cover jumps past a width: take the state just after.
    bond_ratio = life.damage.bond_ratio(np.where(is_reached, steel_loss * (1 + 1e-9), 0))
    return {"steel_loss": steel_loss, "bond_ratio": np.where(is_reached, bond_ratio, np.inf)}
