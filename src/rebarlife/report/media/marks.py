"""The axes and marks that many panels share."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator
from matplotlib.typing import ColorType

from rebarlife.report.media.canvas import COLOURS, INK

PF_LABEL = "Failure probability (%)"
AGE_LABEL = "Age (years)"
_FLAT = 0.02
"""Of the height of a panel."""
_CROWDED = 0.75
"""Two names above a panel need this much room, in inches."""
_EVENT_MARKERS = "^sP"
_INSIDE: dict[str, Any] = {"ha": "right", "va": "top", "size": 6.8}


def log_axis(axes: Axes, which: str, scale: float = 1.0) -> None:
    """A logarithmic axis with plain numbers, times `scale`."""
    (axes.set_yscale if which == "y" else axes.set_xscale)("log")
    axis = axes.yaxis if which == "y" else axes.xaxis
    low, high = axis.get_view_interval()
    if high < 300 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{scale * value:g}"))
    axis.set_minor_locator(NullLocator())


def pf_axis(axes: Axes, values: Sequence[float]) -> None:
    """A logarithmic axis of probability that reaches a decade below the smallest of `values`."""
    smallest = min((value for value in values if value > 0), default=1e-3)
    axes.set_ylim(max(10 ** np.floor(np.log10(smallest) - 0.5), 1e-8), 1.15)
    log_axis(axes, "y", 100)
    axes.set_ylabel(PF_LABEL)


def age_axis(
    axes: Axes,
    horizon: float,
    design_life: float | None = None,
    today: float | None = None,
    events: Sequence[tuple[str, float]] = (),
) -> None:
    """`events` are names with their ages. They sit on the axis, and a legend names them."""
    axes.set(xlim=(0, max(horizon, today or 0)), xlabel=AGE_LABEL)
    sides = "", ""
    if design_life is not None and today is not None:
        inches = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
        if abs(design_life - today) * inches < _CROWDED * axes.get_xlim()[1]:
            sides = ("left", "right") if today <= design_life else ("right", "left")
    if design_life is not None:
        vertical(axes, design_life, "design life", sides[0])
    if today is not None:
        vertical(axes, today, "today", sides[1], dashed=True)
    shown = [(name, age) for name, age in events if age <= horizon]
    for index, kind in enumerate(dict.fromkeys(name for name, _ in shown)):
        ages = [age for name, age in shown if name == kind]
        on_axis(axes, ages, INK, _EVENT_MARKERS[index % len(_EVENT_MARKERS)], kind)


def on_axis(
    axes: Axes, ages: Sequence[float], colour: ColorType, marker: str = "^", label: str = ""
) -> None:
    for line in axes.plot(ages, [0] * len(ages), marker, transform=axes.get_xaxis_transform()):
        line.set(color=colour, mfc="w", ms=5.5, label=label, clip_on=False, zorder=5)


def vertical(axes: Axes, at: float, label: str, side: str = "", *, dashed: bool = False) -> None:
    """A line across the panel, named above it. `side` is the end of the name that is at it."""
    axes.axvline(at, color=INK, linewidth=0.8, linestyle=(0, (3, 2)) if dashed else "-")
    low, high = axes.get_xlim()
    place = (at - low) / (high - low)
    if side == "left" and place > 0.88:
        # No room outside the panel, so it goes inside, below its neighbour.
        axes.text(at, 0.98, f"{label} ", transform=axes.get_xaxis_transform(), **_INSIDE)
        return
    label = {"left": f" {label}", "right": f"{label} "}.get(side, label)
    side = side or ("right" if place > 0.88 else "left" if place < 0.12 else "center")
    axes.text(at, 1.01, label, transform=axes.get_xaxis_transform(), ha=side, va="bottom", size=6.8)


def is_flat(curves: Iterable[Sequence[float | None]], height: float) -> bool:
    """Whether none of the curves would be seen to rise or fall on a panel of this `height`."""
    known = ([value for value in curve if value is not None] for curve in curves)
    return all(max(values) - min(values) <= _FLAT * height for values in known if values)


def limit_line(axes: Axes, at: float, label: str) -> None:
    axes.axhline(at, color=COLOURS[3], linewidth=1, linestyle=(0, (5, 2)), label=label)
