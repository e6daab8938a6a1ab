"""The command line. Commands import the numerical code late, so that --help is quick."""

import gc
import io
import sys
from typing import Annotated

import typer

from rebarlife.cli import (
    assess,
    calibrate,
    choose,
    example,
    fit,
    monitor,
    portfolio,
    serve,
    studies,
    validate,
)
from rebarlife.errors import InputError
from rebarlife.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    assess.assess,
    studies.compare,
    studies.sweep,
    studies.design,
    choose.choose,
    fit.fit,
    monitor.monitor,
    portfolio.portfolio,
    example.example,
    assess.demo,
    serve.serve,
    validate.validate,
):
    app.command()(command)
app.add_typer(calibrate.app, name="calibrate")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"rebarlife {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Forecast the corrosion life of reinforced concrete."""


def program() -> None:
    """`main`, in a process of its own."""
    # Starting makes many objects and little garbage; searching them takes a tenth of a short run.
    gc.set_threshold(100_000)
    try:
        main()
    finally:
        gc.freeze()


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exits with 0 if it ran, 2 for bad input and 1 for any other failure."""
    # A console with a legacy code page should lose a symbol, not the result.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="rebarlife")
    except InputError as error:
        from rebarlife.report.media.console import printable

        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(2)
