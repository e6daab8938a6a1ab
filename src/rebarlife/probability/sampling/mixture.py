"""Importance sampling from unit normals around several centres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Normals, product
from rebarlife.probability.sampling.gaussians import effective_count

_MOST_CENTRES = 12
_EM_STEPS = 8
_FARTHEST_IN_SINGLES = 6.0
"""The weights around a farther centre could overflow in single precision."""


@dataclass(frozen=True)
class Mixture:
    """One row of `centres` per component, each drawn with its entry of `shares`."""

    centres: Array
    shares: Array

    def log_ratios(self, z: Normals) -> Array:
        """Each component's weighted density over the standard normal one, as logarithms."""
        ratios = product(self.centres.astype(z.dtype, copy=False), z)
        ratios += self._offsets.astype(z.dtype, copy=False)
        return ratios

    def log_ratio(self, z: Array) -> Array:
        ratios = self.log_ratios(z)
        if len(ratios) == 1:
            return np.asarray(ratios[0])
        largest = ratios.max(axis=0)
        return np.asarray(largest + np.log(np.exp(ratios - largest).sum(axis=0)))

    def draw(self, normals: Normals) -> tuple[Normals, Array]:
        """Points and their weights, from normals with one more row, which picks the component."""
        is_near = np.linalg.norm(self.centres, axis=1).max() <= _FARTHEST_IN_SINGLES
        edges = special.ndtri(np.append(0, np.cumsum(self.shares)[:-1].clip(max=1)))
        kind = normals.dtype if is_near else np.dtype(float)
        rows = np.vstack([normals, normals[1] > edges[:, None].astype(kind)], dtype=kind)
        z = product(self._transform.astype(kind), rows)
        if is_near:
            return z, 1 / np.exp(self.log_ratios(z)).sum(axis=0).astype(float)
        return z, np.exp(-self.log_ratio(z))

    @cached_property
    def _offsets(self) -> Array:
        return np.asarray(np.log(self.shares) - np.square(self.centres).sum(axis=1) / 2)[:, None]

    @cached_property
    def _transform(self) -> Array:
        """A rotation, then the step from each centre to the next.

        The rotation lays the first, most even, Sobol coordinates across the failure boundary.
        """
        axes = np.linalg.svd(self.centres.T * np.sqrt(self.shares))[0]
        steps = np.diff(self.centres.T, prepend=0)
        return np.hstack([np.insert(axes, 1, 0, axis=1), steps])


def fit_mixture(z: Array, weights: Array) -> Mixture:
    """The mixture of as few components as the weighted points call for."""
    count, weights = effective_count(weights), weights / weights.sum()
    best = Mixture((z @ weights)[None], np.ones(1))
    density = best.log_ratio(z)
    # Schwarz's criterion, per point.
    least_gain = max((len(z) + 1) / 2 * np.log(count + 1) / count, 0.02)
    while len(best.shares) < _MOST_CENTRES:
        trials = [_refined(best, seed, z, weights) for seed in _badly_covered(best, z, weights)]
        densities = [trial.log_ratio(z) for trial in trials]
        gains = [weights @ (new - density) for new in densities]
        winner = int(np.argmax(gains))
        if gains[winner] < least_gain:
            break
        best, density = trials[winner], densities[winner]
    return best


def _badly_covered(mixture: Mixture, z: Array, weights: Array) -> list[Array]:
    """Seeds for one more component: the farthest point, and the farthest along the widest axis."""
    residuals = z - mixture.centres.T[:, mixture.log_ratios(z).argmax(axis=0)]
    counts = weights > 0.05 * weights.mean()
    widest = np.linalg.eigh((residuals * weights) @ residuals.T)[1][:, -1]
    distances = np.square(residuals).sum(axis=0), np.abs(widest @ residuals)
    return [z[:, index] for index in {int(np.argmax(distance * counts)) for distance in distances}]


def _refined(mixture: Mixture, seed: Array, z: Array, weights: Array) -> Mixture:
    """Expectation-maximisation, after adding a component at `seed`."""
    mixture = Mixture(np.vstack([mixture.centres, seed]), np.append(0.8 * mixture.shares, 0.2))
    for _ in range(_EM_STEPS):
        ratios = mixture.log_ratios(z)
        claims = np.exp(ratios - ratios.max(axis=0))
        claims *= weights / claims.sum(axis=0)
        shares = claims.sum(axis=1)
        kept = shares > 1e-9
        mixture = Mixture(claims[kept] @ z.T / shares[kept, None], shares[kept])
    return mixture
