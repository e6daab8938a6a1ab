"""A table with one row for each element of a network."""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case.overrides import REPLACES
from rebarlife.inputs.records.key_columns import KeyColumn, key_columns
from rebarlife.inputs.schema import LONGEST_HORIZON
from rebarlife.inputs.tables import Cell, Column, Header, Row, Source, TableOptions, read_table
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.tables.vocabulary import folded, is_unit, unit_of
from rebarlife.inputs.values.units import TIME

_COLUMNS = (
    Column("id", "text", names("element id, element, Bauteil, élément, elemento")),
    Column("structure", "text", names("Bauwerk, ouvrage, estructura"), required=False),
    Column("case", "text", ("case file",), required=False),
)
# The age is not declared to the reader, which would take last rows without one for notes.
_AGE = re.compile(r"(?:[aâ]ge|alter|edad)(?:[ _,]+(?:in |en )?(.+))?", re.I)


class Element(NamedTuple):
    """`values` go with the table's `keys`. `case` is "" for the base, and `age` is in years."""

    id: str
    row: int
    structure: str
    case: str
    age: float | None = None
    values: tuple[object, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None


@dataclass(frozen=True)
class ElementTable:
    file: str
    keys: tuple[str, ...]
    elements: list[Element]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_elements(source: Source, options: TableOptions | None = None) -> ElementTable:
    """A fault of the whole table is raised; that of one row is kept as its `error`."""
    options = options or TableOptions()
    declared = {name: text for name, text in options.columns.items() if name != "age"}
    table = read_table(source, _COLUMNS, replace(options, columns=declared), others=True)
    others = [header for header in table.headers if not header.column]
    with located(file=table.file):
        age = _age_header(others, options.columns.get("age"))
        columns = list(key_columns(h for h in others if not age or h.index != age.index))
        _require_unique_ids(table.rows)
    elements = [_element(row, age, columns) for row in table.rows]
    notes = list(table.notes)
    if age and not age.unit:
        notes.append("Read ages that have no unit as years.")
    keys = tuple(column.dotted for column in columns)
    warnings = tuple(_borrowed_units(elements, keys))
    return ElementTable(table.file, keys, elements, tuple(notes), warnings)


def _age_header(headers: Sequence[Header], chosen: str | None) -> Header | None:
    found = []
    for header in headers:
        match = _AGE.fullmatch(header.name)
        if match and match[1] and not is_unit(match[1], TIME):
            match = None
        labels = (folded(header.text), folded(header.name), header.letter.lower())
        if folded(chosen) in labels if chosen else match:
            found.append(replace(header, unit=header.unit or (match and match[1]) or ""))
    if chosen and not found:
        raise InputError(f"no column is headed {quoted(chosen)}", "Check the name.", "--column")
    if found[1:]:
        letters = listed([header.letter for header in found])
        raise InputError(f"columns {letters} could each be the age", "Keep one of them.")
    if found and found[0].unit:
        with located(key=f"column {found[0].letter} ({quoted(found[0].text)})"):
            unit_of(found[0].unit, TIME)
    return found[0] if found else None


def _require_unique_ids(rows: Sequence[Row]) -> None:
    first_row: dict[str, int] = {}
    for row in rows:
        cell = row["id"]
        if not cell.is_empty and first_row.setdefault(cell.text, row.number) != row.number:
            raise cell.error(
                f"the id {quoted(cell.text)} is also in row {first_row[cell.text]}",
                "Give each element an id of its own.",
            )


def _element(row: Row, age: Header | None, columns: Sequence[KeyColumn]) -> Element:
    case = "" if row["case"].is_missing else sys.intern(row["case"].text)
    element = Element(row["id"].text, row.number, sys.intern(row["structure"].text), case)
    try:
        row.check()
        if not element.id:
            raise row["id"].error("the id is empty", "Give each element an id.")
        element = element._replace(age=_age(row[age]) if age else None)
        values = tuple(column.value(row[column.header]) for column in columns)
        _require_no_rivals(row, columns, values)
    except InputError as error:
        return element._replace(error=str(InputError(error.cause, error.fix, error.key)))
    return element._replace(values=values, warnings=tuple(_unstated(row, columns)))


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


def _borrowed_units(elements: Sequence[Element], keys: Sequence[str]) -> Iterator[str]:
    for index, key in enumerate(keys):
        if any(isinstance(one.values[index], float) for one in elements if one.values):
            yield (
                f"{key}: numbers without a unit are taken to be in the unit that the base case "
                "has for this key. To be sure, put the unit in the header, in brackets."
            )
