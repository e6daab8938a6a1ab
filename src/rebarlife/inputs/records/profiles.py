"""Chloride profiles from a laboratory's table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.records.gaps import gap_notes, gap_warnings
from rebarlife.inputs.records.other_ages import age_warnings
from rebarlife.inputs.records.second_keys import Things, told_apart
from rebarlife.inputs.schema.keys import POSITIVE
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    LOCATION,
    Cell,
    Column,
    Measurement,
    Row,
    Source,
    Table,
    TableOptions,
    Wide,
    read_table,
)
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import UNIT, names
from rebarlife.inputs.tables.dates import from_serial
from rebarlife.inputs.tables.head.names import impostors
from rebarlife.inputs.values.quantity import parse_quantity
from rebarlife.inputs.values.units import CHLORIDE, LENGTH, TIME, Unit

_MOST_KG_PER_M3 = 2500.0
_DEEPEST = 5000.0
_CORE = names(
    """profile, core id, core no, core number, core name, profile id, Bohrkern, Kern, Profil,
    Bohrkern Nr, BK, Bohrloch, carotte, n° carotte, testigo, núcleo, perfil"""
)
_SAMPLE = names(
    """specimen, sample id, sample no, sample name, specimen id, id, name, Probe, Proben-Nr,
    Probe Nr, Bezeichnung, échantillon, éprouvette, muestra, probeta"""
)
_DEPTH = names(
    """x, mid depth, mean depth, average depth, sample depth, depth range, depth interval,
    depth from surface, Tiefe, mittlere Tiefe, Tiefenlage, Tiefenstufe, Entnahmetiefe, profondeur,
    profondeur moyenne, profundidad, profundidad media"""
)
_FROM = names("depth from, from depth, von, Tiefe von, profondeur de, début, desde")
_TO = names("depth to, to depth, bis, Tiefe bis, profondeur à, fin, hasta")
_CONTENT = names(
    """chlorides, chloride content, chloride concentration, total chloride, total chlorides,
    acid-soluble chloride, Cl, Cl content, concentration, content, value, Chlorid, Chloridgehalt,
    Gesamtchlorid, Gesamtchloridgehalt, Cl-Gehalt, Konzentration, chlorure, chlorures,
    chlorures totaux, teneur en chlorures, teneur en chlorure, teneur, cloruro, cloruros,
    cloruros totales, contenido de cloruros, contenido en cloruros, concentración"""
)
COLUMNS = (
    Column("core", "text", _CORE, required=False, fill_down=True),
    replace(LOCATION, fill_down=True),
    Column("sample", "text", _SAMPLE, required=False, fill_down=True),
    Column("depth", LENGTH, _DEPTH, ranges=True, instead=("from", "to")),
    Column("from", LENGTH, _FROM, required=False),
    Column("to", LENGTH, _TO, required=False),
    Column("chloride", CHLORIDE, _CONTENT, censored=True, unit_flag="--unit"),
    UNIT,
    *AGE_COLUMNS,
)
LAYOUTS = (Wide("depth", "chloride"), Wide("core", "chloride"))


class Reading(NamedTuple):
    """`depth` is the middle of a slice of `thickness`, in mm; that is 0 if the file has none.

    The `content` of a censored reading is its limit.
    """

    depth: float
    content: float
    censored: Literal["below", "above"] | None
    thickness: float = 0.0


class Core(NamedTuple):
    """One profile at one `age` (years), from the surface inwards."""

    name: str
    age: float
    readings: Sequence[Reading]


@dataclass(frozen=True)
class Profiles:
    """All contents are in `unit`, the first that the file uses, or % binder for ppm of binder."""

    file: str
    unit: Unit
    cores: tuple[Core, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_profiles(
    source: Source, options: TableOptions | None = None, *, age: str | None = None
) -> Profiles:
    """`age`, with its unit, is that of the cores for which the file has none."""
    with located(key="--age"):
        given = None if age is None else parse_quantity(age, TIME, POSITIVE).internal_mean
    table = read_table(source, COLUMNS, options, wide=LAYOUTS)
    table, named = core_names(table)
    ages = _Ages(table, given)
    cores: dict[tuple[str, float], list[Reading]] = {}
    gaps: list[Cell] = []
    unit, converted = None, []
    for row, own_name in zip(table.rows, named, strict=True):
        name, cell = own_name or unnamed_core(table, row), row["chloride"]
        content = cell.measurement(unit=row["unit"].text)
        if content is None and depth_of(row) is None:
            gaps.append(cell)
            continue
        readings = cores.setdefault((name, ages.of(row, name)), [])
        if content is None:
            gaps.append(cell)
            continue
        if (depth := depth_of(row)) is None:
            raise row["depth"].error("the depth is missing", "Add it, or delete the row.")
        if unit is None and content.unit.name == "ppm binder":
            unit = CHLORIDE.unit("% binder")
            converted.append("Converted ppm of binder to % binder, the unit of --initial too.")
        unit = unit or content.unit
        value = _content(cell, content, unit)
        readings.append(Reading(depth, value, content.censored, thickness_of(row)))
    if unit is None:
        fix = "Check that it is the file you meant."
        raise InputError("it holds no chloride content", fix, file=table.file)
    found = tuple(
        Core(name, years, sorted(readings, key=lambda reading: reading[:2]))
        for (name, years), readings in cores.items()
    )
    notes = (*table.notes, *converted, *gap_notes(gaps, "a content"))
    of_ages = (*ages.warnings(), *age_warnings(table, given))
    warnings = (*table.warnings, *of_ages, *_doubts(cores), *gap_warnings(gaps))
    return Profiles(table.file, unit, found, notes, warnings)


def core_names(table: Table) -> tuple[Table, list[str]]:
    """The table, with a word on any second key, and the core of each row ("" if unnamed)."""
    rows = table.rows
    naming: list[str] = [name for name in ("location", "core") if name in table.columns]
    by_row = table.wide == LAYOUTS[0]
    if "core" not in naming and "sample" in table.columns:
        # Samples that all differ are the slices of a core, and not cores.
        samples = {(row["location"].text, row["sample"].text) for row in rows}
        if by_row or len(samples) < len(rows):
            naming.append("sample")
    given = [" ".join(word for name in naming for word in row[name].text.split()) for row in rows]
    if by_row and not naming:
        return table, given
    return told_apart(table, Things("core", "core", given, depth_of))


def unnamed_core(table: Table, row: Row) -> str:
    return f"row {row.number}" if table.wide == LAYOUTS[0] else "1"


def depth_of(row: Row) -> float | None:
    cell = row["depth"]
    if depth := cell.measurement():
        low = high = depth.internal
    else:
        cell = row["from"]
        top, bottom = cell.measurement(), row["to"].measurement()
        if not (top and bottom):
            return None
        low, high = top.internal, bottom.internal
    if not 0 <= low <= high:
        cause = "the depth is negative" if low < 0 else "the slice ends before it starts"
        raise cell.error(cause, "Measure depths from the exposed surface inwards.")
    if low > _DEEPEST and from_serial(cell.raw):
        raise cell.error(
            f"{quoted(cell.text)} is no depth, but may be a spreadsheet's number for a date",
            "A spreadsheet turns 10-20 into a date: retype it in a text cell.",
        )
    return (low + high) / 2


def thickness_of(row: Row) -> float:
    """Of the row's slice, in mm; 0 where it gives one depth."""
    if depth := row["depth"].measurement():
        low, high = depth.span or (0.0, 0.0)
        return abs(high - low) * depth.unit.scale
    top, bottom = row["from"].measurement(), row["to"].measurement()
    return bottom.internal - top.internal if top and bottom else 0.0


