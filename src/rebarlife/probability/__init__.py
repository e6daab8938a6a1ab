"""Distributions and estimators. Nothing here knows about concrete."""

from rebarlife.probability.estimators.failure import Estimate, failure_probability
from rebarlife.probability.estimators.sensitivity import sobol_indices
from rebarlife.probability.variables.distributions import (
    Beta,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)

__all__ = [
    "Beta",
    "Estimate",
    "Gamma",
    "Gumbel",
    "Lognormal",
    "Normal",
    "Uniform",
    "Weibull",
    "failure_probability",
    "sobol_indices",
]
