"""Mixtures of normal laws with full covariances, and weighted points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, product


def log_sum(logs: Array, axis: int = 0) -> Array:
    """ln Σ exp, for finite `logs`."""
    largest = logs.max(axis=axis, keepdims=True)
    # Subnormal numbers are slow, and add nothing.
    terms = np.exp(np.maximum(logs - largest, -100))
    return np.asarray(np.log(terms.sum(axis=axis)) + largest.squeeze(axis))


def normalised(log_weights: Array) -> Array:
    weights = np.exp(np.maximum(log_weights - log_weights.max(), -200))
    return np.asarray(weights / weights.sum())


def effective_count(weights: Array) -> float:
    """Kish's count of equally weighted points that would tell as much."""
    return float(weights.sum() ** 2 / np.square(weights).sum())


def resampled(weights: Array, count: int, generator: np.random.Generator) -> NDArray[np.intp]:
    """The indices of `count` equally weighted points, by systematic resampling."""
    positions = (generator.random() + np.arange(count)) / count
    return np.searchsorted(np.cumsum(weights)[:-1] / weights.sum(), positions)


def scattered(roots: Array, chosen: NDArray[np.intp], normals: Array) -> Array:
    """Each column of `normals` times the root of the covariance that was `chosen` for it."""
    result = np.empty_like(normals)
    for index, root in enumerate(roots):
        columns = np.flatnonzero(chosen == index)
        result[:, columns] = product(root, normals[:, columns])
    return result


@dataclass(frozen=True)
class Gaussians:
    """The first axis of each array runs over the components."""

    shares: Array
    means: Array
    covariances: Array

    @classmethod
    def around_origin(cls, dimension: int, scales: dict[float, float]) -> "Gaussians":
        """Round components, from the share of each standard deviation."""
        covariances = np.array([scale**2 * np.eye(dimension) for scale in scales])
        return cls(np.array([*scales.values()]), np.zeros((len(scales), dimension)), covariances)

    @cached_property
    def roots(self) -> Array:
        return np.linalg.cholesky(self.covariances).astype(float)

    @cached_property
    def log_heights(self) -> Array:
        diagonals = np.diagonal(self.roots, axis1=1, axis2=2)
        return np.asarray(np.log(self.shares) - np.log(diagonals).sum(axis=1))

    @cached_property
    def _whitening(self) -> Array:
        inverses = np.linalg.inv(self.roots)
        return np.vstack([*np.concatenate([inverses, -inverses @ self.means[..., None]], axis=2)])

    def log_parts(self, z: Array) -> Array:
        """Each component's weighted density, without the powers of 2π."""
        white = product(self._whitening, np.vstack([z, np.ones(z.shape[1])]))
        white = white.reshape(len(self.shares), *z.shape)
        return np.asarray(self.log_heights[:, None] - np.einsum("ckn,ckn->cn", white, white) / 2)

    def log_ratio(self, z: Array) -> Array:
        """The density over the standard normal one."""
        return np.asarray(log_sum(self.log_parts(z)) + np.einsum("kn,kn->n", z, z) / 2)

    def draw(self, count: int, generator: np.random.Generator) -> Array:
        chosen = np.searchsorted(np.cumsum(self.shares)[:-1], generator.random(count))
        normals = generator.standard_normal((self.means.shape[1], count))
        return np.asarray(self.means.T[:, chosen] + scattered(self.roots, chosen, normals))


def moments(z: Array, weights: Array) -> tuple[Array, Array]:
    """The mean and covariance of weighted columns."""
    kept = np.flatnonzero(weights > 1e-6 * weights.max())
    z, weights = z[:, kept], weights[kept] / weights[kept].sum()
    mean = np.einsum("kn,n->k", z, weights)
    centred = z - mean[:, None]
    return mean, np.einsum("kn,jn->kj", centred * weights, centred)
