"""Tables of laboratory results that the cover-cracking model is calibrated on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import Cell, Column, Source, TableOptions, Upload, read_table
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.values import units

FEWEST_ROWS = 3
# Far beyond any test in the models' units, and safe to raise to their powers.
_SMALLEST, _LARGEST = 1e-9, 1e9

_WATER_CEMENT = Column(
    "water_cement_ratio",
    units.NUMBER,
    names("w/c, w/c ratio, w/b, water binder ratio, w/z, w/z-Wert, Wasserzementwert, E/C, a/c"),
)
_CREDIT = Column(
    "tested_by", "text", names("source, reference, author, Quelle, référence"), required=False
)
CRACKING_TESTS = (
    Column("bar_diameter", units.LENGTH, names("diameter, D, rebar diameter, Stabdurchmesser")),
    Column("cover", units.LENGTH, names("C, concrete cover, Betondeckung, enrobage")),
    _WATER_CEMENT,
    Column(
        "modulus", units.STRESS, names("E, Ec, elastic modulus, modulus of elasticity, E-Modul")
    ),
    Column("tensile_strength", units.STRESS, names("ft, fct, fctm, Zugfestigkeit")),
    Column("corrosion_rate", units.CORROSION_RATE, names("rate, icorr, current density")),
    Column("time_to_cracking", units.TIME, names("time, tcr, cracking time, duration, Risszeit")),
)
POROUS_RINGS = (
    _WATER_CEMENT,
    Column("thickness", units.LENGTH, names("porous ring, porous ring thickness, δ0, Dicke")),
)
_USUAL = {
    "bar_diameter": (4, 60, "4 to 60 mm"),
    "cover": (4, 250, "4 to 250 mm"),
    "water_cement_ratio": (0.2, 1, "0.2 to 1"),
    "modulus": (8e3, 70e3, "8 to 70 GPa"),
    "tensile_strength": (0.8, 12, "0.8 to 12 MPa"),
    "thickness": (1e-3, 0.5, "1 to 500 um"),
}


@dataclass(frozen=True)
class Results:
    """Positive `values` by column, in the models' units, and each one's row in the file."""

    file: str
    rows: tuple[int, ...]
    credits: tuple[str, ...]
    values: Mapping[str, Array]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def bundled_cracking_tests() -> Upload:
    name = "cracking-tests.csv"
    return Upload(name, files("rebarlife.inputs").joinpath("data").joinpath(name).read_bytes())


def read_results(
    source: Source, columns: Sequence[Column], options: TableOptions | None = None
) -> Results:
    table = read_table(source, [*columns, _CREDIT], options)
    cells = [[row[column.name] for column in columns] for row in table.rows]
    numbers = np.array([[_positive(cell) for cell in row] for row in cells])
    if len(cells) < FEWEST_ROWS:
        raise InputError(
            f"a fit and its scatter need at least {FEWEST_ROWS} rows, and it has {len(cells)}",
            "Add more results.",
            file=table.file,
        )
    rows = tuple(row[0].row for row in cells)
    values = {column.name: each for column, each in zip(columns, numbers.T, strict=True)}
    credits = tuple(row[_CREDIT.name].text for row in table.rows)
    warnings = (*table.warnings, *_doubts(values, rows))
    return Results(table.file, rows, credits, values, table.notes, warnings)


def _positive(cell: Cell) -> float:
    measurement = cell.measurement()
    if measurement is None:
        raise cell.error("the value is missing", "Add it, or delete the row.")
    if measurement.internal <= 0:
        raise cell.error(f"{quoted(cell.text)} is not above 0", "Correct it, or delete the row.")
    if not _SMALLEST < measurement.internal < _LARGEST:
        raise cell.error(f"{quoted(cell.text)} is out of range", "Check the value and its unit.")
    return measurement.internal


def _doubts(values: Mapping[str, Array], rows: Sequence[int]) -> Iterator[str]:
    for name, (low, high, usual) in _USUAL.items():
        pairs = zip(rows, values.get(name, ()), strict=False)
        if odd := [row for row, value in pairs if not low <= round(value, 6) <= high]:
            yield (
                f"{name}: outside the usual {usual} in row{'s' * (len(odd) > 1)} {listed(odd)}. "
                "Check the values and their unit."
            )
