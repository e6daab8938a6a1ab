"""What a user can say about a table that the file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from rebarlife.errors import InputError, quoted, suggest


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The options of every command that reads a table.

    sheet    a sheet's name, or its number from 1
    columns  the header, or the letter, of a wanted column: {"depth": "z"}
    units    the unit of a column that states none: {"depth": "mm"}
    decimal  "point" or "comma"
    dates    "dmy" or "mdy"
    built    the construction date, which turns dates into ages
    """

    sheet: str | int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    dates: str | None = None
    built: str | int | date | None = None

    def __post_init__(self) -> None:
        for flag, value, known in (
            ("--decimal", self.decimal, ("point", "comma")),
            ("--dates", self.dates, ("dmy", "mdy")),
        ):
            if value is not None and value not in known:
                cause = f"{quoted(value)} is not an option"
                raise InputError(cause, suggest(str(value), known), flag)
