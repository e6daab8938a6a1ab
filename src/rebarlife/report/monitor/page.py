"""The report of monitor. Its figures follow Chen and Nepal 2015 and Chen and Xiao 2015."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from rebarlife.analyses.monitor.results import Monitoring
from rebarlife.forecast.words.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.forecast.words.wording import percent
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common.ages import case_axis
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, rerun
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import (
    COLOURS,
    DASHES,
    INK,
    MUTED,
    Panel,
    legend,
    line_style,
    short,
)
from rebarlife.report.media.document import Document, Section
from rebarlife.report.monitor.advice import page_one, today_of
from rebarlife.report.monitor.tables import (
    how_fitted,
    monitoring_grids,
    shown_amount,
    symptom_unit,
    with_shown_width,
)

_NAMED_LOCATIONS = 5
_DRAWN_LOCATIONS = 100
_MARKED_READINGS = 60
_SPARE = (
    "Failure probability against corrosion",
    "Failure probability against crack width",
    "Symptom reliability against age",
    "Hazard against age",
)
"""The papers' figures that no decision needs."""


def document(result: Monitoring) -> Document:
    case = result.case
    parts = {
        "The outlook": list(_gamma(result)),
        "When to repair": list(_repair(result)),
        "Symptom reliability": list(_symptom(result)),
    }
    every = [panel for panels in parts.values() for panel in panels]
    drawn = [panel for panel in every if panel.title not in _SPARE]
    # The verdict opens with the repair where that does not rest on the trend.
    leading = parts["When to repair"] * (result.repair.failure != "gamma" and not result.locations)
    first = next(iter([*leading, *drawn]), None)
    sections = [Section("Results", grids=monitoring_grids(result, method=False))]
    sections += [
        Section(title, panels=[each for each in panels if each in drawn and each is not first])
        for title, panels in parts.items()
    ]
    notes = [*how_fitted(result)] * any(result.gamma.trend.values)
    notes += [with_shown_width(result, note) for note in result.notes]
    return for_client(
        "Monitoring",
        case.name,
        result.verdict,
        result.warnings,
        page_one(result, first and first._replace(wide=True, height=2.1)),
        sections,
        [Section("Method", items=notes), *audit([result]), rerun(case, ["monitor"])],
        spare_panels=[panel for panel in every if panel.title in _SPARE],
    )


def _width_axis(result: Monitoring) -> tuple[str, float]:
    to = ShownUnits.of(result.case).length
    return f"Crack width, {result.measure} ({to.name})", to.factor


def _symptom_axis(result: Monitoring) -> tuple[str, float]:
    if result.watched == "crack_width":
        return _width_axis(result)
    return "Bond lost since cracking (%)", 100


def _ceiling(result: Monitoring) -> float:
    """Where a forecast of the symptom stops."""
    return SPALLING_WIDTH if result.watched == "crack_width" else np.inf


def _gamma(result: Monitoring) -> Iterator[Panel]:
    process = result.gamma
    if not (result.locations or any(process.trend.values)):
        return
    caption = "With the readings; the worst locations are named." * bool(result.locations)
    if process.spalling_age is not None:
        caption = f"{caption} {with_shown_width(result, SPALLING_NOTE)}".strip()
    yield Panel("The trend", caption, partial(_trend, result))
    levels = 100 * np.array(process.corrosion_levels)
    width, factor = _width_axis(result)
    for title, along, at, text in (
        ("age", "by_age", result.years, marks.AGE_LABEL),
        ("corrosion", "by_corrosion_level", levels, "Section lost (%)"),
        ("crack width", "by_crack_width", factor * np.array(process.crack_widths), width),
    ):
        if not marks.is_flat((getattr(curves, along) for curves in process.curves), 1):
            draw = partial(_limits, result, along, list(at), text)
            yield Panel(f"Failure probability against {title}", "For several limits.", draw)
    lives = [each.remaining_life for each in result.locations if each.remaining_life]
    if not marks.is_flat((life.pf_curve for life in lives[:_NAMED_LOCATIONS]), 1):
        caption = "The worst locations, each from its last reading."
        yield Panel("Remaining life", caption, partial(_remaining, result))


def _legend(axes: Axes, handles: Sequence[Artist], names: Sequence[str]) -> None:
    legend(axes, [(line, short(name, 24)) for line, name in zip(handles, names, strict=True)])


def _trend(result: Monitoring, axes: Axes) -> None:
    text, scale = _symptom_axis(result)
    years, trend = np.array(result.years), np.array(result.gamma.trend.values)
    if result.gamma.spalling_age is not None:
        is_shown = trend <= SPALLING_WIDTH
        years = np.append(years[is_shown], np.interp(SPALLING_WIDTH, trend, years))
        trend = np.append(trend[is_shown], SPALLING_WIDTH)
    handles = axes.plot(years, scale * trend, color=INK)
    handles.append(axes.axhline(scale * result.limit, color=COLOURS[3], lw=1, ls=(0, (5, 2))))
    names = ["trend", "limit"]
    for index, location in enumerate(result.locations[:_DRAWN_LOCATIONS]):
        named = index < _NAMED_LOCATIONS
        colour = COLOURS[index] if named else MUTED
        (line,) = axes.plot(
            location.ages,
            scale * np.array(location.values),
            marker="osD^v"[index] if named and len(location.ages) <= _MARKED_READINGS else None,
            color=colour,
            ms=2.5,
            lw=0.7 if named else 0.3,
            zorder=3 if named else 1,
        )
        if named:
            handles.append(line)
            names.append(location.name)
    case_axis(axes, result.case, today_of(result))
    treatments, kinds = axes.get_legend_handles_labels()
    usual = min(2.5 * result.limit, max(_ceiling(result), 1.05 * result.limit))
    if result.gamma.spalling_age is not None:
        usual = max(usual, SPALLING_WIDTH)
    highest = scale * max([usual, *(1.1 * each.value for each in result.locations)])
    axes.set(ylim=(0, min(axes.get_ylim()[1], highest)), ylabel=text)
    _legend(axes, [*handles, *treatments], [*names, *kinds])


