"""The running distribution of an age, in memory that does not grow with the draws."""

import math
import struct
from collections.abc import Sequence

import numpy as np

from rebarlife.arrays import Array
from rebarlife.probability.sampling.moments import MomentTally
from rebarlife.probability.sampling.points import REPLICATES, replicate_of
from rebarlife.probability.sampling.tally import Outcome, ProbabilityTally, error_of_sum

# The leading bits of a float are a logarithmic scale: 1,024 bins per doubling of the age.
_DROPPED_BITS = 42
_EARLIEST = 2.0**-20


class AgeTally:
    """The distribution of an age up to `horizon`, and its probability at `design_life`."""

    def __init__(
        self, design_life: float, horizon: float, *, independent: bool, diverges: bool = False
    ) -> None:
        self.failure = ProbabilityTally(independent=independent)
        self.moments = MomentTally(diverge=diverges)
        self._design_life = design_life
        self._horizon = horizon
        self._by_year = np.zeros((math.ceil(horizon) + 1) * REPLICATES)
        self._by_bin = np.zeros(_one_bin(horizon) + 1)
        self._first, self._last = math.inf, 0.0

    def add(
        self, outcomes: Sequence[Outcome], weights: Array | None = None, *, moments: bool = True
    ) -> None:
        """Count a chunk of draws. Each is split over `outcomes`, and may have a weight."""
        failed = np.zeros(len(outcomes[0].ages))
        for ages, share in outcomes:
            require_number(ages.min())
            is_each = isinstance(share, np.ndarray) and share.ndim
            is_early = ages <= self._horizon
            early = np.flatnonzero(is_early & (share > 0) if is_each or not share else is_early)
            if not len(early):
                continue
            early_ages, counted = ages[early], np.asarray(share)[early] if is_each else share
            failed += share * (ages <= self._design_life)
            if weights is not None:
                counted = counted * weights[early]
            year = np.ceil(early_ages).astype(np.intp)
            np.add.at(self._by_year, year * REPLICATES + replicate_of(early), counted)
            np.add.at(self._by_bin, _bin_of(early_ages), counted)
            self._first = min(self._first, float(early_ages.min()))
            self._last = max(self._last, float(early_ages.max()))
        self.failure.add(failed, weights)
        if moments:
            scale = 1.0 if weights is None else weights
            self.moments.add([Outcome(ages, share * scale) for ages, share in outcomes])

    def curve(self) -> tuple[Array, Array]:
        """The probability and its error at each whole year, and at the horizon if that is none."""
        totals = self.failure.totals
        sums = self._by_year.reshape(-1, REPLICATES).cumsum(axis=0)[1:]
        values = np.minimum(sums.sum(axis=1) / totals.sum(), 1.0)
        errors = error_of_sum(sums - values[:, None] * totals) / totals.sum()
        return values, np.maximum(errors, self.failure.resolution)

    def quantile(self, probability: float) -> float | None:
        """The age by which `probability` is reached, or None if that is past the horizon."""
        if self._first > self._horizon:
            return None
        # From the empty bin before the first age: most of the bins lie below that.
        skipped = max(_one_bin(self._first) - 1, 0)
        counts, total = self._by_bin[skipped:], self.failure.totals.sum()
        if probability > counts.sum() / total * (1 + 1e-9):
            return None
        reached = np.cumsum(counts) / total
        index = int(np.searchsorted(reached, probability))
        if index == len(reached):
            return None
        if index == 0:
            return self._first
        share = float((probability - reached[index - 1]) / (reached[index] - reached[index - 1]))
        age = min(max(_within_bin(skipped + index, share), self._first), self._last)
        return _on_its_side(age, self.failure.value < probability, self._design_life)


def quantile_of_sorted(
    ages: Array, count: int, probability: float, design_life: float
) -> float | None:
    """As `AgeTally.quantile`, from those of `count` equal draws that are within the horizon."""
    rank = math.ceil(probability * count)
    # The product may be rounded up past a whole number.
    rank -= (rank - 1) / count >= probability
    if rank > len(ages):
        return None
    if not (index := _one_bin(ages[max(rank, 1) - 1])):
        return float(ages[0])
    before, within = ages.searchsorted((_bin_start(index), _bin_start(index + 1))).tolist()
    age = _within_bin(index, (probability * count - before) / (within - before))
    is_met = int(ages.searchsorted(design_life, "right")) / count < probability
    return _on_its_side(min(max(age, float(ages[0])), float(ages[-1])), is_met, design_life)


def require_number(age: float) -> None:
    if math.isnan(age):
        raise FloatingPointError("a model gave an age that is not a number")


def _on_its_side(age: float, is_later: bool, design_life: float) -> float:
    """Within a bin, interpolation could otherwise contradict the count at the design life."""
    return max(age, design_life) if is_later else min(age, design_life)


def _within_bin(index: int, share: float) -> float:
    start = _bin_start(index)
    return start + share * (_bin_start(index + 1) - start)


_FIRST_BIN = int(np.float64(_EARLIEST).view(np.int64) >> _DROPPED_BITS)


def _bin_of(ages: Array) -> np.ndarray[tuple[int, ...], np.dtype[np.int64]]:
    return (np.maximum(ages, _EARLIEST).view(np.int64) >> _DROPPED_BITS) - _FIRST_BIN


def _one_bin(age: float) -> int:
    bits: int = struct.unpack("q", struct.pack("d", max(age, _EARLIEST)))[0]
    return (bits >> _DROPPED_BITS) - _FIRST_BIN


def _bin_start(index: int) -> float:
    start: float = struct.unpack("d", struct.pack("q", (index + _FIRST_BIN) << _DROPPED_BITS))[0]
    return start
