"""The command `fit`."""

from pathlib import Path
from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options, table_options


def fit(
    profiles: Annotated[
        Path, typer.Argument(metavar="PROFILES", help="A table: CSV, TSV, XLSX, XLS or ODS.")
    ],
    age: Annotated[
        str | None, typer.Option(metavar="A", help='The time of exposure: "25 year".')
    ] = None,
    initial: Annotated[
        str | None,
        typer.Option(metavar="C", help="The content as built, by default in the file's unit."),
    ] = None,
    unit: Annotated[
        str | None,
        typer.Option(metavar="U", help='The unit of contents that have none, or "%": "% binder".'),
    ] = None,
    from_depth: Annotated[
        str | None,
        typer.Option(metavar="X", help='Fit from this depth on, not from the peak: "10 mm".'),
    ] = None,
    points: Annotated[
        bool, typer.Option("--points", help="Also list each reading with its residual.")
    ] = False,
    sheet: table_options.Sheet = None,
    columns: table_options.Columns = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    dates: table_options.Dates = None,
    built: table_options.Built = None,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Fit chloride profiles, and print a [chloride] table for a case."""
    from rebarlife.cli.running import Outputs

    outputs = Outputs(report, output, profiles)
    result = rebarlife.fit(
        profiles,
        age=age,
        initial=initial,
        unit=unit,
        from_depth=from_depth,
        options=table_options.gather(
            sheet, columns, column_units, decimal, dates, built, ignore=ignore
        ),
    )
    outputs.show_and_write(result, points=points, as_json=as_json)
