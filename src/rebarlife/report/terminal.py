"""Results in the terminal."""

from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.results import Assessment
from rebarlife.analyses.sweep import Sweep
from rebarlife.report import grids
from rebarlife.report.cells import Grid
from rebarlife.report.console import print_table, print_warnings, say

_STYLES = {"yes": "green", "not shown": "yellow", "NO": "bold red"}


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


def print_assessment(console: Console, result: Assessment, *, inputs: bool = False) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [grids.limit_states(result)])
    if result.method in ("form", "sorm"):
        print_grids(console, grids.design_points(result))
    print_grids(console, grids.closed_form(result))
    print_grids(console, [*grids.sensitivities(result), *grids.age_fits(result)])
    print_grids(console, [grids.inputs(result, only="" if inputs else "preset")])
    print_warnings(console, result.warnings)


def print_comparison(console: Console, result: Comparison) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, grids.comparison(result))
    console.print()
    for note in grids.comparison_notes(result):
        say(console, note)
    print_warnings(console, result.warnings)


def print_sweep(console: Console, result: Sweep) -> None:
    say(console, f"{result.case.name}: {len(result.points)} variants.", "bold")
    print_grids(console, grids.sweep(result))
    print_warnings(console, result.warnings)


def print_design(console: Console, result: Design) -> None:
    say(console, result.verdict, "bold")
    error = f" (standard error {result.value_error:.2g})" if result.value_error else ""
    heading = f"With {result.key} = {result.best:.4g} {result.unit}".rstrip() + error
    print_grids(console, [grids.limit_states(result.assessment)._replace(title=heading)])
    print_warnings(console, result.warnings)
