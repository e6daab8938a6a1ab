"""What looks wrong in the observations themselves, whatever the case's model."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy import special

from rebarlife.errors import quoted
from rebarlife.inputs.observations.entry import AGELESS, Observation
from rebarlife.inputs.tables import Measurement
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.vocabulary import ALSO_NAMES, is_summary, words

_Spot = Sequence[Observation]
_CLEAR_RISE = 4.0
_LEVEL = 0.002
"""About how often a sound set of repeated readings is doubted."""


def doubts(spots: Sequence[_Spot]) -> Iterator[str]:
    """For the observations, grouped by location."""
    cores = [core for spot in spots if (core := [one for one in spot if one.kind == "chloride"])]
    if sum(core[0].location is None for core in cores) > 1:
        yield (
            "Chloride readings without a location each count as a core of their own. If some are "
            "slices of one core, give them the same location, or they count for too much."
        )
    if rising := [quoted(core[0].location) for core in cores if _rises(core)]:
        yield (
            f"The chloride content rises with depth in {listed(rising)}, which the model cannot "
            "follow. If the surface is washed out, set inspection.from_depth to the peak's depth."
        )
    for kind, names in _disagreeing(spots).items():
        yield (
            f"The {kind} readings at {listed(names)} differ by more than their sd allows, yet "
            "count as repeats at one spot. If they are from different spots, give each a "
            "location of its own; otherwise check them, or give a larger sd."
        )
    if sums := [quoted(spot[0].location) for spot in spots if _sums_up(spot[0].location or "")]:
        yield (
            f"These count as locations, but read like summaries of other rows: {listed(sums)}. "
            "If they are, delete those rows."
        )


def _sums_up(location: str) -> bool:
    first = "".join(words(location)[:1])
    return first not in ALSO_NAMES and is_summary(first)


def _disagreeing(spots: Sequence[_Spot]) -> dict[str, list[str]]:
    """By kind, the locations whose repeated readings fail a chi-square test."""
    repeats = [group for spot in spots if spot[1:] for group in _repeats(spot)]
    found: dict[str, list[str]] = {}
    for first, pairs in repeats:
        value, sd = np.array(pairs).T
        misfit = (value - np.average(value, weights=(sd.min() / sd) ** 2)) / sd
        if special.chdtrc(len(value) - 1, misfit @ misfit) < _LEVEL / len(repeats):
            found.setdefault(first.kind, []).append(quoted(first.location))
    return {kind: list(dict.fromkeys(names)) for kind, names in found.items()}


def _repeats(spot: _Spot) -> list[tuple[Observation, list[tuple[float, float]]]]:
    """For each thing that was measured more than once, its first reading and each value and sd."""
    groups: dict[object, tuple[Observation, list[tuple[float, float]]]] = {}
    for one in spot:
        value, sd = one.value, one.sd
        if isinstance(value, bool) or value.censored or not sd or sd.unit.basis != value.unit.basis:
            continue
        thing = one.kind, None if one.kind in AGELESS else one.age, one.depth, value.unit.basis
        groups.setdefault(thing, (one, []))[1].append((value.internal, sd.internal))
    return [group for group in groups.values() if group[1][1:]]


def _rises(spot: _Spot) -> bool:
    ordered = sorted(spot, key=lambda one: (one.age, one.depth))
    return any(
        (outer.age == inner.age and outer.depth != inner.depth)
        and isinstance(outer.value, Measurement)
        and isinstance(inner.value, Measurement)
        and inner.sd is not None
        and outer.value.unit.basis == inner.value.unit.basis == inner.sd.unit.basis
        and not inner.value.censored
        and inner.value.internal - outer.value.internal > _CLEAR_RISE * inner.sd.internal
        for outer, inner in pairwise(ordered)
    )
