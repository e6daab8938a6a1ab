"""A case as a function from standard normal numbers to lives."""

from collections.abc import Sequence

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.draws import Draws
from rebarlife.chain.initiation import is_forecast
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
        used = set().union(*self._keys_of.values())
        self.keys = [key for key in KEYS if key in used]
        """Every key that the forecast rests on."""
        self.random_keys = [key for key in self.keys if self._is_random(key)]
        """The key that each row of standard normal numbers stands for."""
        linked = {key for pair in case.correlations for key in pair}
        self._linked = [key for key in self.random_keys if key in linked]
        self._mixing = mixing_matrix(self._linked, case.correlations)

    def is_certain(self, limit_state: str) -> bool:
        """Whether nothing random bears on this limit state."""
        return not any(map(self._is_random, self._keys_of[limit_state]))

    def lives(self, z: Sequence[Array] | Array) -> list[Life]:
        """The weighted lives for independent standard normals, one row per random key."""
        normals = dict(zip(self.random_keys, z, strict=True))
        if self._linked:
            mixed = self._mixing @ np.array([normals[key] for key in self._linked])
            normals.update(zip(self._linked, mixed, strict=True))
        return _lives(Draws(self.case, normals))

    def median_lives(self) -> list[Life]:
        return _lives(Draws(self.case, {}))

    def _is_random(self, key: str) -> bool:
        return key in self.case.quantities and self.case.quantities[key].is_random


def _lives(draws: Draws) -> list[Life]:
    return [Life(draws)]


def _limit_states(case: Case) -> tuple[str, ...]:
    if "corrosion.rate" in case.quantities:
        return LIMIT_STATES
    if not is_forecast(case):
        raise InputError("there is nothing to forecast", "Add [chloride], or corrosion.rate.")
    return LIMIT_STATES[:1]


def _keys_behind(case: Case, limit_state: str) -> set[str]:
    draws = Draws(case, {})
    for life in _lives(draws):
        life.age(limit_state)
    return draws.read
