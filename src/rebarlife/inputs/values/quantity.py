"""A quantity from a case file: a number with its unit, or a distribution."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.values.numbers import LARGEST, split_number
from rebarlife.inputs.values.units import Dimension, Unit
from rebarlife.probability import Beta, Gamma, Gumbel, Lognormal, Normal, Uniform, Weibull
from rebarlife.probability.variables.distributions import Distribution, Truncated

Spread = Literal["sd", "cov"]
SPREADS = get_args(Spread)
PARTS = ("distribution", "mean", *SPREADS, "unit", "bounds")
FIXED = "fixed"
_BY_MOMENTS: dict[str, Callable[[float, float], Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "weibull": Weibull,
    "gumbel": Gumbel,
}
FAMILIES = (*_BY_MOMENTS, "beta", "uniform")
# So little is moved to the edge of the range, which is cheaper than truncating.
_NEGLIGIBLE_CUT = 1e-11
_COV_LIMITS = (1e-9, 1e3)


@dataclass(frozen=True)
class Range:
    """What a key can physically be, in the models' units. An open end is itself excluded."""

    low: float = 0.0
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False
    advice: str = ""

    @property
    def closed(self) -> tuple[float, float]:
        """The nearest values inside the range."""
        return (
            self.low + max(1 / LARGEST, abs(self.low) * 1e-15) if self.open_low else self.low,
            self.high * (1 - 1e-15) if self.open_high else self.high,
        )

    def require(self, value: float, unit: Unit) -> None:
        internal = unit.to_internal(value)
        if self.low <= internal <= self.high and not (
            (self.open_low and internal == self.low) or (self.open_high and internal == self.high)
        ):
            return
        ends = (
            ("above" if self.open_low else "at least", self.low),
            ("below" if self.open_high else "at most", self.high),
        )
        wanted = " and ".join(
            f"{word} {unit.show(unit.from_internal(end))}"
            for word, end in ends
            if math.isfinite(end)
        )
        raise InputError(
            f"{unit.show(value)} is out of range", f"It must be {wanted}. {self.advice}".strip()
        )


@dataclass(frozen=True)
class Quantity:
    """The numbers are in `unit`, as typed and before truncation."""

    unit: Unit
    limits: Range
    mean: float
    sd: float = 0.0
    family: str = FIXED
    bounds: tuple[float, float] | None = None
    distribution: Distribution | None = None
    sd_from_cov: bool = False

    @property
    def is_random(self) -> bool:
        return self.distribution is not None

    @property
    def internal_mean(self) -> float:
        return self.unit.to_internal(self.mean)

    @property
    def internal_support(self) -> tuple[float, float]:
        low, high = self.distribution.support if self.distribution else (self.mean, self.mean)
        return self.unit.to_internal(low), self.unit.to_internal(high)

    @cached_property
    def mean_after_truncation(self) -> float:
        """In the models' units."""
        truncated = isinstance(self.distribution, Truncated) and self.distribution
        return self.unit.to_internal(truncated.mean if truncated else self.mean)

    @cached_property
    def median(self) -> float:
        """In the models' units."""
        return float(self.from_normal(np.zeros(1)).flat[0])

    def from_normal(self, z: Array) -> Array:
        """Values in the models' units for standard normal numbers; one value if it is fixed."""
        if self.distribution is None:
            return np.asarray(self.internal_mean)
        values = self.distribution.from_normal(z)
        if self.unit.scale != 1:
            values *= self.unit.scale
        if self.unit.offset:
            values += self.unit.offset
        return values if self._stays_in_range else values.clip(*self.limits.closed, out=values)

    @cached_property
    def _stays_in_range(self) -> bool:
        (low, high), (least, most) = self.limits.closed, self.internal_support
        return low <= least and most <= high

    def as_written(self) -> dict[str, object]:
        """The table that a case file would give it with."""
        table: dict[str, object] = {"mean": self.mean, "unit": self.unit.name}
        if self.is_random:
            table |= {"distribution": self.family, "sd": self.sd}
        return table | ({"bounds": list(self.bounds)} if self.bounds and self.is_random else {})

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "distribution": self.family,
            "mean": self.mean,
            "sd": self.sd,
            "unit": self.unit.name,
        }
        if self.bounds:
            entry["bounds"] = list(self.bounds)
        if isinstance(self.distribution, Truncated):
            entry["truncation"] = {"cut": self.distribution.cut, "mean": self.distribution.mean}
        return entry


