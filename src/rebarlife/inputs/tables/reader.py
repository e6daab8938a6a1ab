"""From a file to a table of the wanted columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.tables import body
from rebarlife.inputs.tables.cells import Cell, Context, Header, Row, as_text, column_letter
from rebarlife.inputs.tables.choosing import choose_layout, listed
from rebarlife.inputs.tables.columns import Column, Wide
from rebarlife.inputs.tables.conventions import settle
from rebarlife.inputs.tables.dates import YEAR_ALONE, parse_date
from rebarlife.inputs.tables.headers import Layout, Matcher, holds_data
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import (
    DELIMITERS,
    Raw,
    Source,
    name_of,
    read_sheets,
    require_size,
)
from rebarlife.inputs.tables.vocabulary import is_unit, known_unit, unit_of


@dataclass(frozen=True)
class Table:
    """The rows of data, with all `headers` and the names of the declared `columns` found.

    `sheet` is "" for a text file, and `wide` is the layout that was unfolded, if any.
    """

    file: str
    sheet: str
    headers: tuple[Header, ...]
    columns: frozenset[str]
    wide: Wide | None
    rows: Sequence[Row] = field(repr=False)
    notes: tuple[str, ...]


def read_table(
    source: Source,
    columns: Sequence[Column],
    options: TableOptions | None = None,
    *,
    wide: Sequence[Wide] = (),
    others: bool = False,
) -> Table:
    """Find the table that has `columns`, in a long layout or else in one of the `wide` ones.

    With `others`, the caller reads the undeclared columns too, so they are not left out.
    """
    options, file = options or TableOptions(), name_of(source)
    _check_options(options, {column.name: column for column in columns})
    built = _built(options)
    with located(file=file):
        sheets = read_sheets(source)
        matcher = Matcher(columns, wide, options)
        layout = choose_layout(sheets, matcher, options)
        reading = _Reading(layout, matcher, options, others)
        rows = reading.rows(file, built)
    notes = reading.notes
    if skipped := [quoted(s.name) for s in sheets if s.stored and s is not layout.sheet]:
        notes.append(f"Left out the other sheets: {listed(skipped)}.")
    if YEAR_ALONE.fullmatch(str(options.built)):
        notes.append(f"Read the construction date {options.built} as the middle of that year.")
    found = {header.column.name for header in reading.headers if header.column}
    return Table(
        file,
        layout.sheet.name,
        tuple(reading.headers),
        frozenset(found.union(layout.wide or ())),
        layout.wide,
        rows,
        tuple(notes),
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


class _Reading:
    """The steps from a chosen layout to rows, and the notes that they leave."""

    def __init__(self, layout: Layout, matcher: Matcher, options: TableOptions, others: bool):
        self._layout, self._matcher, self._options, self._others = layout, matcher, options, others
        self._left_out: list[str] = []
        self.notes: list[str] = []
        self.headers = layout.headers
        grid = layout.sheet.rows()
        self._top = grid[layout.row]
        require_size(len(grid), (len(grid) - layout.row - 2) * len(self.headers))
        lines = [(n, row) for n, row in enumerate(grid, start=1) if row.count("") < len(row)]
        self._titles = [line for line in lines[: layout.row] if line[0] <= layout.row]
        self._leave_out(self._titles, "above the header")
        self._lines = lines[len(self._titles) + 1 :]
        if self._lines and (headers := body.with_units(self.headers, self._lines[0][1])):
            self.headers = headers
            self._units_row = self._lines.pop(0)[1]
        else:
            self._units_row = []

    def rows(self, file: str, built: datetime | None) -> list[Row]:
        across = self._claim_spread()
        self._keep_data()
        self.headers = [self._with_given_unit(header) for header in self.headers]
        across = self._settle_conventions(across)
        absent = {
            name: Header(-1, "", name, column=column)
            for name, column in self._matcher.columns.items()
        }
        found = {header.column.name: header for header in self.headers if header.column}
        context = Context(file, self._layout.sheet.name, absent | found, built)
        self._fill_down()
        rows = [Row(number, raw, context, self._fault(raw)) for number, raw in self._lines]
        self.notes = [self._summary(), *self.notes, *self._left_out, *self._unread_columns()]
        return list(self._unfolded(rows, across, context)) if across else rows

    def _leave_out(self, lines: Sequence[body.Line], why: str) -> None:
        if lines:
            first = quoted(next(as_text(raw) for raw in lines[0][1] if raw != ""))
            numbers = f"row{'s' * (len(lines) > 1)} {listed([number for number, _ in lines])}"
            self._left_out.append(f"Left out {numbers}, {why}: {first}.")

    def _claim_spread(self) -> Header | None:
        """Give a wide layout's columns to its value; return a header for what runs across."""
        if self._layout.wide is None:
            return None
        across, value = (self._matcher.columns[name] for name in self._layout.wide)
        spread = {header.index for header in self._layout.spread}
        if across.kind == "text":
            spread = {
                header.index
                for header in self.headers
                if header.index in spread
                and not (is_unit(header.unit) and not is_unit(header.unit, value.dimension))
                and any(holds_data(body.at(row, header), None) for _, row in self._lines)
            }
        if not spread:
            fix = f'Head one "{value.name}", or name it with --column {value.name}=HEADER.'
            raise InputError(f"there is no column for {value.name}", fix)
        self._labels = {
            header.index: self._matcher.value_in(header, self._top[header.index], across)
            for header in self._layout.spread
        }
        titled = self._unit_in_titles(value)
        self.headers = [
            replace(h, column=value, unit=h.unit if self._is_own(h, across, value) else titled)
            if h.index in spread
            else h
            for h in self.headers
        ]
        header = Header(-1, "", across.name, self._unit_in_titles(across), across)
        return self._with_given_unit(header)

    def _is_own(self, header: Header, across: Column, value: Column) -> bool:
        """Whether the unit at the top of a wide layout's column is that of its cells."""
        if across.kind == "text" or is_unit(header.unit, value.dimension):
            return is_unit(header.unit)
        return bool(header.unit) and not is_unit(header.unit, across.dimension)

    def _unit_in_titles(self, column: Column) -> str:
        titles = (self._matcher.header(0, raw) for _, row in self._titles for raw in row if raw)
        units = {title.unit for title in titles if title.column is column and is_unit(title.unit)}
        return units.pop() if len(units) == 1 else ""

    def _keep_data(self) -> None:
        lines = self._lines
        end = len(lines) - body.count_notes_below(lines, self.headers)
        skipped: list[body.Line] = []
        self._lines = []
        for line in lines[:end]:
            row = line[1]
            is_data = row != self._top and row != self._units_row and not body.is_comment(row)
            (self._lines if is_data else skipped).append(line)
        self._leave_out(skipped, "as a comment or a repeated header")
        sums = body.summaries_within(self._lines, self.headers)
        self._leave_out([line for line in self._lines if line[0] in sums], "as summaries")
        self._lines = [line for line in self._lines if line[0] not in sums]
        self._leave_out(lines[end:], "as notes below the table")
        if not self._lines:
            raise InputError(
                "there are no rows of data below the header",
                "Put one row of values under it for each reading.",
                f"row {self._layout.row + 1}",
            )

    def _with_given_unit(self, header: Header) -> Header:
        column = header.column
        if not column or not (given := self._options.units.get(column.name)):
            return header
        if column.dimension and header.unit:
            stated = known_unit(header.unit, column.dimension)
            wanted = unit_of(given, column.dimension)
            if stated and replace(stated, name="") != replace(wanted, name=""):
                raise InputError(
                    f"the file gives the {column.name} in {stated.name}, and not {wanted.name}",
                    f"Leave out {column.unit_flag or '--column-unit'}, or correct the header.",
                    f"row {self._layout.row + 1}",
                )
        return replace(header, given_unit=given)

    def _settle_conventions(self, across: Header | None) -> Header | None:
        cells = {
            header: [row[header.index] for _, row in self._lines if header.index < len(row)]
            for header in self.headers
            if header.column or self._others
        }
        if across:
            cells[across] = list(self._labels.values())
        settled, self.notes = settle(cells, self._options, self._layout.sheet.delimiter)
        self.headers = [settled.get(header, header) for header in self.headers]
        return across and settled.get(across, across)

    def _fill_down(self) -> None:
        for header in self.headers:
            if header.column and header.column.fill_down:
                above: Raw = ""
                filled = []
                for number, row in self._lines:
                    if body.at(row, header) != "":
                        above = row[header.index]
                    elif above != "":
                        row += [""] * (header.index + 1 - len(row))
                        row[header.index] = above
                        filled.append(number)
                if filled:
                    self.notes.append(
                        f"Read an empty {header.column.name} as the one above it, "
                        f"in rows {listed(filled)}."
                    )

    def _fault(self, row: list[Raw]) -> str:
        """An unquoted separator shifts cells past the last header."""
        delimiter, width = self._layout.sheet.delimiter, self.headers[-1].index + 1
        if not delimiter or len(row) <= width:
            return ""
        extra = [raw for raw in row[width:] if raw != ""]
        overlong = len(row) > len(self._top)
        if extra and (overlong or (delimiter == "," and holds_data(row[width], None))):
            return f"{quoted(extra[0])} lies beyond the last header"
        return ""

    def _unfolded(self, rows: list[Row], across: Header, context: Context) -> Iterator[Row]:
        assert self._layout.wide
        value = self._matcher.columns[self._layout.wide.value]
        top = self._layout.row + 1
        labels = {
            h: Cell(self._labels[h.index], top, replace(across, index=h.index), context)
            for h in self.headers
            if h.column is value
        }
        require_size(len(rows) * len(labels), 0)
        for row in rows:
            for header, label in labels.items():
                own = {across.name: label, value.name: row[header]}
                yield Row(row.number, row.raw, context, row.fault, own)

    def _summary(self) -> str:
        sheet, wide, count = self._layout.sheet, self._layout.wide, len(self._lines)
        where = f"of sheet {quoted(sheet.name)}" if sheet.name else "of text"
        if sheet.delimiter and len(self._top) > 1:
            where = f"separated by {DELIMITERS[sheet.delimiter]}"
        claimed = [(h.column.name, h) for h in self.headers if h.column]
        parts = [
            f"{name} from {quoted(h.text)}{f' in {h.unit}' * (h.unit not in h.text)}"
            for name, h in claimed
            if not wide or name != wide.value
        ]
        if wide:
            spread = listed([quoted(h.text) for name, h in claimed if name == wide.value])
            parts.append(f"{wide.value} for each {wide.across} from {spread}")
        return f"Read {count:,} row{'s' * (count > 1)} {where}: {'; '.join(parts)}."

    def _unread_columns(self) -> Iterator[str]:
        unread = [quoted(h.text) for h in self.headers if not (h.column or self._others)]
        headed = {header.index for header in self.headers}
        first_gap = min(set(range(len(headed) + 1)) - headed)
        bare = {
            index
            for _, row in self._lines
            if len(row) > first_gap
            for index in range(first_gap, len(row))
            if row[index] != "" and index not in headed
        }
        unread += [f"{column_letter(index)} (no header)" for index in sorted(bare)]
        if unread:
            yield f"Left out the column{'s' * (len(unread) > 1)} {listed(unread)}."
