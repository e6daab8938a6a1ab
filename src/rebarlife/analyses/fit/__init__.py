"""What do the cores say about the surface content and the diffusion coefficient?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rebarlife.analyses.fit.pooling import pool
from rebarlife.analyses.fit.results import Fit, Point, ProfileFit
from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.records.profiles import Core, read_profiles
from rebarlife.inputs.schema.keys import NOT_NEGATIVE
from rebarlife.inputs.tables import Source, TableOptions
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.vocabulary import is_percent, unit_of
from rebarlife.inputs.values.numbers import split_number
from rebarlife.inputs.values.quantity import parse_quantity
from rebarlife.inputs.values.units import CHLORIDE, DIFFUSIVITY, LENGTH, Unit
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.profile_fit import (
    FEWEST_DEPTHS,
    Curve,
    Unidentifiable,
    below_convection_zone,
    fit_curve,
)

__all__ = ["Fit", "Point", "ProfileFit", "fit"]

_SIDES = {None: 0.0, "below": 1.0, "above": -1.0}
_SQUARE_METRES_PER_SECOND = DIFFUSIVITY.unit("m2/s")
_POOR_FIT = 0.1


def fit(
    path: Source,
    *,
    age: str | None = None,
    initial: str | float | None = None,
    unit: str | None = None,
    from_depth: str | None = None,
    options: TableOptions | None = None,
) -> Fit:
    """Fit each chloride profile in a table, given by its path or as an `Upload`.

    age         the time of exposure, such as "25 year", for cores that have none in the file
    initial     the content as built; a bare number is in the file's unit
    unit        the unit of the contents, where the file has none or a bare "%"
    from_depth  use the readings from this depth on, and not from the peak on
    options     the sheet, columns, decimal mark, order of dates and construction date
    """
    options = options or TableOptions()
    if unit is not None:
        options = replace(options, units={**options.units, "chloride": unit})
    start = None
    if from_depth is not None:
        with located(key="--from-depth"):
            start = parse_quantity(from_depth, LENGTH, NOT_NEGATIVE).internal_mean
    read = read_profiles(path, options, age=age)
    with located(key="--initial"):
        background = None if initial is None else _in_unit(initial, read.unit)
    profiles = tuple(_fit_core(core, read.unit, background, start) for core in read.cores)
    pooled = pool([profile for profile in profiles if profile.status == "ok"])
    return Fit(
        file=read.file,
        profiles=profiles,
        ageing=pooled.ageing,
        ageing_error=pooled.ageing_error,
        chloride=pooled.keys,
        toml=pooled.toml,
        notes=read.notes,
        warnings=(*read.warnings, *_warnings(profiles), *pooled.warnings),
    )


def _in_unit(content: str | float, unit: Unit) -> float:
    value, text = split_number(content)
    same = not text or (is_percent(text) and unit.name.startswith("%"))
    own = unit if same else unit_of(text, CHLORIDE)
    NOT_NEGATIVE.require(value, own)
    if value and own.basis != unit.basis:
        raise InputError(
            f"this is in {own.name}, but the file is in {unit.name}",
            "Give it on the file's basis.",
        )
    return value if same else unit.from_internal(own.to_internal(value))


def _fit_core(core: Core, unit: Unit, initial: float | None, start: float | None) -> ProfileFit:
    columns = [(one.depth, one.content, _SIDES[one.censored]) for one in core.readings]
    depth, content, side = np.array(columns).reshape(-1, 3).T
    if start is None and columns:
        used = below_convection_zone(depth, content, side)
    else:
        used = depth >= (start or 0) * (1 - 1e-9)
    curve = fit_curve(depth[used], content[used], side[used], initial)
    rows = list(zip(core.readings, used.tolist(), strict=True))
    if isinstance(curve, Curve):
        argument = chloride.erfc_argument(depth, curve.spread)
        fitted = chloride.content(argument, curve.surface, curve.initial).tolist()
        points = tuple(
            Point(*reading[:3], kept, value, None if reading.censored else reading.content - value)
            for (reading, kept), value in zip(rows, fitted, strict=True)
        )
        return _identified(ProfileFit(core.name, core.age, unit.name, "ok", points), curve)
    points = tuple(Point(*reading[:3], kept) for reading, kept in rows)
    reason = _reason(curve, points, start)
    return ProfileFit(core.name, core.age, unit.name, "unidentifiable", points, reason)


def _identified(profile: ProfileFit, curve: Curve) -> ProfileFit:
    diffusion = _SQUARE_METRES_PER_SECOND.from_internal(curve.spread / profile.age)
    return replace(
        profile,
        surface=curve.surface,
        surface_error=curve.surface_error,
        apparent_diffusion=diffusion,
        apparent_diffusion_error=diffusion * curve.log_spread_error,
        initial=curve.initial,
        initial_error=curve.initial_error,
        initial_source=curve.initial_source,
        residual_sd=curve.scatter,
    )


def _reason(failure: Unidentifiable, points: Sequence[Point], start: float | None) -> str:
    measured = {point.depth: point.used for point in points if not point.censored}
    if not sum(measured.values()) < FEWEST_DEPTHS <= len(measured):
        return failure.reason
    if start is not None:
        return f"from {start:g} mm on, {failure.reason}"
    peak = next(point.depth for point in points if point.used)
    return f"the content rises with depth up to {peak:.4g} mm; from there on, {failure.reason}"


def _warnings(profiles: Sequence[ProfileFit]) -> Iterator[str]:
    if assumed := [quoted(p.name) for p in profiles if p.initial_source == "assumed"]:
        yield (
            f"The initial content is taken as 0 for {listed(assumed)}, for lack of a flat tail. "
            "If it is higher, the diffusion coefficient is too high: give --initial."
        )
    poor = [
        quoted(p.name)
        for p in profiles
        if p.residual_sd and p.residual_sd > _POOR_FIT * max(point.content for point in p.points)
    ]
    if poor:
        yield (
            f"The curve fits {listed(poor)} poorly: the residuals exceed {_POOR_FIT:.0%} of the "
            "peak. Look for a slip, a crack or a repair."
        )
    failed = [quoted(p.name) for p in profiles if p.status != "ok"]
    if 0 < len(failed) < len(profiles):
        yield (
            f"The [chloride] table leaves out {listed(failed)}. A core that is high throughout "
            "may be the worst spot of all."
        )
