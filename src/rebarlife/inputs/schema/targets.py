"""The limit states, and the keys that all their tables share."""

from typing import Annotated

from rebarlife.inputs.schema.keys import QuantityKey, Table
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

LIMIT_STATES = ("depassivation", "cover_cracking", "crack_width", "bond_loss", "section_loss")
OPEN_FRACTION = Range(high=1.0, open_low=True, open_high=True)


class LimitState(Table):
    target_pf: Annotated[
        Quantity | None,
        QuantityKey(
            "highest accepted failure probability at the design life",
            units.FRACTION,
            OPEN_FRACTION,
            usual=(0, 0.5),
            default=0.10,
            may_be_random=False,
        ),
    ] = None
    target_beta: Annotated[
        Quantity | None,
        QuantityKey(
            "lowest accepted reliability index, in place of target_pf",
            units.NUMBER,
            Range(-8.0, 8.0),
            usual=(0, 6),
            may_be_random=False,
        ),
    ] = None
