"""First- and second-order reliability: the likeliest failing point, and the curvature there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values

Margin = Callable[[Array], Array]
"""From standard normal points, one per column, to a value that is 0 or less where they fail."""

_MOST_STEPS = 80
_GRADIENT_STEP = 1e-4
_CURVATURE_STEP = 0.02
_LONGEST_MOVE = 4.0
_FARTHEST = 30.0
_OFF_SURFACE, _OFF_AXIS = 1e-4, 2e-3
_SAME_POINT = 0.3
_PROBES = 256
_PROBE_SCALE = 2.5
_EXTRA_STARTS = 3


@dataclass(frozen=True)
class DesignPoint:
    """`direction` is α, the unit normal into the failure region; `slope` is the gradient's size."""

    z: Array
    direction: Array
    slope: float

    @property
    def beta(self) -> float:
        return float(self.direction @ self.z)

    @property
    def pf(self) -> float:
        return float(special.ndtr(-self.beta))

    @property
    def tangents(self) -> Array:
        """Unit vectors in the boundary's plane, one per column."""
        return np.asarray(np.linalg.svd(self.direction[:, None])[0][:, 1:], dtype=float)


def search(
    margin: Margin, starts: Array, levels: Values = 0.0, *, merge: bool = False
) -> list[DesignPoint | None]:
    """From each column of `starts`, the design point of margin = level; None where there is none.

    Hasofer-Lind steps with a line search on Zhang and Der Kiureghian's merit function, for all
    starts at once. With `merge`, a search ends with None as it nears a point already found.
    """
    dimension, count = starts.shape
    levels = np.broadcast_to(levels, count)
    stencil = np.hstack([np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)])
    found: list[DesignPoint | None] = [None] * count
    index = np.arange(count)
    z, move = starts.astype(float), np.zeros(starts.shape)
    merit, penalty, share = np.full(count, np.inf), np.zeros(count), np.ones(count)
    for _ in range(_MOST_STEPS):
        trial = z + share * move
        points = trial[:, None, :] + _GRADIENT_STEP * stencil[:, :, None]
        with np.errstate(all="ignore"):
            values = margin(points.reshape(dimension, -1)).reshape(-1, len(index)) - levels[index]
            gradient = (values[1 : dimension + 1] - values[dimension + 1 :]) / (2 * _GRADIENT_STEP)
            slope = np.linalg.norm(gradient, axis=0)
            direction, gap = -gradient / slope, values[0] / slope
            along = (direction * trial).sum(axis=0)
            size = np.linalg.norm(trial, axis=0)
            usable = np.isfinite(slope) & np.isfinite(gap)
            better = usable & (size**2 / 2 + penalty * np.abs(values[0]) < merit)
            off_axis = np.linalg.norm(trial - along * direction, axis=0)
            done = usable & (np.abs(gap) < _OFF_SURFACE) & (off_axis < _OFF_AXIS)

            step = (along + gap) * direction - trial
            step /= np.maximum(np.linalg.norm(step, axis=0) / _LONGEST_MOVE, 1)
            weight = 2 * np.maximum(size, np.abs(along + gap)) / slope
            # A step that turns back shows an overshoot; the secant between the two damps it.
            turn = (step * move).sum(axis=0) / np.square(move).sum(axis=0)
            growth = np.where(turn < 0, np.maximum(1 / (1 - turn), 0.5), 1.5)
            z, move = np.where(better, trial, z), np.where(better, step, move)
            merit = np.where(better, size**2 / 2 + weight * np.abs(values[0]), merit)
            penalty = np.where(better, weight, penalty)
        share = np.where(better, np.minimum(growth * share, 1), share / 2)

        for column in np.flatnonzero(done):
            point = DesignPoint(trial[:, column], direction[:, column], float(slope[column]))
            found[index[column]] = point
        going = ~done & np.isfinite(merit) & (share > 1e-3) & (size < _FARTHEST)
        for known in filter(None, found) if merge else ():
            going &= np.linalg.norm(z - known.z[:, None], axis=0) > 3 * _SAME_POINT
        if not going.any():
            break
        index, merit, penalty, share = (array[going] for array in (index, merit, penalty, share))
        z, move = z[:, going], move[:, going]
    return found


