"""Renewal at a set age or at failure, whichever is first."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array

_GRID = 8000
_EARLIEST = 1e-6
"""As a share of the longest cycle."""
_LEAST_SAVING = 1e-3


class Costs(NamedTuple):
    """`discount_rate` is continuous, per unit of time."""

    preventive: float
    failure: float
    discount_rate: float = 0.0


class Policy(NamedTuple):
    """The cost per unit of time at each of `ages`, and `waiting`, that of renewing at failure.

    `best` is the place of the cheapest age, and None if none saves 0.1 % over waiting.
    """

    ages: Array
    costs: Array
    best: int | None
    waiting: float


def age_policy(failed_by: Callable[[Array], Array], costs: Costs, longest: float) -> Policy:
    """For the distribution function `failed_by`, below 1 at first. No cycle outlasts `longest`."""
    ages = np.append(0, np.geomspace(_EARLIEST * longest, longest, _GRID))
    best = _policy(ages, failed_by(ages), costs).best
    if best is not None:
        closer = np.linspace(ages[best], ages[min(best + 2, _GRID)], 200)
        ages = np.union1d(ages, closer)
    return _policy(ages, failed_by(ages), costs)


def _policy(ages: Array, failed: Array, costs: Costs) -> Policy:
    # 1 - E[exp(-r τ)] is r times the discounted time in service, so one formula serves r = 0 too.
    worth = np.exp(-costs.discount_rate * ages)
    standing = (1 - failed) * worth
    service = np.cumsum(np.diff(ages) * (standing[1:] + standing[:-1]) / 2)
    failures = failed[0] + np.cumsum(np.diff(failed) * (worth[1:] + worth[:-1]) / 2)
    rates = (costs.preventive * standing[1:] + costs.failure * failures) / service
    waiting, best = float(costs.failure * failures[-1] / service[-1]), int(rates.argmin())
    saves = rates[best] < waiting * (1 - _LEAST_SAVING)
    return Policy(ages[1:], rates, best if saves else None, waiting)
