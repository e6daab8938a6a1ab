"""The share of an element's surface that has reached a state, and what a survey of it tells.

A share is a count over simulated spots. Its noise would blur a likelihood and widen a band, so
the spots are Sobol points, turned to lie along the direction in which the age changes, and
crowded where the count is decided.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from rebarlife.arrays import Array, product
from rebarlife.probability.bayes.elements import Elements
from rebarlife.probability.bayes.terms import Term, in_blocks
from rebarlife.probability.sampling.points import shifted_sets

Ages = Callable[[Array], Sequence[tuple[float, Array]]]
"""From the inputs' normals to the ages of each kind of spot, with its probability."""

_POOLED_SPOTS = 1 << 16
_FEWEST_SETS = 64
_PILOT_ELEMENTS = 64
_PILOT_SPOTS = 64
_LEAST_TARGET = 0.002
_AXIS = np.linspace(-9, 9, 1801)
_UNAIMED_SHARE, _UNAIMED_SD, _AIMED_SD = 0.35, 1.5, 0.6
_JITTER = 0.25
_SPOTS = (64, 2048)
MOST_BLUR = 0.06
"""The variance of a count over that of what it blurs: an sd then grows by 3 %."""


class Surface:
    """Counts `spots` on each element, most closely where the share is near one of `targets`.

    `axes` is an orthogonal matrix, whose first column points to later ages.
    """

    def __init__(
        self, ages: Ages, axes: Array, targets: Array, spots: int, generator: np.random.Generator
    ) -> None:
        self._ages, self._axes, self._targets, self.spots = ages, axes, targets, spots
        own = shifted_sets(len(axes), spots, generator)(max(_POOLED_SPOTS // spots, _FEWEST_SETS))
        own[0], self._weights = _crowded(own[0], targets, generator)
        self._own = product(axes, own.reshape(len(own), -1)).reshape(own.shape)

    @classmethod
    def aimed(
        cls,
        ages: Ages,
        elements: Elements,
        targets: Array,
        spots: int,
        generator: np.random.Generator,
    ) -> "Surface":
        """For elements like these."""
        some, rows = elements[:_PILOT_ELEMENTS], len(elements.centres)
        own = shifted_sets(rows, _PILOT_SPOTS, generator)(len(some))
        kinds = ages(some.spots(own).reshape(rows, -1))
        found = np.broadcast_to(max(kinds, key=lambda kind: kind[0])[1], own[0].size)
        found = found.reshape(own[0].shape)
        edge = np.quantile(found, np.clip(targets.mean(), 0.1, 0.9), 1, method="lower")
        later = np.einsum("kes,es->k", own, np.sign((found > edge[:, None]) - 0.5))
        axes = np.linalg.qr(np.column_stack([later, np.eye(rows)]))[0].astype(float)
        return cls(ages, axes if axes[:, 0] @ later >= 0 else -axes, targets, spots, generator)

    def with_spots(self, spots: int, generator: np.random.Generator) -> "Surface":
        return Surface(self._ages, self._axes, self._targets, spots, generator)

    def shares(self, elements: Elements, at: Array, generator: np.random.Generator) -> Array:
        """A row for each of the rising ages `at`, and a column for each element."""

        def counted(some: Elements) -> Array:
            sets = generator.integers(len(self._weights), size=len(some))
            normals = some.spots(self._own[:, sets]).reshape(len(self._own), -1)
            weights, size = self._weights[sets].ravel(), len(some) * (len(at) + 1)
            starts, total = np.arange(0, size, len(at) + 1).repeat(self.spots), np.zeros(size)
            for share, ages in self._ages(normals):
                total += share * np.bincount(starts + np.searchsorted(at, ages), weights, size)
            return total.reshape(len(some), -1)[:, :-1].cumsum(axis=1).clip(0, 1).T

        return in_blocks(counted, elements, self.spots)

    def noise(self, elements: Elements, at: Array, generator: np.random.Generator) -> Array:
        """The variance of a count, at each age."""
        first, second = (self.shares(elements, at, generator) for _ in range(2))
        return np.asarray(np.mean((first - second) ** 2, axis=1) / 2)


def _crowded(normals: Array, targets: Array, generator: np.random.Generator) -> tuple[Array, Array]:
    """The normals moved towards the edges of the `targets`, and the weights that undo this."""
    edges = special.ndtri(np.clip(targets, _LEAST_TARGET, 1 - _LEAST_TARGET))[:, None]
    aimed = special.ndtr((_AXIS - edges) / _AIMED_SD).mean(axis=0)
    below = _UNAIMED_SHARE * special.ndtr(_AXIS / _UNAIMED_SD) + (1 - _UNAIMED_SHARE) * aimed
    moved = np.interp(special.ndtr(normals), below, _AXIS)
    density = np.interp(moved, _AXIS, np.gradient(below))
    # Sets that were all alike would give shares in steps, and quantiles would stick to those.
    moved += generator.uniform(-_JITTER, _JITTER, (len(moved), 1))
    weights = np.exp(moved**2 / -2) / density
    return moved, weights / weights.sum(axis=1, keepdims=True)


class Peak(NamedTuple):
    """Of a likelihood of a share: where it is highest, and its standard deviation."""

    share: float
    width: float


class Surveyed(Protocol):
    @property
    def age(self) -> float: ...

    @property
    def peak(self) -> Peak: ...

    def log_likelihood(self, shares: Array) -> Array:
        """0 at the peak."""


class Shares(Term):
    """Surveys of the share that has reached one state. The blur that is left only widens."""

    def __init__(
        self, ages: Ages, surveys: Sequence[Surveyed], surface: Surface | None = None
    ) -> None:
        self._ages, self._surveys, self._surface = ages, surveys, surface
        self._at, self._rows = np.unique([one.age for one in surveys], return_inverse=True)

    def cost(self, draws: int) -> float:
        return self._surface.spots if self._surface else _SPOTS[0]

    def estimate(
        self, elements: Elements, draws: int, generator: np.random.Generator
    ) -> tuple[Array, float]:
        surface = self._surface or self._aimed(elements, generator)
        return self._logs(surface, elements, generator), 0.0

    def focused(self, elements: Elements, generator: np.random.Generator) -> "Shares":
        """With as many spots as it takes on the elements that fit the surveys best."""
        logs = self.estimate(elements, 0, generator)[0]
        best = np.argsort(-logs)[:_PILOT_ELEMENTS]
        likely = Elements(elements.centres[:, best], elements.spreads[:, best], elements.mixing)
        surface = self._aimed(likely, generator)
        widths = np.array([one.peak.width for one in self._surveys])
        while surface.spots < _SPOTS[1]:
            if (
                np.max(surface.noise(likely, self._at, generator)[self._rows] / widths**2)
                < MOST_BLUR
            ):
                break
            surface = surface.with_spots(2 * surface.spots, generator)
        return Shares(self._ages, self._surveys, surface)

    def _aimed(self, elements: Elements, generator: np.random.Generator) -> Surface:
        targets = np.array([max(one.peak.share, one.peak.width) for one in self._surveys])
        return Surface.aimed(self._ages, elements, targets, _SPOTS[0], generator)

    def _logs(self, surface: Surface, elements: Elements, generator: np.random.Generator) -> Array:
        shares = surface.shares(elements, self._at, generator)[self._rows]
        pairs = zip(self._surveys, shares, strict=True)
        return np.asarray(np.sum([one.log_likelihood(row) for one, row in pairs], axis=0))
