"""The figures of compare, sweep and design."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.compare import Approach, Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.sweep import Sweep, SweepPoint
from rebarlife.errors import InputError
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.wording import chance, judged, label
from rebarlife.inputs.values.numbers import split_number
from rebarlife.report import grids
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, Panel, legend, line_style, short

_MOST_LINES = 24
_MARKERS = "osD^v"


def comparison(result: Comparison) -> Iterator[Panel]:
    for scope, where in (
        ("at-crack", "at a crack"),
        ("whole-structure", "over the whole structure"),
    ):
        if entries := [entry for entry in result.approaches if entry.scope == scope]:
            caption = "At the design life. The vertical line is the target."
            yield Panel(
                f"Depassivation {where}", caption, partial(_bars, entries), left=1.2, right=0.5
            )
            caption = "Each approach, on the same random numbers."
            yield Panel("The same against age", caption, partial(_against_age, entries))


def _bars(entries: Sequence[Approach], axes: Axes) -> None:
    rows = range(len(entries))
    colours = [line_style(row)["color"] for row in rows]
    bars = axes.barh(rows, [100 * entry.pf for entry in entries], 0.62, color=colours)
    axes.bar_label(
        bars,
        [chance(entry.depassivation) for entry in entries],
        padding=3,
        size=6.8,
        bbox={"color": "white", "pad": 0.5},
    )
    axes.axvline(100 * entries[0].depassivation.target_pf, color=INK, lw=0.6, zorder=0.9)
    axes.set_yticks(rows, [entry.approach for entry in entries])
    axes.set(ylim=(len(rows) - 0.45, -0.55), xlabel=marks.PF_LABEL)
    axes.grid(False, axis="y")
    axes.tick_params(axis="y", length=0)


def _against_age(entries: Sequence[Approach], axes: Axes) -> None:
    first = entries[0].assessment
    for index, entry in enumerate(entries):
        axes.plot(
            first.years, entry.depassivation.pf_curve, label=entry.approach, **line_style(index)
        )
    marks.age_axis(axes, first.case.horizon, first.design_life)
    marks.pf_axis(axes, [entry.pf / 30 for entry in entries])
    legend(axes)


def sweep(result: Sweep) -> Iterator[Panel]:
    first = result.points[0].assessment
    measures: dict[str, Callable[[LimitStateResult], float | None]] = {
        marks.PF_LABEL: lambda state: 100 * state.pf,
        "Service life (years)": lambda state: state.service_life,
        "Mean age (years)": lambda state: state.time.mean,
        "CoV of the age (–)": lambda state: state.time.cov,
    }
    names = list(judged(first.case, first.limit_states))
    lines = len({_line_name(point, list(result.units)[:-1]) for point in result.points})
    for name in names:
        states = [point.assessment.limit_states[name] for point in result.points]
        for text, measure in list(measures.items())[: 4 if len(names) == 1 else 2]:
            values = list(map(measure, states))
            if any(value is not None for value in values):
                title = f"{text.partition(' (')[0]}: {label(name)}"
                caption = "A missing point is past the horizon, or has no value." * (None in values)
                if text == marks.PF_LABEL and any(state.is_upper_bound for state in states):
                    caption = "A point at 0 means that no draw failed."
                if lines > _MOST_LINES:
                    caption += f" The {lines:,} lines are too many to name: see the table."
                yield Panel(title, caption.strip(), partial(_sweep_lines, result, values, text))


def _sweep_lines(result: Sweep, values: Sequence[float | None], text: str, axes: Axes) -> None:
    """The last key runs along the axis, and each combination of the others is a line."""
    *others, along = result.units
    typed = list(dict.fromkeys(str(point.values[along]) for point in result.points))
    positions, unit = _positions(typed)
    lines: dict[str, list[tuple[float, float | None]]] = {}
    for point, value in zip(result.points, values, strict=True):
        place = positions[typed.index(str(point.values[along]))]
        lines.setdefault(_line_name(point, others), []).append((place, value))
    for index, pairs in enumerate(lines.values()):
        style = line_style(index)
        if unit is None:
            style["linestyle"] = "none"
        x, y = np.array(sorted(pairs, key=lambda pair: pair[0]), dtype=float).T
        axes.plot(x, y, marker=_MARKERS[index % len(_MARKERS)], ms=3, **style)
    headers = grids.sweep_headers(result)
    if unit is None:
        axes.set_xticks(positions, [short(name, 60 // len(typed)) for name in typed], size=6)
    plain = unit == "" and "(" not in headers[-1]
    axes.set(
        xlabel=headers[-1] + (f" ({unit})" if unit else " (–)" * plain), ylabel=text, ylim=(0, None)
    )
    if 1 < len(lines) <= _MOST_LINES:
        named = [(line, short(name)) for line, name in zip(axes.lines, lines, strict=True)]
        legend(axes, named, ",\n".join(headers[:-1]))


def _line_name(point: SweepPoint, keys: Sequence[str]) -> str:
    return ", ".join(str(point.values[key]) for key in keys)


def _positions(typed: Sequence[str]) -> tuple[list[float], str | None]:
    """Numbers and their common unit; or else one place for each value, and None."""
    try:
        numbers, units = zip(*map(split_number, typed), strict=True)
    except InputError:
        numbers, units = (), ()
    if len(set(units)) == 1:
        return list(numbers), units[0]
    return [float(place) for place in range(len(typed))], None


def design(result: Design) -> Panel:
    def draw(axes: Axes) -> None:
        values, margins = np.array(result.scan).T
        axes.plot(values, margins.clip(-4, 4), marker="o", ms=3, color=COLOURS[0])
        axes.axhline(0, color=COLOURS[3], lw=1, ls=(0, (5, 2)))
        axes.axvline(result.best, color=INK, lw=0.8)
        if values[0] > 0 and values[-1] > 30 * values[0]:
            marks.log_axis(axes, "x")
        axes.set(
            xlabel=f"{result.key} ({result.unit or '–'})", ylabel="Least β minus its target (–)"
        )

    caption = (
        "A rough scan: all targets are met above the dashed line. The vertical line is the "
        f"{'best value' if result.value is None else 'solution'}."
    )
    if any(abs(margin) >= 4 for _, margin in result.scan):
        caption += " Margins beyond ±4 are drawn at ±4."
    return Panel("The values tried", caption, draw, True, 2.1)
