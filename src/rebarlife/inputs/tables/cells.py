"""Rows and cells: parsed when asked, and able to say where they are."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal, NamedTuple

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import vocabulary
from rebarlife.inputs.tables.dates import YEAR, from_serial, parse_date, was_made_a_date
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import as_text, range_ends
from rebarlife.inputs.tables.sheets import Raw, Shown
from rebarlife.inputs.tables.workbooks.grid import ERROR
from rebarlife.inputs.values.numbers import AmbiguousNumberError, split_number
from rebarlife.inputs.values.units import CHLORIDE, Dimension, Unit

_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}")
_BOUND = re.compile(r"(<=?|≤)|>=?|≥")
# Two readings, such as 30/32. Tenths and hundredths of a millimetre are usual for cracks.
_PAIR = re.compile(r"(?:[4-9]|[0-9]{2,})/(?!100?\b)[0-9]")
_TIMES_TEN = re.compile(r"[x×*·] ?10 ?\^ ?([+-]?[0-9]{1,2}) ?")


class Measurement(NamedTuple):
    """`value` is in `unit`. It is the limit of a `censored` cell, and the middle of a `span`."""

    value: float
    unit: Unit
    censored: Literal["below", "above"] | None = None
    span: tuple[float, float] | None = None

    @property
    def internal(self) -> float:
        """In the models' units."""
        return self.unit.to_internal(self.value)


@dataclass(frozen=True)
class Context:
    """What all rows of a table share. `spread` has each header of a column, with what it states."""

    file: str
    sheet: str
    headers: Mapping[str, Header]
    built: datetime | None
    spread: dict[str, list[tuple[Header, dict[str, "Cell"]]]] = field(default_factory=dict)

    def place(self, within: str) -> str:
        return f"sheet {quoted(self.sheet)}, {within}" if self.sheet else within


class Cell(NamedTuple):
    """One cell. Each parser gives None for an empty cell or "n/a", and raises for a bad one."""

    raw: Raw
    row: int
    header: Header
    context: Context
    fault: str = ""

    @property
    def text(self) -> str:
        """What the cell says. This never fails, and "n/a", "007" and "=A1" stay as they are."""
        return as_text(self.raw)

    @property
    def is_empty(self) -> bool:
        return self.raw == ""

    @property
    def is_missing(self) -> bool:
        """Whether it is empty, or says that there is no value."""
        return isinstance(self.raw, str) and vocabulary.means_missing(self.raw)

    @property
    def is_undetected(self) -> bool:
        """Whether it says "not detected" without a limit, which also counts as missing."""
        return self.is_missing and vocabulary.folded(self.text) in vocabulary.UNDETECTED

    @property
    def place(self) -> str:
        header = self.header
        column = f", column {header.letter}" if header.index >= 0 else ""
        title = f" ({quoted(header.text)})" if header.text else ""
        return self.context.place(f"row {self.row}{column}{title}")

    def error(self, cause: str, fix: str) -> InputError:
        """An error that names this cell, for the caller to raise."""
        return InputError(cause, fix, self.place, self.context.file)

    def number(self) -> tuple[float, str] | None:
        """The number, and the text after it or else the column's unit, which is not checked."""
        if self._is_void():
            return None
        try:
            value, rest = self._split(self.raw)
        except InputError as error:
            raise self.error(error.cause, error.fix) from None
        return value, rest or self.header.unit or self.header.given_unit

    def measurement(self, dimension: Dimension | None = None, unit: str = "") -> Measurement | None:
        """The quantity, of `dimension` or else the column's.

        `unit` is the row's own, as from a column of units. It counts if the cell has none.
        """
        column = self.header.column
        dimension = dimension or (column.dimension if column else None)
        if dimension is None:
            raise TypeError(f"the column {self.header.name} needs a dimension")
        if self._is_void():
            return None
        try:
            return self._measure(dimension, unit)
        except InputError as error:
            raise self.error(error.cause, error.fix) from None

    def date(self) -> datetime | None:
        if self._is_void():
            return None
        try:
            return from_serial(self.raw) or parse_date(self.raw, self.header.date_order)
        except InputError as error:
            raise self.error(error.cause, error.fix) from None

    def yes_no(self) -> bool | None:
        answer = vocabulary.YES_OR_NO.get(self.text.lower().replace("í", "i"))
        is_mark = re.fullmatch(r"[^\w?/.\-–—]", self.text)
        if self._is_void() and not is_mark:
            return None
        if answer is None:
            raise self.error(f"{quoted(self.text)} is neither yes nor no", "Write yes or no.")
        return answer

    def _is_void(self) -> bool:
        if self.fault:
            raise _row_fault(self.fault, self.row, self.context)
        return self.is_missing

    def _split(self, raw: Raw) -> tuple[float, str]:
        if isinstance(raw, date) or (isinstance(raw, str) and raw[5:] and was_made_a_date(raw)):
            shown = f"{raw:%Y-%m-%d}" if isinstance(raw, date) else quoted(raw)
            raise InputError(
                f"this is the date {shown}, and not a number",
                "A spreadsheet turns 10-20 or 1.5 into a date: retype it in a text cell.",
            )
        if isinstance(raw, str) and raw[:1] == "#":
            self._refuse_hash(raw)
        decimal = "point" if isinstance(self.raw, Shown) else self.header.decimal
        try:
            value, rest = split_number(raw, decimal, tiny_is_zero=True)
        except AmbiguousNumberError as error:
            fix = "Say which mark is the decimal one: --decimal point or --decimal comma."
            raise InputError(error.cause, fix) from None
        if rest and (power := _TIMES_TEN.match(rest)):
            return split_number(value * 10.0 ** int(power[1]))[0], rest[power.end() :]
        return value, rest

    def _refuse_hash(self, text: str) -> None:
        if text == ERROR:
            raise InputError("the cell shows an error", "Correct its formula, or empty it.")
        column = self.header.column
        if not re.search("bar|diam", column.name if column else self.header.name, re.I):
            raise InputError(f"{quoted(text)} is not a number", "Write a number such as 2.5.")

    def _measure(self, dimension: Dimension, row_unit: str) -> Measurement:
        raw, column = self.raw, self.header.column
        censored: Literal["below", "above"] | None = None
        if isinstance(raw, str) and (bound := _BOUND.match(raw)):
            if not (column and column.censored):
                raise InputError(f"{quoted(raw)} is a limit, and not a value", "Give one number.")
            censored, raw = "below" if bound[1] else "above", raw[bound.end() :]
        value, rest = self._split(raw)
        if ends := range_ends(raw, rest):
            (low, low_unit), (high, high_unit) = map(self._split, ends)
            if censored or not (column and column.ranges):
                raise InputError(f"{quoted(self.raw)} is a range", "Give one number.")
            if not 0 <= low <= high or low_unit not in ("", high_unit):
                raise InputError(
                    f"{quoted(raw)} is not a range", "Write it as in 10-20, in one unit."
                )
            unit = self._unit(high_unit or row_unit, dimension)
            return Measurement((low + high) / 2, unit, span=(low, high))
        unit = self._unit(rest or row_unit, dimension)
        if unit.name in ("mm", "cm") and isinstance(raw, str) and _PAIR.match(raw):
            cause = f"{quoted(raw)} reads like two numbers, and not like a fraction"
            raise InputError(cause, "Give each reading a cell of its own.")
        return Measurement(value, unit, censored)

    def _unit(self, own: str, dimension: Dimension) -> Unit:
        """The first unit that is stated. One of "%" alone looks further for what it is of."""
        header = self.header
        stated = own or header.unit
        if stated and header.basis and dimension is CHLORIDE:
            try:
                return vocabulary.unit_on_basis(stated, header.basis)
            except InputError:
                if not header.given_unit:
                    raise
        if stated and (unit := vocabulary.known_unit(stated, dimension)):
            return unit
        vague = vocabulary.is_percent(stated)
        for text in (header.unit, header.given_unit) if vague or not own else ():
            unit = vocabulary.known_unit(text, dimension) if text else None
            if unit and (unit.name.startswith("%") or not vague):
                return unit
        try:
            return vocabulary.unit_of(stated or header.given_unit, dimension)
        except InputError as error:
            if header.column and (vague or not own):
                flag = header.column.unit_flag
                start = f'{flag} "' if flag else f'--column-unit "{header.column.name}='
                usual = [name for name in dimension.usual if "%" in name or not vague]
                if usual:
                    error.fix += f' State it in the header, or as in {start}{usual[0]}".'
            raise


