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
_RARE = 0.02
_LONGEST_EXCURSION = 100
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

    def where(self, kept: Flags) -> "Record":
        """The first reading of each stretch must be kept."""
        return Record(self.path[kept], self.time[kept], self.value[kept], self.linked[kept])

    def cut(self, steps: Flags) -> "Record":
        return self._replace(linked=self.linked & ~steps)

    def once_begun(self) -> "Record":
        """Without the steps from a stretch's opening zeros: the damage may not have begun."""
        seen: Places = np.cumsum(self.value > 0) - (self.value > 0)
        return self.cut(seen == seen[self._firsts()])

    def thinned(self, interval: float) -> "Record":
        """With readings about `interval` apart, and those at the ends of each stretch."""
        first, last = self.time[self._firsts()], self.time[self._lasts()]
        parts = np.maximum(np.round((last - first) / interval), _FEWEST_THINNED)
        part = np.floor(parts * (self.time - first) / np.maximum(last - first, 1e-12) + 1e-9)
        return self.where(~self.linked | (_changes(part) > 0))

    def months(self) -> Places:
        """The first reading of each month; of each twelfth, in a record shorter than a year."""
        before_last = self.time[self._lasts()] - self.time
        month = np.round(_MONTHS * before_last / np.clip(self.longest, 1e-12, 1))
        return np.flatnonzero(~self.linked | (_changes(month) != 0))

    def _firsts(self) -> Places:
        """For each reading, the first of its stretch."""
        return self._of_stretch(~self.linked)

    def _lasts(self) -> Places:
        return self._of_stretch(np.roll(~self.linked, -1))

    def _of_stretch(self, one_in_each: Flags) -> Places:
        return np.asarray(np.flatnonzero(one_in_each)[np.cumsum(~self.linked) - 1])


def record_of(paths: Iterable[tuple[Array, Array]]) -> Record:
    """From each path's times and readings."""
    parts = [
        (np.full(len(times), number), times, values, np.arange(len(times)) > 0)
        for number, (times, values) in enumerate(paths)
    ]
    return Record(*map(np.concatenate, zip(*parts, strict=True)))


def without_wild_falls(record: Record, step: float) -> tuple[Record, Places]:
    """The record without its falls that are too large for errors of reading, and their paths.

    A spike or a dip that comes back is left out, and the series goes on. At any other such fall
    it is cut, with the steps on either side.
    """
    most = _largest_error(record, step) * (1 + 1e-9)

    def falls(record: Record) -> Flags:
        return np.asarray((_changes(record.value) < -most) & record.linked)

    places = np.flatnonzero(falls(record))
    kept = np.ones_like(record.linked)
    for place in places.tolist():
        kept[_excursion(record, place, most)] = False
    mended = record.where(kept)
    left = falls(mended)
    return mended.cut(left | np.roll(left, 1) | np.roll(left, -1)), record.path[places]


def _largest_error(record: Record, step: float) -> float:
    rises = _changes(record.value)[record.linked]
    falls = -rises[rises < -step / 2]
    if not len(falls):
        return math.inf
    most = max(_WILD_STEPS * step, _WILD_CHANGES * float(np.median(np.abs(rises))))
    # Falls that are rare among many readings are not typical of anything.
    if len(falls) >= max(5, _RARE * len(rises)):
        # The largest of many ordinary falls is itself large.
        most = max(most, (_WILD_FALLS + math.log10(len(falls))) * float(np.median(falls)))
    return most


def _excursion(record: Record, fall: int, most: float) -> slice:
    """The readings between this fall and a jump that undoes it: one, or up to a month's."""
    _, time, value, linked = record
    for count in range(1, _LONGEST_EXCURSION):
        for jump, first in ((fall - count, fall - count), (fall + count, fall)):
            after = first + count
            if (
                first > 0
                and after < len(time)
                and value[jump] - value[jump - 1] > most / 2
                and value[after] - value[first - 1] > -most
                and time[after - 1] - time[first] < 1 / _MONTHS
                and linked[first : after + 1].all()
            ):
                return slice(first, after)
    return slice(0)


def _changes(values: Array) -> Array:
    return np.diff(values, prepend=values[0])
