"""After an inspection: which input is still worth measuring?

More readings cannot take away the differences between spots. They can only tell what the spots
share, so each input is valued by how far knowing that would move pf.
"""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.updating.predictive import Predictive
from rebarlife.probability.sampling.mixture import Mixture
from rebarlife.probability.sampling.points import CHUNK, SobolPoints

_CHUNKS = 4
_DEGREES = np.arange(1, 4)


def pf_moves(
    failed: Callable[[Array], Array],
    predictive: Predictive,
    groups: Mapping[str, Sequence[int]],
    seed: int,
    mixture: Mixture | None,
) -> dict[str, float]:
    """The standard deviation of pf given the element's centre and scatter for each group of rows.

    It comes from a regression of failure on cubics in those.
    """
    size = len(predictive.space.keys)
    points, angle = SobolPoints(2 * size + 1, seed), math.acos(math.sqrt(predictive.correlation))
    parts = []
    for start in range(0, _CHUNKS * CHUNK, CHUNK):
        normals = points.next_chunk()
        z, weights = mixture.draw(normals[:-size]) if mixture else (normals[:size], None)
        # A turn shares the mixture's shift between the element and its spot.
        shared = math.cos(angle) * z + math.sin(angle) * normals[-size:]
        own = math.sin(angle) * z - math.cos(angle) * normals[-size:]
        elements, shares = predictive.elements(shared, start)
        outcomes = failed(predictive.spots(elements, own[..., None]))
        shares = shares if weights is None else shares * weights
        parts.append((elements.centres, np.log(elements.spreads + 1e-9), outcomes, shares))
    centres, spreads, outcomes, weights = map(np.hstack, zip(*parts, strict=True))
    return {
        name: _explained(np.vstack([centres[rows], spreads[rows]]), outcomes, weights)
        for name, rows in groups.items()
    }


def _explained(causes: Array, outcomes: Array, weights: Array) -> float:
    weights = weights / weights.sum()
    causes = causes - np.average(causes, axis=1, weights=weights)[:, None]
    sds = np.sqrt(np.average(causes**2, axis=1, weights=weights))
    if not (varies := sds > 1e-9).any():
        return 0.0
    standard = causes[varies] / sds[varies, None]
    terms = np.vstack([*special.eval_hermitenorm(_DEGREES[:, None, None], standard)])
    terms -= np.average(terms, axis=1, weights=weights)[:, None]
    covariances = np.einsum("kn,n->k", terms, weights * outcomes)
    gram = np.einsum("kn,jn->kj", terms * weights, terms)
    return math.sqrt(max(covariances @ np.linalg.lstsq(gram, covariances)[0], 0))
