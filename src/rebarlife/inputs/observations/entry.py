"""One observation, however it was given, and the checks that it must pass."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from rebarlife.errors import InputError, located
from rebarlife.inputs.records.profiles import require_within_mass
from rebarlife.inputs.schema import LONGEST_HORIZON
from rebarlife.inputs.tables import Measurement

AGELESS = ("cover", "corrosion_rate")
_FINEST = 1e-6
_FINEST_SHARE = 1e-3
_MOST_MILLIVOLTS = 2000.0
NO_SD = "a potential has no sd", "Leave it out: the odds that it gives allow for its error."


class Position(NamedTuple):
    """A place on a grid: its `row` and `column` from 0, and what the file calls them."""

    row: int
    column: int
    row_label: str
    column_label: str
    has_axes: bool = False
    """Whether they are coordinates, y and x."""


@dataclass(frozen=True)
class Observation:
    """`age` is in years, and `depth` the middle of a slice of `thickness`, in mm.

    Without a `location`, it is a spot of its own.
    """

    kind: str
    location: str | None
    age: float | None
    depth: float | None
    value: Measurement | bool
    sd: Measurement | None
    file: str
    place: str
    thickness: float = 0.0
    position: Position | None = None
    limit_state: str | None = None

    def error(self, cause: str, fix: str) -> InputError:
        return InputError(cause, fix, self.place, self.file)

    @property
    def source(self) -> str:
        return f"{self.file}, {self.place}"

    def to_dict(self) -> dict[str, Any]:
        measured = self.value if isinstance(self.value, Measurement) else None
        return {
            "kind": self.kind,
            "location": self.location,
            "age": self.age,
            "depth": self.depth,
            "value": measured.value if measured else self.value,
            "unit": measured and measured.unit.name,
            "censored": measured and measured.censored,
            "sd": self.sd and self.sd.value,
            "sd_unit": self.sd and self.sd.unit.name,
            "source": self.source,
            "limit_state": self.limit_state,
        }


def checked(one: Observation, usual_sd: Mapping[str, Measurement]) -> Observation:
    """The observation, with the `usual_sd` of its kind if it has none of its own."""
    kind, value = one.kind, one.value
    if one.age is None and kind not in AGELESS:
        raise one.error(f"the age of this {kind} observation is missing", "Give its age or date.")
    if one.age is not None and not (kind in AGELESS or one.age > 0):
        raise one.error("the age is 0", "Give the time since construction.")
    if (one.age or 0) > LONGEST_HORIZON:
        raise one.error(f"the age is {one.age:g} years", "Give the time since construction.")
    if one.depth is None and kind == "chloride":
        raise one.error("the depth is missing", 'Give the middle of the slice, as in "15 mm".')
    if one.depth is not None and kind != "chloride":
        raise one.error("only chloride has a depth", "Give what was found as the value.")
    if one.limit_state and kind != "damaged_share":
        raise one.error("only a damaged_share has a limit_state", "Leave it out.")
    if isinstance(value, bool):
        if one.sd:
            raise one.error("a yes or no has no sd", "Leave it out: findings count as certain.")
        return one
    if kind == "potential":
        return _checked_potential(one, value)
    if value.value < 0:
        raise one.error("the value is negative", 'Give 0, or a limit such as "<0.01".')
    if kind == "damaged_share":
        return _checked_share(one, value, one.sd or usual_sd.get(kind))
    if kind == "chloride":
        require_within_mass(value, one.error)
    if (sd := one.sd or usual_sd.get(kind)) is None:
        raise one.error(
            "the measurement error is missing",
            f"Give its sd, or one for all under [inspection], as in sd = {{ {kind} = "
            f'"{value.unit.show(float(f"{value.value / 20 or 1:.1g}"))}" }}.',
        )
    with located(key=one.place, file=one.file):
        require_sd(sd)
    if sd.unit.basis == value.unit.basis and sd.internal < _FINEST * value.internal:
        raise one.error("the sd is under a millionth of the value", "Check both units.")
    return replace(one, sd=sd)


def _checked_potential(one: Observation, value: Measurement) -> Observation:
    if one.sd:
        raise one.error(*NO_SD)
    if value.censored:
        raise one.error("a potential cannot be a limit", "Give the reading itself.")
    if abs(value.internal) > _MOST_MILLIVOLTS:
        cause = f"steel in concrete has no potential of {value.unit.show(value.value)}"
        raise one.error(cause, "Check the unit, and empty the cells where nothing was read.")
    return one


def _checked_share(one: Observation, value: Measurement, sd: Measurement | None) -> Observation:
    """A missing sd is left for the survey as a whole to settle."""
    for what, share in (("share", value), ("sd", sd)):
        if share and share.internal > 1:
            fix = 'Give a share of the surface, as in "3 %". A bare number is a fraction of 1.'
            raise one.error(f"the {what} is {100 * share.internal:g} %, which is above 100 %", fix)
    with located(key=one.place, file=one.file):
        if sd and require_sd(sd).internal < _FINEST_SHARE:
            raise InputError("the sd is under 0.1 %", "No survey is that exact: give its error.")
    return replace(one, sd=sd, limit_state=one.limit_state or "cover_cracking")


def require_sd(sd: Measurement) -> Measurement:
    if sd.censored or sd.value <= 0:
        raise InputError(
            "the sd must be a number above 0", "No measurement is exact: give its error."
        )
    return sd
