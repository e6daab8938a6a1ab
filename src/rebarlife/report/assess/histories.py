"""The figures of an assessment's ingress and damage: medians with their bands."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.forecast.bands import Band, Curves
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, MUTED, Panel, legend


def attack(result: Assessment, profile: Curves | None) -> Iterator[Panel]:
    if not result.ingress:
        return
    by_age, unit = result.ingress.by_age, result.ingress.chloride_unit
    if profile and unit:
        caption = "At the design life. Corrosion starts where the content at the bar is critical."
        draw = partial(_chloride, profile, unit)
        yield Panel("Chloride against depth", caption, draw, height=2.2)
        caption = "Each draw has its own cover."
        yield Panel(
            "Chloride at the bar", caption, partial(_at_bar, result, by_age, unit), height=2.2
        )
    if "carbonation_depth" in by_age.bands:
        caption = "Corrosion starts where the front reaches the bar."
        yield Panel("Carbonation against age", caption, partial(_front, result, by_age), height=2.2)


def _band(axes: Axes, at: Sequence[float], values: Band, scale: float = 1.0) -> None:
    """The median with its 10 to 90 % band."""
    low, middle, high = scale * np.array([values.p10, values.p50, values.p90], dtype=float)
    axes.plot(at, middle, color=COLOURS[0], label="median", clip_on=True, zorder=3)
    if not np.array_equal(low, high, equal_nan=True):
        axes.fill_between(at, low, high, color=COLOURS[0], alpha=0.18, lw=0, label="10 to 90 %")


def _threshold(axes: Axes, curves: Curves, name: str, text: str, *, upright: bool) -> None:
    """A quantity that is the same along the curve, with its own band."""
    spread = curves.bands[name]
    low, middle, high = (values[0] or 0.0 for values in (spread.p10, spread.p50, spread.p90))
    colour = MUTED if name == "cover" else COLOURS[3]
    (axes.axvspan if upright else axes.axhspan)(low, high, color=colour, alpha=0.13, lw=0)
    dashes = (0, (1.2, 1.2)) if name == "cover" else (0, (5, 2))
    (axes.axvline if upright else axes.axhline)(middle, color=colour, lw=1.1, ls=dashes, label=text)


def _chloride(curves: Curves, unit: str, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["reached"])
    _threshold(axes, curves, "critical", "critical content", upright=False)
    _threshold(axes, curves, "cover", "cover", upright=True)
    axes.set(
        xlim=(0, curves.at[-1]), ylim=(0, None), xlabel="Depth (mm)", ylabel=f"Chloride ({unit})"
    )
    legend(axes)


def _at_bar(result: Assessment, curves: Curves, unit: str, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["chloride_at_bar"])
    _threshold(axes, curves, "critical", "critical content", upright=False)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    axes.set(ylim=(0, None), ylabel=f"Chloride ({unit})")
    legend(axes)


def _front(result: Assessment, curves: Curves, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["carbonation_depth"])
    _threshold(axes, curves, "cover", "cover", upright=False)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    axes.set(ylim=(0, None), ylabel="Depth of the front (mm)")
    legend(axes)


def damage(result: Assessment) -> Iterator[Panel]:
    if not result.histories:
        return
    by_age, by_loss = result.histories.by_age, result.histories.by_steel_loss
    width, bond, section = (
        result.case.quantities[f"{name}.limit"].median
        for name in ("crack_width", "bond_loss", "section_loss")
    )
    measure = result.case.choices["crack_width.measure"]
    kinds = {
        "crack_width": ("Crack width", f"Crack width, {measure} (mm)", width, 1),
        "bond_ratio": ("Bond", "Bond left (% of uncorroded)", 1 - bond, 100),
        "section_loss": ("Section loss", "Section lost (%)", section, 100),
    }

    def spalls(curves: Curves, name: str) -> bool:
        widest = curves.bands[name].p90[-1]
        return name == "crack_width" and (widest is None or widest > SPALLING_WIDTH)

    def with_note(caption: str, curves: Curves, name: str) -> str:
        return f"{caption} {SPALLING_NOTE * spalls(curves, name)}".strip()

    def draw(curves: Curves, name: str, axes: Axes) -> None:
        _, text, limit, scale = kinds[name]
        _band(axes, curves.at, curves.bands[name], scale)
        marks.limit_line(axes, scale * limit, "limit")
        top = axes.get_ylim()[1]
        if name == "crack_width":
            top = SPALLING_WIDTH if spalls(curves, name) else min(1.1 * top, SPALLING_WIDTH)
        elif name == "section_loss":
            # Near enough to read the limit, yet never with the whole median above the panel.
            start = curves.bands[name].p50[0] or 0.0
            top = min(1.1 * top, scale * max(8 * limit, 2 * start))
        axes.set(ylim=(-0.02 * top, top), ylabel=text)
        if curves is by_age:
            marks.age_axis(axes, result.case.horizon, result.design_life)
        else:
            axes.set(xlim=(0, curves.at[-1] or 1), xlabel="Steel lost (mm)")
        legend(axes)

    is_random = result.method != "deterministic"
    for name, (title, *_) in kinds.items():
        caption = with_note("The band holds eight draws in ten." * is_random, by_age, name)
        yield Panel(f"{title} against age", caption, partial(draw, by_age, name), height=2.2)
    for name in ("crack_width", "bond_ratio"):
        title = f"{kinds[name][0]} against steel loss"
        caption = with_note("Whatever the age.", by_loss, name)
        yield Panel(title, caption, partial(draw, by_loss, name), height=2.2)
