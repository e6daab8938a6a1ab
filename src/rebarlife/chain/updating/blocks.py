"""Each independent group of sites as a posterior of what all spots of the element share."""

import zlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.life import Life
from rebarlife.chain.updating.areas import AreaSurvey, ages_of
from rebarlife.chain.updating.evidence import UNIFORM, Evidence, Readings, Site
from rebarlife.chain.updating.likelihood import (
    LIMIT_STATE_OF,
    log_fit,
    log_likelihood,
    missed_by,
    predicted,
)
from rebarlife.chain.updating.possible import require_possible
from rebarlife.chain.updating.space import Space
from rebarlife.errors import InputError
from rebarlife.probability.bayes.elements import View
from rebarlife.probability.bayes.line import Line, Spots
from rebarlife.probability.bayes.posterior import Posterior, infer
from rebarlife.probability.bayes.spots import Spot
from rebarlife.probability.bayes.surfaces import Shares
from rebarlife.probability.bayes.terms import Branches, Survey, Term, Uniform, either
from rebarlife.probability.sampling.gaussians import log_sum

_T = TypeVar("_T")
_Observed = Sequence[Site | AreaSurvey]
_COUNTED_FROM = 4
"""Spots with the same findings are counted together from this many on."""
_LINES_AT_ONCE = 256


class Block(NamedTuple):
    """A posterior of the independent normals of a `space`, followed by those of its `scatters`.

    `best` holds each site's highest log-likelihood, if known.
    """

    space: Space
    scatters: Mapping[str, Sequence[str]]
    posterior: Posterior
    best: dict[Readings, float]


def blocks_of(evidence: Evidence, seed: int, wanted: int) -> list[Block]:
    """`wanted` is the effective sample size."""
    blocks = []
    for sites in evidence.independent_groups():
        group = _Group(evidence, sites, seed)
        job = _Job((group.identity(sites), wanted), partial(group.inferred, wanted))
        blocks.append(Block(group.space, group.scatters, *_posteriors(job)))
    return blocks


