"""A process that is slowed, or paused, for spells of time."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values


class Spell(NamedTuple):
    """From `start` to `end` (years), the process loses this share of its pace."""

    start: Values
    end: Values
    efficiency: Values = 1.0


def progress(spells: Sequence[Spell], begin: Values, age: Values) -> Array:
    """The years at full pace that would get as far as those from `begin` to `age`."""
    total = np.zeros(np.broadcast(begin, age).shape)
    for start, end, pace in _stretches(spells):
        first = np.minimum(np.maximum(start, begin), age)
        total = total + pace * (np.clip(end, first, age) - first)
    return total


def age_after(spells: Sequence[Spell], begin: Values, duration: Values) -> Array:
    """The first age at which `progress` is this `duration`."""
    age = np.where(duration <= 0, begin, np.inf)
    left = np.where(begin < np.inf, duration, np.inf)
    with np.errstate(divide="ignore", invalid="ignore"):
        for start, end, pace in _stretches(spells):
            first = np.maximum(start, begin)
            gain = np.where((pace > 0) & (end > first), pace * (end - first), 0.0)
            age = np.where((left > 0) & (left <= gain), first + left / pace, age)
            left = np.where(left < np.inf, left - gain, left)
    return age


def _stretches(spells: Sequence[Spell]) -> Iterator[tuple[Array, Array, Array]]:
    """From age 0 for ever, in stretches of one pace. Spells that overlap multiply."""
    ends = (end for spell in spells for end in spell[:2])
    edges = np.sort(np.broadcast_arrays(0.0, np.inf, *ends), axis=0)
    for start, end in pairwise(edges):
        pace = np.ones(start.shape)
        for spell in spells:
            pace = pace * (1 - spell.efficiency * ((spell.start <= start) & (start < spell.end)))
        yield start, end, pace
