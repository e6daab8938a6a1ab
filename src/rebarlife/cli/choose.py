"""The command that weighs a case's options: `choose`."""

from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options


def choose(
    case: options.CaseFile,
    assignments: options.Assignments = None,
    samples: options.Samples = None,
    tolerance: Annotated[
        float, typer.Option(metavar="R", help="Each cost is found to half this relative error.")
    ] = 0.02,
    seed: options.Seed = 0,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Find which option is cheapest over the years."""
    from rebarlife.cli.running import Outputs, progress_bar, read_case

    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar() as progress:
        result = rebarlife.choose(
            loaded, samples=samples, tolerance=tolerance, seed=seed, progress=progress
        )
    outputs.show_and_write(result, as_json=as_json)
