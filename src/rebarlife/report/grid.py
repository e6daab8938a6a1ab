"""A table as both the terminal and a page show it."""

from typing import NamedTuple


class Grid(NamedTuple):
    """A table of text. `numeric` names the columns that align to the right."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]
    numeric: tuple[int, ...] = ()
    note: str = ""
