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


class Position(NamedTuple):
    """A place on a grid: its `row` and `column` from 0, and what the file calls them."""

    row: int
    column: int
    row_label: str
    column_label: str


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
    if isinstance(value, bool):
        if one.sd:
            raise one.error("a yes or no has no sd", "Leave it out: findings count as certain.")
        return one
    if value.value < 0:
        raise one.error("the value is negative", 'Give 0, or a limit such as "<0.01".')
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


def require_sd(sd: Measurement) -> Measurement:
    if sd.censored or sd.value <= 0:
        raise InputError(
            "the sd must be a number above 0", "No measurement is exact: give its error."
        )
    return sd
