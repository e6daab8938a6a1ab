"""The age of cover cracking as a lognormal variable, from means and CoVs alone.

Baji et al., Eq. 15 to 22: δc and δ0 to first order and taken as independent, then the moments of
the product ξ (δc + δ0) / ((αv - 1) i).
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import SURFACE_MODELS, filling_rust, pressing_rust, surface
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.initiation import is_forecast
from rebarlife.errors import InputError, located
from rebarlife.inputs.case import Case
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.models.concrete import ABRAMS_SLOPE, IN_PLACE_EXPONENT
from rebarlife.probability.variables.distributions import Truncated

_SAMPLE = "Leave out --method closed-form, so that the case is sampled."
_MUST_BE_FIXED = (
    "corrosion.started",
    "cover_cracking.cover_exponent",
    "cover_cracking.strain_exponent",
    "cover_cracking.porous_ring_exponent",
)
_SUPPORTED = {
    "corrosion.law": ("constant",),
    "cover_cracking.model": SURFACE_MODELS,
    "cover_cracking.error_form": ("multiplicative",),
}
_LARGEST_FIRST_ORDER_COV = 0.30


class Moments(NamedTuple):
    mean: float
    cov: float

    @property
    def log_variance(self) -> float:
        return math.log1p(self.cov**2)


@dataclass(frozen=True)
class ClosedForm:
    """The cover cracks `duration` (years, lognormal) after corrosion has `started`.

    `pressing_rust` is δc and `porous_ring` is δ0, in mm. `shares` are those of each random input
    in the variance of the duration's logarithm, the largest first.
    """

    case: Case
    started: float
    duration: Moments
    pressing_rust: Moments
    porous_ring: Moments
    shares: Mapping[str, float]
    warnings: tuple[str, ...]

    @property
    def age(self) -> Moments:
        mean = self.started + self.duration.mean
        return Moments(mean, self.duration.cov * self.duration.mean / mean)

    def pf(self, age: float) -> float:
        """The probability that the cover has cracked by this age (years)."""
        elapsed, variance = age - self.started, self.duration.log_variance
        if elapsed <= 0 or not variance:
            return float(elapsed >= self.duration.mean)
        distance = math.log(elapsed / self.duration.mean) + variance / 2
        return float(special.ndtr(distance / math.sqrt(variance)))

    def quantile(self, probability: float) -> float:
        """The age (years) at which pf reaches a `probability` between 0 and 1."""
        variance = self.duration.log_variance
        exponent = special.ndtri(probability) * math.sqrt(variance) - variance / 2
        return self.started + self.duration.mean * math.exp(exponent)

    def to_dict(self) -> dict[str, Any]:
        target = self.case.target_pf("cover_cracking")
        return {
            "age": self.age._asdict(),
            "pressing_rust": self.pressing_rust._asdict(),
            "porous_ring": self.porous_ring._asdict(),
            "shares": dict(self.shares),
            "pf": self.pf(self.case.design_life),
            "target_pf": target,
            "service_life": self.quantile(target),
            "warnings": list(self.warnings),
        }


def approximate_service_life(form: ClosedForm, probability: float) -> float:
    """Baji et al., Eq. 22, which overstates the quantile. Only for comparing with the paper."""
    mean, cov = form.duration
    return form.started + mean * math.exp(special.ndtri(probability) * cov)


def closed_form(case: Case) -> ClosedForm:
    """Cover cracking with no sampling. Raises `InputError` for a case that it does not hold for."""
    with located(file=case.file):
        _require_supported(case)
        means = _Means(case)
        pressing, filling = _pressing(means), _filling(means)
        error, rate = means.moments("cover_cracking.model_error"), means.moments("corrosion.rate")
        swelling = means.moments("corrosion.expansion_ratio", offset=-1)
        rust = pressing.mean + filling.mean
        if not rust * error.mean * rate.mean * swelling.mean > 0:
            raise InputError("the cover cracks at once or never, which is not lognormal", _SAMPLE)
        _require_independent(case, means.read)

    rust_parts: dict[str, float] = {}
    for term in (pressing, filling):
        for key, cov in term.covs.items():
            rust_parts[key] = rust_parts.get(key, 0) + (cov * term.mean / rust) ** 2
    rust_variance = sum(rust_parts.values())
    scale = math.log1p(rust_variance) / rust_variance if rust_variance else 0
    parts = {key: part * scale for key, part in rust_parts.items()} | {
        "cover_cracking.model_error": error.log_variance,
        "corrosion.rate": rate.log_variance,
        "corrosion.expansion_ratio": swelling.log_variance,
    }
    variance = sum(parts.values())
    mean = error.mean * rust * (1 + rate.cov**2) / rate.mean * (1 + swelling.cov**2) / swelling.mean
    return ClosedForm(
        case=case,
        started=float(means["corrosion.started"]),
        duration=Moments(mean, math.sqrt(math.expm1(variance))),
        pressing_rust=pressing.moments,
        porous_ring=filling.moments,
        shares={
            key: part / variance
            for key, part in sorted(parts.items(), key=lambda item: -item[1])
            if part
        },
        warnings=tuple(_warnings(means, rust_parts)) if variance else (),
    )


class _Means(Draws):
    """Every input at its mean."""

    def __init__(self, case: Case) -> None:
        super().__init__(case, {})

    def __getitem__(self, key: str) -> Array:
        return np.asarray(self.moments(key).mean)

    def moments(self, key: str, offset: float = 0) -> Moments:
        """Those of the input plus `offset`."""
        self.read.add(key)
        mean, sd = _mean_and_sd(self.case.quantities[key])
        return Moments(mean + offset, sd / (mean + offset) if sd else 0.0)


def _mean_and_sd(quantity: Quantity) -> tuple[float, float]:
    if not isinstance(quantity.distribution, Truncated):
        return quantity.internal_mean, quantity.sd * quantity.unit.scale
    nodes, weights = special.roots_hermitenorm(32)
    values = quantity.from_normal(nodes)
    mean = np.average(values, weights=weights)
    return float(mean), math.sqrt(np.average((values - mean) ** 2, weights=weights))


class _Term(NamedTuple):
    """A thickness of rust at the means, and the CoV that each input alone gives it."""

    mean: float
    covs: dict[str, float]

    @property
    def moments(self) -> Moments:
        return Moments(self.mean, math.hypot(*self.covs.values()))


def _term(means: _Means, value: Array, powers: Mapping[str, float]) -> _Term:
    """`powers` are how the value's logarithm changes with each input's, if the model reads it."""
    covs = {
        key: power * means.moments(key).cov
        for key, power in powers.items()
        if key in means.read and key in means.case.quantities
    }
    return _Term(float(value), covs)


def _pressing(means: _Means) -> _Term:
    """Eq. 16."""
    value = pressing_rust(means, Cover(means))
    _, beta, gamma = map(float, surface(means))
    poisson, creep = float(means["concrete.poisson"]), float(means["concrete.creep"])
    tension_follows = not means.has("concrete.tensile_strength")
    modulus_follows = not means.has("concrete.modulus")
    powers = {
        "cover_cracking.surface_coefficient": 1,
        "element.cover": beta,
        "element.bar_diameter": 1 - beta,
        "concrete.strength": gamma * (2 * tension_follows - modulus_follows) / 3,
        "concrete.tensile_strength": gamma,
        "concrete.tensile_strength_scatter": gamma,
        "concrete.modulus": -gamma,
        "concrete.modulus_scatter": -gamma,
        "concrete.creep": gamma * creep / (1 + creep),
        "concrete.poisson": poisson / (1 + poisson),
    }
    return _term(means, value, powers)


def _filling(means: _Means) -> _Term:
    """Eq. 18 and 19."""
    cover = Cover(means)
    value, ratio = filling_rust(means, cover), float(cover.water_cement_ratio)
    exponent = float(means["cover_cracking.porous_ring_exponent"])
    powers = {"cover_cracking.porous_ring_coefficient": 1, "concrete.water_cement_ratio": exponent}
    cap = means.case.quantities.get("concrete.water_cement_cap")
    is_capped = cap is not None and ratio >= cap.internal_mean
    if ratio and not (means.has("concrete.water_cement_ratio") or is_capped):
        power = -exponent * ABRAMS_SLOPE / ratio
        powers["concrete.strength"] = power * IN_PLACE_EXPONENT
        powers["concrete.strength_scatter"] = power
    return _term(means, value, powers)


def _require_supported(case: Case) -> None:
    if is_forecast(case):
        raise InputError(
            "the closed form needs a known start of corrosion, and this case forecasts it",
            f"{_SAMPLE} Or give corrosion.started in place of the tables that forecast it.",
        )
    # The chain names any key that is missing.
    Chain(case)
    for key, options in _SUPPORTED.items():
        if case.choices[key] not in options:
            cause = f'the closed form does not hold for "{case.choices[key]}"'
            raise InputError(cause, f'{_SAMPLE} Or use "{options[0]}".', key)
    if case.treatments or case.quantities["corrosion.delay"].mean:
        key = "treatment" if case.treatments else "corrosion.delay"
        raise InputError("the closed form does not allow for this", _SAMPLE, key)
    for key in _MUST_BE_FIXED:
        if case.quantities[key].is_random:
            cause = "the closed form does not hold when this is random"
            raise InputError(cause, f"{_SAMPLE} Or give one value.", key)


def _require_independent(case: Case, used: set[str]) -> None:
    for pair, coefficient in case.correlations.items():
        if coefficient and used.issuperset(pair):
            cause = f"the closed form takes {' and '.join(pair)} to be independent"
            raise InputError(cause, _SAMPLE, "correlation")


def _warnings(means: _Means, first_order: Mapping[str, float]) -> Iterator[str]:
    yield (
        "cover_cracking: the closed form takes the age to be lognormal, which is least true far "
        "out in the tails. Confirm a result that matters by sampling."
    )
    for key, part in first_order.items():
        if part and round(cov := means.moments(key).cov, 6) > _LARGEST_FIRST_ORDER_COV:
            yield (
                f"{key}: its CoV of {cov:.2g} is above the {_LARGEST_FIRST_ORDER_COV} up to which "
                "the closed form's first-order moments hold."
            )
