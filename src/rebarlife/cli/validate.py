"""The command `validate`."""

import typer

import rebarlife
from rebarlife.cli import options


def validate(as_json: options.Json = False) -> None:
    """Recompute the published figures. Exits 1 if one has left its tolerance."""
    from rebarlife.cli.running import progress_bar, show
    from rebarlife.report.validation import print_validation

    with progress_bar("Validating") as progress:
        result = rebarlife.validate(progress=progress)
    show(result, print_validation, as_json=as_json)
    if result.failures:
        raise typer.Exit(1)
