"""A case as a function from standard normal numbers to lives."""

from collections.abc import Sequence

import numpy as np

from rebarlife.arrays import Array, product
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress import COMPOSITE
from rebarlife.chain.initiation import is_forecast, mechanisms
from rebarlife.chain.life import Life
from rebarlife.errors import InputError, located
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.targets import LIMIT_STATES
from rebarlife.probability.copula import mixing_matrix


class Chain:
    """The models that a case chooses, joined up. Building it finds any key that they lack."""

    def __init__(self, case: Case) -> None:
        self.case = case
        with located(file=case.file):
            self.limit_states = _limit_states(case)
            self._keys_of = {name: _keys_behind(case, name) for name in self.limit_states}
        read = set().union(*self._keys_of.values())
        used = set(read)
        used.update(fact for key in read & case.presets.keys() for fact in case.presets[key].facts)
        if is_forecast(case) and "exposure.class" in case.choices:
            used.add("exposure.class")
        self.keys = [key for key in KEYS if key in used]
        """Every key that the forecast rests on."""
        self.random_keys = [key for key in self.keys if key in read and self._is_random(key)]
        """The key that each row of standard normal numbers stands for."""
        linked = {key for pair in case.correlations for key in pair}
        self._linked = [row for row, key in enumerate(self.random_keys) if key in linked]
        self.mixing = mixing_matrix(self.random_keys, case.correlations)
        """What turns independent standard normals into those of the keys."""

    def keys_behind(self, limit_state: str) -> list[str]:
        """The random keys that bear on a limit state."""
        return [key for key in self.random_keys if key in self._keys_of[limit_state]]

    def is_certain(self, limit_state: str) -> bool:
        """Whether nothing random bears on this limit state."""
        return not self.keys_behind(limit_state)

    def lives(self, z: Sequence[Array] | Array) -> list[Life]:
        """The weighted lives for independent standard normals, one row per random key."""
        normals = dict(zip(self.random_keys, z, strict=True))
        if rows := self._linked:
            mixed = product(self.mixing[np.ix_(rows, rows)], np.array([z[row] for row in rows]))
            normals.update(zip((self.random_keys[row] for row in rows), mixed, strict=True))
        return _lives(Draws(self.case, normals))

    def age(self, limit_state: str, life: int, z: Sequence[Array] | Array) -> Array:
        """One age of one of the lives, for every draw."""
        return np.broadcast_to(self.lives(z)[life].age(limit_state), np.shape(z[0]))

    def median_lives(self) -> list[Life]:
        return _lives(Draws(self.case, {}))

    def _is_random(self, key: str) -> bool:
        return key in self.case.quantities and self.case.quantities[key].is_random


def _lives(draws: Draws) -> list[Life]:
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
    if approach in COMPOSITE or draws.choice("cracks.scope") == "at-crack":
        return [Life(draws, approach)]
    cracked = float(draws["cracks.cracked_fraction"])
    return [Life(draws, weight=1 - cracked), Life(draws, approach, cracked)]


def _limit_states(case: Case) -> tuple[str, ...]:
    if "corrosion.rate" in case.quantities:
        return LIMIT_STATES
    if not is_forecast(case):
        raise InputError(
            "there is nothing to forecast",
            "Add exposure.class, [chloride], [carbonation] or corrosion.rate.",
        )
    return LIMIT_STATES[:1]


def _keys_behind(case: Case, limit_state: str) -> set[str]:
    draws = Draws(case, {})
    for life in _lives(draws):
        life.age(limit_state)
    return draws.read
