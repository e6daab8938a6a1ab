"""Roots, peaks and first crossings of many one-dimensional problems at once.

A batch is a named tuple of arrays with one entry per problem, of values that all problems
share, and of further batches. Problems leave the batch as they are solved, so the few hard ones
cost only their own time; SciPy's elementwise solvers cost more per step than the ring itself.
"""

from collections.abc import Callable
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array

Batch = TypeVar("Batch")
Indices = NDArray[np.intp]

_MOST_STEPS = 400
_ROOT_TOLERANCE = 1e-11
_NOTHING = 1e-36
# The height of a smooth peak is off by the square of this.
_PEAK_TOLERANCE = 1e-6
_GOLDEN_SECTION = (3 - 5**0.5) / 2
_FIRST_STRIDE = 1.01
_STRIDE = 1.3
_LONG_STRIDE = 2.0


def shape_of(batch: Any) -> tuple[int, ...]:
    if isinstance(batch, tuple):
        return np.broadcast_shapes(*map(shape_of, batch))
    return tuple(np.shape(batch))


def flattened(batch: Batch, shape: tuple[int, ...]) -> Batch:
    """The batch with each array broadcast to `shape` and then made one-dimensional."""
    return cast("Batch", _changed(batch, lambda array: np.broadcast_to(array, shape).ravel()))


def subset(batch: Batch, indices: Indices) -> Batch:
    return cast("Batch", _changed(batch, itemgetter(indices)))


def _changed(batch: Any, change: Callable[[Array], Array]) -> Any:
    if isinstance(batch, np.ndarray):
        return change(batch) if batch.ndim else batch
    if isinstance(batch, tuple):
        return tuple.__new__(type(batch), [_changed(part, change) for part in batch])
    return batch


def root(
    function: Callable[[Batch, Array], Array],
    batch: Batch,
    ends: tuple[Array, Array],
    values: tuple[Array, Array],
    first_guess: Array | None = None,
    tolerance: float = _ROOT_TOLERANCE,
) -> Array:
    """Where a function of order 1 falls to 0 or jumps past it, between two `ends`.

    Its `values` there are at least 0 and at most 0. Secant steps, with bisection when they stall.
    """
    found = ends[1].copy()
    todo = np.flatnonzero(values[1] < -tolerance)
    batch, (low, high), (previous_value, value) = subset((batch, ends, values), todo)
    previous, point, stalled = low, high, np.zeros(len(todo), dtype=bool)
    for step in range(_MOST_STEPS):
        if not len(todo):
            return found
        with np.errstate(all="ignore"):
            guess = point - value * (point - previous) / (value - previous_value)
        if step == 0 and first_guess is not None:
            guess = first_guess[todo]
        bisect = np.flatnonzero(stalled | ~((low < guess) & (guess < high)))
        guess[bisect] = (low[bisect] + high[bisect]) / 2
        previous, previous_value, point, value = point, value, guess, function(batch, guess)
        above, size = value > 0, np.abs(value)
        low, high = np.where(above, point, low), np.where(above, high, point)
        stalled = (size > np.abs(previous_value) / 2) & (step > 1)
        solved = (size <= tolerance) | (high - low <= tolerance * high + _NOTHING)
        if solved.any():
            found[todo] = point
            todo, batch, low, high, previous, previous_value, point, value, stalled = subset(
                (todo, batch, low, high, previous, previous_value, point, value, stalled),
                np.flatnonzero(~solved),
            )
    raise ArithmeticError("a root was not found")


def peak(
    function: Callable[[Batch, Array], Array],
    batch: Batch,
    points: tuple[Array, Array, Array],
    values: tuple[Array, Array, Array],
) -> tuple[Array, Array]:
    """Place and height of the maximum among three rising `points`, the middle one the highest.

    Steps to the top of a parabola, with golden sections when those do not shrink (Brent).
    """
    (low, best, high), (second_value, best_value, third_value) = points, values
    place, height, todo = best.copy(), best_value.copy(), np.arange(len(best))
    second, third, last_step, allowed = low, high, high - low, high - low
    for _ in range(_MOST_STEPS):
        near, far = best - second, best - third
        a, b = near * (best_value - third_value), far * (best_value - second_value)
        with np.errstate(all="ignore"):
            step = (far * b - near * a) / (2 * (a - b))
        trusted = (np.abs(step) < allowed / 2) & (low < best + step) & (best + step < high)
        longer_side = np.where(best - low > high - best, low, high) - best
        step = np.where(trusted, step, _GOLDEN_SECTION * longer_side)
        allowed, last_step = last_step, np.abs(np.where(trusted, step, longer_side))
        if not (unsolved := last_step > _PEAK_TOLERANCE * best).all():
            place[todo], height[todo] = best, best_value
            keep = np.flatnonzero(unsolved)
            todo, batch, low, high, step, last_step, allowed = subset(
                (todo, batch, low, high, step, last_step, allowed), keep
            )
            best, best_value, second, second_value = subset(
                (best, best_value, second, second_value), keep
            )
        if not len(todo):
            return place, height
        guess = best + step
        value = function(batch, guess)
        better = value > best_value
        third, third_value = second, second_value
        second, best = np.where(better, best, guess), np.where(better, guess, best)
        second_value, best_value = np.minimum(value, best_value), np.maximum(value, best_value)
        low, high = np.where(second < best, second, low), np.where(second < best, high, second)
    raise ArithmeticError("a peak was not found")


def first_fall(
    function: Callable[[Batch, Array], Array], batch: Batch, start: Array, *, may_rise: bool
) -> Array:
    """The first point from `start` (above 0) on at which a function of order 1 is at most 0.

    There must be one. The search strides geometrically. If the function `may_rise`, it takes
    shorter strides and looks into each dip that it passes.
    """
    count, start_value = len(start), function(batch, start)
    brackets = np.array([start, start, start_value, start_value])
    todo, rest, point, value = subset(
        (np.arange(count), batch, start, start_value), np.flatnonzero(start_value > 0)
    )
    strides = chain([_FIRST_STRIDE], repeat(_STRIDE)) if may_rise else repeat(_LONG_STRIDE)
    previous, previous_value = point, value
    while len(todo):
        ahead = point * next(strides)
        ahead_value = function(rest, ahead)
        bracket = np.array([point, ahead, value, ahead_value])
        if len(dips := np.flatnonzero((value < previous_value) & (value < ahead_value))):
            bottom, depth = peak(
                lambda some, at: -function(some, at),
                subset(rest, dips),
                (previous[dips], point[dips], ahead[dips]),
                (-previous_value[dips], -value[dips], -ahead_value[dips]),
            )
            bracket[:, dips] = previous[dips], bottom, previous_value[dips], -depth
        brackets[:, todo] = bracket
        todo, rest, previous, previous_value, point, value = subset(
            (todo, rest, point, value, ahead, ahead_value), np.flatnonzero(bracket[3] > 0)
        )
    return root(function, batch, (brackets[0], brackets[1]), (brackets[2], brackets[3]))
