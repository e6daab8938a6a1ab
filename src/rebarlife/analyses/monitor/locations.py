"""Each location's outlook from its level at the last reading."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.analyses.monitor.process import Estimate
from rebarlife.analyses.monitor.results import (
    Curve,
    Location,
    RemainingLife,
    SymptomResult,
    curve,
    finite,
)
from rebarlife.analyses.monitor.symptom import adjustment
from rebarlife.arrays import Array
from rebarlife.errors import quoted
from rebarlife.forecast.sampling import QUANTILES
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.readings import Series
from rebarlife.inputs.tables.choosing import listed

_POINTS = 50
_AT_ONCE = 32
"""Locations, so that their draws stay in the processor's cache."""
_AT_LIMIT = 1 - 1e-9


def outlooks(
    case: Case,
    series: Sequence[Series],
    found: Estimate,
    symptom: SymptomResult,
    limit: float,
) -> tuple[tuple[Location, ...], Curve]:
    """The locations, worst first, and the years ahead at which their distributions are given."""
    if not series:
        return (), ()
    ages, last = np.array([(each.ages[-1], each.values[-1]) for each in series]).T
    fit, is_past = found.fit, last >= limit * _AT_LIMIT
    levels, swings = (fit.level, fit.swing.tolist()) if fit else (last, [None] * len(series))
    lives: Sequence[RemainingLife | None] = [None] * len(series)
    ahead = np.empty(0)
    if process := found.process:
        states = np.array([limit - levels, ages, fit.level_error if fit else 0 * ages])
        states[::2, is_past] = 0
        blocks: list[Array] = np.array_split(states[..., None], len(series) // _AT_ONCE + 1, axis=1)
        shares = np.array(QUANTILES)
        waits = np.vstack(
            [
                process.wait(shares, margin, case.horizon, age, error)
                for margin, age, error in blocks
            ]
        )
        reach = math.ceil(min(max(1.5 * waits.max(), 1), case.horizon))
        ahead = reach * np.arange(_POINTS + 1) / _POINTS
        chances = np.vstack(
            [process.passage(margin, age + ahead, age, error) for margin, age, error in blocks]
        )
        lives = [
            RemainingLife(finite(p10), finite(p50), finite(p90), curve(pf))
            for (p10, p50, p90), pf in zip(waits, chances, strict=True)
        ]
    locations = [
        Location(
            name=name,
            age=float(when[-1]),
            value=float(read[-1]),
            past_limit=past,
            remaining_life=life,
            symptom=adjustment(symptom, case.design_life, float(when[-1]), float(read[-1]) / limit),
            ages=curve(when),
            values=curve(read),
            level=level,
            swing=swing,
        )
        for (name, when, read), past, level, swing, life in zip(
            series, is_past.tolist(), levels.tolist(), swings, lives, strict=True
        )
    ]
    return tuple(sorted(locations, key=_urgency)), curve(ahead)


def _urgency(location: Location) -> tuple[float, float]:
    """By the element's age at the 10 % quantile, since last readings may be of different dates."""
    life = location.remaining_life
    due = math.inf if life is None or life.p10 is None else location.age + life.p10
    return -math.inf if location.past_limit else due, -location.level


def location_warnings(case: Case, locations: Sequence[Location], limit: float) -> Iterator[str]:
    if past := [quoted(each.name) for each in locations if each.past_limit]:
        yield f"Already at or past the limit, with no life remaining: {listed(past)}."
    if earlier := [
        quoted(each.name)
        for each in locations
        if not each.past_limit and max(each.values) >= limit * _AT_LIMIT
    ]:
        yield (
            f"An earlier reading at {listed(earlier)} reached the limit, though the last one does "
            "not. The remaining life counts from the level at the last."
        )
    if late := [quoted(each.name) for each in locations if each.age >= case.design_life]:
        yield (
            f"The last reading at {listed(late)} is at or past the design life of "
            f"{years(case.design_life)}, where symptom reliability is not defined."
        )
