"""A clock whose coefficient is multiplied by a factor for each month, from that of casting.

Young concrete changes quickly, so its months are summed one by one. Later, a warm month acts as a
longer one: the clock is read at an age that runs ahead in summer and falls back in winter.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.ingress.ageing import LATEST_AGE, Clock

MONTHS = 12
_YOUNG = 4
"""Years that are summed month by month."""

_Indices = NDArray[np.intp]


@dataclass(frozen=True)
class _Tables:
    """A row for each month and a column for each draw. No tuple, so that searches leave it whole.

    `summed` and `plain` are the spreads at a young month's start, with and without the factors.
    `shares` are the parts of a year's factors that lie before a month's start.
    """

    factors: Array
    summed: Array
    plain: Array
    shares: Array


class Seasonal(NamedTuple):
    """From `_YOUNG` on, the spread is `offset` + `mean` × the plain one at the warped age."""

    plain: Clock
    mean: Array
    lead: Array
    offset: Array
    columns: _Indices
    tables: _Tables

    def spread_at(self, age: Values) -> Array:
        age = np.minimum(age, LATEST_AGE)
        tables, is_young = self.tables, age < _YOUNG
        year, within = np.divmod(age, 1.0)
        month = (within * MONTHS).astype(np.intp)
        factor = tables.factors[month, self.columns]
        share = tables.shares[month, self.columns] + factor / self.mean * (within - month / MONTHS)
        read = self.plain.spread_at(np.where(is_young, age, year + share - self.lead))
        month = month + MONTHS * np.minimum(year, _YOUNG - 1).astype(np.intp)
        young = tables.summed[month, self.columns]
        young = young + factor * (read - tables.plain[month, self.columns])
        return np.where(is_young, young, self.offset + self.mean * read)

    def trend_at(self, age: Values) -> Array:
        """The spread without its yearly ripple; not for the first months."""
        return np.asarray(self.offset + self.mean * self.plain.spread_at(age))

    def age_at(self, spread: Values) -> Array:
        tables = self.tables
        is_young = spread < tables.summed[-1, self.columns]
        month = self._row_of(tables.summed, spread) if is_young.any() else 0
        young = spread - tables.summed[month, self.columns]
        young = young / tables.factors[month % MONTHS, self.columns]
        young = young + tables.plain[month, self.columns]
        read = self.plain.age_at(np.where(is_young, young, (spread - self.offset) / self.mean))
        year, share = np.divmod(np.minimum(read, LATEST_AGE) + self.lead, 1.0)
        month = self._row_of(tables.shares, share)
        within = (share - tables.shares[month, self.columns]) * self.mean
        later = year + month / MONTHS + within / tables.factors[month, self.columns]
        # A clock that stands still, as with an ageing exponent of 1, reads 0 or never.
        return np.where(is_young | (read < 1) | (read >= LATEST_AGE), read, later)

    def _row_of(self, table: Array, value: Values) -> _Indices:
        """The month in which a rising table passes this value."""
        passed = sum(row[self.columns] <= value for row in table[1:-1])
        return np.asarray(passed, dtype=np.intp)


def seasonal(plain: Clock, factors: list[Array]) -> Seasonal:
    """`factors` are twelve, each one value or one for each draw."""
    shape = np.broadcast_shapes(search.shape_of(plain), *(factor.shape for factor in factors))

    def table(rows: list[Array]) -> Array:
        return np.array([np.broadcast_to(row, shape).ravel() for row in rows])

    def from_zero(steps: Array) -> Array:
        return np.vstack([np.zeros_like(steps[0]), np.cumsum(steps, axis=0)])

    by_month = table(factors)
    spreads = table([plain.spread_at(month / MONTHS) for month in range(_YOUNG * MONTHS + 1)])
    summed = from_zero(np.diff(spreads, axis=0) * np.tile(by_month, (_YOUNG, 1)))
    shares = from_zero(by_month / by_month.sum(axis=0))
    mean = by_month.mean(axis=0).reshape(shape)
    # Over a year, the warped age is on average the true one.
    lead = ((shares[1:] + shares[:-1]).mean(axis=0) / 2 - 0.5).reshape(shape)
    offset = summed[-1].reshape(shape) - mean * plain.spread_at(_YOUNG - lead)
    columns = np.arange(mean.size).reshape(shape)
    return Seasonal(plain, mean, lead, offset, columns, _Tables(by_month, summed, spreads, shares))
