"""A thick ring in plane strain, pushed from inside under displacement control.

The quarter cylinder of Baji et al. is axisymmetric, so a row of radial elements solves the same
problem: two nodes each, stresses at the middle, Newton's method on each step. Many rings are
solved at once, one per entry of an array's last axis. Lengths are in mm and stresses in MPa.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array
from rebarlife.models import search
from rebarlife.models.ring.plasticity import Concrete, Material, Response

ELEMENTS = 48
Flags = NDArray[np.bool_]

_FORCE_TOLERANCE = 1e-7
_PEAK_TOLERANCE = 1e-3
_GROWTH = 0.08
_MOST_STEPS = 400
_PEAK_ITERATIONS = 12
_CURVE_ITERATIONS = 400


class Rings(NamedTuple):
    bar_diameter: Array
    cover: Array
    concrete: Concrete


class Peak(NamedTuple):
    """Each ring at its greatest pressure. Where the solve has not `converged`, they are NaN."""

    displacement: Array
    pressure: Array
    converged: Flags


class Curve(NamedTuple):
    """By step and ring; `hoop_stress` by step, `radius` and ring. NaN once a step fails."""

    displacement: Array
    pressure: Array
    radius: Array
    hoop_stress: Array
    converged: Flags


class _State(NamedTuple):
    """An equilibrium. `mode` is how the nodes move for a unit push at the bar."""

    displacement: Array
    mode: Array
    stress: Array
    softening: Array
    pressure: Array

    def take(self, rings: search.Indices) -> "_State":
        return _State(*(array.take(rings, axis=-1) for array in self))

    def put(self, rings: search.Indices, new: "_State") -> None:
        for array, values in zip(self, new, strict=True):
            array[..., rings] = values


def peak(rings: Rings, material: Material, elements: int = ELEMENTS) -> Peak:
    """Push each ring to its first peak of pressure: δc of Baji et al.

    A step that ends unstable, or does not converge, is taken again at half the size. The peak is
    found when a step of a thousandth of the displacement still makes the ring unstable.
    """
    nodes, state = _unloaded(rings, material, elements)
    concrete = rings.concrete
    step = nodes[0] * concrete.tensile_strength / concrete.modulus / 4
    growth = np.full_like(step, _GROWTH)
    converged, todo = np.zeros(len(step), dtype=bool), np.arange(len(step))
    for _ in range(_MOST_STEPS):
        if not len(todo):
            break
        before = state.displacement[0, todo]
        size = np.maximum(step[todo], growth[todo] * before)
        taken, unstable = _advance(nodes, concrete, material, state, todo, size, stable_only=True)
        step[todo], growth[todo] = np.where(taken, size, size / 2), growth[todo] * taken
        is_last = ~taken & (size <= _PEAK_TOLERANCE * before)
        converged[todo] = is_last & unstable
        todo = todo[~is_last]
    displacement, pressure = np.where(converged, [state.displacement[0], state.pressure], np.nan)
    return Peak(displacement, pressure, converged)


def push(rings: Rings, material: Material, displacements: Array, elements: int = ELEMENTS) -> Curve:
    """Push the rings through rising `displacements` (one row per step), past the peak too."""
    nodes, state = _unloaded(rings, material, elements)
    pressure = np.full(displacements.shape, np.nan)
    hoop_stress = np.full((len(displacements), *state.softening.shape), np.nan)
    todo = np.arange(nodes.shape[1])
    for index, wanted in enumerate(displacements):
        size = wanted[todo] - state.displacement[0, todo]
        taken, _ = _advance(nodes, rings.concrete, material, state, todo, size, stable_only=False)
        todo = todo[taken]
        pressure[index, todo] = state.pressure[todo]
        hoop_stress[index][:, todo] = state.stress[1][:, todo]
    middles = (nodes[1:] + nodes[:-1]) / 2
    return Curve(displacements, pressure, middles, hoop_stress, np.isfinite(pressure[-1]))


def _unloaded(rings: Rings, material: Material, elements: int) -> tuple[Array, _State]:
    """Nodes even in √r: the strain is steepest at the bar, but the peak is decided further out."""
    inner = rings.bar_diameter / 2
    nodes = np.linspace(np.sqrt(inner), np.sqrt(inner + rings.cover), elements + 1) ** 2
    stress, softening = np.zeros((3, elements, len(inner))), np.zeros((elements, len(inner)))
    mode = _linearise(nodes, material(rings.concrete, stress, softening)).mode
    return nodes, _State(np.zeros_like(nodes), mode, stress, softening, np.zeros(len(inner)))


def _advance(
    nodes: Array,
    concrete: Concrete,
    material: Material,
    state: _State,
    rings: search.Indices,
    size: Array,
    *,
    stable_only: bool,
) -> tuple[Flags, Flags]:
    """Take a step of `size` on these `rings`, in place. Says where it was taken, and unstable."""
    taken, unstable = np.zeros((2, len(rings)), dtype=bool)
    todo, move = np.arange(len(rings)), state.mode[:, rings] * size
    for iteration in range(_PEAK_ITERATIONS if stable_only else _CURVE_ITERATIONS):
        which = rings[todo]
        radii, some, start = nodes[:, which], search.subset(concrete, which), state.take(which)
        strain = np.zeros_like(start.stress)
        strain[0] = np.diff(move, axis=0) / np.diff(radii, axis=0)
        strain[1] = (move[1:] + move[:-1]) / (radii[1:] + radii[:-1])
        response = material(some, start.stress + some.stress(strain), start.softening)
        system = _linearise(radii, response)
        if not stable_only and iteration >= _PEAK_ITERATIONS:
            # Newton's method circles at a snap-back; elastic steps lead down to the next branch.
            elastic = material(some, np.zeros_like(strain), np.zeros_like(start.softening))
            system = _linearise(radii, response._replace(tangent=elastic.tangent))

        is_balanced = system.imbalance <= _FORCE_TOLERANCE * some.tensile_strength * radii[-1]
        unstable[todo] = system.is_unstable
        is_refused = (system.is_unstable & stable_only) | np.isnan(system.imbalance)
        done = np.flatnonzero(is_balanced & ~is_refused)
        end = _State(
            start.displacement + move, system.mode, response.stress, response.softening,
            system.pressure,
        )  # fmt: skip
        state.put(which[done], end.take(done))
        taken[todo[done]] = True
        unsolved = ~(is_balanced | is_refused)
        todo, move = todo[unsolved], (move + system.correction)[:, unsolved]
        if not len(todo):
            break
    return taken, unstable


class _System(NamedTuple):
    pressure: Array
    imbalance: Array
    correction: Array
    mode: Array
    is_unstable: Flags


def _linearise(nodes: Array, response: Response) -> _System:
    """Assemble the tridiagonal tangent, and eliminate it from the surface to the bar.

    The last pivot is then the slope of the pressure curve. A ring is stable if all are positive.
    """
    middle, half = (nodes[1:] + nodes[:-1]) / 2, np.diff(nodes, axis=0) / 2
    radial, hoop = response.stress[0] * middle, response.stress[1] * half
    force = np.zeros_like(nodes)
    force[:-1] = hoop - radial
    force[1:] += hoop + radial

    (rr, rt), (tr, tt) = response.tangent
    stretch, spread = rr * middle / (2 * half), tt * half / (2 * middle)
    even, odd = (rt + tr) / 2, (tr - rt) / 2
    pivot = np.zeros_like(nodes)
    pivot[:-1] = stretch + spread - even
    pivot[1:] += stretch + spread + even
    upper, lower = spread - stretch + odd, spread - stretch - odd

    pressure, imbalance = force[0] / nodes[0], np.abs(force[1:]).max(axis=0)
    correction, mode = np.zeros_like(nodes), np.ones_like(nodes)
    with np.errstate(all="ignore"):
        for node in range(len(nodes) - 1, 0, -1):
            factor = upper[node - 1] / pivot[node]
            pivot[node - 1] -= factor * lower[node - 1]
            force[node - 1] -= factor * force[node]
        force /= -pivot
        lower /= -pivot[1:]
        for node in range(1, len(nodes)):
            correction[node] = force[node] + lower[node - 1] * correction[node - 1]
        np.cumprod(lower, axis=0, out=mode[1:])
    return _System(pressure, imbalance, correction, mode, np.asarray((pivot <= 0).any(axis=0)))
