"""Page one of an assessment: the answer, what to do and when, and what that rests on."""

from collections import Counter
from collections.abc import Iterator

from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import key_label
from rebarlife.forecast.words.wording import (
    deadline,
    due_by,
    governing,
    is_certain,
    joined,
    judged,
    label,
    percent,
    reported,
    years,
)
from rebarlife.report.assess.extent import correlation_used, extent_answer
from rebarlife.report.common import basis, cells
from rebarlife.report.common.tables import has_only_ages
from rebarlife.report.common.today import today_in_words, today_of
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Action, PageOne

_NOTABLE_SHARE = 0.15
_Due = tuple[float, Action]
"""An action, and the age at which it falls due."""


def page_one(result: Assessment, figure: Panel) -> PageOne:
    case = result.case
    rests_on = basis.rests_on(case, result.inputs, observed=_observed(result))
    if result.extent and result.extent.elements > 1:
        rests_on.append(f"For the band of the damaged share, {correlation_used(result)}.")
    return PageOne(
        text=list(filter(None, map(" ".join, (_answer(result), extent_answer(result))))),
        actions=list(_actions(result)),
        figure=figure,
        rests_on=rests_on,
        unchecked=basis.unchecked(case, result.inputs, result.limit_states, result.warnings),
    )


def meaning(result: Assessment) -> str:
    sentence = f"Each chance is the one {cells.pf_meaning(result)}."
    if has_only_ages(result):
        sentence = (
            "These ages allow for no scatter in the inputs. Real concrete varies, so parts of the "
            "surface will get there sooner."
        )
    is_named = "depassivation" in reported(result.case, result.limit_states)
    return sentence + " Depassivation is the start of corrosion." * is_named


def _answer(result: Assessment) -> Iterator[str]:
    yield meaning(result)
    if (today := today_of(result)) is not None:
        yield today_in_words(result, today)


def _observed(result: Assessment) -> str:
    if not result.updating:
        return ""
    counts = Counter(one["kind"] for one in result.updating.observations)
    names = {"cracked": "cracking", "corroding": "corrosion", "potential": "half-cell potential"}
    parts = [f"{names.get(kind, label(kind))} ({count:,})" for kind, count in counts.items()]
    return f"This structure's readings of {joined(parts)}."


def _actions(result: Assessment) -> Iterator[Action]:
    """In the order in which they fall due."""
    today, end = today_of(result), result.design_life
    states = judged(result.case, result.limit_states)
    name = governing(states)
    state = states[name]
    due = [*_repair_by_extent(result, today), *_treatments(result)]
    if today is not None and today >= end:
        due.append((today, Action("Now", "The design life is over. Set a new one, and assess it.")))
    elif state.meets_target:
        what = f"The targets call for no {'other ' * bool(due)}change or repair."
        due.append((end, Action(f"Up to {years(end)}", f"{what} Keep to routine inspections.")))
    if not state.meets_target and (state.is_upper_bound or state.service_life is None):
        due.append((0, Action("Before deciding", "Repeat the calculation more precisely.")))
    elif not state.meets_target:
        due += _remedies(result, name, state.service_life or 0.0, today)
    yield from (action for _, action in sorted(due, key=lambda each: each[0]))
    if result.case.options:
        what = "Weigh the case's options by cost: acting sooner than the targets demand may pay."
        yield Action("Before deciding", what)
    yield from firming_up(result, name)


def _remedies(result: Assessment, name: str, life: float, today: float | None) -> Iterator[_Due]:
    remedy = "protect the steel" if name == "depassivation" else "repair or protect"
    state = result.limit_states[name]
    why = f"the chance of {label(name)} exceeds the accepted {percent(state.target_pf)}"
    if is_certain(state):
        why = f"{label(name)} is reached"
    if today is None:
        what = "Change the design to meet the targets: more cover, a denser mix or protection."
        yield -1, Action("If not yet built", what)
        when = f"by an age of {deadline(life)}" if life >= 1 else "now"
        what = f"Inspect {when}, and {remedy} if the findings agree."
        yield life, Action("If already built", what)
    elif life <= today:
        since = f"from an age of {years(life)}" if life else "from the start"
        yield life, Action("Now", f"Map the damage, and plan repair or protection: {why} {since}.")
    else:
        yield life, Action(due_by(life, today), f"Inspect again, and {remedy} before {why}.")


def _repair_by_extent(result: Assessment, today: float | None) -> Iterator[_Due]:
    """Due at the last age at which the share is under its limit with a chance of 90 %."""
    if not (extent := result.extent):
        return

    def last_below(chance: float) -> float | None:
        ages = zip((0.0, *result.years), extent.pf_curve, strict=False)
        return next((before for before, pf in ages if pf >= chance), None)

    early, even = last_below(0.1), last_below(0.5)
    if early is None or early >= max(result.design_life, today or 0):
        return
    over = f"the damaged share is over its limit of {percent(extent.limit)}"
    if extent.elements == 1:
        why = f"after an age of {years(early)}, {over}"
    elif today is not None and (now := extent.outlook[0].pf) >= 0.1:
        why = f"the chance that {over} today is {'over 99 %' if now > 0.99 else percent(now, 2)}"
    else:
        why = f"after an age of {years(early)}, there is a real chance (10 % or more) that {over}"
        why += f". After {years(even)}, it is more likely than not" if even and even > early else ""
    yield early, Action(due_by(early, today), f"Budget for repair: {why}.")


def _treatments(result: Assessment) -> Iterator[_Due]:
    today = today_of(result) or 0.0
    due = [one for one in result.case.treatments if today < one.age <= result.design_life]
    for kind in dict.fromkeys(one.kind for one in due):
        ages = [one.age for one in due if one.kind == kind]
        what = f"Apply the {kind.replace('-', ' ')}, which the forecast counts on."
        yield ages[0], Action(f"At {joined([f'{age:.3g}' for age in ages])} years", what)


def planned(result: Assessment) -> list[Action]:
    """The treatments still to come."""
    return [action for _, action in _treatments(result)]


def firming_up(result: Assessment, name: str) -> Iterator[Action]:
    """The preset that matters most, where the result says which that is."""
    presets = result.case.presets
    shares = {
        key: share
        for key, share in result.limit_states[name].importance.items()
        if key in presets and presets[key].is_tabulated and share >= _NOTABLE_SHARE
    }
    if shares:
        key = max(shares, key=shares.__getitem__)
        yield Action(
            "To be surer",
            f"Get data on the {key_label(key)}. It is a typical value here, and makes up "
            f"{percent(shares[key], 2)} of the uncertainty.",
        )
