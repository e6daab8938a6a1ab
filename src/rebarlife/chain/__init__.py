"""A case as a function from standard normal numbers to lives."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Normals, product
from rebarlife.chain.damage.cracking import CRACKING_MODELS
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.chain.ingress.initiation import is_forecast, mechanisms
from rebarlife.chain.life import Life
from rebarlife.chain.missing import all_missing
from rebarlife.chain.pairs import require_compatible
from rebarlife.errors import InputError, located
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.validation import MissingKey
from rebarlife.inputs.schema import in_order
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.probability.variables.copula import mixing_matrix


class Chain:
    """The models that a case chooses, joined up. Building it finds every key that they lack.

    With `like`, they are taken to read the keys of that chain, and the caller must check that.
    """

    def __init__(self, case: Case, like: "Chain | None" = None) -> None:
        self.case = case
        with located(file=case.file):
            try:
                self.limit_states = _checked_limit_states(case)
                stages = like.stages if like else _keys_read(case, self.limit_states)
            except MissingKey as error:
                raise all_missing(case, error, _probe) from None
        self.stages: Sequence[set[str]] = stages
        """The keys that the models have read by the end of each limit state."""
        self._keys_of, read = {self.limit_states[0]: stages[0]}, stages[-1]
        used = set(read)
        used.update(fact for key in read & case.presets.keys() for fact in case.presets[key].facts)
        for one in case.treatments:
            used.update(() if read.isdisjoint(one.keys) else one.keys)
        if is_forecast(case) and "exposure.class" in case.choices:
            used.add("exposure.class")
        if case.is_given("defaults"):
            used.add("defaults")
        self.keys = in_order(used)
        """Every key that the forecast rests on."""
        self.random_keys = [key for key in self.keys if key in read and self._is_random(key)]
        """The key that each row of standard normal numbers stands for."""
        linked = {key for pair in case.correlations for key in pair}
        self._linked = [row for row, key in enumerate(self.random_keys) if key in linked]

    @cached_property
    def mixing(self) -> Array:
        """What turns independent standard normals into those of the keys."""
        return mixing_matrix(self.random_keys, self.case.correlations)

    @property
    def loses_steel(self) -> bool:
        """Whether there is a corrosion rate, and so a width, a bond and a section."""
        return "section_loss" in self.limit_states

    def keys_behind(self, limit_state: str) -> list[str]:
        """The random keys that bear on a limit state."""
        if self.random_keys and limit_state not in self._keys_of:
            self._keys_of[limit_state] = _keys_read(self.case, [limit_state])[0]
        return [key for key in self.random_keys if key in self._keys_of[limit_state]]

    def is_certain(self, limit_state: str) -> bool:
        """Whether nothing random bears on this limit state."""
        # Every age builds on the first, whose keys are known without another pass.
        return self.stages[0].isdisjoint(self.random_keys) and not self.keys_behind(limit_state)

    def lives(self, z: Sequence[Normals] | Normals) -> list[Life]:
        """The weighted lives for independent standard normals, one row per random key."""
        return lives_of(Draws(self.case, self.normals(z)))

    def normals(self, z: Sequence[Normals] | Normals) -> dict[str, Normals]:
        """Those of each random key, correlated, from independent ones."""
        normals = dict(zip(self.random_keys, z, strict=True))
        if rows := self._linked:
            mixed = product(self.mixing[np.ix_(rows, rows)], np.array([z[row] for row in rows]))
            normals.update(zip((self.random_keys[row] for row in rows), mixed, strict=True))
        return normals

    def age(self, limit_state: str, life: int, z: Sequence[Array] | Array) -> Array:
        """One age of one of the lives, for every draw."""
        return np.broadcast_to(self.lives(z)[life].age(limit_state), np.shape(z[0]))

    def median_lives(self) -> list[Life]:
        return lives_of(Draws(self.case, {}))

    def _is_random(self, key: str) -> bool:
        return key in self.case.quantities and self.case.quantities[key].is_random


def lives_of(draws: Draws) -> list[Life]:
    if "cracks" not in draws.case.tables:
        return [Life(draws)]
    approach = draws.choice("cracks.approach")
    if approach == "uncracked":
        return [Life(draws)]
    if "chloride" not in mechanisms(draws.case):
        raise InputError(
            "the crack approaches are for chloride, and this case has none",
            "Add [chloride], or remove [cracks].",
            "cracks.approach",
        )
    if CRACK_APPROACHES[approach].smears or draws.choice("cracks.scope") == "at-crack":
        return [Life(draws, approach)]
    cracked = float(draws["cracks.cracked_fraction"])
    return [Life(draws, weight=1 - cracked), Life(draws, approach, cracked)]


def is_reported(case: Case, limit_state: str) -> bool:
    """Whether it can be a failure at all: a start of corrosion that is merely given is none."""
    return limit_state != "depassivation" or is_forecast(case) or "depassivation" in case.tables


def is_judged(case: Case, limit_state: str) -> bool:
    """Whether it counts in a verdict, a design and a ranking."""
    return is_reported(case, limit_state) and case.choices[f"{limit_state}.governs"] == "true"


def _probe(case: Case) -> None:
    _keys_read(case, _checked_limit_states(case))


def _checked_limit_states(case: Case) -> tuple[str, ...]:
    names = _limit_states(case)
    require_compatible(case)
    if not any(is_judged(case, name) for name in names):
        raise InputError(
            "no limit state is left to govern", "Let at least one govern.", f"{names[-1]}.governs"
        )
    return names


def _limit_states(case: Case) -> tuple[str, ...]:
    if "penetration" in case.tables or "penetration.limit" in case.presets:
        return LIMIT_STATES
    if "corrosion.rate" in case.quantities:
        return tuple(name for name in LIMIT_STATES if name != "penetration")
    if not is_forecast(case):
        raise InputError(
            "there is nothing to forecast",
            "Add exposure.class, [chloride], [carbonation] or corrosion.rate.",
        )
    return LIMIT_STATES[: 2 if CRACKING_MODELS[case.choices["cover_cracking.model"]].period else 1]


def _keys_read(case: Case, limit_states: Sequence[str]) -> list[set[str]]:
    """The keys read so far after each limit state, in one pass at the medians."""
    draws = Draws(case, {})
    lives, stages = lives_of(draws), []
    for name in limit_states:
        for life in lives:
            life.age(name)
        stages.append(set(draws.read))
    return stages
