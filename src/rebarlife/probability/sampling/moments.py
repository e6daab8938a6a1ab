"""Running moments of an age that may be infinite."""

import math
from collections.abc import Sequence

import numpy as np

from rebarlife.probability.sampling.points import REPLICATES
from rebarlife.probability.sampling.tally import Outcome, error_of_sum, replicate_sums

_LATEST = 1e100


class MomentTally:
    """Mean and CoV over the finite ages, and the probability of an infinite one.

    Only that probability is kept for an age that is known to `diverge`.
    """

    def __init__(self, *, diverge: bool = False) -> None:
        self._diverge = diverge
        self._count = 0
        self._never = self._sometime = 0.0
        self._origin: float | None = None
        self._sums = np.zeros((3, REPLICATES))

    def add(self, outcomes: Sequence[Outcome]) -> None:
        self._count += len(outcomes[0].ages)
        for ages, weight in outcomes:
            never = np.flatnonzero(ages == np.inf)
            weights = np.broadcast_to(weight, ages.shape)
            self._never += (weight_of_never := float(weights[never].sum()))
            if len(never) == len(ages):
                continue
            self._sometime += float(weights.sum()) - weight_of_never
            if self._diverge:
                continue
            finite = np.isfinite(ages)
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
        return self._never / (self._never + self._sometime)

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
        mean_error = error_of_sum((first - shift * weight) / (total * mean))
        cov_error = error_of_sum((squares / variance - weight) / total) / 2
        if cov_error <= 0.1:
            return mean, math.sqrt(variance) / mean
        return (mean if mean_error <= 0.01 else None), None
