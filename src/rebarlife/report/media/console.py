"""Printing to a terminal, where users' text stays text."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rebarlife.report.media.files import legible
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.layout import fitted, wrap

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDTH_IN_FILES = 160
_STYLES = {"yes": "green", "not shown": "yellow", "NO": "bold red"}


def printable(text: str) -> str:
    """`text` with the characters that would command a terminal spelt out."""
    return _CONTROL_CHARACTERS.sub(lambda match: ascii(match[0])[1:-1], legible(text))


def make_console(*, stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_IN_FILES
    return console


def say(console: Console, text: str, style: str = "") -> None:
    """A paragraph: wrapped for a terminal, and one line in a file."""
    text = wrap(printable(text), console.width) if console.is_terminal else printable(text)
    console.print(Text(text, style), soft_wrap=not console.is_terminal)


def _print_table(console: Console, grid: Grid) -> None:
    headers, *rows = (tuple(map(printable, row)) for row in (grid.headers, *grid.rows))
    for part in fitted(grid._replace(headers=headers, rows=rows), console.width):
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
        for index, header in enumerate(part.headers):
            table.add_column(
                header, justify="right" if index in part.numeric else "left", overflow="fold"
            )
        for row in part.rows:
            table.add_row(*(Text(cell, _STYLES.get(cell, "")) for cell in row))
        console.print()
        console.print(table)


def print_grids(console: Console, tables: Iterable[Grid]) -> None:
    for grid in tables:
        if grid.title:
            console.print()
            say(console, grid.title, "bold")
        if grid.rows:
            _print_table(console, grid)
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
