"""Running estimates that take draws chunk by chunk, so that memory does not grow with them."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.probability.sampling.points import REPLICATES


class Outcome(NamedTuple):
    """The ages (or margins) of a chunk of draws, with the weight that each counts for."""

    ages: Array
    weight: Values = 1.0


def replicate_sums(values: Array) -> Array:
    """The sum over each replicate, for a chunk that starts with the first replicate."""
    if short := -len(values) % REPLICATES:
        values = np.concatenate([values, np.zeros(short)])
    return np.asarray(np.einsum("ij->j", values.reshape(-1, REPLICATES)))


@lru_cache(maxsize=16)
def replicate_counts(count: int) -> Array:
    return replicate_sums(np.ones(count))


def error_of_sum(residuals: Array) -> Array:
    """The standard error of a sum over the replicates, which lie along the last axis."""
    centred = residuals - residuals.sum(axis=-1, keepdims=True) / REPLICATES
    return np.asarray(np.sqrt(np.vecdot(centred, centred) * (REPLICATES / (REPLICATES - 1))))


class ProbabilityTally:
    """A probability and its error, from the share of each draw that fails.

    Importance weights are normalised by their sum, so that no probability passes 1.
    `failing_weight` is that of points known to fail, which the draws may not have met yet.
    """

    def __init__(self, *, independent: bool, failing_weight: float = 0.0) -> None:
        self.count = 0
        self.totals = np.zeros(REPLICATES)
        self._independent = independent
        self._sums = np.zeros(REPLICATES)
        self._weight = self._failed = 0.0
        self._sum_of_squares = 0.0
        self._heaviest = 1.0
        self._failing_weight = failing_weight

    def add(self, failed: Array, weights: Array | None = None) -> None:
        if weights is not None:
            failed = failed * weights
            self._heaviest = max(self._heaviest, float(weights.max()))
        totals = replicate_counts(len(failed)) if weights is None else replicate_sums(weights)
        squares = float(np.einsum("i,i", failed, failed))
        self._add_sums(len(failed), totals, replicate_sums(failed), squares)

    def add_failures(self, failures: Array, count: int) -> None:
        """Of `count` draws of equal weight, so many fail in each replicate."""
        self._add_sums(count, replicate_counts(count), failures, float(failures.sum()))

    def _add_sums(self, count: int, totals: Array, failed: Array, squares: float) -> None:
        self.count += count
        self.totals += totals
        self._sums += failed
        self._sum_of_squares += squares
        self._weight, self._failed = float(self.totals.sum()), float(self._sums.sum())
        vars(self).pop("error", None)

    @property
    def value(self) -> float:
        return min(self._failed / self._weight, 1.0)

    @property
    def resolution(self) -> float:
        """What one more failing draw would add."""
        weight = self._sum_of_squares / self._failed if self._failed else self._heaviest
        return max(weight, self._failing_weight) / self.count

    @property
    def effective_failures(self) -> float:
        """As many equally weighted failing draws would tell as much."""
        squares = self._sum_of_squares
        return self._failed**2 / squares if squares else 0.0

    @cached_property
    def error(self) -> float:
        """The standard error; at least one draw's worth, since agreement is not certainty."""
        if self._independent:
            error = math.sqrt(
                max(self._sum_of_squares / self.count - self.value**2, 0) / self.count
            )
        else:
            error = float(error_of_sum(self._sums - self.value * self.totals)) / self._weight
        return max(error, self.resolution)

    @property
    def upper(self) -> float:
        """A 95 % upper bound: Clopper and Pearson's, at the count that would give this error."""
        value = self.value
        if value >= 1:
            return 1.0
        few = value <= self.resolution * (1 + 1e-9)
        error = self.error
        count = 1 / self.resolution if few else value / error * (1 - value) / error
        failures = value * count
        if count > 1e12:
            return float(special.gammaincinv(failures + 1, 0.95) / count)
        return float(special.betaincinv(failures + 1, count - failures, 0.95))

    def is_precise(self, tolerance: float, floor: float = 0.0) -> bool:
        """Whether the error is within `tolerance` of the value, or of `floor` if that is more."""
        return self.error <= tolerance * max(self.value, floor)
