"""Half-cell readings that have a place on a grid, as maps."""

from collections.abc import Iterator, Sequence

from rebarlife.forecast.inspection.results import PotentialMap
from rebarlife.inputs.observations.areas import surveys_of
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.tables import Measurement

_MOST_CELLS = 1 << 20
"""Scattered coordinates make a grid with the square of their count."""


def potential_maps(observations: Sequence[Observation]) -> Iterator[PotentialMap]:
    """One for each survey in each file or sheet."""
    for survey in surveys_of([o for o in observations if o.kind == "potential" and o.position]):
        for name in dict.fromkeys(map(_table_of, survey)):
            found = [
                (one.position, one.value.internal)
                for one in survey
                if _table_of(one) == name and one.position and isinstance(one.value, Measurement)
            ]
            rows = _labels({at.row: at.row_label for at, _ in found})
            columns = _labels({at.column: at.column_label for at, _ in found})
            if len(rows) * len(columns) <= _MOST_CELLS:
                readings = tuple((at.row, at.column, value) for at, value in found)
                age, has_axes = survey[0].age or 0.0, found[0][0].has_axes
                yield PotentialMap(name, age, rows, columns, has_axes, readings)


def _table_of(one: Observation) -> str:
    sheet = one.place.rpartition(", row ")[0]
    return f"{one.file}, {sheet}" if sheet else one.file


def _labels(known: dict[int, str]) -> tuple[str, ...]:
    return tuple(known.get(index, "") for index in range(max(known) + 1))
