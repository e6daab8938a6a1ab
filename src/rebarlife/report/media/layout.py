"""Fitting text and tables to a terminal without parting a word, or a number from its unit."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from rebarlife.report.media.grid import Grid

_GAP = 2
_GLUE = "\0"
_INSIDE_A_NUMBER = re.compile(r"(?<=\d) (?=(?:%|mm\b|MPa\b|years?\b))|(?<=[<>]) (?=\d)")
_JOINTS_OF_A_KEY = re.compile(r"(?<=[a-z][._])(?=[a-z])")


def wrap(text: str, width: int) -> str:
    """`text`, which has no control characters, in lines."""
    glued = _INSIDE_A_NUMBER.sub(_GLUE, text)
    lines = textwrap.wrap(glued, width, break_long_words=False, break_on_hyphens=False)
    return "\n".join(lines).replace(_GLUE, " ")


def fitted(grid: Grid, room: int) -> Iterator[Grid]:
    """The grid with its cells wrapped; in parts, each with the labels, if it is still too wide."""
    everything = range(len(grid.headers))
    if _span(_least(grid, everything)) > room:
        grid = grid._replace(headers=tuple(_JOINTS_OF_A_KEY.sub("\n", h) for h in grid.headers))
    labels = list(everything[: grid.labels])
    columns = labels.copy()
    for column in everything[grid.labels :]:
        if columns != labels and _span(_least(grid, [*columns, column])) > room:
            yield _wrapped(grid, columns, room)
            columns = labels.copy()
        columns.append(column)
    yield _wrapped(grid, columns, room)


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _widest(text: str) -> int:
    return max(map(cell_len, text.split("\n")))


def _lines(text: str, width: int) -> str:
    return "\n".join(wrap(line, width) for line in text.split("\n"))


def _least(grid: Grid, columns: Sequence[int]) -> list[int]:
    """Headers and text may wrap between words; a number stays on one line."""

    def least(column: int) -> int:
        is_whole = column in grid.numeric and column >= grid.labels
        cells = (row[column] if is_whole else wrap(row[column], 1) for row in grid.rows)
        return max(1, *map(_widest, [_lines(grid.headers[column], 1), *cells]))

    return list(map(least, columns))


def _wrapped(grid: Grid, columns: Sequence[int], room: int) -> Grid:
    widths = _least(grid, columns)
    for rows in (grid.rows, [grid.headers]):
        wanted = [max(_widest(row[column]) for row in rows) for column in columns]
        while _span(widths) < room and (
            short := [place for place, width in enumerate(widths) if width < wanted[place]]
        ):
            widths[min(short, key=widths.__getitem__)] += 1
    headers, *rows = (
        tuple(_lines(row[column], width) for column, width in zip(columns, widths, strict=True))
        for row in (grid.headers, *grid.rows)
    )
    numeric = tuple(place for place, column in enumerate(columns) if column in grid.numeric)
    return grid._replace(headers=headers, rows=rows, numeric=numeric)
