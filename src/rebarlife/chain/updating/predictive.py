"""From standard normals to those of a spot that has not been inspected, given the others."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array, product
from rebarlife.chain import Chain
from rebarlife.chain.updating.evidence import Block, Evidence
from rebarlife.chain.updating.likelihood import Space
from rebarlife.errors import InputError
from rebarlife.inputs.observations.gathering import observations_of
from rebarlife.inputs.observations.surveys import Read
from rebarlife.probability.sampling.settings import Settings

_SAMPLES_AT_TOLERANCE_1 = 1.6
_WANTED = (250, 100_000)
_FEWEST = 20
_SECOND_TRY = 4000
_DRAWS_PER_SAMPLE = 128


@dataclass(frozen=True)
class Update:
    """What a chain's observations have taught."""

    read: Read
    evidence: Evidence
    blocks: Sequence[Block]
    wanted: int

    @classmethod
    def of(cls, chain: Chain, settings: Settings) -> "Update":
        read = observations_of(chain.case)
        evidence = Evidence(chain, read.observations)
        wanted = round(np.clip(_SAMPLES_AT_TOLERANCE_1 / settings.tolerance**2, *_WANTED))
        for effort in sorted({wanted, max(wanted, _SECOND_TRY)}):
            update = cls(read, evidence, evidence.blocks(int(settings.seed), effort), effort)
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
        return Predictive(self, Space(self.evidence.case, keys))


class Predictive:
    """The element's normals come from the posterior, and the rest from the normals handed in."""

    def __init__(self, update: Update, space: Space) -> None:
        self.space = space
        root = math.sqrt(update.evidence.correlation)
        pairs = [(root * space.covariance(block.space), block.posterior) for block in update.blocks]
        self._parts = [(matrix, posterior) for matrix, posterior in pairs if matrix.any()]
        left = np.eye(len(space.keys)) - sum(matrix @ matrix.T for matrix, _ in self._parts)
        variances, axes = np.linalg.eigh(left)
        self._own = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T

    def replicated(self, z: Array, weights: Array | None, start: int) -> tuple[Array, Array | None]:
        """For the draws from `start` on. Each replicate has a posterior sample of its own."""
        z = product(self._own, z) if self._parts else z
        for matrix, posterior in self._parts:
            points, shares = posterior.replicated(z.shape[1], start)
            z += product(matrix, points)
            weights = shares if weights is None else weights * shares
        return z, weights

    def unweighted(self, z: Array, generator: np.random.Generator) -> Array:
        z = product(self._own, z) if self._parts else z
        for matrix, posterior in self._parts:
            z += product(matrix, posterior.unweighted(z.shape[1], generator))
        return z

    def for_search(self, generator: np.random.Generator) -> Callable[[Array], Array]:
        """Like `unweighted`, but quick for many small calls."""
        pools = [product(m, posterior.unweighted(4096, generator)) for m, posterior in self._parts]

        def shifted(z: Array) -> Array:
            columns = generator.integers(4096, size=z.shape[1])
            return product(self._own, z) + sum(pool[:, columns] for pool in pools)

        return shifted
