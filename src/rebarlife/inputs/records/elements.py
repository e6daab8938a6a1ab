"""A table with one row for each element of a network."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case.overrides import REPLACES
from rebarlife.inputs.records.inventory_columns import Inventory, inventory
from rebarlife.inputs.records.key_columns import KeyColumn
from rebarlife.inputs.records.other_ages import AGES_AGREE_WITHIN
from rebarlife.inputs.records.packed import OnDemand, Packed
from rebarlife.inputs.schema import LONGEST_HORIZON
from rebarlife.inputs.tables import Cell, Column, Row, Source, TableOptions, dates, read_table
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.values.units import TIME

# The others are not declared to the reader, which would take last rows without them for notes.
_COLUMNS = (
    Column("id", "text", names("element id, element, Bauteil, élément, elemento")),
    Column("structure", "text", names("Bauwerk, ouvrage, estructura"), required=False),
    Column("case", "text", ("case file",), required=False),
)
_DECLARED = {column.name for column in _COLUMNS}
# As a number format writes a year: "1975.0", "1,975".
_YEAR_AS_NUMBER = re.compile(r"([12])[\s.,']?([0-9]{3})(?:[.,]0+)?")


class Element(NamedTuple):
    """`values` go with the table's `keys`, and `passed` with its headers of that name.

    `case` is "" for the base, and `age` is in years.
    """

    id: str
    row: int
    structure: str
    case: str
    age: float | None = None
    values: tuple[object, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None
    consequence: float = 1.0
    passed: tuple[object, ...] = ()


class Elements(OnDemand[Element]):
    """`case_errors` has the error of each `case` that cannot be used, which its rows then get."""

    def __init__(self) -> None:
        self.cases: set[str] = set()
        self.case_errors: dict[str, str] = {}
        self._records = Packed()

    def append(self, element: Element) -> None:
        self.cases.add(element.case)
        self._records.append(tuple(element))

    def item(self, index: int) -> Element:
        element = Element(*self._records[index])
        if element.case in self.case_errors and not element.error:
            return element._replace(error=self.case_errors[element.case])
        return element

    def __len__(self) -> int:
        return len(self._records)


@dataclass(frozen=True)
class ElementTable:
    file: str
    keys: tuple[str, ...]
    passed: tuple[str, ...]
    elements: Elements
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_elements(source: Source, year: int, options: TableOptions | None = None) -> ElementTable:
    """With the ages in `year`. A fault of the whole table is raised; a row's is its `error`."""
    for_reader, for_others = (_options(options or TableOptions(), side) for side in (True, False))
    table = read_table(source, _COLUMNS, for_reader, others=True)
    file, rows = table.file, list(table.rows)
    with located(file=file):
        columns = inventory(table.headers, for_others)
        _require_unique_ids(rows)
    notes = [*table.notes, *columns.notes()]
    if "built" in columns.own:
        columns = _with_date_order(columns, rows, for_others.dates)
        notes.append(f"Counted ages from construction to the middle of {year}.")
    warnings = [*table.warnings, *columns.warnings(rows)]
    # Each row is let go once it is packed, so that a large table is never held twice.
    del table
    rows.reverse()
    elements, keys = Elements(), tuple(column.dotted for column in columns.keys)
    without_unit: set[str] = set()
    while rows:
        elements.append(element := _element(rows.pop(), columns, year))
        given = zip(keys, element.values, strict=False)
        without_unit.update(key for key, value in given if isinstance(value, float))
    warnings += [_borrowed_unit(key) for key in keys if key in without_unit]
    passed = tuple(header.text for header in columns.passed)
    return ElementTable(file, keys, passed, elements, tuple(notes), tuple(warnings))


def _options(options: TableOptions, declared: bool) -> TableOptions:
    def among(named: Mapping[str, str]) -> dict[str, str]:
        return {name: text for name, text in named.items() if (name in _DECLARED) == declared}

    return replace(options, columns=among(options.columns), units=among(options.units))


def _with_date_order(columns: Inventory, rows: Sequence[Row], order: str | None) -> Inventory:
    built = columns.own["built"]
    text = "\n".join(row[built].text for row in rows)
    proofs = {"dmy": dates.DAY_FIRST, "mdy": dates.MONTH_FIRST}
    shown = [name for name, proof in proofs.items() if proof.search(text)]
    built = replace(built, date_order=order or (shown[0] if len(shown) == 1 else None))
    return replace(columns, own={**columns.own, "built": built})


def _require_unique_ids(rows: Sequence[Row]) -> None:
    first_row: dict[str, int] = {}
    for row in rows:
        cell = row["id"]
        if not cell.is_empty and first_row.setdefault(cell.text, row.number) != row.number:
            raise cell.error(
                f"the id {quoted(cell.text)} is also in row {first_row[cell.text]}",
                "Give each element an id of its own.",
            )


