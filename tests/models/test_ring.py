import math

import numpy as np
import pytest
from scipy import integrate

from rebarlife.models import concrete, ring


def make(cover, diameter, strength, modulus, energy, aggregate=20.0):
    softening = ring.bilinear_softening(energy, strength, aggregate)
    return ring.Ring(diameter / 2, diameter / 2 + cover, strength, modulus, softening)


BEAM = make(40, 20, 3.51, 35220 / 3, 0.2)
RINGS = [
    BEAM,
    make(50, 16, 3.9, 11300, 0.117),
    make(60, 20, 4.5, 11300, 0.117),
    make(75, 20, 7.5, 9000, 0.09),
    make(100, 8, 12.0, 4000, 0.03, 8),
    make(15, 25, 2.0, 30000, 0.08, 32),
]


def hoop_stress(cover, u, r):
    """The softening law solved for the narrowest crack that takes up u."""
    widths = np.array([0, *cover.softening])
    stresses = cover.tensile_strength * np.array([1, 0.15, 0])
    corners = stresses * r / cover.modulus + 4 * widths / (2 * math.pi)
    for i in (0, 1):
        if corners[i] < corners[i + 1] and u <= corners[i + 1]:
            return np.interp(u, corners[i : i + 2], stresses[i : i + 2])
    return 0.0


def integrated(cover, u, radial_stress):
    def slopes(r, state):
        return [state[1] / (r * cover.modulus), hoop_stress(cover, state[0], r)]

    span = (cover.outer_radius, cover.inner_radius)
    start = [u, radial_stress * cover.outer_radius]
    return integrate.solve_ivp(slopes, span, start, rtol=1e-10, atol=1e-13).y[0, -1]


@pytest.mark.parametrize("cover", RINGS)
def test_cracking_matches_a_runge_kutta_solver(cover):
    u = cover.cracking_strain * cover.outer_radius
    expected = integrated(cover, u, -0.2 * cover.tensile_strength)
    assert ring.cracking_displacement(cover, 0.2) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("cover", RINGS)
@pytest.mark.parametrize("width", [0.02, 0.1, 0.3, 0.7, 3.0])
def test_widths_match_a_runge_kutta_solver(cover, width):
    share = np.interp(width / 4, [0, *cover.softening], [1, 0.15, 0])
    elastic = cover.cracking_strain * cover.outer_radius
    expected = integrated(cover, max(share * elastic + width / (2 * math.pi), elastic), 0)
    assert ring.displacement_for_width(cover, width) == pytest.approx(expected, rel=1e-6)


def test_the_beam_of_chen_and_nepal():
    assert ring.cracking_displacement(BEAM, 0.18) == pytest.approx(0.02898, abs=5e-6)
    assert ring.displacement_for_width(BEAM, 0.3) == pytest.approx(0.0516, abs=5e-5)
    assert 4 * BEAM.softening.ultimate_width == pytest.approx(1.48, abs=0.005)


def test_softening_dissipates_the_fracture_energy():
    widths = [0, *ring.bilinear_softening(0.12, 3.5, 12.0)]
    assert np.trapezoid([3.5, 0.15 * 3.5, 0], widths) == pytest.approx(0.12)


def test_wider_cracks_never_need_less_rust_even_in_brittle_covers():
    draw = np.random.default_rng(3).uniform
    shape = (3000, 1)
    covers = make(
        draw(5, 150, shape),
        draw(6, 40, shape),
        draw(1, 12, shape),
        draw(3e3, 45e3, shape),
        draw(0.02, 0.3, shape),
    )
    needed = ring.displacement_for_width(covers, np.geomspace(1e-4, 10, 200))
    driven = np.maximum(needed, ring.cracking_displacement(covers, 0.0))
    assert np.isfinite(driven).all()
    assert (np.diff(driven) >= -1e-12).all()


def test_fracture_energy_follows_the_model_code_table():
    energies = concrete.fracture_energy(10.0, np.array([8, 16, 24, 32]))
    assert energies == pytest.approx([0.025, 0.030, 0.044, 0.058])
