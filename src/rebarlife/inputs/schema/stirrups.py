"""The stirrups that confine the bar."""

from typing import Annotated

from rebarlife.inputs.schema.keys import POSITIVE, QuantityKey, Table
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity


class Stirrups(Table):
    diameter: Annotated[
        Quantity | None,
        QuantityKey("diameter of a stirrup", units.LENGTH, POSITIVE, usual=("4 mm", "25 mm")),
    ] = None
    spacing: Annotated[
        Quantity | None,
        QuantityKey("spacing of the stirrups", units.LENGTH, POSITIVE, usual=("30 mm", "600 mm")),
    ] = None
    legs: Annotated[
        Quantity | None, QuantityKey("legs of each stirrup", units.NUMBER, POSITIVE, usual=(1, 12))
    ] = None
    bars: Annotated[
        Quantity | None,
        QuantityKey("main bars that share the legs", units.NUMBER, POSITIVE, usual=(1, 30)),
    ] = None
    yield_strength: Annotated[
        Quantity | None,
        QuantityKey(
            "yield strength of the stirrups", units.STRESS, POSITIVE, usual=("200 MPa", "900 MPa")
        ),
    ] = None
