"""Readings of a symptom, such as those of crack gauges, from a table."""

from collections import Counter
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted
from rebarlife.inputs.records.gaps import gap_notes
from rebarlife.inputs.records.other_ages import age_warnings
from rebarlife.inputs.records.second_keys import Things, told_apart
from rebarlife.inputs.schema.monitoring import SYMPTOMS
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    LOCATION,
    Cell,
    Column,
    Measurement,
    Row,
    Source,
    TableOptions,
    Wide,
    read_table,
)
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import UNIT, names
from rebarlife.inputs.tables.head.names import impostors, is_weather
from rebarlife.inputs.tables.vocabulary import folded

_GAUGE = names(
    """gauge, gage, gauge id, crack, crack id, crack no, id, name, sensor, Riss, Riss-Nr,
    Rissmonitor, fissure, jauge, fisura, grieta"""
)
_VALUE = names("reading, measurement, Wert, Messwert, valeur, mesure, valor, lectura")
_BY_SYMPTOM = {
    "crack_width": names(
        """width, crack width, w, opening, crack opening, Rissbreite, Rissweite, Breite, ouverture,
        ouverture de fissure, largeur, largeur de fissure, ancho, ancho de fisura, abertura"""
    ),
    "bond_loss": names(
        """bond loss, loss, loss of bond, Verbundverlust, perte d'adhérence,
        pérdida de adherencia"""
    ),
}
_LAYOUTS = (Wide("date", "value"), Wide("age", "value"), Wide("location", "value"))
_NO_GAUGES = ("no", "nr", "lfdnr", "number")
_OLDEST = 1000.0
_WIDEST = 99.0
"""In mm. Loggers write 99.9, 9999 or -9999 for no value."""
_FINEST_STEP = 1e-4
_COARSEST_STEP = 1000
"""In finest steps: 0.1 mm, or 10 % of the bond."""
_INCH_STEPS = (2540, 1270)
"""Coarser still, the cards that are marked in 0.01 in or 0.005 in."""
_SHARE_ON_STEP = 0.9


class Series(NamedTuple):
    """One location's readings in order of age (years); widths in mm, losses as shares."""

    name: str
    ages: Array
    values: Array


@dataclass(frozen=True)
class Readings:
    """`step` is what the values appear to be rounded to."""

    series: tuple[Series, ...]
    step: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_readings(source: Source, symptom: str, options: TableOptions | None = None) -> Readings:
    columns = (
        replace(LOCATION, synonyms=LOCATION.synonyms + _GAUGE, fill_down=True, noun="gauge"),
        Column("value", SYMPTOMS[symptom], _VALUE + _BY_SYMPTOM[symptom], censored=True),
        UNIT,
        replace(AGE_COLUMNS[0], required=True, instead=("date",)),
        *AGE_COLUMNS[1:],
    )
    table = read_table(source, columns, options, wide=_LAYOUTS)
    gauges = [" ".join(row["location"].text.split()) for row in table.rows]
    table, gauges = told_apart(table, Things("gauge", "location", gauges, _age_or_none))
    found: dict[str, dict[float, list[float]]] = {}
    gaps: list[Cell] = []
    others: dict[str, None] = {}
    for row, gauge in zip(table.rows, gauges, strict=True):
        name, cell = gauge or "1", row["value"]
        if table.wide and (is_weather(name) or folded(name) in _NO_GAUGES):
            others[quoted(name)] = None
            continue
        reading = cell.measurement(unit=row["unit"].text)
        if reading is None or reading.censored == "below":
            gaps.append(cell)
            continue
        if (age := row.age()) is None:
            fix = 'Give it in a column "age" or "date".'
            raise InputError("the reading has no age", fix, row.place, table.file)
        if age > _OLDEST:
            fix = 'Give the time since construction, or head the column "date".'
            raise row["age"].error(f"an age of {age:.0f} years is out of range", fix)
        found.setdefault(name, {}).setdefault(age, []).append(_value(cell, reading, symptom))
    if not found:
        raise InputError("it holds no reading", "Check that it is the right file.", file=table.file)
    notes = table.notes
    if others:
        notes += (f"Left out what is no gauge: {listed(list(others))}.",)
    notes += tuple(gap_notes(gaps, "a measured value"))
    values = [value for by_age in found.values() for same in by_age.values() for value in same]
    series = tuple(_series(name, by_age) for name, by_age in found.items())
    warnings = (*table.warnings, *age_warnings(table), *_doubts(found))
    return Readings(series, _step(np.array(values)), notes, warnings)


def _age_or_none(row: Row) -> float | None:
    """A bad age is reported later, and only if its row has a reading."""
    try:
        return row.age()
    except InputError:
        return None


def _value(cell: Cell, reading: Measurement, symptom: str) -> float:
    if reading.censored:
        raise cell.error(f"{quoted(cell.text)} is a limit, and not a value", "Give one number.")
    if symptom == "crack_width" and abs(reading.internal) > _WIDEST:
        fix = "Check the unit. If it is a logger's code for no value, empty the cell."
        raise cell.error(f"{reading.unit.show(reading.value)} is no crack width", fix)
    if reading.value < 0:
        raise cell.error("the reading is negative", "Give the whole value, and not its change.")
    if symptom == "bond_loss" and reading.internal > 1:
        raise cell.error("this is more than all of the bond", 'For a percentage, write "%".')
    return round(reading.internal, 12)


def _series(name: str, by_age: dict[float, list[float]]) -> Series:
    ages = sorted(by_age)
    return Series(name, np.array(ages), np.array([fmean(by_age[age]) for age in ages]))


def _step(values: Array) -> float:
    """The largest step that nearly all values are multiples of: a few may be read in between."""
    counts = np.round(values / _FINEST_STEP)
    counts = counts[counts > 0]
    for step in (*_INCH_STEPS, *range(_COARSEST_STEP, 1, -1)):
        # A few readings share many a divisor by chance, so only a gauge's own steps count.
        is_usual = _COARSEST_STEP % step == 0 or step % 127 == 0  # 127 steps are 0.0005 in
        if is_usual and np.sum(counts % step == 0) >= _SHARE_ON_STEP * len(counts):
            return round(step * _FINEST_STEP, 4)
    return _FINEST_STEP


def _doubts(found: dict[str, dict[float, list[float]]]) -> tuple[str, ...]:
    doubts = []
    if repeats := [name for name, ages in found.items() if any(v[1:] for v in ages.values())]:
        doubts.append(
            f"Readings of one age are averaged at {listed([quoted(name) for name in repeats])}. "
            "If they belong to different locations, name the column that tells them apart: "
            "--column location=HEADER."
        )
    values = {name: {age: same[0] for age, same in ages.items()} for name, ages in found.items()}
    for name, reason in impostors(values).items():
        doubts.append(f"{quoted(name)} counts as a gauge, but {reason}. If it is none, delete it.")
    spellings = Counter(name.casefold() for name in found)
    if alike := [quoted(name) for name in found if spellings[name.casefold()] > 1]:
        doubts.append(f"{listed(alike)} differ only in case, and count as different locations.")
    return tuple(doubts)
