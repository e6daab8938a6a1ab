"""What a user can say about a table that the file leaves open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.values.numbers import DATE_ORDERS, DECIMAL_MARKS


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The options of every command that reads a table.

    sheet    a sheet's name, or its number from 1
    columns  the header, or the letter, of a wanted column: {"depth": "z"}; or letters: "B:D"
    units    the unit of a column that states none: {"depth": "mm"}
    decimal  "point" or "comma"
    dates    "dmy" or "mdy"
    built    the construction date, which turns dates into ages
    ignore   the headers, or letters, of columns that are not to be read
    """

    sheet: str | int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    dates: str | None = None
    built: str | int | date | None = None
    ignore: Sequence[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.ignore, str):
            object.__setattr__(self, "ignore", (self.ignore,))
        for flag, value, known in (
            ("--decimal", self.decimal, DECIMAL_MARKS),
            ("--dates", self.dates, DATE_ORDERS),
        ):
            if value is not None and value not in known:
                cause = f"{quoted(value)} is not an option"
                raise InputError(cause, suggest(str(value), known), flag)


def named_values(assignments: Iterable[str], flag: str) -> dict[str, str]:
    """`columns` or `units` from the NAME=VALUE texts of --column or --column-unit."""
    pairs = {}
    for assignment in assignments:
        name, _, value = (part.strip() for part in assignment.partition("="))
        if not (name and value):
            fix = f"Write it as in {flag} depth={'mm' if flag.endswith('unit') else 'z'}."
            raise InputError(f"{quoted(assignment)} is not NAME=VALUE", fix, flag)
        pairs[name.lower()] = value
    return pairs
