"""Observations as a posterior of the normals that all spots of the element share.

At each spot, z = sqrt(ρ) z_element + sqrt(1 - ρ) z_spot. Readings that have no input in common,
and no correlated ones, are independent, so they are worked on apart.
"""

import math
import zlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rebarlife.arrays import Array, product
from rebarlife.chain import Chain
from rebarlife.chain.life import Life
from rebarlife.chain.updating.likelihood import (
    FOLLOW_CHLORIDE,
    Reading,
    Space,
    keys_read,
    log_likelihood,
    reading_of,
    violation,
)
from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.observations.gathering import by_location
from rebarlife.probability.bayes.posterior import Posterior, infer
from rebarlife.probability.bayes.spots import Branches, Exact, Line, Spot, Survey, Term, either
from rebarlife.probability.bayes.tempering import IMPOSSIBLE

_T = TypeVar("_T")
_Readings = tuple[Reading, ...]
_UNIFORM = 1 - 1e-6
_COUNTED_FROM = 4
"""Spots with the same findings are counted together from this many on."""


class Site(NamedTuple):
    """Readings from one location that bear on each other."""

    readings: _Readings
    read: frozenset[str]
    random: frozenset[str]
    first: Observation

    @property
    def name(self) -> str:
        return quoted(self.first.location) if self.first.location else self.first.source


class Block(NamedTuple):
    """A posterior over a `space`. `best` holds each site's highest log-likelihood, if known."""

    space: Space
    posterior: Posterior
    best: dict[_Readings, float]


