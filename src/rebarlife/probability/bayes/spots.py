"""The likelihood of what all spots share, with each spot's own normals integrated out.

A spot's normals are `centre + spread × its own`. Each integral here is exact or an unbiased
estimate, so importance sampling on top of it stays exact.
"""

import math
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.bayes.tempering import IMPOSSIBLE, LogLikelihood, adapt, barrier
from rebarlife.probability.sampling.gaussians import Gaussians, log_sum, scattered

Branches = Sequence[tuple[float, LogLikelihood]]
"""The kinds of spot that this may be, each with its probability."""

_AT_ONCE = 8192
_UNGUIDED_SHARE = 0.1
_LEARNING_DRAWS = 4096
_REACH = 30.0
_NODES = 512
_MOST_NODES = 8192
_NEGLIGIBLE = 200.0


class Term(Protocol):
    """A factor of the likelihood."""

    def cost(self, draws: int) -> float:
        """Roughly, the evaluations of the model for each centre."""

    def __call__(
        self, centres: Array, draws: int, generator: np.random.Generator, /
    ) -> tuple[Array, Array | float]:
        """The logarithm at each centre, and the relative variance of one of the `draws`."""


def either(branches: Branches, z: Array) -> Array:
    return log_sum(np.array([math.log(share) + branch(z) for share, branch in branches]))


class Exact:
    """Spots with no normals of their own."""

    def __init__(self, log_likelihood: LogLikelihood, cost: float) -> None:
        self._log_likelihood, self._cost = log_likelihood, cost

    def cost(self, draws: int) -> float:
        return self._cost

    def __call__(self, centres: Array, draws: int, _: np.random.Generator) -> tuple[Array, float]:
        return self._log_likelihood(centres), 0.0


class Line:
    """Any number of spots with smooth likelihoods of one and the same normal, by quadrature."""

    def __init__(self, spots: Sequence[tuple[LogLikelihood, int]], spread: float) -> None:
        """Each spot comes with the number of times that it occurs."""
        from scipy.interpolate import CubicSpline

        self._centres = np.sinh(np.linspace(-1, 1, 129) * math.asinh(_REACH))
        total = sum(count * self._integral(spot, spread) for spot, count in spots)
        self._spline = CubicSpline(self._centres, np.asarray(total))

    def _integral(self, log_likelihood: LogLikelihood, spread: float) -> Array:
        low, high = -_REACH, _REACH
        for _ in range(3):
            nodes = np.linspace(low, high, _NODES)
            logs = log_likelihood(nodes[None])
            inside = np.flatnonzero(logs >= logs.max() - _NEGLIGIBLE)
            low, high = nodes[max(inside[0] - 1, 0)], nodes[min(inside[-1] + 1, _NODES - 1)]
        nodes = np.linspace(low, high, int(np.clip((high - low) / spread, _NODES, _MOST_NODES)))
        spread = max(spread, nodes[1] - nodes[0])
        kernel = np.square((nodes - self._centres[:, None]) / spread) / -2
        return log_sum(kernel + log_likelihood(nodes[None]), axis=1)

    def cost(self, draws: int) -> float:
        return 0.1

    def __call__(self, centres: Array, draws: int, _: np.random.Generator) -> tuple[Array, float]:
        return np.asarray(self._spline(centres[0].clip(-_REACH, _REACH)), dtype=float), 0.0


class Spot:
    """Any one spot, by importance sampling that is guided by the spot's own posterior.

    `best` is the highest log-likelihood that was met there.
    """

    def __init__(
        self, branches: Branches, dimension: int, spread: float, generator: np.random.Generator
    ) -> None:
        self._guides = []
        self.best = -math.inf
        for share, branch in branches:
            proposal, best = adapt(branch, dimension, lambda: _LEARNING_DRAWS, generator)
            self._guides.append((math.log(share), _Guide(branch, proposal, spread)))
            self.best = max(self.best, best)

    def cost(self, draws: int) -> float:
        return draws * len(self._guides)

    def __call__(
        self, centres: Array, draws: int, generator: np.random.Generator
    ) -> tuple[Array, Array]:
        def estimate(some: Array) -> Array:
            parts = [share + guide.logs(some, draws, generator) for share, guide in self._guides]
            logs = log_sum(np.array(parts))
            mean = log_sum(logs, axis=1) - math.log(draws)
            ratios = np.exp(np.clip(logs - mean[:, None], -100, math.log(draws)))
            return np.array([mean, np.where(mean > IMPOSSIBLE, ratios.var(axis=1, ddof=1), draws)])

        mean, variance = _in_blocks(estimate, centres, draws)
        return mean, variance


