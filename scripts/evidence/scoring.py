"""A forecast as a sample from a case, and how a set of forecasts meets what was measured."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special
from scipy.stats import qmc

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.life import Life
from rebarlife.inputs.case import Case, parse_case

SETS = ("published", "measured")
DRAWS = 4096


def case_of(defaults: str, keys: Mapping[str, object], tables: str = "") -> Case:
    text = f'design_life = "50 year"\ndefaults = "{defaults}"\n{tables}'
    return parse_case(text, "evidence", keys)


@cache
def _normals(count: int) -> Array:
    return special.ndtri(qmc.Sobol(count, rng=0).random(DRAWS).T)


def preset_sample(case: Case, key: str) -> Array:
    """In the models' units."""
    return case.quantities[key].from_normal(_normals(1)[0])


def life_sample(case: Case) -> Life:
    chain = Chain(case)
    return chain.lives(_normals(len(chain.random_keys)))[0]


@dataclass(frozen=True)
class Score:
    """For each record: measured over the median forecast, and the share of the forecast below it.

    A forecast without scatter has no `levels`.
    """

    ratios: Array
    levels: Array | None

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, Array]]) -> "Score":
        """From each measured value with a sample of its forecast."""
        rows = [(value, np.median(s), np.mean(s < value), np.ptp(s)) for value, s in pairs]
        measured, medians, levels, spreads = np.array(rows).reshape(-1, 4).T
        with np.errstate(divide="ignore"):
            return cls(measured / medians, levels if spreads.any() else None)

    def __len__(self) -> int:
        return len(self.ratios)

    @property
    def bias(self) -> float:
        return float(np.median(self.ratios))

    def shares(self, band: float = 0.8) -> tuple[float, float, float]:
        """Of the records below, inside and above the central band of this probability."""
        if self.levels is None:
            return float(np.mean(self.ratios < 1)), 0.0, float(np.mean(self.ratios > 1))
        tail = (1 - band) / 2
        below, above = np.mean(self.levels < tail), np.mean(self.levels > 1 - tail)
        return float(below), float(1 - below - above), float(above)


@dataclass(frozen=True)
class Line:
    """A row of the page. `standing` is "blind", "fitted", "left out" or "seen".

    One that `is_drawn` stands for its set of defaults in the pictures.
    """

    records: str
    defaults: str
    standing: str
    score: Score
    is_drawn: bool = False


@dataclass(frozen=True)
class Topic:
    title: str
    text: str
    lines: list[Line]
