"""Whole elements with many spots each, for what depends on the share of one surface."""

from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.life import Life
from rebarlife.forecast.inspection.access import predictive_of
from rebarlife.probability.sampling.points import CHUNK, SobolPoints, shifted_sets
from rebarlife.probability.sampling.settings import Settings


def element_normals(rows: int, count: int, settings: Settings) -> Array:
    points = SobolPoints(rows, int(settings.seed))
    return np.hstack([points.next_chunk() for _ in range(0, count, CHUNK)])[:, :count]


def nested_lives(
    chain: Chain, settings: Settings, elements: int, spots: int, keys: Sequence[str] = ()
) -> Iterator[tuple[list[Life], Array]]:
    """Blocks of lives, each with the weights of its elements; both counts are powers of 2.

    A block has the `spots` of its first element, then those of the second, and so on. Element i
    of all is in replicate i mod 32. Chains that name the same `keys` share their draws, key by key.
    """
    keys = keys or chain.random_keys
    rows = [keys.index(key) for key in chain.random_keys]
    if not rows:
        yield chain.median_lives(), np.ones(elements)
        return
    predictive, generator = predictive_of(chain, settings), settings.generator(20)
    drawn, weights = predictive.elements(element_normals(len(keys), elements, settings)[rows])
    own_of = shifted_sets(len(keys), spots, generator)
    step = max(CHUNK // spots, 1)
    for start in range(0, elements, step):
        some = drawn[start : start + step]
        spot_normals = predictive.spots(some, own_of(len(some))[rows])
        yield chain.lives(spot_normals), weights[start : start + step]