class Evidence:
    """A chain's observations, ready to weigh."""

    def __init__(self, chain: Chain, observations: Sequence[Observation]) -> None:
        self.chain, self.case = chain, chain.case
        self.correlation = self.case.quantities["inspection.correlation"].internal_mean
        self.lives = [
            (one.weight, one.crack_approach) for one in chain.median_lives() if one.weight
        ]
        self._spread = math.sqrt(1 - self.correlation)
        self.readings = {one: reading_of(one, self.case) for one in observations}
        self.read: dict[Hashable, frozenset[str]] = {}
        for one, reading in self.readings.items():
            if reading[:2] not in self.read:
                with located(key=one.place, file=one.file):
                    self.read[reading[:2]] = keys_read(chain, reading)
        self.keys = frozenset[str]().union(*self.read.values())
        self._links_of = {kind: self._links(keys) for kind, keys in self.read.items()}
        self.sites = [site for spot in by_location(observations) for site in self._sites(spot)]
        for site in self.sites:
            if not site.random:
                self._require_possible(site, either(self._branches(site), np.empty((0, 1)))[0])

    def random(self, keys: Iterable[str]) -> frozenset[str]:
        quantities = self.case.quantities
        return frozenset(key for key in keys if key in quantities and quantities[key].is_random)

    def blocks(self, seed: int, wanted: int) -> list[Block]:
        """`wanted` is the effective sample size."""
        sites = sorted(
            (site for site in self.sites if site.random and self.correlation),
            key=lambda site: [reading.order() for reading in site.readings],
        )
        blocks = []
        for group in _connected(sites, lambda site: self._links(site.random)):
            identity = self._identity(group), wanted, seed
            posterior, best = _posteriors(_Job(identity, partial(self._infer, group, seed, wanted)))
            blocks.append(Block(self._space(group), posterior, best))
        return blocks

    def _links(self, keys: frozenset[str]) -> frozenset[Hashable]:
        random = self.random(keys)
        pairs = (p for p in self.case.correlations if random & set(p) and self.keys >= set(p))
        return frozenset((*random, *pairs))

    def _sites(self, spot: list[Observation]) -> Iterator[Site]:
        def links(one: Observation) -> frozenset[Hashable]:
            by_life = len(self.lives) > 1 and one.kind in FOLLOW_CHLORIDE
            return self._links_of[self.readings[one][:2]].union(["life"] * by_life)

        for group in _connected(spot, links):
            readings = sorted((self.readings[one] for one in group), key=Reading.order)
            read = frozenset[str]().union(*(self.read[one[:2]] for one in readings))
            yield Site(tuple(readings), read, self.random(read), group[0])

    def _space(self, sites: Sequence[Site]) -> Space:
        return Space(self.case, frozenset[str]().union(*(site.random for site in sites)))

    def _lives_at(self, site: Site) -> list[tuple[float, str]]:
        differs = any(one.kind in FOLLOW_CHLORIDE for one in site.readings)
        return self.lives if differs else [(1.0, "uncracked")]

    def _identity(self, sites: Sequence[Site]) -> Hashable:
        """All that the sites' likelihood depends on, so that variants of a case can share work."""
        case, keys = self.case, sorted(frozenset[str]().union(*(site.read for site in sites)))
        values = [case.quantities[k].as_written() if k in case.quantities else None for k in keys]
        choices = [case.choices.get(key) for key in keys]
        pairs = [entry for entry in case.correlations.items() if set(entry[0]) <= set(keys)]
        lives = sorted({life for site in sites for life in self._lives_at(site)})
        model = repr((keys, values, choices, pairs, lives, self.correlation))
        return model, tuple(site.readings for site in sites)

    def _branches(self, site: Site) -> Branches:
        space, readings = self._space([site]), site.readings

        def branch(approach: str, z: Array) -> Array:
            life = Life(space.draws(z), approach)
            return np.broadcast_to(log_likelihood(life, readings), z.shape[1])

        return [(share, partial(branch, approach)) for share, approach in self._lives_at(site)]

    def _infer(
        self, sites: Sequence[Site], seed: int, wanted: int
    ) -> tuple[Posterior, dict[_Readings, float]]:
        space = self._space(sites)
        terms, best = [], {}
        for group, term in self._terms(sites, seed):
            basis = math.sqrt(self.correlation) * self._space(group).covariance(space)
            terms.append((basis, term))
            if isinstance(term, Spot):
                best[group[0].readings] = self._require_possible(group[0], term.best)
        stream = zlib.crc32(" ".join(space.keys).encode())
        posterior = infer(terms, wanted, np.random.default_rng([seed, 5, stream]))
        if not posterior.is_possible:
            raise InputError(
                "no element that the case allows could give all of these observations",
                "Check them against the inputs. If spots differ, lower inspection.correlation.",
                "inspection",
                self.case.file,
            )
        return posterior, best

    def _terms(self, sites: Sequence[Site], seed: int) -> Iterator[tuple[list[Site], Term]]:
        counts = Counter(site.readings for site in sites)
        distinct = list({site.readings: site for site in sites}.values())
        if self.correlation > _UNIFORM:
            yield distinct, self._exact(distinct, counts)
            return
        lines: dict[Hashable, list[Site]] = {}
        surveys: dict[Hashable, list[Site]] = {}
        for site in distinct:
            findings = [one.is_finding for one in site.readings]
            is_smooth = not any(findings) and all(o.kind != "crack_width" for o in site.readings)
            if len(site.random) == 1 and is_smooth:
                lines.setdefault(site.random, []).append(site)
            elif all(findings) and counts[site.readings] >= _COUNTED_FROM:
                questions = frozenset((one.kind, one.age) for one in site.readings)
                surveys.setdefault((questions, len(findings)), []).append(site)
            else:
                spot = _spots(_Job((self._identity([site]), seed), partial(self._spot, site, seed)))
                yield from [([site], spot)] * counts[site.readings]
        for group in lines.values():
            spots = [(partial(either, self._branches(s)), counts[s.readings]) for s in group]
            yield group, Line(spots, self._spread)
        for group in surveys.values():
            yield group, self._survey(group, [counts[site.readings] for site in group])

    def _spot(self, site: Site, seed: int) -> Spot:
        generator = np.random.default_rng([seed, 6])
        return Spot(self._branches(site), len(site.random), self._spread, generator)

    def _exact(self, sites: Sequence[Site], counts: Counter[_Readings]) -> Exact:
        space = self._space(sites)
        parts = [
            (self._space([site]).covariance(space), self._branches(site), counts[site.readings])
            for site in sites
        ]

        def total(z: Array) -> Array:
            logs = np.zeros(z.shape[1])
            for basis, branches, count in parts:
                logs += count * either(branches, product(basis, z))
            return logs

        return Exact(total, sum(len(site.random) for site in sites) / 12)

    def _survey(self, sites: Sequence[Site], counts: Sequence[int]) -> Survey:
        space, lives = self._space(sites), self.lives

        def violations(z: Array, generator: np.random.Generator) -> Array:
            shares = np.cumsum([share for share, _ in lives])[:-1]
            chosen = np.searchsorted(shares, generator.random(z.shape[1]))
            rows = np.zeros((len(sites), z.shape[1]))
            for index, (_, approach) in enumerate(lives):
                columns = np.flatnonzero(chosen == index) if lives[1:] else slice(None)
                life = Life(space.draws(z[:, columns]), approach)
                asked = {one[:4]: one for site in sites for one in site.readings}
                missed = {key: np.maximum(violation(life, one), 0) for key, one in asked.items()}
                for row, site in zip(rows, sites, strict=True):
                    row[columns] = sum(missed[one[:4]] for one in site.readings)
            return rows

        return Survey(violations, counts, self._spread)

    def _require_possible(self, site: Site, best: float) -> float:
        if best <= IMPOSSIBLE / 2:
            raise site.first.error(
                f"the case's model cannot give what was found at {site.name}",
                "Check that the findings there agree with each other, and give the inputs that "
                "decide them a distribution that is wide enough.",
            )
        return best


def _connected(items: Sequence[_T], links: Callable[[_T], frozenset[Hashable]]) -> list[list[_T]]:
    """The items in groups that share no link, each in its first order."""
    own = [links(item) for item in items]
    groups: list[frozenset[Hashable]] = []
    for each in dict.fromkeys(own):
        joined = each.union(*(group for group in groups if group & each))
        groups = [*(group for group in groups if not group & each), joined]
    return [
        [item for item, each in zip(items, own, strict=True) if each & group or each == group]
        for group in groups
    ]


@dataclass(frozen=True)
class _Job(Generic[_T]):
    """Work that gives the same result whenever its `identity` is the same."""

    identity: Hashable
    run: Callable[[], _T] = field(compare=False)


@lru_cache(maxsize=16)
def _posteriors(
    job: _Job[tuple[Posterior, dict[_Readings, float]]],
) -> tuple[Posterior, dict[_Readings, float]]:
    return job.run()


@lru_cache(maxsize=256)
def _spots(job: _Job[Spot]) -> Spot:
    return job.run()
