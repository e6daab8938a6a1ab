"""Sorting the lines below a header into data and the rest, with a word on all that is left out."""

from collections.abc import Sequence

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables.body import lines as kinds
from rebarlife.inputs.tables.body import statistics
from rebarlife.inputs.tables.body.lines import Line
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.head.matching import Layout
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import as_text, holds_data
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import is_summary


def text_of(lines: Sequence[Line]) -> str:
    return " ".join(as_text(raw) for _, row in lines for raw in row if raw != "")


def _first(line: Line) -> str:
    return next(as_text(raw) for raw in line[1] if raw != "")


def _rows(lines: Sequence[Line]) -> str:
    return f"row{'s' * (len(lines) > 1)} {listed([number for number, _ in lines])}"


class Sorting:
    """`lines` are the data. `sections` has the caption of each block, by the row above it."""

    def __init__(self, grid: list[list[Raw]], layout: Layout) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.sections: dict[int, str] = {}
        self.headers, self._row = layout.headers, layout.row + 1
        lines = [(n, row) for n, row in enumerate(grid, start=1) if row.count("") < len(row)]
        self._tops = grid[layout.row - layout.is_tiered : self._row]
        self.titles = [
            line for line in lines[: layout.row] if line[0] < self._row - layout.is_tiered
        ]
        self.footnotes: list[Line] = []
        self.lines = [line for line in lines if line[0] > self._row]
        if self.lines and (headers := kinds.with_units(self.headers, self.lines[0][1])):
            self.headers = headers
            self._tops.append(self.lines.pop(0)[1])
            # A logger adds a row that says how each channel was sampled.
            if self.lines[1:] and self._is_words(self.lines[0][1]):
                self._leave_out([self.lines.pop(0)], "as part of the header")

    def _is_words(self, row: list[Raw]) -> bool:
        cells = [at(row, h) for h in self.headers if h.column and h.column.is_reading]
        is_unnamed = row[0] == "" and not any(map(holds_data, row))
        return is_unnamed and "".join(map(as_text, cells)).isalpha()

    def keep_data(self, headers: Sequence[Header], *, others: bool) -> None:
        end = len(self.lines) - kinds.count_notes_below(self.lines, headers)
        self.lines, self.footnotes = self.lines[:end], self.lines[end:]
        self._take_captions(headers)
        self._leave_out(self.titles, "above the header")
        self._remove(
            [
                line
                for line in self.lines
                if kinds.is_comment(line[1]) or any(kinds.is_repeat(line[1], t) for t in self._tops)
            ],
            "as a comment or a repeated header",
        )
        for line in list(kinds.other_tables(self.lines, headers))[:3]:
            self.warnings.append(
                f"Read the rows below row {line[0]} ({quoted(_first(line))}) like those above it. "
                "If they hold something else, give them a column or a file of their own."
            )
        sums = kinds.summaries_within(self.lines, headers)
        labelled = [line for line in self.lines if line[0] in sums]
        self._remove(labelled, "as summaries")
        self._take_statistics(headers, others)
        self._leave_out(self.footnotes, "as notes below the table")
        if not self.lines:
            raise InputError(
                "there are no rows of data below the header",
                "Put one row of values under it for each reading.",
                f"row {self._row}",
            )

    def _take_captions(self, headers: Sequence[Header]) -> None:
        if not (found := kinds.captions(self.lines, headers, self._tops[0])):
            return
        if found[0][1][0] is not self.lines[0]:
            self.sections[self._row] = text_of(self.titles[-len(found[0][1]) :])
        self.sections |= {number: text_of(lines) for number, lines in found}
        self._remove([line for _, lines in found for line in lines], "as the captions of blocks")

    def _take_statistics(self, headers: Sequence[Header], others: bool) -> None:
        found = statistics.find(self.lines, headers, others=others)
        self._remove(found.certain, "as summaries")
        if guessed := [line for line in found.certain if not is_summary(_first(line))]:
            self.warnings.append(
                f"Left out {_rows(guessed)} as statistics of the rows above or below: "
                f"{listed([quoted(_first(line)) for line in guessed])}. "
                "If one is a reading, label it like the others."
            )
        for line, equals in found.doubtful[:3]:
            why = f"equals the {equals} of" if equals else "is labelled unlike"
            self.warnings.append(
                f"Read row {line[0]} ({quoted(_first(line))}) as data, though it {why} the other "
                "rows. If it is a statistic or a requirement, delete it."
            )

    def _remove(self, lines: Sequence[Line], why: str) -> None:
        if numbers := {number for number, _ in lines}:
            self.lines = [line for line in self.lines if line[0] not in numbers]
            self._leave_out(lines, why)

    def _leave_out(self, lines: Sequence[Line], why: str) -> None:
        if lines:
            self.notes.append(f"Left out {_rows(lines)}, {why}: {quoted(_first(lines[0]))}.")
