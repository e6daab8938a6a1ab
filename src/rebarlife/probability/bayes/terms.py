"""Factors of an element's likelihood, with the normals of its spots integrated out.

Each integral is exact or an unbiased estimate, so importance sampling on top of it stays exact.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.bayes.elements import Elements
from rebarlife.probability.bayes.tempering import LogLikelihood, barrier
from rebarlife.probability.sampling.gaussians import log_sum

Branches = Sequence[tuple[float, LogLikelihood]]
"""The kinds of spot that this may be, each with its probability."""

_AT_ONCE = 8192
_DECK = 1 << 18


class Term(ABC):
    """A factor of the likelihood. A new kind needs only `cost` and `estimate`."""

    is_exact = False
    """Whether `rough` is the likelihood itself."""

    @abstractmethod
    def cost(self, draws: int) -> float:
        """Roughly, the evaluations of the model for each element."""

    @abstractmethod
    def estimate(
        self, elements: Elements, draws: int, generator: np.random.Generator, /
    ) -> tuple[Array, Array | float]:
        """The logarithm for each element, and the relative variance of one of the `draws`.

        A term that chooses its own number of draws gives a variance of 0.
        """

    def rough(self, elements: Elements, /) -> Array:
        """A quick guess at the logarithm, which only leads the way to the posterior."""
        return np.zeros(len(elements))

    def focused(self, elements: Elements, generator: np.random.Generator, /) -> "Term":
        """The same term, with less noise for elements like these."""
        return self


class ExactTerm(Term):
    is_exact = True

    def estimate(self, elements: Elements, *_: object) -> tuple[Array, float]:
        return self.rough(elements), 0.0


def either(branches: Branches, z: Array) -> Array:
    return log_sum(np.array([math.log(share) + branch(z) for share, branch in branches]))


class Uniform(ExactTerm):
    """Spots with no normals of their own."""

    def __init__(self, log_likelihood: LogLikelihood, cost: float) -> None:
        self._log_likelihood, self._cost = log_likelihood, cost

    def cost(self, draws: int) -> float:
        return self._cost

    def rough(self, elements: Elements) -> Array:
        return self._log_likelihood(elements.centres)


class Survey(Term):
    """Many spots that answered the same yes-or-no questions, by counting simulated answers.

    `violations` has a row for each different set of answers, of which there are `counts`. The
    estimate is the chance of drawing the answers, without replacement, from the simulated ones.
    """

    def __init__(
        self,
        violations: Callable[[Array, np.random.Generator], Array],
        counts: Sequence[int],
        factor: float = 2.0,
    ) -> None:
        self._violations, self._counts = violations, counts
        self._draws = round(factor * (sum(counts) + 8))

    def focused(self, elements: Elements, generator: np.random.Generator) -> "Survey":
        """With more simulated answers, if those that were found are rare among them."""
        rows = self._violations(random_spots(elements, 32, generator), generator)
        expected = sum(self._counts) * np.mean(rows <= 0, axis=1)
        shortfall = np.max(self._counts / np.maximum(expected, 1e-9))
        return Survey(self._violations, self._counts, float(np.clip(2 * shortfall, 2, 16)))

    def cost(self, draws: int) -> float:
        return self._draws / 3

    def estimate(
        self, elements: Elements, draws: int, generator: np.random.Generator
    ) -> tuple[Array, float]:
        def estimate(some: Elements) -> Array:
            z = random_spots(some, self._draws, generator)
            total = np.zeros(len(some))
            for row, count in zip(self._violations(z, generator), self._counts, strict=True):
                by_element = row.reshape(-1, self._draws)
                alike = (by_element <= 0).sum(axis=1)
                short, alike = alike < count, np.maximum(alike, count)
                total += special.gammaln(alike + 1) - special.gammaln(alike - count + 1)
                total[short] += barrier(np.partition(by_element[short], count - 1)[:, count - 1])
            return total

        return in_blocks(estimate, elements, self._draws), 0.0


def random_spots(elements: Elements, count: int, generator: np.random.Generator) -> Array:
    """The inputs' normals at `count` spots of the first element, then of the second, and so on."""
    own = dealt(len(elements.centres), len(elements) * count, generator)
    return elements.spots(own.reshape(len(own), len(elements), count)).reshape(own.shape)


def dealt(rows: int, columns: int, generator: np.random.Generator) -> Array:
    """Standard normals. Cutting a shuffled deck of them is quicker than drawing."""
    if columns > _DECK // 8:
        return generator.standard_normal((rows, columns))
    cuts = generator.choice(_DECK, rows, replace=False)
    return np.array([_deck()[cut : cut + columns] for cut in cuts])


@cache
def _deck() -> Array:
    deck = np.random.default_rng(0).permutation(special.ndtri((np.arange(_DECK) + 0.5) / _DECK))
    return np.append(deck, deck[: _DECK // 8])


def in_blocks(estimate: Callable[[Elements], Array], elements: Elements, draws: int) -> Array:
    """So few elements at a time that their spots stay in the processor's cache."""
    step = max(_AT_ONCE // draws, 1)
    return np.hstack([estimate(elements[i : i + step]) for i in range(0, len(elements), step)])
