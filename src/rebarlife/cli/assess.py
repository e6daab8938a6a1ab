"""The commands `assess` and `demo`."""

from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options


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
    outputs.show_and_write(result, inputs=inputs, as_json=as_json)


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
    outputs.show_and_write(result, inputs=inputs, as_json=as_json)
    if not as_json:
        print("\nTo start a case of your own: rebarlife example bridge-pier --output pier.toml")
