"""The report of a design, with its figure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.design import Design
from rebarlife.forecast.words.labels import key_label, key_title
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.assess import advice
from rebarlife.report.assess.page import (
    forecast_sections,
    leading_panels,
    method_sections,
    spare_panels,
)
from rebarlife.report.common import basis, cells
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, rerun_sampled
from rebarlife.report.common.tables import has_only_ages
from rebarlife.report.design import code_cover, conversion, table
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, Panel
from rebarlife.report.media.document import Action, Document, Section

_WIDEST_MARGIN = 4


def document(result: Design) -> Document:
    case, at_best = result.case, result.assessment
    first, *others = leading_panels(at_best)
    value = f"With the {key_label(result.key)} at {_shown(result, result.best)}."
    page = replace(
        advice.page_one(at_best, first._replace(caption=f"{value} {first.caption}")),
        text=[f"{advice.meaning(at_best)} {code_cover(result, ShownUnits.of(case))}".strip()],
        actions=[*_actions(result), *advice.planned(at_best)],
        rests_on=basis.rests_on(at_best.case, at_best.inputs),
    )
    margins = np.clip([margin for _, margin in result.scan], -_WIDEST_MARGIN, _WIDEST_MARGIN)
    # With nothing random, a margin is all or nothing.
    if not (has_only_ages(at_best) or marks.is_flat([margins.tolist()], _WIDEST_MARGIN)):
        others.insert(0, _scan(result))
    again = rerun_sampled(case, at_best, "design", "--solve", result.key)
    results = Section("Results", grids=[table(result, method=False)], panels=others)
    return for_client(
        "Durability design",
        case.name,
        result.verdict,
        result.warnings,
        page,
        [results, *forecast_sections(at_best)],
        [*method_sections(at_best), *audit([at_best]), again],
        targets_met=cells.meets_targets(at_best),
        spare_panels=spare_panels(at_best),
    )


def _shown(result: Design, value: float) -> str:
    to = conversion(result, ShownUnits.of(result.case))
    return to.unit.show(to(value))


def _actions(result: Design) -> Iterator[Action]:
    what = key_label(result.key)
    if result.value is not None:
        side = "more" if result.bound == "minimum" else "less"
        code = ", and no less than your code asks" * bool(result.eurocode_cover)
        value = _shown(result, result.value)
        yield Action("In the design", f"Make the {what} {value} or {side}{code}.")
        yield Action("In construction", f"Check that the {what} is achieved.")
    elif any(margin >= 0 for _, margin in result.scan):
        is_free = all(margin >= 0 for _, margin in result.scan)
        if is_free and cells.meets_targets(result.assessment):
            yield Action("In the design", f"Choose the {what} on other grounds, such as your code.")
        else:
            yield Action("Before deciding", "Repeat the calculation more precisely.")
    else:
        yield Action("In the design", f"Do not count on the {what} alone to meet the targets.")
    yield from advice.firming_up(result.assessment, result.governing)


def _scan(result: Design) -> Panel:
    to = conversion(result, ShownUnits.of(result.case))

    def draw(axes: Axes) -> None:
        values, margins = np.array([(to(value), margin) for value, margin in result.scan]).T
        axes.plot(
            values,
            margins.clip(-_WIDEST_MARGIN, _WIDEST_MARGIN),
            marker="o",
            ms=3,
            color=COLOURS[0],
        )
        axes.axhline(0, color=COLOURS[3], lw=1, ls=(0, (5, 2)))
        axes.axvline(to(result.best), color=INK, lw=0.8)
        if values[0] > 0 and values[-1] > 30 * values[0]:
            marks.log_axis(axes, "x")
        axes.set_xlabel(f"{key_title(result.key)} ({to.name or '–'})")
        axes.set_ylabel("Margin in β (–)")

    caption = (
        "A rough scan: all targets are met above the dashed line. The vertical line is the "
        f"{'best value' if result.value is None else 'solution'}."
    )
    if any(abs(margin) >= _WIDEST_MARGIN for _, margin in result.scan):
        caption += f" Margins beyond ±{_WIDEST_MARGIN} are drawn at ±{_WIDEST_MARGIN}."
    return Panel("The values tried", caption, draw, True, 2.1)
