"""The table that asks how much of the surface is damaged."""

from rebarlife.inputs.schema.keys import POSITIVE, Table, choice_key, quantity_key
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES, OPEN_FRACTION
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity


class Extent(Table):
    limit_state: str | None = choice_key(
        "what counts as damage; by default cover_cracking, or else depassivation", LIMIT_STATES
    )
    limit: Quantity | None = quantity_key(
        "damaged share of the surface that calls for repair",
        units.FRACTION,
        OPEN_FRACTION,
        default="10 %",
        may_be_random=False,
    )
    area: Quantity | None = quantity_key(
        "area of the surface", units.AREA, POSITIVE, may_be_random=False
    )
