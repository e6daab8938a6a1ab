"""Refusing, before any sampling, the readings that the case's model cannot give."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.life import Life
from rebarlife.chain.updating.areas import AreaSurvey, ages_of
from rebarlife.chain.updating.evidence import SCATTERS, Evidence, Site
from rebarlife.chain.updating.likelihood import (
    LIMIT_STATE_OF,
    Reading,
    added_cover,
    implied_findings,
    log_likelihood,
    missed_by,
    predicted,
)
from rebarlife.chain.updating.space import Space
from rebarlife.inputs.observations.entry import Observation
from rebarlife.probability.bayes.tempering import IMPOSSIBLE

_DRAWS = 8192
_STRETCH = 2.5
"""The draws then reach about nine standard deviations in every direction."""
_MEASURED_STRETCH = 7.0
"""What was measured may prove its prior far wrong."""
_MOST_ERRORS = 6.0
_HINTS = {
    "crack_width": " Only cracks from corrosion count here; others belong under [cracks].",
    "cracked": " Only cracks from corrosion count here.",
}


def refuse_impossible(evidence: Evidence) -> None:
    """The draws are the same for every seed, and so is the answer."""
    _require_dated_covers(evidence)
    for site in {site.readings: site for site in evidence.sites if not site.random}.values():
        draws = Space(evidence.case, ()).draws(np.empty((0, 1)))
        lives = (Life(draws, approach) for _, approach in evidence.lives_at(site))
        require_possible(site, max(log_likelihood(life, site.readings).max() for life in lives))
    if not evidence.correlation:
        return
    for site in evidence.sites:
        if site.readings[1:] and _heals(site.readings):
            require_possible(site, IMPOSSIBLE)
    for survey in evidence.areas:
        _require_reachable(evidence, survey)
    impossible = set(_out_of_reach(evidence))
    if found := [one for one, reading in evidence.readings.items() if reading in impossible]:
        first, more = found[0], len(found) - 1
        raise first.error(
            f"the case's model cannot give {_described(first)}, even with its inputs far out in "
            "their tails" + f"; nor {more:,} more of the readings" * bool(more),
            "Check the column's meaning, unit, age and sd. If they are right, give the inputs "
            "behind it a distribution that is wide enough." + _HINTS.get(first.kind, ""),
        )


def _require_dated_covers(evidence: Evidence) -> None:
    """An overlay that is no older than the last dated observation is a plan, and came later."""
    ages = [one.age for one in evidence.readings] + [one.age for one in evidence.areas]
    case = evidence.case if any(ages) else evidence.chain.case
    thickens = any(added_cover(case, np.nextafter(one.age, np.inf)) for one in case.treatments)
    for one in evidence.readings if thickens else ():
        if one.kind == "cover" and one.age is None:
            raise one.error(
                "this cover has no age, so it may have been read before the overlay or after it",
                "Give its age or date; for a file, as in files = [{ file = ..., age = ... }].",
            )


def _require_reachable(evidence: Evidence, survey: AreaSurvey) -> None:
    space = Space(evidence.case, survey.random)
    z = space.mixed(np.random.default_rng(0).standard_normal((len(space.keys), _DRAWS)))
    lives = ages_of(space, evidence.lives, survey.limit_state, survey.age)(_STRETCH * z)
    ends = [
        sum(share * test(ages <= survey.age) for share, ages in lives) for test in (np.all, np.any)
    ]
    nearest = np.clip([survey.peak.share], float(ends[0]), float(ends[1]))
    if survey.kind == "damaged_share" and survey.log_likelihood(nearest)[0] < _MOST_ERRORS**2 / -2:
        raise survey.first.error(
            f"the case's model cannot give {_described(survey.first)}, even with its inputs far "
            "out in their tails",
            "Check its age, sd and limit_state. If they are right, give the inputs behind it a "
            "distribution that is wide enough. Only damage from corrosion counts here.",
        )


def _heals(readings: Sequence[Reading]) -> bool:
    """Whether a spot was found sound after damage was found there."""
    findings = [*(one for one in readings if one.is_finding), *implied_findings(readings)]
    return any(
        yes.side > no.side and yes.age <= no.age and no.kind in (yes.kind, "corroding")
        for yes in findings
        for no in findings
    )


def _described(one: Observation) -> str:
    age = f" at an age of {one.age:.3g} year{'s' * (one.age != 1)}" if one.age else ""
    if isinstance(one.value, bool):
        return f'"{"yes" if one.value else "no"}" for {one.kind}{age}'
    limit = f"{one.value.censored} " if one.value.censored else ""
    return f"a {one.kind} reading of {limit}{one.value.unit.show(one.value.value)}{age}"


def _out_of_reach(evidence: Evidence) -> Iterator[Reading]:
    measured = frozenset[str]().union(*map(evidence.behind, SCATTERS))
    readings = sorted(set(evidence.readings.values()), key=Reading.order)
    for kind, group in groupby(readings, key=lambda one: one.kind):
        space = Space(evidence.case, evidence.behind(kind))
        if not space.keys:
            continue
        z = space.mixed(np.random.default_rng(0).standard_normal((len(space.keys), _DRAWS)))
        # Half are stretched less, since the far corners of a model can be blind alleys.
        stretch = [[_MEASURED_STRETCH if key in measured else _STRETCH] for key in space.keys]
        z *= np.where(np.arange(_DRAWS) % 2, stretch, _STRETCH)
        lives = [Life(space.draws(z), approach) for _, approach in evidence.lives]
        yield from _beyond(lives, list(group))


def _beyond(lives: Sequence[Life], readings: Sequence[Reading]) -> Iterator[Reading]:
    ranges: dict[object, Array] = {}

    def extremes(one: Reading) -> Array:
        key = one.kind if one.is_finding else one._replace(side=0, value=0.0, sd=0.0)
        if key not in ranges:
            values = [
                life.age(LIMIT_STATE_OF[one.kind]) if one.is_finding else predicted(life, [one])
                for life in lives
            ]
            ranges[key] = np.array([min(map(np.min, values)), max(map(np.max, values))])
        return ranges[key]

    def is_beyond(one: Reading) -> bool:
        if one.is_finding:
            return bool(missed_by(extremes(one), one).min() > 0)
        low, high = (extremes(one) - one.value) / one.sd
        return bool(
            (low > _MOST_ERRORS and one.side >= 0) or (high < -_MOST_ERRORS and one.side <= 0)
        )

    return (one for one in readings if any(map(is_beyond, (one, *implied_findings([one])))))


def require_possible(site: Site, best: float) -> float:
    """`best` is the highest log-likelihood of the site's readings taken together."""
    if best <= IMPOSSIBLE / 2:
        raise site.first.error(
            f"the case's model cannot give what was found at {site.name}",
            "Check that the findings there agree with each other, and give the inputs that "
            "decide them a distribution that is wide enough.",
        )
    return best
