"""The report of a design, with its figure."""

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.design import Design
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.assess.figures import timeline
from rebarlife.report.assess.page import forecast_sections
from rebarlife.report.common import cells
from rebarlife.report.common.sections import audit, rerun_sampled
from rebarlife.report.design import conversion, table
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, Panel
from rebarlife.report.media.document import Document, Section


def document(result: Design) -> Document:
    at_best = result.assessment
    _, *later = forecast_sections(at_best)
    panels = [timeline(at_best), _scan(result)]
    sections = [
        Section("Results", grids=[table(result)], panels=panels),
        *later,
        *audit([at_best]),
        rerun_sampled(result.case, at_best, "design", "--solve", result.key),
    ]
    met = cells.meets_targets(at_best)
    return Document(
        "Durability design", result.case.name, result.verdict, sections, result.warnings, met
    )


def _scan(result: Design) -> Panel:
    to = conversion(result, ShownUnits.of(result.case))

    def draw(axes: Axes) -> None:
        values, margins = np.array([(to(value), margin) for value, margin in result.scan]).T
        axes.plot(values, margins.clip(-4, 4), marker="o", ms=3, color=COLOURS[0])
        axes.axhline(0, color=COLOURS[3], lw=1, ls=(0, (5, 2)))
        axes.axvline(to(result.best), color=INK, lw=0.8)
        if values[0] > 0 and values[-1] > 30 * values[0]:
            marks.log_axis(axes, "x")
        axes.set(xlabel=f"{result.key} ({to.name or '–'})", ylabel="Least β minus its target (–)")

    caption = (
        "A rough scan: all targets are met above the dashed line. The vertical line is the "
        f"{'best value' if result.value is None else 'solution'}."
    )
    if any(abs(margin) >= 4 for _, margin in result.scan):
        caption += " Margins beyond ±4 are drawn at ±4."
    return Panel("The values tried", caption, draw, True, 2.1)
