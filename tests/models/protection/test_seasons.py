import numpy as np
import pytest

from rebarlife.models.ingress.ageing import PowerLaw
from rebarlife.models.protection.hydration import hydrating
from rebarlife.models.protection.seasons import seasonal

FACTORS = np.exp(0.65 * np.sin(np.arange(12) * np.pi / 6 + 1))
CLOCKS = [
    hydrating(np.array([200.0, 50.0]), np.array([0.2, 0.6]), 28 / 365.25, 25.0),
    PowerLaw(np.array([200.0, 50.0]), np.array([0.0, 0.6]), 0.0767),
]


@pytest.mark.parametrize("plain", CLOCKS)
def test_the_clock_is_the_sum_over_the_months(plain):
    ages = np.arange(1201)[:, None] / 12
    steps = np.diff(plain.spread_at(ages), axis=0) * np.tile(FACTORS, 100)[:, None]
    found = seasonal(plain, list(FACTORS)).age_at(np.cumsum(steps, axis=0))
    assert found == pytest.approx(ages[1:] * [1, 1], rel=0.002)


@pytest.mark.parametrize("plain", CLOCKS)
def test_it_rises_and_has_an_inverse(plain):
    clock, ages = seasonal(plain, list(FACTORS)), np.geomspace(1e-3, 300, 4000)[:, None]
    spreads = clock.spread_at(ages)
    assert (np.diff(spreads, axis=0) > 0).all()
    assert clock.age_at(spreads) == pytest.approx(ages * [1, 1], rel=1e-9)
    assert clock.age_at(np.array([0, np.inf])).tolist() == [0, np.inf]


@pytest.mark.parametrize("ageing", [0.0, 0.3, 1.0])
def test_hydration_is_the_integral_of_its_coefficient(ageing):
    ages = np.append(0, np.geomspace(1e-4, 80, 40_000))
    coefficient = 200 * (0.08 / np.clip(ages, 0.08, 25)) ** ageing
    clock = hydrating(200.0, ageing, 0.08, 25.0)
    assert clock.spread_at(80.0) == pytest.approx(np.trapezoid(coefficient, ages), rel=1e-6)
    assert clock.age_at(clock.spread_at(ages)) == pytest.approx(ages, rel=1e-9)
