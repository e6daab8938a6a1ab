"""The commands `assess` and `demo`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

import rebarlife
from rebarlife.cli import options

if TYPE_CHECKING:
    from rebarlife.forecast.results import Assessment


def assess(
    case: options.CaseFile,
    assignments: options.Assignments = None,
    method: options.Method = "auto",
    samples: options.Samples = None,
    tolerance: options.Tolerance = 0.02,
    seed: options.Seed = 0,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="Add Sobol indices, and what is worth measuring.")
    ] = False,
    fit_ages: Annotated[
        bool, typer.Option("--fit-ages", help="Rank four distributions for each age.")
    ] = False,
    inputs: options.Inputs = False,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Forecast an element's whole corrosion life."""
    from rebarlife.cli.running import Outputs, progress_bar, read_case

    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar() as progress:
        result = rebarlife.assess(
            loaded,
            method=method,
            samples=samples,
            tolerance=tolerance,
            seed=seed,
            sensitivity=sensitivity,
            fit_ages=fit_ages,
            progress=progress,
        )
    _show(result, inputs=inputs, as_json=as_json)
    outputs.write(result)


def demo(
    inputs: options.Inputs = False,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Assess the bundled bridge pier."""
    from rebarlife.cli.running import Outputs, progress_bar

    outputs = Outputs(report, output)
    with progress_bar() as progress:
        result = rebarlife.demo(progress=progress)
    _show(result, inputs=inputs, as_json=as_json)
    outputs.write(result)
    if not as_json:
        print("\nTo start a case of your own: rebarlife example bridge-pier --output pier.toml")


def _show(result: "Assessment", *, inputs: bool, as_json: bool) -> None:
    from rebarlife.cli.running import show
    from rebarlife.report.terminal import print_assessment

    show(result, partial(print_assessment, inputs=inputs), as_json=as_json)
