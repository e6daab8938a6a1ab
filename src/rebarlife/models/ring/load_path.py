"""The states that a ring with a free surface passes through, from the first rust on.

One rising number, the stage, names each state. Up to the bar's radius it is the displacement of
the elastic ring; up to the surface, the radius of the crack front; beyond, the displacement of
the surface. In a brittle ring the bar's displacement does not always rise with the stage: the
ring then snaps to the first later stage that takes it further. All is scaled as in `ring`.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.ring.cohesive import Scaled, integrate_inward, surface_displacement

# The elastic zone pushes hardest with the front at 0.486 of the outer radius. No snap is earlier.
_EARLIEST_SNAP = 0.48
# Where to look for snaps, before and after the radius at which the steep branch is lost.
_BEFORE = np.array([0, 0.4, 0.7, 0.88, 0.98])[:, None]
_AFTER = np.array([0, 0.2, 0.5, 0.8, 0.99, 1])[:, None]
_BLOCK = 10_000


class BarState(NamedTuple):
    displacement: Array
    pressure: Array


def state_at(ring: Scaled, stage: Array) -> BarState:
    front = np.minimum(np.maximum(stage, ring.bar), ring.surface)
    # Lamé's solution outside the front, where the hoop stress is ft.
    force = front * (front**2 - ring.surface**2) / (front**2 + ring.surface**2)
    displacement, force = integrate_inward(ring, front, np.maximum(stage, front), force)
    elastic_share = np.minimum(stage / ring.bar, 1)
    return BarState(elastic_share * displacement, -elastic_share * force / ring.bar)


class FrontPath(NamedTuple):
    """Stages up to surface cracking, among them each start of a snap: one column per ring."""

    stages: Array
    displacements: Array
    pressures: Array


def front_path(ring: Scaled, count: int) -> FrontPath:
    """For a flat batch of `count` rings."""
    bar, surface = (np.broadcast_to(radius, count) for radius in (ring.bar, ring.surface))
    start = np.maximum(_EARLIEST_SNAP * surface, bar + (surface - bar) / 10)
    brittle = ring.steep_length
    split = np.where((start < brittle) & (brittle < surface), brittle, (start + surface) / 2)
    stages = np.vstack([bar, start + _BEFORE * (split - start), split + _AFTER * (surface - split)])
    blocks = [state_at(ring, stages[rows]) for rows in row_blocks(stages)]
    heights, pressures = map(np.vstack, zip(*blocks, strict=True))

    row, column = np.nonzero((heights[1:-1] > heights[:-2]) & (heights[1:-1] > heights[2:]))
    left, middle, right = ((row + offset, column) for offset in range(3))
    snapping = search.subset(ring, column)
    stages[middle], _ = search.peak(
        lambda rings, stage: state_at(rings, stage).displacement,
        snapping,
        (stages[left], stages[middle], stages[right]),
        (heights[left], heights[middle], heights[right]),
    )
    heights[middle], pressures[middle] = state_at(snapping, stages[middle])
    return FrontPath(stages, heights, pressures)


def row_blocks(table: Array) -> list[slice]:
    """Rows to work on together: few calls, on arrays that stay in the processor's cache."""
    size = max(_BLOCK // max(table.shape[1], 1), 1)
    return [slice(start, start + size) for start in range(0, len(table), size)]


def pressure_at(ring: Scaled, displacement: Values) -> Array:
    """The pressure on the bar in the first state that reaches a `displacement` there."""
    ring_shape, shape = search.shape_of(ring), search.shape_of((ring, displacement))
    count = int(np.prod(ring_shape))
    rings = search.flattened(ring, ring_shape)
    path = front_path(rings, count)
    column = np.broadcast_to(np.arange(count).reshape(ring_shape), shape).ravel()
    wanted = np.broadcast_to(displacement, shape).ravel()

    stage = surface_displacement(ring, displacement).ravel()
    first, furthest = path.displacements[0, column], path.displacements.max(axis=0)[column]
    elastic = np.flatnonzero(wanted <= first)
    stage[elastic] = wanted[elastic]
    cracking = np.flatnonzero((wanted > first) & (wanted <= furthest))
    stage[cracking] = front_stage(rings, path, column[cracking], wanted[cracking])
    return state_at(ring, stage.reshape(shape)).pressure


def front_stage(ring: Scaled, path: FrontPath, columns: search.Indices, wanted: Array) -> Array:
    """The first stage at which some rings of a path reach a displacement that the path spans."""
    row = np.argmax(path.displacements[:, columns] >= wanted, axis=0)
    before, after = (row - 1, columns), (row, columns)
    return search.root(
        lambda problem, at: 1 - state_at(problem[0], at).displacement / problem[1],
        (search.subset(ring, columns), wanted),
        (path.stages[before], path.stages[after]),
        (1 - path.displacements[before] / wanted, 1 - path.displacements[after] / wanted),
    )


def landing_stage(ring: Scaled, reach: Array) -> Array:
    """The first stage with a cracked surface that passes `reach`, the front path's furthest."""
    stage: Array = np.broadcast_to(ring.surface, reach.shape) * (1 + 1e-9)
    snaps = np.flatnonzero(state_at(ring, stage).displacement < reach)
    stage[snaps] = surface_displacement(search.subset(ring, snaps), reach[snaps])
    return stage
