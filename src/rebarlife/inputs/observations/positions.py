"""Where on a grid each observation lies."""

from collections.abc import Iterator

from rebarlife.inputs.observations.entry import Position
from rebarlife.inputs.schema.inspection import OF_AREAS
from rebarlife.inputs.tables import Cell, Row, Table
from rebarlife.inputs.tables.looks import number_in


class Positions:
    def __init__(self, table: Table) -> None:
        self._rows = {n: i for i, n in enumerate(dict.fromkeys(row.number for row in table.rows))}
        self._columns: dict[str, dict[int, int]] = {}
        for kind, spread in table.rows[0].context.spread.items():
            # Readings of different ages are those of one spot.
            times = {tuple(header.states.items()) for header, _ in spread}
            if kind != "chloride" and len(times) < len(spread):
                self._columns[kind] = {h.index: i for i, (h, _) in enumerate(spread)}
        self._axes = {}
        for axis in "yx" if {"x", "y"} <= table.columns else "":
            texts = sorted({row[axis].text for row in table.rows}, key=_along)
            self._axes[axis] = {text: index for index, text in enumerate(texts)}

    def in_row(self, kind: str, cell: Cell, row: Row) -> Position | None:
        """Of one among several readings in a row, each of which is a spot of its own."""
        if kind not in self._columns:
            return None
        column, header = self._columns[kind][cell.header.index], cell.header
        label = row["location"].text or str(self._rows[row.number] + 1)
        return Position(self._rows[row.number], column, label, header.label or str(column + 1))

    def by_axes(self, row: Row) -> Position | None:
        """In a list with the columns x and y."""
        if not self._axes:
            return None
        y, x = row["y"].text, row["x"].text
        return Position(self._axes["y"][y], self._axes["x"][x], y, x, has_axes=True)

    def notes(self) -> Iterator[str]:
        for kind, columns in self._columns.items():
            if kind not in OF_AREAS:
                yield f"Each of the {len(columns)} {kind} readings in a row is a spot of its own."


def _along(text: str) -> tuple[float, str]:
    return number_in(text) or 0.0, text
