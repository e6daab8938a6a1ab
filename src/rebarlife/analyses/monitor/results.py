"""What monitoring gives. A number that does not exist is None.

Ages are in years. A symptom is a width in mm or a share of the bond, and a rate its inverse.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rebarlife.arrays import Array
from rebarlife.forecast.bands import years_until
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import RESULT_FORMAT, plain
from rebarlife.inputs.case import Case
from rebarlife.version import __version__

Curve = tuple[float, ...]


def curve(values: Array) -> Curve:
    return tuple(values.tolist())


def finite(value: float | Array) -> float | None:
    return float(value) if np.isfinite(value) else None


@dataclass(frozen=True)
class Trend:
    """The mean symptom at each year. A "power-law" is coefficient t^exponent + offset.

    `exponent_interval` is at 95 %, and None if the exponent is not fitted.
    """

    source: str
    values: Curve = field(repr=False)
    coefficient: float | None = None
    exponent: float | None = None
    offset: float | None = None
    exponent_interval: tuple[float, float] | None = None


@dataclass(frozen=True)
class LimitCurves:
    """pf for one limit, at `years`, `corrosion_levels` and `crack_widths`."""

    limit: float
    stirrups: bool
    by_age: Curve = field(repr=False)
    by_corrosion_level: Curve = field(repr=False)
    by_crack_width: Curve = field(repr=False)


@dataclass(frozen=True)
class GammaResult:
    """`pf` is at the design life. `rate_interval` is at 95 %; an open end is None.

    `increments` counts those fitted, and `resolution` is the step that they were read to.
    `reading_error` is the standard deviation of one, rounding included. `spalling_age` is the
    first of the years at which the trend is a crack so wide that the cover has likely spalled.
    """

    trend: Trend
    target_pf: float
    rate: float | None = None
    rate_source: str | None = None
    rate_interval: tuple[float, float | None] | None = None
    increments: int = 0
    resolution: float | None = None
    pf: float | None = None
    service_life: float | None = None
    pf_curve: Curve | None = field(default=None, repr=False)
    corrosion_levels: Curve = field(default=(), repr=False)
    crack_widths: Curve = field(default=(), repr=False)
    curves: tuple[LimitCurves, ...] = field(default=(), repr=False)
    reading_error: float | None = None
    spalling_age: float | None = None


@dataclass(frozen=True)
class SymptomFit:
    form: str
    scale: float
    shape: float
    r_squared: float | None


@dataclass(frozen=True)
class RateCurves:
    """At one corrosion rate (µA/cm²): the "design" one, a "measured" one or a "comparison".

    `chain` is the symptom by the chain and `fitted` by the law. `hazard` is per unit of symptom.
    """

    corrosion_rate: float
    kind: str
    scale: float
    chain: Curve = field(repr=False)
    fitted: Curve = field(repr=False)
    hazard: Curve = field(repr=False)
    reliability: Curve = field(repr=False)
    reliability_first_order: Curve = field(repr=False)
    remaining_life: Curve = field(repr=False)
    remaining_life_first_order: Curve = field(repr=False)


@dataclass(frozen=True)
class SymptomResult:
    """`scale` is α and `shape` is γ. The curves of `rates` are at `ages`."""

    form: str
    scale: float | None = None
    shape: float | None = None
    fits: tuple[SymptomFit, ...] = ()
    ages: Curve = field(default=(), repr=False)
    rates: tuple[RateCurves, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Adjustment:
    """Symptom reliability where a reading is `ratio` times the symptom expected."""

    ratio: float
    reliability: float
    reliability_first_order: float
    remaining_life: float
    remaining_life_first_order: float


@dataclass(frozen=True)
class RemainingLife:
    """Years from the last reading to the limit, None if more than the horizon.

    `pf_curve` is the chance of the limit within each of the result's `years_ahead`.
    """

    p10: float | None
    p50: float | None
    p90: float | None
    pf_curve: Curve = field(repr=False)


@dataclass(frozen=True)
class Location:
    """`age` and `value` are those of the last of the readings, `ages` and `values`.

    `level` is the symptom at that age, free of the reading's error and of the season. `swing` is
    half the range of the seasons; None if nothing was fitted.
    """

    name: str
    age: float
    value: float
    past_limit: bool
    remaining_life: RemainingLife | None
    symptom: Adjustment | None
    ages: Curve = field(repr=False)
    values: Curve = field(repr=False)
    level: float
    swing: float | None


@dataclass(frozen=True)
class RepairPlan:
    """Costs are per year. `age` is None where waiting for failure is cheapest."""

    discount_rate: float
    age: float | None
    cost: float
    waiting_cost: float
    saving: float
    pf: float | None
    cost_curve: Curve = field(repr=False)


@dataclass(frozen=True)
class RepairResult:
    """`age` is that of the first plan, at the case's discount rate; a second is undiscounted.

    `failure` is "gamma" or a limit state of the chain. The cost curves are at `ages`.
    """

    age: float | None = None
    failure: str | None = None
    plans: tuple[RepairPlan, ...] = ()
    ages: Curve = field(default=(), repr=False)


@dataclass(frozen=True, repr=False)
class Monitoring(Result):
    """`watched` is the symptom and `measure` what a width means; `locations` run worst first."""

    case: Case
    verdict: str
    watched: str
    measure: str
    limit: float
    gamma: GammaResult
    symptom: SymptomResult
    repair: RepairResult
    locations: tuple[Location, ...] = field(repr=False)
    years_ahead: Curve = field(repr=False)
    models: Mapping[str, Mapping[str, str]] = field(repr=False)
    inputs: Mapping[str, Mapping[str, Any]] = field(repr=False)
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def years(self) -> Curve:
        return years_until(self.case.horizon)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return {
            "format": RESULT_FORMAT,
            "version": __version__,
            "name": self.case.name,
            "design_life": self.case.design_life,
            "overrides": {key: str(value) for key, value in self.case.overrides.items()},
            "verdict": self.verdict,
            "watched": self.watched,
            "measure": self.measure,
            "limit": self.limit,
            "unit": "mm" if self.watched == "crack_width" else "",
            "years": list(self.years),
            "gamma": plain(self.gamma),
            "symptom": plain(self.symptom),
            "repair": plain(self.repair),
            "years_ahead": list(self.years_ahead),
            "locations": [plain(location) for location in self.locations],
            "models": {key: dict(entry) for key, entry in self.models.items()},
            "inputs": {key: dict(entry) for key, entry in self.inputs.items()},
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }
