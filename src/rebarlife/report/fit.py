"""Fitted profiles in the terminal."""

from collections.abc import Iterator

from rich.console import Console

from rebarlife.analyses.fit import Fit, Point, ProfileFit
from rebarlife.report.console import print_table, print_warnings, say

_BOUNDS = {None: "", "below": "< ", "above": "> "}


def print_fit(console: Console, result: Fit, *, points: bool = False) -> None:
    for note in result.notes:
        say(console, note)
    print_table(
        console,
        ("Core", "Age", "Surface", "Diffusion", "Initial", "Residual sd", "Used"),
        map(_summary, result.profiles),
        numeric=range(1, 7),
    )
    console.print()
    say(
        console,
        f"Ages are in years, contents in {result.profiles[0].unit}, and apparent diffusion "
        "coefficients in 1e-12 m2/s at the core's age, each ± its standard error.",
    )
    for profile in result.profiles:
        for remark in _remarks(profile):
            say(console, f"Core {profile.name}: {remark}.")
    if result.ageing is not None:
        say(console, f"Ageing exponent: {_with_error(result.ageing, result.ageing_error)}.")
    if points:
        print_table(
            console,
            ("Core", "Depth (mm)", "Content", "Fitted", "Residual", "Used"),
            ((p.name, *_point(point)) for p in result.profiles for point in p.points),
            numeric=range(1, 5),
        )
    print_warnings(console, result.warnings)
    if result.toml:
        console.print()
        # A wrapped line would not be TOML any more.
        console.print(result.toml, soft_wrap=True, end="")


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
    if shallow := [f"{point.depth:.4g}" for point in profile.points if not point.used]:
        yield f"left out {', '.join(shallow)} mm as the convection zone"
    if censored := [f"{p.depth:.4g}" for p in profile.points if p.used and p.censored]:
        yield f"counted {', '.join(censored)} mm as censored"


def _point(point: Point) -> tuple[str, ...]:
    return (
        f"{point.depth:.4g}",
        _BOUNDS[point.censored] + _figure(point.content),
        _figure(point.fitted),
        _figure(point.residual, 2),
        "yes" if point.used else "no",
    )


def _figure(value: float | None, digits: int = 4) -> str:
    """Rounded, but 3700 rather than 3.7e+03."""
    return "-" if value is None else format(float(f"{value:.{digits}g}"), "g")


def _with_error(value: float | None, error: float | None) -> str:
    return _figure(value) + (f" ± {_figure(error, 2)}" if error else "")
