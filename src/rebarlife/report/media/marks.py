"""The axes and marks that many panels share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from rebarlife.report.media.canvas import COLOURS, INK

PF_LABEL = "Failure probability (%)"
AGE_LABEL = "Age (years)"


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


def age_axis(axes: Axes, horizon: float, design_life: float | None = None) -> None:
    axes.set(xlim=(0, horizon), xlabel=AGE_LABEL)
    if design_life is not None:
        vertical(axes, design_life, "design life")


def vertical(axes: Axes, at: float, label: str) -> None:
    """A line across the panel, named above it."""
    axes.axvline(at, color=INK, linewidth=0.8)
    low, high = axes.get_xlim()
    place = (at - low) / (high - low)
    side = "right" if place > 0.88 else "left" if place < 0.12 else "center"
    axes.text(at, 1.01, label, transform=axes.get_xaxis_transform(), ha=side, va="bottom", size=6.8)


def limit_line(axes: Axes, at: float, label: str) -> None:
    axes.axhline(at, color=COLOURS[3], linewidth=1, linestyle=(0, (5, 2)), label=label)
