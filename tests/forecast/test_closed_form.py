import json

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import filling_rust, pressing_rust
from rebarlife.forecast.closed_form import approximate_service_life, closed_form
from support import case_text, load, random_life, refusal


def population(cover, cover_cov, diameter, strength, strength_cov):
    return load(
        "cover-cracking",
        {
            "element.cover.mean": cover,
            "element.cover.cov": cover_cov,
            "element.bar_diameter.mean": diameter,
            "concrete.strength.mean": strength,
            "concrete.strength.cov": strength_cov,
        },
    )


CASES = [
    population(25, 0.20, 10, 39.0, 0.165),
    population(50, 0.20, 16, 47.3, 0.124),
    population(75, 0.14, 20, 53.8, 0.096),
]


def test_table_4_in_closed_form():
    forms = [closed_form(case) for case in CASES]
    pressing, filling, age = (
        np.array([getattr(form, name) for form in forms]).T
        for name in ("pressing_rust", "porous_ring", "age")
    )
    assert 1000 * pressing[0] == pytest.approx([22.32, 50.23, 82.17], rel=1e-3)
    assert pressing[1] == pytest.approx([0.422, 0.420, 0.380], abs=1e-3)
    assert 1000 * filling[0] == pytest.approx([36.579, 22.818, 15.834], rel=0.01)
    assert filling[1] == pytest.approx([0.391, 0.372, 0.355], abs=1e-3)
    assert age[0] == pytest.approx([3.279, 4.070, 5.454], rel=2e-3)
    assert age[1] == pytest.approx([0.816, 0.829, 0.836], rel=5e-3)


@pytest.mark.parametrize(
    ("case", "pressing", "filling"),
    list(zip(CASES, (22.9, 51.7, 84.3), (39.5, 24.4, 16.7), strict=True)),
)
def test_table_4_simulated(case, pressing, filling):
    draws = random_life(case, count=100_000).draws
    assert 1000 * pressing_rust(draws, Cover(draws)).mean() == pytest.approx(pressing, rel=0.01)
    assert 1000 * filling_rust(draws, Cover(draws)).mean() == pytest.approx(filling, rel=0.01)


def test_pf_and_quantiles_are_those_of_a_lognormal_after_the_start():
    form = closed_form(load("cover-cracking", {"corrosion.started": "2 year"}))
    sd = np.sqrt(np.log1p(0.829**2))
    law = stats.lognorm(sd, loc=2, scale=4.070 * np.exp(-(sd**2) / 2))
    assert [form.pf(age) for age in (1, 2, 3, 5, 20)] == pytest.approx(
        law.cdf([1, 2, 3, 5, 20]), abs=1e-3
    )
    assert form.quantile(0.1) == pytest.approx(law.ppf(0.1), rel=1e-3)
    assert form.age == pytest.approx((law.mean(), law.std() / law.mean()), rel=2e-3)
    assert json.loads(json.dumps(form.to_dict()))["service_life"] == form.quantile(0.1)


def test_equation_22_overstates_the_service_life_by_13_percent():
    form = closed_form(CASES[1])
    assert approximate_service_life(form, 0.1) / form.quantile(0.1) == pytest.approx(1.13, abs=0.01)


def narrow(mean, unit="", cov=0.01):
    return {"distribution": "lognormal", "mean": mean, "cov": cov, "unit": unit}


def test_moments_and_shares_match_sampling_when_inputs_are_narrow():
    case = load(
        "cover-cracking",
        {
            "element.cover": narrow(2, "in"),
            "element.bar_diameter": narrow(16, "mm", 0.03),
            "concrete.tensile_strength": narrow(3.5, "MPa"),
            "concrete.strength": narrow(40, "MPa"),
            "concrete.modulus_scatter": narrow(1),
            "concrete.creep": narrow(2),
            "concrete.poisson": narrow(0.2, cov=0.03),
            "concrete.water_cement_ratio": narrow(0.5),
            "corrosion.rate": narrow(1, "uA/cm2") | {"bounds": [1, 2]},
            "corrosion.expansion_ratio": narrow(3),
            "cover_cracking.model_error": narrow(1.2),
            "cover_cracking.strain_exponent": 0.9,
            "cover_cracking.surface_coefficient": narrow(0.8),
            "cover_cracking.porous_ring_coefficient": narrow(150, "um"),
        },
    )
    form, life = closed_form(case), random_life(case, count=200_000)
    ages = life.age("cover_cracking")
    assert form.age.mean == pytest.approx(ages.mean(), rel=1e-3)
    assert form.age.cov == pytest.approx(ages.std() / ages.mean(), rel=0.01)
    assert sum(form.shares.values()) == pytest.approx(1)
    assert len(form.shares) == 13
    for key, share in form.shares.items():
        sampled = np.corrcoef(life.draws[key], ages)[0, 1] ** 2
        assert share == pytest.approx(sampled, rel=0.05, abs=1e-3), key


def test_a_case_with_nothing_random_cracks_at_one_age():
    fixed = {"model": "three-parameter", "model_error": 1}
    overrides = {f"cover_cracking.{key}": value for key, value in fixed.items()}
    case = load("bond-beam", overrides | {"concrete.water_cement_ratio": 0.5})
    form, age = closed_form(case), float(random_life(case).age("cover_cracking"))
    assert form.quantile(0.1) == pytest.approx(age)
    assert (form.pf(0.99 * age), form.pf(1.01 * age), form.shares) == (0, 1, {})


def test_a_wide_input_gives_a_warning():
    assert len(closed_form(CASES[1]).warnings) == 1
    form = closed_form(load("cover-cracking", {"element.cover": narrow(50, "mm", 0.5)}))
    assert "element.cover: its CoV of 0.5" in form.warnings[1]


@pytest.mark.parametrize(
    ("name", "overrides", "words"),
    [
        ("bridge-pier", {}, "known start"),
        ("symptom-slab", {}, "corrosion.law"),
        ("bond-beam", {}, "cover_cracking.model"),
        ("cover-cracking", {"cover_cracking.error_form": "additive"}, "error_form"),
        ("cover-cracking", {"corrosion.started": narrow(5, "year")}, "corrosion.started"),
        ("cover-cracking", {"corrosion.rate": "0 uA/cm2"}, "never"),
    ],
)
def test_cases_that_it_does_not_hold_for_are_refused(name, overrides, words):
    assert words in refusal(closed_form, load(name, overrides))


def test_correlated_inputs_are_refused(write):
    entry = '[[correlation]]\nbetween = ["element.cover", "corrosion.rate"]\ncoefficient = -0.3\n'
    case = rebarlife.load_case(write(case_text("cover-cracking") + entry))
    assert "independent" in refusal(closed_form, case)
