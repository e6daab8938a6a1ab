"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file (TOML).")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Inputs = Annotated[bool, typer.Option("--inputs", help="Also list each input with its source.")]
Assignments = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a key: element.cover.mean=55. Repeatable."
    ),
]
Method = Annotated[
    str,
    typer.Option(
        metavar="M", help="auto, sobol, monte-carlo, importance, subset, form, sorm or closed-form."
    ),
]
PointMethod = Annotated[
    str, typer.Option(metavar="M", help="auto, sobol, monte-carlo or importance.")
]
Samples = Annotated[
    int | None, typer.Option(metavar="N", help="Draw exactly N samples, whatever the tolerance.")
]
Tolerance = Annotated[
    float, typer.Option(metavar="R", help="Relative standard error wanted on each pf.")
]
Seed = Annotated[int, typer.Option(metavar="S", help="The same seed gives the same result.")]
Report = Annotated[
    Path | None,
    typer.Option("--report", metavar="FILE", help="Also write a report: .html or .pdf."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", metavar="FILE", help="Also write curves and tables: .csv or .xlsx."),
]
