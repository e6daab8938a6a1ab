"""`[cost]`, and an entry of `[[option]]`. inputs/case/options.py makes a case of each option."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, StrictStr

from rebarlife.errors import InputError
from rebarlife.inputs.schema.keys import ANY_NUMBER, ZERO_TO_ONE, Table, choice_key, quantity_key
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.inputs.schema.owner.treatment import Treatment
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

_RATE = Range(-0.2, 0.5, advice='A rate of 1 % is written "1 %".')


def _label(longest: int) -> AfterValidator:
    def checked(text: str) -> str:
        if len(text := " ".join(text.split())) > longest:
            raise InputError("this is too long", f"Keep to {longest} characters.")
        return text

    return AfterValidator(checked)


class Cost(Table):
    currency: Annotated[StrictStr, _label(20)] = ""
    per: str | None = choice_key(
        "area that all prices and costs are for", ("m2", "ft2", "yd2"), default="m2"
    )
    first: Quantity | None = quantity_key(
        "first cost that all options share", units.NUMBER, default=0, may_be_random=False
    )
    from_age: Quantity | None = quantity_key(
        "age from which costs count, and to which they are discounted",
        units.TIME,
        Range(high=1000.0),
        formula="the last inspection, or 0",
        may_be_random=False,
    )
    period: Quantity | None = quantity_key(
        "age before which costs count",
        units.TIME,
        Range(high=1000.0, open_low=True),
        formula="design_life",
        may_be_random=False,
    )
    limit_state: str | None = choice_key(
        "what calls for a repair", LIMIT_STATES, default="cover_cracking"
    )
    repair_price: Quantity | None = quantity_key(
        "price of a repair, per area repaired", units.NUMBER, may_be_random=False
    )
    repair_share: Quantity | None = quantity_key(
        "share of a failed spot that each repair takes in",
        units.FRACTION,
        ZERO_TO_ONE,
        default="100 %",
        may_be_random=False,
    )
    repair_interval: Quantity | None = quantity_key(
        "time between the repairs of a spot",
        units.TIME,
        Range(1.0, 1000.0),
        default="20 year",
        may_be_random=False,
    )
    inflation: Quantity | None = quantity_key(
        "yearly rise of prices",
        units.FRACTION,
        _RATE,
        usual=("0 %", "15 %"),
        default="0 %",
        may_be_random=False,
    )
    discount_rate: Quantity | None = quantity_key(
        "yearly discount rate",
        units.FRACTION,
        _RATE,
        usual=("0 %", "15 %"),
        default="0 %",
        may_be_random=False,
    )


class Option(Table):
    name: Annotated[StrictStr, _label(80)]
    cost: Quantity | None = quantity_key(
        "what it adds to the first cost", units.NUMBER, ANY_NUMBER, default=0, may_be_random=False
    )
    set: dict[str, Any] = Field(default_factory=dict)
    treatments: list[Treatment] = Field(default_factory=list)
