"""The posterior of standard normals, as independent populations: one for each replicate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, product
from rebarlife.probability.bayes.spots import Term
from rebarlife.probability.bayes.tempering import IMPOSSIBLE, adapt
from rebarlife.probability.sampling.gaussians import effective_count, moments, normalised, resampled
from rebarlife.probability.sampling.points import CHUNK, REPLICATES

_NOISE = 0.6
"""The variance that the estimates of all spots may add to the log-likelihood."""
_FEWEST_DRAWS = 4
_MOST_DRAWS = 4096
"""For each point, over all spots."""
_STEP_WORK = 100_000
_WORK_PER_SAMPLE = (100, 5000)
"""The least and most evaluations of the model for each effective sample that is wanted."""
_MOST_POINTS = 1 << 20


@dataclass(frozen=True)
class Posterior:
    """`points[:, i, r]` are equally likely within replicate r, which counts for `weights[r]`."""

    points: NDArray[np.float32]
    weights: Array
    effective_size: float
    is_possible: bool

    def replicated(self, count: int, start: int) -> tuple[Array, Array]:
        """Points and weights for the draws from `start` on, a multiple of the replicates."""
        size = self.points.shape[1]
        # Every round meets the other normals in a new order.
        order = np.random.default_rng([start // (size * REPLICATES), size]).permutation(size)
        rows = order[(start // REPLICATES + np.arange(math.ceil(count / REPLICATES))) % size]
        points = self.points[:, rows].reshape(len(self.points), -1)[:, :count]
        return points.astype(float), np.resize(self.weights, count)

    def unweighted(self, count: int, generator: np.random.Generator) -> Array:
        points, weights = self._flat()
        return points[:, generator.permutation(resampled(weights, count, generator))]

    def moments(self) -> tuple[Array, Array]:
        return moments(*self._flat())

    def _flat(self) -> tuple[Array, Array]:
        points = self.points.reshape(len(self.points), -1).astype(float)
        return points, np.resize(self.weights, points.shape[1])


class _Likelihood:
    """The product of the terms, which shares out the draws among them as it learns their noise."""

    def __init__(self, terms: Sequence[tuple[Array, Term]], generator: np.random.Generator) -> None:
        self._terms, self._generator = terms, generator
        self._draws = [2 * _FEWEST_DRAWS] * len(terms)
        self._variances: list[Array | float] = []

    @property
    def cost(self) -> float:
        return 1 + sum(term.cost(n) for (_, term), n in zip(self._terms, self._draws, strict=True))

    def size(self) -> int:
        """A number of points that is worth handling at once."""
        return REPLICATES * int(np.clip(_STEP_WORK / self.cost, 1024, 8192) / REPLICATES)

    def __call__(self, z: Array) -> Array:
        total, self._variances = np.zeros(z.shape[1]), []
        for (basis, term), draws in zip(self._terms, self._draws, strict=True):
            logs, variance = term(product(basis, z), draws, self._generator)
            total += logs
            self._variances.append(variance)
        return total

    def tune(self, weights: Array, power: float) -> None:
        spreads = np.sqrt([np.sum(weights * variance) for variance in self._variances])
        if total := spreads.sum():
            draws = spreads * min(total * max(power, 0.25) / _NOISE, _MOST_DRAWS / total)
            self._draws = [max(math.ceil(count), _FEWEST_DRAWS) for count in draws]


def infer(
    terms: Sequence[tuple[Array, Term]], wanted: int, generator: np.random.Generator
) -> Posterior:
    """Draw until the effective sample size is as `wanted`, or the work allowed for it is spent.

    Each term comes with the matrix that takes the shared normals to its centres.
    """
    likelihood = _Likelihood(terms, generator)
    dimension = terms[0][0].shape[1]
    proposal = adapt(likelihood, dimension, likelihood.size, generator, likelihood.tune).proposal
    least, most = (min(w * wanted / likelihood.cost, _MOST_POINTS) for w in _WORK_PER_SAMPLE)
    least = min(least, 8 * wanted)
    batches, logs = [], np.empty(0)
    while len(logs) < max(least, 1) or (
        len(logs) < most and effective_count(normalised(logs)) < wanted
    ):
        batches.append(z := proposal.draw(likelihood.size(), generator))
        logs = np.append(logs, likelihood(z) - proposal.log_ratio(z))

    points = np.hstack(batches).reshape(dimension, -1, REPLICATES)
    weights = normalised(logs).reshape(-1, REPLICATES)
    size = CHUNK // REPLICATES * min(math.ceil(4 * wanted / CHUNK), 32)
    rows = np.array([generator.permutation(resampled(w, size, generator)) for w in weights.T]).T
    shares, columns = weights.sum(axis=0), np.arange(REPLICATES)
    # Copies of a point count as one heavier point.
    merged = np.bincount((rows * REPLICATES + columns).ravel(), np.resize(shares, rows.size))
    return Posterior(
        points[:, rows, columns].astype(np.float32),
        shares * REPLICATES,
        min(effective_count(merged.astype(float)), effective_count(weights)),
        bool(logs.max() > IMPOSSIBLE / 2),
    )
