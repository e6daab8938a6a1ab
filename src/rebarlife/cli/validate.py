"""The command `validate`."""

import typer

import rebarlife
from rebarlife.cli import options


def validate(as_json: options.Json = False) -> None:
    """Recompute the published figures. Exits 1 if one has left its tolerance."""
    from rebarlife.cli.running import print_json, progress_bar
    from rebarlife.report.media.console import make_console
    from rebarlife.report.validate import print_text

    with progress_bar("Validating") as progress:
        result = rebarlife.validate(progress=progress)
    if as_json:
        print_json(result.to_dict())
    else:
        print_text(make_console(), result)
    if result.failures:
        raise typer.Exit(1)
