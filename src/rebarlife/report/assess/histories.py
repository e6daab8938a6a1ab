"""The figures of an assessment's ingress and damage: medians with their bands."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.forecast.bands import Band, Curves
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.inputs.case.shown_units import Conversion, ShownUnits
from rebarlife.inputs.values.units import CHLORIDE, LENGTH
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, MUTED, Panel, legend


def attack(result: Assessment, profile: Curves | None) -> Iterator[Panel]:
    if not result.ingress:
        return
    by_age, unit = result.ingress.by_age, result.ingress.chloride_unit
    shown = ShownUnits.of(result.case)
    if profile and unit:
        content = shown.convert(CHLORIDE, unit)
        caption = "At the design life. Corrosion starts where the content at the bar is critical."
        if result.case.choices["element.shape"] == "square":
            caption = "At the design life, in the middle of a face. The corner bar gets more."
        draw = partial(_chloride, profile, shown.length, content)
        yield Panel("Chloride against depth", caption, draw, height=2.2)
        caption = "Each draw has its own cover."
        yield Panel(
            "Chloride at the bar", caption, partial(_at_bar, result, by_age, content), height=2.2
        )
    if "carbonation_depth" in by_age.bands:
        caption = "Corrosion starts where the front reaches the bar."
        draw = partial(_front, result, by_age, shown.length)
        yield Panel("Carbonation against age", caption, draw, height=2.2)


def _band(axes: Axes, at: Sequence[float], values: Band, scale: float) -> None:
    """The median with its 10 to 90 % band."""
    low, middle, high = scale * np.array([values.p10, values.p50, values.p90], dtype=float)
    axes.plot(at, middle, color=COLOURS[0], label="median", clip_on=True, zorder=3)
    if not np.array_equal(low, high, equal_nan=True):
        axes.fill_between(at, low, high, color=COLOURS[0], alpha=0.18, lw=0, label="10 to 90 %")


def _threshold(
    axes: Axes, curves: Curves, name: str, text: str, to: Conversion, *, upright: bool = False
) -> None:
    """A quantity that is the same along the curve, with its own band."""
    spread = curves.bands[name]
    low, middle, high = (to(values[0] or 0.0) for values in (spread.p10, spread.p50, spread.p90))
    colour = MUTED if name == "cover" else COLOURS[3]
    (axes.axvspan if upright else axes.axhspan)(low, high, color=colour, alpha=0.13, lw=0)
    dashes = (0, (1.2, 1.2)) if name == "cover" else (0, (5, 2))
    (axes.axvline if upright else axes.axhline)(middle, color=colour, lw=1.1, ls=dashes, label=text)


def _chloride(curves: Curves, depth: Conversion, content: Conversion, axes: Axes) -> None:
    _band(axes, list(map(depth, curves.at)), curves.bands["reached"], content.factor)
    _threshold(axes, curves, "critical", "critical content", content)
    _threshold(axes, curves, "cover", "cover", depth, upright=True)
    axes.set(xlim=(0, depth(curves.at[-1])), xlabel=f"Depth ({depth.name})")
    axes.set(ylim=(0, None), ylabel=f"Chloride ({content.name})")
    legend(axes)


def _at_bar(result: Assessment, curves: Curves, content: Conversion, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["chloride_at_bar"], content.factor)
    _threshold(axes, curves, "critical", "critical content", content)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    axes.set(ylim=(0, None), ylabel=f"Chloride ({content.name})")
    legend(axes)


def _front(result: Assessment, curves: Curves, depth: Conversion, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["carbonation_depth"], depth.factor)
    _threshold(axes, curves, "cover", "cover", depth)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    axes.set(ylim=(0, None), ylabel=f"Depth of the front ({depth.name})")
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
    shown = ShownUnits.of(result.case)
    length, loss = shown.length, shown.convert(LENGTH, "mm", us="mil")
    spalling = SPALLING_NOTE.replace(f"{SPALLING_WIDTH:g} mm", length.text(SPALLING_WIDTH))
    kinds = {
        "crack_width": (
            "Crack width",
            f"Crack width, {measure} ({length.name})",
            width,
            length.factor,
        ),
        "bond_ratio": ("Bond", "Bond left (% of uncorroded)", 1 - bond, 100),
        "section_loss": ("Section loss", "Section lost (%)", section, 100),
    }

    def spalls(curves: Curves, name: str) -> bool:
        widest = curves.bands[name].p90[-1]
        return name == "crack_width" and (widest is None or widest > SPALLING_WIDTH)

    def with_note(caption: str, curves: Curves, name: str) -> str:
        return f"{caption} {spalling * spalls(curves, name)}".strip()

    def draw(curves: Curves, name: str, axes: Axes) -> None:
        _, text, limit, scale = kinds[name]
        at = curves.at if curves is by_age else list(map(loss, curves.at))
        _band(axes, at, curves.bands[name], scale)
        marks.limit_line(axes, scale * limit, "limit")
        top = axes.get_ylim()[1]
        if name == "crack_width":
            widest = length(SPALLING_WIDTH)
            top = widest if spalls(curves, name) else min(1.1 * top, widest)
        elif name == "section_loss":
            # Near enough to read the limit, yet never with the whole median above the panel.
            start = curves.bands[name].p50[0] or 0.0
            top = min(1.1 * top, scale * max(8 * limit, 2 * start))
        axes.set(ylim=(-0.02 * top, top), ylabel=text)
        if curves is by_age:
            marks.age_axis(axes, result.case.horizon, result.design_life)
        else:
            axes.set(xlim=(0, at[-1] or 1), xlabel=f"Steel lost ({loss.name})")
        legend(axes)

    is_random = result.method != "deterministic"
    for name, (title, *_) in kinds.items():
        caption = with_note("The band holds eight draws in ten." * is_random, by_age, name)
        yield Panel(f"{title} against age", caption, partial(draw, by_age, name), height=2.2)
    for name in ("crack_width", "bond_ratio"):
        title = f"{kinds[name][0]} against steel loss"
        caption = with_note("Whatever the age.", by_loss, name)
        yield Panel(title, caption, partial(draw, by_loss, name), height=2.2)
