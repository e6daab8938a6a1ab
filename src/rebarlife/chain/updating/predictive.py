"""From standard normals to those of a spot that has not been inspected, given the others."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from rebarlife.arrays import Array, product
from rebarlife.chain import Chain
from rebarlife.chain.updating.blocks import Block, blocks_of
from rebarlife.chain.updating.evidence import Evidence
from rebarlife.chain.updating.possible import refuse_impossible
from rebarlife.chain.updating.space import Space
from rebarlife.errors import InputError
from rebarlife.inputs.observations.gathering import observations_of
from rebarlife.inputs.observations.surveys import Read
from rebarlife.probability.bayes.elements import Elements
from rebarlife.probability.sampling.settings import Settings

_SAMPLES_AT_TOLERANCE_1 = 1.6
_WANTED = (250, 100_000)
_FEWEST = 20
_SECOND_TRY = 4000
_DRAWS_PER_SAMPLE = 128
_POOL = 1 << 14


@dataclass(frozen=True)
class Update:
    """What a chain's observations have taught."""

    read: Read
    evidence: Evidence
    blocks: Sequence[Block]
    wanted: int

    @classmethod
    @lru_cache(maxsize=4)
    def of(cls, chain: Chain, settings: Settings) -> "Update":
        read = observations_of(chain.case)
        evidence = Evidence(chain, read.observations)
        refuse_impossible(evidence)
        wanted = round(np.clip(_SAMPLES_AT_TOLERANCE_1 / settings.tolerance**2, *_WANTED))
        for effort in sorted({wanted, max(wanted, _SECOND_TRY)}):
            update = cls(read, evidence, blocks_of(evidence, int(settings.seed), effort), effort)
            if (size := update.effective_size) is None or size >= _FEWEST:
                return update
        raise InputError(
            f"the observations leave an effective sample size of {size:.2g}, too few to use",
            "Check them against the inputs, and that each sd allows for the model's misfit.",
            "inspection",
            chain.case.file,
        )

    @property
    def effective_size(self) -> float | None:
        """That of the least well sampled inputs; None if nothing was learnt."""
        return min((block.posterior.effective_size for block in self.blocks), default=None)

    @property
    def most_draws(self) -> int:
        """Past this many lives, what error is left is the posterior's own."""
        return _DRAWS_PER_SAMPLE * self.wanted

    def predictive(self, keys: Sequence[str]) -> "Predictive":
        return Predictive(
            Space(self.evidence.chain.case, keys), self.evidence.correlation, self.blocks
        )


class Predictive:
    """The element's normals and scatters come from the posterior, the rest from those handed in.

    The normals, in and out, are independent ones, as `Chain.lives` takes them.
    """

    def __init__(self, space: Space, correlation: float, blocks: Sequence[Block]) -> None:
        self.space, self.correlation = space, correlation
        views = [space.view(block.space, correlation, block.scatters) for block in blocks]
        pairs = zip(views, blocks, strict=True)
        self._parts = [(view, block.posterior) for view, block in pairs if view.basis.any()]
        self._correlations = space.mixing @ space.mixing.T
        learnt = sum(view.basis @ view.basis.T for view, _ in self._parts)
        self._unlearnt = correlation * self._correlations - learnt
        """The covariance of the element's own part that no observation bears on."""
        ties = np.abs(self._correlations) + np.abs(self._unlearnt) > 1e-12
        self._linked = np.flatnonzero(ties.sum(axis=1) > 1)

    @property
    def learnt_rows(self) -> list[set[int]]:
        """For each independent posterior, the rows that it bears on."""
        rows = (np.abs(view.basis).max(axis=1) > 1e-12 for view, _ in self._parts)
        return [set(np.flatnonzero(each).tolist()) for each in rows]

    def replicated(self, z: Array, weights: Array | None, start: int) -> tuple[Array, Array | None]:
        """For the draws from `start` on. Each replicate has a posterior sample of its own."""
        points, weights = self._replicated(z.shape[1], weights, start)
        return self._spots(z, points), weights

    def unweighted(self, z: Array, generator: np.random.Generator) -> Array:
        return self._spots(z, [one.unweighted(z.shape[1], generator) for _, one in self._parts])

    def for_search(self, generator: np.random.Generator) -> Callable[[Array], Array]:
        """Like `unweighted`, but quick for many small calls."""
        shifted, rows = self.by_normals(generator), len(self._parts)
        return lambda z: shifted(np.vstack([z, generator.standard_normal((rows, z.shape[1]))]))

    def by_normals(self, generator: np.random.Generator) -> Callable[[Array], Array]:
        """Like `unweighted`, with no chance in it: one more row picks from each posterior."""
        pools = [posterior.unweighted(_POOL, generator) for _, posterior in self._parts]

        def shifted(z: Array) -> Array:
            own, picks = np.split(z, [len(self.space.keys)])
            columns = np.minimum(special.ndtr(picks) * _POOL, _POOL - 1).astype(np.intp)
            return self._spots(own, [pool[:, c] for pool, c in zip(pools, columns, strict=True)])

        return shifted

    def elements(self, z: Array, start: int = 0) -> tuple[Elements, Array]:
        """Whole elements and their weights, for the draws from `start` on, as in `replicated`.

        `z` are standard normals, a column for each element; they give what was not observed.
        """
        points, weights = self._replicated(z.shape[1], None, start)
        centres, spreads = self._learnt(z, points)
        elements = Elements(centres + product(_root(self._unlearnt), z), spreads, self.space.mixing)
        return elements, np.ones(z.shape[1]) if weights is None else weights

    def spots(self, elements: Elements, own: Array) -> Array:
        """The spots of the first element, then those of the second, and so on.

        `own` are standard normals with the axes (key, element, spot), as in `Elements.spots`.
        """
        normals = elements.spots(own)
        return self.space.unmixed(normals.reshape(len(own), len(elements) * own.shape[2]))

    def _replicated(
        self, count: int, weights: Array | None, start: int
    ) -> tuple[list[Array], Array | None]:
        points = []
        for _, posterior in self._parts:
            some, shares = posterior.replicated(count, start)
            points.append(some)
            weights = shares if weights is None else weights * shares
        return points, weights

    def _learnt(self, z: Array, points: Sequence[Array]) -> tuple[Array, Array]:
        centres, spreads = np.zeros(z.shape), np.full(z.shape, math.sqrt(1 - self.correlation))
        for (view, _), some in zip(self._parts, points, strict=True):
            centres += product(view.basis, some)
            spreads *= view.scatters(some)
        return centres, spreads

    def _spots(self, z: Array, points: Sequence[Array]) -> Array:
        """One spot of each element. Its own part and the unlearnt one are a single normal law."""
        if not self._parts:
            return z
        centres, spreads = self._learnt(z, points)
        own = np.sqrt(np.maximum(np.diag(self._unlearnt), 0)[:, None] + spreads**2) * z
        if len(rows := self._linked):
            pairs, linked = np.ix_(rows, rows), spreads[rows].T
            is_fixed = not np.ptp(linked, axis=0).any()
            outer = np.einsum("nk,nj->nkj", *[linked[:1] if is_fixed else linked] * 2)
            covariances = self._unlearnt[pairs] + outer * self._correlations[pairs]
            roots = np.linalg.cholesky(covariances + 1e-12 * np.eye(len(rows)))
            own[rows] = np.einsum("...kj,j...->k...", roots, z[rows])
        return self.space.unmixed(centres + own)


def _root(covariance: Array) -> Array:
    variances, axes = np.linalg.eigh(covariance)
    return np.asarray((axes * np.sqrt(np.maximum(variances, 0))) @ axes.T)
