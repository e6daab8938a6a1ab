"""The options that every command with a table shares."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rebarlife.inputs.tables import TableOptions

Sheet = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet, by name or number.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="NAME=HEADER", help="A column's header or letter: depth=z. Repeatable."
    ),
]
ColumnUnits = Annotated[
    list[str] | None,
    typer.Option(
        "--column-unit",
        metavar="NAME=UNIT",
        help="A unit that the file lacks: depth=mm. Repeatable.",
    ),
]
Decimal = Annotated[
    str | None, typer.Option("--decimal", metavar="MARK", help="point or comma: settles 1,250.")
]
Dates = Annotated[
    str | None, typer.Option("--dates", metavar="ORDER", help="dmy or mdy: settles 03/04/2020.")
]
Built = Annotated[
    str | None,
    typer.Option("--built", metavar="DATE", help="The construction date, to turn dates into ages."),
]
Ignore = Annotated[
    list[str] | None,
    typer.Option("--ignore", metavar="HEADER", help="A column that is not to be read. Repeatable."),
]


def gather(
    sheet: Sheet = None,
    columns: Columns = None,
    column_units: ColumnUnits = None,
    decimal: Decimal = None,
    dates: Dates = None,
    built: Built = None,
    ignore: Ignore = None,
) -> "TableOptions":
    from rebarlife.inputs.tables.options import TableOptions, named_values

    return TableOptions(
        sheet=sheet,
        columns=named_values(columns or (), "--column"),
        units=named_values(column_units or (), "--column-unit"),
        decimal=decimal and {".": "point", ",": "comma"}.get(decimal, decimal.lower()),
        dates=dates and dates.lower(),
        built=built,
        ignore=tuple(ignore or ()),
    )