def _row_fault(fault: str, row: int, context: Context) -> InputError:
    fix = "Put quotation marks around a cell that holds the separator, or add the missing header."
    return InputError(fault, fix, context.place(f"row {row}"), context.file)


@dataclass(slots=True)
class Row:
    """A row of data, with its `number` in the file. `own` holds cells that lie elsewhere.

    `section` is the caption of its block, where several are stacked.
    """

    number: int
    raw: Sequence[Raw]
    context: Context
    fault: str = ""
    own: Mapping[str, Cell] | None = None
    section: str = ""

    def __getitem__(self, column: str | Header) -> Cell:
        """The cell of a declared column, by its name, or the one under any of the headers."""
        if isinstance(column, str):
            if self.own and column in self.own:
                return self.own[column]
            column = self.context.headers[column]
        raw = self.raw[column.index] if 0 <= column.index < len(self.raw) else ""
        return Cell(raw, self.number, column, self.context, self.fault)

    def each(self, column: str) -> Iterator["Row"]:
        """This row once for each header of `column`, with that header's cell and statements."""
        if column not in self.context.spread or (self.own and column in self.own):
            yield self
            return
        for header, stated in self.context.spread[column]:
            own = {**(self.own or {}), **stated, column: self[header]}
            yield Row(self.number, self.raw, self.context, self.fault, own, self.section)

    @property
    def place(self) -> str:
        return self.context.place(f"row {self.number}")

    def check(self) -> None:
        """Raise if the row's cells do not line up with the headers. Every parser does this too."""
        if self.fault:
            raise _row_fault(self.fault, self.number, self.context)

    def age(self) -> float | None:
        """In years, from `AGE_COLUMNS`: the age, or else the date less the construction date."""
        # Beside a date, a column "time" holds the time of day.
        is_clock = _CLOCK.match(self["age"].text) and not self["date"].is_missing
        if not is_clock and (age := self["age"].measurement()):
            if age.value < 0:
                raise self["age"].error("the age is negative", "Give the time since construction.")
            return age.internal
        return self.age_by_date()

    def age_by_date(self) -> float | None:
        cell = self["date"]
        if (when := cell.date()) is None:
            return None
        built = self["built"].date() or self.context.built
        if built is None:
            raise cell.error(
                "a date gives no age without the construction date",
                'Give it as in --built 1985-06-30, or in a column "built".',
            )
        if when < built:
            raise cell.error(
                f"{when:%Y-%m-%d} is before the construction date, {built:%Y-%m-%d}",
                "Check both dates, and write their years with four digits.",
            )
        return (when - built) / YEAR
