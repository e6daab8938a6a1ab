"""Sequences of a million records, each of which is an object only while it is looked at."""

import marshal
from abc import abstractmethod
from array import array
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, overload

_Item = TypeVar("_Item")
_RECORDS_PER_BLOCK = 16_384
"""Each block pins some of the memory that a table was read into, so there are few."""


class OnDemand(Sequence[_Item]):
    """Reads and compares like a tuple."""

    @abstractmethod
    def item(self, index: int) -> _Item: ...

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[_Item, ...]: ...
    def __getitem__(self, index: int | slice) -> _Item | tuple[_Item, ...]:
        chosen = range(len(self))[index]
        return tuple(map(self.item, chosen)) if isinstance(chosen, range) else self.item(chosen)

    def __iter__(self) -> Iterator[_Item]:
        return map(self.item, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OnDemand | tuple):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __add__(self, other: Sequence[_Item]) -> tuple[_Item, ...]:
        return (*self, *other)

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"({self[0]!r}, ... {len(self):,} in all)"


class Packed:
    """Tuples of Python's own types, end to end in blocks: one buffer would be copied as it grew."""

    def __init__(self) -> None:
        self._blocks: list[bytearray] = []
        self._ends = array("Q")

    def append(self, record: tuple[Any, ...]) -> None:
        try:
            packed = marshal.dumps(record)
        except ValueError:
            packed = marshal.dumps(_plain(record))
        if not len(self) % _RECORDS_PER_BLOCK:
            self._blocks.append(bytearray())
        self._blocks[-1] += packed
        self._ends.append(len(self._blocks[-1]))

    def __len__(self) -> int:
        return len(self._ends)

    def __getitem__(self, index: int) -> Any:
        block, place = divmod(index, _RECORDS_PER_BLOCK)
        start = self._ends[index - 1] if place else 0
        return marshal.loads(self._blocks[block][start : self._ends[index]])


def _plain(value: Any) -> Any:
    """Anything of another type, such as a date or a kind of text, as plain text."""
    if isinstance(value, tuple | list):
        return type(value)(map(_plain, value))
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    return value if value is None or type(value) in (bool, int, float) else str(value)
