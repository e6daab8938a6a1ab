"""Series of readings, cut into the stretches that a fit may use and gathered into months."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array

Flags = NDArray[np.bool_]
Places = NDArray[np.intp]

_WILD_STEPS = 4
_WILD_FALLS = 5
_WILD_CHANGES = 2
_MONTHS = 12
_FEWEST_THINNED = 5


class Record(NamedTuple):
    """Readings in order along each numbered `path`, at times in years.

    `linked` says of each whether the step to it from the one before counts.
    """

    path: Places
    time: Array
    value: Array
    linked: Flags

    @property
    def steps(self) -> int:
        return int(self.linked.sum())

    @property
    def longest(self) -> float:
        """The longest time for which a path is followed."""
        return float(self.by_path(self.time).max())

    def by_path(self, values: Array) -> Array:
        """For each path, the change of `values` over its steps."""
        return np.bincount(self.path, _changes(values) * self.linked).astype(float)

    def cut(self, steps: Flags) -> "Record":
        return self._replace(linked=self.linked & ~steps)

    def once_begun(self) -> "Record":
        """Without the steps from a stretch's opening zeros: the damage may not have begun."""
        seen = np.cumsum(self.value > 0) - (self.value > 0)
        return self.cut(seen == seen[self._firsts()])

    def thinned(self, interval: float) -> "Record":
        """With readings about `interval` apart, and those at the ends of each stretch."""
        first, last = self.time[self._firsts()], self.time[self._lasts()]
        parts = np.maximum(np.round((last - first) / interval), _FEWEST_THINNED)
        part = np.floor(parts * (self.time - first) / np.maximum(last - first, 1e-12) + 1e-9)
        kept = ~self.linked | (_changes(part) > 0)
        return Record(self.path[kept], self.time[kept], self.value[kept], self.linked[kept])

    def months(self) -> Places:
        """The first reading of each month; of each twelfth, in a stretch shorter than a year."""
        first, last = self.time[self._firsts()], self.time[self._lasts()]
        month = np.round(_MONTHS * (last - self.time) / np.clip(last - first, 1e-12, 1))
        return np.flatnonzero(~self.linked | (_changes(month) != 0))

    def _firsts(self) -> Places:
        """For each reading, the first of its stretch."""
        return np.flatnonzero(~self.linked)[np.cumsum(~self.linked) - 1]

    def _lasts(self) -> Places:
        return np.flatnonzero(np.roll(~self.linked, -1))[np.cumsum(~self.linked) - 1]


def record_of(paths: Iterable[tuple[Array, Array]]) -> Record:
    """From each path's times and readings."""
    parts = [
        (np.full(len(times), number), times, values, np.arange(len(times)) > 0)
        for number, (times, values) in enumerate(paths)
    ]
    return Record(*map(np.concatenate, zip(*parts, strict=True)))


def wild(record: Record, step: float) -> Flags:
    """The falls too large for an error of reading, with the steps on either side."""
    rises = _changes(record.value) * record.linked
    falls = -rises[rises < -step / 2]
    if not len(falls):
        return np.zeros_like(record.linked)
    most = max(_WILD_STEPS * step, _WILD_CHANGES * float(np.median(np.abs(rises[record.linked]))))
    if len(falls) >= 5:
        # The largest of many ordinary falls is itself large.
        most = max(most, (_WILD_FALLS + math.log10(len(falls))) * float(np.median(falls)))
    is_wild = -rises > most * (1 + 1e-9)
    return (is_wild | np.roll(is_wild, 1) | np.roll(is_wild, -1)) & record.linked


def _changes(values: Array) -> Array:
    return np.diff(values, prepend=values[0])
