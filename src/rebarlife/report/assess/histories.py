"""The figures of an assessment's ingress and damage: medians with their bands."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.forecast.bands import Band, Curves
from rebarlife.forecast.fronts import Measured, chloride_front, measured
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case.shown_units import Conversion, ShownUnits
from rebarlife.inputs.values.units import CHLORIDE, LENGTH
from rebarlife.report.common.ages import age_axis
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, MUTED, Panel, legend

_MOST_CORE_AGES = 4
_BAND = "The band holds eight spots in ten."
_MARKERS = {None: ("o", "measured"), "below": ("v", "below this"), "above": ("^", "above this")}


def attack(result: Assessment) -> Iterator[Panel]:
    if not result.ingress:
        return
    by_age, unit = result.ingress.by_age, result.ingress.chloride_unit
    shown = ShownUnits.of(result.case)
    if unit:
        content = shown.convert(CHLORIDE, unit)
        yield from _profiles(result, shown.length, content)
        if not _is_flat(by_age.bands["chloride_at_bar"], by_age.bands["critical"].p50[0] or 0):
            caption = "Corrosion starts where it reaches the critical content."
            draw = partial(_at_bar, result, by_age, content)
            yield Panel("Chloride at the bar", caption, draw, height=2.2)
    if front := by_age.bands.get("carbonation_depth"):
        is_flat = _is_flat(front, by_age.bands["cover"].p50[0] or 0)
        if not is_flat or measured(result, "carbonation_depth"):
            caption = "Corrosion starts where the front reaches the bar."
            draw = partial(_front, result, by_age, shown.length)
            yield Panel("Carbonation against age", caption, draw, height=2.2)


def _profiles(result: Assessment, depth: Conversion, content: Conversion) -> Iterator[Panel]:
    """At the latest ages of the cores; without any, at the design life."""

    def draw(age: float, readings: list[Measured], axes: Axes) -> None:
        reach = 1.05 * max((one.depth for one in readings), default=0)
        curves = chloride_front(result, age, reach)
        assert curves
        _points(axes, readings, [depth(one.depth) for one in readings], content.factor)
        _chloride(curves, depth, content, axes)

    cores = measured(result, "chloride")
    ages = sorted({one.age for one in cores})[-_MOST_CORE_AGES:]
    is_square = result.case.choices["element.shape"] == "square"
    where = " In the middle of a face: the corner bar gets more." * is_square
    for age in ages or [result.design_life]:
        when = f"At {years(age)}, with the cores of that age" if cores else "At the design life"
        caption = f"{when}. {_BAND * (result.method != 'deterministic')}{where}".strip()
        readings = [one for one in cores if one.age == age]
        yield Panel("Chloride against depth", caption, partial(draw, age, readings), height=2.2)


def _is_flat(band: Band, limit: float) -> bool:
    curves = band.p10, band.p50, band.p90
    return marks.is_flat(curves, max(limit, *(value or 0 for value in band.p90)))


def _points(axes: Axes, readings: Sequence[Measured], at: Sequence[float], scale: float) -> None:
    for side, (marker, text) in _MARKERS.items():
        pairs = zip(at, readings, strict=True)
        if points := [(x, scale * one.value) for x, one in pairs if one.censored == side]:
            x, y = zip(*points, strict=True)
            axes.plot(x, y, marker, color=INK, ms=2.6, mew=0, alpha=0.8, label=text, zorder=4)


def _band(axes: Axes, at: Sequence[float], values: Band, scale: float) -> None:
    """The median with its 10 to 90 % band."""
    low, middle, high = scale * np.array([values.p10, values.p50, values.p90], dtype=float)
    is_spread = not np.array_equal(low, high, equal_nan=True)
    axes.plot(at, middle, color=COLOURS[0], label="median" if is_spread else "forecast", zorder=3)
    if is_spread:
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
    age_axis(axes, result)
    axes.set(ylim=(0, None), ylabel=f"Chloride ({content.name})")
    legend(axes)


def _front(result: Assessment, curves: Curves, depth: Conversion, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["carbonation_depth"], depth.factor)
    _threshold(axes, curves, "cover", "cover", depth)
    depths = measured(result, "carbonation_depth")
    _points(axes, depths, [one.age for one in depths], depth.factor)
    age_axis(axes, result)
    axes.set(ylim=(0, None), ylabel=f"Depth of the front ({depth.name})")
    legend(axes)


def damage(result: Assessment, *, spare: bool = False) -> Iterator[Panel]:
    """Those for the report, or else the `spare` ones: against steel loss, or with a flat median."""
    if not result.histories:
        return
    by_age = result.histories.by_age
    width, bond, section = (
        result.case.quantities[f"{name}.limit"].median
        for name in ("crack_width", "bond_loss", "section_loss")
    )
    measure = result.case.choices["crack_width.measure"]
    shown, widths = ShownUnits.of(result.case), measured(result, "crack_width")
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
        readings = widths if name == "crack_width" and curves is by_age else []
        _points(axes, readings, [one.age for one in readings], scale)
        top = axes.get_ylim()[1]
        if name == "crack_width":
            widest = length(SPALLING_WIDTH)
            top = widest if spalls(curves, name) else min(1.1 * top, widest)
            top = max([top, *(1.05 * scale * one.value for one in readings)])
        elif name == "section_loss":
            # Near enough to read the limit, yet never with the whole median above the panel.
            start = curves.bands[name].p50[0] or 0.0
            top = min(1.1 * top, scale * max(8 * limit, 2 * start))
        axes.set(ylim=(-0.02 * top, top), ylabel=text)
        if curves is by_age:
            age_axis(axes, result)
        else:
            axes.set(xlim=(0, at[-1] or 1), xlabel=f"Steel lost ({loss.name})")
        legend(axes)

    for name, (title, _, limit, _) in kinds.items():
        is_measured = name == "crack_width" and bool(widths)
        if spare == (marks.is_flat([by_age.bands[name].p50], limit) and not is_measured):
            caption = with_note(_BAND * (result.method != "deterministic"), by_age, name)
            yield Panel(f"{title} against age", caption, partial(draw, by_age, name), height=2.2)
    for name in ("crack_width", "bond_ratio") if spare else ():
        title, by_loss = f"{kinds[name][0]} against steel loss", result.histories.by_steel_loss
        caption = with_note("Whatever the age.", by_loss, name)
        yield Panel(title, caption, partial(draw, by_loss, name), height=2.2)
