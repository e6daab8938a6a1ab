"""Tables of mixes, with their migration coefficients or their marine surface contents."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.binders import BINDERS
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    Cell,
    Column,
    Row,
    Source,
    Table,
    TableOptions,
    read_table,
)
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.tables.vocabulary import folded, known_unit, words
from rebarlife.inputs.values import units
from rebarlife.models.ingress.mix import Mix

ZONES = ("tidal", "splash", "submerged")
_ZONE_WORDS = {
    folded(word): zone
    for zone, spellings in {
        "tidal": "tidal, tide, intertidal, Tidezone, Wasserwechselzone, marnage, marea, mareas",
        "splash": "splash, Spritzwasser, Spritzwasserzone, éclaboussures, salpicaduras",
        "submerged": "submerged, immersed, underwater, XS2, Unterwasserzone, immergée, sumergida",
        "air": "atmospheric, atmosphere, airborne, XS1",
    }.items()
    for word in names(spellings)
}
_TEST_AGES = (21, 35)
"""The days that count as 28."""
_MOST_ADDITIONS = 0.90

_SHARE = replace(
    units.FRACTION, spellings={**units.FRACTION.spellings, "% binder": 0.01, "% of binder": 0.01}
)
_OVER_CEMENT = names("w/c, w/c ratio, water cement ratio, w/z, w/z-Wert, E/C, a/c")
_RATIO = Column(
    "water_binder_ratio", units.NUMBER, (*names("w/b, w/b ratio, w/cm, E/L"), *_OVER_CEMENT)
)


def _optional(name: str, kind: units.Dimension, synonyms: str) -> Column:
    return Column(name, kind, names(synonyms), required=False)


def _label(name: str, synonyms: str) -> Column:
    return Column(name, "text", names(synonyms), required=False, fill_down=True)


_MIGRATION = (
    _label("study", "source, reference, author, laboratory, lab, project, Quelle, Labor, étude"),
    _RATIO,
    _optional("fly_ash", _SHARE, "FA, PFA, Flugasche, cendres volantes, cenizas volantes"),
    _optional("slag", _SHARE, "SG, GGBS, GGBFS, blast furnace slag, Hüttensand, laitier, escoria"),
    _optional("silica_fume", _SHARE, "SF, microsilica, Silikastaub, fumée de silice"),
    Column("binder", "text", names("binder type, cement type, Zementart"), required=False),
    _optional("age", units.TIME, "test age, age at test, Alter, Prüfalter, edad"),
    Column(
        "migration_coefficient",
        units.DIFFUSIVITY,
        names(
            """migration coefficient at 28 days, migration, chloride migration coefficient, D, D28,
            DRCM, DRCM0, Dnssm, RCM, Migrationskoeffizient, Chloridmigrationskoeffizient"""
        ),
    ),
)
_ZONE = Column("zone", "text", names("exposure zone, zona"), fill_down=True)
_CONTENT = Column(
    "surface",
    units.CHLORIDE,
    names("surface chloride, surface content, surface chloride content, Cs, Oberflächenchlorid"),
)
_SURFACE = (
    _label("site", "structure, harbour, harbor, port, Standort, Bauwerk, ouvrage, sitio"),
    _ZONE,
    _RATIO,
    *AGE_COLUMNS,
    _optional("binder_content", units.DENSITY, "binder, cement content, Bindemittelgehalt"),
    _optional("density", units.DENSITY, "concrete density, Rohdichte"),
    _CONTENT,
)


@dataclass(frozen=True)
class Records:
    """`measured` is in m²/s or % binder, and `groups` names each record's study or site.

    `facts` are the water-binder ratio, and either the shares or a 1 for the record's zone.
    """

    file: str
    rows: tuple[int, ...]
    groups: tuple[str, ...]
    facts: Mapping[str, Array]
    measured: Array
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def read_migration(source: Source, options: TableOptions | None = None) -> Records:
    table = read_table(source, _MIGRATION, options)
    rows, others = [], []
    for row in table.rows:
        age = row["age"].measurement()
        if age is None or _TEST_AGES[0] <= round(365.25 * age.internal) <= _TEST_AGES[1]:
            rows.append(row)
        else:
            others.append(row)
    if not rows:
        fix = "The preset is for that age: give tests at 28 days."
        raise InputError("no test was made at about 28 days", fix, file=table.file)
    shares = dict(zip(Mix._fields, np.array([_mix(row) for row in rows]).T, strict=True))
    unit = units.DIFFUSIVITY.unit("m2/s").scale
    cells = [row["migration_coefficient"] for row in rows]
    measured = [_within(cell, 1e-15 * unit, 1e-9 * unit, "1e-15 to 1e-9 m2/s") for cell in cells]
    warnings = [*_left_out(others, "not tested at about 28 days"), *_mix_doubts(rows, shares)]
    return _records(table, rows, "study", shares, np.array(measured) / unit, (), warnings)


def read_surface(source: Source, youngest: float, options: TableOptions | None = None) -> Records:
    """Of the records that are at least `youngest` years old, and that the sea wets."""
    table = _surface_table(source, options or TableOptions())
    has_ages = bool(table.columns & {"age", "date"})
    rows, young, dry = [], [], []
    for row in table.rows:
        if _zone(row["zone"]) not in ZONES:
            dry.append(row)
        elif has_ages and round(_age(row), 2) < youngest:
            young.append(row)
        else:
            rows.append(row)
    if not rows:
        raise InputError(
            f"no record from a tidal, splash or submerged zone is {youngest:g} years old",
            "The content of young concrete is still rising. To fit it anyway, lower --youngest.",
            file=table.file,
        )
    zones = np.array([_zone(row["zone"]) for row in rows])
    facts = {zone: np.asarray(zones == zone, dtype=float) for zone in ZONES}
    notes = [*_left_out(young, f"under {youngest:g} years old"), *_left_out(dry, "in the air")]
    undated = (
        f"The table has no ages, so every record is taken to be {youngest:g} years old or more. "
        "Younger concrete would make the fit too low."
    )
    measured = np.array([_percent_of_binder(row) for row in rows])
    return _records(table, rows, "site", facts, measured, notes, [undated] * (not has_ages))


def _records(
    table: Table,
    rows: Sequence[Row],
    group: str,
    facts: Mapping[str, Array],
    measured: Array,
    notes: Sequence[str],
    warnings: Sequence[str],
) -> Records:
    ratios = [_within(row[_RATIO.name], 0.15, 1, "0.15 to 1") for row in rows]
    # "Kiel" and "kiel " are one site: as two, each would vouch for the other.
    spelt: dict[str, str] = {}
    labels = [row[group].text for row in rows]
    return Records(
        table.file,
        tuple(row.number for row in rows),
        tuple(spelt.setdefault(" ".join(text.casefold().split()), text) for text in labels),
        {_RATIO.name: np.array(ratios), **facts},
        measured,
        (*table.notes, *notes),
        (*table.warnings, *warnings),
    )


def _within(cell: Cell, low: float, high: float, span: str) -> float:
    measurement = cell.measurement()
    if measurement is None:
        raise cell.error("the value is missing", "Add it, or delete the row.")
    if not low <= measurement.internal <= high:
        raise cell.error(f"{quoted(cell.text)} is outside {span}", "Check the value and its unit.")
    return measurement.internal


def _left_out(rows: Sequence[Row], reason: str) -> Iterator[str]:
    if rows:
        plural, numbers = "s" * (len(rows) > 1), listed([row.number for row in rows])
        yield f"Left out {len(rows)} record{plural} {reason}: row{plural} {numbers}."


def _names_binder(row: Row) -> bool:
    """A column "binder (kg/m3)" holds no names."""
    cell = row["binder"]
    return not (cell.is_missing or cell.header.unit or cell.text[0].isdigit())


def _mix(row: Row) -> Mix:
    """The shares that are given, and else the usual one of the binder's name."""
    span = "0 to 90 %; a share without % is a fraction"
    cells = {name: row[name] for name in Mix._fields if row[name].text not in ("", "-")}
    shares = {name: _within(cell, 0, _MOST_ADDITIONS, span) for name, cell in cells.items()}
    if _names_binder(row) and not all(name in shares for name in Mix._fields):
        try:
            binder = BINDERS[str(KEYS["concrete.binder"].parse(row["binder"].text))]
        except InputError as error:
            if not shares:
                raise row["binder"].error(error.cause, error.fix) from None
        else:
            shares = ({binder.addition: binder.usual} if binder.addition else {}) | shares
    if round(total := sum(shares.values()), 9) > _MOST_ADDITIONS:
        raise row[max(cells, key=shares.__getitem__)].error(
            f"the additions add up to {100 * total:g} % of the binder, which is over 90 %",
            "Give each as a share of all the binder, the cement included.",
        )
    return Mix(**shares)


