"""An entry of `[[treatment]]`. inputs/case/treatments.py checks it against the rest of the case."""

from typing import Annotated, Any

from rebarlife.inputs.schema.keys import POSITIVE, ZERO_TO_ONE, ChoiceKey, Table, quantity_key
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

KEYS_OF_KIND = {
    "sealer": ("life",),
    "overlay": ("remove", "thickness", "diffusion", "ageing"),
    "cathodic-protection": ("life", "efficiency"),
}
_LAYER = Range(high=1000.0)


class Treatment(Table):
    kind: Annotated[str, ChoiceKey("what is done", tuple(KEYS_OF_KIND))]
    age: Quantity | None = quantity_key(
        "age of the element when it is done",
        units.TIME,
        Range(high=1000.0, advice="Nothing can be treated before it is built."),
        may_be_random=False,
        typical="20 year",
    )
    date: Any = None
    price: Quantity | None = quantity_key(
        "price per m², or per cost.per", units.NUMBER, default=0, may_be_random=False
    )
    life: Quantity | None = quantity_key(
        "how long it works",
        units.TIME,
        POSITIVE,
        usual=("1 year", "100 year"),
        may_be_random=False,
    )
    remove: Quantity | None = quantity_key(
        "depth of old concrete taken off", units.LENGTH, _LAYER, default="0 mm", may_be_random=False
    )
    thickness: Quantity | None = quantity_key(
        "thickness of the new layer",
        units.LENGTH,
        _LAYER,
        usual=("5 mm", "200 mm"),
        may_be_random=False,
    )
    diffusion: Quantity | None = quantity_key(
        "diffusion coefficient of the new layer, as chloride.diffusion",
        units.DIFFUSIVITY,
        usual=("1e-14 m2/s", "1e-10 m2/s"),
    )
    ageing: Quantity | None = quantity_key(
        "ageing exponent of the new layer", units.NUMBER, ZERO_TO_ONE, usual=(0, 0.9)
    )
    efficiency: Quantity | None = quantity_key(
        "share by which steel loss slows", units.FRACTION, ZERO_TO_ONE, default="100 %"
    )
