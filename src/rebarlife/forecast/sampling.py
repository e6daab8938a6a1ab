"""Drawing lives until each failure probability is as precise as was asked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.initiation import moments_diverge
from rebarlife.forecast.inspection.access import is_inspected, refuse_if_inspected, update_of
from rebarlife.inputs.schema import in_order
from rebarlife.probability.estimators.exploration import (
    PILOT,
    Event,
    Flags,
    aim,
    aim_closely,
    is_rare,
)
from rebarlife.probability.estimators.subset import SubsetSampler
from rebarlife.probability.sampling.age_tally import AgeTally
from rebarlife.probability.sampling.mixture import Mixture
from rebarlife.probability.sampling.points import CHUNK, SobolPoints, random_normals
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import PLAIN_BUDGET, Progress, Settings
from rebarlife.probability.sampling.shaped import Shaped
from rebarlife.probability.sampling.tally import Outcome

if TYPE_CHECKING:
    from rebarlife.chain.updating.predictive import Update

QUANTILES = (0.1, 0.5, 0.9)
"""Those that a result gives of each age."""
MOMENT_SAMPLES = 1 << 18
"""Mean, CoV and p_never need every age, however late, so only the first draws give them."""
_NEGLIGIBLE = 1e-12
"""No more draws are spent on the digits of a pf far below this."""
_NEARER = 0.6


class LifeTally:
    """The tallies of all the limit states of one chain; with an `update`, at an unseen spot.

    Ages are followed to the case's horizon, or to `until` if that is later.
    """

    def __init__(
        self, chain: Chain, method: str, update: "Update | None" = None, *, until: float = 0.0
    ) -> None:
        case = chain.case
        self.chain = chain
        self.method = method
        self.count = 0
        self.update = update
        self._horizon = max(case.horizon, until)
        self._predictive = update and update.predictive(chain.random_keys)
        # Draws that share a posterior sample are related, and only the replicates are not.
        independent = method == "monte-carlo" and not (update and update.blocks)
        self.diverges = diverges = moments_diverge(case)
        self._needs_late_damage = True
        self.ages = {
            name: AgeTally(
                case.design_life, self._horizon, independent=independent, diverges=diverges
            )
            for name in chain.limit_states
        }

    def add(
        self, z: Array, weights: Array | None = None, *, moments: bool = True
    ) -> dict[str, list[Outcome]]:
        """Count a chunk of draws, and give each limit state's ages in it."""
        size = z.shape[1]
        if self._predictive:
            z, weights = self._predictive.replicated(z, weights, self.count)
        lives = self.chain.lives(z)
        moments = moments and self.count < MOMENT_SAMPLES
        ages_of_lives = [
            {name: life.age(name) for name in self.ages}
            if moments and self._needs_late_damage
            else life.ages_until(self._horizon, self.chain.limit_states)
            for life in lives
        ]
        if moments and self.diverges and not self.count and size >= CHUNK:
            # Without a mean, late damage matters only to p_never, and only if it can fail to come.
            self._needs_late_damage = any(map(_corrodes_unharmed, ages_of_lives))
        outcomes = {}
        for name, tally in self.ages.items():
            outcomes[name] = [
                Outcome(np.broadcast_to(ages[name], size), life.weight)
                for life, ages in zip(lives, ages_of_lives, strict=True)
            ]
            is_weighted = weights is not None and not self.chain.is_certain(name)
            tally.add(outcomes[name], weights if is_weighted else None, moments=moments)
        self.count += size
        return outcomes


def _corrodes_unharmed(ages: Mapping[str, Array]) -> bool:
    start, *later = map(np.isinf, ages.values())
    return any((never & ~start).any() for never in later)