def parse_quantity(raw: object, dimension: Dimension, limits: Range) -> Quantity:
    """Read a number, a string with a unit, or a table of `PARTS`."""
    if isinstance(raw, Mapping):
        return _from_table(raw, dimension, limits)
    value, unit_text = split_number(raw)
    if not unit_text and "" not in dimension.spellings:
        raise InputError(
            f"{value:g} has no unit",
            f'Write it in quotes with one, such as "{value:g} {dimension.usual[0]}".',
        )
    unit = dimension.unit(unit_text)
    _require_value(value, unit, dimension, limits)
    return Quantity(unit, limits, value)


def _require_value(value: float, unit: Unit, dimension: Dimension, limits: Range) -> None:
    try:
        limits.require(value, unit)
    except InputError as error:
        if "%" in dimension.spellings and not unit.name and 1 < value <= 100:
            error.fix += f' For a percentage, write "{value:g} %".'
        raise


def _from_table(table: Mapping[str, object], dimension: Dimension, limits: Range) -> Quantity:
    for part in table:
        if part not in PARTS:
            hint = _PART_SYNONYMS.get(part.lower(), part)
            raise InputError(f"a distribution has no {quoted(part)}", suggest(hint, PARTS))
    numbers = _TableNumbers(table, dimension)
    unit = numbers.unit
    family = _family(table)
    bounds = numbers.bounds()
    if family == "uniform":
        mean, sd, bounds = _uniform_parts(numbers, bounds)
    else:
        mean = numbers.mean()
        sd = numbers.sd(mean) if family else 0.0
    _require_value(mean, unit, dimension, limits)
    if bounds and not bounds[0] <= mean <= bounds[1]:
        raise InputError(
            f"the mean {mean:g} lies outside the bounds [{bounds[0]:g}, {bounds[1]:g}]",
            "Give the mean and the bounds in the same unit, the lower bound first.",
        )
    if family is None or sd == 0:
        return Quantity(unit, limits, mean)

    low, high = unit.from_internal(limits.low), unit.from_internal(limits.high)
    if bounds:
        low, high = max(low, bounds[0]), min(high, bounds[1])
    distribution = _distribution(family, mean, sd, bounds)
    if distribution.tails(low)[0] + distribution.tails(high)[1] > _NEGLIGIBLE_CUT:
        distribution = Truncated(distribution, low, high)
    return Quantity(unit, limits, mean, sd, family, bounds, distribution, "cov" in table)


_PART_SYNONYMS = (
    dict.fromkeys(("std", "stdev", "stddev", "sigma", "standard_deviation"), "sd")
    | dict.fromkeys(("min", "max", "lower", "upper", "range", "limits"), "bounds")
    | dict.fromkeys(("value", "average", "mu"), "mean")
    | dict.fromkeys(("type", "dist"), "distribution")
)


def _family(table: Mapping[str, object]) -> str | None:
    if "distribution" not in table:
        if table.keys() & {*SPREADS, "bounds"}:
            raise InputError(
                "a spread is given, but no distribution",
                f"Add distribution, one of: {', '.join(FAMILIES)}.",
            )
        return None
    typed = str(table["distribution"])
    name = "".join(filter(str.isalpha, typed)).lower().replace("gaussian", "normal")
    if name not in FAMILIES:
        raise InputError(f"{quoted(typed)} is not a distribution", suggest(typed, FAMILIES))
    return name


def _distribution(
    family: str, mean: float, sd: float, bounds: tuple[float, float] | None
) -> Distribution:
    if family in _BY_MOMENTS:
        return _BY_MOMENTS[family](mean, sd)
    if bounds is None:
        raise InputError("a beta distribution needs bounds", "Add bounds = [lowest, highest].")
    return Beta(mean, sd, *bounds) if family == "beta" else Uniform(*bounds)