def design_points(
    margin: Margin, dimension: int, generator: np.random.Generator
) -> list[DesignPoint]:
    """The nearest design point, then any rivals with more than a twentieth of its probability."""
    starts = np.column_stack([np.zeros(dimension), _failing_starts(margin, dimension, generator)])
    found = sorted(filter(None, search(margin, starts, merge=True)), key=lambda p: abs(p.beta))
    kept = found[:1]
    for point in found[1:]:
        matters = special.ndtr(-abs(point.beta)) > special.ndtr(-abs(kept[0].beta)) / 20
        if matters and all(np.linalg.norm(point.z - other.z) > _SAME_POINT for other in kept):
            kept.append(point)
    return kept


def _failing_starts(margin: Margin, dimension: int, generator: np.random.Generator) -> Array:
    """Failing points, in directions far from each other."""
    probes = _PROBE_SCALE * generator.standard_normal((dimension, _PROBES))
    probes = probes[:, margin(probes) <= 0]
    lengths = np.linalg.norm(probes, axis=0)
    directions = probes / lengths
    chosen = [int(lengths.argmin())] if probes.size else []
    while 0 < len(chosen) < min(_EXTRA_STARTS, len(lengths)):
        chosen.append(int((directions[:, chosen].T @ directions).max(axis=0).argmin()))
    return probes[:, chosen]


class SecondOrder(NamedTuple):
    """pf by three formulas; None where the curvature is too strong for one."""

    breitung: float | None
    hohenbichler: float | None
    tvedt: float | None


def second_order(margin: Margin, point: DesignPoint) -> SecondOrder:
    curvatures, beta = _curvatures(margin, point), point.beta
    # The formulas are asymptotic in beta, so they serve the side that the origin is not on.
    side = 1 if beta >= 0 else -1
    curvatures, beta = side * curvatures, side * beta
    tail, density = special.ndtr(-beta), np.exp(-(beta**2) / 2) / np.sqrt(2 * np.pi)

    def shrink(by: complex) -> float:
        terms = 1 + by * curvatures + 0j
        return float(np.prod(terms**-0.5).real) if np.all(terms.real > 0) else np.nan

    breitung = tail * shrink(beta)
    correction = shrink(beta) - shrink(beta + 1) + (beta + 1) * (shrink(beta) - shrink(beta + 1j))
    tails = breitung, tail * shrink(density / tail), breitung + (beta * tail - density) * correction
    return SecondOrder(*(float(p if side > 0 else 1 - p) if 0 <= p <= 1 else None for p in tails))


def _curvatures(margin: Margin, point: DesignPoint) -> Array:
    """Principal curvatures, positive where the failure region bends away from the origin."""
    count, tangents = len(point.z) - 1, point.tangents
    rows, columns = np.triu_indices(count)
    moves = _CURVATURE_STEP * (tangents[:, rows] + tangents[:, columns])
    with np.errstate(all="ignore"):
        values = margin(point.z[:, None] + np.hstack([np.zeros((count + 1, 1)), moves, -moves]))
        bends = (values[1:].reshape(2, -1).sum(axis=0) - 2 * values[0]) / _CURVATURE_STEP**2
        diagonal = bends[rows == columns] / 4
        hessian = np.zeros((count, count))
        hessian[rows, columns] = (bends - diagonal[rows] - diagonal[columns]) / 2
    if not np.isfinite(hessian).all():
        return np.full(count, np.nan)
    return np.asarray(np.linalg.eigvalsh(hessian, UPLO="U") / point.slope, dtype=float)
