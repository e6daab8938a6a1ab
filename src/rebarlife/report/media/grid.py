"""A table as both the terminal and a page show it."""

from typing import NamedTuple


class Grid(NamedTuple):
    """A table of text. `numeric` columns align to the right; the first `labels` name a row."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]
    numeric: tuple[int, ...] = ()
    note: str = ""
    labels: int = 1
