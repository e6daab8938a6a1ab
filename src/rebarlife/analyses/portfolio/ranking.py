"""The ranking's totals by structure, and its summary in words."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.analyses.portfolio.collection import apart
from rebarlife.analyses.portfolio.results import (
    OUTLOOK,
    ElementResult,
    StructureTotal,
    count_errors,
)
from rebarlife.errors import quoted
from rebarlife.forecast.words.wording import label, years
from rebarlife.inputs.records.packed import OnDemand


class Totals(OnDemand[StructureTotal]):
    """In the order of each structure's most urgent element. There may be as many as elements."""

    def __init__(self, ranked: Sequence[ElementResult], limit_states: Sequence[str]) -> None:
        self._ranked, self._limit_states = ranked, limit_states
        numbers: dict[str | None, int] = {}
        # Room for the most there can be: pages of zeros take no memory until they are written.
        self._first = np.zeros(len(ranked), np.int32)
        self._counts = np.zeros((len(ranked), 3), np.int32)
        self._risks = np.zeros(len(ranked))
        self._expected = np.zeros((len(ranked), len(limit_states)))
        self._has = np.zeros(self._expected.shape, bool)
        for rank, element in enumerate(ranked):
            number = numbers.setdefault(element.structure, len(numbers))
            if not self._counts[number, 0]:
                self._first[number] = rank
            self._counts[number] += 1, element.is_overdue, element.error is not None
            self._risks[number] += element.risk or 0.0
            for name, state in element.limit_states.items():
                place = number, limit_states.index(name)
                self._expected[place] += state.pf_now
                self._has[place] = True
        self._length = len(numbers)
        self.overdue = int(self._counts[: self._length, 1].sum())

    def __len__(self) -> int:
        return self._length

    def item(self, index: int) -> StructureTotal:
        first = self._ranked[int(self._first[index])]
        elements, overdue, errors = self._counts[index].tolist()
        sums = zip(self._limit_states, self._expected[index], self._has[index], strict=True)
        return StructureTotal(
            name=first.structure,
            elements=elements,
            overdue=overdue,
            errors=errors,
            most_urgent=None if first.error else first.id,
            remaining_life=first.remaining_life,
            expected_now={name: float(count) for name, count, has in sums if has},
            risk=None if first.error else float(self._risks[index]),
        )


def verdict(ranked: Sequence[ElementResult], overdue: int, rank_by: str) -> str:
    first, errors = ranked[0], count_errors(ranked)
    if first.governing is None:
        return f"No element is ranked: {_count(errors, 'row')} could not be assessed."
    life, target = first.remaining_life, f"its target for {label(first.governing)}"
    if rank_by == "risk":
        outlook = "none has a risk above 0 in the draws"
        if first.risk:
            outlook = f"{quoted(first.id)} has the highest risk, {float(f'{first.risk:.3g}'):,.12g}"
    elif life is None:
        outlook = f"none exceeds one within {OUTLOOK} years"
    else:
        when = f"exceeds {target} in {years(life)}"
        if first.is_overdue:
            when = f"exceeded {target} {years(abs(life))} ago" if life else f"is at {target} now"
        outlook = f"the most urgent, {quoted(first.id)}, {when}"
    return (
        f"{overdue:,} of {_count(len(ranked) - errors, 'element')} "
        f"{'is' if overdue == 1 else 'are'} past a target today, and {outlook}"
        + (f"; {_count(errors, 'row')} could not be assessed." if errors else ".")
    )


def summarised_warnings(ranked: Sequence[ElementResult], rank_by: str) -> Iterator[str]:
    """Warnings that differ only in their numbers count as one, worded as for the most urgent."""
    counts, depths, judged = Counter[str](), Counter[int](), set[tuple[str, ...]]()
    examples: dict[str, tuple[str, str]] = {}
    for element in ranked:
        if element.error:
            break
        depths[len(element.limit_states)] += 1
        judged.add(element.judged)
        for warning in element.warnings:
            kind = "".join(apart(warning)[0])
            counts[kind] += 1
            examples.setdefault(kind, (warning, element.id))
    for kind, (warning, name) in examples.items():
        more = f"; likewise {_count(counts[kind] - 1, 'more row')}" if counts[kind] > 1 else ""
        yield f"{warning} (For {quoted(name)}{more}.)"
    if depths[1] and len(depths) > 1:
        yield (
            f"corrosion.rate: there is none for {_count(depths[1], 'element')}, which the totals "
            "of the limit states after depassivation leave out."
        )
    if rank_by == "risk" and len(judged) > 1:
        yield (
            "risk: the rows are not all judged by the same limit states, and one with fewer has "
            "fewer probabilities in its sum. Give all cases the same ones to compare them fairly."
        )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
