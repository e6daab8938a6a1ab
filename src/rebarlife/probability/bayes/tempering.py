"""Tempered population Monte Carlo: from a standard normal prior to a posterior, in steps.

Each step raises the likelihood's power as far as the weights allow, and fits the next proposal to
the weighted points.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.probability.bayes.proposals import Proposal
from rebarlife.probability.sampling.gaussians import effective_count, log_sum, normalised

LogLikelihood = Callable[[Array], Array]
"""Finite, at most 0, and near 0 for a perfect fit; one value for each column of normals."""

IMPOSSIBLE = -1e15
"""A log-likelihood at or below this stands for a likelihood of 0."""

_MOST_STEPS = 60
_KEPT_SHARE = 0.3
_LEAST_POWER = 1e-22


def barrier(violation: Array) -> Array:
    """The log-likelihood of a hard condition, which holds where `violation` is not positive.

    It is a step, but its floor slopes towards the edge, so that small powers can find the way.
    """
    return np.where(violation > 0, IMPOSSIBLE * (1 + 100 * np.minimum(violation, 50)), 0.0)


class Adapted(NamedTuple):
    """`best` is the highest log-likelihood that was met, and `log_mean` the evidence's."""

    proposal: Proposal
    best: float
    log_mean: float


def adapt(
    log_likelihood: LogLikelihood,
    proposal: Proposal,
    size: int,
    generator: np.random.Generator,
    *,
    known: LogLikelihood | None = None,
    is_near: bool = False,
    final_steps: int = 1,
    most_splits: int = 4,
    on_step: Callable[[Array], None] | None = None,
) -> Adapted:
    """A proposal near the posterior, from one that follows the prior times a `known` likelihood.

    One that `is_near` already needs no tempering. `on_step` gets each step's weights.
    """
    power, best, steps = 1.0 if is_near else _LEAST_POWER, -np.inf, 0
    while steps < _MOST_STEPS and final_steps >= 0:
        z, start = proposal.draw(size, generator)
        logs = log_likelihood(z)
        highest = float(logs.max())
        log_mean = float(log_sum(logs + start)) - math.log(size)
        if known:
            start, logs = start + (base := known(z)), logs - base
        logs = logs - logs.max()
        before, power = power, _next_power(start, logs, power)
        weights = evened(start + power * logs, len(z))
        # Splitting pays at the end, and where the tempering is held up.
        is_stuck = power < min(1.5 * before, 1)
        splits = 4 if is_stuck else most_splits if power == 1 else min(most_splits, 1)
        proposal = proposal.refitted(z, weights, splits)
        if on_step:
            on_step(weights)
        best, steps, final_steps = max(best, highest), steps + 1, final_steps - (power == 1)
    return Adapted(proposal, best, log_mean)


def _next_power(start: Array, logs: Array, power: float) -> float:
    def count(trial: float) -> float:
        return effective_count(normalised(start + trial * logs))

    return power if power == 1 else _highest(count, _KEPT_SHARE * count(power), power)


def evened(log_weights: Array, dimension: int) -> Array:
    """The weights, flattened if they leave too few points to fit a covariance to."""

    def count(power: float) -> float:
        return effective_count(normalised(power * log_weights))

    return normalised(_highest(count, 6 * dimension + 20, _LEAST_POWER) * log_weights)


def _highest(count: Callable[[float], float], wanted: float, low: float) -> float:
    """The highest power from `low` to 1 that keeps the `wanted` count."""
    high = 1.0
    if count(high) >= wanted:
        return high
    for _ in range(10):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if count(middle) >= wanted else (low, middle)
    return low