def _element(row: Row, columns: Inventory, year: int) -> Element:
    name, structure, case = (row[column.name].text for column in _COLUMNS)
    passed = tuple(_as_given(row[header]) for header in columns.passed)
    case = "" if row["case"].is_missing else case
    element = Element(name, row.number, structure, case, passed=passed)
    own = {name: row[header] for name, header in columns.own.items()}
    warnings: list[str] = []
    try:
        row.check()
        if not element.id:
            raise row["id"].error("the id is empty", "Give each element an id.")
        element = element._replace(age=_present_age(own, year, warnings))
        if "consequence" in own:
            element = element._replace(consequence=_consequence(own["consequence"], warnings))
        values = tuple(column.value(row[column.header]) for column in columns.keys)
        _require_no_rivals(row, columns.keys, values)
    except InputError as error:
        return element._replace(error=str(InputError(error.cause, error.fix, error.key)))
    return element._replace(values=values, warnings=(*warnings, *_unstated(row, columns.keys)))


def _as_given(cell: Cell) -> object:
    """A workbook's numbers stay numbers, and all else is text."""
    if type(cell.raw) is float:
        return int(cell.raw) if cell.text.lstrip("-").isdigit() else cell.raw
    return cell.raw if type(cell.raw) in (bool, int) else cell.text or None


def _present_age(own: Mapping[str, Cell], year: int, warnings: list[str]) -> float | None:
    given = _age(own["age"]) if "age" in own else None
    counted = _years_since(own["built"], year) if "built" in own else None
    if given is not None and counted is not None and abs(given - counted) > AGES_AGREE_WITHIN:
        warnings.append(
            f"age: {given:.3g} years is used, though the construction date gives {counted:.3g} in "
            f"{year}. Check the two, and --year."
        )
    return counted if given is None else given


def _years_since(cell: Cell, year: int) -> float | None:
    if match := _YEAR_AS_NUMBER.fullmatch(cell.text):
        cell = cell._replace(raw=match[1] + match[2])
    if (built := cell.date()) is None:
        return None
    if built.year > year:
        cause = f"{quoted(cell.text)} is after {year}, the year of the ranking"
        raise cell.error(cause, "Check it, and write the year with four digits; or set --year.")
    # From the middle of its year, for which a year alone stands, so that this gives whole years.
    within_year = (dates.parse_date(str(built.year), None) - built) / dates.YEAR
    return max(year - built.year + within_year, 0.0)


def _consequence(cell: Cell, warnings: list[str]) -> float:
    fix = "Give a number from 0 up, in one unit for all rows; or --ignore the column."
    try:
        number = cell.number()
    except InputError as error:
        raise cell.error(error.cause, error.fix if "--decimal" in error.fix else fix) from None
    if number is None:
        warnings.append("consequence: none is given, so it counts as 1.")
        return 1.0
    if number[0] < 0 or number[1] != cell.header.unit:
        raise cell.error(f"{quoted(cell.text)} is no consequence", fix)
    return float(number[0])


def _age(cell: Cell) -> float | None:
    age = cell.measurement(TIME, unit="" if cell.header.unit else "year")
    if age and not 0 <= age.internal <= LONGEST_HORIZON:
        raise cell.error(
            f"{age.unit.show(age.value)} is no age of a structure",
            "Give the time since construction, and not the year of it.",
        )
    return age.internal if age else None


def _require_no_rivals(row: Row, columns: Sequence[KeyColumn], values: Sequence[object]) -> None:
    """An sd replaces a cov, and a mean the key's one value, so one of the two would be lost."""
    given = {c.dotted: c for c, value in zip(columns, values, strict=True) if value is not None}
    tables = {c.dotted for c, value in zip(columns, values, strict=True) if isinstance(value, dict)}
    for dotted, column in given.items():
        holder, _, name = dotted.rpartition(".")
        rival = holder if name == "mean" else f"{holder}.{REPLACES.get(name)}"
        if rival in given and rival not in tables:
            raise row[column.header].error(f"{rival} is given too", "Leave one of them empty.")


def _unstated(row: Row, columns: Sequence[KeyColumn]) -> Iterator[str]:
    for column in columns:
        if not (cell := row[column.header]).is_empty and cell.is_missing:
            yield f"{column.dotted}: {quoted(cell.text)} counts as empty, and keeps the base value."


def _borrowed_unit(key: str) -> str:
    return (
        f"{key}: numbers without a unit are taken to be in the unit that the base case has for "
        "this key. To be sure, put the unit in the header, in brackets."
    )
