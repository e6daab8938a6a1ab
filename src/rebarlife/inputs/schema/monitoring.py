"""The tables for an element whose cracks are being watched."""

from typing import Annotated

from rebarlife.inputs import units
from rebarlife.inputs.quantity import Quantity
from rebarlife.inputs.schema.keys import POSITIVE, ChoiceKey, QuantityKey, Table

PER_LENGTH = units.Dimension("inverse length", ("1/mm", "1/in"), {"1/mm": 1.0, "1/in": 1 / 25.4})


class Monitoring(Table):
    symptom: Annotated[
        str | None,
        ChoiceKey("what is watched", ("crack_width", "bond_loss"), default="crack_width"),
    ] = None
    limit: Annotated[
        Quantity | None,
        QuantityKey("limit of the symptom", units.LENGTH, POSITIVE, may_be_random=False),
    ] = None
    gamma_rate: Annotated[
        Quantity | None,
        QuantityKey("rate of the gamma process", PER_LENGTH, POSITIVE, may_be_random=False),
    ] = None


class Repair(Table):
    preventive_cost: Annotated[
        Quantity | None,
        QuantityKey("cost of a repair before failure", units.NUMBER, may_be_random=False),
    ] = None
