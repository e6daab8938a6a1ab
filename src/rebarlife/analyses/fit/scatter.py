"""How much spots differ, from few cores: an assumed scatter that gives way to the measured one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rebarlife.arrays import Array

ASSUMED_SCATTER = 0.3
"""The median of the log sd between spots, before any core. It is uncertain by a factor of 2."""

_LOG_SCATTERS = np.linspace(np.log(1e-4), np.log(20), 1500)
_VARIANCES = np.exp(2 * _LOG_SCATTERS)
_LOG_PRIOR = -np.square((_LOG_SCATTERS - np.log(ASSUMED_SCATTER)) / np.log(2)) / 2


class Scatter(NamedTuple):
    """Each core's logarithm less any trend with age, its standard error, and its name.

    `terms` counts what was fitted to the logarithms: their mean, and perhaps that trend.
    """

    logs: Array
    errors: Array
    names: Sequence[str]
    terms: int

    def of_slope(self, leverage: Array) -> float:
        """The sd of the normal that has the 95 % interval of `leverage` @ logarithms."""
        fitting = float(np.square(leverage * self.errors).sum())
        return max(
            _normal_sd(chances, np.square(np.bincount(spots, leverage)).sum(), fitting, 0.95)
            for spots, chances in self._readings()
        )

    def of_new_spot(self) -> float:
        """The sd of the normal that has the 80 % band of an unseen spot about the cores' mean."""
        count = len(self.names)
        fitting = float(np.square(self.errors / count).sum())
        return max(
            _normal_sd(chances, 1 + np.square(np.bincount(spots) / count).sum(), fitting, 0.8)
            for spots, chances in self._readings()
        )

    def _readings(self) -> Iterator[tuple[NDArray[np.intp], Array]]:
        """Each core's spot, and the chance of each scatter.

        A name that returns at another age may or may not be the same spot, so both are tried.
        """
        by_name = np.unique(self.names, return_inverse=True)[1]
        apart = np.arange(len(by_name))
        for spots in (apart, by_name) if by_name.max() < apart.max() else (apart,):
            sizes = np.bincount(spots)
            means = np.bincount(spots, self.logs) / sizes
            variance = _VARIANCES + (np.bincount(spots, self.errors**2) / sizes**2).mean()
            log_chance = _LOG_PRIOR
            if (freedom := len(sizes) - self.terms) > 0:
                squares = np.square(means - means.mean()).sum()
                log_chance = log_chance - (freedom * np.log(variance) + squares / variance) / 2
            yield spots, special.softmax(log_chance)


def _normal_sd(chances: Array, share: float, fitting: float, level: float) -> float:
    """For an error of variance `share` scatter² + `fitting`, over the scatter's `chances`."""
    sds, tail = np.sqrt(share * _VARIANCES + fitting), (1 - level) / 2
    z = -special.ndtri(tail)
    # Bisection, since importing a root finder would take longer than a whole fit.
    low, high = sds[0], sds[-1]
    while high > low * (1 + 1e-9):
        sd = np.sqrt(low * high)
        low, high = (sd, high) if chances @ special.ndtr(-z * sd / sds) > tail else (low, sd)
    return float(high)
