"""The commands that assess many versions of a case: `compare`, `sweep` and `design`."""

from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options
from rebarlife.errors import InputError


def compare(
    case: options.CaseFile,
    assignments: options.Assignments = None,
    method: options.PointMethod = "auto",
    samples: options.Samples = None,
    tolerance: options.Tolerance = 0.02,
    seed: options.Seed = 0,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Set every way of allowing for cracks side by side."""
    from rebarlife.cli.running import Outputs, progress_bar, read_case

    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar() as progress:
        result = rebarlife.compare(
            loaded,
            method=method,
            samples=samples,
            tolerance=tolerance,
            seed=seed,
            progress=progress,
        )
    outputs.show_and_write(result, as_json=as_json)


def sweep(
    case: options.CaseFile,
    vary: Annotated[
        list[str],
        typer.Option(metavar="KEY=V1,V2,...", help="Values to try. Repeat it for a grid."),
    ],
    assignments: options.Assignments = None,
    method: options.PointMethod = "auto",
    samples: options.Samples = None,
    tolerance: options.Tolerance = 0.02,
    seed: options.Seed = 0,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print the result as CSV.")] = False,
) -> None:
    """Assess a case at several values of its inputs."""
    from rebarlife.cli.running import Outputs, print_csv, progress_bar, read_case, show
    from rebarlife.inputs.case.overrides import parse_variations
    from rebarlife.report.sweep import sheets

    if as_json and as_csv:
        raise InputError("--json and --csv are both given", "Keep one of them.")
    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar() as progress:
        result = rebarlife.sweep(
            loaded,
            parse_variations(vary),
            method=method,
            samples=samples,
            tolerance=tolerance,
            seed=seed,
            progress=progress,
        )
    with outputs.written(result):
        if as_csv:
            print_csv(sheets(result)[0], result.warnings)
        else:
            show(result, as_json=as_json)


def design(
    case: options.CaseFile,
    solve: Annotated[str, typer.Option(metavar="KEY", help="The number to find: element.cover.")],
    assignments: options.Assignments = None,
    method: options.PointMethod = "auto",
    samples: options.Samples = None,
    tolerance: options.Tolerance = 0.02,
    seed: options.Seed = 0,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Find the value of an input that just meets the targets."""
    from rebarlife.cli.running import Outputs, progress_bar, read_case

    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar("Solving") as progress:
        result = rebarlife.design(
            loaded,
            solve,
            method=method,
            samples=samples,
            tolerance=tolerance,
            seed=seed,
            progress=progress,
        )
    outputs.show_and_write(result, as_json=as_json)
