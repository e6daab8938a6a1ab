"""The carbonation model of fib Bulletin 34, as the JCSS Probabilistic Model Code gives it.

The front's depth squared is a spread in the sense of `ageing`, with these as its law.
"""

import numpy as np

from rebarlife.arrays import Array, Values

REFERENCE_AGE = 0.0767
_REFERENCE_HUMIDITY = 0.65
_REFERENCE_CURING = 7 / 365.25


def coefficient(
    natural_inverse_resistance: Values,
    co2: Values,
    humidity: Values,
    curing: Values,
    curing_exponent: Values,
) -> Array:
    """Depth squared per year (mm²/year) when sheltered.

    From (mm²/year)/(kg/m³), kg/m³, a fraction and years.
    """
    moisture = np.power((1 - np.power(humidity, 5)) / (1 - _REFERENCE_HUMIDITY**5), 2.5)
    execution = np.power(curing / _REFERENCE_CURING, curing_exponent)
    return np.asarray(2 * moisture * execution * natural_inverse_resistance * co2)


def weather_ageing(driving_rain: Values, wetness: Values, exponent: Values) -> Array:
    """Twice the weather exponent w: 0 when sheltered, and 1 where the front stands still."""
    wetting = driving_rain * wetness
    return np.where(wetting > 0, np.power(wetting, exponent), 0.0)
