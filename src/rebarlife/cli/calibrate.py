"""The command `calibrate` and its jobs."""

from pathlib import Path
from typing import Annotated

import typer

import rebarlife
from rebarlife.cli import options, table_options

app = typer.Typer(
    help="Refit the cover-cracking model or the presets, and print TOML for a case.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@app.command()
def surface(
    material: Annotated[
        str, typer.Option(metavar="M", help="tension-cut-off or menetrey-willam.")
    ] = "tension-cut-off",
    samples: Annotated[
        int, typer.Option(metavar="N", help="Rings to solve, over the three populations.")
    ] = 15_000,
    elements: Annotated[int, typer.Option(metavar="N", help="Elements across the cover.")] = 48,
    ultimate_strain: Annotated[
        float, typer.Option(metavar="E", help="The strain at which no tensile strength is left.")
    ] = 0.002,
    dilatancy: Annotated[
        float, typer.Option(metavar="DEGREES", help="The dilatancy angle (menetrey-willam).")
    ] = 15.0,
    seed: options.Seed = 0,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Fit the response surface to finite-element rings."""
    from rebarlife.cli.running import Outputs, progress_bar

    outputs = Outputs(report, output)
    with progress_bar("Solving") as progress:
        result = rebarlife.calibrate(
            "surface",
            material=material,
            samples=samples,
            elements=elements,
            ultimate_strain=ultimate_strain,
            dilatancy=dilatancy,
            seed=seed,
            progress=progress,
        )
    outputs.show_and_write(result, as_json=as_json)


@app.command()
def model_error(
    tests: Annotated[
        Path | None,
        typer.Argument(metavar="[TESTS]", help="A table of cracking tests; else the bundled ones."),
    ] = None,
    case: Annotated[
        Path | None,
        typer.Option("--case", metavar="CASE", help="Use this case's model and coefficients."),
    ] = None,
    assignments: options.Assignments = None,
    expansion_ratio: Annotated[
        float, typer.Option(metavar="R", help="Volume of the tests' rust over that of its steel.")
    ] = 3.0,
    sheet: table_options.Sheet = None,
    columns: table_options.Columns = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Fit both model errors to cracking tests."""
    from rebarlife.cli.running import Outputs, read_case

    outputs = Outputs(report, output, tests, case)
    if assignments and not case:
        raise rebarlife.InputError("there is no case to change", "Add --case CASE.", "--set")
    result = rebarlife.calibrate(
        "model-error",
        tests,
        case=read_case(case, assignments) if case else None,
        expansion_ratio=expansion_ratio,
        options=table_options.gather(sheet, columns, column_units, decimal, ignore=ignore),
    )
    outputs.show_and_write(result, as_json=as_json)


@app.command()
def porous_ring(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="Water-cement ratios and ring thicknesses.")
    ],
    sheet: table_options.Sheet = None,
    columns: table_options.Columns = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Fit the porous ring's power law to measurements."""
    from rebarlife.cli.running import Outputs

    outputs = Outputs(report, output, table)
    chosen = table_options.gather(sheet, columns, column_units, decimal, ignore=ignore)
    result = rebarlife.calibrate("porous-ring", table, options=chosen)
    outputs.show_and_write(result, as_json=as_json)


@app.command()
def mix(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="Mixes and their migration coefficients.")
    ],
    sheet: table_options.Sheet = None,
    columns: table_options.Columns = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Fit the preset of chloride.diffusion to migration tests."""
    from rebarlife.cli.running import Outputs

    outputs = Outputs(report, output, table)
    chosen = table_options.gather(sheet, columns, column_units, decimal, ignore=ignore)
    outputs.show_and_write(rebarlife.calibrate("mix", table, options=chosen), as_json=as_json)


@app.command()
def surface_chloride(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="Surface contents of marine concrete, by zone.")
    ],
    youngest: Annotated[
        float, typer.Option(metavar="YEARS", help="Leave out records younger than this.")
    ] = 5.0,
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
    """Fit the marine preset of chloride.surface to records."""
    from rebarlife.cli.running import Outputs

    outputs = Outputs(report, output, table)
    chosen = table_options.gather(sheet, columns, column_units, decimal, dates, built, ignore)
    result = rebarlife.calibrate("surface-chloride", table, youngest=youngest, options=chosen)
    outputs.show_and_write(result, as_json=as_json)