class _Guide:
    """The posterior over the prior stands in for the likelihood, and has a closed integral."""

    def __init__(self, log_likelihood: LogLikelihood, fit: Gaussians, spread: float) -> None:
        self._log_likelihood, self._fit, self._spread = log_likelihood, fit, spread
        dimension = fit.means.shape[1]
        precisions = np.linalg.inv(fit.covariances)
        self._covariances = np.linalg.inv(precisions + (spread**-2 - 1) * np.eye(dimension))
        self._covariances = (self._covariances + self._covariances.swapaxes(1, 2)) / 2
        roots = np.linalg.cholesky(self._covariances)
        self._roots = np.concatenate([roots, spread * np.eye(dimension)[None]]).astype(float)
        self._precisions = precisions
        diagonals = np.diagonal(roots, axis1=1, axis2=2)
        self._heights = fit.log_heights + np.log(diagonals / spread).sum(axis=1)

    def logs(self, centres: Array, draws: int, generator: np.random.Generator) -> Array:
        """Estimates of the log-likelihood: a row of `draws` for each centre."""
        dimension, count = centres.shape
        offsets = self._fit.means[..., None] - centres
        pulls = self._precisions @ offsets + centres
        means = centres + self._covariances @ pulls
        # Each component's integral, from its integrand at the peak.
        gaps = means - self._fit.means[..., None]
        squares = gaps * (self._precisions @ gaps) + ((means - centres) / self._spread) ** 2
        parts = self._heights[:, None] - (squares - means**2).sum(axis=1) / 2
        whole = log_sum(parts)

        edges = (1 - _UNGUIDED_SHARE) * np.exp(np.maximum(parts - whole, -100)).cumsum(axis=0)
        strata = (np.arange(draws) + generator.random((count, 1))) / draws
        chosen = (strata > edges[..., None]).sum(axis=0).ravel()
        z = scattered(self._roots, chosen, generator.standard_normal((dimension, count * draws)))
        z += np.concatenate([means, centres[None]])[chosen, :, np.arange(count).repeat(draws)].T
        guided = self._fit.log_ratio(z) - whole.repeat(draws) + math.log(1 - _UNGUIDED_SHARE)
        logs = self._log_likelihood(z) - np.logaddexp(guided, math.log(_UNGUIDED_SHARE))
        return np.asarray(logs.reshape(count, draws))


class Survey:
    """Many spots that answered the same yes-or-no questions, by counting simulated answers.

    `violations` has a row for each different set of answers, of which there are `counts`. The
    estimate is the chance of drawing the answers, without replacement, from the simulated ones.
    """

    def __init__(
        self,
        violations: Callable[[Array, np.random.Generator], Array],
        counts: Sequence[int],
        spread: float,
    ) -> None:
        self._violations, self._counts, self._spread = violations, counts, spread
        self._draws = 3 * sum(counts) + 32

    def cost(self, draws: int) -> float:
        return self._draws / 2

    def __call__(
        self, centres: Array, draws: int, generator: np.random.Generator
    ) -> tuple[Array, float]:
        def estimate(some: Array) -> Array:
            z = some.repeat(self._draws, axis=1)
            z += self._spread * generator.standard_normal(z.shape)
            total = np.zeros(some.shape[1])
            for row, count in zip(self._violations(z, generator), self._counts, strict=True):
                by_centre = row.reshape(-1, self._draws)
                alike = np.maximum((by_centre <= 0).sum(axis=1), count)
                total += special.gammaln(alike + 1) - special.gammaln(alike - count + 1)
                total += barrier(np.partition(by_centre, count - 1)[:, count - 1])
            return total

        return _in_blocks(estimate, centres, self._draws), 0.0


def _in_blocks(estimate: Callable[[Array], Array], centres: Array, draws: int) -> Array:
    step = max(_AT_ONCE // draws, 1)
    return np.hstack([estimate(centres[:, i : i + step]) for i in range(0, centres.shape[1], step)])
