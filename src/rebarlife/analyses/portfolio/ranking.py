"""From finished batches to the ranking, its totals and its summary in words."""

import math
import re
import sys
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.analyses.portfolio.batches import WHOLE, BatchResult, Job, RowResult
from rebarlife.analyses.portfolio.element import urgency
from rebarlife.analyses.portfolio.results import OUTLOOK, ElementResult, StructureTotal
from rebarlife.errors import quoted
from rebarlife.forecast.wording import label, years
from rebarlife.inputs.records.elements import Element
from rebarlife.inputs.schema.targets import LIMIT_STATES

NO_AGE = "age: none is given, so the element is ranked as if it were new."
_NUMBERS = re.compile(r"-?[0-9][0-9.,]*(?:e[+-]?[0-9]+)?")


class Collection:
    """The results so far. A batch counts once, however often it arrives."""

    def __init__(self, job: Job) -> None:
        self.batches: set[int] = set()
        self.elements: list[ElementResult] = []
        self._job = job
        self._outlook = np.zeros((len(LIMIT_STATES), OUTLOOK + 1), np.int64)

    def add(self, result: BatchResult) -> None:
        if result["batch"] not in self.batches:
            self.batches.add(result["batch"])
            rows = zip(self._job.rows_of(result["batch"]), result["rows"], strict=True)
            self.elements += [_element_result(*row) for row in rows]
            self._outlook += result["outlook"]

    def ranked(self) -> tuple[ElementResult, ...]:
        return tuple(sorted(self.elements, key=_place))

    def expected(self) -> dict[str, tuple[float, ...]]:
        """For each limit state that some element has."""
        most = max(len(element.limit_states) for element in self.elements)
        counts = (self._outlook / WHOLE).tolist()
        return dict(zip(LIMIT_STATES[: most or 1], map(tuple, counts), strict=False))


def _element_result(element: Element, row: RowResult) -> ElementResult:
    names = (element.id, element.row, element.structure or None, element.age)
    if "error" in row:
        return ElementResult(*names, error=sys.intern(row["error"]))
    numbers = [math.nan if value is None else value for state in row["states"] for value in state]
    warnings = [NO_AGE] * (element.age is None) + [*element.warnings, *row["warnings"]]
    return ElementResult(
        *names,
        design_life=row["design_life"],
        horizon=row["horizon"],
        governing=sys.intern(row["governing"]),
        remaining_life=row["remaining_life"],
        warnings=tuple(map(sys.intern, warnings)),
        _numbers=array("d", numbers).tobytes(),
    )


def _place(element: ElementResult) -> tuple[float, float, str, int]:
    if element.governing is None:
        return math.inf, math.inf, element.id, element.row
    state = element.limit_states[element.governing]
    return *urgency(element.remaining_life, state), element.id, element.row


def structure_totals(ranked: Sequence[ElementResult]) -> Iterator[StructureTotal]:
    members: dict[str | None, list[ElementResult]] = {}
    for element in ranked:
        members.setdefault(element.structure, []).append(element)
    for name, elements in members.items():
        expected: dict[str, float] = {}
        for element in elements:
            for limit_state, state in element.limit_states.items():
                expected[limit_state] = expected.get(limit_state, 0.0) + state.pf_now
        first = elements[0]
        yield StructureTotal(
            name=name,
            elements=len(elements),
            overdue=sum(element.is_overdue for element in elements),
            errors=sum(element.error is not None for element in elements),
            most_urgent=None if first.error else first.id,
            remaining_life=first.remaining_life,
            expected_now=expected,
        )


def verdict(ranked: Sequence[ElementResult]) -> str:
    errors = sum(element.error is not None for element in ranked)
    first, overdue = ranked[0], sum(element.is_overdue for element in ranked)
    if first.governing is None:
        return f"No element is ranked: {_count(errors, 'row')} could not be assessed."
    life, target = first.remaining_life, f"its target for {label(first.governing)}"
    if life is None:
        outlook = f"none passes one within {OUTLOOK} years"
    else:
        when = f"passes {target} in {years(life)}"
        if first.is_overdue:
            when = f"passed {target} {years(abs(life))} ago" if life else f"is at {target} now"
        outlook = f"the most urgent, {quoted(first.id)}, {when}"
    return (
        f"{overdue:,} of {_count(len(ranked) - errors, 'element')} "
        f"{'is' if overdue == 1 else 'are'} past a target today, and {outlook}"
        + (f"; {_count(errors, 'row')} could not be assessed." if errors else ".")
    )


def summarised_warnings(ranked: Sequence[ElementResult]) -> Iterator[str]:
    """Warnings that differ only in their numbers count as one, worded as for the most urgent."""
    counts = Counter[str]()
    examples: dict[str, tuple[str, str]] = {}
    for element in ranked:
        for warning in element.warnings:
            kind = _NUMBERS.sub("", warning)
            counts[kind] += 1
            examples.setdefault(kind, (warning, element.id))
    for kind, (warning, name) in examples.items():
        more = f"; likewise {_count(counts[kind] - 1, 'more row')}" if counts[kind] > 1 else ""
        yield f"{warning} (For {quoted(name)}{more}.)"
    depths = Counter(len(element.limit_states) for element in ranked)
    if depths[1] and depths[len(LIMIT_STATES)]:
        yield (
            f"corrosion.rate: there is none for {_count(depths[1], 'element')}, which the totals "
            "of the limit states after depassivation leave out."
        )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
