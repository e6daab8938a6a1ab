"""From the fitted cores to the ageing exponent and a case's `[chloride]` table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import tomlkit

from rebarlife.analyses.fit.results import ProfileFit
from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import beta, lognormal
from rebarlife.inputs.values.quantity import Quantity

_LEAST_AGE_RATIO = 1.5
_LARGEST_AGEING_ERROR = 0.2
_NEGLIGIBLE = 1e-3
_ENOUGH_CORES = 5

# The fit measures depth from the surface, and already holds the site's temperature and transfer.
_NEUTRAL = {
    "convection_depth": "0 mm",
    "temperature": "293 K",
    "reference_temperature": "293 K",
    "temperature_coefficient": "4800 K",
    "transfer": 1,
}
_COMMENTS = {
    "convection_depth": "the surface content is extrapolated to the surface",
    "temperature": "keep equal to the next: the cores hold the site's climate",
}


class Pooled(NamedTuple):
    ageing: float | None
    ageing_error: float | None
    keys: Mapping[str, object]
    toml: str | None
    warnings: tuple[str, ...]


def pool(cores: Sequence[ProfileFit]) -> Pooled:
    """The reference age is the cores' geometric mean, where the exponent's error does not tell."""
    if not cores:
        return Pooled(None, None, {}, None, ())
    age, surface, initial, diffusion, diffusion_error = np.array(
        [
            (c.age, c.surface, c.initial, c.apparent_diffusion, c.apparent_diffusion_error)
            for c in cores
        ]
    ).T
    reference_age = float(np.exp(np.log(age).mean()))
    estimate = error = None
    if age.max() >= _LEAST_AGE_RATIO * age.min():
        estimate, error = _ageing(age / reference_age, diffusion, diffusion_error / diffusion)
    objection = _objection(estimate, error)
    ageing, sd = (0.0, 0.0) if objection else (max(estimate or 0, 0), error or 0)
    at_reference = diffusion * (age / reference_age) ** ageing
    unit = cores[0].unit
    table: dict[str, object] = {
        "model": "fib",
        "surface": _scattered(surface, unit, 1),
        "diffusion": _scattered(at_reference, "m2/s", 2 if ageing else 1),
        "reference_age": f"{reference_age:.5g} year",
        "ageing": _exponent(ageing, sd),
        "initial": f"{initial.mean():.5g} {unit}",
        **_NEUTRAL,
    }
    keys = {f"chloride.{name}": value for name, value in table.items()}
    warnings = [*_few_cores(len(cores)), *_implausible(keys)]
    if objection:
        warnings.append(
            f"The table has ageing = 0, since {objection}. That is cautious for later ages; "
            "another exponent gives the same profile at the reference age."
        )
    return Pooled(estimate, error, keys, _toml(table), tuple(warnings))


def _ageing(relative_age: Array, diffusion: Array, log_error: Array) -> tuple[float, float]:
    """Minus the slope of ln Da on ln t. Its error is at least what the cores' own errors give."""
    x, y = np.log(relative_age), np.log(diffusion)
    leverage = x / (x @ x)
    slope = float(leverage @ y)
    variance = float(np.square(leverage * log_error).sum())
    if len(x) > 2:
        residual = y - y.mean() - slope * x
        variance = max(variance, float(residual @ residual / (len(x) - 2) / (x @ x)))
    return -slope, variance**0.5


def _objection(estimate: float | None, error: float | None) -> str | None:
    if estimate is None or error is None:
        return f"an exponent needs cores whose ages differ by a factor of {_LEAST_AGE_RATIO:g}"
    if not -_NEGLIGIBLE < estimate < 1 - _NEGLIGIBLE:
        return f"the fitted exponent, {estimate:.2f}, is not between 0 and 1"
    if error > _LARGEST_AGEING_ERROR or error > max(min(estimate, 1 - estimate), _NEGLIGIBLE):
        return f"the fitted exponent, {estimate:.2f} ± {error:.2f}, is too uncertain"
    return None


def _exponent(mean: float, sd: float) -> object:
    if sd <= _NEGLIGIBLE:
        return round(mean, 5) or 0
    return _without_unit(beta(round(mean, 5), _rounded(sd, 3), [0, 1]))


def _without_unit(distribution: Mapping[str, object]) -> dict[str, object]:
    return {part: value for part, value in distribution.items() if part != "unit"}


def _scattered(values: Array, unit: str, fitted_terms: int) -> object:
    """A lognormal with the cores' mean and scatter, or one value if they show none."""
    mean = float(values.mean())
    cov = float(values.std(ddof=fitted_terms)) / mean if len(values) > fitted_terms else 0.0
    if cov < _NEGLIGIBLE:
        return f"{mean:.5g} {unit}"
    return lognormal(_rounded(mean, 5), _rounded(cov, 3), unit)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _few_cores(count: int) -> Iterator[str]:
    if count == 1:
        yield "One core shows no scatter, so the table has fixed values. Add a cov to each."
    elif count < _ENOUGH_CORES:
        yield f"{count} cores say little about the scatter, which may be larger than in the table."


def _implausible(keys: Mapping[str, object]) -> Iterator[str]:
    for key in ("chloride.surface", "chloride.diffusion", "chloride.initial"):
        try:
            quantity = KEYS[key].parse(keys[key])
        except InputError as error:
            yield f"{key}: {error.cause}. Check the units of the file and the age."
        else:
            yield from doubts(key, quantity) if isinstance(quantity, Quantity) else ()


def _toml(table: Mapping[str, object]) -> str:
    lines = ["[chloride]"]
    for name, value in table.items():
        if isinstance(value, dict):
            parts = (f"{part} = {tomlkit.item(each).as_string()}" for part, each in value.items())
            text = f"{{ {', '.join(parts)} }}"
        else:
            text = tomlkit.item(value).as_string()
        comment = f"  # {_COMMENTS[name]}" if name in _COMMENTS else ""
        lines.append(f"{name} = {text}{comment}")
    return "\n".join([*lines, "# Add critical = ..., which no profile can tell.", ""])
