"""The report of a comparison, with its figures."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes

from rebarlife.analyses.compare import Approach, Comparison
from rebarlife.chain.ingress.crack_approaches import WHOLE_STRUCTURE
from rebarlife.forecast.words.wording import chance, deadline, joined, years
from rebarlife.report.common import basis, cells
from rebarlife.report.common.ages import age_axis
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, method, rerun_sampled
from rebarlife.report.common.tables import footnote
from rebarlife.report.compare import explanations, is_all_fixed, left_out, severity, tables
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import INK, Panel, legend, line_style
from rebarlife.report.media.document import Action, Document, PageOne, Section

_VARIED = ("cracks.approach", "cracks.scope")
_MEANING = "A chance is also an expected share: of the cracks, or else of the whole surface."


def document(result: Comparison) -> Document:
    results = [entry.assessment for entry in result.approaches]
    case, sound = result.case, results[0]
    first, *panels = _panels(result)
    page = PageOne(
        text=[*[_MEANING] * (not is_all_fixed(result)), *explanations(result)],
        actions=list(_actions(result)),
        figure=first._replace(wide=True, height=0.7 + 0.15 * len(_in_scope(result, "at-crack"))),
        rests_on=[
            *basis.rests_on(case, sound.inputs, varied=_VARIED),
            "Several ways of allowing for cracks, each with its caveat in the results.",
        ],
        unchecked=basis.unchecked(case, sound.inputs, sound.limit_states, result.warnings),
    )
    sections = [
        Section("Results", grids=[*tables(result)], items=[footnote(sound, method=False)]),
        Section("The spread between the approaches", panels=panels),
    ]
    appendix = [
        method(sound, "All approaches share their random numbers.", *left_out(result)),
        *audit(results, varied=_VARIED),
        rerun_sampled(case, sound, "compare"),
    ]
    kind = "Comparison of crack approaches"
    parts = page, sections, appendix
    return for_client(
        kind, case.name, result.verdict, result.warnings, *parts, answered=[WHOLE_STRUCTURE]
    )


def _in_scope(result: Comparison, scope: str) -> list[Approach]:
    return [entry for entry in result.approaches if entry.scope == scope]


def _actions(result: Comparison) -> Iterator[Action]:
    sound, *cracked = _in_scope(result, "at-crack")
    missed = [entry for entry in cracked if not entry.depassivation.meets_target]
    if not missed:
        what = "Every approach meets the target for the start of corrosion, also at a crack."
        yield Action(f"Up to {years(result.case.design_life)}", what)
    elif not sound.depassivation.meets_target:
        what = "Sound concrete misses the target too, so sealing the cracks is not enough."
        yield Action("First", f"Improve the cover, the concrete or its protection. {what}")
    elif len(missed) == len(cracked):
        yield Action("Now", "Seal or prevent the cracks: no approach meets the target at a crack.")
    else:
        names = joined([entry.approach for entry in missed])
        yield Action(
            "Before deciding",
            f"Core at cracks and beside them, or seal them. The target is missed by {names} and "
            "met by the others, so the choice of approach decides.",
        )
    worst = max(missed, key=lambda entry: severity(entry)[1], default=None)
    if worst and (life := worst.depassivation.service_life or 0) >= 1:
        what = f"Inspect the cracks: by {worst.approach}, the target is exceeded from then on."
        yield Action(f"By an age of {deadline(life)}", what)


def _panels(result: Comparison) -> Iterator[Panel]:
    for scope, where in (
        ("at-crack", "at a crack"),
        ("whole-structure", "over the whole structure"),
    ):
        if not (entries := _in_scope(result, scope)):
            continue
        title = f"Depassivation {where}"
        if is_all_fixed(result):
            caption = "The age at which the steel starts to corrode, by each approach."
            yield Panel(title, caption, partial(_ages, entries), left=1.2, right=0.8)
            continue
        if scope == "at-crack":
            caption = "At the design life. The vertical line is the target."
            yield Panel(title, caption, partial(_bars, entries), left=1.2, right=0.5)
        curves = [entry.depassivation.pf_curve for entry in entries]
        if not marks.is_flat(curves, max(map(max, curves))):
            yield Panel(f"{title}, against age", "", partial(_against_age, entries))


def _ages(entries: Sequence[Approach], axes: Axes) -> None:
    horizon, rows = entries[0].assessment.case.horizon, range(len(entries))
    states = [entry.depassivation for entry in entries]
    lives = [horizon if state.service_life is None else state.service_life for state in states]
    bars = axes.barh(rows, lives, 0.62, color=[line_style(row)["color"] for row in rows])
    axes.bar_label(bars, [cells.service_life(s, horizon) for s in states], padding=3, size=6.8)
    axes.set_yticks(rows, [entry.approach for entry in entries])
    axes.set_ylim(len(rows) - 0.45, -0.55)
    axes.grid(False, axis="y")
    age_axis(axes, entries[0].assessment)
    legend(axes)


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
    age_axis(axes, first)
    marks.limit_line(axes, entries[0].depassivation.target_pf, "target")
    marks.pf_axis(axes, [entry.pf / 30 for entry in entries])
    legend(axes)
