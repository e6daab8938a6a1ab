"""The two regressions behind the measured presets, fitted to a user's own records."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from rebarlife.analyses.calibrate import fitting
from rebarlife.analyses.calibrate.grouped import (
    FEWEST_FOR_LEVEL,
    LARGEST_ERROR,
    Regression,
    Scatter,
    Term,
)
from rebarlife.arrays import Array
from rebarlife.errors import InputError, located
from rebarlife.forecast.result_base import Result
from rebarlife.inputs.records.mixes import ZONES, Records, read_migration, read_surface
from rebarlife.inputs.tables import Source, TableOptions
from rebarlife.models.ingress import mix
from rebarlife.models.ingress.mix import MIGRATION_FIT, SURFACE_FIT

YOUNGEST = 5.0
"""In years: the surface content of younger concrete is still rising."""
BAND = float(special.ndtri(0.9))
"""Half the width of the 10 to 90 % band, in log sds."""
_RATIO = "water_binder_ratio"
_RATIO_SPAN = math.log(0.60 / 0.35)
_FEW_GROUPS = 5


class _Law(NamedTuple):
    """`scatter` is that of the records behind the shipped fit, by the method of moments."""

    table: str
    unit: str
    group: str
    groups: str
    terms: tuple[Term, ...]
    scatter: Scatter
    log_sd: float


MIGRATION = _Law(
    "migration_fit",
    "m2/s",
    "study",
    "studies",
    (
        Term("coefficient", math.log(MIGRATION_FIT.coefficient)),
        Term("ratio_exponent", MIGRATION_FIT.ratio_exponent, _RATIO_SPAN),
        Term("fly_ash", MIGRATION_FIT.fly_ash, 0.3),
        Term("slag", MIGRATION_FIT.slag, 0.5),
        Term("silica_fume", MIGRATION_FIT.silica_fume, 0.08),
    ),
    Scatter(between=0.31, within=0.23),
    MIGRATION_FIT.log_sd,
)
SURFACE = _Law(
    "surface_fit",
    "% binder",
    "site",
    "sites",
    (
        *(Term(zone, math.log(getattr(SURFACE_FIT, zone))) for zone in ZONES),
        Term("ratio_exponent", SURFACE_FIT.ratio_exponent, _RATIO_SPAN),
    ),
    Scatter(between=0.32, within=0.31),
    SURFACE_FIT.log_sd,
)


@dataclass(frozen=True)
class Constant:
    """One that is not `fitted` keeps the `shipped` value. `unit` is "" for a slope."""

    value: float
    shipped: float
    unit: str
    fitted: bool


@dataclass(frozen=True)
class Agreement:
    """Measured over forecast: its geometric mean, and the root mean square of its logarithm.

    `coverage` is the share of the records inside the 10 to 90 % band.
    """

    bias: float
    log_rms: float
    coverage: float


@dataclass(frozen=True, repr=False)
class PresetFit(Result):
    """The constants of the case's `table`. Its `points` are in `unit`.

    `log_sd` is for a new study or site, and `within_log_sd` the scatter inside one. `left_out`
    scores each of the `groups` by a fit to the others, and `shipped` scores the shipped fit.
    """

    table: str
    unit: str
    group: str
    records: int
    groups: int
    constants: Mapping[str, Constant]
    log_sd: float
    within_log_sd: float | None
    left_out: Agreement | None
    shipped: Agreement
    points: fitting.Points = field(repr=False)
    toml: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return fitting.as_listed(self)


def fit_mix(table: Source, *, options: TableOptions | None = None) -> PresetFit:
    return fit_migration_records(read_migration(table, options))


def fit_surface_chloride(
    table: Source, *, youngest: float = YOUNGEST, options: TableOptions | None = None
) -> PresetFit:
    """Records under `youngest` years old are left out."""
    if not 0 <= youngest <= 200:
        raise InputError(f"{youngest:g} is out of range", "Give 0 to 200 years.", "youngest")
    result = fit_surface_records(read_surface(table, youngest, options))
    rising = (
        f"Records under {YOUNGEST:g} years old are let in. Their content is still rising, so the "
        "fit may be too low for a design life."
    )
    return replace(result, warnings=(*result.warnings, *[rising] * (youngest < YOUNGEST)))


def fit_migration_records(records: Records, largest_error: float = LARGEST_ERROR) -> PresetFit:
    facts = records.facts
    factors = [
        np.ones_like(records.measured),
        np.log(facts[_RATIO] / mix.MIGRATION_RATIO),
        facts["fly_ash"],
        facts["slag"],
        np.minimum(facts["silica_fume"], mix.MOST_SILICA_FUME),
    ]
    reach = {f"most_{name}": float(facts[name].max()) for name in ("fly_ash", "slag")}
    return _fit(MIGRATION, records, factors, reach, largest_error)


def fit_surface_records(records: Records, largest_error: float = LARGEST_ERROR) -> PresetFit:
    ratio = np.log(records.facts[_RATIO] / mix.SURFACE_RATIO)
    return _fit(
        SURFACE, records, [*(records.facts[zone] for zone in ZONES), ratio], {}, largest_error
    )


def _fit(
    law: _Law,
    records: Records,
    factors: Sequence[Array],
    reach: Mapping[str, float],
    largest_error: float,
) -> PresetFit:
    names, groups = np.unique(records.groups, return_inverse=True)
    design, logs = np.column_stack(factors), np.log(records.measured)
    regression = Regression(law.terms, law.scatter, design, logs, groups)
    solution = regression.solve(largest_error)
    constants = {
        term.name: _constant(law, term, float(solution.constants[index]), index in solution.fitted)
        for index, term in enumerate(law.terms)
    }
    levels = [constant for constant in constants.values() if constant.unit]
    if not any(level.fitted for level in levels):
        cause = (
            f"a fit needs at least {FEWEST_FOR_LEVEL} records{' of one zone' * (law is SURFACE)}"
        )
        raise InputError(f"{cause}, and it has fewer", "Add more records.", file=records.file)

    blind = regression.left_out(solution)
    log_sd = regression.log_sd(solution, None if blind is None else _rms(logs - blind))
    if not all(level.fitted for level in levels):
        # A case has one log sd for all zones, and the records say nothing of a kept one.
        log_sd = max(log_sd, law.log_sd)
    ratios = records.facts[_RATIO]
    reach = {"lowest_ratio": float(ratios.min()), "highest_ratio": float(ratios.max()), **reach}
    origin = f"{len(logs)} records of {len(names)} {law.groups if len(names) > 1 else law.group}"
    with located(file=records.file):
        toml = _toml(law, origin, constants, log_sd, reach)
    shipped = design @ [term.shipped for term in law.terms]
    result = PresetFit(
        table=law.table,
        unit=law.unit,
        group=law.group,
        records=len(logs),
        groups=len(names),
        constants=constants,
        log_sd=log_sd,
        within_log_sd=regression.within(solution),
        left_out=None if blind is None else _agreement(logs - blind, log_sd),
        shipped=_agreement(logs - shipped, law.log_sd),
        points={
            "row": records.rows,
            law.group: records.groups,
            **_described(records),
            "measured": fitting.column(records.measured),
            "fitted": fitting.column(np.exp(design @ solution.constants)),
            "left_out": (None,) * len(logs) if blind is None else fitting.column(np.exp(blind)),
        },
        toml=toml,
        notes=records.notes,
        warnings=records.warnings,
    )
    return replace(
        result,
        notes=(*result.notes, *_notes(law, result)),
        warnings=(*result.warnings, *_doubts(law, result), *_lone_zones(records, result)),
    )


def _constant(law: _Law, term: Term, value: float, fitted: bool) -> Constant:
    if term.span:
        return Constant(value, term.shipped, "", fitted)
    shipped = float(f"{math.exp(term.shipped):.9g}")
    return Constant(math.exp(value) if fitted else shipped, shipped, law.unit, fitted)


def _described(records: Records) -> fitting.Points:
    facts = {name: fitting.column(v) for name, v in records.facts.items() if name not in ZONES}
    if ZONES[0] not in records.facts:
        return facts
    indices = np.argmax([records.facts[zone] for zone in ZONES], axis=0)
    return {"zone": tuple(ZONES[index] for index in indices), **facts}


def _rms(errors: Array) -> float:
    return math.sqrt(np.mean(errors**2))


def _agreement(errors: Array, log_sd: float) -> Agreement:
    inside = np.abs(errors) <= BAND * log_sd
    return Agreement(math.exp(errors.mean()), _rms(errors), float(inside.mean()))


def _toml(
    law: _Law,
    origin: str,
    constants: Mapping[str, Constant],
    log_sd: float,
    reach: Mapping[str, float],
) -> str:
    """A kept constant is left out, so that a case's sources go on naming where it is from."""
    values: dict[str, float | str] = {
        name: f"{each.value:.3g} {each.unit}" if each.unit else round(each.value, 2) + 0.0
        for name, each in constants.items()
        if each.fitted
    }
    values |= {"log_sd": round(log_sd, 2), **{name: round(v, 5) for name, v in reach.items()}}
    lines = [f"[{law.table}]", f"# From {origin}."]
    if kept := [name for name, each in constants.items() if not each.fitted]:
        lines.append(f"# Kept from the shipped fit: {', '.join(kept)}.")
    for name, value in values.items():
        fitting.require_accepted(name, value, "Check the values and their units.", law.table)
        lines.append(f'{name} = "{value}"' if isinstance(value, str) else f"{name} = {value}")
    return "\n".join(lines) + "\n"


