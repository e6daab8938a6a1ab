"""Rows that sum up others, known by their place, their values and their label."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from math import fsum, sqrt
from statistics import median

from rebarlife.inputs.tables.body.lines import Line
from rebarlife.inputs.tables.head.names import is_name, names_a_place, shape
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import as_text, number_in
from rebarlife.inputs.tables.vocabulary import ALSO_NAMES, MEANS, is_summary, words

_LAST_ROWS = 12
"""A block of statistics below a table is no longer than this."""
_MOST_CELLS_COMPARED = 300_000
"""Past this effort, only the last rows of a long table are looked at."""
_COST_OF_A_ROW = 100
_NO_LABELS = ("unit", "x", "y", "tested_by", "case")
_BY_CHANCE = frozenset(("minimum", "maximum", "median"))
"""Those that one more reading often equals."""


@dataclass
class Findings:
    """The `certain` rows are to be left out. The `doubtful` ones stay, each with what it equals."""

    certain: list[Line] = field(default_factory=list)
    doubtful: list[tuple[Line, str]] = field(default_factory=list)


def find(lines: Sequence[Line], headers: Sequence[Header], *, others: bool) -> Findings:
    """With `others`, the columns that are not declared count too."""
    declared = {header: header.column for header in headers if header.column}
    numbers = [h for h, column in declared.items() if column.is_reading and column.is_numeric]
    if not any(column.is_reading for column in declared.values()):
        numbers = [h for h in headers if (h.column.is_numeric if h.column else others)]
    if not numbers:
        return Findings()
    texts = [h for h, c in declared.items() if c.kind == "text" and c.name not in _NO_LABELS]
    labels = [header for header in texts if header.index < numbers[0].index] or texts
    if not labels and all(header.index for header in (*declared, *numbers)):
        labels = [Header(0, "", "")]
    keys = [h for h, c in declared.items() if c.kind not in ("text", "yes/no") and h not in numbers]
    found = _Search(lines, labels, numbers, keys).run()
    if top := _odd_at_top(lines, labels):
        # Statistics above the data are judged as if they stood below.
        data = [line for line in lines[len(top) :] if line not in found.certain]
        turned = _Search([*data, *top], labels, numbers, keys).run()
        found.certain[:0] = [line for line in turned.certain if line in top]
        found.doubtful += [
            (line, equals)
            for line, equals in turned.doubtful
            if line in top and not (others and equals in _BY_CHANCE)
        ]
    return found


def _label(line: Line, labels: Sequence[Header]) -> str:
    return " ".join(as_text(at(line[1], header)) for header in labels).strip()


def _odd_at_top(lines: Sequence[Line], labels: Sequence[Header]) -> list[Line]:
    """The first rows, as long as each has a label of its own that is no name."""
    texts = [_label(line, labels) for line in lines[: _LAST_ROWS + 1]]
    top = list(takewhile(lambda text: texts.count(text) == 1 and _is_wordy(text), texts))
    rest = texts[len(top) :]
    stands_out = any(map(_has_summary_word, top)) or len(set(map(shape, rest[:3]))) == 1
    return list(lines[: len(top)]) if rest[1:] and rest[0] and stands_out else []


def _is_wordy(label: str) -> bool:
    return _has_summary_word(label) or bool(label and not is_name(label))


def _statistics(values: Sequence[float]) -> list[tuple[str, float]]:
    count, total = len(values), fsum(values)
    mean = total / count
    squares = fsum((value - mean) ** 2 for value in values)
    found = [("mean", mean), ("sum", total), ("count", count), ("range", max(values) - min(values))]
    for variance in (squares / (count - 1), squares / count):
        sd = sqrt(variance)
        found += [("standard deviation", sd), ("variance", variance)]
        found += [("scatter", scale * sd / mean) for scale in (1, 100) if mean]
    return [*found, ("minimum", min(values)), ("maximum", max(values)), ("median", median(values))]


def _decimals(raw: object) -> int:
    digits = re.search("[.,]([0-9]+)", as_text(raw) if isinstance(raw, float) else str(raw))
    return min(len(digits[1]), 9) if digits else 0


def _has_summary_word(label: str) -> bool:
    spelt = words(label)
    return bool(re.match("[Ø⌀∅Σ](?![a-z])", label)) or any(
        (word in MEANS or is_summary(word)) and (word not in ALSO_NAMES or bool(spelt[1:]))
        for word in spelt
    )


class _Search:
    """`labels` may name a row, `numbers` may be summed up, and `keys` say where or when."""

    def __init__(
        self,
        lines: Sequence[Line],
        labels: Sequence[Header],
        numbers: Sequence[Header],
        keys: Sequence[Header],
    ) -> None:
        self._lines, self._numbers, self._keys = lines, numbers, keys
        self._are_readings = any(h.column and h.column.is_reading for h in numbers)
        self._labels = labels
        self._may_be_blank = any(header.column and header.column.fill_down for header in labels)
        self._data: list[Line] = []
        self._group = 0
        self._shapes: dict[str, int] = {}
        self._budget = _MOST_CELLS_COMPARED

    def run(self) -> Findings:
        found, index = Findings(), 0
        while index < len(self._lines):
            if self._budget < 0 and (end := len(self._lines) - 2 * _LAST_ROWS) > index:
                self._data += self._lines[index:end]
                index = end
            block = self._odd_rows(index)
            matches = [self._matches(line) for line in block]
            if block and self._is_certain(index, matches):
                found.certain += block
                self._group, index = len(self._data), index + len(block)
                continue
            if (doubt := self._doubt(index, block, matches)) is not None:
                found.doubtful.append((self._lines[index], doubt))
            self._data.append(self._lines[index])
            self._budget -= _COST_OF_A_ROW
            form = shape(self._label(index))
            self._shapes[form] = self._shapes.get(form, 0) + 1
            index += 1
        return found

    def _label(self, index: int) -> str:
        return _label(self._lines[index], self._labels)

    def _is_last(self, index: int) -> bool:
        return index >= len(self._lines) - _LAST_ROWS

    def _odd_rows(self, start: int) -> list[Line]:
        """The rows from `start` whose labels break the pattern of those above."""
        if len(self._data) < 2 or (self._budget < 0 and not self._is_last(start)):
            return []
        end = start
        while end < min(start + _LAST_ROWS, len(self._lines)) and self._is_odd(end):
            end += 1
        return list(self._lines[start:end])

    def _is_odd(self, index: int) -> bool:
        label = self._label(index)
        near = [*map(self._label, range(index - 1, min(index + 2, len(self._lines))))]
        # A reading with a depth or a date of its own needs more than a new name to be suspect.
        is_keyed = any(at(self._lines[index][1], header) != "" for header in self._keys)
        if is_keyed and not (label and (self._numbers[1:] or _has_summary_word(label))):
            return False
        if not label:
            # Without labels, only the place below the table sets a row apart.
            is_below = index == len(self._lines) - 1 or self._is_set_apart(index)
            return is_below if "" in self._shapes else not self._may_be_blank or is_below
        # A name that repeats, or that the next row leaves to be filled down, is that of a core.
        if is_keyed and (near.count(label) > 1 or (self._may_be_blank and near[2:] == [""])):
            return False
        return _has_summary_word(label) or not (
            shape(label) in self._shapes or names_a_place(label)
        )

    def _is_set_apart(self, index: int) -> bool:
        """Whether it is in a short block at the end, below an empty row."""
        numbers = [number for number, _ in self._lines[-_LAST_ROWS - 1 :]]
        gaps = [b for a, b in pairwise(numbers) if b > a + 1]
        return len(gaps) == 1 and self._lines[index][0] >= gaps[0]

    def _matches(self, line: Line) -> dict[str, int]:
        """The statistics that all of a row's numbers equal, each with its weight as evidence."""
        found: dict[str, int] = {}
        for rows in (self._data[self._group :], self._data)[: 1 + bool(self._group)]:
            columns = [each for h in self._numbers if (each := self._in(h, line, rows)) is not None]
            for name in columns[0] if columns else ():
                if all(name in column for column in columns):
                    found[name] = max(found.get(name, 0), sum(column[name] for column in columns))
        return found

    def _in(self, header: Header, line: Line, rows: Sequence[Line]) -> dict[str, int] | None:
        """A match weighs more if it lies far from the readings, or has more digits than they."""
        raw = at(line[1], header)
        if (value := number_in(raw)) is None:
            return None
        self._budget -= len(rows) + _COST_OF_A_ROW
        cells = [at(row, header) for _, row in rows]
        values = [number for cell in cells if (number := number_in(cell)) is not None]
        if len(values) < 2:
            return None
        low, high, decimals = min(values), max(values), _decimals(raw)
        usual = max(map(_decimals, cells[-50:]))
        is_outside = not low - abs(low) / 2 <= value <= high + abs(high) / 2
        rounding = 0.5001 * 10.0 ** -(decimals if value % 1 or is_outside else usual)
        weight = 1 + is_outside + 2 * (decimals > usual)
        return {
            name: weight if low < high or is_outside else 0
            for name, exact in _statistics(values)
            if abs(exact - value) <= rounding + 1e-9 * abs(exact)
        }

    def _is_certain(self, index: int, matches: Sequence[dict[str, int]]) -> bool:
        label, first = self._label(index), matches[0]
        if not first or not (label or "" not in self._shapes or self._is_set_apart(index)):
            return False
        is_whole = all(matches) or index + len(matches) == len(self._lines)
        if _has_summary_word(label):
            is_plain = self._are_readings or is_summary(label) or bool(first.keys() - _BY_CHANCE)
            return is_whole and is_plain
        weight = sum(max(each.values(), default=0) for each in matches)
        is_varied = len({name for each in matches for name in each} - _BY_CHANCE) > 0
        is_pattern = len(self._shapes) <= max(1, len(self._data) // 3) or (
            self._are_readings and all(matches)
        )
        return is_whole and is_pattern and weight >= 3 and is_varied and self._is_last(index)

    def _doubt(self, index: int, block: list[Line], matches: list[dict[str, int]]) -> str | None:
        if not block:
            return None
        label, first = self._label(index), matches[0]
        is_end = index + len(block) == len(self._lines)
        if not label and "" in self._shapes and not self._is_set_apart(index):
            return next((name for name, weight in first.items() if weight > 1), None)
        has_pattern = len(self._shapes) <= len(self._data) / 2
        for name, weight in first.items():
            if (weight and is_end and (has_pattern or len(block) == 1)) or weight > 1:
                return name
        has_numbers = any(
            number_in(at(block[0][1], header)) is not None for header in self._numbers
        )
        is_stray = (
            is_end and has_pattern and len(self._data) > 2 and self._are_readings and bool(label)
        )
        return (
            "" if has_numbers and (is_stray or is_summary(label)) and self._is_last(index) else None
        )