def _content(cell: Cell, content: Measurement, unit: Unit) -> float:
    if content.unit.basis != unit.basis:
        raise cell.error(
            f"this is in {content.unit.name}, but the first content is in {unit.name}",
            "Give all contents on one basis.",
        )
    if content.value < 0:
        raise cell.error("the content is negative", 'Give the detection limit, as in "<0.01".')
    require_within_mass(content, cell.error)
    return content.value if content.unit == unit else unit.from_internal(content.internal)


class _Ages:
    """A row's own age, else the last one of its core, else the given one."""

    def __init__(self, table: Table, given: float | None) -> None:
        self._given = given
        self._last: dict[str, float] = {}
        self._undated: set[str] = set()
        self._overruled = False
        self._file = table.file

    def of(self, row: Row, name: str) -> float:
        no_start = row["built"].is_missing and row.context.built is None
        if self._given and no_start and row["age"].is_missing:
            self._undated.add(row["date"].text)
        elif (age := row.age()) is not None:
            if age == 0:
                cell = row["date" if row["age"].is_missing else "age"]
                raise cell.error("the age is 0", "Give the time for which the core was exposed.")
            self._last[name] = age
            self._overruled |= bool(self._given and abs(age / self._given - 1) > 0.01)
        if (age := self._last.get(name, self._given)) is None:
            raise InputError(
                f"the age of core {quoted(name)} is not known",
                'Give it as in --age "25 year", or in a column "age" or "date".',
                row.place,
                self._file,
            )
        return age

    def warnings(self) -> list[str]:
        found = []
        if self._overruled:
            found.append("The file gives other ages than --age, and the file's are used.")
        if len(self._undated - {""}) > 1:
            found.append(
                "The cores have different dates, but all get the age of --age. "
                "Give --built instead, so that each has its own."
            )
        return found


def _doubts(cores: Mapping[tuple[str, float], Sequence[Reading]]) -> Iterator[str]:
    """The readings are in the order of the file."""
    repeating, restarting = [], []
    for (name, _), readings in cores.items():
        depths = [reading.depth for reading in readings]
        falls = sum(second < first for first, second in pairwise(depths))
        if len(set(depths)) < len(depths):
            repeating.append(quoted(name))
        elif 0 < falls < len(depths) / 3 and depths[-1] > depths[-2]:
            restarting.append(quoted(name))
    if restarting:
        yield (
            f"The depths start again within {listed(restarting)}. If these are several cores, name "
            "the column that tells them apart: --column core=HEADER."
        )
    contents = {
        name: {r.depth: r.content for r in readings} for (name, _), readings in cores.items()
    }
    for name, reason in impostors(contents).items():
        yield f"{quoted(name)} is fitted as a core, but {reason}. If it is no core, delete it."
    if repeating:
        yield (
            f"Depths repeat in {listed(repeating)}, and are fitted as replicates. If they belong "
            "to different cores, name the column that tells them apart: --column core=HEADER."
        )


def require_within_mass(content: Measurement, error: Callable[[str, str], InputError]) -> None:
    if content.internal > (_MOST_KG_PER_M3 if content.unit.basis == "volume" else 1):
        cause = f"{content.unit.show(content.value)} is more than the whole mass"
        raise error(cause, "Check the unit and the decimal mark.")
