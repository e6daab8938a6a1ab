"""Results in plain words."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

from rebarlife.chain import is_judged, is_reported
from rebarlife.forecast.results import LimitStateResult
from rebarlife.inputs.case import Case

_State = TypeVar("_State")

_WHOLE_YEARS_FROM = 5
_EVENTS = {
    "depassivation": "the steel has started to corrode",
    "cover_cracking": "corrosion has cracked the cover",
    "crack_width": "corrosion cracks are wider than their limit",
    "bond_loss": "the bars have lost more bond than allowed",
    "section_loss": "the bars have lost more steel than allowed",
    "penetration": "corrosion has gone deeper into the steel than allowed",
}
_ONSETS = {
    "depassivation": "the steel starts to corrode",
    "cover_cracking": "corrosion cracks the cover",
    "crack_width": "corrosion cracks grow wider than their limit",
    "bond_loss": "the bars lose more bond than allowed",
    "section_loss": "the bars lose more steel than allowed",
    "penetration": "corrosion goes deeper into the steel than allowed",
}


def percent(probability: float, digits: int = 3) -> str:
    """A probability to `digits` figures, never rounded up to certainty."""
    text = f"{100 * probability:.{digits}g}"
    if float(text) == 100:
        return "100 %" if probability == 1 else f"over {100 - 10 ** (2 - digits):g} %"
    return f"{Decimal(text):f} %" if probability >= 1e-9 else f"{text} %"


def chance(state: LimitStateResult) -> str:
    if state.is_upper_bound and state.pf_upper:
        return f"below {percent(state.pf_upper, 2)}"
    return percent(state.pf)


def years(age: float) -> str:
    text = f"{age:.0f}" if age >= 99.95 else f"{age:.3g}"
    return f"{text} year{'' if text == '1' else 's'}"


def deadline(span: float) -> str:
    """Years as advice gives them: whole, rounded down, unless they are few."""
    return years(math.floor(span) if span >= _WHOLE_YEARS_FROM else float(f"{span:.2g}"))


def due_by(age: float, today: float | None) -> str:
    if today is None:
        return f"By an age of {deadline(age)}" if age else "Now"
    return f"Within {deadline(age - today)}" if age > today else "Now"


def label(limit_state: str) -> str:
    return limit_state.replace("_", " ")


def event(limit_state: str) -> str:
    """That it has been reached, as a clause."""
    return _EVENTS[limit_state]


def joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def is_certain(state: LimitStateResult) -> bool:
    """Whether nothing random bears on it, so that it has an age and no chance."""
    return state.method == "deterministic"


def when_reached(state: LimitStateResult, horizon: float) -> str:
    """For a limit state that `is_certain`."""
    if state.service_life is None:
        return f"only after more than {years(horizon)}, if ever"
    return f"at an age of {years(state.service_life)}" if state.service_life else "at once"


def onset(name: str, state: LimitStateResult, horizon: float) -> str:
    """The same as a clause."""
    return f"{_ONSETS[name]} {when_reached(state, horizon)}"


def reported(case: Case, states: Mapping[str, _State]) -> dict[str, _State]:
    return {name: state for name, state in states.items() if is_reported(case, name)}


def judged(case: Case, states: Mapping[str, _State]) -> dict[str, _State]:
    return {name: state for name, state in states.items() if is_judged(case, name)}


def governing(states: Mapping[str, LimitStateResult]) -> str:
    """The limit state whose target is exceeded first, or else the one nearest to it."""

    def urgency(name: str) -> tuple[bool, float, float]:
        state = states[name]
        life = float("inf") if state.service_life is None else state.service_life
        return state.meets_target, life, -state.pf / state.target_pf

    return min(states, key=urgency)


def verdict(case: Case, all_states: Mapping[str, LimitStateResult]) -> str:
    """The assessment in one sentence."""
    states = judged(case, all_states)
    name = governing(states)
    state = states[name]
    missed = [state for state in states.values() if not state.meets_target]
    if len(states) == 1:
        targets = "its target"
    elif len(missed) in (0, len(states)):
        targets = f"all {len(states)} of its targets" if len(states) > 2 else "both of its targets"
    else:
        targets = f"{len(missed)} of its {len(states)} targets"
    if not missed:
        verb = "meets"
    else:
        verb = "is not shown to meet" if all(s.is_upper_bound for s in missed) else "misses"

    opening = f"{case.name} {verb} {targets} for a design life of {years(case.design_life)}"
    if is_certain(state):
        return f"{opening}: {onset(name, state, case.horizon)}."
    accepted = f"the accepted {percent(state.target_pf)}"
    if state.is_upper_bound and not state.meets_target:
        outlook = f"but more samples are needed to show that it is below {accepted}"
    elif state.service_life is None:
        outlook = f"and it stays below {accepted} for at least {years(case.horizon)}"
    elif state.service_life == 0:
        outlook = f"and it is above {accepted} from the start"
    else:
        outlook = f"and it exceeds {accepted} at an age of {years(state.service_life)}"
    return f"{opening}: the chance that {event(name)} by then is {chance(state)}, {outlook}."
