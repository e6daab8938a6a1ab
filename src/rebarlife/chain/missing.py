"""Every key that a case lacks, in one message."""

import json
from collections.abc import Callable

from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.validation import MissingKey
from rebarlife.inputs.schema import KEYS


def all_missing(case: Case, first: MissingKey, probe: Callable[[Case], object]) -> MissingKey:
    """`probe` raised `first`. It is tried again with stand-ins, until it lacks nothing more."""
    stand_ins: dict[str, object] = {}
    needs = first.needs
    while needs and not stand_ins.keys() & needs:
        stand_ins |= {key: KEYS[key].stand_in for key in needs}
        try:
            probe(case.with_overrides(stand_ins))
        except MissingKey as error:
            needs = error.needs
        except InputError:
            break
    listed = ", ".join(map(_with_typical, stand_ins))
    if more := len(stand_ins) - len(first.needs):
        others = "1 more key is" if more == 1 else f"{more} more keys are"
        fix = f"Add them all; the values here are only typical: {listed}."
        return MissingKey(f"{first.cause}, and {others} missing", fix, first.key)
    if "=" in listed:
        return MissingKey(first.cause, f"{first.fix} Typical: {listed}.", first.key)
    return first


def _with_typical(key: str) -> str:
    typical = KEYS[key].typical
    return key if typical is None else f"{key} = {json.dumps(typical)}"
