"""The command `portfolio`."""

import sys
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options, table_options

_SECONDS_BETWEEN_LINES = 30


def portfolio(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="One row for each element: CSV, XLSX or ODS.")
    ],
    base: Annotated[Path, typer.Option(metavar="CASE", help="The case that the rows change.")],
    output: Annotated[Path, typer.Option(metavar="FILE", help="The ranking: .csv or .xlsx.")],
    assignments: options.Assignments = None,
    samples: Annotated[int, typer.Option(metavar="N", help="Samples for each element.")] = 8192,
    seed: options.Seed = 0,
    year: Annotated[
        int | None,
        typer.Option(metavar="Y", help="The year in which the ages hold; by default this one."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Local processes; by default one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    rank_by: Annotated[
        str, typer.Option(metavar="life|risk", help="The shortest life or highest risk first.")
    ] = "life",
    sheet: table_options.Sheet = None,
    columns: Annotated[
        list[str] | None,
        typer.Option(
            "--column",
            metavar="KEY=HEADER",
            help="The header or letter of a key, id, age or built: built=Opened. Repeatable.",
        ),
    ] = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    dates: table_options.Dates = None,
    report: options.Report = None,
    as_json: options.Json = False,
) -> None:
    """Rank the elements of a network, the most urgent first."""
    from rebarlife.analyses.portfolio import WorkersError
    from rebarlife.cli.running import Outputs, progress_bar, read_case, show
    from rebarlife.report.media.console import printable

    outputs = Outputs(report, output, table, base)
    resume = output.with_name(f"{output.name}.resume")
    try:
        with progress_bar("Elements") as bar:
            result = rebarlife.portfolio(
                table,
                read_case(base, assignments),
                samples=samples,
                seed=seed,
                year=year,
                workers=workers,
                scheduler=scheduler,
                resume=resume,
                options=table_options.gather(
                    sheet, columns, column_units, decimal, dates, ignore=ignore
                ),
                rank_by=rank_by,
                progress=bar if sys.stderr.isatty() else _progress_lines(),
            )
    except (WorkersError, KeyboardInterrupt) as stop:
        failed = isinstance(stop, WorkersError)
        message = f"Error: {stop}" if failed else "Interrupted."
        if resume.exists():
            message += f" Finished rows are kept in {resume}: the same command carries on."
        print(printable(message), file=sys.stderr)
        raise typer.Exit(1 if failed else 130) from None
    with outputs.written(result, *map(Path, result.surveys)) as is_complete:
        # Only now, so that an output that is open in a spreadsheet costs no work.
        if is_complete:
            resume.unlink(missing_ok=True)
        show(result, as_json=as_json)


def _progress_lines() -> Callable[[int, int], None]:
    """For a log, which cannot show a bar."""
    first: tuple[float, int] | None = None
    shown = 0.0

    def update(done: int, total: int) -> None:
        nonlocal first, shown
        now = time.monotonic()
        if first is None:
            first, shown = (now, done), now
        elif now - shown >= _SECONDS_BETWEEN_LINES and first[1] < done < total:
            left = timedelta(seconds=round((now - first[0]) / (done - first[1]) * (total - done)))
            print(f"{done:,} of {total:,} rows, {left} left", file=sys.stderr, flush=True)
            shown = now

    return update
