"""How the scatter of readings splits between the process and the errors of reading."""

import math

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.processes.records import Places
from rebarlife.probability.processes.series import Growth, Months, Solution

_REACH = 12.0
"""Of the log ratio of the two variances, to either side of where they weigh the same."""
_COARSE, _FINE = 9, 15
_NEGLIGIBLE = 8.0
_OPEN = 1.92
"""In log-likelihood, for 95 % confidence."""
_LEAST_ERROR = 0.1
"""As a share of the variance of rounding: a value that has hardly moved is rounded alike."""
_OFFSETS = np.linspace(-5, 5, 31)


class Scatter:
    """The posterior of the process's variance, the `unit` of `Solution`, on a grid.

    Rows are ratios of the errors' variance to it, and columns its values. The prior is flat in the
    log of each variance, except where the errors swamp the process: there it is flat in the
    process's standard deviation, which would otherwise be drawn to 0. Rounding to `step` sets the
    least error. `total` is the rise of all paths together.
    """

    def __init__(
        self,
        months: Months,
        growth: Growth,
        step: float,
        rate: float | None,
        is_sized: bool,
        *,
        is_rough: bool,
    ) -> None:
        self._months, self._growth, self._rate, self._is_sized = months, growth, rate, is_sized
        self._step = step
        self._least = _LEAST_ERROR * step**2 / 12 / float(np.mean(months.errors * months.counts))
        steps_a_path = len(growth.rises) / len(months.path_starts)
        self._even = float(growth.rises.mean() * math.sqrt(steps_a_path) / months.errors.mean())

        ratios = np.linspace(-_REACH, _REACH, _COARSE)
        without_process = self._weigh(ratios)[-1].max()
        for _ in range(0 if is_rough else 4):
            rows = special.logsumexp(self._log_weights, axis=1)
            kept = np.flatnonzero(rows > rows.max() - _NEGLIGIBLE)
            if len(ratios) == _FINE and len(kept) > _FINE / 3:
                break
            low, high = max(kept[0] - 1, 0), min(kept[-1] + 1, len(ratios) - 1)
            ratios = np.linspace(ratios[low], ratios[high], _FINE)
            self.is_open = bool(self._weigh(ratios).max() - without_process < _OPEN)
        self._weights = np.exp(self._log_weights - special.logsumexp(self._log_weights))
        rows = self._weights.sum(axis=1)
        middle = int(np.searchsorted(np.cumsum(rows), 0.5))
        self.best = self.solutions[middle]
        self.unit = math.exp(self._weights[middle] @ np.log(self._units[middle]) / rows[middle])
        self.total = self._total(self.best)

    def draws(self, shares: Array) -> tuple[Places, Array]:
        """At these quantiles of the unit: the place in `solutions`, and the unit."""
        order = np.argsort(self._units, axis=None)
        below = np.cumsum(self._weights.flat[order])
        chosen = order[np.searchsorted(below, shares * below[-1])]
        return chosen // len(_OFFSETS), self._units.flat[chosen]

    def _total(self, solution: Solution) -> float:
        return max(solution.size * float(self._growth.rises.sum()), self._step / 2)

    def _weigh(self, ratios: Array) -> Array:
        """Lay the grid at these log ratios, and give its log-likelihoods."""
        self.solutions = [
            Solution(self._months, self._growth, noise, is_sized=self._is_sized)
            for noise in self._even * np.exp(ratios)
        ]
        noise, deviance, squares, totals = np.array(
            [
                (each.noise, each.deviance, each.squares, self._total(each))
                for each in self.solutions
            ]
        ).T[..., None]
        freedom, least = self.solutions[0].freedom, self._least / noise
        centres = np.maximum(squares / freedom, least)
        self._units = units = centres * np.exp(_OFFSETS * math.sqrt(2 / freedom))
        likelihoods = -(deviance + freedom * np.log(units) + squares / units) / 2
        likelihoods[units < least * (1 - 1e-9)] = -np.inf
        self._log_weights = likelihoods - np.logaddexp(0, ratios)[:, None] / 2
        if self._rate:
            # A known rate sets the variance, but for the luck of the jumps.
            due = (1 if self._is_sized else totals) / self._rate
            self._log_weights -= np.log(units / due) ** 2 / (2 * (6 / (self._rate * totals) + 0.1))
        return np.asarray(likelihoods)
