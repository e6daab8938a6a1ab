"""Observations from a table, in any of its layouts."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rebarlife.errors import InputError, located
from rebarlife.inputs.observations.areas import without_labels
from rebarlife.inputs.observations.entry import AGELESS, NO_SD, Observation
from rebarlife.inputs.observations.layouts import KINDS, find_table, kinds_in
from rebarlife.inputs.observations.positions import Positions
from rebarlife.inputs.observations.ticks import Ticks
from rebarlife.inputs.records import profiles
from rebarlife.inputs.records.gaps import gap_notes, gap_warnings
from rebarlife.inputs.records.other_ages import age_warnings
from rebarlife.inputs.records.second_keys import Things, told_apart
from rebarlife.inputs.schema.inspection import FINDINGS, KIND, MEASURED
from rebarlife.inputs.tables import Cell, Measurement, Row, Table, TableOptions, Upload
from rebarlife.inputs.tables.vocabulary import folded
from rebarlife.inputs.values.numbers import DATE_ORDERS, DECIMAL_MARKS

# The reader's messages name the command line's options; here they are keys.
_AS_KEYS = (
    (r"--built 1985-06-30", "inspection.built = 1985-06-30"),
    (r"--built", "inspection.built"),
    (r'--column-unit "(\w+)=([^"]*)"', r'units = { \1 = "\2" }'),
    (r'--column "(\w+)=([^"]*)"', r'columns = { \1 = "\2" }'),
    (r'--ignore ("[^"]*")', r"ignore = [\1]"),
    (r"--column (\w+)=(\w+)", r'columns = { \1 = "\2" }'),
    (r'--sheet ("[^"]*")', r"sheet = \1"),
    (rf"--(decimal|dates) ({'|'.join(DECIMAL_MARKS + DATE_ORDERS)})", r'\1 = "\2"'),
    (r"--column-unit", "units"),
    (r"--column", "columns"),
    (r"--(sheet|decimal|dates|ignore)", r"\1"),
)
_ENTRY = " That goes into the file's entry, as in files = [{ file = ..., ... }]."


class Read(NamedTuple):
    observations: tuple[Observation, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_observations(source: Upload, options: TableOptions, age: float | None) -> Read:
    """`age` is that of the rows without one."""
    try:
        with located(file=source.name):
            return _read(find_table(source, options), age)
    except InputError as error:
        fix = _with_keys(error.fix)
        entry = _ENTRY * (fix != error.fix and "inspection.built" not in fix)
        key = error.key and _with_keys(error.key)
        raise InputError(error.cause, fix + entry, key, error.file) from None


def _with_keys(text: str) -> str:
    for flag, key in _AS_KEYS:
        text = re.sub(flag, key, text)
    return text


def _read(table: Table, usual_age: float | None) -> Read:
    unread = _unreadable_extras(table)
    kinds = [kind for kind in kinds_in(table) if kind not in unread]
    measured = [kind for kind in kinds if kind in MEASURED]
    if "sd" in table.columns and measured[1:] and "chloride" not in kinds:
        raise InputError(
            f"the column sd could belong to {' or '.join(measured)}",
            "Remove it, and give inspection.sd for each kind.",
        )
    found: list[Observation] = []
    gaps: list[Cell] = []
    ages: dict[str | None, float] = {}
    repeated: set[object] = set()
    table, locations = _locations(table)
    ticks, positions = Ticks(table, locations), Positions(table)
    for line, spot in zip(table.rows, locations, strict=True):
        for kind, row, cell in _cells(line, kinds):
            unit = row["unit"].text if measured[:1] in ([], [kind]) else ""
            value: Measurement | bool | None
            if kind in FINDINGS:
                value = ticks.answer(kind, cell, row, spot)
            else:
                value = cell.measurement(MEASURED[kind], unit)
            if value is None:
                gaps.append(cell)
                continue
            position = positions.in_row(kind, cell, row)
            location = None if position else spot
            age = _age(row, needs_date=usual_age is None and kind not in AGELESS)
            if "chloride" in kinds:
                # As in fit, a core's age need only stand in its first row.
                age = ages.get(spot) if age is None else age
                ages |= {} if age is None else {spot: age}
                # What stands beside every slice of a core was measured once.
                if kind != "chloride" and (cell.header, spot, age, value) in repeated:
                    continue
                repeated.add((cell.header, spot, age, value))
            has_depth = kind == "chloride" or not kinds
            found.append(
                Observation(
                    kind,
                    location,
                    usual_age if age is None else age,
                    profiles.depth_of(row) if has_depth else None,
                    value,
                    _sd(row["sd"], kind, value) if measured[:1] in ([], [kind]) else None,
                    table.file,
                    cell.place if row.own or kinds[1:] else row.place,
                    profiles.thickness_of(row) if has_depth else 0.0,
                    position or positions.by_axes(row),
                )
            )
    if not found:
        raise InputError("it holds no observation", "Check that it is the file you meant.")
    notes, warnings = _remarks(table, gaps, usual_age)
    notes += [*positions.notes(), *ticks.notes()]
    found, of_labels = without_labels(found)
    warnings += [*ticks.warnings(), *unread.values(), *of_labels]
    said = (tuple(f"{table.file}: {text}" for text in texts) for texts in (notes, warnings))
    return Read(tuple(found), *said)


def _unreadable_extras(table: Table) -> dict[str, str]:
    """A warning for each survey of an area that stands beside other kinds and cannot be read.

    Such a column was once left out, and the file must keep working.
    """
    kinds, unread = kinds_in(table), {}
    extras = [kind for kind in kinds if kind in ("potential", "damaged_share")]
    for kind in extras if extras != kinds else ():
        try:
            for _, _, cell in (each for row in table.rows for each in _cells(row, [kind])):
                cell.measurement(MEASURED[kind])
        except InputError as error:
            fix = _with_keys(error.fix)
            unread[kind] = f"The {kind} readings are left out: {error.key}: {error.cause}. {fix}"
    return unread


def _cells(row: Row, kinds: Sequence[str]) -> Iterator[tuple[str, Row, Cell]]:
    yield from ((kind, each, each[kind]) for kind in kinds for each in row.each(kind))
    if not kinds:
        row.check()
        with located(key=row["kind"].place):
            kind = KINDS.get(folded(row["kind"].text)) or KIND.parse(row["kind"].text)
        yield kind, row, row["value"]


def _locations(table: Table) -> tuple[Table, Sequence[str | None]]:
    if "chloride" in table.columns:
        table, cores = profiles.core_names(table)
        # The cores that a file does not name are not those of another file.
        return table, [
            core or f"{table.file}, {'core ' * (stand_in == '1')}{stand_in}"
            for row, core in zip(table.rows, cores, strict=True)
            for stand_in in [profiles.unnamed_core(table, row)]
        ]
    spots = [" ".join(row["location"].text.split()) for row in table.rows]
    if "kind" in table.columns:
        return table, [spot or None for spot in spots]
    table, keyed = told_apart(table, Things("spot", "location", spots, None))
    return table, [name if spot else None for name, spot in zip(keyed, spots, strict=True)]


def _age(row: Row, *, needs_date: bool) -> float | None:
    no_start = row["built"].is_missing and row.context.built is None
    return None if no_start and row["age"].is_missing and not needs_date else row.age()


def _sd(cell: Cell, kind: str, value: Measurement | bool) -> Measurement | None:
    """A bare number is in the unit of the value beside it."""
    if isinstance(value, bool) or (number := cell.number()) is None:
        return None
    if kind == "potential":
        raise cell.error(*NO_SD)
    return cell.measurement(MEASURED[kind], "" if number[1] else value.unit.name)


def _remarks(
    table: Table, gaps: Sequence[Cell], usual_age: float | None
) -> tuple[list[str], list[str]]:
    warnings = [*map(_with_keys, table.warnings), *gap_warnings(gaps)]
    if set(kinds_in(table) or ["value"]) - set(AGELESS):
        warnings += map(_with_keys, age_warnings(table, usual_age))
    rows = [
        each
        for row in table.rows
        for kind in kinds_in(table) or ["value"]
        for each in row.each(kind)
    ]
    undated = {row["date"].text for row in rows if _age(row, needs_date=False) is None}
    if usual_age and len(undated - {""}) > 1:
        warnings.append(
            "the rows have different dates, but all get the file's one age. "
            "Give inspection.built, so that each has its own."
        )
    return [*table.notes, *gap_notes(gaps, "a value")], warnings
