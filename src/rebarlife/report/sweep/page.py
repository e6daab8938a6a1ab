"""The report of a sweep, with its figures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.sweep import Sweep, SweepPoint
from rebarlife.errors import InputError
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.wording import label
from rebarlife.inputs.case.writing import as_typed
from rebarlife.inputs.values.numbers import split_number
from rebarlife.report.common.sections import audit, rerun_sampled
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import Panel, legend, line_style, short
from rebarlife.report.media.document import Document, Section
from rebarlife.report.sweep import key_headers, points_by_state, tables, verdict

_MOST_LINES = 24
_MARKERS = "osD^v"


def document(result: Sweep) -> Document:
    results = [point.assessment for point in result.points]
    options = []
    for key in result.units:
        values = dict.fromkeys(as_typed(point.values[key]) for point in result.points)
        separator = ";" if any("," in value for value in values) else ","
        options += ["--vary", f"{key}={separator.join(values)}"]
    sections = [
        Section("Trends", panels=list(trends(result))),
        Section("Results", grids=list(tables(result))),
        *audit(results, varied=list(result.units)),
        rerun_sampled(result.case, results[0], "sweep", *options),
    ]
    return Document("Parameter study", result.case.name, verdict(result), sections, result.warnings)


def trends(result: Sweep) -> Iterator[Panel]:
    measures: dict[str, Callable[[LimitStateResult], float | None]] = {
        marks.PF_LABEL: lambda state: 100 * state.pf,
        "Service life (years)": lambda state: state.service_life,
        "Mean age (years)": lambda state: state.time.mean,
        "CoV of the age (–)": lambda state: state.time.cov,
    }
    names = points_by_state(result)
    lines = len({_line_name(point, list(result.units)[:-1]) for point in result.points})
    if prices := result.points[0].prices:
        costs = [point.cost.total for point in result.points if point.cost]
        yield Panel("Present cost", "", partial(_lines, result, costs, f"Cost ({prices.unit})"))
    for name, points in names.items():
        part = replace(result, points=tuple(points))
        states = [point.assessment.limit_states[name] for point in points]
        for text, measure in list(measures.items())[: 4 if len(names) == 1 else 2]:
            values = list(map(measure, states))
            if any(value is not None for value in values):
                title = f"{text.partition(' (')[0]}: {label(name)}"
                caption = "A missing point is past the horizon, or has no value." * (None in values)
                if text == marks.PF_LABEL and any(state.is_upper_bound for state in states):
                    caption = "A point at 0 means that no draw failed."
                if lines > _MOST_LINES:
                    caption += f" The {lines:,} lines are too many to name: see the table."
                yield Panel(title, caption.strip(), partial(_lines, part, values, text))


def _lines(result: Sweep, values: Sequence[float | None], text: str, axes: Axes) -> None:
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
    headers = key_headers(result)
    if unit is None:
        axes.set_xticks(positions, [short(name, 60 // len(typed)) for name in typed], size=6)
    plain = unit == "" and "(" not in headers[-1]
    axes.set(xlabel=headers[-1] + (f" ({unit})" if unit else " (–)" * plain), ylabel=text)
    axes.set_ylim(min([0.0, *(value or 0.0 for value in values)]), None)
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
