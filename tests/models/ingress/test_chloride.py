import math

import numpy as np
import pytest
from scipy import integrate, optimize

from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.ageing import age_at_spread, spread_at_age


def age(
    cover=50.0, surface=3.0, critical=0.6, initial=0.05, convection=9.0, ageing=0.4, rate=100.0
):
    argument = chloride.critical_argument(*np.array([surface, critical, initial]))
    spread = chloride.critical_spread(cover - convection, argument)
    return float(age_at_spread(spread, rate, np.float64(ageing), 0.0767))


def test_age_is_the_root_of_the_profile():
    def excess(t):
        apparent = 100 * (0.0767 / t) ** 0.4
        return 0.05 + 2.95 * math.erfc(41 / (2 * math.sqrt(apparent * t))) - 0.6

    assert age() == pytest.approx(optimize.brentq(excess, 0.1, 1e4), rel=1e-9)


def test_fick_averages_the_instantaneous_coefficient():
    integral, _ = integrate.quad(lambda t: 80 * (0.0767 / t) ** 0.3, 0, 20)
    spread = spread_at_age(20, chloride.fick_diffusion(80, 0.3), 0.3, 0.0767)
    assert spread == pytest.approx(integral, rel=1e-7)


def test_cold_slows_diffusion_as_arrhenius_says():
    expected = 150 * 0.9 * math.exp(4800 * (1 / 293 - 1 / 282))
    assert 150 * 0.9 * chloride.warmth(282, 293, 4800) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"initial": 0.6}, 0),
        ({"initial": 0.7, "surface": 0.1}, 0),
        ({"surface": 0.6}, math.inf),
        ({"surface": 0.5, "convection": 60}, math.inf),
        ({"convection": 50}, 0),
        ({"convection": 60, "rate": 0.0}, 0),
        ({"rate": 0.0}, math.inf),
        ({"ageing": 1.0}, math.inf),
        ({"ageing": 1.0, "rate": 1e6}, 0),
    ],
)
def test_edge_cases_in_their_order(changes, expected):
    assert age(**changes) == expected


def test_an_exponent_near_one_is_late_but_not_never():
    assert 1e50 < age(ageing=0.9999) < math.inf
