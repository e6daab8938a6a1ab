"""Sobol indices: the share of a function's variance that each input accounts for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.estimators.failure import Function, NormalFunction
from rebarlife.probability.sampling.mixture import Mixture
from rebarlife.probability.sampling.points import CHUNK, REPLICATES, SobolPoints
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.variables.distributions import Distribution

DEFAULT_SAMPLES = 1 << 15
_STUDENT_95 = float(special.stdtrit(REPLICATES - 1, 0.975))


@dataclass(frozen=True)
class SobolIndex:
    """An input's share alone and with all its interactions, each with a 95 % interval."""

    first_order: float
    first_order_interval: tuple[float, float]
    total: float
    total_interval: tuple[float, float]


def sobol_indices(
    function: Function,
    variables: Mapping[str, Distribution],
    *,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
) -> dict[str, SobolIndex]:
    """The indices of a vectorised function of independent variables; none if it is constant."""
    Settings(samples=samples, seed=seed).require()
    normal = NormalFunction(function, variables)
    groups = {name: [row] for row, name in enumerate(normal.names)}
    # About a typical value, the products below lose no precision.
    centre = float(np.mean(normal(SobolPoints(len(groups), seed).next_chunk())))
    return group_indices(lambda z: normal(z) - centre, len(groups), groups, samples, seed)


def group_indices(
    function: Callable[[Array], Array],
    dimension: int,
    groups: Mapping[str, Sequence[int]],
    samples: int,
    seed: int,
    mixture: Mixture | None = None,
) -> dict[str, SobolIndex]:
    """The indices of groups of rows of standard normal points.

    Saltelli's (2010) and Homma and Saltelli's (1996) estimators, arranged so that f(A) is a
    factor of each. So A may come from a `mixture`, and where f(A) is 0 nothing else is needed.
    """
    points = SobolPoints(2 * dimension + 1, seed)
    sums = np.zeros((1 + 2 * len(groups), REPLICATES))
    for done in range(0, samples, CHUNK):
        normals = points.next_chunk()[:, : samples - done]
        a, weights = mixture.draw(normals[:-dimension]) if mixture else (normals[:dimension], 1.0)
        at_a = function(a)
        kept = np.flatnonzero(at_a)
        if not len(kept):
            continue
        a, b, factor = a[:, kept], normals[-dimension:, kept], (weights * at_a)[kept]
        at_a, at_b = at_a[kept], function(b)
        differences = [at_a - at_b]
        for rows in groups.values():
            swap = np.isin(np.arange(dimension), rows)[:, None]
            differences.append(function(np.where(swap, a, b)) - at_b)
            differences.append(at_a - function(np.where(swap, b, a)))
        for row, difference in zip(sums, differences, strict=True):
            row += np.bincount(kept % REPLICATES, factor * difference, REPLICATES)

    variance, *parts = sums
    if variance.sum() <= 0:
        return {}
    shares = [_ratio(part, variance) for part in parts]
    return {
        name: SobolIndex(*first, *total)
        for name, first, total in zip(groups, shares[::2], shares[1::2], strict=True)
    }


def _ratio(part: Array, whole: Array) -> tuple[float, tuple[float, float]]:
    value = part.sum() / whole.sum()
    margin = _STUDENT_95 * np.sqrt(REPLICATES * np.var(part - value * whole, ddof=1)) / whole.sum()
    low, middle, high = np.clip([value - margin, value, value + margin], 0, 1).tolist()
    return middle, (low, high)
