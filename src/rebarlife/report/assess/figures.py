"""The figures of an assessment."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.forecast.bands import Band, Curves
from rebarlife.forecast.fronts import Ingress
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.wording import governing, judged, label
from rebarlife.inputs.schema.targets import LIMIT_STATES
from rebarlife.report.common import cells
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import (
    COLOURS,
    FAINT,
    INK,
    MUTED,
    Panel,
    legend,
    line_style,
    short,
)

_MOST_BARS = 8


def timeline(result: Assessment) -> Panel:
    states, horizon = judged(result.case, result.limit_states), result.case.horizon

    def draw(axes: Axes) -> None:
        for row, (name, state) in enumerate(states.items()):
            life = horizon if state.service_life is None else state.service_life
            axes.barh(row, horizon, 0.56, color=FAINT)
            axes.barh(row, life, 0.56, color=COLOURS[LIMIT_STATES.index(name)])
            if state.time.p50 is not None:
                axes.plot(state.time.p50, row, "D", color=INK, markeredgecolor="white", ms=5.5)
            note = cells.service_life(state, horizon) + ("" if state.meets_target else ", not met")
            weight = "normal" if state.meets_target else "bold"
            axes.text(1.012 * horizon, row, note, va="center", weight=weight)
        axes.set_yticks(range(len(states)), list(map(cells.title, states)))
        axes.set_ylim(len(states) - 0.45, -0.55)
        axes.grid(False)
        axes.tick_params(axis="y", length=0)
        marks.age_axis(axes, horizon, result.design_life)

    caption = (
        "Each bar is a service life: the time until the failure probability reaches its target. "
        "A target is met where the bar passes the design life."
    )
    if any(state.time.p50 is not None for state in states.values()):
        caption += " A diamond marks the age at which failure is as likely as not."
    return Panel("Service lives", caption, draw, True, 0.7 + 0.25 * len(states), 1.0, 1.5)


def _curves(result: Assessment, axes: Axes, *, as_beta: bool) -> None:
    def shown(pf: Values) -> Array:
        clipped = np.clip(pf, 1e-300, 1 - 1e-16)
        return np.asarray(-special.ndtri(clipped) if as_beta else clipped)

    states = judged(result.case, result.limit_states)
    for name, state in states.items():
        style, curve = line_style(LIMIT_STATES.index(name)), np.array(state.pf_curve)
        colour, target = style["color"], shown(state.target_pf)
        drawn = np.where(curve > 0, shown(curve), np.nan)
        axes.plot(result.years, drawn, label=cells.title(name), **style)
        if state.pf_error_curve:
            spread = 2 * np.array(state.pf_error_curve)
            edges = shown(curve - spread), shown(curve + spread)
            axes.fill_between(result.years, *edges, where=curve > 0, color=colour, alpha=0.22, lw=0)
        is_shared = sum(other.target_pf == state.target_pf for other in states.values()) > 1
        axes.axhline(float(target), color=MUTED if is_shared else colour, lw=0.6, zorder=1.8)
        if state.service_life is not None:
            axes.plot(state.service_life, target, "o", color=colour, mec=INK, mew=0.6, zorder=4)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    values = [pf for state in states.values() for pf in (state.pf, state.target_pf) if pf > 1e-8]
    if as_beta:
        likeliest = max(max(state.pf_curve[-1], state.target_pf) for state in states.values())
        low, high = float(shown(likeliest)), float(shown(min(values, default=1e-8)))
        axes.set_ylim(max(min(np.floor(low), 0), -3), np.ceil(high + 1))
        axes.set_ylabel("Reliability index β (–)")
    else:
        marks.pf_axis(axes, values)
    legend(axes)
    low, high = axes.get_ylim()
    every = np.concatenate([state.pf_curve for state in states.values()])
    if not np.any((every > 0) & (low <= shown(every)) & (shown(every) <= high)):
        text = "The curves lie outside this range." if every.any() else "No failure was found."
        axes.annotate(text, (0.5, 0.08), xycoords="axes fraction", ha="center", backgroundcolor="w")


def probability(result: Assessment) -> Panel:
    caption = (
        "Thin lines are the targets, grey where shared, and dots the service lives. Shading, where "
        "it is wide enough to see, is two standard errors."
    )
    return Panel("Failure probability", caption, partial(_curves, result, as_beta=False))


def reliability(result: Assessment) -> Panel:
    caption = "The same curves and targets as β = −Φ⁻¹(pf). Higher is safer."
    return Panel("Reliability index", caption, partial(_curves, result, as_beta=True))


def before_and_after(result: Assessment) -> Iterator[Panel]:
    if not (updating := result.updating):
        return
    states = judged(result.case, result.limit_states)

    def curves(axes: Axes) -> None:
        for name, state in states.items():
            colour = COLOURS[LIMIT_STATES.index(name)]
            axes.plot(result.years, updating.prior[name].pf_curve, color=colour, lw=0.9, ls=":")
            axes.plot(result.years, state.pf_curve, color=colour, label=cells.title(name))
        marks.age_axis(axes, result.case.horizon, result.design_life)
        marks.pf_axis(
            axes, [s.pf for s in (*states.values(), *updating.prior.values()) if s.pf > 1e-8]
        )
        legend(axes)

    changes = {key: change for key, change in updating.inputs.items() if change.prior.sd}
    keys = sorted(changes, key=lambda key: -changes[key].shift)[:_MOST_BARS]

    def inputs(axes: Axes) -> None:
        for row, key in enumerate(keys):
            prior, updated = changes[key].prior, changes[key].updated
            for spread, offset, colour, text in (
                (prior, -0.16, MUTED, "prior"),
                (updated, 0.16, COLOURS[0], "updated"),
            ):
                ends = (np.array([spread.p10, spread.p50, spread.p90]) - prior.p50) / prior.sd
                axes.plot(
                    ends,
                    [row + offset] * 3,
                    marker="o",
                    markevery=[1],
                    color=colour,
                    label=text * (not row),
                )
        axes.set_yticks(range(len(keys)), [short(key, 26) for key in keys], size=6.3)
        axes.set(ylim=(len(keys) - 0.4, -0.6), xlabel="From the prior median (prior sd)")
        axes.grid(False, axis="y")
        legend(axes)

    yield Panel("Prior and updated probability", "Dotted lines are before the inspection.", curves)
    if keys:
        caption = "Medians with 10 to 90 %, for those that change most."
        yield Panel("Prior and updated inputs", caption, inputs, left=1.35)


def attack(result: Assessment, reached: Ingress) -> Iterator[Panel]:
    if reached.chloride:
        caption = "At the design life. Corrosion starts where the content at the bar is critical."
        draw = partial(_chloride, reached.chloride, reached.unit)
        yield Panel("Chloride against depth", caption, draw, height=2.2)
    if reached.carbonation:
        caption = "Corrosion starts where the front reaches the bar."
        draw = partial(_front, result, reached.carbonation)
        yield Panel("Carbonation against age", caption, draw, height=2.2)


def _band(axes: Axes, at: Sequence[float], values: Band, scale: float = 1.0) -> None:
    """The median with its 10 to 90 % band."""
    low, middle, high = scale * np.array([values.p10, values.p50, values.p90], dtype=float)
    axes.plot(at, middle, color=COLOURS[0], label="median", clip_on=True, zorder=3)
    if not np.array_equal(low, high, equal_nan=True):
        axes.fill_between(at, low, high, color=COLOURS[0], alpha=0.18, lw=0, label="10 to 90 %")


def _threshold(axes: Axes, curves: Curves, name: str, text: str, *, upright: bool) -> None:
    """A quantity that is the same along the curve, with its own band."""
    spread = curves.bands[name]
    low, middle, high = (values[0] or 0.0 for values in (spread.p10, spread.p50, spread.p90))
    colour = MUTED if name == "cover" else COLOURS[3]
    (axes.axvspan if upright else axes.axhspan)(low, high, color=colour, alpha=0.13, lw=0)
    dashes = (0, (1.2, 1.2)) if name == "cover" else (0, (5, 2))
    (axes.axvline if upright else axes.axhline)(middle, color=colour, lw=1.1, ls=dashes, label=text)


def _chloride(curves: Curves, unit: str, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["reached"])
    _threshold(axes, curves, "critical", "critical content", upright=False)
    _threshold(axes, curves, "cover", "cover", upright=True)
    axes.set(
        xlim=(0, curves.at[-1]), ylim=(0, None), xlabel="Depth (mm)", ylabel=f"Chloride ({unit})"
    )
    legend(axes)


def _front(result: Assessment, curves: Curves, axes: Axes) -> None:
    _band(axes, curves.at, curves.bands["reached"])
    _threshold(axes, curves, "cover", "cover", upright=False)
    marks.age_axis(axes, result.case.horizon, result.design_life)
    axes.set(ylim=(0, None), ylabel="Depth of the front (mm)")
    legend(axes)


def damage(result: Assessment) -> Iterator[Panel]:
    if not result.histories:
        return
    by_age, by_loss = result.histories.by_age, result.histories.by_steel_loss
    width, bond, section = (
        result.case.quantities[f"{name}.limit"].median for name in LIMIT_STATES[2:]
    )
    measure = result.case.choices["crack_width.measure"]
    kinds = {
        "crack_width": ("Crack width", f"Crack width, {measure} (mm)", width, 1),
        "bond_ratio": ("Bond", "Bond left (% of uncorroded)", 1 - bond, 100),
        "section_loss": ("Section loss", "Section lost (%)", section, 100),
    }

    def draw(curves: Curves, name: str, axes: Axes) -> None:
        _, text, limit, scale = kinds[name]
        _band(axes, curves.at, curves.bands[name], scale)
        marks.limit_line(axes, scale * limit, "limit")
        top = axes.get_ylim()[1]
        if name != "bond_ratio":
            # Near enough to read the limit, yet never with the whole median above the panel.
            start = curves.bands[name].p50[0] or 0.0
            top = min(1.1 * top, scale * max(8 * limit, 2 * start))
        axes.set(ylim=(-0.02 * top, top), ylabel=text)
        if curves is by_age:
            marks.age_axis(axes, result.case.horizon, result.design_life)
        else:
            axes.set(xlim=(0, curves.at[-1] or 1), xlabel="Steel lost (mm)")
        legend(axes)

    is_random = result.method != "deterministic"
    for name, (title, *_) in kinds.items():
        caption = "The band holds eight draws in ten." * is_random
        yield Panel(f"{title} against age", caption, partial(draw, by_age, name), height=2.2)
    for name in ("crack_width", "bond_ratio"):
        title = f"{kinds[name][0]} against steel loss"
        yield Panel(title, "Whatever the age.", partial(draw, by_loss, name), height=2.2)


def drivers(result: Assessment) -> Iterator[Panel]:
    name = governing(judged(result.case, result.limit_states))
    state = result.limit_states[name]
    if state.sensitivity and state.sensitivity.indices:
        indices = state.sensitivity.indices
        series = {
            "with interactions": {key: index.total for key, index in indices.items()},
            "alone": {key: index.first_order for key, index in indices.items()},
        }
        caption, measure = state.sensitivity.advice, "Sobol index (%)"
    elif state.importance:
        series, measure = {"": dict(state.importance)}, "Share of the uncertainty (%)"
        how = (
            "the closed form" if state.method == "closed-form" else "FORM's importance factors, α²"
        )
        caption = f"By {how}. Knowing the inputs at the top better would sharpen the forecast most."
    else:
        return
    keys = list(next(iter(series.values())))[:_MOST_BARS]

    def draw(axes: Axes) -> None:
        for colour, (text, shares) in zip(
            COLOURS[len(series) - 1 :: -1], series.items(), strict=True
        ):
            axes.barh(
                range(len(keys)),
                [100 * shares[key] for key in keys],
                0.62,
                color=colour,
                label=text,
            )
        axes.set_yticks(range(len(keys)), [short(key, 38) for key in keys])
        axes.set(ylim=(len(keys) - 0.45, -0.55), xlabel=measure)
        axes.grid(False, axis="y")
        axes.tick_params(axis="y", length=0)
        if len(series) > 1:
            legend(axes)

    yield Panel(f"What drives {label(name)}", caption, draw, True, 0.7 + 0.19 * len(keys), 2.2)
