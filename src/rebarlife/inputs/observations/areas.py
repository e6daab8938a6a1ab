"""Damaged shares and half-cell potentials: readings that tell of an area, not of one spot."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, median

from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.schema.inspection import OF_AREAS
from rebarlife.inputs.tables import Measurement
from rebarlife.inputs.values.units import FRACTION

_ONE_SURVEY = 0.5
"""Years within which readings belong together."""
_LEAST_SD, _SD_PER_SHARE = 0.01, 0.25
_TELLS_IF_NEGATIVE = 200.0
_FEWEST_REFUSED = 3
_FEW_MILLIVOLTS = 2.0


def surveys_of(observations: Sequence[Observation]) -> list[list[Observation]]:
    """Those of areas, grouped by kind, limit state and age."""

    def order(one: Observation) -> tuple[str, str, float]:
        return one.kind, one.limit_state or "", one.age or 0.0

    surveys: list[list[Observation]] = []
    start = ("", "", 0.0)
    for one in sorted((one for one in observations if one.kind in OF_AREAS), key=order):
        if order(one)[:2] != start[:2] or order(one)[2] > start[2] + _ONE_SURVEY:
            start = order(one)
            surveys.append([])
        surveys[-1].append(one)
    return surveys


def with_assumed_sd(observations: Sequence[Observation]) -> tuple[list[Observation], list[str]]:
    """The observations, with an sd for each share that has none; and notes that say so.

    Several such shares of one age are parts of the surface, whose mean has the assumed sd. By an
    sd of its own, a sound part would outweigh all the damaged ones.
    """
    errors: dict[int, Measurement] = {}
    notes = []
    for survey in surveys_of([o for o in observations if o.kind == "damaged_share" and not o.sd]):
        mean, count = fmean(value.internal for value in _values(survey)), len(survey)
        sd = _LEAST_SD + _SD_PER_SHARE * mean
        each = Measurement(100 * sd * math.sqrt(count), FRACTION.unit("%"))
        errors |= {id(one): each for one in survey}
        parts = f"The {count:,} shares count as parts of equal area. Their mean"
        notes.append(
            f"{parts if count > 1 else 'The share'} of {100 * mean:.3g} % has an sd of "
            f"{100 * sd:.3g} %: 1 % and a quarter of it (assumed)."
        )
    return [replace(o, sd=errors[id(o)]) if id(o) in errors else o for o in observations], notes


def without_labels(observations: Sequence[Observation]) -> tuple[list[Observation], list[str]]:
    """Those of one file, less the numbers that label a half-cell grid; and warnings that say so.

    Labels would count as passive steel. They lie along an edge, and alone have no minus signs.
    """
    grid = [
        (one, one.position, one.value.value)
        for one in observations
        if one.kind == "potential" and isinstance(one.value, Measurement)
        if one.position and not one.position.has_axes
    ]
    labels: set[int] = set()
    warnings = []
    for axis, line in enumerate(("row", "column") if grid else ()):
        for end, pick in (("first", min), ("last", max)):
            edge = pick(place[:2][axis] for _, place, _ in grid)
            along = [(one, value) for one, place, value in grid if place[axis] == edge]
            inside = [value for _, place, value in grid if place[axis] != edge]
            if along[1:] and inside and min(v for _, v in along) >= 0 > median(inside):
                labels.update(id(one) for one, _ in along)
                warnings.append(
                    f"The {end} {line} of the grid, from {along[0][0].place}, has no negative "
                    "number, so it is taken to hold labels and left out. If it holds potentials, "
                    "give the survey as a list."
                )
    return [one for one in observations if id(one) not in labels], warnings


def area_doubts(observations: Sequence[Observation]) -> Iterator[str]:
    """Raises for potentials that have probably lost their signs, or are in volts."""
    for survey in surveys_of(observations):
        for file in dict.fromkeys(one.file for one in survey):
            some = [one for one in survey if one.file == file]
            if some[0].kind == "potential":
                yield from _potential_doubts(some)
            elif bare := [v.value for v in _values(some) if v.value and not v.unit.name]:
                yield (
                    f"{file}: a share has no unit, so {bare[0]:g} is read as {100 * bare[0]:g} %. "
                    "If it is a percentage, write % after it or in its header."
                )
    if any(one.kind == "potential" for one in observations):
        yield (
            "Wet or submerged concrete gives low half-cell potentials without corroding, which "
            "overstates the damage; dry, carbonated or coated concrete can hide it. Leave such "
            "areas out."
        )


def _potential_doubts(survey: Sequence[Observation]) -> Iterator[str]:
    millivolts, first = [value.value * value.unit.scale for value in _values(survey)], survey[0]
    if min(millivolts) >= 0:
        cause = "no half-cell potential of this survey is negative"
        question = "Were the minus signs left out, or the leads swapped?"
        if max(millivolts) > _TELLS_IF_NEGATIVE or len(survey) >= _FEWEST_REFUSED:
            raise first.error(
                cause,
                f'{question} Write them with their sign, as in "-310 mV CSE". '
                "If they are right, the steel is passive: give them as corroding = false.",
            )
        yield f"{first.source}: {cause}, so the steel counts as passive. {question}"
    if survey[1:] and max(map(abs, millivolts)) < _FEW_MILLIVOLTS:
        cause = f"all half-cell potentials of this survey are within {_FEW_MILLIVOLTS:g} mV of 0"
        raise first.error(cause, 'If they are volts, give a unit such as "V CSE".')


def _values(survey: Sequence[Observation]) -> list[Measurement]:
    return [one.value for one in survey if isinstance(one.value, Measurement)]
