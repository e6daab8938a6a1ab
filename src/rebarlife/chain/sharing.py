"""Many variants of a case on the same points, with what they have in common worked out once.

Three things save time. A variant is taken to read the keys that an earlier one like it did, and
its draws then show whether that was so. Inputs that variants have in common, and what is derived
from those alone, are kept. And the damage of several variants is worked out in one pass.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Normals
from rebarlife.chain import Chain, lives_of
from rebarlife.chain.damage import Damage
from rebarlife.chain.draws import Derivation, Draws
from rebarlife.chain.ingress.treated import face_treatments
from rebarlife.chain.life import Life
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.models.search import Indices, subset
from rebarlife.probability.sampling.points import CHUNK


class Early(NamedTuple):
    """The `ages` of each limit state (rows), for the `draws` (columns) that corrode in time."""

    chain: Chain
    draws: Indices
    ages: Array


class _Start(NamedTuple):
    """A variant, as far as the start of corrosion."""

    place: int
    chain: Chain
    life: Life
    early: Indices


def early_ages(
    variants: Mapping[int, tuple[Case, float]], points: Callable[[int], Normals]
) -> dict[int, Early]:
    """For cases, each with its horizon. `points` gives standard normals for a count of keys.

    A case is left out if it has no random key, two lives or a treated face, or if it is at fault:
    a run of its own then tells how.
    """
    forms: dict[Hashable, _Form] = {}
    found: dict[int, Early] = {}
    for place, (case, horizon) in variants.items():
        if face_treatments(case):
            continue
        with suppress(InputError, ArithmeticError):
            form = forms.get(looks := _looks(case))
            if form and not form.is_shared:
                continue
            if not (form and form.takes(place, Chain(case, like=form.chain), horizon)):
                found.update(form.finished() if form else ())
                form = forms[looks] = _Form(Chain(case), points)
                form.takes(place, form.chain, horizon)
            found.update(form.finished() if form.is_full else ())
    for form in forms.values():
        found.update(form.finished())
    return found


def _looks(case: Case) -> Hashable:
    """All that the damage models ask of a case, other than values."""
    random = [key for key, quantity in case.quantities.items() if quantity.is_random]
    keys = tuple(random), tuple(case.quantities), tuple(case.given), case.tables
    return keys, tuple(case.choices.items()), tuple(case.correlations.items())


class _Form:
    """Variants that read the same keys. `chain` is the first one's."""

    def __init__(self, chain: Chain, points: Callable[[int], Normals]) -> None:
        self.chain = chain
        self.is_shared = bool(chain.random_keys) and len(chain.median_lives()) == 1
        self.normals = chain.normals(points(len(chain.random_keys))) if self.is_shared else {}
        self.kept: dict[str | Derivation, tuple[Case, set[str], Array]] = {}
        """Results, each with the case and the keys that it came from."""
        self._waiting: list[_Start] = []

    @property
    def is_full(self) -> bool:
        return sum(len(one.early) for one in self._waiting) >= CHUNK

    def takes(self, place: int, chain: Chain, horizon: float) -> bool:
        """Whether this variant is of the form; if so, it waits for its damage."""
        if not self.is_shared or chain.limit_states != self.chain.limit_states:
            return False
        draws = _Sharing(chain.case, self)
        (life,) = lives_of(draws)
        # Not the other way round, so that an age that is not a number stays in sight.
        is_late = np.broadcast_to(life.depassivation > horizon, draws.shape)
        if draws.read != chain.stages[0]:
            return False
        self._waiting.append(_Start(place, chain, life, np.flatnonzero(~is_late)))
        return True

    def finished(self) -> Iterator[tuple[int, Early]]:
        """The variants that were waiting."""
        starts, self._waiting = self._waiting, []
        if not starts:
            return
        pooled, names, end = _Pooled(starts, self), self.chain.limit_states[1:], 0
        damage, durations = Damage(pooled), np.empty((len(names), pooled.count))
        try:
            for row, name in zip(durations, names, strict=True):
                row[:] = damage.duration_until(name)
        except (InputError, ArithmeticError):
            return
        for place, chain, life, early in starts:
            first, end = end, end + len(early)
            ages = np.empty((1 + len(names), len(early)))
            ages[0] = subset(life.depassivation, early)
            if names:
                ages[1:] = life.ages_after(durations[:, first:end], early)
            if life.draws.read | pooled.read == chain.stages[-1]:
                yield place, Early(chain, early, ages)


def _agree(case: Case, other: Case, keys: Iterable[str]) -> bool:
    """Whether they have the same quantity, or none, for each of the keys."""
    for key in keys:
        own, theirs = case.quantities.get(key), other.quantities.get(key)
        if own is not theirs and own != theirs:
            return False
    return True


class _Sharing(Draws):
    """A variant's draws, which take from its form whatever holds for them too."""

    def __init__(self, case: Case, form: _Form) -> None:
        super().__init__(case, form.normals)
        self._form = form

    def _value(self, key: str) -> Array:
        if key not in self._form.kept:
            self._keep(key, {key}, super()._value(key))
        case, keys, values = self._form.kept[key]
        return values if _agree(self.case, case, keys) else super()._value(key)

    def _shared(self, work: Derivation) -> Array | None:
        if work not in self._form.kept:
            fresh = _Sharing(self.case, self._form)
            self._keep(work, fresh.read, work(fresh))
        case, keys, values = self._form.kept[work]
        if not _agree(self.case, case, keys):
            return None
        self.read.update(keys)
        return values

    def _keep(self, name: str | Derivation, keys: set[str], values: Array) -> None:
        values = np.asarray(values)
        values.flags.writeable = False
        self._form.kept[name] = self.case, keys, values


class _Pooled(Draws):
    """The early draws of several variants, end to end."""

    def __init__(self, starts: Sequence[_Start], form: _Form) -> None:
        super().__init__(starts[0].chain.case, {})
        self._starts, self._form = starts, form
        self._first = _Sharing(self.case, form)
        self._indices = np.concatenate([one.early for one in starts])

    @property
    def shape(self) -> tuple[int, ...]:
        return self._indices.shape

    def _value(self, key: str) -> Array:
        if self._is_common([key]):
            return subset(self._first[key], self._indices)
        values, end = np.empty(self.shape), 0
        for _, _, life, early in self._starts:
            first, end = end, end + len(early)
            values[first:end] = life.draws.subset(early)[key]
        return values

    def _shared(self, work: Derivation) -> Array | None:
        values, keys = self._first._shared(work), self._form.kept[work][1]
        if values is None or not self._is_common(keys):
            return None
        self.read.update(keys)
        return subset(values, self._indices)

    def _is_common(self, keys: Iterable[str]) -> bool:
        return all(_agree(self.case, one.chain.case, keys) for one in self._starts)
