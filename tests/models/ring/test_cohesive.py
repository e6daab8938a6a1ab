import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, special

from rebarlife.models import concrete
from rebarlife.models.ring import cohesive, load_path


def make(cover, diameter, strength, modulus, energy, aggregate=20.0):
    softening = cohesive.bilinear_softening(energy, strength, aggregate)
    return cohesive.Ring(diameter / 2, diameter / 2 + cover, strength, modulus, softening)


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
    assert cohesive.cracking_displacement(cover, 0.2) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("cover", RINGS)
@pytest.mark.parametrize("width", [0.02, 0.1, 0.3, 0.7, 3.0])
def test_widths_match_a_runge_kutta_solver(cover, width):
    share = np.interp(width / 4, [0, *cover.softening], [1, 0.15, 0])
    elastic = cover.cracking_strain * cover.outer_radius
    expected = integrated(cover, max(share * elastic + width / (2 * math.pi), elastic), 0)
    assert cohesive.displacement_for_width(cover, width) == pytest.approx(expected, rel=1e-6)


def test_the_beam_of_chen_and_nepal():
    assert cohesive.cracking_displacement(BEAM, 0.18) == pytest.approx(0.02898, abs=5e-6)
    assert cohesive.displacement_for_width(BEAM, 0.3) == pytest.approx(0.0516, abs=5e-5)
    assert 4 * BEAM.softening.ultimate_width == pytest.approx(1.48, abs=0.005)


def test_softening_dissipates_the_fracture_energy():
    widths = [0, *cohesive.bilinear_softening(0.12, 3.5, 12.0)]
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
    needed = cohesive.displacement_for_width(covers, np.geomspace(1e-4, 10, 200))
    driven = np.maximum(needed, cohesive.cracking_displacement(covers, 0.0))
    assert np.isfinite(driven).all()
    assert (np.diff(driven) >= -1e-12).all()


def test_fracture_energy_follows_the_model_code_table():
    energies = concrete.fracture_energy(10.0, np.array([8, 16, 24, 32]))
    assert energies == pytest.approx([0.025, 0.030, 0.044, 0.058])


def test_wright_omega_matches_scipy():
    shapes = np.concatenate([np.linspace(-40, 40, 2001), np.geomspace(40, 1e18, 50), [-500]])
    assert cohesive.wright_omega(shapes) == pytest.approx(
        special.wrightomega(shapes), rel=1e-12, abs=0
    )


def test_one_branch_matches_the_closed_form_of_chen_and_xiao():
    draw = np.random.default_rng(5).uniform
    bar, ft, modulus, critical = draw([4, 2, 8e3, 0.05], [16, 5, 35e3, 0.4], (500, 4)).T
    outer, poisson = bar + draw(15, 75, 500), 0.2
    length = 4 * modulus * critical / (2 * math.pi * ft)
    holds = length > outer
    bar, ft, modulus, critical, outer, length = (
        each[holds] for each in (bar, ft, modulus, critical, outer, length)
    )
    cover = cohesive.Ring(bar, outer, ft, modulus, cohesive.linear_softening(critical))
    gap = length - outer
    logarithm = np.log(outer * (length - bar) / (bar * gap))
    q = outer * gap * ((outer - bar) / (length * gap * (length - bar)) + logarithm / length**2)

    cracking = ft / modulus * (bar + (1 + poisson) * q * (length - bar))
    within = cracking < 4 * critical / (2 * math.pi)
    assert within.sum() > 400
    assert cohesive.cracking_displacement(cover, poisson)[within] == pytest.approx(
        cracking[within], rel=1e-10
    )
    at_bar = (1 + q) / 2
    displacement = ft / modulus * (bar + at_bar * (length - bar))
    assert cohesive.width_at_displacement(cover, displacement)[q < 1] == pytest.approx(
        (4 * critical * (at_bar - q) / (1 - q))[q < 1], rel=1e-8
    )


def free_surface_path(cover):
    """Displacement and pressure at the bar, by Runge-Kutta steps from many surface states."""
    elastic = cover.cracking_strain * cover.outer_radius
    u = elastic * np.concatenate([np.linspace(0.005, 1, 1500), np.geomspace(1, 30, 1500)])
    widths, stresses = np.array([0, *cover.softening]), np.array([1, 0.15, 0])

    def slopes(r, state):
        corners = stresses * r * cover.cracking_strain + 4 * widths / (2 * math.pi)
        share = np.zeros_like(state[0])
        for i in (1, 0):
            if corners[i] < corners[i + 1]:
                on_branch = np.interp(state[0], corners[i : i + 2], stresses[i : i + 2])
                share = np.where(state[0] <= corners[i + 1], on_branch, share)
        share = np.where(state[0] <= corners[0], state[0] / corners[0], share)
        return np.array([state[1] / (r * cover.modulus), share * cover.tensile_strength])

    state = np.array([u, 0 * u])
    for outer, inner in pairwise(np.geomspace(cover.outer_radius, cover.inner_radius, 1000)):
        step = inner - outer
        state = state + step * slopes(outer + step / 2, state + step / 2 * slopes(outer, state))
    return state[0], -state[1] / cover.inner_radius


@pytest.mark.parametrize("cover", RINGS)
def test_pressure_is_that_of_the_first_state_to_reach_a_displacement(cover):
    u, pressure = free_surface_path(cover)
    first = u >= np.maximum.accumulate(u)
    # At a snap, the least error in u lands on the other side of it.
    at_snaps = u[first & ~np.roll(first, -1)]
    clear = first & np.all(np.abs(u[:, None] / at_snaps - 1) > 0.02, axis=1)
    ours = load_path.pressure_at(cover.scaled, u[clear] / cover.cracking_strain)
    assert ours * cover.tensile_strength == pytest.approx(
        pressure[clear], abs=0.01 * pressure.max()
    )


def test_the_pressure_in_the_beam_of_chen_and_nepal():
    def pressure(u):
        return 3.51 * load_path.pressure_at(BEAM.scaled, u / BEAM.cracking_strain)

    assert pressure(np.linspace(0, 0.05, 2000)).max() == pytest.approx(11.5, abs=0.05)
    assert pressure(cohesive.displacement_for_width(BEAM, 0.3)) == pytest.approx(1.98, abs=0.005)


def test_brittle_covers_stay_finite_and_ordered():
    covers = make(75, 20, np.linspace(4, 12, 200)[:, None], 11300, 0.1)
    u = cohesive.cracking_displacement(covers, 0.2) * np.geomspace(1, 40, 300)
    widths = cohesive.width_at_displacement(covers, u)
    assert (np.diff(widths) > 0).all()
    assert ((widths > 0) & (widths <= 2 * np.pi * u * (1 + 1e-12))).all()
    assert cohesive.displacement_for_width(covers, widths) == pytest.approx(u, rel=1e-9)