def _mix_doubts(rows: Sequence[Row], shares: Mapping[str, Array]) -> Iterator[str]:
    first = rows[0]
    if all(first[name].header.index < 0 for name in shares) and not any(map(_names_binder, rows)):
        yield (
            "No column gives fly ash, slag, silica fume or the binder's name, so every mix is "
            "taken as CEM I."
        )
    for name, values in shares.items():
        if 0 < values.max() < 0.01:
            yield f"{name}: every share is under 1 %. If they are fractions, remove the %."
    header = first[_RATIO.name].header
    if any(map(np.any, shares.values())) and folded(header.name) in map(folded, _OVER_CEMENT):
        yield f"Read {quoted(header.text)} as water over all the binder, the additions included."


def _surface_table(source: Source, options: TableOptions) -> Table:
    """Where the content stands on several bases side by side, that by binder is read."""
    try:
        return read_table(source, _SURFACE, options)
    except InputError as refusal:
        rest = [column for column in _SURFACE if column is not _CONTENT]
        try:
            headers = read_table(source, rest, options, others=True).headers
        except InputError:
            raise refusal from None
        known = {folded(name) for name in (_CONTENT.name, *_CONTENT.synonyms)}
        bases = {
            header.text: unit.basis
            for header in headers
            if folded(header.name) in known and (unit := known_unit(header.unit, units.CHLORIDE))
        }
        by_binder = [text for text, basis in bases.items() if basis == "binder"]
        if len(by_binder) != 1 or len(bases) < 2:
            raise
    columns = {**options.columns, _CONTENT.name: by_binder[0]}
    ignore = (*options.ignore, *(text for text in bases if text not in by_binder))
    return read_table(source, _SURFACE, replace(options, columns=columns, ignore=ignore))


