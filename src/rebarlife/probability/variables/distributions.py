"""Distributions, each given by the mean and standard deviation of the quantity itself."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rebarlife.arrays import Array, Normals
from rebarlife.errors import InputError
from rebarlife.probability.variables.quantile_table import tabulated

# Beyond this, some of SciPy's inverse functions give up.
_SMALLEST_TAIL = 1e-30
# In single precision, a narrower lognormal would lose its spread, and a wider one could overflow.
_LOG_SD_IN_SINGLES = (0.02, 2.0)


class Distribution(ABC):
    """A continuous distribution, seen as a rising function of a standard normal variable."""

    @property
    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The lowest and highest value it can take."""

    @abstractmethod
    def _tails(self, x: float) -> tuple[float, float]:
        """The probability below and above `x`, which lies inside the support."""

    @abstractmethod
    def _lower_quantile(self, below: Array) -> Any: ...

    @abstractmethod
    def _upper_quantile(self, above: Array) -> Any: ...

    def tails(self, x: float) -> tuple[float, float]:
        """The probability below and above `x`; each is accurate when it is small."""
        low, high = self.support
        if x <= low:
            return 0.0, 1.0
        return (1.0, 0.0) if x >= high else self._tails(x)

    def from_normal(self, z: ArrayLike) -> Array:
        """The values that have the same probabilities as the standard normal numbers `z`."""
        values = _table_of(self)(np.atleast_1d(z))
        return values.clip(*self.support, out=values).reshape(np.shape(z))

    def _exact_from_normal(self, z: Array) -> Array:
        tail = np.maximum(special.ndtr(-np.abs(z)), _SMALLEST_TAIL)
        values = np.empty_like(tail)
        values[z <= 0] = self._lower_quantile(tail[z <= 0])
        values[z > 0] = self._upper_quantile(tail[z > 0])
        return values


@cache
def _hermite_rule() -> tuple[Array, Array]:
    """NumPy's, since SciPy's would load scipy.linalg at every start."""
    return np.polynomial.hermite_e.hermegauss(96)


@lru_cache(maxsize=256)
def _table_of(distribution: Distribution) -> Callable[[Normals], Array]:
    """Shared by equal distributions, since the variants of a case change few of them."""
    return tabulated(distribution._exact_from_normal)


@dataclass(frozen=True)
class _ByMoments(Distribution):
    mean: float
    sd: float

    def __post_init__(self) -> None:
        name = type(self).__name__.lower()
        low, high = self.support
        if not (math.isfinite(self.mean) and 0 < self.sd < math.inf):
            raise InputError(
                f"a {name} distribution cannot have mean {self.mean:g} and sd {self.sd:g}",
                "Give a finite mean and an sd above 0.",
            )
        if not low < self.mean < high:
            wanted = f"above {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
            raise InputError(
                f"this {name} distribution cannot have a mean of {self.mean:g}",
                f"Give a mean {wanted}.",
            )


class _Unbounded(_ByMoments):
    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf


class _Positive(_ByMoments):
    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf


class Normal(_Unbounded):
    """Normal(mean, sd)."""

    def _tails(self, x: float) -> tuple[float, float]:
        z = (x - self.mean) / self.sd
        return float(special.ndtr(z)), float(special.ndtr(-z))

    def _lower_quantile(self, below: Array) -> Any:
        return self.from_normal(special.ndtri(below))

    def _upper_quantile(self, above: Array) -> Any:
        return self.from_normal(-special.ndtri(above))

    def from_normal(self, z: ArrayLike) -> Array:
        return np.asarray(self.mean + self.sd * np.asarray(z, float))


class Lognormal(_Positive):
    """Lognormal(mean, sd), with the moments of the quantity and not of its logarithm."""

    @cached_property
    def _logarithm(self) -> Normal:
        variance = math.log1p((self.sd / self.mean) ** 2)
        return Normal(math.log(self.mean) - variance / 2, math.sqrt(variance))

    def _tails(self, x: float) -> tuple[float, float]:
        return self._logarithm.tails(math.log(x))

    def _lower_quantile(self, below: Array) -> Any:
        return self.from_normal(special.ndtri(below))

    def _upper_quantile(self, above: Array) -> Any:
        return self.from_normal(-special.ndtri(above))

    def from_normal(self, z: ArrayLike) -> Array:
        z, logarithm = np.asarray(z), self._logarithm
        if z.dtype == np.float32 and _LOG_SD_IN_SINGLES[0] < logarithm.sd < _LOG_SD_IN_SINGLES[1]:
            return np.asarray(np.exp(logarithm.sd * z).astype(float) * math.exp(logarithm.mean))
        return np.exp(logarithm.from_normal(z))


class Gamma(_Positive):
    """Gamma(mean, sd)."""

    @property
    def shape(self) -> float:
        return (self.mean / self.sd) ** 2

    def _tails(self, x: float) -> tuple[float, float]:
        reduced = x * self.shape / self.mean
        below, above = special.gammainc(self.shape, reduced), special.gammaincc(self.shape, reduced)
        return float(below), float(above)

    def _lower_quantile(self, below: Array) -> Any:
        return special.gammaincinv(self.shape, below) * self.mean / self.shape

    def _upper_quantile(self, above: Array) -> Any:
        return special.gammainccinv(self.shape, above) * self.mean / self.shape


