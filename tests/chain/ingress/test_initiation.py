import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import rebarlife
from rebarlife.chain.draws import Draws
from rebarlife.chain.life import Life
from rebarlife.inputs.schema.initiation import CRACK_APPROACHES
from rebarlife.models.ingress import cracks
from support import load, quantity, random_life, refusal

CRACKED = "tunnel-segment-cracked"
PER_YEAR = 1e6 * 31_557_600

cracked_cases = st.fixed_dictionaries(
    {"cracks.factor": quantity(1, 100)},
    optional={
        "element.cover": quantity(1, 200, "mm", zero=True),
        "chloride.model": st.sampled_from(["fib", "fick"]),
        "chloride.diffusion": quantity(1e-15, 1e-9, "m2/s", zero=True),
        "chloride.ageing": quantity(0.05, 1, zero=True) | st.floats(0.99, 1),
        "chloride.surface": quantity(0.1, 20, "% binder", zero=True),
        "chloride.initial": quantity(0.01, 1, "% binder"),
        "chloride.convection_depth": quantity(1, 100, "mm", zero=True),
        "cracks.width": quantity(0.005, 3, "mm", zero=True),
        "cracks.depth_ratio": quantity(0.01, 0.9999, zero=True),
        "cracks.scope": st.sampled_from(["at-crack", "whole-structure"]),
        "cracks.cracked_fraction": st.sampled_from([0, 0.01, 1]),
    },
)


@given(cracked_cases)
def test_every_approach_gives_ages_and_the_plane_solution_lies_between_its_bounds(overrides):
    case = load(CRACKED, overrides)
    keys = [key for key, value in case.quantities.items() if value.is_random]
    normals = dict(
        zip(keys, 2 * np.random.default_rng(0).standard_normal((len(keys), 500)), strict=True)
    )
    ages = {name: Life(Draws(case, normals), name).depassivation for name in CRACK_APPROACHES}
    assert all(np.all(age >= 0) for age in ages.values())
    assert np.all(ages["crack-depth"] <= ages["diffusion-2d"] * (1 + 1e-9))
    for name in ("diffusion-2d", "schmiedel", "kwon", "zhang", "factor"):
        assert np.all(ages[name] <= ages["uncracked"] * (1 + 1e-9))


@pytest.mark.parametrize("approach", CRACK_APPROACHES)
def test_the_content_at_the_bar_is_critical_at_the_age(approach):
    overrides = {"cracks.approach": approach, "cracks.factor": 3, "chloride.surface": "3 % binder"}
    life = random_life(load(CRACKED, overrides), count=300)
    content = life.chloride(life.draws["element.cover"], life.depassivation)
    assert content == pytest.approx(100 * life.draws["chloride.critical"], rel=1e-6)


@pytest.mark.parametrize("ageing", [0, 0.6, 0.999])
def test_the_constant_composite_age_is_the_root(ageing):
    def excess(t):
        return 150 * (0.0767 / t) ** ageing * t + 0.3 * t - 400

    age = cracks.age_with_constant_term(400.0, 150.0, np.float64(ageing), 0.0767, 0.3)
    assert age == pytest.approx(optimize.brentq(excess, 1e-3, 1e5), rel=1e-9)


def test_crack_formulas_by_hand():
    widths = np.array([0.02, 0.05, 0.1, 0.25])
    assert cracks.diffusion_in_crack(widths) / PER_YEAR == pytest.approx(
        [0, 6e-10, 14e-10, 14e-10], abs=1e-20
    )
    assert cracks.open_share(0.01, widths) == pytest.approx([0, 0.01, 0.01, 0.01])
    assert cracks.schmiedel_factor(widths[2:]) == pytest.approx([1.65, 2.4])
    assert cracks.kwon_factor(0.25) == pytest.approx(4.158125)
    assert cracks.zhang_factor(widths) == pytest.approx([1, 1, 1, 1.90375])


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"cracks.depth_ratio": 1}, ["cracks.depth_ratio", "below 1", "corrosion.started"]),
        ({"cracks.approach": "factor"}, ["cracks.factor", "measured on this structure"]),
        ({"cracks.approach": "kwan"}, ['Did you mean "kwon"']),
    ],
)
def test_bad_cracks(overrides, words):
    message = refusal(lambda: rebarlife.assess(load(CRACKED, overrides)))
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({}, "holds only for the wharf"),
        ({"cracks.width": "0.4 mm"}, "outside the 0.1 to 0.3 mm"),
        ({"cracks.scope": "whole-structure"}, "hides local damage"),
    ],
)
def test_crack_warnings(overrides, words):
    assert words in " ".join(rebarlife.assess(load(CRACKED, overrides), samples=64).warnings)


CARBONATION = {
    "carbonation.inverse_resistance": "4469.4 (mm2/year)/(kg/m3)",
    "carbonation.humidity": "65 %",
    "carbonation.curing": "7 day",
}


def median_life(name, overrides):
    return random_life(load(name, overrides), count=1, spread=0)


def test_the_published_carbonation_depth():
    life = median_life("cover-cracking", CARBONATION | {"element.cover": "22 mm"})
    assert life.carbonation_depth(50) == pytest.approx(22.00, abs=0.005)
    assert life.depassivation == pytest.approx(50, rel=5e-4)


def test_carbonation_in_the_rain_by_hand():
    overrides = {
        "carbonation.inverse_resistance": "2e-10 (m2/s)/(kg/m3)",
        "carbonation.humidity": 0.8,
        "carbonation.curing": "3 day",
        "carbonation.driving_rain": 0.25,
        "carbonation.wetness": "5 %",
        "carbonation.weather_exponent": 0.446,
        "carbonation.transfer": 1.25,
    }
    ke, kc = ((1 - 0.8**5) / (1 - 0.65**5)) ** 2.5, (3 / 7) ** -0.567
    depth = math.sqrt(2 * ke * kc * (1.25 * 2e-10 * PER_YEAR + 315.5) * 0.00082 * 40)
    depth *= (0.0767 / 40) ** (0.0125**0.446 / 2)
    life = median_life("cover-cracking", overrides | {"element.cover": f"{depth} mm"})
    assert life.depassivation == pytest.approx(40, rel=1e-6)
    always_wet = overrides | {"carbonation.driving_rain": 1, "carbonation.wetness": 1}
    assert median_life("cover-cracking", always_wet).depassivation == math.inf


@pytest.mark.parametrize(("surface", "expected"), [("5 kg/m3", 1.25), ("0.81 kg/m3", 50)])
def test_the_earlier_mechanism_counts(surface, expected):
    overrides = {
        "element.cover": "22 mm",
        "chloride.surface": surface,
        "chloride.critical": "0.8 kg/m3",
    }
    overrides["chloride.diffusion"] = "98.06 mm2/year"  # erfcinv(0.16) = 0.99354
    life = median_life("fick-initiation", CARBONATION | overrides)
    assert life.depassivation == pytest.approx(expected, rel=1e-3)