def _notes(law: _Law, result: PresetFit) -> Iterator[str]:
    kept = {name: each for name, each in result.constants.items() if not each.fitted}
    if slopes := [name for name, each in kept.items() if not each.unit]:
        yield (
            f"Kept from the shipped fit: {', '.join(slopes)}. The mixes differ too little in "
            f"that, or only from one {law.group} to the next."
        )
    if zones := [name for name, each in kept.items() if each.unit]:
        yield (
            f"Kept from the shipped fit, with under {FEWEST_FOR_LEVEL} records: "
            f"{', '.join(zones)}. All zones share one log sd, so it stays at {law.log_sd:.2f} "
            "or more."
        )
    if result.left_out and round(result.log_sd, 2) > round(result.left_out.log_rms, 2):
        yield (
            f"The log sd is raised from the {result.left_out.log_rms:.2f} of the {law.groups} left "
            "out, which alone would not bear out so narrow a band."
        )
    if result.within_log_sd is not None:
        yield (
            f"The log sd is for a new {law.group}. Within one, these records scatter by "
            f"{result.within_log_sd:.2f}."
        )


def _doubts(law: _Law, result: PresetFit) -> Iterator[str]:
    if result.groups == 1:
        yield (
            f"All records count as one {law.group}, so none could be left out and the fit is "
            f"untested. Its log sd takes {law.groups} to differ as in the shipped fit. If there "
            f'are several, name them in a column "{law.group}".'
        )
    elif result.groups < _FEW_GROUPS:
        yield (
            f"{result.groups} {law.groups} say little about how {law.groups} differ, so the log sd "
            "leans on the shipped fit's scatter."
        )
    if result.left_out and result.left_out.log_rms > 1.1 * max(result.shipped.log_rms, law.log_sd):
        yield (
            f"The shipped fit forecasts these {law.groups} better than they forecast each other. "
            f"For a new {law.group}, prefer it."
        )
    if not 1 / 3 <= result.shipped.bias <= 3:
        yield f"The records are {result.shipped.bias:.2g} times the shipped fit. Check their unit."
    if (exponent := result.constants["ratio_exponent"].value) < 0:
        yield (
            f"The ratio's exponent is {exponent:.2g}, so a wetter mix would do better. Check the "
            "table, and choose no mix by this fit."
        )


def _lone_zones(records: Records, result: PresetFit) -> Iterator[str]:
    for zone in ZONES if result.groups > 1 and result.table == SURFACE.table else ():
        sites = set(np.array(records.groups)[records.facts[zone] > 0])
        if result.constants[zone].fitted and len(sites) == 1:
            yield f"{zone}: its records are of one site, so its band is too narrow for another."
