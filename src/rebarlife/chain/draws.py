"""The inputs' values for a batch of draws."""

import copy
import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array
from rebarlife.inputs.case import Case
from rebarlife.models.treatment.spells import Spell


class Draws:
    """Values by key, worked out on first use from each key's standard normal numbers.

    A key without such numbers is at its median. `read` records what the models asked for,
    which is how the chain learns the keys it needs: so ask by model, never by value.
    """

    def __init__(self, case: Case, normals: Mapping[str, Array]) -> None:
        self.case = case
        self.read: set[str] = set()
        self._normals = normals
        self._values: dict[str, Array] = {}

    @property
    def shape(self) -> tuple[int, ...]:
        return next((row.shape for row in self._normals.values()), ())

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def __getitem__(self, key: str) -> Array:
        if key not in self._values:
            if key not in self.case.quantities:
                raise self.case.missing(key)
            self.read.add(key)
            quantity = self.case.quantities[key]
            normals = self._normals.get(key)
            self._values[key] = (
                np.asarray(quantity.median) if normals is None else quantity.from_normal(normals)
            )
        return self._values[key]

    def has(self, key: str) -> bool:
        """Whether `key` has a value. If not, its formula is taken to be in use."""
        self.read.add(key)
        return key in self.case.quantities

    def choice(self, key: str) -> str:
        if key not in self.case.choices:
            raise self.case.missing(key)
        self.read.add(key)
        return self.case.choices[key]

    def spells(self, kind: str) -> list[Spell]:
        """Those in which the case's treatments of this kind work."""
        return [
            Spell(
                one.age,
                one.age + self[f"{one.name}.life"],
                self[key] if (key := f"{one.name}.efficiency") in one.keys else 1.0,
            )
            for one in self.case.treatments
            if one.kind == kind
        ]

    def replaced(self, values: Mapping[str, Array]) -> "Draws":
        """The same draws with other values for some keys; what it reads counts as read here."""
        other = copy.copy(self)
        other._values = self._values | dict(values)
        return other

    def subset(self, indices: NDArray[np.intp]) -> "Draws":
        return Draws(self.case, {key: row[indices] for key, row in self._normals.items()})
