"""What a mix says about its resistance to chloride and carbonation."""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values

MIGRATION_RATIO, SURFACE_RATIO = 0.40, 0.45
"""The water-binder ratios at which the fits' coefficients hold."""
MOST_SILICA_FUME = 0.10
"""More than this share earns no more credit in the migration coefficient."""


class Mix(NamedTuple):
    """The additions, as fractions of all the binder."""

    fly_ash: Values = 0.0
    slag: Values = 0.0
    silica_fume: Values = 0.0

    @property
    def equivalent_cement(self) -> Values:
        """Per unit of binder, with k = 0.5 for fly ash and 2 for silica fume."""
        return 1 - 0.5 * self.fly_ash + self.silica_fume

    @property
    def nearness(self) -> "Mix":
        """How far each addition goes, from 0 to 1, towards the JCSS's concrete with it."""
        return Mix(*(np.minimum(a / b, 1) for a, b in zip(self, (0.18, 0.66, 0.08), strict=True)))


class MigrationFit(NamedTuple):
    """The constants of `migration`, the log sd around it, and how far its records reach.

    Fitted to the tests collected by Yang, Zhu and Wei; `silica_fume` is that of Life-365.
    """

    coefficient: float = 8.01e-12
    ratio_exponent: float = 1.81
    fly_ash: float = 0.59
    slag: float = -1.52
    silica_fume: float = -16.5
    log_sd: float = 0.40
    lowest_ratio: float = 0.23
    highest_ratio: float = 0.62
    most_fly_ash: float = 0.6
    most_slag: float = 0.8


class SurfaceFit(NamedTuple):
    """The constants of `marine_surface`, the log sd around it, and how far its records reach.

    Fitted to records of 5 years or more, apparently those collected by Cai et al. 2020.
    """

    tidal: float = 4.6
    splash: float = 2.0
    submerged: float = 3.8
    ratio_exponent: float = 0.54
    log_sd: float = 0.47
    lowest_ratio: float = 0.33
    highest_ratio: float = 0.66


MIGRATION_FIT, SURFACE_FIT = MigrationFit(), SurfaceFit()


def migration(ratio: Values, mix: Mix, fit: MigrationFit = MIGRATION_FIT) -> Array:
    """The median migration coefficient at 28 days (m²/s), for water over all binder."""
    additions = (
        fit.fly_ash * mix.fly_ash
        + fit.slag * mix.slag
        + fit.silica_fume * np.minimum(mix.silica_fume, MOST_SILICA_FUME)
    )
    by_ratio = np.power(ratio / MIGRATION_RATIO, fit.ratio_exponent)
    return np.asarray(fit.coefficient * by_ratio * np.exp(additions))


def marine_surface(ratio: Values, zone: str, fit: SurfaceFit = SURFACE_FIT) -> Array:
    """The median chloride content at the face (% binder): "tidal", "splash" or "submerged"."""
    return np.asarray(getattr(fit, zone) * np.power(ratio / SURFACE_RATIO, fit.ratio_exponent))


def ageing_moments(mix: Mix) -> tuple[Array, Array]:
    """The mean and sd of the fib ageing exponent, between the rows of the JCSS."""
    f, s, u = mix.nearness
    mean = np.minimum(0.30 + 0.30 * f + 0.15 * s + 0.10 * u, 0.60)
    return np.asarray(mean), np.asarray(0.12 + np.maximum(np.maximum(0.03 * f, 0.08 * s), 0.04 * u))


def marine_factor(mix: Mix) -> Array:
    """On the surface content of the JCSS, between its rows."""
    f, s, u = mix.nearness
    return np.asarray(1 + np.maximum(0.2 * np.maximum(f, u), 0.05 * s))


def inverse_resistance(ratio: Values, mix: Mix) -> Array:
    """The mean inverse carbonation resistance, in 1e-11 (m²/s)/(kg/m³).

    A fit to the JCSS's rows for CEM I and CEM III/B; `ratio` is water over all binder.
    """
    excess, slag = ratio / mix.equivalent_cement - 0.5, mix.nearness.slag
    portland, blast_furnace = np.log(6.79) + 7.12 * excess, np.log(26.6) + 10.99 * excess
    return np.asarray(np.exp((1 - slag) * portland + slag * blast_furnace))
