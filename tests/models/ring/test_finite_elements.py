import numpy as np
import pytest
from scipy import integrate, optimize

from rebarlife.models.ring import finite_elements, plasticity
from rebarlife.models.ring.plasticity import MATERIALS, Concrete

E, NU, FT, FC, ULTIMATE = 38_000.0, 0.2, 3.9, 40.0, 0.002
CONCRETE = Concrete(E, NU, FT, FC, ULTIMATE, np.radians(15))
RINGS = finite_elements.Rings(np.array([10.0, 16, 20]), np.array([25.0, 50, 75]), CONCRETE)
INNER, OUTER = RINGS.bar_diameter / 2, RINGS.bar_diameter / 2 + RINGS.cover
materials = pytest.mark.parametrize("material", MATERIALS.values(), ids=MATERIALS)


@materials
def test_the_elastic_ring_is_lames_and_converges_quadratically(material):
    pressure = 1.0
    a = pressure * INNER**2 / (OUTER**2 - INNER**2)
    u = a * (1 + NU) / E * ((1 - 2 * NU) * INNER + OUTER**2 / INNER)
    coarse, fine = (finite_elements.push(RINGS, material, u[None], n) for n in (48, 96))
    assert coarse.pressure[0] == pytest.approx(pressure, rel=1e-9)
    errors = [
        np.abs(curve.hoop_stress[0] / (a * (1 + (OUTER / curve.radius) ** 2)) - 1).max(axis=0)
        for curve in (coarse, fine)
    ]
    assert errors[0].max() < 3e-3
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.05)


def shot_peak(inner, outer):
    """The cut-off's peak, by integrating the ring's differential equations from the surface."""
    plate = E / (1 - NU**2)

    def slopes(r, state):
        radial = state[1] / r
        elastic = plate * state[0] / r + NU / (1 - NU) * radial
        crack = max(min((elastic - FT) / (plate - FT / ULTIMATE), elastic / plate), 0)
        hoop = elastic - plate * crack
        return [(radial - NU / (1 - NU) * hoop) / plate, hoop]

    def at_bar(share):
        start = [share * FT / E * outer, 0]
        return integrate.solve_ivp(slopes, (outer, inner), start, rtol=1e-9, atol=1e-12).y[:, -1]

    best = optimize.minimize_scalar(lambda share: at_bar(share)[1], bounds=(0.3, 1))
    return at_bar(best.x) * [1, -1 / inner]


def test_the_cut_offs_peak_converges_to_that_of_the_differential_equations():
    displacement, pressure = np.array(list(map(shot_peak, INNER, OUTER))).T
    for elements, tolerance in ((12, 0.06), (48, 0.015), (192, 0.004)):
        peak = finite_elements.peak(RINGS, plasticity.tension_cut_off, elements)
        assert peak.displacement == pytest.approx(displacement, rel=tolerance)
        assert peak.pressure == pytest.approx(pressure, rel=tolerance / 5)


def test_menetrey_willam_converges_with_the_mesh():
    coarse, default, fine = (
        finite_elements.peak(RINGS, plasticity.menetrey_willam, n) for n in (8, 48, 192)
    )
    assert default.displacement == pytest.approx(fine.displacement, rel=0.015)
    assert np.all(abs(default.pressure - fine.pressure) < abs(coarse.pressure - fine.pressure) / 5)


@materials
def test_the_curve_peaks_where_the_search_says_and_stays_in_equilibrium(material):
    peak = finite_elements.peak(RINGS, material)
    steps = np.linspace(0, 1.5, 61)[1:, None] * peak.displacement
    curve = finite_elements.push(RINGS, material, steps)
    assert curve.converged.all()
    assert curve.pressure.argmax(axis=0) == pytest.approx(39, abs=1)
    assert curve.pressure.max(axis=0) == pytest.approx(peak.pressure, rel=2e-3)
    assert curve.hoop_stress.max() <= FT * (1 + 1e-6)
    widths = np.diff(np.linspace(np.sqrt(INNER), np.sqrt(OUTER), 49) ** 2, axis=0)
    assert (curve.hoop_stress * widths).sum(axis=1) == pytest.approx(
        curve.pressure * INNER, rel=1e-5
    )


def test_a_brittle_ring_is_followed_through_its_snap():
    rings = RINGS._replace(concrete=CONCRETE._replace(ultimate_strain=3e-4))
    steps = np.linspace(0, 3, 31)[1:, None] * FT / E * OUTER
    curve = finite_elements.push(rings, plasticity.tension_cut_off, steps)
    assert curve.converged.all()
    assert np.all(curve.pressure[-1] < 0.05 * curve.pressure.max(axis=0))


def test_a_ring_that_cannot_be_solved_is_flagged_and_spoils_no_other():
    def failing(concrete, trial, softening):
        response = plasticity.tension_cut_off(concrete, trial, softening)
        fails = (response.softening > 0) & (concrete.strength == 41)
        return response._replace(stress=np.where(fails, np.nan, response.stress))

    rings = RINGS._replace(concrete=CONCRETE._replace(strength=np.array([40.0, 41, 40])))
    peak, sound = (finite_elements.peak(rings, m) for m in (failing, plasticity.tension_cut_off))
    assert peak.converged.tolist() == [True, False, True]
    assert np.isnan(peak.displacement[1])
    assert peak.displacement[::2] == pytest.approx(sound.displacement[::2])


def respond(material, stress, softening=0.0):
    return material(CONCRETE, np.array(stress, dtype=float)[:, None], np.array([softening]))


@pytest.mark.parametrize("stress", [(0, FT, 0), (-FC, 0, 0), (-1.2 * FC, 0, -1.2 * FC)])
def test_menetrey_willam_passes_through_its_three_strengths(stress):
    inside, outside = (
        respond(plasticity.menetrey_willam, factor * np.array(stress))
        for factor in (0.9999, 1.0001)
    )
    assert inside.softening == 0 < outside.softening


@materials
@pytest.mark.parametrize("lost", [0.25, 0.9])
def test_tensile_strength_falls_linearly(material, lost):
    inside, outside = (
        respond(material, (0, factor * (1 - lost) * FT, 0), lost * ULTIMATE)
        for factor in (0.9999, 1.0001)
    )
    assert inside.softening == lost * ULTIMATE < outside.softening


def test_menetrey_willam_flows_as_its_potential_promises():
    def plastic_strain(stress):
        trial = 1.000001 * np.array(stress)
        relief = trial - respond(plasticity.menetrey_willam, trial).stress[:, 0]
        return (1 + NU) * relief - NU * relief.sum()

    opening = plastic_strain((0, FT, 0))
    assert opening / opening[1] == pytest.approx([0, 1, 0], abs=1e-4)
    crushing = plastic_strain((-FC, 0, 0))
    slope = crushing.sum() / np.sqrt(3) / np.linalg.norm(crushing - crushing.mean())
    assert np.degrees(np.arctan(slope)) == pytest.approx(15, abs=0.01)
