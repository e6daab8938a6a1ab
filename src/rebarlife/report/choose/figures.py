"""The figures of a choice. An option has the same line in each."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.choose.results import Choice, Weighed
from rebarlife.forecast.words.wording import label
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, MUTED, Panel, legend, line_style, short

_MOST_DRAWN = 8
_PARTS = {"first": MUTED, "treatments": COLOURS[0], "repairs": COLOURS[1]}


def drawn(result: Choice) -> list[Weighed]:
    """The cheapest few, with the case as it is and the cheapest that meets the targets."""
    kept = result.options[0], result.cheapest_meeting_targets
    others = [entry for entry in result.ranked if not any(entry is one for one in kept)]
    left_out = {entry.name for entry in others[_MOST_DRAWN - 2 :]}
    is_crowded = len(result.options) > _MOST_DRAWN
    return [entry for entry in result.ranked if not (is_crowded and entry.name in left_out)]


def _caption(result: Choice, text: str) -> str:
    return text + " The dearer options are left out." * (len(result.options) > _MOST_DRAWN)


def by_part(result: Choice) -> Panel:
    caption = _caption(result, "Expected present costs.")
    entries = drawn(result)
    draw = partial(_bars, result, entries)
    return Panel("Cost by part", caption, draw, True, 0.62 + 0.17 * len(entries), 1.9, 0.3)


def _bars(result: Choice, entries: Sequence[Weighed], axes: Axes) -> None:
    rows, ends = range(len(entries)), np.zeros(len(entries))
    for part, colour in _PARTS.items():
        values = np.array([getattr(entry.present, part) for entry in entries])
        if values.any():
            axes.barh(rows, values, 0.66, left=ends, color=colour, label=part)
        ends = ends + values.clip(0)
    for row, end, entry in zip(rows, ends, entries, strict=True):
        axes.annotate(
            result.money(entry.cost), (end, row), (3, 0), textcoords="offset points", va="center"
        )
    axes.set_yticks(rows, [short(entry.name) for entry in entries])
    axes.set(ylim=(len(rows) - 0.45, -0.55), xlabel=f"Present cost ({result.prices.unit})")
    axes.set_xlim(right=1.07 * ends.max() or 1)
    axes.grid(False, axis="y")
    axes.tick_params(axis="y", length=0)
    legend(axes)


def against_age(result: Choice) -> list[Panel]:
    prices = result.prices

    def paid(entry: Weighed) -> tuple[Sequence[float], Sequence[float]]:
        return entry.present.ages, entry.present.cumulative

    def damaged(entry: Weighed) -> tuple[Sequence[float], Sequence[float]]:
        return entry.assessment.years, [100 * share for share in entry.damaged_share]

    paid_text = _caption(result, "Where two lines cross, the dearer start has paid for itself.")
    damaged_text = f"The mean share that has reached {label(prices.limit_state)}, repaired or not."
    if any(entry.assessment.case.treatments for entry in drawn(result)):
        damaged_text += " Triangles mark treatments."
    return [
        Panel(
            "Cumulative cost",
            paid_text,
            partial(_lines, result, paid, prices.start, f"Present cost ({prices.unit})"),
        ),
        Panel(
            "Damaged share",
            _caption(result, damaged_text),
            partial(_lines, result, damaged, 0, "Share of the surface (%)"),
        ),
    ]


def _lines(
    result: Choice,
    curve: Callable[[Weighed], tuple[Sequence[float], Sequence[float]]],
    start: float,
    text: str,
    axes: Axes,
) -> None:
    entries = drawn(result)
    lines = [axes.plot(*curve(e), **line_style(index))[0] for index, e in enumerate(entries)]
    least = min(0, *(min(curve(entry)[1]) for entry in entries))
    axes.set(xlim=(start, result.prices.end), xlabel=marks.AGE_LABEL)
    axes.set(ylim=(least, None), ylabel=text)
    if today := result.prices.start:
        marks.vertical(axes, today, "today", dashed=True)
    for line, entry in zip(lines, entries, strict=True):
        due = (one.age for one in entry.assessment.case.treatments)
        marks.on_axis(
            axes, [age for age in due if start <= age <= result.prices.end], line.get_color()
        )
    legend(axes, [(line, short(entry.name)) for line, entry in zip(lines, entries, strict=True)])
