"""Columns of findings in which only the damaged spots are marked."""

from collections.abc import Sequence

from rebarlife.inputs.schema.inspection import FINDINGS
from rebarlife.inputs.tables import Cell, Row, Table
from rebarlife.inputs.tables.vocabulary import TICKS

_BLANKS = ("", "-", "–", "—")


class Ticks:
    """Where a column has only ticks, its blanks say no: to drop them would leave only damage.

    Beside a written yes, a blank may as well be a spot that was not inspected.
    """

    def __init__(self, table: Table, spots: Sequence[str | None]) -> None:
        self._are_marks: dict[str, bool] = {}
        self._ticked: set[object] = set()
        self._blanks: dict[str, int] = {}
        for kind in table.columns.intersection(FINDINGS):
            cells = [
                (each[kind], each, spot)
                for row, spot in zip(table.rows, spots, strict=True)
                for each in row.each(kind)
            ]
            answers = [(cell, row, spot) for cell, row, spot in cells if cell.yes_no() is not None]
            if answers and all(cell.yes_no() for cell, _, _ in answers):
                self._are_marks[kind] = all(cell.text.lower() in TICKS for cell, _, _ in answers)
                self._ticked.update(_key(*answer) for answer in answers if answer[2])

    def answer(self, kind: str, cell: Cell, row: Row, spot: str | None) -> bool | None:
        # A spot with several rows, such as a core, needs its tick only once.
        is_blank = cell.text in _BLANKS and _key(cell, row, spot) not in self._ticked
        if kind in self._are_marks and is_blank:
            self._blanks[kind] = self._blanks.get(kind, 0) + 1
            return False if self._are_marks[kind] else None
        return cell.yes_no()

    def notes(self) -> list[str]:
        return [
            f"Read the {count} blank cell{'s' * (count > 1)} under {kind} as no, since the others "
            "hold ticks. Write n/a for a spot that was not inspected."
            for kind, count in self._blanks.items()
            if self._are_marks[kind]
        ]

    def warnings(self) -> list[str]:
        return [
            f"Left out the {count} blank cell{'s' * (count > 1)} under {kind}, so that only yes "
            "counts. If those spots were inspected and found sound, write no."
            for kind, count in self._blanks.items()
            if not self._are_marks[kind]
        ]


def _key(cell: Cell, row: Row, spot: str | None) -> object:
    is_slice = "chloride" in (row.own or ()) or row["chloride"].header.index >= 0
    return cell.header, spot, () if is_slice else (row["age"].text, row["date"].text)
