"""Any number of spots whose readings are smooth in one and the same normal, by quadrature."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from rebarlife.arrays import Array
from rebarlife.probability.bayes.elements import Elements
from rebarlife.probability.bayes.terms import ExactTerm

Spots = tuple[Callable[[Array], Array], Array]
"""From nodes to log-likelihoods, both with a row for each spot; and how often each occurs."""

REACH = 30.0
_STEP = 0.02
_MOST_NODES = 4096
_ZOOM_NODES = 121
_NEGLIGIBLE = 60.0
_LOG_SPREAD_STEP = 0.2
_UNDERFLOW = -300.0


class Line(ExactTerm):
    """The sum of the log-likelihoods, tabulated once against the centre and the spread."""

    def __init__(self, spots: Sequence[Spots], spread_range: tuple[float, float]) -> None:
        from scipy.interpolate import RectBivariateSpline

        low, high = np.log(spread_range)
        levels = np.linspace(low, high, round((high - low) / _LOG_SPREAD_STEP) + 1)
        centres = np.sinh(np.linspace(-1, 1, 129) * math.asinh(REACH))
        table = np.sum([_table(*some, centres, np.exp(levels)) for some in spots], axis=0)
        if len(levels) == 1:
            levels, table = low + np.arange(4), np.repeat(table, 4, axis=1)
        self._spline = RectBivariateSpline(centres, levels, table)

    def cost(self, draws: int) -> float:
        return 0.5

    def rough(self, elements: Elements) -> Array:
        return np.asarray(self._spline.ev(elements.centres[0], np.log(elements.spreads[0])))


def _table(
    log_likelihoods: Callable[[Array], Array], counts: Array, centres: Array, spreads: Array
) -> Array:
    """A row for each centre and a column for each spread, up to a constant."""
    means, variances, low, high = _outlines(log_likelihoods, len(counts))
    step = max(min(_STEP, spreads[0]), (high - low) / _MOST_NODES)
    nodes = np.arange(low, high + step, step)
    logs = log_likelihoods(nodes[None])
    masses = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), _UNDERFLOW - 40))
    masses /= masses.sum(axis=1, keepdims=True)
    squares, gaps = np.square(nodes - centres[:, None]) / -2, (means - centres[:, None]) ** 2
    columns = []
    for spread in spreads:
        # A normal law stands in where the nodes are too far apart, or the sum underflows.
        normal = (gaps / (variances + spread**2) + np.log(variances + spread**2)) / -2
        width = max(spread, step)
        kernel = np.exp(np.maximum(squares / width**2, _UNDERFLOW - 40)) / width
        summed = np.log(kernel @ masses.T)
        summed = np.where(summed > _UNDERFLOW, summed, np.minimum(normal, _UNDERFLOW))
        columns.append(np.where(variances < step**2, normal, summed) @ counts)
    return np.column_stack(columns)


def _outlines(
    log_likelihoods: Callable[[Array], Array], count: int
) -> tuple[Array, Array, float, float]:
    """The mean and variance of each likelihood, and the range outside which all are negligible."""
    low, high, rows = np.full(count, -REACH), np.full(count, REACH), np.arange(count)
    for _ in range(5):
        nodes = np.linspace(low, high, _ZOOM_NODES, axis=1)
        logs = log_likelihoods(nodes)
        logs = logs - logs.max(axis=1, keepdims=True)
        inside = logs >= -_NEGLIGIBLE
        low = nodes[rows, np.maximum(inside.argmax(axis=1) - 1, 0)]
        high = nodes[rows, -np.maximum(inside[:, ::-1].argmax(axis=1), 1)]
        if inside.sum(axis=1).min() > _ZOOM_NODES // 5:
            break
    weights = np.exp(np.maximum(logs, -100))
    means = np.average(nodes, axis=1, weights=weights)
    variances = np.average((nodes - means[:, None]) ** 2, axis=1, weights=weights)
    # A reading that is at odds with the rest counts by its far tail.
    margin = high.max() - low.min()
    return (
        means,
        variances,
        max(low.min() - margin / 4, -REACH),
        min(high.max() + margin / 4, REACH),
    )
