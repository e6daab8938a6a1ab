"""Observations that a treatment may have given another meaning."""

from collections.abc import Iterator, Sequence

from rebarlife.inputs.case import Case
from rebarlife.inputs.observations.entry import Observation

_HIDDEN_BY_OVERLAY = ("cracked", "crack_width", "damaged_share", "corroding", "potential")
_MOVED_BY_CURRENT = ("corrosion_rate", "potential", "corroding")


def treatment_doubts(case: Case, observations: Sequence[Observation]) -> Iterator[str]:
    def seen(kinds: Sequence[str], start: float, end: float = float("inf")) -> str:
        found = {one.kind for one in observations if start < (one.age or 0.0) < end}
        return ", ".join(kind for kind in kinds if kind in found)

    if overlay := next((one for one in case.treatments if one.kind == "overlay"), None):
        if any(one.kind == "cover" and one.age is None for one in observations):
            yield (
                f"Covers without an age are taken to be from before the overlay of {overlay.name}. "
                "If they were measured through it, give their age, or it counts twice."
            )
        if kinds := seen(_HIDDEN_BY_OVERLAY, overlay.age):
            yield (
                f"{kinds}: observed after the overlay of {overlay.name}, which in the model undoes "
                "no damage. Count what it repaired or hid as damaged, or leave these out: "
                "otherwise the forecast is too hopeful."
            )
    for one in (one for one in case.treatments if one.kind == "cathodic-protection"):
        end = one.age + case.quantities[f"{one.name}.life"].median
        if kinds := seen(_MOVED_BY_CURRENT, one.age, end):
            yield (
                f"{kinds}: observed under the cathodic protection of {one.name}, but read as of "
                "unprotected steel. Leave these out, unless the steel had depolarised."
            )
