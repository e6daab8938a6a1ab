"""Symptom reliability, derived from Chen and Xiao 2015, Eq. 20 to 28.

A symptom is a share of its limit here, and a time a share of the design life, below 1.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize

from rebarlife.arrays import Array, Values

FORMS = ("weibull", "frechet")
_SHAPES = (0.1, 50.0)


class SymptomLaw(NamedTuple):
    """`scale` is α and `shape` is γ."""

    form: str
    scale: float
    shape: float

    def symptom(self, time: Values) -> Array:
        base = -np.log1p(-np.asarray(time)) if self.form == "weibull" else -1 / np.log(time)
        return np.asarray(self.scale * base ** (1 / self.shape))

    def reliability(self, symptom: Values) -> Array:
        power = np.asarray(symptom / self.scale) ** self.shape
        return np.asarray(np.exp(-power) if self.form == "weibull" else -np.expm1(-1 / power))

    def hazard(self, symptom: Values) -> Array:
        """-d ln R / dS."""
        power = np.asarray(symptom / self.scale) ** self.shape
        slope = power if self.form == "weibull" else 1 / (power * np.expm1(1 / power))
        return np.asarray(self.shape * slope / symptom)


def fit_symptom(form: str, times: Array, symptoms: Array, shape: float | None = None) -> SymptomLaw:
    """Least squares on the symptom. With a `shape`, only the scale is fitted."""
    if shape is not None:
        basis = SymptomLaw(form, 1.0, shape).symptom(times)
        return SymptomLaw(form, float(basis @ symptoms / (basis @ basis)), shape)

    def squares(log_shape: float) -> float:
        law = fit_symptom(form, times, symptoms, math.exp(log_shape))
        return float(np.sum((law.symptom(times) - symptoms) ** 2))

    low, high = map(math.log, _SHAPES)
    found = optimize.minimize_scalar(squares, bounds=(low, high), method="bounded")
    return fit_symptom(form, times, symptoms, math.exp(found.x))


def adjusted(reliability: Values, ratio: Values) -> Array:
    """When the hazard is `ratio` times that expected."""
    return np.asarray(np.power(reliability, ratio))


def adjusted_to_first_order(reliability: Values, ratio: Values) -> Array:
    return np.asarray(np.clip(reliability * (1 + (ratio - 1) * np.log(reliability)), 0, 1))
