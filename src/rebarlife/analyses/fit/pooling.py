"""From the fitted cores to the ageing exponent and a case's `[chloride]` table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import tomlkit

from rebarlife.analyses.fit.results import ProfileFit
from rebarlife.analyses.fit.scatter import ASSUMED_SCATTER, Scatter
from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import beta, lognormal
from rebarlife.inputs.values.quantity import Quantity

_LEAST_AGE_RATIO = 1.5
_LARGEST_AGEING_ERROR = 0.2
_NEGLIGIBLE = 1e-3
_ENOUGH_SPOTS = 5
_LARGEST_LOG_VARIANCE = 100.0  # keeps absurd cores from overflowing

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


def pool(cores: Sequence[ProfileFit], initial: float) -> Pooled:
    """The reference age is the cores' geometric mean, where the exponent's error does not tell."""
    if not cores:
        return Pooled(None, None, {}, None, ())
    age, surface, surface_error, diffusion, diffusion_error = np.array(
        [
            (c.age, c.surface, c.surface_error, c.apparent_diffusion, c.apparent_diffusion_error)
            for c in cores
        ]
    ).T
    names, log_error = [core.name for core in cores], diffusion_error / diffusion
    reference_age = float(np.exp(np.log(age).mean()))
    estimate = error = None
    if age.max() >= _LEAST_AGE_RATIO * age.min():
        estimate, error = _ageing(age / reference_age, diffusion, log_error, names)
    objection = _objection(estimate, error)
    ageing, sd = (0.0, 0.0) if objection else (max(estimate or 0, 0), error or 0)
    at_reference = diffusion * (age / reference_age) ** ageing
    unit = cores[0].unit
    table: dict[str, object] = {
        "model": "fib",
        "surface": _at_new_spot(surface, surface_error / surface, names, 1, unit),
        "diffusion": _at_new_spot(at_reference, log_error, names, 2 if ageing else 1, "m2/s"),
        "reference_age": f"{reference_age:.5g} year",
        "ageing": _exponent(ageing, sd),
        "initial": f"{initial:.5g} {unit}",
        **_NEUTRAL,
    }
    keys = {f"chloride.{name}": value for name, value in table.items()}
    warnings = [*_few_spots(len(set(names))), *_implausible(keys)]
    if objection:
        warnings.append(
            f"The table has ageing = 0, since {objection}. That is cautious for later ages; "
            "another exponent gives the same profile at the reference age."
        )
    return Pooled(estimate, error, keys, _toml(table), tuple(warnings))


def _ageing(
    relative_age: Array, diffusion: Array, log_error: Array, names: Sequence[str]
) -> tuple[float, float]:
    """Minus the slope of ln Da on ln t, and its error with the scatter between spots."""
    x, y = np.log(relative_age), np.log(diffusion)
    leverage = x / (x @ x)
    slope = float(leverage @ y)
    return -slope, Scatter(y - slope * x, log_error, names, 2).of_slope(leverage)


def _objection(estimate: float | None, error: float | None) -> str | None:
    if estimate is None or error is None:
        return f"an exponent needs cores whose ages differ by a factor of {_LEAST_AGE_RATIO:g}"
    if not -_NEGLIGIBLE < estimate < 1 - _NEGLIGIBLE:
        return f"the fitted exponent, {estimate:.2f}, is not between 0 and 1"
    if error > _LARGEST_AGEING_ERROR or error > max(min(estimate, 1 - estimate), _NEGLIGIBLE):
        return (
            f"the fitted exponent, {estimate:.2f} ± {error:.2f}, is too uncertain, "
            "given how much spots differ"
        )
    return None


def _exponent(mean: float, sd: float) -> object:
    if sd <= _NEGLIGIBLE:
        return round(mean, 5) or 0
    return _without_unit(beta(round(mean, 5), _rounded(sd, 3), [0, 1]))


def _without_unit(distribution: Mapping[str, object]) -> dict[str, object]:
    return {part: value for part, value in distribution.items() if part != "unit"}


def _at_new_spot(
    values: Array, log_errors: Array, names: Sequence[str], fitted_terms: int, unit: str
) -> object:
    """A lognormal for a spot that was not cored. Its median is the cores' geometric mean."""
    logs = np.log(values)
    variance = Scatter(logs, log_errors, names, fitted_terms).of_new_spot() ** 2
    cov = _rounded(np.sqrt(np.expm1(min(variance, _LARGEST_LOG_VARIANCE))), 3)
    return lognormal(_rounded(np.exp(logs.mean()) * np.hypot(1, cov), 5), cov, unit)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _few_spots(count: int) -> Iterator[str]:
    if count < _ENOUGH_SPOTS:
        spots = "One spot says nothing" if count == 1 else f"{count} spots say little"
        yield (
            f"{spots} about the scatter. The table leans on an assumed log sd of "
            f"{ASSUMED_SCATTER:g} between spots, and is wider for having few cores."
        )


def _implausible(keys: Mapping[str, object]) -> Iterator[str]:
    for key in ("chloride.surface", "chloride.diffusion", "chloride.initial"):
        try:
            quantity = KEYS[key].parse(keys[key])
        except InputError as error:
            yield f"{key}: {error.cause}. Check the units of the file and the age."
        else:
            yield from doubts(key, quantity) if isinstance(quantity, Quantity) else ()


def _toml(table: Mapping[str, object]) -> str:
    lines = ["[chloride]", "# surface and diffusion are for any spot; their medians are the cores'"]
    for name, value in table.items():
        if isinstance(value, dict):
            parts = (f"{part} = {tomlkit.item(each).as_string()}" for part, each in value.items())
            text = f"{{ {', '.join(parts)} }}"
        else:
            text = tomlkit.item(value).as_string()
        comment = f"  # {_COMMENTS[name]}" if name in _COMMENTS else ""
        lines.append(f"{name} = {text}{comment}")
    return "\n".join([*lines, "# Add critical = ..., which no profile can tell.", ""])
