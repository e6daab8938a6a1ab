"""Mixtures of normal laws that follow weighted points, to draw the next points from."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, product
from rebarlife.probability.sampling.gaussians import Gaussians, effective_count, moments

_POINTS_PER_PARAMETER = 3
_EM_STEPS = 6
_LEAST_GAIN = 0.01
_BROAD_SHARE = 0.06
_WIDENING = 1.2
_THINNEST = 1e-10


@cache
def _pairs(dimension: int) -> tuple[NDArray[np.intp], ...]:
    return tuple(np.triu_indices(dimension + 1))


def monomials(z: Array) -> Array:
    """1, each row, and each product of two rows: a quadratic is then one matrix product."""
    terms = np.empty((len(_pairs(len(z))[0]), z.shape[1]))
    terms[0], terms[1 : len(z) + 1] = 1, z
    start = len(z) + 1
    for index, row in enumerate(z):
        np.multiply(row, z[index:], out=terms[start : (start := start + len(z) - index)])
    return terms


def coefficients(constants: Array, slopes: Array, precisions: Array) -> Array:
    """Those of the `monomials` in c + b'z - z'Pz / 2, with a row for each quadratic."""
    rows, columns = _pairs(slopes.shape[1] - 1)
    squares = precisions[:, rows, columns] * np.where(rows == columns, -0.5, -1.0)
    return np.column_stack([constants, slopes, squares])


@dataclass(frozen=True)
class Proposal:
    """`mixture` is drawn from. `mean` and `covariance` are those of what it follows."""

    mixture: Gaussians
    mean: Array
    covariance: Array

    @classmethod
    def of_prior(cls, dimension: int) -> "Proposal":
        mixture = Gaussians.around_origin(dimension, {1.0: 0.8, 2.0: 0.2})
        return cls(mixture, np.zeros(dimension), np.eye(dimension))

    @cached_property
    def _root(self) -> Array:
        return np.linalg.cholesky(self.covariance).astype(float)

    def mapped(self, matrix: Array, offset: Array) -> "Proposal":
        """The same law, for `matrix @ z + offset`."""
        shares, means = self.mixture.shares, self.mixture.means @ matrix.T + offset
        mixture = Gaussians(shares, means, matrix @ self.mixture.covariances @ matrix.T)
        return Proposal(mixture, matrix @ self.mean + offset, matrix @ self.covariance @ matrix.T)

    def refitted(self, z: Array, weights: Array, most_splits: int = 4) -> "Proposal":
        """For weighted points, with heavier tails than theirs and up to 2^`most_splits` parts."""
        kept = weights > 1e-3 * weights.mean()
        z, weights = z[:, kept], weights[kept] / weights[kept].sum()
        count = effective_count(weights)
        mean, covariance = self._outline(z, weights, count)
        best = Gaussians(np.ones(1), mean[None], covariance[None])
        if most_splits:
            best = _split(best, z, weights, most_splits)
        variances, axes = np.linalg.eigh(covariance)
        broad = (axes * np.minimum(4 * variances, 1.5 * np.maximum(variances, 1))) @ axes.T
        # Widening costs more in more dimensions.
        widening = _WIDENING ** min(1, 6 / len(z))
        mixture = Gaussians(
            np.append((1 - _BROAD_SHARE) * best.shares, _BROAD_SHARE),
            np.vstack([best.means, mean]),
            np.concatenate([widening * best.covariances, broad[None]]),
        )
        return Proposal(mixture, mean, covariance)

    def _outline(self, z: Array, weights: Array, count: float) -> tuple[Array, Array]:
        """The points' moments; but the old variance stays where chance could explain the change.

        The bounds of chance are Marchenko and Pastur's, narrowed so that real changes get through.
        """
        mean, covariance = moments(z, weights)
        inverse = np.linalg.inv(self._root)
        variances, axes = np.linalg.eigh(inverse @ covariance @ inverse.T)
        sds = np.sqrt(np.maximum(variances, 1e-6))
        chance = min(0.7 * math.sqrt(len(z) / count), 0.3)
        root = self._root @ axes * np.where(np.abs(sds - 1) < chance, 1.0, sds)
        return mean, _invertible(root @ root.T)


def _invertible(covariances: Array) -> Array:
    size = np.trace(covariances, axis1=-2, axis2=-1)[..., None, None]
    return np.asarray(covariances + (_THINNEST * size + 1e-20) * np.eye(covariances.shape[-1]))


def _split(whole: Gaussians, z: Array, weights: Array, most_splits: int) -> Gaussians:
    """Halve every component again and again, as long as Akaike's criterion gains by it."""
    root, count = whole.roots[0], effective_count(weights)
    centred = z - whole.means.T
    terms = monomials(product(np.linalg.inv(root), centred))
    claims, best = weights[None], None
    best_score = -len(z) / 2 - len(terms) / count
    for splits in range(2, most_splits + 1):
        if count < _POINTS_PER_PARAMETER * len(terms) * 2**splits:
            break
        for _ in range(1 + (splits == 2)):
            _, means, covariances = _components(terms, claims, len(z), count)
            axes = np.linalg.eigh(root @ covariances @ root.T)[1][..., -1]
            beyond = product(axes, centred) > (axes * (means @ root.T)).sum(axis=1)[:, None]
            claims = _large(np.vstack([claims * beyond, claims * ~beyond]), len(z) / count)
        for _ in range(_EM_STEPS):
            fit = Gaussians(*_components(terms, claims, len(z), count))
            parts = product(coefficients(*natural(fit)), terms)
            largest = parts.max(axis=0)
            parts = np.exp(np.maximum(parts - largest, -50))
            total = parts.sum(axis=0)
            claims = _large(parts * (weights / total), len(z) / count)
        score = np.sum(weights * (np.log(total) + largest)) - len(fit.shares) * len(terms) / count
        if score < best_score + _LEAST_GAIN:
            break
        best, best_score = fit, score
    if best is None:
        return whole
    covariances = _invertible(root @ best.covariances @ root.T)
    return Gaussians(best.shares, whole.means + best.means @ root.T, covariances)


def natural(mixture: Gaussians) -> tuple[Array, Array, Array]:
    """The logarithm of each weighted component, in the form that `coefficients` takes."""
    precisions = np.linalg.inv(mixture.covariances).astype(float)
    slopes = np.einsum("ckj,cj->ck", precisions, mixture.means)
    return mixture.log_heights - (slopes * mixture.means).sum(axis=1) / 2, slopes, precisions


def _large(claims: Array, least: float) -> Array:
    shares = claims.sum(axis=1)
    return np.asarray(claims[shares > min(least, shares.max() / 2)])


def _components(
    terms: Array, claims: Array, dimension: int, count: float
) -> tuple[Array, Array, Array]:
    # In blocks, for the reason that `product` gives.
    starts = range(0, terms.shape[1], 512)
    sums = np.sum([claims[:, i : i + 512] @ terms[:, i : i + 512].T for i in starts], axis=0)
    shares, (rows, columns) = sums[:, 0] / sums[:, 0].sum(), _pairs(dimension)
    raw = np.empty((len(sums), dimension + 1, dimension + 1))
    raw[:, rows, columns] = raw[:, columns, rows] = sums / sums[:, :1]
    means = raw[:, 0, 1:]
    covariances = raw[:, 1:, 1:] - means[:, :, None] * means[:, None]
    # A component with few points borrows its shape from the others.
    pooled = np.einsum("c,ckj->kj", shares, covariances)
    borrowed = (dimension / (dimension + shares * count))[:, None, None]
    return shares, means, _invertible((1 - borrowed) * covariances + borrowed * pooled)
