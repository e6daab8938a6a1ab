"""Migration coefficients, marine surface contents and the carbonation of a tower."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from rebarlife.analyses.calibrate.grouped import LARGEST_ERROR_LEFT_OUT
from rebarlife.analyses.calibrate.presets import (
    YOUNGEST,
    PresetFit,
    fit_migration_records,
    fit_surface_records,
)
from rebarlife.arrays import Array
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.mixes import ZONES, Records, read_migration, read_surface
from rebarlife.inputs.schema.binders import BINDERS
from rebarlife.inputs.tables import AGE_COLUMNS, Column, read_table
from rebarlife.inputs.values import units
from rebarlife.models.ingress.mix import Mix
from scripts.evidence.scoring import SETS, Line, Score, Topic, case_of, life_sample, preset_sample

_RATIO = "water_binder_ratio"
# The weather and curing are its authors'. Cover, bar and strength are invented, and do not count.
TOWER = """
exposure.class = "XC4"
element = { cover = "15 mm", bar_diameter = "12 mm" }
concrete = { binder = "CEM I", water_cement_ratio = 0.55, strength = "30 MPa" }
[carbonation]
humidity = { distribution = "normal", mean = 75.6, sd = 2.65, unit = "%" }
curing = { distribution = "uniform", bounds = [1, 3], unit = "day" }
driving_rain = { distribution = "uniform", bounds = [0.045, 0.247] }
wetness = { distribution = "normal", mean = 0.156, sd = 0.018 }
"""


def numbers(path: Path, columns: dict[str, units.Dimension]) -> dict[int, dict[str, float]]:
    """By the row's number, in the models' units."""
    wanted = [Column(name, kind) for name, kind in columns.items() if name != "age"]
    table = read_table(path, [*wanted, *AGE_COLUMNS * ("age" in columns)])
    found: dict[int, dict[str, float]] = {row.number: {} for row in table.rows}
    for row in table.rows:
        for name in columns:
            if (measurement := row[name].measurement()) is None:
                raise row[name].error("the value is missing", "Add it, or delete the row.")
            found[row.number][name] = measurement.internal
    return found


def _subset(records: Records, chosen: Array) -> Records:
    indices = np.flatnonzero(chosen)
    return replace(
        records,
        rows=tuple(records.rows[index] for index in indices),
        groups=tuple(records.groups[index] for index in indices),
        facts={name: values[indices] for name, values in records.facts.items()},
        measured=records.measured[indices],
    )


def _fits_to_the_others(
    records: Records, fit: Callable[[Records, float], PresetFit]
) -> dict[str, PresetFit]:
    """For each group, a fit without it, its log sd included."""
    groups = np.array(records.groups)
    return {
        name: fit(_subset(records, groups != name), LARGEST_ERROR_LEFT_OUT)
        for name in set(records.groups)
    }


def _kept(fits: dict[str, PresetFit]) -> str:
    """A constant that is kept from the shipped fit has seen the group that is left out."""
    kept = Counter(
        name
        for fit in fits.values()
        for name, constant in fit.constants.items()
        if not constant.fitted and name != "silica_fume"
    )
    counts = " and ".join(f"`{name}` in {count}" for name, count in sorted(kept.items()))
    exception = f", which kept the shipped {counts} of its {len(fits)} fits" * bool(kept)
    link = "[`calibrate`](../how-to/calibration.md#the-presets)"
    return f"Records are left out with {link}{exception}."


def _published_binder(ratio: float, mix: Mix) -> dict[str, object] | None:
    """The keys of the published tables' row for this mix, if they have one."""
    names = {
        (): "CEM I",
        ("fly_ash",): "CEM I + fly ash",
        ("silica_fume",): "CEM I + silica fume",
        ("slag",): "CEM III/B",
    }
    name = names.get(tuple(field for field, share in mix._asdict().items() if share))
    if name is None or (mix.slag and mix.slag < BINDERS[name].least):
        return None
    equivalent = round(float(ratio / mix.equivalent_cement), 9)
    return {"concrete.binder": name, "concrete.water_cement_ratio": equivalent}


def _score(
    records: Records, key: str, unit: units.Unit, case_for: Callable[[int], Case | None]
) -> Score:
    cases = map(case_for, range(len(records.rows)))
    pairs = zip(unit.to_internal(records.measured), cases, strict=True)
    return Score.of((value, preset_sample(case, key)) for value, case in pairs if case)


def _as_published(key: str, keys: dict[str, object]) -> Case | None:
    """None where the published tables have no value, and a measured one would fill the gap."""
    case = case_of("published", keys)
    return case if key in case.presets and not case.presets[key].standing else None


