"""The stirrups that confine the bar."""

from rebarlife.inputs.schema.keys import POSITIVE, Table, quantity_key
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity


class Stirrups(Table):
    diameter: Quantity | None = quantity_key(
        "diameter of a stirrup",
        units.LENGTH,
        POSITIVE,
        usual=("4 mm", "25 mm"),
        typical="8 mm",
        is_bar=True,
    )
    spacing: Quantity | None = quantity_key(
        "spacing of the stirrups",
        units.LENGTH,
        POSITIVE,
        usual=("30 mm", "600 mm"),
        typical="150 mm",
    )
    legs: Quantity | None = quantity_key(
        "legs of each stirrup", units.NUMBER, POSITIVE, usual=(1, 12), typical=2
    )
    bars: Quantity | None = quantity_key(
        "main bars that share the legs", units.NUMBER, POSITIVE, usual=(1, 30), typical=4
    )
    yield_strength: Quantity | None = quantity_key(
        "yield strength of the stirrups",
        units.STRESS,
        POSITIVE,
        usual=("200 MPa", "900 MPa"),
        typical="500 MPa",
    )
