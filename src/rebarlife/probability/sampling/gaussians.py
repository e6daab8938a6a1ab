"""Mixtures of normal laws with full covariances, which can follow a thin, curved ridge."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, product

_SPLITS = (0, 2, 4)
_POINTS_PER_PARAMETER = 3
_EM_STEPS = 4
_LEAST_GAIN = 0.01
_BROAD_SHARE = 0.08
_WIDENING = 1.3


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


def covering(z: Array, weights: Array) -> Gaussians:
    """A mixture that follows the weighted points, with heavier tails than theirs."""
    kept = weights > 1e-3 * weights.mean()
    z, weights = z[:, kept], weights[kept] / weights[kept].sum()
    count, parameters = effective_count(weights), (len(z) + 1) * (len(z) + 2) / 2
    whole = best = _from_claims(z, weights[None], count)
    best_score = -np.inf
    for splits in _SPLITS:
        if splits and count < _POINTS_PER_PARAMETER * parameters * 2**splits:
            break
        fit = _from_claims(z, _cells(z, weights, splits), count)
        for _ in range(_EM_STEPS if splits else 0):
            parts = fit.log_parts(z)
            claims = weights * np.exp(np.maximum(parts - log_sum(parts), -50))
            fit = _from_claims(z, claims, count)
        # Akaike's criterion, per point.
        score = np.sum(weights * log_sum(fit.log_parts(z))) - len(fit.shares) * parameters / count
        if score < best_score + _LEAST_GAIN:
            break
        best, best_score = fit, score
    variances, axes = np.linalg.eigh(whole.covariances[0])
    broad = (axes * np.minimum(4 * variances, 1.5 * np.maximum(variances, 1))) @ axes.T
    # Widening costs more in more dimensions.
    widening = _WIDENING ** min(1, 6 / len(z))
    return Gaussians(
        np.append((1 - _BROAD_SHARE) * best.shares, _BROAD_SHARE),
        np.vstack([best.means, whole.means]),
        np.concatenate([widening * best.covariances, broad[None]]),
    )


def _cells(z: Array, weights: Array, splits: int) -> Array:
    """The weights within each cell, after halving every cell across its longest axis."""
    cells = [weights]
    for _ in range(splits):
        halves = []
        for cell in filter(np.any, cells):
            mean, covariance = moments(z, cell)
            beyond = np.einsum("k,kn->n", np.linalg.eigh(covariance)[1][:, -1], z - mean[:, None])
            halves += [cell * (beyond > 0), cell * (beyond <= 0)]
        cells = halves
    return np.array(cells)


def moments(z: Array, weights: Array) -> tuple[Array, Array]:
    """The mean and covariance of weighted columns."""
    kept = np.flatnonzero(weights > 1e-6 * weights.max())
    z, weights = z[:, kept], weights[kept] / weights[kept].sum()
    mean = np.einsum("kn,n->k", z, weights)
    centred = z - mean[:, None]
    return mean, np.einsum("kn,jn->kj", centred * weights, centred)


def _from_claims(z: Array, claims: Array, count: float) -> Gaussians:
    claims = claims[claims.sum(axis=1) > min(len(z) / count, claims.sum(axis=1).max() / 2)]
    shares = claims.sum(axis=1) / claims.sum()
    means, covariances = map(np.array, zip(*(moments(z, claim) for claim in claims), strict=True))
    # A component with few points borrows its shape from the others.
    pooled = np.einsum("c,ckj->kj", shares, covariances)
    borrowed = (len(z) / (len(z) + shares * count))[:, None, None]
    least = (1e-10 * np.trace(pooled) + 1e-20) * np.eye(len(z))
    return Gaussians(shares, means, (1 - borrowed) * covariances + borrowed * pooled + least)
