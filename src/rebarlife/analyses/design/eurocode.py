"""The cover that EN 1992-1-1:2004 deems to satisfy, to set beside a designed one."""

from dataclasses import dataclass

from rebarlife.inputs.case import Case
from rebarlife.inputs.schema.exposure import CLASSES

# Table 4.4N: structural class S4 is for 50 years, and S6, with 10 mm more, for 100.
_MINIMUM = dict(zip(CLASSES, (15, 25, 25, 30, 35, 40, 45, 35, 40, 45), strict=True))
_FOR_100_YEARS = _DEVIATION = 10


@dataclass(frozen=True)
class EurocodeCover:
    """In mm, for a working `life` of 50 or 100 years."""

    exposure: str
    life: int
    minimum: int
    nominal: int

    def __str__(self) -> str:
        return (
            f"EN 1992-1-1:2004 gives a nominal cover of {self.nominal} mm for {self.exposure} and "
            f"{self.life} years (Table 4.4N plus {_DEVIATION} mm), to be compared with the mean "
            "cover. National annexes differ."
        )


def eurocode_cover(case: Case) -> EurocodeCover | None:
    """None without an exposure class."""
    if (exposure := case.choices.get("exposure.class")) is None:
        return None
    is_long = round(case.design_life, 6) > 50
    minimum = _MINIMUM[exposure] + _FOR_100_YEARS * is_long
    return EurocodeCover(exposure, 100 if is_long else 50, minimum, minimum + _DEVIATION)
