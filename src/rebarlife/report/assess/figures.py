"""The figures of an assessment."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import in_plain_words, key_title
from rebarlife.forecast.words.wording import governing, judged, label, reported
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.report.common import cells
from rebarlife.report.common.ages import age_axis
from rebarlife.report.common.tables import has_only_ages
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
_FINDINGS = {"corroding": "depassivation", "cracked": "cover_cracking"}
_FEWEST_SPOTS = 10


def timeline(result: Assessment) -> Panel:
    states, horizon = reported(result.case, result.limit_states), result.case.horizon
    is_fixed = has_only_ages(result)

    def draw(axes: Axes) -> None:
        rows = range(len(states))
        lives = [horizon if s.service_life is None else s.service_life for s in states.values()]
        axes.barh(rows, horizon, 0.56, color=FAINT)
        axes.barh(rows, lives, 0.56, color=[COLOURS[LIMIT_STATES.index(name)] for name in states])
        for row, state in enumerate(states.values()):
            if state.time.p50 is not None and not is_fixed:
                axes.plot(state.time.p50, row, "D", color=INK, markeredgecolor="white", ms=5.5)
            is_missed = state.governs and not state.meets_target
            note = cells.service_life(state, horizon) + ", not met" * is_missed
            note += ", does not govern" * (not state.governs)
            weight = "bold" if is_missed else "normal"
            beside = axes.get_yaxis_transform()
            axes.text(1.012, row, note, va="center", weight=weight, transform=beside)
        axes.set_yticks(rows, list(map(cells.title, states)))
        axes.set_ylim(len(states) - 0.45, -0.55)
        axes.grid(False)
        axes.tick_params(axis="y", length=0)
        age_axis(axes, result)
        legend(axes)

    end = "the damage is reached" if is_fixed else "the chance of the damage exceeds its target"
    caption = f"Each bar ends when {end}. It should reach the design life."
    if not is_fixed and any(state.time.p50 is not None for state in states.values()):
        caption += " A diamond marks the age at which the damage is as likely as not."
    right = 1.5 if all(state.governs for state in states.values()) else 1.8
    return Panel("Service lives", caption, draw, True, 0.7 + 0.2 * len(states), 1.0, right)


def _curves(result: Assessment, axes: Axes, *, as_beta: bool) -> None:
    def shown(pf: Values) -> Array:
        clipped = np.clip(pf, 1e-300, 1 - 1e-16)
        return np.asarray(-special.ndtri(clipped) if as_beta else clipped)

    states = reported(result.case, result.limit_states)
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
    age_axis(axes, result)
    values = [pf for state in states.values() for pf in (state.pf, state.target_pf) if pf > 1e-8]
    if not as_beta:
        values += _surveys(result, axes)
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


def shares_found(result: Assessment) -> list[tuple[str, float, float]]:
    """The limit state, age and damaged share of each survey, of an area or of enough spots."""
    if not result.updating:
        return []
    spots: dict[tuple[str, float], list[bool]] = {}
    for one in result.updating.observations:
        if one["kind"] in _FINDINGS:
            spots.setdefault((_FINDINGS[one["kind"]], one["age"]), []).append(one["value"])
    return [
        *((one.limit_state, one.age, one.share) for one in result.updating.surveys),
        *(
            (*at, sum(found) / len(found))
            for at, found in spots.items()
            if len(found) >= _FEWEST_SPOTS
        ),
    ]


def _surveys(result: Assessment, axes: Axes) -> list[float]:
    """Draws the shares that were found, and gives them."""
    shares: list[float] = []
    for name, age, share in shares_found(result):
        # The axis is logarithmic, and has no place for none.
        if share:
            colour, text = COLOURS[LIMIT_STATES.index(name)], "found by survey" * (not shares)
            axes.plot(age, share, "s", color=colour, mec=INK, mew=0.8, label=text, zorder=5)
            shares.append(share)
    return shares


def has_risk_to_show(result: Assessment) -> bool:
    """Not if nothing is random, nothing ever fails, or all has failed from the start."""
    curves = [state.pf_curve for state in reported(result.case, result.limit_states).values()]
    return not (has_only_ages(result) or all(marks.is_flat([pf], max(pf)) for pf in curves))


def probability(result: Assessment) -> Panel:
    caption = (
        "The chance of each kind of damage by each age. Thin level lines are the targets, and dots "
        "the service lives. Any shading is two standard errors."
    )
    return Panel("Failure probability", caption, partial(_curves, result, as_beta=False), True, 2.1)


def reliability(result: Assessment) -> Panel:
    caption = "The same curves and targets as β = −Φ⁻¹(pf). Higher is safer."
    return Panel("Reliability index", caption, partial(_curves, result, as_beta=True))


def before_and_after(result: Assessment) -> Iterator[Panel]:
    """The probabilities, and then the inputs."""
    if not (updating := result.updating):
        return
    states = reported(result.case, result.limit_states)

    def curves(axes: Axes) -> None:
        for name, state in states.items():
            colour = COLOURS[LIMIT_STATES.index(name)]
            axes.plot(result.years, updating.prior[name].pf_curve, color=colour, lw=0.9, ls=":")
            axes.plot(result.years, state.pf_curve, color=colour, label=cells.title(name))
        age_axis(axes, result)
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
        axes.set_yticks(range(len(keys)), [short(key_title(key), 26) for key in keys], size=6.3)
        axes.set(ylim=(len(keys) - 0.4, -0.6), xlabel="From the prior median (prior sd)")
        axes.grid(False, axis="y")
        legend(axes)

    caption = "Dotted lines are the forecast without the inspections."
    name = "Prior and updated probability"
    yield Panel("Before and after inspection", caption, curves, True, 2.1, name=name)
    if keys:
        caption = "Medians with 10 to 90 %, for those that change most."
        yield Panel("Prior and updated inputs", caption, inputs, left=1.35)


def drivers(result: Assessment) -> Iterator[Panel]:
    name = governing(judged(result.case, result.limit_states))
    state = result.limit_states[name]
    if state.sensitivity and state.sensitivity.indices:
        indices = state.sensitivity.indices
        series = {
            "with interactions": {key: index.total for key, index in indices.items()},
            "alone": {key: index.first_order for key, index in indices.items()},
        }
        caption, measure = in_plain_words(state.sensitivity.advice), "Sobol index (%)"
    elif state.importance:
        series, measure = {"": dict(state.importance)}, "Share of the uncertainty (%)"
        caption = "Knowing the inputs at the top better would sharpen the forecast most."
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
        axes.set_yticks(range(len(keys)), [short(key_title(key), 38) for key in keys])
        axes.set(ylim=(len(keys) - 0.45, -0.55), xlabel=measure)
        axes.grid(False, axis="y")
        axes.tick_params(axis="y", length=0)
        if len(series) > 1:
            legend(axes)

    yield Panel(f"What drives {label(name)}", caption, draw, True, 0.7 + 0.19 * len(keys), 2.2)
