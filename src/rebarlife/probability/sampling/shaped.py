"""Importance sampling from one normal law that is shaped like the failing points."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Normals, product
from rebarlife.probability.sampling.gaussians import effective_count

# Few draws fail on the side of the origin, so the law is thin there. Its far side stays as wide as
# a standard normal, since the earliest ages lie there.
_NEAR_SD = 0.6
_NEARER = 0.92


@dataclass(frozen=True)
class Shaped:
    """The columns of `axes` are orthonormal, and the first points at the failures.

    A share `unshifted` of the draws is standard normal. The others have their median at `distance`
    along the first axis, and these `sds` along the next few.
    """

    axes: Array
    distance: float
    sds: Array
    unshifted: float

    def draw(self, normals: Normals) -> tuple[Normals, Array]:
        """Points and their weights, from normals with one more row, which picks the law."""
        along = np.delete(normals, 1, axis=0)
        is_shaped = normals[1] > float(special.ndtri(self.unshifted))
        along[0] += is_shaped * (self.distance + (_NEAR_SD - 1) * np.minimum(along[0], 0))
        wide = along[1 : 1 + len(self.sds)]
        wide += is_shaped * wide * (self.sds[:, None] - 1).astype(along.dtype)
        return product(self.axes.astype(along.dtype), along), self._weights(along[0], wide)

    def weights_at(self, z: Array) -> Array:
        along = self.axes.T @ z
        return self._weights(along[0], along[1 : 1 + len(self.sds)])

    def _weights(self, first: Normals, wide: Normals) -> Array:
        beyond = first - self.distance
        squares = np.square(first) - np.square(np.minimum(beyond, beyond / _NEAR_SD))
        squares += (1 - self.sds**-2).astype(wide.dtype) @ np.square(wide)
        # Beyond these, single precision would slow down or overflow.
        ratio = np.exp((squares / 2).clip(-80, 80)).astype(float)
        ratio *= 1 + (1 / _NEAR_SD - 1) * (beyond < 0)
        return np.asarray(1 / (self.unshifted + (1 - self.unshifted) / self.sds.prod() * ratio))


def fit_shaped(z: Array, weights: Array, unshifted: float) -> Shaped:
    """As wide along the boundary as the weighted failing points are."""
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
        _NEARER * distance,
        wide,
        unshifted,
    )
