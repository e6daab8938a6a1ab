"""Least squares for records that come in groups, on as many terms as they can tell.

The records of one study or site share an error, so a hundred of them fix the level little better
than one. What is fitted follows from the layout of the records, never from what they measured.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array

FEWEST_FOR_LEVEL = 3
LARGEST_ERROR = 0.3
"""A slope is fitted if its standard error, over its usual span, moves the logarithm by no more."""
LARGEST_ERROR_LEFT_OUT = 2 * LARGEST_ERROR
SHIPPED_WEIGHT = 4
"""The number of groups that the shipped scatter counts as."""
_RIDGE = 1e-9

Indices = NDArray[np.intp]


class Term(NamedTuple):
    """One constant of the logarithm. A slope has the usual `span` of its factor; a level has 0."""

    name: str
    shipped: float
    span: float = 0.0


class Scatter(NamedTuple):
    """Log sds: of the error that a group shares, and of a record within its group."""

    between: float
    within: float


class Solution(NamedTuple):
    """`constants` of all the terms, of which those at the indices `fitted` are the records' own."""

    constants: Array
    fitted: list[int]


@dataclass(frozen=True)
class Regression:
    """`factors` has a row for each record and a column for each term. `groups` count from 0."""

    terms: Sequence[Term]
    shipped: Scatter
    factors: Array
    logs: Array
    groups: Indices

    def solve(self, largest_error: float = LARGEST_ERROR) -> Solution:
        counts = np.count_nonzero(self.factors, axis=0)
        enough = counts >= [1 if term.span else FEWEST_FOR_LEVEL for term in self.terms]
        return self._solved(self._told(np.flatnonzero(enough).tolist(), largest_error))

    def _solved(self, fitted: list[int]) -> Solution:
        constants = np.array([term.shipped for term in self.terms])
        misfit = self.logs - self.factors @ constants
        constants[fitted] += np.linalg.lstsq(self.factors[:, fitted], misfit)[0]
        return Solution(constants, fitted)

    def left_out(self, solution: Solution) -> Array | None:
        """Each record's logarithm, as the other groups forecast it; None if there are none.

        They fit the same terms as the `solution`, unless they can hardly tell one at all.
        """
        if not self.groups.any():
            return None
        forecast = np.empty_like(self.logs)
        for group in range(self.groups.max() + 1):
            rest = self.groups != group
            records = self.factors[rest], self.logs[rest], self.groups[rest]
            others = Regression(self.terms, self.shipped, *records)
            present = [index for index in solution.fitted if others.factors[:, index].any()]
            constants = others._solved(others._told(present, LARGEST_ERROR_LEFT_OUT)).constants
            forecast[~rest] = self.factors[~rest] @ constants
        return forecast

    def within(self, solution: Solution) -> float | None:
        """The log sd of the records around their own group's mean, if they can show one."""
        residuals = self.logs - self.factors @ solution.constants
        sizes = np.bincount(self.groups)
        residuals -= (np.bincount(self.groups, residuals) / sizes)[self.groups]
        freedom = len(self.logs) - len(sizes) - max(len(solution.fitted) - 1, 0)
        return math.sqrt(residuals @ residuals / freedom) if freedom >= 2 else None

    def covariance(self, fitted: list[int], scatter: Scatter) -> Array:
        """Of the `fitted` constants."""
        factors = self.factors[:, fitted]
        inverse = np.linalg.inv(factors.T @ factors + _RIDGE * np.eye(len(fitted)))
        sums = np.zeros((self.groups.max() + 1, len(fitted)))
        np.add.at(sums, self.groups, factors)
        shared = sums @ inverse
        return np.asarray(scatter.within**2 * inverse + scatter.between**2 * shared.T @ shared)

    def log_sd(self, solution: Solution, left_out_sd: float | None) -> float:
        """For a new group: that of the groups left out, raised where they are too few to trust.

        It is raised towards what the shipped scatter gives for records laid out as these are.
        """
        within = max(self.shipped.within, self.within(solution) or 0)
        scatter, factors = self.shipped._replace(within=within), self.factors[:, solution.fitted]
        of_fit = np.sum(factors @ self.covariance(solution.fitted, scatter) * factors, axis=1)
        expected = scatter.between**2 + within**2 + float(of_fit.mean())
        if left_out_sd is None:
            return math.sqrt(expected)
        # Groups of unequal size count as fewer (Kish).
        freedom = len(self.logs) ** 2 / float(np.sum(np.bincount(self.groups) ** 2)) - 1
        pooled = (freedom * left_out_sd**2 + SHIPPED_WEIGHT * expected) / (freedom + SHIPPED_WEIGHT)
        return max(math.sqrt(pooled), left_out_sd)

    def _told(self, candidates: list[int], largest_error: float) -> list[int]:
        """Drop the slope that the records tell worst, until they tell all that are left."""
        spans, fitted = np.array([term.span for term in self.terms]), list(candidates)
        while spans[fitted].any():
            errors = spans[fitted] * np.sqrt(np.abs(np.diag(self.covariance(fitted, self.shipped))))
            if errors.max() <= largest_error and len(fitted) < len(self.logs):
                break
            del fitted[int(errors.argmax())]
        return fitted
