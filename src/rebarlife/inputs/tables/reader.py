"""From a file to a table of the wanted columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.tables.body import leftovers
from rebarlife.inputs.tables.body.leftovers import Spare
from rebarlife.inputs.tables.body.reading import Reading
from rebarlife.inputs.tables.cells import Row
from rebarlife.inputs.tables.choosing import choose_layout, listed
from rebarlife.inputs.tables.columns import Column, Wide
from rebarlife.inputs.tables.dates import YEAR_ALONE, parse_date
from rebarlife.inputs.tables.head.matching import Matcher
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import Sheet, Source, name_of, read_sheets
from rebarlife.inputs.tables.vocabulary import unit_of


@dataclass(frozen=True)
class Table:
    """The rows of data, with all `headers` and the names of the declared `columns` found.

    `sheet` is "" for a text file, and `wide` is the layout that was unfolded, if any. The `spare`
    columns are left out; `notes` and `warnings` add them to the `remarks` and `doubts`. The
    `titles` are the rows above the header.
    """

    file: str
    sheet: str
    headers: tuple[Header, ...]
    columns: frozenset[str]
    wide: Wide | None
    rows: Sequence[Row] = field(repr=False)
    remarks: tuple[str, ...]
    doubts: tuple[str, ...]
    spare: tuple[Spare, ...]
    titles: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        titles = [each.header.title for each in self.spare]
        left_out = f"Left out the column{'s' * (len(titles) > 1)} {listed(titles)}."
        return (*self.remarks, left_out) if titles else self.remarks

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *leftovers.warnings(self.spare))

    def accounting_for(self, header: Header | None, warning: str) -> "Table":
        """The table once its caller has found what a spare column is for."""
        spare = tuple(each for each in self.spare if each.header is not header)
        return replace(self, spare=spare, doubts=(*self.doubts, warning))


def read_table(
    source: Source,
    columns: Sequence[Column],
    options: TableOptions | None = None,
    *,
    wide: Sequence[Wide] = (),
    others: bool = False,
    sheets: list[Sheet] | None = None,
) -> Table:
    """Find the table that has `columns`, in a long layout or else in one of the `wide` ones.

    With `others`, the caller reads the undeclared columns too, so they are not left out. One that
    tries several sets of columns passes the source's `sheets`, to have them parsed once.
    """
    options, file = options or TableOptions(), name_of(source)
    _check_options(options, {column.name: column for column in columns})
    built = _built(options)
    with located(file=file):
        sheets = sheets or read_sheets(source)
        matcher = Matcher(columns, wide, options)
        layout = choose_layout(sheets, matcher, options)
        reading = Reading(layout, matcher, options, others)
        rows = reading.rows(file, built)
    notes = reading.notes
    if skipped := [quoted(s.name) for s in sheets if s.stored and s is not layout.sheet]:
        notes.append(f"Left out the other sheets: {listed(skipped)}.")
    if YEAR_ALONE.fullmatch(str(options.built)):
        notes.append(f"Read the construction date {options.built} as the middle of that year.")
    found = {name for h in reading.headers if h.column for name in (h.column.name, *h.states)}
    return Table(
        file,
        layout.sheet.name,
        tuple(reading.headers),
        frozenset(found),
        layout.wide,
        rows,
        tuple(notes),
        tuple(reading.warnings),
        tuple(reading.spare),
        reading.titles,
    )


def _check_options(options: TableOptions, columns: Mapping[str, Column]) -> None:
    for flag, given in (("--column", options.columns), ("--column-unit", options.units)):
        for name in given:
            if name not in columns:
                cause = f"{quoted(name)} is not a column that is read here"
                raise InputError(cause, suggest(name, columns), flag)
    for name, unit in options.units.items():
        if dimension := columns[name].dimension:
            with located(key=columns[name].unit_flag or "--column-unit"):
                unit_of(unit, dimension)


def _built(options: TableOptions) -> datetime | None:
    with located(key="--built"):
        return None if options.built is None else parse_date(options.built, options.dates)
