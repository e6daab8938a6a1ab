"""Importance sampling from one normal law that is shaped like the failing points."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Normals, product
from rebarlife.probability.sampling.gaussians import effective_count

# Failing points crowd against the boundary. A law as thin as they are would miss earlier ages.
_THICKNESS = 0.6
_NEARER = 0.92


@dataclass(frozen=True)
class Shaped:
    """The columns of `axes` are orthonormal, and the first points at the failures.

    A share `unshifted` of the draws is standard normal. The others have these `means` and `sds`
    along the first few axes.
    """

    axes: Array
    means: Array
    sds: Array
    unshifted: float

    def draw(self, normals: Normals) -> tuple[Normals, Array]:
        """Points and their weights, from normals with one more row, which picks the law."""
        along = np.delete(normals, 1, axis=0)
        shaped = along[: len(self.sds)]
        means, sds = (part[:, None].astype(along.dtype) for part in (self.means, self.sds))
        shaped += (normals[1] > special.ndtri(self.unshifted)) * (means + (sds - 1) * shaped)
        return product(self.axes.astype(along.dtype), along), self._weights(shaped)

    def weights_at(self, z: Array) -> Array:
        return self._weights(self.axes[:, : len(self.sds)].T @ z)

    def _weights(self, along: Normals) -> Array:
        means, sds = (part[:, None].astype(along.dtype) for part in (self.means, self.sds))
        exponent = (np.square(along) - np.square((along - means) / sds)).sum(axis=0) / 2
        # Beyond these, single precision would slow down or overflow.
        ratio = np.exp(exponent.clip(-80, 80)).astype(float)
        return np.asarray(1 / (self.unshifted + (1 - self.unshifted) / self.sds.prod() * ratio))


def fit_shaped(z: Array, weights: Array, unshifted: float) -> Shaped:
    """Thin across the boundary, and as wide along it as the weighted failing points are."""
    weights = weights / weights.sum()
    centre = z @ weights
    # The first column of the factor is the direction of the centre, and the rest lie across it.
    across = np.linalg.qr(centre[:, None], mode="complete")[0][:, 1:]
    lateral = across.T @ z
    variances, turn = np.linalg.eigh((lateral * weights) @ lateral.T)
    # The most curved come first, since the first Sobol coordinates are the most even.
    order = np.argsort(-variances)
    # What chance alone gives among so many variables (Marchenko and Pastur).
    noise = (1 + np.sqrt(len(lateral) / effective_count(weights))) ** 2
    wide = np.sqrt(variances[order][variances[order] > noise])
    distance = float(np.linalg.norm(centre))
    return Shaped(
        np.column_stack([centre / distance, across @ turn[:, order]]),
        np.append(_NEARER * distance, np.zeros(len(wide))),
        np.append(_THICKNESS, wide),
        unshifted,
    )
