"""The tables that protect a new element: a barrier, another steel, an inhibitor."""

from rebarlife.inputs.schema.keys import POSITIVE, ZERO_TO_ONE, Table, choice_key, quantity_key
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

MOST_APPLICATIONS = 100


class Barrier(Table):
    type: str | None = choice_key(
        "what covers the face from the start", ("membrane", "sealer"), typical="membrane"
    )
    efficiency: Quantity | None = quantity_key(
        "share of the build-up that it holds back when new", units.FRACTION, ZERO_TO_ONE
    )
    life: Quantity | None = quantity_key(
        "time in which its efficiency falls to 0",
        units.TIME,
        POSITIVE,
        usual=("1 year", "60 year"),
    )
    applications: Quantity | None = quantity_key(
        "how often it is applied, the first time included",
        units.NUMBER,
        Range(1.0, MOST_APPLICATIONS),
        default=1,
        may_be_random=False,
    )
    price: Quantity | None = quantity_key(
        "price of one application, per m²", units.NUMBER, default=0, may_be_random=False
    )


class Steel(Table):
    type: str | None = choice_key(
        "kind of bar", ("black", "epoxy", "stainless", "galvanised", "a1035"), default="black"
    )


class Inhibitor(Table):
    type: str | None = choice_key(
        "corrosion inhibitor in the mix",
        ("calcium-nitrite", "amine-ester"),
        typical="calcium-nitrite",
    )
    dose: Quantity | None = quantity_key(
        "its volume per volume of concrete",
        units.DOSE,
        usual=("4.9 l/m3", "30.4 l/m3"),
        may_be_random=False,
        typical="15 l/m3",
    )
