"""What do the cores say about the surface content and the diffusion coefficient?"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rebarlife.analyses.fit import doubts
from rebarlife.analyses.fit.pooling import pool
from rebarlife.analyses.fit.results import Fit, Point, ProfileFit
from rebarlife.errors import InputError, located
from rebarlife.inputs.records.frames import SourceOrFrame, as_source
from rebarlife.inputs.records.profiles import Core, Reading, read_profiles
from rebarlife.inputs.schema.keys import NOT_NEGATIVE
from rebarlife.inputs.tables import TableOptions
from rebarlife.inputs.tables.vocabulary import is_percent, unit_of
from rebarlife.inputs.values.numbers import split_number
from rebarlife.inputs.values.quantity import parse_quantity
from rebarlife.inputs.values.units import CHLORIDE, DIFFUSIVITY, LENGTH, Unit
from rebarlife.models.ingress.profile_fit import (
    FEWEST_DEPTHS,
    Curve,
    Unidentifiable,
    below_convection_zone,
    fit_curve,
    slice_shares,
)

__all__ = ["Fit", "Point", "ProfileFit", "fit"]

_SIDES = {None: 0.0, "below": 1.0, "above": -1.0}
_SQUARE_METRES_PER_SECOND = DIFFUSIVITY.unit("m2/s")
_MOST_WORSENING = 1.5


def fit(
    path: SourceOrFrame,
    *,
    age: str | None = None,
    initial: str | float | None = None,
    unit: str | None = None,
    from_depth: str | None = None,
    options: TableOptions | None = None,
) -> Fit:
    """Fit each chloride profile in a table, given by its path, as a DataFrame or as an `Upload`.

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
    read = read_profiles(as_source(path), options, age=age)
    with located(key="--initial"):
        background = None if initial is None else _in_unit(initial, read.unit)
    profiles = tuple(_fit_core(core, read.unit, background, start) for core in read.cores)
    cores, common = _on_one_initial(read.cores, profiles, read.unit, start)
    pooled = pool(cores, common)
    warnings = (
        *read.warnings,
        *doubts.assumed_initial(profiles, cores),
        *doubts.poor_fits(profiles),
        *doubts.left_out(profiles),
        *(doubts.first_layers(profiles) if start is None else ()),
        *pooled.warnings,
    )
    return Fit(
        file=read.file,
        profiles=profiles,
        ageing=pooled.ageing,
        ageing_error=pooled.ageing_error,
        chloride=pooled.keys,
        toml=pooled.toml,
        notes=read.notes,
        warnings=warnings,
        pooled=cores,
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


def _on_one_initial(
    cores: Sequence[Core], profiles: Sequence[ProfileFit], unit: Unit, start: float | None
) -> tuple[tuple[ProfileFit, ...], float]:
    """The fits to pool, and the mean of the initial contents that are not assumed.

    A coefficient fitted with an assumed 0 does not go with that mean, so its core is fitted again.
    It stays as it was if its own readings speak against the mean.
    """
    known = [p.initial or 0.0 for p in profiles if p.initial_source in ("given", "fitted")]
    common = float(np.mean(known)) if known else 0.0

    def matched(core: Core, profile: ProfileFit) -> ProfileFit:
        if common and profile.initial_source == "assumed":
            again = _fit_core(core, unit, common, start, second_fit=False)
            if (again.residual_sd or np.inf) <= _MOST_WORSENING * (profile.residual_sd or 0):
                return replace(again, initial_source="assumed")
        return profile

    pairs = zip(cores, profiles, strict=True)
    return tuple(matched(*pair) for pair in pairs if pair[1].status == "ok"), common


def _fit_core(
    core: Core, unit: Unit, initial: float | None, start: float | None, *, second_fit: bool = True
) -> ProfileFit:
    rows = [(one.depth, one.thickness, one.content, _SIDES[one.censored]) for one in core.readings]
    columns = np.array(rows).reshape(-1, 4).T
    depth, thickness, content, side = columns
    if start is None and rows:
        used = below_convection_zone(depth, content, side)
    else:
        used = depth >= (start or 0) * (1 - 1e-9)
    curve = fit_curve(depth[used], thickness[used], content[used], side[used], initial)
    if isinstance(curve, Unidentifiable):
        points = tuple(map(_point, core.readings, used.tolist()))
        reason = _reason(curve, points, start)
        return ProfileFit(core.name, core.age, unit.name, "unidentifiable", points, reason)
    shares = slice_shares(depth, thickness, curve.spread)[0]
    fitted = curve.initial + (curve.surface - curve.initial) * shares
    points = tuple(map(_point, core.readings, used.tolist(), fitted.tolist()))
    profile = _identified(ProfileFit(core.name, core.age, unit.name, "ok", points), curve)
    if second_fit and used[0]:
        # The initial content is held, so that the difference is the first layer's alone.
        depth, thickness, content, side = columns[:, depth > depth[0]]
        if isinstance(rest := fit_curve(depth, thickness, content, side, curve.initial), Curve):
            return replace(
                profile,
                surface_without_first=rest.surface,
                apparent_diffusion_without_first=_diffusion(rest, core.age),
            )
    return profile


def _point(reading: Reading, used: bool, fitted: float | None = None) -> Point:
    residual = None if fitted is None or reading.censored else reading.content - fitted
    return Point(*reading[:3], used, fitted, residual, reading.thickness)


def _diffusion(curve: Curve, age: float) -> float:
    return _SQUARE_METRES_PER_SECOND.from_internal(curve.spread / age)


def _identified(profile: ProfileFit, curve: Curve) -> ProfileFit:
    diffusion = _diffusion(curve, profile.age)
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
