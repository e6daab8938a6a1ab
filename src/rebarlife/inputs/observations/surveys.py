"""Observations from a table: a long one, a survey with a column for each kind, or profiles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rebarlife.errors import InputError, located, suggest
from rebarlife.inputs.observations.entry import AGELESS, Observation
from rebarlife.inputs.records import profiles
from rebarlife.inputs.records.gaps import gap_notes, gap_warnings
from rebarlife.inputs.schema.inspection import FINDINGS, KIND, MEASURED
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    LOCATION,
    Cell,
    Column,
    Measurement,
    MissingColumnsError,
    Row,
    Table,
    TableOptions,
    Upload,
    read_table,
)
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.tables.vocabulary import folded
from rebarlife.inputs.values.numbers import DATE_ORDERS, DECIMAL_MARKS

_SYNONYMS = {
    "chloride": "chlorides, chloride content, Cl, Chlorid, Chloridgehalt, chlorures, cloruros",
    "cover": """concrete cover, cover depth, clear cover, measured cover, Betondeckung, Deckung,
        Überdeckung, Betonüberdeckung, enrobage, recubrimiento""",
    "carbonation_depth": """carbonation, depth of carbonation, Karbonatisierung, Carbonatisierung,
        Karbonatisierungstiefe, Carbonatisierungstiefe, carbonatation, profondeur de carbonatation,
        carbonatación, profundidad de carbonatación""",
    "corrosion_rate": """icorr, corrosion current, corrosion current density, Korrosionsrate,
        Korrosionsstromdichte, vitesse de corrosion, velocidad de corrosión""",
    "crack_width": """Rissbreite, Rissweite, ouverture de fissure, largeur de fissure,
        ancho de fisura, abertura de fisura""",
    "corroding": "active corrosion, depassivated, korrodiert, corrodé, corroído",
    "cracked": "cover cracked, gerissen, fissuré, fisurado",
}
_KINDS = {folded(word): kind for kind, words in _SYNONYMS.items() for word in (kind, *names(words))}
_OF_PROFILES = {column.name: column for column in profiles.COLUMNS}
_SD = Column(
    "sd",
    "number",
    names(
        """std, stdev, standard deviation, error, measurement error, standard uncertainty,
        Standardabweichung, Messfehler, écart-type, erreur, desviación típica"""
    ),
    required=False,
)
_BESIDE = tuple(
    Column(kind, MEASURED.get(kind, "yes/no"), names(words), required=False, censored=True)
    for kind, words in _SYNONYMS.items()
    if kind != "chloride"
)
_SPOT = replace(LOCATION, synonyms=(*LOCATION.synonyms, "core", *_OF_PROFILES["core"].synonyms))
_LONG = (
    Column("kind", "text", names("type, observation, Art, Typ, nature, tipo")),
    Column(
        "value", "number", names("reading, result, Wert, Messwert, valeur, valor"), censored=True
    ),
    _SPOT,
    replace(_OF_PROFILES["depth"], required=False, instead=()),
    *(_OF_PROFILES[name] for name in ("from", "to", "unit")),
    _SD,
    *AGE_COLUMNS,
)
_CHLORIDE = replace(_OF_PROFILES["chloride"], unit_flag="")
_SURVEY = (
    _SPOT,
    *_BESIDE,
    replace(_CHLORIDE, required=False),
    _OF_PROFILES["unit"],
    _SD,
    *AGE_COLUMNS,
)
_PROFILES = (*(_OF_PROFILES | {"chloride": _CHLORIDE}).values(), *_BESIDE, _SD)
# The reader's messages name the command line's options; here they are keys.
_AS_KEYS = (
    (r"--built 1985-06-30", "inspection.built = 1985-06-30"),
    (r"--built", "inspection.built"),
    (r'--column-unit "(\w+)=([^"]*)"', r'units = { \1 = "\2" }'),
    (r"--column (\w+)=(\w+)", r'columns = { \1 = "\2" }'),
    (r'--sheet ("[^"]*")', r"sheet = \1"),
    (rf"--(decimal|dates) ({'|'.join(DECIMAL_MARKS + DATE_ORDERS)})", r'\1 = "\2"'),
    (r"--column-unit", "units"),
    (r"--column", "columns"),
    (r"--(sheet|decimal|dates)", r"\1"),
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
            return _read(_table(source, options), age)
    except InputError as error:
        fix = _with_keys(error.fix)
        entry = _ENTRY * (fix != error.fix and "inspection.built" not in fix)
        key = error.key and _with_keys(error.key)
        raise InputError(error.cause, fix + entry, key, error.file) from None


def _with_keys(text: str) -> str:
    for flag, key in _AS_KEYS:
        text = re.sub(flag, key, text)
    return text


def _table(source: Upload, options: TableOptions) -> Table:
    named = {*options.columns, *options.units}
    known = dict.fromkeys(column.name for column in (*_LONG, *_PROFILES))
    if unknown := sorted(named - known.keys()):
        raise InputError(f'"{unknown[0]}" is not a column that is read', suggest(unknown[0], known))
    problem = missing = None
    for columns in (_LONG, _SURVEY, _PROFILES):
        if not named <= {column.name for column in columns}:
            continue
        wide = profiles.LAYOUTS if columns is _PROFILES else ()
        try:
            table = read_table(source, columns, options, wide=wide)
        except MissingColumnsError as error:
            missing = error
            continue
        except InputError as error:
            # A survey needs no one column, so profiles can pass for a faulty survey.
            if columns is not _SURVEY:
                raise
            problem = error
            continue
        if columns is not _SURVEY or ("chloride" not in table.columns and _kinds_in(table)):
            return table
    if problem:
        raise problem
    fix = f'Head the columns "kind" and "value", or by kind: {", ".join(_SYNONYMS)} (with "depth").'
    if missing is None:
        raise InputError("these columns are not those of one layout", fix)
    raise InputError(missing.cause, f"{fix} Or name one with --column cover=HEADER.", missing.key)


def _kinds_in(table: Table) -> list[str]:
    return [kind for kind in _SYNONYMS if kind in table.columns]


def _read(table: Table, usual_age: float | None) -> Read:
    kinds = _kinds_in(table)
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
    for row, location in zip(table.rows, _locations(table), strict=True):
        for kind, cell in _cells(row, kinds):
            unit = row["unit"].text if measured[:1] in ([], [kind]) else ""
            value = cell.yes_no() if kind in FINDINGS else cell.measurement(MEASURED[kind], unit)
            if value is None:
                gaps.append(cell)
                continue
            age = _age(row, needs_date=usual_age is None and kind not in AGELESS)
            if "chloride" in kinds:
                # As in fit, a core's age need only stand in its first row.
                age = ages.get(location) if age is None else age
                ages |= {} if age is None else {location: age}
                # What stands beside every slice of a core was measured once.
                if kind != "chloride" and (kind, location, age, value) in repeated:
                    continue
                repeated.add((kind, location, age, value))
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
                    cell.place if table.wide or kinds[1:] else row.place,
                    profiles.thickness_of(row) if has_depth else 0.0,
                )
            )
    if not found:
        raise InputError("it holds no observation", "Check that it is the file you meant.")
    return Read(tuple(found), *_remarks(table, gaps, usual_age))


def _cells(row: Row, kinds: Sequence[str]) -> Iterator[tuple[str, Cell]]:
    yield from ((kind, row[kind]) for kind in kinds)
    if not kinds:
        row.check()
        with located(key=row["kind"].place):
            kind = _KINDS.get(folded(row["kind"].text)) or KIND.parse(row["kind"].text)
        yield kind, row["value"]


def _locations(table: Table) -> Sequence[str | None]:
    if "chloride" not in table.columns:
        return [" ".join(row["location"].text.split()) or None for row in table.rows]
    cores = profiles.core_names(table)
    # The cores that a file does not name are not those of another file.
    return [
        name
        if name != f"row {row.number}"
        and (name != "1" or any(row[key].text for key in ("location", "core", "sample")))
        else f"{table.file}, {'core ' * (name == '1')}{name}"
        for row, name in zip(table.rows, cores, strict=True)
    ]


def _age(row: Row, *, needs_date: bool) -> float | None:
    no_start = row["built"].is_missing and row.context.built is None
    return None if no_start and row["age"].is_missing and not needs_date else row.age()


def _sd(cell: Cell, kind: str, value: Measurement | bool) -> Measurement | None:
    """A bare number is in the unit of the value beside it."""
    if isinstance(value, bool) or (number := cell.number()) is None:
        return None
    return cell.measurement(MEASURED[kind], "" if number[1] else value.unit.name)


def _remarks(
    table: Table, gaps: Sequence[Cell], usual_age: float | None
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    notes = (*table.notes, *gap_notes(gaps, "a value"))
    warnings = [f"{table.file}: {warning}" for warning in gap_warnings(gaps)]
    undated = {row["date"].text for row in table.rows if _age(row, needs_date=False) is None}
    if usual_age and len(undated - {""}) > 1:
        warnings.append(
            f"{table.file}: the rows have different dates, but all get the file's one age. "
            "Give inspection.built, so that each has its own."
        )
    return tuple(f"{table.file}: {note}" for note in notes), tuple(warnings)
