"""The limit states, and the keys that all their tables share."""

from rebarlife.inputs.schema.keys import Table, choice_key, quantity_key
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

LIMIT_STATES = (
    "depassivation",
    "cover_cracking",
    "crack_width",
    "bond_loss",
    "section_loss",
    "penetration",
)
OPEN_FRACTION = Range(high=1.0, open_low=True, open_high=True)


class LimitState(Table):
    target_pf: Quantity | None = quantity_key(
        "highest accepted failure probability at the design life",
        units.FRACTION,
        OPEN_FRACTION,
        usual=(0, 0.5),
        default=0.10,
        may_be_random=False,
    )
    target_beta: Quantity | None = quantity_key(
        "lowest accepted reliability index, in place of target_pf",
        units.NUMBER,
        Range(-8.0, 8.0),
        usual=(0, 6),
        may_be_random=False,
    )
    governs: str | None = choice_key(
        "whether it counts in the verdict, a design and a ranking",
        ("true", "false"),
        default="true",
    )
