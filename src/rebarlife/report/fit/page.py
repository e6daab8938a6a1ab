"""The report of a fit, with its figures."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.fit import Fit, ProfileFit
from rebarlife.arrays import Array
from rebarlife.forecast.words.wording import years
from rebarlife.report.common.client import for_client
from rebarlife.report.fit import cores, exponent, readings, remarks
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, MUTED, Panel, legend, short
from rebarlife.report.media.document import Action, Document, PageOne, Section

_MOST_CORES = 24
_ON_PAGE_ONE = 8


def document(result: Fit) -> Document:
    count, fitted = len(result.profiles), sum(core.status == "ok" for core in result.profiles)
    verdict = (
        f"{fitted} of {count} profile{'s' * (count > 1)} gave a surface content and a diffusion "
        f"coefficient{_found(result)}."
    )
    panels = list(_panels(result))
    page = PageOne(
        actions=list(_actions(result)),
        figure=_together(result) if fitted > 1 else panels.pop(0) if count == 1 else None,
        rests_on=[
            f"{sum(point.used for core in result.profiles for point in core.points):,} chloride "
            f"readings, from {count} profile{'s' * (count > 1)}.",
            "Diffusion into uniform, uncracked concrete, from a constant surface content.",
        ],
        unchecked=[
            "A coefficient holds for its core's age and place. It is no forecast by itself.",
            "The scatter given for spots without a core is tested on simulated cores only.",
        ],
        subject="fit",
    )
    shown = [f"The first {_MOST_CORES} cores are drawn."] * (count > _MOST_CORES)
    sections = [
        Section("Results", grids=[cores(result)], items=[*remarks(result)]),
        Section("Profiles", shown, panels=panels),
    ]
    appendix = [
        Section("Method", items=["Least squares on the error-function solution.", *result.notes]),
        Section("For a case file", code=[result.toml] if result.toml else []),
        Section("Readings", grids=[readings(result)]),
    ]
    name = PurePath(result.file).name
    return for_client("Chloride profiles", name, verdict, result.warnings, page, sections, appendix)


def _found(result: Fit) -> str:
    found = [1e12 * core.apparent_diffusion for core in result.profiles if core.apparent_diffusion]
    if not found:
        return ""
    span = " to ".join(dict.fromkeys(f"{end:.3g}" for end in (min(found), max(found))))
    return f". The apparent coefficient is {span} × 1e-12 m²/s"


def _actions(result: Fit) -> Iterator[Action]:
    if result.toml:
        yield Action("Next", "Forecast the service life with these values and the measured cover.")
    if any(core.status != "ok" for core in result.profiles):
        yield Action("At the next visit", "Core again where a profile could not be fitted.")


def _together(result: Fit) -> Panel:
    fitted = [core for core in result.profiles if core.status == "ok"]
    shown = fitted[:_ON_PAGE_ONE]

    def draw(axes: Axes) -> None:
        named = []
        for core, colour in zip(shown, COLOURS, strict=False):
            x, y = np.array([(point.depth, point.content) for point in core.points if point.used]).T
            depths = np.linspace(0, 1.05 * x.max(), 80)
            axes.plot(x, y, "o", color=colour, ms=3)
            (line,) = axes.plot(depths, core.content_at(depths), color=colour, lw=1.1)
            named.append((line, f"{short(core.name, 16)}, {years(core.age)}"))
        axes.set(xlim=(0, None), ylim=(0, None), xlabel="Depth (mm)")
        axes.set_ylabel(f"Chloride ({shown[0].unit})")
        legend(axes, named)

    caption = "Dots are the readings that were used, and lines the fits."
    caption += f" These are the first {len(shown)} profiles." * (len(shown) < len(fitted))
    return Panel("The profiles together", caption, draw, True, 2.0)


def _panels(result: Fit) -> Iterator[Panel]:
    for profile in result.profiles[:_MOST_CORES]:
        caption = f"Unidentifiable, since {profile.reason}." if profile.reason else ""
        title = f"Core {short(profile.name)}, at {years(profile.age)}"
        yield Panel(title, caption, partial(_profile, profile), height=2.1)
    fitted = [(p.age, p.apparent_diffusion) for p in result.pooled if p.apparent_diffusion]
    if result.ageing is not None and fitted:
        caption = f"The slope gives an ageing exponent of {exponent(result)}."
        if not result.chloride["chloride.ageing"]:
            caption += " The table does not use it."
        yield Panel(
            "Diffusion against age", caption, partial(_ageing, np.array(fitted), result.ageing)
        )


def _profile(profile: ProfileFit, axes: Axes) -> None:
    kinds = {
        "reading": ("o", COLOURS[0], lambda point: point.used and not point.censored),
        "left out": ("x", MUTED, lambda point: not point.used),
        "below this limit": ("v", COLOURS[1], lambda p: p.used and p.censored == "below"),
        "above this limit": ("^", COLOURS[1], lambda p: p.used and p.censored == "above"),
    }
    for text, (marker, colour, belongs) in kinds.items():
        if points := [(p.depth, p.content, p.thickness) for p in filter(belongs, profile.points)]:
            x, y, thickness = np.array(points).T
            axes.plot(x, y, marker, color=colour, label=text, zorder=3, clip_on=False)
            if thickness.any():
                axes.hlines(y, x - thickness / 2, x + thickness / 2, color=colour, lw=0.8)
    if profile.apparent_diffusion and profile.surface is not None:
        depths = np.linspace(0, 1.05 * max(p.depth + p.thickness / 2 for p in profile.points), 80)
        axes.plot(depths, profile.content_at(depths), color=INK, lw=1.1, label="fit")
    axes.set(
        xlim=(0, None), ylim=(0, None), xlabel="Depth (mm)", ylabel=f"Chloride ({profile.unit})"
    )
    if profile.points:
        legend(axes)


def _ageing(fitted: Array, ageing: float, axes: Axes) -> None:
    ages, coefficients = fitted[:, 0], 1e12 * fitted[:, 1]
    axes.plot(ages, coefficients, "o", color=COLOURS[0])
    ends = np.array([ages.min(), ages.max()])
    centre = np.exp(np.log(coefficients * ages**ageing).mean())
    axes.plot(ends, centre * ends**-ageing, color=INK, lw=1.1)
    for which in "xy":
        marks.log_axis(axes, which)
    axes.set(xlabel=marks.AGE_LABEL, ylabel="Apparent diffusion (1e-12 m²/s)")
