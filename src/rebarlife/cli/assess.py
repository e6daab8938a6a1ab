"""The commands `assess` and `demo`."""

from typing import TYPE_CHECKING

import rebarlife
from rebarlife.cli import options

if TYPE_CHECKING:
    from rebarlife.analyses.results import Assessment


def assess(
    case: options.CaseFile,
    assignments: options.Assignments = None,
    method: options.Method = "sobol",
    samples: options.Samples = None,
    tolerance: options.Tolerance = 0.02,
    seed: options.Seed = 0,
    inputs: options.Inputs = False,
    as_json: options.Json = False,
) -> None:
    """Forecast an element's whole corrosion life."""
    from rebarlife.cli.running import progress_bar, read_case

    with progress_bar() as progress:
        result = rebarlife.assess(
            read_case(case, assignments),
            method=method,
            samples=samples,
            tolerance=tolerance,
            seed=seed,
            progress=progress,
        )
    _show(result, inputs=inputs, as_json=as_json)


def demo(inputs: options.Inputs = False, as_json: options.Json = False) -> None:
    """Assess the bundled bridge pier."""
    from rebarlife.cli.running import progress_bar

    with progress_bar() as progress:
        result = rebarlife.demo(progress=progress)
    _show(result, inputs=inputs, as_json=as_json)
    if not as_json:
        print("\nTo start a case of your own: rebarlife example bridge-pier --output pier.toml")


def _show(result: "Assessment", *, inputs: bool, as_json: bool) -> None:
    from rebarlife.cli.running import print_json
    from rebarlife.report.console import make_console
    from rebarlife.report.terminal import print_assessment

    if as_json:
        print_json(result.to_dict())
    else:
        print_assessment(make_console(), result, inputs=inputs)