class Weibull(_Positive):
    """Weibull(mean, sd), with two parameters."""

    @cached_property
    def shape(self) -> float:
        from scipy.optimize import brentq

        def excess(inverse: float) -> float:
            log_ratio = math.lgamma(1 + 2 * inverse) - 2 * math.lgamma(1 + inverse)
            return log_ratio - math.log1p(cov**2)

        cov = self.sd / self.mean
        # Below this the two log-gammas cancel, and the first term of their series is better.
        if cov < 1e-5:
            return math.pi / (math.sqrt(6) * cov)
        return 1 / float(brentq(excess, 1e-6, 100, xtol=1e-16))

    @property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)

    def _tails(self, x: float) -> tuple[float, float]:
        return _extreme_tails(self.shape * (math.log(x) - math.log(self.scale)))

    def _lower_quantile(self, below: Array) -> Any:
        return self.scale * (-np.log1p(-below)) ** (1 / self.shape)

    def _upper_quantile(self, above: Array) -> Any:
        return self.scale * (-np.log(above)) ** (1 / self.shape)


class Gumbel(_Unbounded):
    """Gumbel(mean, sd), for largest values."""

    @property
    def _scale(self) -> float:
        return self.sd * math.sqrt(6) / math.pi

    def _tails(self, x: float) -> tuple[float, float]:
        above, below = _extreme_tails((self.mean - x) / self._scale - np.euler_gamma)
        return below, above

    def _lower_quantile(self, below: Array) -> Any:
        return self.mean - self._scale * (np.euler_gamma + np.log(-np.log(below)))

    def _upper_quantile(self, above: Array) -> Any:
        return self.mean - self._scale * (np.euler_gamma + np.log(-np.log1p(-above)))


def _extreme_tails(log_hazard: float) -> tuple[float, float]:
    hazard = math.exp(min(log_hazard, 700))
    return -math.expm1(-hazard), math.exp(-hazard)


@dataclass(frozen=True)
class Beta(_ByMoments):
    """Beta(mean, sd, lower, upper)."""

    lower: float = 0.0
    upper: float = 1.0

    def __post_init__(self) -> None:
        _require_interval(self.lower, self.upper)
        super().__post_init__()
        largest = math.sqrt((self.mean - self.lower) * (self.upper - self.mean))
        if self.sd >= largest * (1 - 1e-9):
            raise InputError(
                f"no beta distribution on [{self.lower:g}, {self.upper:g}] has "
                f"mean {self.mean:g} and sd {self.sd:g}",
                f"Give an sd below {largest:.4g}, or wider bounds.",
            )

    @property
    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    @property
    def _shapes(self) -> tuple[float, float]:
        below, above = self.mean - self.lower, self.upper - self.mean
        per_length = (below * above / self.sd**2 - 1) / (below + above)
        return below * per_length, above * per_length

    def _tails(self, x: float) -> tuple[float, float]:
        share = (x - self.lower) / (self.upper - self.lower)
        below, above = special.betainc(*self._shapes, share), special.betaincc(*self._shapes, share)
        return float(below), float(above)

    def _lower_quantile(self, below: Array) -> Any:
        return self.lower + (self.upper - self.lower) * special.betaincinv(*self._shapes, below)

    def _upper_quantile(self, above: Array) -> Any:
        return self.lower + (self.upper - self.lower) * special.betainccinv(*self._shapes, above)


@dataclass(frozen=True)
class Uniform(Distribution):
    """Uniform(lower, upper)."""

    lower: float
    upper: float

    def __post_init__(self) -> None:
        _require_interval(self.lower, self.upper)

    @property
    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def _tails(self, x: float) -> tuple[float, float]:
        length = self.upper - self.lower
        return (x - self.lower) / length, (self.upper - x) / length

    def _lower_quantile(self, below: Array) -> Any:
        return self.lower + (self.upper - self.lower) * below

    def _upper_quantile(self, above: Array) -> Any:
        return self.upper - (self.upper - self.lower) * above


@dataclass(frozen=True)
class Truncated(Distribution):
    """`parent`, given that it lies between `lower` and `upper`."""

    parent: Distribution
    lower: float
    upper: float

    def __post_init__(self) -> None:
        if not (self.lower < self.upper and self.cut < 1 - 1e-6):
            raise InputError(
                f"next to nothing of the distribution lies in [{self.lower:g}, {self.upper:g}]",
                "Check its mean, spread, bounds and unit.",
            )

    @cached_property
    def _cuts(self) -> tuple[float, float]:
        return self.parent.tails(self.lower)[0], self.parent.tails(self.upper)[1]

    @property
    def cut(self) -> float:
        """The parent's probability outside the bounds."""
        return sum(self._cuts)

    @cached_property
    def mean(self) -> float:
        nodes, weights = _hermite_rule()
        return float(weights @ self._exact_from_normal(nodes) / weights.sum())

    @property
    def support(self) -> tuple[float, float]:
        low, high = self.parent.support
        return max(low, self.lower), min(high, self.upper)

    def _tails(self, x: float) -> tuple[float, float]:
        below, above = self.parent.tails(x)
        return (below - self._cuts[0]) / (1 - self.cut), (above - self._cuts[1]) / (1 - self.cut)

    def _lower_quantile(self, below: Array) -> Any:
        return self.parent._lower_quantile(self._cuts[0] + below * (1 - self.cut))

    def _upper_quantile(self, above: Array) -> Any:
        return self.parent._upper_quantile(self._cuts[1] + above * (1 - self.cut))


def _require_interval(lower: float, upper: float) -> None:
    if not -math.inf < lower < upper < math.inf:
        raise InputError(
            f"[{lower:g}, {upper:g}] are not the bounds of an interval",
            "Give two finite bounds, the lower one first.",
        )
