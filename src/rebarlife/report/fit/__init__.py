"""Fitted profiles in the terminal and as sheets."""

from collections.abc import Iterator

from rich.console import Console

from rebarlife.analyses.fit import Fit, Point, ProfileFit
from rebarlife.report.common.sheet_parts import notes_sheet, with_unit
from rebarlife.report.media.console import print_grids, print_toml, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet

_BOUNDS = {None: "", "below": "< ", "above": "> "}


def print_text(console: Console, result: Fit, *, points: bool = False) -> None:
    for note in result.notes:
        say(console, note)
    print_grids(console, [cores(result)])
    for remark in remarks(result):
        say(console, remark)
    if points:
        print_grids(console, [readings(result)])
    print_warnings(console, result.warnings)
    if result.toml:
        print_toml(console, result.toml)


def cores(result: Fit) -> Grid:
    note = (
        f"Ages are in years, contents in {result.profiles[0].unit}, and apparent diffusion "
        "coefficients in 1e-12 m2/s at the core's age, each ± its standard error."
    )
    headers = ("Core", "Age", "Surface", "Diffusion", "Initial", "Residual sd", "Used")
    return Grid("", headers, list(map(_summary, result.profiles)), (1, 2, 3, 4, 5, 6), note)


def readings(result: Fit) -> Grid:
    headers = ("Core", "Depth (mm)", "Content", "Fitted", "Residual", "Used")
    rows = [(core.name, *_point(point)) for core in result.profiles for point in core.points]
    return Grid("", headers, rows, (1, 2, 3, 4))


def remarks(result: Fit) -> Iterator[str]:
    for profile in result.profiles:
        yield from (f"Core {profile.name}: {remark}." for remark in _remarks(profile))
    if result.ageing is not None:
        yield f"Ageing exponent: {exponent(result)}."


def exponent(result: Fit) -> str:
    value, error = result.ageing or 0.0, result.ageing_error or 0.0
    low, high = value - 1.96 * error, value + 1.96 * error
    digits = 2 if error >= 0.01 else 3
    return f"{value:.{digits}f} ± {error:.{digits}f} (95 % interval {low:.2f} to {high:.2f})"


def _summary(profile: ProfileFit) -> tuple[str, ...]:
    start = profile.name, f"{profile.age:.3g}"
    if profile.apparent_diffusion is None or profile.apparent_diffusion_error is None:
        return *start, "-", "unidentifiable", "-", "-", "-"
    initial = _with_error(profile.initial, profile.initial_error)
    return (
        *start,
        _with_error(profile.surface, profile.surface_error),
        _with_error(profile.apparent_diffusion * 1e12, profile.apparent_diffusion_error * 1e12),
        initial if profile.initial_error else f"{initial} {profile.initial_source}",
        _figure(profile.residual_sd, 2),
        f"{sum(point.used for point in profile.points)} of {len(profile.points)}",
    )


def _remarks(profile: ProfileFit) -> Iterator[str]:
    if profile.reason:
        yield f"unidentifiable, since {profile.reason}"
        return
    if shallow := [_depths(point) for point in profile.points if not point.used]:
        yield f"left out {', '.join(shallow)} mm as the convection zone"
    if censored := [_depths(p) for p in profile.points if p.used and p.censored]:
        yield f"counted {', '.join(censored)} mm as a bound (censored), not as a value"


def _point(point: Point) -> tuple[str, ...]:
    return (
        _depths(point),
        _BOUNDS[point.censored] + _figure(point.content),
        _figure(point.fitted),
        _figure(point.residual, 2),
        "yes" if point.used else "no",
    )


def _depths(point: Point) -> str:
    if not point.thickness:
        return f"{point.depth:.4g}"
    top, bottom = (round(point.depth + side * point.thickness / 2, 9) for side in (-1, 1))
    return f"{abs(top):.4g} to {bottom:.4g}"


def _figure(value: float | None, digits: int = 4) -> str:
    """Rounded, but 3700 rather than 3.7e+03."""
    return "-" if value is None else format(float(f"{value:.{digits}g}"), "g")


def _with_error(value: float | None, error: float | None) -> str:
    return _figure(value) + (f" ± {_figure(error, 2)}" if error else "")


def sheets(result: Fit) -> list[Sheet]:
    profiles = [profile.to_dict() for profile in result.profiles]
    points = [
        {"name": core["name"], "age": core["age"], "unit": core["unit"], **point}
        for core in profiles
        for point in core.pop("points")
    ]
    tables = [
        Sheet(name, list(map(with_unit, records[0])), [list(one.values()) for one in records])
        for name, records in (("Cores", profiles), ("Readings", points))
        if records
    ]
    return [*tables, notes_sheet(result.file, [*result.notes, result.toml or ""], result.warnings)]
