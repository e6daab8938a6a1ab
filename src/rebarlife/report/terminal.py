"""Results in the terminal."""

from rich.console import Console

from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.sweep import Sweep
from rebarlife.forecast.results import Assessment
from rebarlife.report import grids
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.updating import updating_grids


def print_assessment(console: Console, result: Assessment, *, inputs: bool = False) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [grids.limit_states(result)])
    print_grids(console, updating_grids(result))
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
    say(console, grids.sweep_verdict(result), "bold")
    print_grids(console, grids.sweep(result))
    print_warnings(console, result.warnings)


def print_design(console: Console, result: Design) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [grids.design(result)])
    print_warnings(console, result.warnings)