def _zone(cell: Cell) -> str:
    word = "".join(w for w in words(cell.text) if w not in ("zone", "zona", "de"))
    if word not in _ZONE_WORDS:
        cause = f"{quoted(cell.text)} is not a zone" if cell.text else "the zone is missing"
        raise cell.error(cause, "Write tidal, splash, submerged or atmospheric.")
    return _ZONE_WORDS[word]


def _age(row: Row) -> float:
    if (age := row.age()) is None:
        cell = row["age"] if row["age"].header.index >= 0 else row["date"]
        raise cell.error("the age is missing", "Add it, or delete the row.")
    return age


def _percent_of_binder(row: Row) -> float:
    cell = row[_CONTENT.name]
    content = cell.measurement()
    if content is None:
        raise cell.error("the value is missing", "Add it, or delete the row.")

    def mass(name: str, low: float, high: float) -> float:
        if row[name].header.index < 0:
            raise cell.error(
                f"a content in {content.unit.name} needs the {name.replace('_', ' ')}",
                f'Add a column "{name.replace("_", " ")} (kg/m3)", or give it in % binder.',
            )
        return _within(row[name], low, high, f"{low:g} to {high:g} kg/m3")

    percent = 100 * content.internal
    if content.unit.basis != "binder":
        percent /= mass("binder_content", 100, 1200)
    if content.unit.basis == "concrete":
        percent *= mass("density", 800, 4500)
    if not 0.01 <= percent <= 30:
        cause = f"{percent:.3g} % binder is outside 0.01 to 30 %"
        raise cell.error(cause, "Check the value and its unit.")
    return percent