def _limits(result: Monitoring, along: str, at: Sequence[float], text: str, axes: Axes) -> None:
    every = [curves for curves in result.gamma.curves if getattr(curves, along)]
    limits = sorted({curves.limit for curves in every})
    both = len({curves.stirrups for curves in every}) > 1
    for curves in sorted(every, key=lambda curves: (not curves.stirrups, curves.limit)):
        style = line_style(limits.index(curves.limit))
        if both:
            style["linestyle"] = DASHES[0 if curves.stirrups else 2]
        name = shown_amount(result, curves.limit) + ", no stirrups" * (both and not curves.stirrups)
        axes.plot(at, 100 * np.array(getattr(curves, along)), label=name, **style)
    axes.set(xlim=(0, at[-1] or 1), ylim=(-2, 102), xlabel=text, ylabel=marks.PF_LABEL)
    if along == "by_age":
        case_axis(axes, result.case, today_of(result))
    legend(axes, title="Limit")


def _remaining(result: Monitoring, axes: Axes) -> None:
    lives = [(each.name, each.remaining_life) for each in result.locations if each.remaining_life]
    lives = lives[:_NAMED_LOCATIONS]
    handles = [
        axes.plot(result.years_ahead, 100 * np.array(life.pf_curve), **line_style(index))[0]
        for index, (_, life) in enumerate(lives)
    ]
    latest = max(result.case.horizon if life.p90 is None else life.p90 for _, life in lives)
    axes.set(xlim=(0, min(1.5 * latest + 1, result.years_ahead[-1])), ylim=(-2, 102))
    axes.set(xlabel="Time after the last reading (years)", ylabel=marks.PF_LABEL)
    _legend(axes, handles, [name for name, _ in lives])


def _symptom(result: Monitoring) -> Iterator[Panel]:
    text, scale = _symptom_axis(result)
    unit, to_unit = symptom_unit(result)
    per = f"1/{unit}" if unit else "–"
    # The law runs off to infinity at the design life.
    top = 1.3 * max((max(rate.chain) for rate in result.symptom.rates), default=0)
    dots = "Lines are the fitted law, and dots the forecast."
    if top > _ceiling(result):
        top, dots = _ceiling(result), f"{dots} {with_shown_width(result, SPALLING_NOTE)}"
    panels = {
        "fitted": ("Symptom", dots, text, scale),
        "reliability": (
            "Symptom reliability",
            "A ranking, not a probability.",
            "Reliability (–)",
            1,
        ),
        "hazard": ("Hazard", "Per unit of the symptom.", f"Hazard ({per})", 1 / to_unit),
        "remaining_life": ("Life left", "By the symptom reliability.", "Life left (years)", 1),
    }

    def draw(name: str, axes: Axes) -> None:
        *_, axis, factor = panels[name]
        ages = result.symptom.ages
        for index, rate in enumerate(sorted(result.symptom.rates, key=lambda r: r.corrosion_rate)):
            label = f"{rate.corrosion_rate:.3g} µA/cm²" + f", {rate.kind}" * (
                rate.kind != "comparison"
            )
            axes.plot(
                ages, factor * np.array(getattr(rate, name)), label=label, **line_style(index)
            )
            if name == "fitted":
                every = len(ages) // 12 or 1
                chain = factor * np.array(rate.chain[::every])
                axes.plot(ages[::every], chain, "o", ms=2.2, color=line_style(index)["color"])
        axes.set(xlim=(0, ages[-1]), ylim=(0, None), xlabel=marks.AGE_LABEL, ylabel=axis)
        if name == "fitted":
            axes.set_ylim(0, factor * top or 1)
        _mark_today(result, axes)
        legend(axes)

    for name, (title, caption, *_) in panels.items() if result.symptom.rates else ():
        yield Panel(f"{title} against age", caption, partial(draw, name))


def _mark_today(result: Monitoring, axes: Axes) -> None:
    if (today := today_of(result)) is not None and today <= axes.get_xlim()[1]:
        marks.vertical(axes, today, "today", dashed=True)


def _repair(result: Monitoring) -> Iterator[Panel]:
    def draw(axes: Axes) -> None:
        for index, plan in enumerate(result.repair.plans):
            style, label = line_style(index), f"discounted at {percent(plan.discount_rate)}"
            axes.plot(result.repair.ages, plan.cost_curve, label=label, **style)
            axes.axhline(plan.waiting_cost, color=style["color"], lw=0.6)
            if plan.age is not None:
                axes.plot(plan.age, plan.cost, "o", color=style["color"], mec=INK, mew=0.6)
        top = max(max(1.2 * plan.waiting_cost, 2 * plan.cost) for plan in result.repair.plans)
        axes.set(xlim=(0, None), ylim=(0, top or 1), xlabel="Age of repair (years)")
        axes.set_ylabel("Cost (currency a year)")
        _mark_today(result, axes)
        legend(axes)

    if result.repair.plans and result.repair.ages:
        caption = "Expected costs. Thin lines are the cost of waiting for failure."
        caption += " Dots are the best ages." * any(plan.age for plan in result.repair.plans)
        yield Panel("Cost against the age of repair", caption, draw, True, 2.3)
