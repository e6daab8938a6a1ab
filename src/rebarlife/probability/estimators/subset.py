"""Subset simulation (Au and Beck 2001), on levels that a pilot run fixes.

Fixed levels keep the estimate unbiased, and the replicates never share a sample, so their
scatter is an honest error.
"""

import numpy as np

from rebarlife.arrays import Array
from rebarlife.probability.estimators.exploration import nudged, tuned
from rebarlife.probability.estimators.form import Margin
from rebarlife.probability.sampling.points import REPLICATES
from rebarlife.probability.sampling.tally import Outcome

_CHAIN_LENGTH = 5
_SEEDS = 250
_PILOT_SEEDS = 800
_MOST_LEVELS = 24


class SubsetSampler:
    """Weighted draws of `value` that reach down into its tail, as far as `limit`."""

    def __init__(
        self, value: Margin, limit: float, dimension: int, generator: np.random.Generator
    ) -> None:
        self.evaluations = 0
        self._value = value
        self._dimension = dimension
        self._generator = generator
        self._levels: list[tuple[float, float]] = []
        z, values = self._fresh(_PILOT_SEEDS * _CHAIN_LENGTH, 1)
        step = 0.6
        while len(self._levels) < _MOST_LEVELS:
            # Ties at the top, as where most draws never fail, are passed over.
            below_top = values[values < values.max()]
            if not below_top.size:
                break
            level = min(np.sort(values, axis=None)[_PILOT_SEEDS], below_top.max())
            if level <= limit:
                break
            self._levels.append((level, step))
            z, values, acceptance = self._descend(z, values, level, step)
            step = tuned(step, acceptance)

    def next_round(self) -> list[Outcome]:
        """One run of every replicate: each level's values that did not go on to the next."""
        z, values = self._fresh(_SEEDS * _CHAIN_LENGTH, REPLICATES)
        reached = np.ones(REPLICATES)
        outcomes = []
        for level, step in self._levels:
            inside = values <= level
            outcomes.append(Outcome(values.ravel(), (reached * ~inside).ravel()))
            reached = reached * inside.mean(axis=0)
            z, values, _ = self._descend(z, values, level, step)
        return [*outcomes, Outcome(values.ravel(), (reached * np.ones(values.shape)).ravel())]

    def _evaluate(self, z: Array) -> Array:
        self.evaluations += z[0].size
        return self._value(z.reshape(len(z), -1)).reshape(z.shape[1:])

    def _fresh(self, count: int, runs: int) -> tuple[Array, Array]:
        z = self._generator.standard_normal((self._dimension, count, runs))
        return z, self._evaluate(z)

    def _descend(
        self, z: Array, values: Array, level: float, step: float
    ) -> tuple[Array, Array, float]:
        """Refill each run (last axis) by Markov chains from its points at or below `level`."""
        seeds, runs = len(values) // _CHAIN_LENGTH, np.arange(values.shape[1])
        inside = values <= level
        positions = (self._generator.random(len(runs)) + np.arange(seeds)[:, None]) / seeds
        ranks = (positions * inside.sum(axis=0)).astype(np.intp)
        chosen = np.argsort(~inside, axis=0, kind="stable")[ranks, runs]
        z, values = z[:, chosen, runs], values[chosen, runs]
        states, acceptance = [], 0.0
        for _ in range(_CHAIN_LENGTH):
            trial = nudged(z, step, self._generator)
            trial_values = self._evaluate(trial)
            accepted = trial_values <= level
            z, values = np.where(accepted, trial, z), np.where(accepted, trial_values, values)
            states.append((z, values))
            acceptance += accepted.mean() / _CHAIN_LENGTH
        points, outcomes = zip(*states, strict=True)
        return np.concatenate(points, axis=1), np.concatenate(outcomes), acceptance
