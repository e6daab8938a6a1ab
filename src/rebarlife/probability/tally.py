"""Running estimates that take draws chunk by chunk, so that memory does not grow with them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.probability.points import REPLICATES

# The leading bits of a float are a logarithmic scale: 1,024 bins per doubling of the age.
_DROPPED_BITS = 42
_EARLIEST = 2.0**-20
_LATEST = 1e100


class Outcome(NamedTuple):
    """The ages of a chunk of draws, with the weight that each counts for."""

    ages: Array
    weight: Values = 1.0


def replicate_sums(values: Array) -> Array:
    """The sum over each replicate, for a chunk that starts with the first replicate."""
    if short := -len(values) % REPLICATES:
        values = np.concatenate([values, np.zeros(short)])
    return np.ones(len(values) // REPLICATES) @ values.reshape(-1, REPLICATES)


class ProbabilityTally:
    """A probability and its error, from each draw's failed weight (0 or 1 if unweighted)."""

    def __init__(self, *, independent: bool) -> None:
        self.count = 0
        self._independent = independent
        self._sums = np.zeros(REPLICATES)
        self._sum_of_squares = 0.0

    def add(self, failed: Array) -> None:
        self.count += len(failed)
        self._sums += replicate_sums(failed)
        if self._independent:
            self._sum_of_squares += float(np.square(failed).sum())

    @property
    def value(self) -> float:
        return min(float(self._sums.sum()) / self.count, 1.0)

    @property
    def error(self) -> float:
        """The standard error; at least one draw's worth, since agreement is not certainty."""
        if self._independent:
            variance = max(self._sum_of_squares / self.count - self.value**2, 0) / self.count
        else:
            sizes = (self.count + np.arange(REPLICATES)[::-1]) // REPLICATES
            variance = float(np.var(self._sums / sizes, ddof=1)) / REPLICATES
        return max(math.sqrt(variance), 1 / self.count)

    @property
    def upper(self) -> float:
        """A 95 % upper bound: Clopper and Pearson's, at the count that would give this error."""
        value = self.value
        if value >= 1:
            return 1.0
        count = value * (1 - value) / self.error**2 if value * self.count > 1 else self.count
        return float(special.betaincinv(value * count + 1, (1 - value) * count, 0.95))


class AgeTally:
    """The distribution of an age up to `horizon`, and its probability at `design_life`."""

    def __init__(self, design_life: float, horizon: float, *, independent: bool) -> None:
        self.failure = ProbabilityTally(independent=independent)
        self.moments = MomentTally()
        self._design_life = design_life
        self._horizon = horizon
        self._by_year = np.zeros(math.ceil(horizon) + 1)
        self._by_bin = np.zeros(_bin_of(np.array([horizon]))[0] + 1)
        self._first, self._last = math.inf, 0.0

    def add(self, outcomes: Sequence[Outcome], *, moments: bool = True) -> None:
        """Count a chunk of draws, each split over one or more weighted outcomes."""
        failed = np.zeros(len(outcomes[0].ages))
        for ages, weight in outcomes:
            if np.isnan(ages.min()):
                raise FloatingPointError("a model gave an age that is not a number")
            early = np.flatnonzero(ages <= self._horizon)
            if not len(early):
                continue
            early_ages = ages[early]
            weights = np.broadcast_to(weight, ages.shape)[early]
            failed[early] += weights * (early_ages <= self._design_life)
            np.add.at(self._by_year, np.ceil(early_ages).astype(np.intp), weights)
            np.add.at(self._by_bin, _bin_of(early_ages), weights)
            self._first = min(self._first, float(early_ages.min()))
            self._last = max(self._last, float(early_ages.max()))
        self.failure.add(failed)
        if moments:
            self.moments.add(outcomes)

    def curve(self) -> Array:
        """The probability at each whole year, and at the horizon if that is none."""
        return np.minimum(np.cumsum(self._by_year)[1:] / self.failure.count, 1.0)

    def quantile(self, probability: float) -> float | None:
        """The age by which `probability` is reached, or None if that is past the horizon."""
        reached = np.cumsum(self._by_bin) / self.failure.count
        index = int(np.searchsorted(reached, probability))
        if index == len(reached):
            return None
        if index == 0:
            return self._first
        share = (probability - reached[index - 1]) / (reached[index] - reached[index - 1])
        start, end = _bin_start(index), _bin_start(index + 1)
        age = min(max(start + float(share) * (end - start), self._first), self._last)
        # Within a bin, interpolation could otherwise contradict the count at the design life.
        side = max if self.failure.value < probability else min
        return side(age, self._design_life)


class MomentTally:
    """Mean and CoV over the finite ages, and the probability of an infinite one."""

    def __init__(self) -> None:
        self._count = 0
        self._never = 0.0
        self._origin: float | None = None
        self._sums = np.zeros((3, REPLICATES))

    def add(self, outcomes: Sequence[Outcome]) -> None:
        self._count += len(outcomes[0].ages)
        for ages, weight in outcomes:
            finite = np.isfinite(ages)
            self._never += float(np.sum(weight * ~finite))
            if not finite.any():
                continue
            if self._origin is None:
                # Powers about a typical age lose no digits when the spread is small.
                self._origin = min(float(np.median(ages[finite][:255])), _LATEST)
            offsets = np.minimum(ages, _LATEST) - self._origin
            term = weight * finite.astype(float)
            for sums in self._sums:
                sums += replicate_sums(term)
                term *= offsets

    @property
    def p_never(self) -> float:
        return min(self._never / self._count, 1.0)

    def mean_and_cov(self) -> tuple[float | None, float | None]:
        """The two moments, each None where a few late draws keep it from settling.

        The CoV has settled at a relative standard error of 10 %; the mean then too, or at 1 %.
        """
        weight, first, second = self._sums
        if self._origin is None or (total := weight.sum()) == 0:
            return None, None
        shift = first.sum() / total
        mean = float(self._origin + shift)
        squares = second - 2 * shift * first + shift**2 * weight
        variance = float(squares.sum() / total)
        if mean <= 0:
            return 0.0, None
        if variance <= 0 or self._count == 1:
            return mean, math.sqrt(max(variance, 0)) / mean
        mean_error = _error_of_sum((first - shift * weight) / (total * mean))
        cov_error = _error_of_sum((squares / variance - weight) / total) / 2
        if cov_error <= 0.1:
            return mean, math.sqrt(variance) / mean
        return (mean if mean_error <= 0.01 else None), None


def _error_of_sum(residuals: Array) -> float:
    return math.sqrt(REPLICATES * np.var(residuals, ddof=1))


_FIRST_BIN = int(np.float64(_EARLIEST).view(np.int64) >> _DROPPED_BITS)


def _bin_of(ages: Array) -> np.ndarray[tuple[int, ...], np.dtype[np.int64]]:
    return (np.maximum(ages, _EARLIEST).view(np.int64) >> _DROPPED_BITS) - _FIRST_BIN


def _bin_start(index: int) -> float:
    return float(np.int64((index + _FIRST_BIN) << _DROPPED_BITS).view(np.float64))
