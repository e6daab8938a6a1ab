"""What happens to an element, for a batch of draws."""

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.damage import Damage
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.chloride import ChlorideIngress
from rebarlife.chain.ingress.initiation import carbonation_age, carbonation_depth, mechanisms
from rebarlife.chain.ingress.treated import TreatedIngress, face_treatments
from rebarlife.models import search
from rebarlife.models.treatment.spells import Spell, age_after, progress

_DELAY = "corrosion.delay"
_MOST_WORTH_PICKING = 0.85


class _Attack(NamedTuple):
    """When steel begins to be lost, the `spells` that slow that, and what overlays add (mm)."""

    begin: Array
    spells: tuple[Spell, ...]
    added_cover: Array | None

    def damage(self, draws: Draws) -> Damage:
        if self.added_cover is None:
            return Damage(draws)
        cover = np.maximum(draws["element.cover"] + self.added_cover, 0)
        return Damage(draws.replaced({"element.cover": cover}))

    def age_after(self, duration: Array) -> Array:
        return (
            age_after(self.spells, self.begin, duration) if self.spells else self.begin + duration
        )

    def duration_at(self, age: Values) -> Array:
        if self.spells:
            return progress(self.spells, self.begin, age)
        return np.maximum(age - self.begin, 0)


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

    @cached_property
    def depassivation(self) -> Array:
        draws = self.draws
        ages = [
            self._ingress.age() if mechanism == "chloride" else carbonation_age(draws)
            for mechanism in mechanisms(draws.case)
        ]
        return reduce(np.minimum, ages) if ages else draws["corrosion.started"]

    @cached_property
    def damage(self) -> Damage:
        return self._attack.damage(self.draws) if self._is_overlaid else Damage(self.draws)

    def age(self, limit_state: str) -> Array:
        if limit_state == "depassivation":
            return self.depassivation
        return self._attack.age_after(self.damage.duration_until(limit_state))

    def ages_until(self, horizon: float, limit_states: Sequence[str]) -> dict[str, Array]:
        """The ages up to `horizon`; for a later one, some age that is also past it.

        Most draws of a sound design never corrode in time, and their damage is skipped.
        """
        start = self.depassivation
        early = np.flatnonzero(start <= horizon)
        later = {*limit_states} - {"depassivation"}
        if not later or len(early) > _MOST_WORTH_PICKING * start.size:
            return {name: self.age(name) for name in limit_states}
        ages = {name: np.array(start, ndmin=1) for name in limit_states}
        if len(early):
            attack = search.subset(self._attack, early)
            damage = attack.damage(self.draws.subset(early))
            for name in later:
                ages[name][early] = attack.age_after(damage.duration_until(name))
        return ages

    def ages_after(self, durations: Array, draws: search.Indices) -> Array:
        """When some of the draws (columns) have lost steel for so many unhindered years."""
        return search.subset(self._attack, draws).age_after(durations)

    def chloride(self, depth: Values, age: Values) -> Array:
        """The chloride content at `depth` (mm), in the unit of `chloride.surface`."""
        return self._ingress.content(depth, age)

    def chloride_at_bar(self, age: Values) -> Array:
        return self._ingress.at_bar(age)

    def carbonation_depth(self, age: Values) -> Array:
        """In mm."""
        return carbonation_depth(self.draws, age)

    def steel_loss(self, age: Values) -> Array:
        """In mm. `damage` turns it into crack width, bond and section loss."""
        return self.damage.steel_loss(self._attack.duration_at(age))

    @cached_property
    def _ingress(self) -> ChlorideIngress | TreatedIngress:
        if face_treatments(self.draws.case):
            return TreatedIngress(self.draws)
        return ChlorideIngress(self.draws, self.crack_approach)

    @property
    def _is_overlaid(self) -> bool:
        return any(one.kind == "overlay" for one in self.draws.case.treatments)

    @cached_property
    def _attack(self) -> _Attack:
        draws, begin = self.draws, self.depassivation
        spells = draws.spells("cathodic-protection")
        added_cover = None
        if self._is_overlaid and isinstance(self._ingress, TreatedIngress):
            spells += self._ingress.pauses()
            added_cover = self._ingress.added_cover(begin)
        if draws.case.is_given(_DELAY) or _DELAY in draws.case.presets:
            begin = begin + draws[_DELAY]
        return _Attack(begin, tuple(spells), added_cover)