@dataclass(frozen=True)
class Plan:
    """Which points to draw. Chains that share a plan share their random numbers, key by key.

    With `near_targets`, a pf far below its target need only be known relative to that target.
    """

    settings: Settings
    keys: tuple[str, ...]
    mixture: Mixture | None = None
    near_targets: bool = False
    shaped: Shaped | None = None

    def run(
        self,
        chains: Sequence[Chain],
        progress: Progress | None = None,
        *,
        first_check: int | None = None,
        moments: bool = True,
    ) -> list[LifeTally]:
        if not self.keys:
            tallies = [LifeTally(c, "deterministic", update_of(c, self.settings)) for c in chains]
            for tally in tallies:
                tally.add(np.empty((0, 1)))
            return tallies

        sampler = Sampler(self.settings, len(self.keys), self.shaped or self.mixture)
        tallies = [LifeTally(c, sampler.method, update_of(c, self.settings)) for c in chains]
        first_check = first_check or self._fewest_draws(chains)
        for z, weights in sampler.chunks(first_check, lambda: self._is_done(tallies), progress):
            for tally in tallies:
                tally.add(self.rows_for(tally.chain, z), weights, moments=moments)
        return tallies

    def repeated(self, count: int) -> "Plan":
        """The plan that draws again just the points of a run that ended at `count`."""
        return replace(self, settings=replace(self.settings, samples=count))

    def rows_for(self, chain: Chain, z: Array) -> Array:
        if len(chain.random_keys) == len(self.keys):
            return z
        return z[[self.keys.index(key) for key in chain.random_keys]]

    def floor(self, chain: Chain, limit_state: str) -> float:
        return chain.case.target_pf(limit_state) if self.near_targets else 0.0

    def _fewest_draws(self, chains: Sequence[Chain]) -> int:
        """Enough for the curves and the ages' quantiles, however soon pf itself is precise."""
        if self.shaped:
            return CHUNK
        if self.mixture and any(len(chain.limit_states) > 1 for chain in chains):
            return 2 * PLAIN_BUDGET
        # Shifted draws that all serve one limit state of one chain go furthest.
        return PLAIN_BUDGET // 2 if self.mixture and len(chains) == 1 else PLAIN_BUDGET

    def _is_done(self, tallies: Sequence[LifeTally]) -> bool:
        def is_settled(chain: Chain, name: str, ages: AgeTally) -> bool:
            if self.settings.explores and ages.failure.value == 0:
                # The search found no failure either, so more draws would only lower the bound.
                return chain.is_certain(name) or ages.failure.upper <= chain.case.target_pf(name)
            floor = max(self.floor(chain, name), _NEGLIGIBLE)
            return chain.is_certain(name) or ages.failure.is_precise(self.settings.tolerance, floor)

        if self.shaped and tallies[0].count == CHUNK and _rests_on_unshifted_draws(tallies[0]):
            return False
        return all(
            is_settled(t.chain, name, ages)
            for t in tallies
            if not (t.update and t.update.blocks and t.count >= t.update.most_draws)
            for name, ages in t.ages.items()
        )


def _rests_on_unshifted_draws(tally: LifeTally) -> bool:
    """Whether a result has moments or quantiles of the age, which a shaped law does not serve."""
    (ages,) = tally.ages.values()
    return not tally.diverges or ages.quantile(QUANTILES[0]) is not None


def plan(
    chains: Sequence[Chain],
    settings: Settings,
    *,
    near_targets: bool = False,
    closely: bool = False,
) -> Plan:
    """Plain points, or points shifted to where the chains' rare failures happen.

    Points aimed `closely` serve one limit state of one life of one chain, and no variant of it.
    """
    keys = tuple(in_order(key for chain in chains for key in chain.random_keys))
    plain = Plan(settings, keys, near_targets=near_targets)
    if not (keys and settings.explores):
        return plain
    generator = settings.generator(1)
    pilot = random_normals(len(keys), PILOT, generator)
    events = [event for chain in chains for event in _rare_events(plain, chain, pilot)]
    if closely and events and (shaped := aim_closely(*events[0], pilot)):
        return replace(plain, shaped=shaped)
    mixture = aim(events, pilot, generator)
    updates = (update_of(chain, settings) for chain in chains)
    if mixture and any(update and update.evidence.scatters for update in updates):
        mixture = _also_nearer(mixture)
    return replace(plain, mixture=mixture)


