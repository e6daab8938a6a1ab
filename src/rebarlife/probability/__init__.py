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

__all__ = ["Beta", "Gamma", "Gumbel", "Lognormal", "Normal", "Uniform", "Weibull"]
