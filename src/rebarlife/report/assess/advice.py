"""Page one of an assessment: the answer, what to do and when, and what that rests on."""

from collections import Counter
from collections.abc import Iterator

from rebarlife.forecast.labels import key_label
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.wording import (
    deadline,
    governing,
    is_certain,
    joined,
    judged,
    label,
    percent,
    reported,
    years,
)
from rebarlife.report.common import basis, cells
from rebarlife.report.common.ages import today_of
from rebarlife.report.common.tables import has_only_ages
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Action, PageOne

_NOTABLE_SHARE = 0.15


def page_one(result: Assessment, figure: Panel) -> PageOne:
    case = result.case
    return PageOne(
        text=[" ".join(_answer(result))],
        actions=list(_actions(result)),
        figure=figure,
        rests_on=basis.rests_on(case, result.inputs, observed=_observed(result)),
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
        yield f"Today is the last inspection, at an age of {years(today)}."


def _observed(result: Assessment) -> str:
    if not result.updating:
        return ""
    counts = Counter(one["kind"] for one in result.updating.observations)
    names = {"cracked": "cracking", "corroding": "corrosion"}
    parts = [f"{names.get(kind, label(kind))} ({count:,})" for kind, count in counts.items()]
    return f"This structure's readings of {joined(parts)}."


def _actions(result: Assessment) -> Iterator[Action]:
    today = today_of(result)
    states = judged(result.case, result.limit_states)
    name = governing(states)
    state = states[name]
    if state.meets_target:
        other = "other " * bool(result.case.treatments)
        what = f"The targets call for no {other}change or repair. Keep to routine inspections."
        if today is not None and today >= result.design_life:
            yield Action("Now", "The design life is over. Set a new one, and assess it.")
        else:
            yield Action(f"Up to {years(result.design_life)}", what)
    elif state.is_upper_bound or state.service_life is None:
        yield Action("Before deciding", "Repeat the calculation more precisely.")
    else:
        yield from _remedies(result, name, state.service_life, today)
    yield from planned(result)
    yield from firming_up(result, name)


def _remedies(result: Assessment, name: str, life: float, today: float | None) -> Iterator[Action]:
    remedy = "protect the steel" if name == "depassivation" else "repair or protect"
    state = result.limit_states[name]
    why = f"the chance of {label(name)} exceeds the accepted {percent(state.target_pf)}"
    if is_certain(state):
        why = f"{label(name)} is reached"
    if today is None:
        changes = "more cover, a denser mix or protection"
        yield Action("If not yet built", f"Change the design to meet the targets: {changes}.")
        when = f"by an age of {deadline(life)}" if life >= 1 else "now"
        yield Action("If already built", f"Inspect {when}, and {remedy} if the findings agree.")
    elif life <= today:
        since = f"from an age of {years(life)}" if life else "from the start"
        yield Action("Now", f"Map the damage, and plan repair or protection: {why} {since}.")
    else:
        yield Action(
            f"Within {deadline(life - today)}", f"Inspect again, and {remedy} before {why}."
        )


def planned(result: Assessment) -> Iterator[Action]:
    """The treatments still to come."""
    today = today_of(result) or 0.0
    due = [one for one in result.case.treatments if today < one.age <= result.design_life]
    for kind in dict.fromkeys(one.kind for one in due):
        ages = joined([f"{one.age:.3g}" for one in due if one.kind == kind])
        what = f"Apply the {kind.replace('-', ' ')}, which the forecast counts on."
        yield Action(f"At {ages} years", what)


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
