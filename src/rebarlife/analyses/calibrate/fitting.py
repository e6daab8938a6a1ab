"""What the jobs share: least squares on logarithms, and the form of their results."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.inputs.schema import KEYS

Points = Mapping[str, tuple[float | None, ...] | tuple[str, ...]]
"""Columns of equal length, by name."""


class PowerLaw(NamedTuple):
    """`r_squared` and `rmse` are those of the natural logarithms."""

    coefficient: float
    exponents: tuple[float, ...]
    fitted: Array
    r_squared: float | None
    rmse: float


def power_law(observed: Array, factors: Sequence[Array], known: Array | float = 1.0) -> PowerLaw:
    """Fit observed = coefficient × `known` × each factor to an exponent of its own."""
    design = np.column_stack([np.ones_like(observed), *map(np.log, factors)])
    solution = np.linalg.lstsq(design, np.log(observed / known))[0]
    with np.errstate(over="ignore"):
        coefficient, fitted = np.exp(solution[0]), np.exp(design @ solution) * known
    squares, spread = np.sum(np.log(observed / fitted) ** 2), np.var(np.log(observed))
    return PowerLaw(
        coefficient=float(coefficient),
        exponents=tuple(solution[1:].tolist()),
        fitted=fitted,
        r_squared=float(1 - squares / len(observed) / spread) if spread > 1e-24 else None,
        rmse=math.sqrt(squares / (len(observed) - len(solution))),
    )


def column(values: Array) -> tuple[float | None, ...]:
    return tuple(value if math.isfinite(value) else None for value in values.tolist())


def listed_points(points: Points) -> dict[str, list[object]]:
    return {name: list(values) for name, values in points.items()}


def as_listed(fit: Any) -> dict[str, Any]:
    """A fit's fields in JSON's own types. It has `points`, `notes` and `warnings`."""
    lists = {"notes": list(fit.notes), "warnings": list(fit.warnings)}
    return asdict(fit) | {"points": listed_points(fit.points)} | lists


def require_accepted(name: str, value: object, fix: str, table: str = "cover_cracking") -> None:
    """Refuse a fitted value that the key `name` of a case's `table` would not take."""
    try:
        KEYS[f"{table}.{name}"].parse(value)
    except InputError as error:
        raise InputError(f"no case can use the fitted {name}, since {error.cause}", fix) from None
