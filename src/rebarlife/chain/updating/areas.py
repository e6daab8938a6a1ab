"""Surveys of an area, and how likely each damaged share of the surface makes them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.draws import Draws
from rebarlife.chain.life import Life
from rebarlife.chain.updating.likelihood import SIDES, log_fit
from rebarlife.chain.updating.space import Space
from rebarlife.inputs.case import Case
from rebarlife.inputs.observations.areas import surveys_of
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.tables import Measurement
from rebarlife.probability.bayes.surfaces import Ages, Peak

Lives = Sequence[tuple[float, str]]
"""The share and the crack approach of each kind of spot."""

EVEN_ODDS = -275.0
NINE_TO_ONE = 75.0
"""In mV against copper sulphate: the odds are 9 to 1 at ASTM C876's -350 and -200 mV."""
_MOST_ODDS = 100.0
_SHARES = np.concatenate([[0], special.ndtr(np.linspace(-5, 5, 4001)), [1]])


def log_odds(potentials: Array) -> Array:
    """How much likelier each reading is over corroding steel than over passive steel."""
    most = math.log(_MOST_ODDS)
    return np.clip(math.log(9) * (EVEN_ODDS - potentials) / NINE_TO_ONE, -most, most)


@dataclass(frozen=True)
class AreaSurvey:
    """One kind of reading at one age, with the keys that it `read` and the `random` ones.

    `readings` are the value, sd and side of each share; or else each log odds, with its weight.
    """

    kind: str
    limit_state: str
    age: float
    readings: tuple[tuple[float, ...], ...]
    read: frozenset[str] = field(compare=False)
    random: frozenset[str] = field(compare=False)
    first: Observation = field(compare=False)

    def log_likelihood(self, shares: Array) -> Array:
        return np.minimum(self._logs(shares) - float(self._table.max()), 0)

    @cached_property
    def peak(self) -> Peak:
        masses = np.exp(self._table - self._table.max()) * np.gradient(_SHARES)
        mean = np.average(_SHARES, weights=masses)
        width = math.sqrt(np.average((_SHARES - mean) ** 2, weights=masses))
        return Peak(float(_SHARES[self._table.argmax()]), max(width, 1e-5))

    @cached_property
    def _table(self) -> Array:
        return self._logs(_SHARES)

    def _logs(self, shares: Array) -> Array:
        if self.kind == "potential":
            logs, weights = np.array(self.readings).T
            return np.asarray(
                np.einsum("nk,k->n", np.log1p(shares[:, None] * np.expm1(logs)), weights)
            )
        total = np.zeros(len(shares))
        for value, sd, side in self.readings:
            total += log_fit(np.array(value), np.array(sd), int(side), shares)
        return total


def area_surveys(
    chain: Chain, case: Case, lives: Lives, observations: Sequence[Observation]
) -> Iterator[AreaSurvey]:
    """Raises if the chain lacks a survey's limit state. `case` lacks the later treatments."""
    independent = case.quantities["inspection.independent_spots"].internal_mean
    weight = min(1.0, independent / max(sum(one.kind == "potential" for one in observations), 1))
    for survey in surveys_of(observations):
        first = survey[0]
        state = first.limit_state or "depassivation"
        if state not in chain.limit_states:
            raise first.error(
                f"the case does not forecast {state}, which this share is of",
                f"{needs_of(state)}, or give a limit_state among: {', '.join(chain.limit_states)}.",
            )
        draws = Draws(case, {})
        for _, approach in lives:
            Life(draws, approach).age(state)
        read = frozenset(draws.read)
        random = frozenset(k for k in read if k in case.quantities and case.quantities[k].is_random)
        age = float(f"{np.mean([one.age or 0.0 for one in survey]):.12g}")
        yield AreaSurvey(first.kind, state, age, _readings(survey, weight), read, random, first)


def needs_of(limit_state: str) -> str:
    """What makes a chain forecast it."""
    if limit_state == "cover_cracking":
        return 'Add corrosion.rate or cover_cracking.model = "fixed-period"'
    return "Add [penetration]" if limit_state == "penetration" else "Add corrosion.rate"


def _readings(survey: Sequence[Observation], weight: float) -> tuple[tuple[float, ...], ...]:
    found = [(one.value, one.sd) for one in survey if isinstance(one.value, Measurement)]
    if survey[0].kind == "potential":
        # Whole millivolts leave a few hundred different readings, however large the map.
        counts = Counter(log_odds(np.round([value.internal for value, _ in found])).tolist())
        return tuple((log, float(f"{weight * n:.12g}")) for log, n in sorted(counts.items()))
    return tuple(sorted((v.internal, sd.internal, SIDES[v.censored]) for v, sd in found if sd))


def ages_of(space: Space, lives: Lives, limit_state: str, until: float) -> Ages:
    """For the keys' own normals. An age after `until` is only known to be later."""

    def ages(normals: Array) -> list[tuple[float, Array]]:
        draws = space.draws(normals)
        return [
            (share, Life(draws, approach).ages_until(until, [limit_state])[limit_state])
            for share, approach in lives
        ]

    return ages
