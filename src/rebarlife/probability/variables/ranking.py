"""Which textbook distribution fits a sample best."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from rebarlife.arrays import Array

_CLASSES = 50


@dataclass(frozen=True)
class DistributionFit:
    """A maximum-likelihood fit by its mean and sd, and how far the sample lies from it."""

    distribution: str
    mean: float | None
    sd: float | None
    chi_square: float
    kolmogorov_smirnov: float


def rank_distributions(sample: Array) -> list[DistributionFit]:
    """Fits to positive values, the best by chi-square (on 50 equally likely classes) first."""
    values = np.sort(sample)
    if len(values) < 5 * _CLASSES or values[-1] <= values[0] * (1 + 1e-6):
        return []
    fits = []
    for name, fit in _FITS.items():
        with np.errstate(over="ignore"):
            mean, sd, below = fit(values)
        counts = np.bincount(np.minimum(below * _CLASSES, _CLASSES - 1).astype(int), None, _CLASSES)
        chi_square = np.square(counts - counts.mean()).sum() / counts.mean()
        gaps = below - np.arange(len(values)) / len(values)
        distance = max(gaps.max(), 1 / len(values) - gaps.min())
        finite_mean, finite_sd = (float(x) if math.isfinite(x) else None for x in (mean, sd))
        fits.append(
            DistributionFit(name, finite_mean, finite_sd, float(chi_square), float(distance))
        )
    return sorted(fits, key=lambda fit: fit.chi_square)


_Fit = tuple[float, float, Array]


def _normal(values: Array) -> _Fit:
    mean, sd = values.mean(), values.std()
    return mean, sd, special.ndtr((values - mean) / sd)


def _lognormal(values: Array) -> _Fit:
    centre, spread, below = _normal(np.log(values))
    mean = np.exp(centre + spread**2 / 2)
    return mean, mean * np.sqrt(np.expm1(spread**2)), below


def _gamma(values: Array) -> _Fit:
    from scipy.optimize import brentq

    mean = values.mean()
    gap = max(-np.log(values / mean).mean(), 1e-12)
    # ln k - ψ(k) lies between 1 / 2k and 1 / k.
    shape = brentq(lambda k: np.log(k) - special.digamma(k) - gap, 0.4 / gap, 1.1 / gap)
    return mean, mean / np.sqrt(shape), special.gammainc(shape, shape * values / mean)


def _weibull(values: Array) -> _Fit:
    from scipy.optimize import brentq

    logs = np.log(values / values[-1])

    def score(shape: float) -> float:
        return float(np.average(logs, weights=np.exp(shape * logs)) - logs.mean() - 1 / shape)

    shape = brentq(score, 0.5 / -logs.mean(), 1e3 / logs.std())
    powers = np.exp(shape * logs)
    first, second = special.gammaln(1 + np.array([1, 2]) / shape)
    mean = values[-1] * np.exp(np.log(powers.mean()) / shape + first)
    return mean, mean * np.sqrt(np.expm1(second - 2 * first)), -np.expm1(-powers / powers.mean())


_FITS = {"lognormal": _lognormal, "weibull": _weibull, "gamma": _gamma, "normal": _normal}
