"""What happens to an element, for a batch of draws."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.damage import Damage
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.chloride import ChlorideIngress
from rebarlife.chain.ingress.initiation import carbonation_depth, depassivation_age


class Life:
    """The age of each limit state, and the state at any age (years).

    `weight` is the share of the structure that lives this life, and `crack_approach` how
    chloride gets in there.
    """

    def __init__(
        self, draws: Draws, crack_approach: str = "uncracked", weight: float = 1.0
    ) -> None:
        self.draws = draws
        self.weight = weight
        self.crack_approach = crack_approach
        self.damage = Damage(draws)

    @cached_property
    def depassivation(self) -> Array:
        return depassivation_age(self.draws, self.crack_approach)

    def age(self, limit_state: str) -> Array:
        if limit_state == "depassivation":
            return self.depassivation
        return self.depassivation + self.damage.duration_until(limit_state)

    def ages_until(self, horizon: float, limit_states: Sequence[str]) -> dict[str, Array]:
        """The ages up to `horizon`; for a later one, some age that is also past it.

        Most draws of a sound design never corrode in time, and their damage is skipped.
        """
        start = self.depassivation
        early = np.flatnonzero(start <= horizon)
        if 2 * len(early) > start.size:
            return {name: self.age(name) for name in limit_states}
        damage = Damage(self.draws.subset(early))
        ages = {name: np.array(start, ndmin=1) for name in limit_states}
        for name in ages.keys() - {"depassivation"} if len(early) else ():
            ages[name][early] += damage.duration_until(name)
        return ages

    def chloride(self, depth: Values, age: Values) -> Array:
        """The chloride content at `depth` (mm), in the unit of `chloride.surface`."""
        return ChlorideIngress(self.draws, self.crack_approach).content(depth, age)

    def carbonation_depth(self, age: Values) -> Array:
        """In mm."""
        return carbonation_depth(self.draws, age)

    def steel_loss(self, age: Values) -> Array:
        """In mm. `damage` turns it into crack width, bond and section loss."""
        return self.damage.steel_loss(np.maximum(age - self.depassivation, 0))
