"""Chloride in a treated element, by finite volumes for many draws at once. Derived.

Each step is Crank and Nicolson's, on the spread that each layer gains in it. The first two after a
change are implicit, which damps the jump. Content and flux are continuous at a joint.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.protection.build_up import BuildUp
from rebarlife.models.treatment.mesh import cell_edges, probe
from rebarlife.models.treatment.phases import Phase, step_ages

_IMPLICIT_STEPS = 2
_DRAWS_AT_ONCE = 1024
_SPREADS = (1e-12, 1e10)
"""Of one step (mm²): beyond these nothing moves, or all is even."""
_NEAREST = 1e-3


class Exposure(NamedTuple):
    """The contents share one unit. An overlay's face needs no `build_up`."""

    surface: Values
    initial: Values
    convection_depth: Values
    build_up: BuildUp | None


class Grid(NamedTuple):
    """The cells' `edges` (mm), and the `ages` (years) of each phase's steps."""

    edges: Array
    ages: list[Array]
    is_back_exposed: bool

    @property
    def centres(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    def first_cell(self, depth: float) -> int:
        return int(np.searchsorted(self.centres, depth))


def grid_for(
    phases: Sequence[Phase], cover: float, back: float, is_back_exposed: bool, fineness: float = 1.0
) -> Grid:
    """For bars at about this `cover`, in an element that ends at the depth `back` (mm)."""
    joints = [0.0, back, *(layer.top for phase in phases for layer in phase.layers)]
    edges = cell_edges(joints, cover, is_back_exposed, fineness)
    return Grid(edges, [step_ages(phase, fineness) for phase in phases], is_back_exposed)


def contents_at(
    grid: Grid, phases: tuple[Phase, ...], exposure: Exposure, start: Array, depths: Array
) -> Array:
    """The content by step of all the phases, by row of `depths` and by draw.

    `start` has a row for each cell below 0, and a column for each draw, as `depths` has.
    """
    blocks = []
    for first in range(0, start.shape[1], _DRAWS_AT_ONCE):
        draws = np.arange(first, min(first + _DRAWS_AT_ONCE, start.shape[1]))
        contents = np.zeros((len(draws), len(grid.centres)))
        contents[:, grid.first_cell(0) :] = start[:, draws].T
        own_phases, own_exposure = search.subset((phases, exposure), draws)
        steps = [
            reading
            for phase, ages in zip(own_phases, grid.ages, strict=True)
            for reading in _march(grid, phase, ages, own_exposure, contents, depths[:, draws])
        ]
        blocks.append(np.array(steps))
    return np.concatenate(blocks, axis=2)


class _Face:
    """An exposed face, whose convection zone is held at the surface content.

    `beyond` is how far each cell's centre lies past the foot of that zone, by draw.
    """

    def __init__(self, beyond: Array, contents: Array) -> None:
        self.held = beyond <= 0
        self.cells = np.where(self.held, np.inf, beyond).argmin(axis=1)
        self.rows = np.arange(len(beyond))
        self.gap = np.maximum(beyond[self.rows, self.cells], _NEAREST)
        self.contents = contents


def _faces(grid: Grid, phase: Phase, ages: Array, exposure: Exposure, count: int) -> list[_Face]:
    centres = grid.centres[grid.first_cell(phase.face) :]
    zone = np.broadcast_to(exposure.convection_depth, count)[:, None]
    share = exposure.build_up.share(ages[:, None]) if exposure.build_up else 1.0
    built_up = exposure.initial + (exposure.surface - exposure.initial) * share
    shape = len(ages), count
    faces = []
    if not phase.is_sealed:
        contents = exposure.surface if phase.face or phase.layers[1:] else built_up
        faces.append(_Face(centres - phase.face - zone, np.broadcast_to(contents, shape)))
    if grid.is_back_exposed:
        faces.append(_Face(grid.edges[-1] - centres - zone, np.broadcast_to(built_up, shape)))
    return faces


def _march(
    grid: Grid, phase: Phase, ages: Array, exposure: Exposure, everywhere: Array, depths: Array
) -> Iterator[Array]:
    """Move `everywhere` through one phase, in place, and read the depths at each of the ages."""
    from scipy.linalg import lapack

    first, count = grid.first_cell(phase.face), len(everywhere)
    if phase.cut is not None:
        everywhere[:, : grid.first_cell(phase.cut)] = 0
    contents = everywhere[:, first:].copy()
    centres, sizes = grid.centres[first:], np.diff(grid.edges[first:])
    layer_of = np.searchsorted([layer.top for layer in phase.layers], centres) - 1
    halves = sizes / 2 * (layer_of == np.arange(len(phase.layers))[:, None])
    # The way from each centre to the next, by layer. The last cell leads nowhere.
    ways = np.hstack([halves[:, 1:] + halves[:, :-1], np.full((len(halves), 1), np.inf)])
    spreads = [layer.clock.spread_at(ages[:, None] - layer.cast) for layer in phase.layers]
    gains = np.array([np.broadcast_to(np.diff(s, axis=0), (len(ages) - 1, count)) for s in spreads])
    faces = _faces(grid, phase, ages, exposure, count)
    held = np.any([face.held for face in faces] or [np.zeros_like(contents)], axis=0)
    linked = ~(held | np.roll(held, -1, axis=1)) if held.any() else None

    nearest, weight = centres[0], np.zeros_like(depths)
    if not phase.is_sealed:
        # Above the first free centre, the content runs straight to that of the face.
        nearest = centres[faces[0].cells]
        weight = np.clip((nearest - depths) / faces[0].gap, 0, 1)
    probes = [probe(centres, row) for row in np.maximum(depths, nearest)]

    def read(step: int) -> Array:
        for face in faces if linked is not None else ():
            np.copyto(contents, face.contents[step][:, None], where=face.held)
        inside = np.array([each(contents) for each in probes])
        return inside if phase.is_sealed else inside + weight * (faces[0].contents[step] - inside)

    yield read(0)
    for step in range(len(ages) - 1):
        is_implicit = step < _IMPLICIT_STEPS
        gain = gains[:, step].clip(*_SPREADS) / (1 if is_implicit else 2)
        coupling = -1 / reduce(np.add, map(np.divide, ways, gain[..., None]))
        if linked is not None:
            coupling *= linked
        diagonal, mass = sizes - coupling, sizes * contents
        diagonal.ravel()[1:] -= coupling.ravel()[:-1]
        for face in faces:
            before, after = face.contents[step : step + 2]
            inflow = gain[layer_of[face.cells], face.rows] / face.gap
            diagonal[face.rows, face.cells] += inflow
            mass[face.rows, face.cells] += inflow * (after if is_implicit else (before + after) / 2)
        # No cell is coupled to the next draw's, so all the draws make one tridiagonal system.
        system = diagonal.ravel(), coupling.ravel()[:-1], mass.ravel()
        solved = lapack.dptsv(*system, overwrite_d=1, overwrite_e=1, overwrite_b=1)[2]
        solved = solved.reshape(contents.shape)
        contents = solved if is_implicit else 2 * solved - contents
        yield read(step + 1)
    everywhere[:, first:] = contents


def first_crossing(ages: Array, contents: Array, critical: Values) -> Array:
    """When `contents`, with a row for each of the `ages`, first are critical.

    Where they never are, some age past the last that is the later the further they stay below.
    """
    reached, draws = contents >= critical, np.arange(contents.shape[1])
    after = reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    low, high = contents[before, draws], contents[after, draws]
    part = (critical - low) / np.where(high > low, high - low, np.inf)
    crossed = ages[before] + part.clip(0, 1) * (ages[after] - ages[before])
    short = critical / np.maximum(contents.max(axis=0), 1e-30 * critical + 1e-300)
    later = ages[-1] * (1 + np.log(np.maximum(short, 1)))
    return np.asarray(np.where(reached[after, draws], crossed, later))