class _TableNumbers:
    """The numbers of a distribution's table. Each may carry a unit of its own."""

    def __init__(self, table: Mapping[str, object], dimension: Dimension) -> None:
        self.table = table
        self._dimension = dimension
        if "unit" in table:
            self.unit = dimension.unit(str(table["unit"]))
        else:
            bounds = table.get("bounds")
            first = table.get("mean", bounds[0] if isinstance(bounds, list) and bounds else 0)
            unit_text = split_number(first)[1]
            if not unit_text and "" not in dimension.spellings:
                raise InputError("the distribution has no unit", f"Add unit = {dimension.advice}.")
            self.unit = dimension.unit(unit_text)

    def _convert(self, raw: object, *, difference: bool = False) -> float:
        value, unit_text = split_number(raw)
        own = self._dimension.unit(unit_text) if unit_text else self.unit
        if own == self.unit:
            return value
        if own.basis != self.unit.basis:
            raise InputError(
                f"{quoted(raw)} is on another basis than the rest ({self.unit.name})",
                "Give all numbers of one distribution on the same basis.",
            )
        if difference:
            return value * own.scale / self.unit.scale
        return self.unit.from_internal(own.to_internal(value))

    def mean(self) -> float:
        if "mean" not in self.table:
            raise InputError("the mean is missing", "Add mean = ... to the table.")
        return self._convert(self.table["mean"])

    def sd(self, mean: float) -> float:
        if ("sd" in self.table) == ("cov" in self.table):
            cause = "both sd and cov are given" if "sd" in self.table else "the spread is missing"
            raise InputError(cause, "Give either sd or cov.")
        if "sd" in self.table:
            sd = self._convert(self.table["sd"], difference=True)
        else:
            cov, suffix = split_number(self.table["cov"])
            if suffix not in ("", "%"):
                raise InputError("cov has no unit", 'Write it as 0.2 or "20 %".')
            if cov and not mean:
                raise InputError("a cov gives no spread around a mean of 0", "Give sd instead.")
            sd = cov * abs(mean) / (100 if suffix else 1)
        if sd < 0:
            raise InputError("the spread is negative", "Give an sd or cov of at least 0.")
        if sd and mean and not _COV_LIMITS[0] <= sd / abs(mean) <= _COV_LIMITS[1]:
            raise InputError(
                f"the sd is {sd / abs(mean):.2g} times the mean",
                "Give both in the same unit and power of ten, or a fixed value.",
            )
        return sd

    def bounds(self) -> tuple[float, float] | None:
        if "bounds" not in self.table:
            return None
        raw = self.table["bounds"]
        if not isinstance(raw, list | tuple) or len(raw) != 2:
            raise InputError(
                "bounds must be two numbers",
                "Write bounds = [lowest, highest], with decimal points and not commas.",
            )
        low, high = (self._convert(bound) for bound in raw)
        if low >= high:
            raise InputError(f"the bounds [{low:g}, {high:g}] do not rise", "Put the lower first.")
        return low, high


def _uniform_parts(
    numbers: _TableNumbers, bounds: tuple[float, float] | None
) -> tuple[float, float, tuple[float, float]]:
    if bounds is None:
        mean = numbers.mean()
        sd = numbers.sd(mean)
        return mean, sd, (mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd)
    mean, sd = sum(bounds) / 2, (bounds[1] - bounds[0]) / math.sqrt(12)
    typed_mean = numbers.mean() if "mean" in numbers.table else mean
    typed_sd = numbers.sd(mean) if numbers.table.keys() & SPREADS else sd
    if max(abs(typed_mean - mean), abs(typed_sd - sd)) > 0.02 * sd:
        raise InputError(
            f"these bounds give a uniform distribution mean {mean:.4g} and sd {sd:.4g}",
            "Give either the bounds, or the mean and spread.",
        )
    return mean, sd, bounds
