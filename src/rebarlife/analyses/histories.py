"""Damage against age, and each damage against the others, as bands over the draws."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain import Chain
from rebarlife.chain.life import Life

_PROBABILITIES = (0.1, 0.5, 0.9)
_VALUES_AT_ONCE = 1 << 17
# Time plays no part in how one damage follows another, so every draw tells, and fewer will do.
_RELATION_DRAWS = 256
_RELATION_POINTS = 33
_WIDEST = 5.0
"""The relations run to this many times the limit on crack width."""


@dataclass(frozen=True)
class Band:
    """Quantiles over the draws at each point of a curve. What is never reached is None."""

    p10: tuple[float | None, ...]
    p50: tuple[float | None, ...]
    p90: tuple[float | None, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"p10": list(self.p10), "p50": list(self.p50), "p90": list(self.p90)}


@dataclass(frozen=True)
class Curves:
    """`bands` by name, at the values `at` of what they are plotted against."""

    at: tuple[float, ...]
    bands: Mapping[str, Band]

    def to_dict(self) -> dict[str, Any]:
        return {"at": list(self.at)} | {name: band.to_dict() for name, band in self.bands.items()}


@dataclass(frozen=True)
class DamageHistories:
    """`steel_loss` and `crack_width` are in mm, `section_loss` and `bond_ratio` are shares.

    Widths are as `crack_width.measure` counts them, and ages are in years.
    """

    by_age: Curves
    by_steel_loss: Curves
    by_crack_width: Curves

    def to_dict(self) -> dict[str, Any]:
        return {name: curves.to_dict() for name, curves in vars(self).items()}


def damage_histories(chain: Chain, z: Array) -> DamageHistories | None:
    """For standard normal draws `z`, one row per random key. None without a corrosion rate."""
    if len(chain.limit_states) == 1:
        return None
    case = chain.case
    z = z if chain.random_keys else np.empty((0, 1))
    years = np.minimum(np.arange(1, math.ceil(case.horizon) + 1), case.horizon).astype(float)
    by_age = _curves(chain.lives(z), z.shape[1], years, _at_age)

    few = z[:, :_RELATION_DRAWS]
    lives, count = chain.lives(few), few.shape[1]
    # Closer at first, where the cover cracks and bond peaks.
    spacing = np.linspace(0, 1, _RELATION_POINTS) ** 2
    widest = _WIDEST * case.quantities["crack_width.limit"].median
    by_width = _curves(lives, count, widest * spacing[1:], _at_width)
    radius = case.quantities["element.bar_diameter"].median / 2
    most_loss = min(by_width.bands["steel_loss"].p50[-1] or radius, radius)
    return DamageHistories(by_age, _curves(lives, count, most_loss * spacing, _at_loss), by_width)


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


def _curves(
    lives: Sequence[Life], count: int, at: Array, state: Callable[[Life, Array], dict[str, Array]]
) -> Curves:
    weights = _side_by_side([life.weight for life in lives], (count,))
    blocks = []
    for points in np.array_split(at, math.ceil(len(at) * count / _VALUES_AT_ONCE)):
        states = [state(life, points[:, None]) for life in lives]
        shape = len(points), count
        blocks.append(
            {
                name: _quantiles(_side_by_side([each[name] for each in states], shape), weights)
                for name in states[0]
            }
        )
    bands = {name: _band(np.hstack([block[name] for block in blocks])) for name in blocks[0]}
    return Curves(tuple(at.tolist()), bands)


def _side_by_side(parts: Sequence[Values], shape: tuple[int, ...]) -> Array:
    return np.hstack([np.broadcast_to(part, shape) for part in parts])


def _quantiles(values: Array, weights: Array) -> Array:
    """For each row, the least values up to which each share of the weight lies."""
    if np.ptp(weights) == 0:
        ranks = [math.ceil(probability * len(weights) - 1e-9) - 1 for probability in _PROBABILITIES]
        return np.sort(values)[:, ranks].T
    order = np.argsort(values)
    below, rows = np.cumsum(weights[order], axis=1), np.arange(len(values))
    columns = [np.argmax(below >= (p - 1e-12) * weights.sum(), axis=1) for p in _PROBABILITIES]
    return np.array([values[rows, order[rows, column]] for column in columns])


def _band(quantiles: Array) -> Band:
    return Band(*(tuple(v if v < math.inf else None for v in row) for row in quantiles.tolist()))
