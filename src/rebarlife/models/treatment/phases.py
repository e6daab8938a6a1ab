"""An element's life after its first treatment, in phases with the same layers and face.

Ages are in years. Depths are in mm from the face as built, so an overlay may lie above 0.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.models.ingress.ageing import Clock

_FIRST_STEP = 0.1
_LONGEST_STEP = 0.1
"""Of the time since the phase began."""
_FEWEST_STEPS = 5


class Sealer(NamedTuple):
    age: float
    life: float


class Overlay(NamedTuple):
    """Its `clock` runs from its own casting. It takes away any sealer that it is laid over."""

    age: float
    remove: float
    thickness: float
    clock: Clock


Treatment = Sealer | Overlay


class Layer(NamedTuple):
    """From `top` down to the next layer."""

    top: float
    cast: float
    clock: Clock


class Phase(NamedTuple):
    """`layers` run from the face inwards. At its start, all above `cut` was removed."""

    start: float
    end: float
    layers: tuple[Layer, ...]
    is_sealed: bool
    cut: float | None

    @property
    def face(self) -> float:
        return self.layers[0].top


def phases(clock: Clock, treatments: Sequence[Treatment], until: float) -> Iterator[Phase]:
    """`clock` is that of the concrete as built."""
    sealers = [one for one in treatments if isinstance(one, Sealer)]
    changes = {one.age for one in treatments} | {one.age + one.life for one in sealers}
    layers: tuple[Layer, ...] = (Layer(0.0, 0.0, clock),)
    last_laid = 0.0
    for start, end in pairwise([*sorted(age for age in changes if age < until), until]):
        cuts = []
        for one in treatments:
            if isinstance(one, Overlay) and one.age == start and (one.remove or one.thickness):
                cuts.append(cut := round(layers[0].top + one.remove, 6))
                covered = [layer._replace(top=cut) for layer in layers if layer.top <= cut][-1]
                new = [Layer(round(cut - one.thickness, 6), start, one.clock)] * bool(one.thickness)
                layers = (*new, covered, *(layer for layer in layers if layer.top > cut))
                last_laid = start
        is_sealed = any(last_laid <= one.age <= start < one.age + one.life for one in sealers)
        yield Phase(start, end, layers, is_sealed, max(cuts, default=None))


def step_ages(phase: Phase, fineness: float = 1.0) -> Array:
    """From its start to its end: short steps after the change, and then ever longer ones."""
    bend = 2 / _LONGEST_STEP
    scale = _FIRST_STEP * bend**2
    span = (phase.end - phase.start) / scale
    last = math.sqrt(span) if span < 1 else 1 + math.log(span) / 2
    counts = np.linspace(0, last, round(fineness * max(bend * last, _FEWEST_STEPS)) + 1)
    ages = phase.start + scale * np.where(counts < 1, counts**2, np.exp(2 * counts - 2))
    return np.append(ages[:-1], phase.end)