class _Group:
    """Sites that bear on each other, and the term of the likelihood that suits each."""

    def __init__(self, evidence: Evidence, sites: _Observed, seed: int) -> None:
        self._evidence, self._seed = evidence, seed
        self._sites = [one for one in sites if isinstance(one, Site)]
        self._areas = [one for one in sites if isinstance(one, AreaSurvey)]
        self._counts = Counter(site.readings for site in self._sites)
        self._spaces: dict[frozenset[str], Space] = {}
        self._views: dict[Space, View] = {}
        self.space = self._space(sites)
        self.scatters = {n: k for n, k in evidence.scatters.items() if k[0] in self.space.keys}

    def identity(self, sites: _Observed) -> Hashable:
        """All that the sites' likelihood depends on, so that variants of a case can share work."""
        evidence, case = self._evidence, self._evidence.case
        keys = sorted(frozenset[str]().union(*{site.read for site in sites}))
        values = [case.quantities[k].as_written() if k in case.quantities else None for k in keys]
        choices = [case.choices.get(key) for key in keys]
        pairs = [entry for entry in case.correlations.items() if set(entry[0]) <= set(keys)]
        lives = sorted({life for site in sites for life in evidence.lives_at(site)})
        scatters = [each for each in self.scatters.values() if set(each) & set(keys)]
        spots = lives, evidence.correlation, scatters
        model = repr((keys, values, choices, pairs, case.treatments, spots))
        return model, tuple(o.readings if isinstance(o, Site) else o for o in sites), self._seed

    def inferred(self, wanted: int) -> tuple[Posterior, dict[Readings, float]]:
        terms, best = list(self._shares()), {}
        for sites, term in self._terms() if self._sites else ():
            terms.append((self._view(sites), term))
            if isinstance(term, Spot):
                best[sites[0].readings] = require_possible(sites[0], term.best)
        stream = zlib.crc32(" ".join(self.space.keys).encode())
        posterior = infer(terms, wanted, np.random.default_rng([self._seed, 5, stream]))
        if not posterior.is_possible:
            raise InputError(
                "no element that the case allows could give all of these observations",
                "Check them against the inputs. If spots differ, lower inspection.correlation.",
                "inspection",
                self._evidence.case.file,
            )
        return posterior, best

    def _space(self, sites: _Observed) -> Space:
        keys = frozenset[str]().union(*{site.random for site in sites})
        if keys not in self._spaces:
            self._spaces[keys] = Space(self._evidence.case, keys)
        return self._spaces[keys]

    def _view(self, sites: _Observed) -> View:
        if (space := self._space(sites)) not in self._views:
            self._views[space] = space.view(self.space, self._evidence.correlation, self.scatters)
        return self._views[space]

    def _shares(self) -> Iterator[tuple[View, Term]]:
        for state in dict.fromkeys(one.limit_state for one in self._areas):
            surveys = [one for one in self._areas if one.limit_state == state]
            last = max(one.age for one in surveys)
            ages = ages_of(self._space(surveys), self._evidence.lives, state, last)
            yield self._view(surveys), Shares(ages, surveys)

    def _terms(self) -> Iterator[tuple[list[Site], Term]]:
        distinct = list({site.readings: site for site in self._sites}.values())
        if self._evidence.correlation > UNIFORM:
            yield distinct, self._uniform(distinct)
            return
        lines: dict[Hashable, list[Site]] = {}
        surveys: dict[Hashable, list[Site]] = {}
        alone = []
        for site in distinct:
            findings = [one.is_finding for one in site.readings]
            is_smooth = not any(findings) and all(o.kind != "crack_width" for o in site.readings)
            if len(site.random) == 1 and is_smooth:
                lines.setdefault(site.random, []).append(site)
            elif all(findings):
                questions = frozenset((one.kind, one.age) for one in site.readings)
                surveys.setdefault((questions, len(findings)), []).append(site)
            else:
                alone.append(site)
        for sites in lines.values():
            yield sites, Line(list(self._alike(sites)), self._view(sites).spread_range)
        for sites in surveys.values():
            if counted := self._counted(sites):
                yield counted, self._survey(counted)
            alone += [site for site in sites if site not in counted]
        for site in alone:
            spot = _spots(_Job(self.identity([site]), partial(self._spot, site)))
            yield from [([site], spot)] * self._counts[site.readings]

    def _counted(self, sites: Sequence[Site]) -> list[Site]:
        """Those of a survey's answers that are frequent, or that simulation will often give."""
        space, total = self._space(sites), sum(self._counts[site.readings] for site in sites)
        z = space.mixed(np.random.default_rng(0).standard_normal((len(space.keys), 2048)))
        return [
            site
            for site in sites
            if (count := self._counts[site.readings]) >= _COUNTED_FROM
            or (
                total >= _COUNTED_FROM
                and total * np.exp(either(self._branches(site), z)).mean() > count / 2
            )
        ]

    def _branches(self, site: Site) -> Branches:
        space, readings = self._space([site]), site.readings

        def branch(approach: str, normals: Array) -> Array:
            life = Life(space.draws(normals), approach)
            return np.broadcast_to(log_likelihood(life, readings), normals.shape[1])

        return [(share, partial(branch, name)) for share, name in self._evidence.lives_at(site)]

    def _spot(self, site: Site) -> Spot:
        view = self._view([site])
        # Sites that shared their random numbers would share their errors too.
        stream = zlib.crc32(repr(site.readings).encode())
        return Spot.of(self._branches(site), view, np.random.default_rng([self._seed, 6, stream]))

    def _alike(self, sites: Sequence[Site]) -> Iterator[Spots]:
        """The sites in batches that differ only in their values and errors."""
        layouts: dict[Readings, list[Site]] = {}
        for site in sites:
            layout = tuple(one._replace(value=0.0, sd=0.0) for one in site.readings)
            layouts.setdefault(layout, []).append(site)
        for alike in layouts.values():
            for start in range(0, len(alike), _LINES_AT_ONCE):
                some = alike[start : start + _LINES_AT_ONCE]
                counts = np.array([self._counts[site.readings] for site in some], float)
                yield partial(self._along, some), counts

    def _along(self, sites: Sequence[Site], nodes: Array) -> Array:
        draws = self._space(sites).draws(nodes.reshape(1, -1))
        found = np.array([[(one.value, one.sd) for one in site.readings] for site in sites])
        parts = []
        for share, approach in self._evidence.lives_at(sites[0]):
            life, total = (
                Life(draws, approach),
                np.full((len(sites), nodes.shape[1]), np.log(share)),
            )
            for one, (value, sd) in zip(sites[0].readings, found.transpose(1, 2, 0), strict=True):
                expected = np.broadcast_to(predicted(life, [one]), (1, nodes.size))
                total += log_fit(
                    value[:, None], sd[:, None], one.side, expected.reshape(nodes.shape)
                )
            parts.append(total)
        return log_sum(np.array(parts)) if parts[1:] else parts[0]

    def _uniform(self, sites: Sequence[Site]) -> Uniform:
        keys = self._space(sites).keys
        parts = [
            ([*map(keys.index, self._space([site]).keys)], self._branches(site), site.readings)
            for site in sites
        ]

        def total(normals: Array) -> Array:
            logs = np.zeros(normals.shape[1])
            for rows, branches, readings in parts:
                logs += self._counts[readings] * either(branches, normals[rows])
            return logs

        return Uniform(total, sum(len(site.random) for site in sites) / 12)

    def _survey(self, sites: Sequence[Site]) -> Survey:
        space, lives = self._space(sites), self._evidence.lives
        asked = {one[:4]: one for site in sites for one in site.readings}
        states = sorted({LIMIT_STATE_OF[one.kind] for one in asked.values()})
        last = max(one.age for one in asked.values())

        def violations(normals: Array, generator: np.random.Generator) -> Array:
            rows = np.zeros((len(sites), normals.shape[1]))
            shares = np.cumsum([share for share, _ in lives])[:-1]
            chosen = np.searchsorted(shares, generator.random(rows.shape[1] if lives[1:] else 1))
            singles = normals.astype(np.float32)
            for index, (_, approach) in enumerate(lives):
                columns = np.flatnonzero(chosen == index) if lives[1:] else slice(None)
                ages = Life(space.draws(singles[:, columns]), approach).ages_until(last, states)
                missed = {
                    key: np.maximum(missed_by(ages[LIMIT_STATE_OF[one.kind]], one), 0)
                    for key, one in asked.items()
                }
                for row, site in zip(rows, sites, strict=True):
                    row[columns] = sum(missed[one[:4]] for one in site.readings)
            return rows

        return Survey(violations, [self._counts[site.readings] for site in sites])


@dataclass(frozen=True)
class _Job(Generic[_T]):
    """Work that gives the same result whenever its `identity` is the same."""

    identity: Hashable
    run: Callable[[], _T] = field(compare=False)


@lru_cache(maxsize=16)
def _posteriors(
    job: _Job[tuple[Posterior, dict[Readings, float]]],
) -> tuple[Posterior, dict[Readings, float]]:
    return job.run()


@lru_cache(maxsize=256)
def _spots(job: _Job[Spot]) -> Spot:
    return job.run()
