"""Tempered population Monte Carlo: from a standard normal prior to a posterior, in steps.

Each step raises the likelihood's power as far as the weights allow, and fits the next proposal to
the weighted points.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.probability.sampling.gaussians import (
    Gaussians,
    covering,
    effective_count,
    normalised,
)

LogLikelihood = Callable[[Array], Array]
"""Finite, at most 0, and near 0 for a perfect fit; one value for each column of normals."""

IMPOSSIBLE = -1e15
"""A log-likelihood at or below this stands for a likelihood of 0."""

_MOST_STEPS = 60
_FINAL_STEPS = 2
_KEPT_SHARE = 0.35
_LEAST_POWER = 1e-22


def barrier(violation: Array) -> Array:
    """The log-likelihood of a hard condition, which holds where `violation` is not positive.

    It is a step, but its floor slopes towards the edge, so that small powers can find the way.
    """
    return np.where(violation > 0, IMPOSSIBLE * (1 + 100 * np.minimum(violation, 50)), 0.0)


class Adapted(NamedTuple):
    """`best` is the highest log-likelihood that was met."""

    proposal: Gaussians
    best: float


def adapt(
    log_likelihood: LogLikelihood,
    dimension: int,
    size: Callable[[], int],
    generator: np.random.Generator,
    on_step: Callable[[Array, float], None] | None = None,
) -> Adapted:
    """A proposal near the posterior. `on_step` gets each step's weights and power."""
    proposal = Gaussians.around_origin(dimension, {1.0: 0.8, 2.0: 0.2})
    power, best, final_steps = _LEAST_POWER, -np.inf, 0
    for _ in range(_MOST_STEPS):
        z = proposal.draw(size(), generator)
        logs, to_prior = log_likelihood(z), -proposal.log_ratio(z)
        best = max(best, float(logs.max()))
        logs = logs - logs.max()
        final_steps += power == 1
        power = _next_power(to_prior, logs, power)
        weights = _evened(to_prior + power * logs, least=10 * dimension + 20)
        proposal = covering(z, weights)
        if on_step:
            on_step(weights, power)
        if final_steps == _FINAL_STEPS:
            break
    return Adapted(proposal, best)


def _next_power(to_prior: Array, logs: Array, power: float) -> float:
    def count(trial: float) -> float:
        return effective_count(normalised(to_prior + trial * logs))

    return _highest(count, _KEPT_SHARE * count(power), power)


def _evened(log_weights: Array, least: int) -> Array:
    """The weights, flattened if they leave too few points to fit a covariance to."""
    power = _highest(lambda p: effective_count(normalised(p * log_weights)), least, _LEAST_POWER)
    return normalised(power * log_weights)


def _highest(count: Callable[[float], float], wanted: float, low: float) -> float:
    """The highest power from `low` to 1 that keeps the `wanted` count."""
    high = 1.0
    if count(high) >= wanted:
        return high
    for _ in range(14):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if count(middle) >= wanted else (low, middle)
    return low
