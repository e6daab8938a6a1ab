"""Cells through an element, shared by all draws. Depths (mm) are from the face as built."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array

_CELLS_IN_COVER = 14
_FINE_COVERS = 1.5
_GROWTH = 0.3
_FEWEST_IN_LAYER = 3
_LEAST_COVER = 15.0


def cell_edges(
    joints: Iterable[float], cover: float, is_back_exposed: bool, fineness: float = 1.0
) -> Array:
    """Edges that include the `joints`: even down to well below the usual `cover`, then growing.

    The last joint is the back of the element; if that is exposed, cells shrink again towards it.
    """
    marks = sorted(set(joints))
    cover = max(cover, _LEAST_COVER)
    size, fine_until = cover / _CELLS_IN_COVER, max(_FINE_COVERS * cover, marks[-2] + cover / 4)
    edges = [np.array(marks[:1])]
    for top, bottom in pairwise(marks):
        depths = top + (bottom - top) * np.linspace(0, 1, 2001) ** 2
        beyond = np.minimum(depths - fine_until, marks[-1] - depths if is_back_exposed else np.inf)
        per_mm = fineness / (size + _GROWTH * np.maximum(beyond, 0))
        counts = np.append(0, np.cumsum(np.diff(depths) * (per_mm[1:] + per_mm[:-1]) / 2))
        least = _FEWEST_IN_LAYER * fineness * min(1, (bottom - top) / size)
        cells = max(round(counts[-1]), round(least), 1)
        edges.append(np.interp(np.linspace(0, counts[-1], cells + 1)[1:], counts, depths))
    return np.concatenate(edges)


class Probe(NamedTuple):
    """Reads the content at one depth for each draw, from the four nearest cells."""

    cells: NDArray[np.intp]
    weights: Array

    def __call__(self, contents: Array) -> Array:
        near = contents.take(self.cells)
        value = np.einsum("ij,ij->j", near, self.weights)
        # A cubic may swing past its points, as beside a joint.
        return np.asarray(value.clip(near.min(axis=0), near.max(axis=0)))


def probe(centres: Array, depths: Array) -> Probe:
    """For contents with a row for each of the `depths`, and a column for each of the `centres`."""
    count = min(4, len(centres))
    first = np.clip(np.searchsorted(centres, depths) - 2, 0, len(centres) - count)
    cells = first + np.arange(count)[:, None]
    at, weights = centres[cells], np.ones((count, len(depths)))
    for own in range(count):
        for other in range(count):
            if other != own:
                weights[own] *= (depths - at[other]) / (at[own] - at[other])
    return Probe(cells + len(centres) * np.arange(len(depths)), weights)
