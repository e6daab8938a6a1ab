"""Laws that follow weighted points, to draw the next points from.

Precise readings leave a thin, curved ridge. It is straightened first, by a shear that keeps
volumes, so that a few normal components can follow it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rebarlife.arrays import Array, product
from rebarlife.probability.bayes.mixtures import invertible, monomials, pairs, split
from rebarlife.probability.sampling.gaussians import (
    Gaussians,
    effective_count,
    log_sum,
    moments,
)

_BROAD_SHARE = 0.06
_WIDENING = 1.15
_THIN = 0.4
"""Of the prior's standard deviation."""
_POINTS_PER_TERM = 4
TAIL_SHIFTS = (2.0, 3.5)
"""In standard deviations."""
_TAIL_WIDENING = 4.0


@dataclass(frozen=True)
class Proposal:
    """Points are `mean + axes @ (w + bend @ monomials(w))`, where w comes from the `mixture`.

    `mean` and `covariance` are those of the points that it follows.
    """

    mixture: Gaussians
    mean: Array
    covariance: Array
    axes: Array
    bend: Array | None = None

    @classmethod
    def of_prior(cls, dimension: int) -> "Proposal":
        mixture = Gaussians.around_origin(dimension, {1.0: 0.8, 2.0: 0.2})
        return cls(mixture, np.zeros(dimension), np.eye(dimension), np.eye(dimension))

    def draw(self, count: int, generator: np.random.Generator) -> tuple[Array, Array]:
        """Points, and the logarithms of the weights that make them standard normal."""
        w = self.mixture.draw(count, generator)
        density = log_sum(self.mixture.log_parts(w)) - np.linalg.slogdet(self.axes)[1]
        bent = w if self.bend is None else w + product(self.bend, monomials(w))
        z = product(self.axes, bent) + self.mean[:, None]
        return z, np.einsum("kn,kn->n", z, z) / -2 - density

    def mapped(self, matrix: Array, offset: Array) -> "Proposal":
        """The same law, for `matrix @ z + offset`."""
        mean, covariance = matrix @ self.mean + offset, matrix @ self.covariance @ matrix.T
        return replace(self, mean=mean, covariance=covariance, axes=matrix @ self.axes)

    def tail(self, rows: Sequence[int]) -> Gaussians:
        """A law that lies far out where one of these rows is high."""
        sds = np.sqrt(np.diag(self.covariance))[rows]
        steps = self.covariance[rows] / sds[:, None]
        means = np.vstack([self.mean + shift * steps for shift in TAIL_SHIFTS])
        widened = self.covariance * _TAIL_WIDENING ** min(1, 3 / len(self.mean))
        return Gaussians(
            np.full(len(means), 1 / len(means)), means, np.array([widened] * len(means))
        )

    def including(self, other: Gaussians, share: float) -> "Proposal":
        own, inverse = self.mixture, np.linalg.inv(self.axes)
        mixture = Gaussians(
            np.append((1 - share) * own.shares, share * other.shares),
            np.vstack([own.means, (other.means - self.mean) @ inverse.T]),
            np.concatenate([own.covariances, inverse @ other.covariances @ inverse.T]),
        )
        return replace(self, mixture=mixture)

    def refitted(self, z: Array, weights: Array, most_splits: int = 4) -> "Proposal":
        """For weighted points, with heavier tails than theirs and up to 2^`most_splits` parts."""
        kept = weights > 1e-3 * weights.mean()
        z, weights = z[:, kept], weights[kept] / weights[kept].sum()
        mean, covariance = moments(z, weights)
        covariance = self._steadied(covariance, effective_count(weights))
        variances, axes = (each[..., ::-1] for each in np.linalg.eigh(covariance))
        w = product(axes.T, z - mean[:, None])
        before = moments(w, weights)[1]
        bend = _straighten(w, weights, variances < _THIN**2)
        straight = np.diag(variances)
        if bend is not None:
            after = moments(w, weights)[1]
            straight = np.diag(variances * (np.diag(after) / np.diag(before)).clip(1e-4, 1))
        core = split(Gaussians(np.ones(1), 0 * mean[None], straight[None]), w, weights, most_splits)
        broad = np.diag(np.minimum(4 * variances, 1.5 * np.maximum(variances, 1)))
        # Widening costs more in more dimensions.
        widening = _WIDENING ** min(1, 6 / len(z))
        mixture = Gaussians(
            np.append((1 - _BROAD_SHARE) * core.shares, _BROAD_SHARE),
            np.vstack([core.means, 0 * mean]),
            np.concatenate([widening * core.covariances, broad[None]]),
        )
        return Proposal(mixture, mean, covariance, axes, bend)

    def _steadied(self, covariance: Array, count: float) -> Array:
        """A new covariance, with the old variance wherever chance could explain the change.

        The bounds of chance are Marchenko and Pastur's, narrowed so that real changes get through.
        """
        old = np.linalg.cholesky(self.covariance)
        inverse = np.linalg.inv(old)
        variances, axes = np.linalg.eigh(inverse @ covariance @ inverse.T)
        sds = np.sqrt(np.maximum(variances, 1e-6))
        chance = min(0.7 * math.sqrt(len(old) / count), 0.3)
        root = old @ axes * np.where((sds > 1 - chance) & (sds < 1 + chance / 2), 1.0, sds)
        return invertible(root @ root.T)


def _straighten(w: Array, weights: Array, is_thin: Array) -> Array | None:
    """Take from each thin row, in place, what a quadratic in the rows above it explains."""
    count, last_factors = effective_count(weights), pairs(len(w))[1]
    bend = np.zeros((len(w), len(last_factors)))
    for row in np.flatnonzero(is_thin[1:]) + 1:
        used = np.flatnonzero(last_factors <= row)
        if count < _POINTS_PER_TERM * len(used):
            break
        terms = monomials(w[:row])
        scales = np.sqrt(np.einsum("kn,kn,n->k", terms, terms, weights)) + 1e-150
        terms /= scales[:, None]
        weighted = terms * weights
        gram = weighted @ terms.T + 1e-9 * np.eye(len(terms))
        fitted = np.linalg.solve(gram, weighted @ w[row])
        left = w[row] - fitted @ terms
        # Chance alone explains a third as much.
        if weights @ left**2 < weights @ w[row] ** 2 * math.exp(-3 * len(used) / count):
            w[row], bend[row, used] = left, fitted / scales
    return bend if bend.any() else None
