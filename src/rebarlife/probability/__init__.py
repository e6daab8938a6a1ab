"""Distributions and estimators. Nothing here knows about concrete."""

from rebarlife.probability.distributions import (
    Beta,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from rebarlife.probability.failure import Estimate, failure_probability
from rebarlife.probability.sensitivity import sobol_indices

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
