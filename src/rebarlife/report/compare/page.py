"""The report of a comparison, with its figures."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes

from rebarlife.analyses.compare import Approach, Comparison
from rebarlife.forecast.wording import chance
from rebarlife.report.common.sections import audit, rerun_sampled
from rebarlife.report.compare import notes, tables
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import INK, Panel, legend, line_style
from rebarlife.report.media.document import Document, Section


def document(result: Comparison) -> Document:
    results = [entry.assessment for entry in result.approaches]
    sections = [
        Section("Results", grids=[*tables(result)], items=[*notes(result)]),
        Section("The spread between the approaches", panels=list(_panels(result))),
        *audit(results, varied=("cracks.approach", "cracks.scope")),
        rerun_sampled(result.case, results[0], "compare"),
    ]
    kind = "Comparison of crack approaches"
    return Document(kind, result.case.name, result.verdict, sections, result.warnings)


def _panels(result: Comparison) -> Iterator[Panel]:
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
