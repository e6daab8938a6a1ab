"""Whether the damage that was found is what the other kinds of observation lead one to expect."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.life import Life
from rebarlife.chain.updating.blocks import blocks_of
from rebarlife.chain.updating.evidence import SCATTERS, Evidence
from rebarlife.chain.updating.likelihood import Reading, predicted, violation
from rebarlife.chain.updating.predictive import Predictive, Update
from rebarlife.chain.updating.space import Space
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.probability.bayes.terms import dealt
from rebarlife.probability.sampling.settings import Settings

_DAMAGE = ("corroding", "cracked", "crack_width")
"""In the order of the chain. Each is foretold by the causes, and by the damage before it."""
_CAUSES = {
    "cover": "covers",
    "chloride": "cores",
    "carbonation_depth": "carbonation depths",
    "corrosion_rate": "corrosion rates",
    "corroding": "findings of corrosion",
    "cracked": "findings of cracks",
    "crack_width": "crack widths",
    "potential": "potentials",
}
ONE_SIDE = 0.01
"""How often sound data lie further out on one side."""
FACTOR = 3.0
WANTED = 500
_ELEMENTS = 1024
_MOST_SPOTS = 256
_MOST_AGES = 8


def disagreements(update: Update, settings: Settings) -> Iterator[str]:
    evidence, generator = update.evidence, settings.generator(11)
    for index, kind in enumerate(_DAMAGE):
        keys = evidence.behind(kind)
        causes = [k for k in (*SCATTERS, *_DAMAGE[:index]) if evidence.behind(k) & keys]
        found = [r for r in evidence.readings.values() if r.kind == kind]
        found = [one for one in found if one.is_finding or not one.side]
        if not (update.blocks and causes and found):
            continue
        rest = Evidence(evidence.chain, [one for one in evidence.readings if one.kind in causes])
        blocks = blocks_of(rest, int(settings.seed), WANTED)
        predictive = Predictive(Space(evidence.case, keys), evidence.correlation, blocks)
        found.sort(key=lambda one: one.age)
        surveys = [list(group) for _, group in groupby(found, key=lambda one: one.age)]
        # Dates that differ from row to row belong to one survey.
        for survey in surveys if len(surveys) <= _MOST_AGES else [found]:
            expected, weights = _repeated(evidence, predictive, survey, generator)
            if sentence := _disagreement(survey, expected, weights, causes):
                yield sentence
                break


def _repeated(
    evidence: Evidence,
    predictive: Predictive,
    survey: Sequence[Reading],
    generator: np.random.Generator,
) -> tuple[Array, Array]:
    """The mean that the survey would find on each of many elements, with their weights."""
    rows, count = len(predictive.space.keys), min(len(survey), _MOST_SPOTS)
    asked = [survey[i] for i in np.linspace(0, len(survey) - 1, count).astype(int)]
    elements, weights = predictive.elements(generator.standard_normal((rows, _ELEMENTS)))
    shares, approaches = zip(*evidence.lives, strict=True)
    total = np.zeros(_ELEMENTS)
    for start in range(0, count, 16):
        some = asked[start : start + 16]
        own = dealt(rows, _ELEMENTS * len(some), generator).reshape(rows, _ELEMENTS, -1)
        draws = predictive.space.draws(elements.spots(own).reshape(rows, -1))
        typical = some[len(some) // 2]
        answers = [_answers(Life(draws, approach), typical) for approach in approaches]
        chosen = generator.choice(len(shares), own[0].size, p=shares)
        total += np.choose(chosen, answers).reshape(_ELEMENTS, -1).sum(axis=1)
    error = np.linalg.norm([one.sd for one in survey]) / len(survey)
    return total / count + error * generator.standard_normal(_ELEMENTS), weights


def _answers(life: Life, one: Reading) -> Array:
    if one.is_finding:
        return (violation(life, one._replace(side=1)) <= 0).astype(float)
    return predicted(life, [one]).ravel()


def _disagreement(
    survey: Sequence[Reading], expected: Array, weights: Array, causes: Sequence[str]
) -> str | None:
    first, count = survey[0], len(survey)
    found = float(np.mean([one.side > 0 if one.is_finding else one.value for one in survey]))
    implied = max(float(np.average(expected, weights=weights)), 0.0)
    sides = (expected <= found, expected >= found)
    chance = min(float(np.average(side, weights=weights)) for side in sides)
    if not _are_far_apart(survey, implied, found):
        return None
    if first.is_finding:
        least = 3 / (_ELEMENTS * min(count, _MOST_SPOTS))
        share = percent(implied, 2) if implied else f"under {percent(least, 1)}"
        figures = f"{share} of the spots {first.kind}", percent(found, 2)
    else:
        figures = f"a mean {label(first.kind)} of {implied:.2g} mm", f"{found:.2g} mm"
    subject = subject_of(causes)
    gap = (
        f"kinds of observation contradict each other: the {subject} imply {figures[0]} at "
        f"{years(survey[count // 2].age)}, and the survey of {count:,} found {figures[1]}."
    )
    check = "missed no damage" if found < implied else "counted only damage from corrosion"
    check = f"Check that the survey {check}, and that all spots were chosen without looking."
    if chance < ONE_SIDE:
        return f"The {gap} The model can hardly give both, so distrust the update. {check}"
    return (
        f"At face value, the {gap} What is still unknown gives such a gap on about "
        f"{percent(chance, 1)} of elements, and the forecast leans on the survey. {check}"
    )


def subject_of(causes: Sequence[str]) -> str:
    names = [_CAUSES[kind] for kind in causes]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _are_far_apart(survey: Sequence[Reading], implied: float, found: float) -> bool:
    """By a factor that matters, and by more than the survey's own size and errors explain."""
    count = len(survey)
    if survey[0].is_finding:
        pair = implied * (1 - found), found * (1 - implied)
        yes = round(found * count)
        tail = min(special.bdtr(yes, count, implied), special.bdtr(count - yes, count, 1 - implied))
    else:
        pair = implied, found
        error = np.linalg.norm([(one.value - found, one.sd) for one in survey]) / count
        tail = special.stdtr(max(count - 1, 1), -abs(found - implied) / error)
    return bool(tail < ONE_SIDE and max(pair) > FACTOR * min(pair))
