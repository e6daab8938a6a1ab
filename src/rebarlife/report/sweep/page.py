"""The report of a sweep, with its figures."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.sweep import Sweep, SweepPoint
from rebarlife.errors import InputError
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.summary import close_calls
from rebarlife.forecast.words.wording import governing, judged, label
from rebarlife.inputs.case.overrides import meant_key
from rebarlife.inputs.case.writing import as_typed
from rebarlife.inputs.values.numbers import split_number
from rebarlife.report.common import basis, cells
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, method, rerun_sampled
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import Panel, legend, line_style, short
from rebarlife.report.media.document import Action, Document, PageOne, Section
from rebarlife.report.sweep import is_all_fixed, key_headers, points_by_state, tables, verdict

_MOST_LINES = 24
_NAMED = 3
_NEARLY_LEVEL = 0.8
_COST = "Present cost"
_MARKERS = "osD^v"


def document(result: Sweep) -> Document:
    results = [point.assessment for point in result.points]
    options = []
    for key in result.units:
        values = dict.fromkeys(as_typed(point.values[key]) for point in result.points)
        separator = ";" if any("," in value for value in values) else ","
        options += ["--vary", f"{key}={separator.join(values)}"]
    first, figures = results[0], list(trends(result))
    # One limit state has few figures. Of several, the one that decides stands for the others.
    decisive = Counter(governing(judged(each.case, each.limit_states)) for each in results)
    ending = f": {label(decisive.most_common(1)[0][0])}"
    drawn = [each for each in figures if each.title.endswith(ending) or each.title == _COST]
    varied = list(map(meant_key, result.units))
    page = PageOne(
        text=[f"Each chance is the one {cells.pf_meaning(first)}."] * (not is_all_fixed(result)),
        actions=[_action(result), *_close_calls(result)],
        figure=drawn[0]._replace(wide=True, height=2.2) if drawn else None,
        rests_on=basis.rests_on(first.case, first.inputs, varied=varied),
        unchecked=basis.unchecked(
            first.case, first.inputs, points_by_state(result), result.warnings
        ),
    )
    sections = [
        Section("Trends", panels=drawn[1:]),
        Section("Results", grids=list(tables(result, method=False))),
    ]
    appendix = [
        method(first, "All variants share their random numbers."),
        *audit(results, varied=list(result.units)),
        rerun_sampled(result.case, first, "sweep", *options),
    ]
    return for_client(
        "Parameter study",
        result.case.name,
        verdict(result),
        result.warnings,
        page,
        sections,
        appendix,
        spare_panels=[each for each in figures if each not in drawn],
    )


def _action(result: Sweep) -> Action:
    met = [point for point in result.points if cells.meets_targets(point.assessment)]
    if not met:
        return Action("Before deciding", "Look further: no variant is shown to meet the targets.")

    def described(point: SweepPoint) -> str:
        pairs = zip(key_headers(result), point.values.values(), strict=True)
        return ", ".join(f"{header} = {value}" for header, value in pairs)

    if met[0].cost:
        best = min(met, key=lambda point: point.cost.total if point.cost else 0.0)
        return Action("To decide", f"The cheapest that meets the targets is: {described(best)}.")
    if len(met) == len(result.points):
        return Action("To decide", "Choose on other grounds: every variant meets the targets.")
    more = [f"and {len(met) - _NAMED:,} more in the results"] * (len(met) > _NAMED)
    listed = "; ".join([*map(described, met[:_NAMED]), *more])
    return Action("To decide", f"Choose a variant that meets the targets: {listed}.")


def _close_calls(result: Sweep) -> Iterator[Action]:
    if count := sum(any(close_calls(each.assessment.limit_states)) for each in result.points):
        which = f"{count:,} variants are" if count > 1 else "one variant is"
        what = f"Repeat the calculation more precisely: {which} too near a target to call."
        yield Action("Before deciding", what)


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
        yield Panel(_COST, "", partial(_lines, result, costs, f"Cost ({prices.unit})"))
    for name, points in names.items():
        part = replace(result, points=tuple(points))
        states = [point.assessment.limit_states[name] for point in points]
        for text, measure in list(measures.items())[: 4 if len(names) == 1 else 2]:
            values = list(map(measure, states))
            known = [value for value in values if value is not None]
            is_idle = is_all_fixed(result) and not text.startswith("Service life")
            if known and not is_idle and (None in values or len(set(known)) > 1 or not known[1:]):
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
    known = [value for value in values if value is not None]
    # From zero, unless that would press the lines flat.
    if min(known) < _NEARLY_LEVEL * max(known):
        axes.set_ylim(min(0.0, *known), None)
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
