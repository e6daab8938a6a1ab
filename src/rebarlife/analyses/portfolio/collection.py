"""Finished rows, kept in a few hundred bytes each, and their order."""

import math
import re
from array import array
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from rebarlife.analyses.portfolio.batches import WHOLE, BatchResult, Job, RowResult
from rebarlife.analyses.portfolio.element import urgency
from rebarlife.analyses.portfolio.results import OUTLOOK, ElementResult, ElementState
from rebarlife.inputs.records.elements import Element
from rebarlife.inputs.records.packed import OnDemand, Packed
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES

NO_AGE = "age: none is given, so the element is ranked as if it were new."
_NUMBERS = re.compile(r"(-?[0-9][0-9.,]*(?:e[+-]?[0-9]+)?)")


@lru_cache(maxsize=256)
def apart(text: str) -> tuple[tuple[str, ...], str]:
    """A message's wording, and its numbers. Most rows have the same few messages."""
    parts = _NUMBERS.split(text)
    return tuple(parts[::2]), " ".join(parts[1::2])


@lru_cache(maxsize=256)
def _together(wording: tuple[str, ...], numbers: str) -> str:
    return "".join(chain(*zip_longest(wording, numbers.split(), fillvalue="")))


class Collection:
    """The results so far. A batch counts once, however often it arrives.

    A row's record has what is its own. What rows have in common is kept once: the names of the
    limit states, and messages without their numbers.
    """

    def __init__(self, job: Job, passed: Sequence[str]) -> None:
        self.batches: set[int] = set()
        self.columns = tuple(unique(passed))
        self._job = job
        self._records = Packed()
        self._common: list[Any] = []
        self._places_in_common: dict[Hashable, int] = {}
        self._outlook: dict[str, Any] = {}
        self._seen: set[str] = set()
        self._sort_keys = array("d")

    def __len__(self) -> int:
        return len(self._records)

    def add(self, result: BatchResult) -> None:
        if result["batch"] in self.batches:
            return
        self.batches.add(result["batch"])
        rows = zip(self._job.rows_of(result["batch"]), result["rows"], strict=True)
        for index, (element, row) in enumerate(rows, result["batch"] * self._job.batch_size):
            self._add_row(index, element, row)
        for name, counts in zip(result["limit_states"], result["outlook"], strict=True):
            self._outlook[name] = self._outlook.get(name, 0) + np.array(counts, np.int64)

    def _add_row(self, index: int, element: Element, row: RowResult) -> None:
        if "error" in row:
            self._records.append((index, *self._messages([row["error"]])))
            self._sort_keys.extend([math.inf] * 3)
            return
        pairs = zip(row["names"], row["states"], strict=True)
        states = {name: ElementState._make(state) for name, state in pairs}
        self._seen.update(states)
        risk = element.consequence * sum(states[name].pf_now for name in row["judged"])
        warnings = [NO_AGE] * (element.age is None) + [*element.warnings, *row["warnings"]]
        names = self._shared((tuple(states), tuple(row["judged"]), row["governing"]))
        numbers = (row["design_life"], row["horizon"], row["remaining_life"], risk)
        of_states = [math.nan if value is None else value for value in chain(*states.values())]
        self._records.append(
            (index, *self._messages(warnings), names, numbers, array("d", of_states).tobytes())
        )
        self._sort_keys.extend((*urgency(row["remaining_life"], states[row["governing"]]), -risk))

    def _shared(self, value: Hashable) -> int:
        place = self._places_in_common.setdefault(value, len(self._common))
        if place == len(self._common):
            self._common.append(value)
        return place

    def _messages(self, texts: Sequence[str]) -> tuple[tuple[int, ...], str]:
        pieces = list(map(apart, texts))
        wordings = tuple(self._shared(wording) for wording, _ in pieces)
        return wordings, "|".join(numbers for _, numbers in pieces)

    def _texts(self, wordings: Sequence[int], figures: str) -> Iterator[str]:
        for wording, numbers in zip(wordings, figures.split("|"), strict=False):
            yield _together(self._common[wording], numbers)

    def result(self, number: int) -> ElementResult:
        """The row that was the `number`th to arrive."""
        index, wordings, figures, *forecast = self._records[number]
        element, texts = self._job.elements[index], tuple(self._texts(wordings, figures))
        given = (element.id, element.row, element.structure or None, element.age)
        columns = dict(zip(self.columns, element.passed, strict=True))
        if not forecast:
            return ElementResult(*given, error=texts[0], columns=columns)
        names, judged, governing = self._common[forecast[0]]
        design_life, horizon, remaining_life, risk = forecast[1]
        return ElementResult(
            *given,
            design_life=design_life,
            horizon=horizon,
            governing=governing,
            remaining_life=remaining_life,
            warnings=texts,
            consequence=element.consequence,
            risk=risk,
            judged=judged,
            columns=columns,
            _names=names,
            _numbers=forecast[2],
        )

    def ranked(self, rank_by: str) -> Sequence[ElementResult]:
        """Ties go by the remaining life, pf over its target, the id, and the row."""
        count = len(self)
        indices = np.fromiter((self._records[number][0] for number in range(count)), np.intp, count)
        ids = np.fromiter((element.id for element in self._job.elements), object, count)
        by_id = ids.argsort(kind="stable").argsort()[indices]
        life, excess, risk = np.array(self._sort_keys).reshape(-1, 3).T
        keys = (by_id, excess, life, risk) if rank_by == "risk" else (by_id, excess, life)
        return _Ranked(self, np.lexsort(keys))

    def expected(self) -> dict[str, tuple[float, ...]]:
        """For each limit state that some element has."""
        names = [name for name in LIMIT_STATES if name in self._seen]
        names += sorted(self._seen.difference(names))
        if not names:
            return {LIMIT_STATES[0]: (0.0,) * (OUTLOOK + 1)}
        return {name: tuple((self._outlook[name] / WHOLE).tolist()) for name in names}


class _Ranked(OnDemand[ElementResult]):
    def __init__(self, collection: Collection, order: Any) -> None:
        self._collection, self._order = collection, order

    def __len__(self) -> int:
        return len(self._order)

    def item(self, index: int) -> ElementResult:
        return self._collection.result(int(self._order[index]))


def unique(headers: Sequence[str], taken: Sequence[str] = ()) -> Iterator[str]:
    """Each header, with a number after one that is `taken` or repeated."""
    seen = {header.casefold() for header in taken}
    for header in headers:
        name, number = header, 1
        while name.casefold() in seen:
            number += 1
            name = f"{header} ({number})"
        seen.add(name.casefold())
        yield name
