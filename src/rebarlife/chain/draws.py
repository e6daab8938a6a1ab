"""The inputs' values for a batch of draws."""

import copy
import math
from collections.abc import Callable, Mapping

import numpy as np

from rebarlife.arrays import Array, Normals
from rebarlife.inputs.case import Case
from rebarlife.models.search import Indices, subset
from rebarlife.models.treatment.spells import Spell

Derivation = Callable[["Draws"], Array]
"""A function of quantities alone, which it asks for by key."""


class Draws:
    """Values by key, worked out on first use from each key's standard normal numbers.

    A key without such numbers is at its median. `read` records what the models asked for,
    which is how the chain learns the keys it needs: so ask by model, never by value.
    """

    def __init__(self, case: Case, normals: Mapping[str, Normals]) -> None:
        self.case = case
        self.read: set[str] = set()
        self._normals = normals
        self._values: dict[str, Array] = {}
        self._is_replaced = False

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
            self._values[key] = self._value(key)
        return self._values[key]

    def derived(self, work: Derivation) -> Array:
        """What `work` makes of these draws. Variants of a case may share it."""
        shared = None if self._is_replaced else self._shared(work)
        return work(self) if shared is None else shared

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
        other._values, other._is_replaced = self._values | dict(values), True
        return other

    def subset(self, indices: Indices) -> "Draws":
        """Some of the draws; what it reads counts as read here."""
        return _Some(self, indices)

    def _value(self, key: str) -> Array:
        quantity, normals = self.case.quantities[key], self._normals_of(key)
        return np.asarray(quantity.median) if normals is None else quantity.from_normal(normals)

    def _normals_of(self, key: str) -> Normals | None:
        return self._normals.get(key)

    def _shared(self, work: Derivation) -> Array | None:
        return None


class _Some(Draws):
    """Picks what the whole has at hand, and works out the rest for these draws alone."""

    def __init__(self, whole: Draws, indices: Indices) -> None:
        super().__init__(whole.case, {})
        self.read, self._whole, self._indices = whole.read, whole, indices

    @property
    def shape(self) -> tuple[int, ...]:
        whole = self._whole.shape
        return (len(self._indices), *whole[1:]) if whole else ()

    def _value(self, key: str) -> Array:
        if key in self._whole._values:
            return subset(self._whole[key], self._indices)
        return super()._value(key)

    def _normals_of(self, key: str) -> Normals | None:
        return subset(self._whole._normals_of(key), self._indices)
