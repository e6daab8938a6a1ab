"""The present costs of several versions of a case, averaged over common draws."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import is_judged
from rebarlife.forecast.costs.prices import SAME_AGE, Payment, Prices
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.sampling import LifeTally, Plan
from rebarlife.forecast.summary import RULE_OF_THREE, limit_states
from rebarlife.inputs.schema import in_order
from rebarlife.probability.sampling.points import CHUNK, REPLICATES
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import Progress, Settings
from rebarlife.probability.sampling.tally import error_of_sum, replicate_sums

_FIRST_CHECK = CHUNK // 2
_MOST_DRAWS_AT_TOLERANCE_1 = 50
"""131,072 at the usual tolerance."""


@dataclass(frozen=True)
class PresentCost:
    """`cumulative` is what has been paid by each of the `ages` (years)."""

    first: float
    treatments: float
    repairs: float
    error: float
    ages: tuple[float, ...] = field(repr=False)
    cumulative: tuple[float, ...] = field(repr=False)
    residuals: tuple[float, ...] = field(repr=False)
    """What each replicate adds to the error."""

    @property
    def total(self) -> float:
        return self.first + self.treatments + self.repairs

    def to_dict(self) -> dict[str, float]:
        parts = {"first": self.first, "treatments": self.treatments, "repairs": self.repairs}
        return {"cost": self.total, "cost_error": self.error, **parts}

    def is_precise(self, tolerance: float) -> bool:
        return self.error <= tolerance / 2 * (self.total - min(self.first, 0))

    def ties_with(self, other: "PresentCost") -> bool:
        """Whether they are within two standard errors, which common draws make small."""
        error = error_of_sum(np.subtract(self.residuals, other.residuals))
        return bool(abs(self.total - other.total) <= 2 * error + 1e-12 * abs(self.total))


class CostTally:
    """Counts each chunk of draws in `lives` too."""

    def __init__(self, lives: LifeTally, prices: Prices) -> None:
        self.lives, self.prices = lives, prices
        self._predictive = lives.update and lives.update.predictive(lives.chain.random_keys)
        whole_years = range(math.floor(prices.start) + 1, math.ceil(prices.end))
        self._ages = np.array([prices.start, *whole_years, prices.end])
        self._by_age = np.zeros((2, len(self._ages)))
        self._sums, self._weights = np.zeros((2, REPLICATES))

    def add(self, z: Array) -> None:
        spots, weights = z, None
        if self._predictive:
            spots, weights = self._predictive.replicated(z, None, self.lives.count)
        weights = np.ones(z.shape[1]) if weights is None else weights
        outcomes = self.lives.add(z)[self.prices.limit_state]
        draws = self.lives.chain.lives(spots)[0].draws
        self._count(0, self.prices.treatments(draws), weights)
        self._count(1, self.prices.repairs(outcomes), weights)
        self._weights += replicate_sums(weights)

    def _count(self, part: int, payments: Iterable[Payment], weights: Array) -> None:
        for age, value in payments:
            paid = value * weights
            rows = np.searchsorted(self._ages[:-1], np.broadcast_to(age, paid.shape) - SAME_AGE)
            self._by_age[part] += np.bincount(rows, paid, len(self._ages))
            self._sums += replicate_sums(paid)

    def result(self) -> PresentCost:
        first, weight = self.prices.first, self._weights.sum()
        treatments, repairs = (self._by_age.sum(axis=1) / weight).tolist()
        residuals = (self._sums - (treatments + repairs) * self._weights) / weight
        # Rounding is no sampling error.
        residuals[np.abs(residuals) < 1e-12 * (treatments + repairs)] = 0
        cumulative = first + np.cumsum(self._by_age.sum(axis=0)) / weight
        curves = (tuple(each.tolist()) for each in (self._ages, cumulative, residuals))
        return PresentCost(first, treatments, repairs, float(error_of_sum(residuals)), *curves)


def tally_costs(
    pairs: Sequence[tuple[LifeTally, Prices]],
    settings: Settings,
    progress: Progress | None = None,
    *,
    settle_targets: bool = False,
) -> list[PresentCost]:
    """Draw until each cost is precise; and, if asked, until each target is clearly met or not."""
    tallies = [CostTally(*pair) for pair in pairs]
    keys = tuple(in_order(key for lives, _ in pairs for key in lives.chain.random_keys))

    def is_settled(tally: CostTally) -> bool:
        states = shown_states(tally.lives, settings.tolerance) if settle_targets else {}
        judged = (s for name, s in states.items() if is_judged(tally.prices.case, name))
        return tally.result().is_precise(settings.tolerance) and not any(map(is_open, judged))

    def is_done() -> bool:
        is_spent = pairs[0][0].count * settings.tolerance**2 >= _MOST_DRAWS_AT_TOLERANCE_1
        return is_spent or all(map(is_settled, tallies))

    chunks: Iterable[tuple[Array, Array | None]] = [(np.empty((0, 1)), None)]
    if keys:
        chunks = Sampler(settings, len(keys), None).chunks(_FIRST_CHECK, is_done, progress)
    plan = Plan(settings, keys)
    for z, _ in chunks:
        for tally in tallies:
            tally.add(plan.rows_for(tally.lives.chain, z))
    return [tally.result() for tally in tallies]


def shown_states(tally: LifeTally, tolerance: float) -> dict[str, LimitStateResult]:
    """For plain draws, which seek no rare failure: a target is met only if they show that."""

    def shown(state: LimitStateResult) -> LimitStateResult:
        if state.method == "deterministic":
            return state
        upper = state.pf_upper or 0.0
        if state.pf * tally.count < RULE_OF_THREE:
            # A failing draw of little weight would give a lower bound than none at all.
            size = (tally.update and tally.update.effective_size) or tally.count
            upper = max(upper, RULE_OF_THREE / min(size, tally.count))
        return replace(state, pf_upper=upper, meets_target=upper <= state.target_pf)

    return {name: shown(state) for name, state in limit_states(tally, tolerance).items()}


def is_open(state: LimitStateResult) -> bool:
    """Whether the draws show neither that the target is met nor that it is missed."""
    return state.pf - 2 * (state.pf_error or 0.0) <= state.target_pf < (state.pf_upper or 0.0)


def cost_warnings(prices: Prices, cost: PresentCost, tolerance: float) -> list[str]:
    rough = (
        "cost: its standard error is above half the tolerance. Draw more samples, or with "
        "observations ask for a smaller tolerance."
    )
    return [*prices.warnings(), *[rough] * (not cost.is_precise(tolerance))]