def migration(path: Path) -> Topic:
    records, key = read_migration(path), "chloride.diffusion"
    fits = _fits_to_the_others(records, fit_migration_records)
    ratios = records.facts[_RATIO].tolist()
    shares = zip(*(records.facts[name].tolist() for name in Mix._fields), strict=True)
    mixes = [Mix(*each) for each in shares]

    def published(index: int) -> Case | None:
        keys = _published_binder(ratios[index], mixes[index])
        return _as_published(key, keys) if keys else None

    def measured(index: int, tables: str = "") -> Case:
        keys = {f"concrete.{name}": share for name, share in mixes[index]._asdict().items()}
        return case_of("measured", keys | {"concrete.water_cement_ratio": ratios[index]}, tables)

    def score(case_for: Callable[[int], Case | None]) -> Score:
        return _score(records, key, units.DIFFUSIVITY.unit("m2/s"), case_for)

    tabulated, blind = score(published), score(lambda i: measured(i, fits[records.groups[i]].toml))
    return Topic(
        "Migration coefficient",
        f"{len(ratios)} rapid migration tests at 28 days from {len(fits)} first authors, nearly "
        "all in China, collected by Yang, Zhu and Wei (doi:10.5061/dryad.66t1g1k6j). A study is a "
        f"first author. The published tables have no value for {len(ratios) - len(tabulated)} of "
        f"the mixes ({100 * (1 - len(tabulated) / len(ratios)):.0f} %). {_kept(fits)}",
        [
            Line("mixes in its tables", "published", "blind", tabulated, is_drawn=True),
            Line("all", "measured", "fitted", score(measured)),
            Line("all", "measured", "left out", blind, is_drawn=True),
        ],
    )


def surface(path: Path) -> Topic:
    every, old = read_surface(path, 0), read_surface(path, YOUNGEST)
    young = _subset(every, ~np.isin(every.rows, old.rows))
    fits, key = _fits_to_the_others(old, fit_surface_records), "chloride.surface"
    shares = numbers(path, dict.fromkeys(Mix._fields, units.FRACTION))

    def score(records: Records, defaults: str, left_out: bool = False) -> Score:
        def case_for(index: int) -> Case | None:
            zone = next(zone for zone in ZONES if records.facts[zone][index])
            ratio, mix = float(records.facts[_RATIO][index]), Mix(**shares[records.rows[index]])
            place = {"exposure.class": "XS2" if zone == "submerged" else "XS3"}
            if defaults == "published":
                keys = _published_binder(ratio, mix)
                return _as_published(key, place | keys) if keys else None
            keys = place | {"exposure.zone": zone, "concrete.water_cement_ratio": ratio}
            return case_of(defaults, keys, fits[records.groups[index]].toml if left_out else "")

        return _score(records, key, units.CHLORIDE.unit("% binder"), case_for)

    def by_zone() -> Iterator[Line]:
        for zone in ZONES:
            records = _subset(old, old.facts[zone])
            yield Line(f"of those, {zone}", "published", "blind", score(records, "published"))
            yield Line(
                f"of those, {zone}", "measured", "left out", score(records, "measured", True)
            )

    aged, tabulated = f"{YOUNGEST:g} years or more", score(every, "published")
    return Topic(
        "Marine surface chloride",
        f"{len(every.rows)} surface contents, apparently those collected by Cai et al. 2020 "
        f"(doi:10.1016/j.cemconres.2020.106164). The {len(old.rows)} of {aged} are from "
        f"{len(fits)} sites, which are model-labelled from salinity and temperature. The published "
        f"tables have no value for {100 * (1 - len(tabulated) / len(every.rows)):.0f} % of the "
        "mixes. Their XS3 content is that below a convection zone, and is compared as it stands. "
        f"{_kept(fits)}",
        [
            Line("any age, mixes in its tables", "published", "blind", tabulated),
            Line(f"under {YOUNGEST:g} years", "measured", "seen", score(young, "measured")),
            Line(aged, "published", "blind", score(old, "published"), is_drawn=True),
            Line(aged, "measured", "fitted", score(old, "measured")),
            Line(aged, "measured", "left out", score(old, "measured", True), is_drawn=True),
            *by_zone(),
        ],
    )


def tower(path: Path) -> Topic:
    rows = numbers(path, {"age": units.TIME, "carbonation_depth": units.LENGTH}).values()
    lines = []
    for defaults in SETS:
        life = life_sample(case_of(defaults, {}, TOWER))
        pairs = ((row["carbonation_depth"], life.carbonation_depth(row["age"])) for row in rows)
        lines.append(Line("all", defaults, "blind", Score.of(pairs), is_drawn=True))
    return Topic(
        "Carbonation depth",
        f"{len(rows)} depths on one cooling tower (Šomodíková, Simwanda, Sýkora and Lehký), "
        "forecast as CEM I at a ratio of 0.55, with its authors' weather and curing. This is the "
        "only forecast of ingress that is held against a real structure.",
        lines,
    )
