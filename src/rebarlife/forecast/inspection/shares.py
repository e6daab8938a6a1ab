"""Whether a survey of an area fits the prior, the other observations and itself."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.updating.areas import AreaSurvey, ages_of
from rebarlife.chain.updating.blocks import Block, blocks_of
from rebarlife.chain.updating.evidence import Evidence
from rebarlife.chain.updating.predictive import Predictive, Update
from rebarlife.chain.updating.space import Space
from rebarlife.forecast.inspection.conflicts import CHECK, LEVEL
from rebarlife.forecast.inspection.disagreements import FACTOR, ONE_SIDE, WANTED, subject_of
from rebarlife.forecast.inspection.nested import element_normals
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.probability.bayes.surfaces import Surface
from rebarlife.probability.sampling.settings import Settings

_ELEMENTS = 2048
_SPOTS = 64
_MOST_SURVEYS = 8


class _Expected(NamedTuple):
    """The mean share, and the `chance` of a survey as far out on its side."""

    share: float
    chance: float


def share_conflicts(update: Update, settings: Settings) -> Iterator[str]:
    evidence = update.evidence
    yield from (text for one in evidence.areas if (text := _scattered(one)))
    for kind in ("potential", "damaged_share"):
        surveys = [one for one in evidence.areas if one.kind == kind]
        found = _conflicts(update, surveys[-_MOST_SURVEYS:], settings) if surveys else iter(())
        if sentence := next(found, None):
            yield sentence


def _conflicts(update: Update, surveys: Sequence[AreaSurvey], settings: Settings) -> Iterator[str]:
    """The gravest first."""
    evidence, kind, level = update.evidence, surveys[0].kind, LEVEL / 2 / len(surveys)
    for one in surveys:
        if (prior := _expected(evidence, (), one, settings)).chance < level:
            yield f"The observations contradict the prior: it implies {_gap(one, prior)}. {CHECK}"
    if not update.blocks:
        return
    # In the order of the chain: a share is foretold by the potentials, and not the other way.
    others = [one for one in update.read.observations if one.kind not in (kind, "damaged_share")]
    causes = [
        k
        for k in dict.fromkeys(o.kind for o in others)
        if evidence.behind(k) & evidence.behind(kind)
    ]
    if causes:
        rest = Evidence(evidence.chain, [one for one in others if one.kind in causes])
        blocks = blocks_of(rest, int(settings.seed), WANTED)
        for one in surveys:
            yield from _disagreement(one, _expected(evidence, blocks, one, settings), causes)
    for one in surveys if surveys[1:] else ():
        if (after := _expected(evidence, update.blocks, one, settings)).chance < level:
            yield (
                "The surveys contradict each other: no element fits them all, and the update "
                f"gives {_gap(one, after)}. A share cannot fall with age: count patches as damage."
            )


def _expected(
    evidence: Evidence, blocks: Sequence[Block], survey: AreaSurvey, settings: Settings
) -> _Expected:
    space, generator = Space(evidence.case, survey.random), settings.generator(13)
    ages = ages_of(space, evidence.lives, survey.limit_state, survey.age)
    shares: Array
    if space.keys:
        z = element_normals(len(space.keys), _ELEMENTS, settings)
        elements, weights = Predictive(space, evidence.correlation, blocks).elements(z)
        surface = Surface.aimed(ages, elements, np.array([survey.peak.share]), _SPOTS, generator)
        shares = surface.shares(elements, np.array([survey.age]), generator)[0]
    else:
        reached = sum(share * np.all(age <= survey.age) for share, age in ages(np.empty((0, 1))))
        shares, weights = np.array([reached], float), np.ones(1)
    above = float(np.average(special.ndtr(_misfits(survey, shares)), weights=weights))
    return _Expected(float(np.average(shares, weights=weights)), min(above, 1 - above))


def _misfits(survey: AreaSurvey, shares: Array) -> Array:
    """The signed root of the deviance, which for one share is the gap over its sd."""
    return np.asarray(
        np.sign(shares - survey.peak.share) * np.sqrt(-2 * survey.log_likelihood(shares))
    )


def _gap(survey: AreaSurvey, expected: _Expected) -> str:
    def shown(share: float) -> str:
        return percent(share, 2) if share >= 1e-4 else "under 0.01 %"

    found = "the potentials point to" if survey.kind == "potential" else "the survey found"
    return (
        f"{label(survey.limit_state)} on {shown(expected.share)} of the surface at "
        f"{years(survey.age)}, and {found} {shown(survey.peak.share)} ({survey.first.source})"
    )


def _disagreement(survey: AreaSurvey, expected: _Expected, causes: Sequence[str]) -> Iterator[str]:
    implied, found = expected.share, survey.peak.share
    odds = implied * (1 - found), found * (1 - implied)
    own = special.ndtr(-abs(_misfits(survey, np.array([implied]))[0]))
    is_far = own < ONE_SIDE and max(odds) > FACTOR * min(odds)
    gap = f"kinds of observation contradict each other: the {subject_of(causes)} imply "
    gap += f"{_gap(survey, expected)}."
    if survey.kind == "potential":
        check = "Check the electrode, the contact with the steel, and how wet the concrete was."
    elif found < implied:
        check = "Check that the survey missed no damage, and counted the patches."
    else:
        check = "Check that the survey counted only damage from corrosion."
    if expected.chance < (ONE_SIDE if is_far else LEVEL / 2):
        yield f"The {gap} The model can hardly give both, so distrust the update. {check}"
    elif is_far:
        yield (
            f"At face value, the {gap} What is still unknown gives such a gap on about "
            f"{percent(expected.chance, 1)} of elements, and the forecast leans on the survey. "
            f"{check}"
        )


def _scattered(survey: AreaSurvey) -> str | None:
    """Shares that differ by more than their errors are parts of the surface, and not repeats."""
    plain = [one for one in survey.readings if survey.kind == "damaged_share" and not one[2]]
    if not plain[1:]:
        return None
    value, sd, _ = np.array(plain).T
    misfit = (value - np.average(value, weights=sd**-2)) / sd
    if special.chdtrc(len(value) - 1, misfit @ misfit) >= LEVEL:
        return None
    return (
        f"The damaged shares at {years(survey.age)} contradict each other: they differ by more "
        f"than their sd allows ({survey.first.source}). If they are of different parts, give one "
        "share for the whole surface, or assess the parts apart."
    )
