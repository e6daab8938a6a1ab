"""One sheet, while what the parser drops is put back."""

from dataclasses import dataclass, field
from typing import Any

from .formats import as_shown

ERROR, NOT_AVAILABLE, NOT_COMPUTED = "#ERROR", "#N/A", "#FORMULA WITHOUT A VALUE"

Block = tuple[int, int, int, int]
"""The top, left, bottom and right of merged cells, counted from 0."""


class TooManyCellsError(Exception):
    pass


@dataclass
class Grid:
    """`room` is the number of cells that may still be added."""

    rows: list[list[Any]]
    room: int
    merged: list[Block] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def put(self, row: int, column: int, value: object) -> None:
        """A cell without a value may lie outside what the parser has found."""
        self._take(row + 1 - len(self.rows))
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        self._take(column + 1 - len(cells))
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = value

    def show(self, row: int, column: int, code: str) -> None:
        """Apply a number format."""
        if row < len(self.rows) and column < len(self.rows[row]):
            self.rows[row][column] = as_shown(self.rows[row][column], code)

    def clear_covered(self) -> None:
        """A merged cell may hide old values under its first one."""
        for top, left, bottom, right in self.merged:
            for number, cells in enumerate(self.rows[top : bottom + 1]):
                start = left + (number == 0)
                cells[start : right + 1] = [""] * len(cells[start : right + 1])

    def _take(self, cells: int) -> None:
        self.room -= max(cells, 0)
        if self.room < 0:
            raise TooManyCellsError
