"""Fitting a mixture of normal laws to weighted points, by expectation-maximisation."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, product
from rebarlife.probability.sampling.gaussians import Gaussians, effective_count

_POINTS_PER_PARAMETER = 3
_EM_STEPS = 6
_LEAST_GAIN = 0.01
_THINNEST = 1e-10


@cache
def pairs(dimension: int) -> tuple[NDArray[np.intp], ...]:
    """The two factors of each of the `monomials`: 0 for 1, and otherwise the row from 1 on."""
    return tuple(np.triu_indices(dimension + 1))


def monomials(z: Array) -> Array:
    """1, each row, and each product of two rows: a quadratic is then one matrix product."""
    terms = np.empty((len(pairs(len(z))[0]), z.shape[1]))
    terms[0], terms[1 : len(z) + 1] = 1, z
    start = len(z) + 1
    for index, row in enumerate(z):
        np.multiply(row, z[index:], out=terms[start : (start := start + len(z) - index)])
    return terms


def coefficients(constants: Array, slopes: Array, precisions: Array) -> Array:
    """Those of the `monomials` in c + b'z - z'Pz / 2, with a row for each quadratic."""
    rows, columns = pairs(slopes.shape[1] - 1)
    squares = precisions[:, rows, columns] * np.where(rows == columns, -0.5, -1.0)
    return np.column_stack([constants, slopes, squares])


def invertible(covariances: Array) -> Array:
    size = np.trace(covariances, axis1=-2, axis2=-1)[..., None, None]
    return np.asarray(covariances + (_THINNEST * size + 1e-20) * np.eye(covariances.shape[-1]))


def split(whole: Gaussians, z: Array, weights: Array, most_splits: int) -> Gaussians:
    """Halve every component again and again, as long as Akaike's criterion gains by it."""
    if not most_splits:
        return whole
    root, count = whole.roots[0], effective_count(weights)
    terms = monomials(product(np.linalg.inv(root), z - whole.means.T))
    claims, best = weights[None], None
    best_score = -len(z) / 2 - len(terms) / count
    for splits in range(1, most_splits + 1):
        if count < _POINTS_PER_PARAMETER * len(terms) * 2**splits:
            break
        claims = _large(_halved(terms, claims, len(z), count), len(z) / count)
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
    covariances = invertible(root @ best.covariances @ root.T)
    return Gaussians(best.shares, whole.means + best.means @ root.T, covariances)


def _halved(terms: Array, claims: Array, dimension: int, count: float) -> Array:
    """Each component's claims, cut in two across the direction in which it is most lopsided."""
    _, means, covariances = _components(terms, claims, dimension, count)
    halves = []
    for claim, mean, root in zip(claims, means, np.linalg.cholesky(covariances), strict=True):
        white = product(np.linalg.inv(root), terms[1 : dimension + 1] - mean[:, None])
        skew = np.einsum("kn,n->k", white, claim * np.einsum("kn,kn->n", white, white))
        beyond = np.einsum("k,kn->n", skew, white) > 0
        halves += [claim * beyond, claim * ~beyond]
    return np.array(halves)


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
    shares, (rows, columns) = sums[:, 0] / sums[:, 0].sum(), pairs(dimension)
    raw = np.empty((len(sums), dimension + 1, dimension + 1))
    raw[:, rows, columns] = raw[:, columns, rows] = sums / sums[:, :1]
    means = raw[:, 0, 1:]
    covariances = raw[:, 1:, 1:] - means[:, :, None] * means[:, None]
    # A component with few points borrows its shape from the others.
    pooled = np.einsum("c,ckj->kj", shares, covariances)
    borrowed = (dimension / (dimension + shares * count))[:, None, None]
    return shares, means, invertible((1 - borrowed) * covariances + borrowed * pooled)
