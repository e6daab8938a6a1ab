"""A life's state along an axis, as its median and 10 to 90 % band over the draws."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.life import Life

_PROBABILITIES = (0.1, 0.5, 0.9)
_VALUES_AT_ONCE = 1 << 17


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


def years_until(horizon: float) -> tuple[float, ...]:
    """Each whole year, and the horizon if that is none."""
    return tuple(min(year, horizon) for year in range(1, math.ceil(horizon) + 1))


def banded(
    lives: Sequence[Life], count: int, at: Array, state: Callable[[Life, Array], dict[str, Array]]
) -> Curves:
    weights = _side_by_side([life.weight for life in lives], (count,))
    blocks = []
    for points in np.array_split(at, math.ceil(len(at) * count / _VALUES_AT_ONCE)):
        states = [state(life, points[:, None]) for life in lives]
        shape = len(points), count
        blocks.append(
            {
                name: quantiles(_side_by_side([each[name] for each in states], shape), weights)
                for name in states[0]
            }
        )
    bands = {name: _band(np.hstack([block[name] for block in blocks])) for name in blocks[0]}
    return Curves(tuple(at.tolist()), bands)


def _side_by_side(parts: Sequence[Values], shape: tuple[int, ...]) -> Array:
    return np.hstack([np.broadcast_to(part, shape) for part in parts])


def quantiles(values: Array, weights: Array) -> Array:
    """For each row, the least values up to which each share of the weight lies."""
    if np.ptp(weights) == 0:
        ranks = [math.ceil(probability * len(weights) - 1e-9) - 1 for probability in _PROBABILITIES]
        return np.sort(values)[:, ranks].T
    order = np.argsort(values)
    below, rows = np.cumsum(weights[order], axis=1), np.arange(len(values))
    columns = [np.argmax(below >= (p - 1e-12) * weights.sum(), axis=1) for p in _PROBABILITIES]
    return np.array([values[rows, order[rows, column]] for column in columns])


def _band(rows: Array) -> Band:
    return Band(*(tuple(v if v < math.inf else None for v in row) for row in rows.tolist()))
