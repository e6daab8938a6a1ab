"""The chance that each option is the cheapest, for an element whose spots all differ.

An element's cost is the mean over its spots. Too few spots would blur close calls towards even
chances, so an element gets more of them until only one option is left in the race.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.treated import face_treatments
from rebarlife.chain.life import Life
from rebarlife.forecast.costs.prices import Prices
from rebarlife.forecast.inspection.access import predictive_of, update_of
from rebarlife.inputs.schema import in_order
from rebarlife.probability.bayes.elements import Elements
from rebarlife.probability.sampling.points import CHUNK, SobolPoints, shifted_sets
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.sampling.tally import Outcome, error_of_sum, replicate_sums

_ELEMENTS = 512
"""At the usual tolerance."""
_ROUNDS = (16, 16, 32, 64, 128, 256)
"""The spots that each round adds."""
_SPOTS, _SPOTS_IF_SLOW = 128, 32
"""The most draws of a round, for each element. Finite volumes are slow."""
_CLEAR = 2.0
"""In standard errors of independent spots, which those of a Sobol set stay well below."""

Indices = NDArray[np.intp]


class Chances(NamedTuple):
    values: list[float]
    errors: list[float]


class _Pricer:
    """One option's cost at spots of the elements that all options share."""

    def __init__(
        self, prices: Prices, base: Chain, settings: Settings, keys: Sequence[str], z: Array
    ) -> None:
        self._prices = prices
        self._chain = Chain(replace(prices.case, followed_until=prices.end))
        self._rows = [keys.index(key) for key in self._chain.random_keys]
        self.weights = np.ones(z.shape[1])
        if not self._rows:
            return
        update = update_of(base, settings)
        self._predictive = (
            update.predictive(self._chain.random_keys)
            if update
            else predictive_of(self._chain, settings)
        )
        self._elements, self.weights = self._predictive.elements(z[self._rows])

    def __call__(self, some: Indices, own: Array) -> Array:
        """By element and spot, for the spots' `own` normals by key, element and spot."""
        prices, lives = self._prices, self._lives(some, own)
        outcomes = [Outcome(life.age(prices.limit_state), life.weight) for life in lives]
        costs = np.full(own[0].size, prices.first)
        for payments in (prices.treatments(lives[0].draws), prices.repairs(outcomes)):
            for payment in payments:
                costs += payment.value
        return costs.reshape(own[0].shape)

    def _lives(self, some: Indices, own: Array) -> list[Life]:
        if not self._rows:
            return self._chain.median_lives()
        every = self._elements
        elements = Elements(every.centres[:, some], every.spreads[:, some], every.mixing)
        return self._chain.lives(self._predictive.spots(elements, own[self._rows]))


def chances_cheapest(
    chains: Sequence[Chain], prices: Sequence[Prices], costs: Sequence[float], settings: Settings
) -> Chances:
    """The first chain's observations hold for all. `costs` are the means over all elements."""
    keys = in_order(key for chain in chains for key in chain.random_keys)
    if not keys or not chains[0].case.quantities["inspection.correlation"].internal_mean:
        # All elements are alike.
        return Chances(_wins(np.array(costs)).tolist(), [0.0] * len(costs))
    doublings = round(2 * math.log2(0.02 / settings.tolerance))
    count = int(np.clip(_ELEMENTS * 2.0 ** min(doublings, 9), _ELEMENTS // 4, CHUNK))
    z = SobolPoints(len(keys), int(settings.seed)).next_chunk()[:, :count]
    pricers = [_Pricer(each, chains[0], settings, keys, z) for each in prices]
    weights = np.array(max((each.weights for each in pricers), key=np.ptp))
    is_slow = any(face_treatments(chain.case) for chain in chains)
    budget = count * (_SPOTS_IF_SLOW if is_slow else _SPOTS)
    means = _race(pricers, weights, budget, len(keys), settings.generator(30))
    sums, totals = np.array(list(map(replicate_sums, _wins(means) * weights))), weights.sum()
    values = sums.sum(axis=1) / totals
    errors = error_of_sum(sums - values[:, None] * replicate_sums(weights)) / totals
    return Chances(values.clip(0, 1).tolist(), errors.tolist())


def _race(
    pricers: Sequence[_Pricer],
    weights: Array,
    budget: int,
    dimension: int,
    generator: np.random.Generator,
) -> Array:
    """Mean costs by option and element; infinite where an option has clearly lost.

    A round takes at most `budget` draws, and changes the `weights` if it must leave elements out.
    """
    means, lead = np.zeros((len(pricers), len(weights))), np.zeros(len(weights))
    unclear, seen = np.arange(len(weights)), 0
    for spots in _ROUNDS:
        order = np.lexsort((lead[unclear], means[:, unclear].argmin(axis=0)))
        unclear = _thinned(unclear[order], budget // spots, weights, generator)
        own_of = shifted_sets(dimension, spots, generator)
        for start in range(0, len(unclear), step := CHUNK // spots):
            some = unclear[start : start + step]
            own, found = own_of(len(some)), np.zeros((len(pricers), len(some), spots))
            for pricer, costs, is_in in zip(pricers, found, means[:, some] < np.inf, strict=True):
                if is_in.any():
                    costs[is_in] = pricer(some[is_in], own[:, is_in])
            updated = (means[:, some] * seen + found.sum(axis=2)) / (seen + spots)
            behind = _behind(updated, found, seen + spots)
            means[:, some] = np.where(behind >= _CLEAR, np.inf, updated)
            lead[some] = np.where(np.isnan(behind), np.inf, behind).min(axis=0)
        unclear, seen = unclear[lead[unclear] < _CLEAR], seen + spots
    return means


def _wins(costs: Array) -> Array:
    """Options that tie share the win."""
    wins = np.isclose(costs, costs.min(axis=0), rtol=1e-12, atol=0)
    return np.asarray(wins / wins.sum(axis=0))


def _behind(means: Array, latest: Array, spots: int) -> Array:
    """By how many standard errors each option trails the cheapest; NaN if it is the same."""
    leader, elements = means.argmin(axis=0), np.arange(means.shape[1])
    gaps = (latest - latest[leader, elements]) * (means < np.inf)[..., None]
    # An element whose spots all agree may yet have a rare one like those of other elements.
    widest = np.ptp(gaps, axis=2).max(axis=1)
    rare = np.maximum(widest[:, None], widest[leader])
    errors = np.sqrt((gaps.var(axis=2) + rare**2 / (4 * spots)) / spots)
    ahead = means - means[leader, elements]
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((ahead == 0) & ~gaps.any(axis=2), np.nan, ahead / errors)


def _thinned(
    elements: Indices, most: int, weights: Array, generator: np.random.Generator
) -> Indices:
    """At most so many, evenly spread, which take over the `weights` of the others."""
    if len(elements) <= most:
        return elements
    reached = np.cumsum(weights[elements])
    share = reached[-1] / most
    picks = elements[np.searchsorted(reached, share * (np.arange(most) + generator.random()))]
    weights[elements] = 0
    np.add.at(weights, picks, share)
    return np.unique(picks)
