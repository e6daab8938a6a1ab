"""Printing to a terminal, where users' text stays text."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rebarlife.report.grid import Grid

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDTH_IN_FILES = 160
_STYLES = {"yes": "green", "not shown": "yellow", "NO": "bold red"}


def printable(text: str) -> str:
    """`text` with the characters that would command a terminal spelt out."""
    return _CONTROL_CHARACTERS.sub(lambda match: ascii(match[0])[1:-1], text)


def make_console(*, stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_IN_FILES
    return console


def say(console: Console, text: str, style: str = "") -> None:
    """A paragraph: wrapped for a terminal, and one line in a file."""
    console.print(Text(printable(text), style), soft_wrap=not console.is_terminal)


def print_table(
    console: Console,
    headers: Sequence[str],
    rows: Iterable[Sequence[str | Text]],
    numeric: Sequence[int] = (),
) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        table.add_column(
            printable(header), justify="right" if index in numeric else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(printable(cell) if isinstance(cell, str) else cell for cell in row))
    console.print()
    console.print(table)


def print_grids(console: Console, tables: Iterable[Grid]) -> None:
    for grid in tables:
        if grid.title:
            console.print()
            say(console, grid.title, "bold")
        if grid.rows:
            rows = ([Text(c, _STYLES[c]) if c in _STYLES else c for c in row] for row in grid.rows)
            print_table(console, grid.headers, rows, grid.numeric)
        if grid.note:
            console.print()
            say(console, grid.note)


def print_toml(console: Console, toml: str) -> None:
    console.print()
    # A wrapped line would not be TOML any more.
    console.print(toml, soft_wrap=True, end="")


def print_warnings(console: Console, warnings: Sequence[str]) -> None:
    if warnings:
        console.print()
    for warning in warnings:
        say(console, f"Warning: {warning}", "yellow")
