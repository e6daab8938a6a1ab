"""Warnings about values that are legal, but may not be what was meant."""

import math
from collections.abc import Iterator
from functools import lru_cache

from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.values.quantity import Quantity, Range, parse_quantity
from rebarlife.inputs.values.units import TEMPERATURE, Unit
from rebarlife.probability.variables.distributions import Truncated

_NOTABLE_CUT = 1e-3
_LARGEST_USUAL_COV = 1.5
_LARGEST_USUAL_TEMPERATURE_SD = 20.0
# An ordinary concrete in kg/m³. It serves to judge a chloride content, never to convert one.
ORDINARY_MASS: dict[str | None, float] = {
    "binder": 350.0,
    "concrete": 2350.0,
    "volume": 1.0,
    None: 1.0,
}


def doubts(key: str, quantity: Quantity, *, is_preset: bool = False) -> Iterator[str]:
    """What looks odd about a quantity, as sentences that start with its key."""
    schema = KEYS[key]
    if isinstance(schema, QuantityKey):
        found = (
            _unusual_mean(key, quantity),
            _unusual_spread(schema, quantity),
            None if is_preset else _truncation(quantity),
        )
        yield from (f"{key}: {doubt}" for doubt in found if doubt)


@lru_cache(maxsize=1024)
def usual_range(key: str, unit: Unit) -> tuple[float, float] | None:
    schema = KEYS[key]
    if not isinstance(schema, QuantityKey) or schema.usual is None:
        return None
    low, high = (
        _in_unit(parse_quantity(end, schema.dimension, Range()), unit) for end in schema.usual
    )
    return low, high


def _unusual_mean(key: str, quantity: Quantity) -> str | None:
    unit = quantity.unit
    low, high = usual_range(key, unit) or (-math.inf, math.inf)
    if low - 1e-9 * abs(low) <= quantity.mean <= high + 1e-9 * abs(high):
        return None
    return (
        f"{unit.show(quantity.mean)} is outside the usual {low:.3g} to {unit.show(high)}. "
        "Check the value and its unit."
    )


def _in_unit(quantity: Quantity, unit: Unit) -> float:
    to_basis = ORDINARY_MASS[quantity.unit.basis] / ORDINARY_MASS[unit.basis]
    return unit.from_internal(quantity.internal_mean * to_basis)


def _unusual_spread(schema: QuantityKey, quantity: Quantity) -> str | None:
    unit, sd = quantity.unit, quantity.sd
    if schema.dimension is TEMPERATURE:
        if quantity.sd_from_cov and unit.offset:
            return f"a cov depends on the temperature scale; it gave an sd of {unit.show(sd)}."
        unusual = sd * unit.scale > _LARGEST_USUAL_TEMPERATURE_SD
    else:
        unusual = schema.limits.low >= 0 and sd > _LARGEST_USUAL_COV * quantity.mean
    if not unusual:
        return None
    return (
        f"an sd of {unit.show(sd)} is very wide for a mean of {unit.show(quantity.mean)}. "
        "A cov of 20 % is written 0.2."
    )


def _truncation(quantity: Quantity) -> str | None:
    distribution, unit = quantity.distribution, quantity.unit
    if not isinstance(distribution, Truncated) or distribution.cut <= _NOTABLE_CUT:
        return None
    cut_by_bounds = quantity.bounds and quantity.family not in ("beta", "uniform")
    edge = "its bounds" if cut_by_bounds else "the physical range"
    return (
        f"{100 * distribution.cut:.2g} % of the distribution lies outside {edge} and is cut off, "
        f"so its mean is {unit.show(distribution.mean)} and not {unit.show(quantity.mean)}."
    )
