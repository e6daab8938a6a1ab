"""Each location's outlook from its last reading."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.analyses.monitor.results import (
    Curve,
    Location,
    RemainingLife,
    SymptomResult,
    curve,
    finite,
)
from rebarlife.analyses.monitor.symptom import adjustment
from rebarlife.errors import quoted
from rebarlife.forecast.summary import QUANTILES
from rebarlife.forecast.wording import years
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.readings import Series
from rebarlife.inputs.tables.choosing import listed
from rebarlife.probability.processes.gamma_process import GammaProcess

_POINTS = 50
_AT_LIMIT = 1 - 1e-9


def outlooks(
    case: Case,
    series: Sequence[Series],
    process: GammaProcess | None,
    symptom: SymptomResult,
    limit: float,
) -> tuple[tuple[Location, ...], Curve]:
    """The locations, worst first, and the years ahead at which their distributions are given."""
    if not series:
        return (), ()
    ages = np.array([[each.ages[-1]] for each in series])
    values = np.array([[each.values[-1]] for each in series])
    margins = np.where(values < limit * _AT_LIMIT, limit - values, 0.0)
    lives: Sequence[RemainingLife | None] = [None] * len(series)
    ahead = np.empty(0)
    if process:
        waits = process.wait(np.array(QUANTILES), margins, case.horizon, ages)
        reach = math.ceil(min(max(1.5 * waits.max(), 1), case.horizon))
        ahead = reach * np.arange(_POINTS + 1) / _POINTS
        chances = process.passage(margins, ages + ahead, ages)
        lives = [
            RemainingLife(finite(p10), finite(p50), finite(p90), curve(pf))
            for (p10, p50, p90), pf in zip(waits, chances, strict=True)
        ]
    locations = [
        Location(
            name=name,
            age=float(when[-1]),
            value=float(read[-1]),
            past_limit=not margin,
            remaining_life=life,
            symptom=adjustment(symptom, case.design_life, float(when[-1]), float(read[-1]) / limit),
            ages=curve(when),
            values=curve(read),
        )
        for (name, when, read), margin, life in zip(series, margins.flat, lives, strict=True)
    ]
    return tuple(sorted(locations, key=_urgency)), curve(ahead)


def _urgency(location: Location) -> tuple[float, float]:
    """By the element's age at the 10 % quantile, since last readings may be of different dates."""
    life = location.remaining_life
    due = math.inf if life is None or life.p10 is None else location.age + life.p10
    return -math.inf if location.past_limit else due, -location.value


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
            "not. The remaining life counts from the last."
        )
    if late := [quoted(each.name) for each in locations if each.age >= case.design_life]:
        yield (
            f"The last reading at {listed(late)} is at or past the design life of "
            f"{years(case.design_life)}, where symptom reliability is not defined."
        )