def _also_nearer(mixture: Mixture) -> Mixture:
    """The search meets typical elements, but the spots of one that scatters widely fail nearer."""
    centres, shares = mixture.centres, mixture.shares
    return Mixture(
        np.vstack([centres, _NEARER * centres[1:]]),
        np.concatenate([shares[:1], shares[1:] / 2, shares[1:] / 2]),
    )


def _rare_events(plain: Plan, chain: Chain, pilot: Array) -> Iterator[tuple[Event, Flags]]:
    design_life, settings = chain.case.design_life, plain.settings
    update = update_of(chain, settings)
    shifted = update and update.predictive(chain.random_keys).for_search(settings.generator(9))

    def own(z: Array) -> Array:
        rows = plain.rows_for(chain, z)
        return shifted(rows) if shifted else rows

    def event(name: str, life: int) -> Event:
        return lambda z: chain.age(name, life, own(z)) <= design_life

    for index, life in enumerate(chain.lives(own(pilot))):
        for name in chain.limit_states:
            if chain.is_certain(name) or not life.weight:
                continue
            hits = np.broadcast_to(life.age(name) <= design_life, PILOT)
            floor = plain.floor(chain, name)
            if settings.method == "importance" or is_rare(
                hits, settings.tolerance, PLAIN_BUDGET, floor
            ):
                yield event(name, index), hits


def sample(chain: Chain, settings: Settings, progress: Progress | None = None) -> LifeTally:
    if settings.method == "subset" and chain.random_keys:
        refuse_if_inspected(chain.case, 'the method "subset"', "method")
        return _by_subsets(chain, settings, progress)
    has_one_age = len(chain.limit_states) == len(chain.median_lives()) == 1
    closely = has_one_age and not is_inspected(chain.case)
    return plan([chain], settings, closely=closely).run([chain], progress)[0]


def typical_draws(chain: Chain, settings: Settings) -> Array:
    """A few hundred evenly spread, unweighted draws, for bands of quantiles.

    They follow the case's observations, if it has any.
    """
    if not chain.random_keys:
        return np.empty((0, 1))
    z = SobolPoints(len(chain.random_keys), int(settings.seed)).next_of_one_replicate()
    return as_updated(chain, settings, z)


def as_updated(chain: Chain, settings: Settings, z: Array) -> Array:
    """Standard normals turned into those of a spot not yet inspected, equally weighted."""
    update = update_of(chain, settings)
    if update is None:
        return z
    return update.predictive(chain.random_keys).unweighted(z, settings.generator(10))


def _by_subsets(chain: Chain, settings: Settings, progress: Progress | None) -> LifeTally:
    """Each limit state of each life descends through its own levels of the age."""
    tally = LifeTally(chain, "subset")
    generator = settings.generator(2)

    def sampler(name: str, life: int) -> SubsetSampler:
        return SubsetSampler(
            lambda z: chain.age(name, life, z),
            chain.case.design_life,
            len(chain.random_keys),
            generator,
        )

    shares = [life.weight for life in chain.median_lives()]
    most = settings.most // len(tally.ages)
    for name, ages in tally.ages.items():
        samplers = [sampler(name, life) for life in range(len(shares))]
        while True:
            ages.add(
                [
                    Outcome(values, share * weight)
                    for share, one in zip(shares, samplers, strict=True)
                    for values, weight in one.next_round()
                ]
            )
            spent = sum(one.evaluations for one in samplers)
            if progress:
                progress(min(tally.count + spent, settings.most), settings.most)
            precise = settings.samples is None and ages.failure.is_precise(settings.tolerance)
            if precise or spent >= most:
                break
        tally.count += spent
    return tally
