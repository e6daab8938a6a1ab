"""Sealers, overlays and cathodic protection on the chain."""

import numpy as np
import pytest

import rebarlife
from rebarlife.chain import Chain
from support import load, random_life, refusal

MEANS = {
    "element.cover": "55 mm",
    "chloride.diffusion": "8e-12 m2/s",
    "chloride.ageing": 0.4,
    "chloride.surface": "2.5 % binder",
    "chloride.critical": "0.6 % binder",
}
DAMAGE = {"element.bar_diameter": "16 mm", "concrete.strength": "40 MPa"}
DAMAGE |= {"corrosion.rate": "10 um/year"}
EARLY = MEANS | DAMAGE | {"element.cover": "30 mm"}


def sealer(life, age=20):
    return {"kind": "sealer", "age": f"{age} year", "life": f"{life} year"}


def overlay(remove, thickness, age=20, diffusion="6e-12 m2/s", ageing=0.3):
    depths = {"remove": f"{remove} mm", "thickness": f"{thickness} mm"}
    return {
        "kind": "overlay",
        "age": f"{age} year",
        "diffusion": diffusion,
        "ageing": ageing,
    } | depths


def cathodic(age, life, **more):
    return {"kind": "cathodic-protection", "age": f"{age} year", "life": f"{life} year"} | more


def life_of(*treatments, changes=MEANS, name="deck"):
    return Chain(load(name, changes | {"treatment": list(treatments)})).median_lives()[0]


@pytest.mark.parametrize(
    ("treatments", "years"),
    [
        ([], 63.95),
        ([sealer(10)], 68.5),
        ([sealer(30)], 83.5),
        ([sealer(20, age=30), sealer(10)], 83.5),
        ([overlay(25, 25)], 55.6),
        ([overlay(0, 20)], 79.6),
        ([overlay(10, 30)], 89.2),
    ],
)
def test_computed_ages(treatments, years):
    assert life_of(*treatments).depassivation == pytest.approx(years, rel=0.015)


@pytest.mark.parametrize(
    ("treatments", "expected"),
    [
        ([], (0.134, 0.383, 0.528)),
        ([sealer(30)], (0.134, 0.327, 0.445)),
        ([overlay(25, 25, diffusion="2e-12 m2/s", ageing=0.4)], (0.134, 0.157, 0.171)),
        ([overlay(0, 40, diffusion="2e-12 m2/s", ageing=0.4)], (0.134, 0.267, 0.286)),
    ],
)
def test_computed_curves(treatments, expected):
    result = rebarlife.assess(load("deck", {"treatment": treatments}), samples=8192)
    curve = result.limit_states["depassivation"].pf_curve
    assert [curve[age - 1] for age in (20, 50, 80)] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"chloride.convection_depth": {"distribution": "uniform", "bounds": ["0 mm", "15 mm"]}},
        {"chloride.model": "fick", "chloride.initial": "0.1 % binder"},
        {"chloride.model": "transient", "chloride.build_up": "30 year", "barrier.type": "membrane"},
        {"element.shape": "slab", "element.size": "90 mm"},
        {"element.shape": "slab", "element.size": "160 mm", "element.back": "exposed"}
        | {"chloride.build_up": "25 year", "chloride.convection_depth": "6 mm"},
        {"exposure.monthly_temperatures": [f"{t} degC" for t in range(8, 32, 2)]},
    ],
)
def test_a_treatment_that_does_nothing_gives_the_untreated_life(changes):
    plain, treated = (
        random_life(load("deck", changes | {"treatment": each}), count=300)
        for each in ([], [overlay(0, 0, age=12)])
    )
    soon = plain.depassivation < 100
    assert treated.depassivation[soon] == pytest.approx(plain.depassivation[soon], rel=0.015)
    assert (treated.depassivation[~soon] > 98).all()
    ages, depths = np.array([[5.0], [30.0], [80.0]]), np.array([[20.0], [1.0], [35.0]])
    assert treated.chloride_at_bar(ages) == pytest.approx(plain.chloride_at_bar(ages), abs=0.02)
    assert treated.chloride(depths, ages) == pytest.approx(plain.chloride(depths, ages), abs=0.03)


def test_a_core_through_an_overlay_is_measured_from_its_face():
    life = life_of(overlay(0, 40))
    before = life.chloride(30.0, 20.0)
    assert life.chloride(np.array([[20.0], [70.0]]), 20.001).ravel() == pytest.approx(
        [0, before], abs=0.01
    )


def test_a_spot_that_corrodes_goes_on_under_a_sealer_or_an_overlay():
    plain = life_of(changes=EARLY)
    assert plain.depassivation < 20
    for treatment in (sealer(30), overlay(25, 60), overlay(40, 40)):
        treated = life_of(treatment, changes=EARLY)
        assert treated.age("section_loss") == pytest.approx(plain.age("section_loss"))


def test_a_freed_bar_waits_for_the_new_concrete():
    # Cut far behind the bar, the new layer is a deep element of its own.
    fresh = EARLY | {"chloride.diffusion": "6e-12 m2/s", "chloride.ageing": 0.3}
    pause = life_of(changes=fresh).depassivation
    plain, treated = life_of(changes=EARLY), life_of(overlay(150, 150), changes=EARLY)
    assert treated.depassivation == plain.depassivation
    assert treated.age("section_loss") - plain.age("section_loss") == pytest.approx(pause, rel=0.02)
    assert treated.steel_loss(20 + 0.9 * pause) == pytest.approx(plain.steel_loss(20.0))


def test_an_overlay_counts_as_cover_only_for_later_spots():
    model = MEANS | DAMAGE | {"cover_cracking.model": "response-surface"}

    def to_cracking(*treatments, cover):
        life = life_of(*treatments, changes=model | {"element.cover": f"{cover} mm"})
        return life.age("cover_cracking") - life.depassivation

    assert to_cracking(overlay(10, 30), cover=55) == pytest.approx(to_cracking(cover=75))
    assert to_cracking(overlay(10, 30), cover=30) == pytest.approx(to_cracking(cover=30))


def test_cathodic_protection_slows_steel_loss_and_a_fixed_period():
    start = float(life_of(changes=EARLY).depassivation)
    half = life_of(cathodic(start + 2, 4, efficiency="50 %"), changes=EARLY)
    assert half.age("cover_cracking") == pytest.approx(start + 8)
    assert half.steel_loss(start + 10) == pytest.approx(0.08)
    assert life_of(cathodic(0, 30), changes=EARLY).age("cover_cracking") == pytest.approx(36)


def test_carbonation_pauses_under_a_sealer():
    dry = {"carbonation.inverse_resistance": "2e-10 (m2/s)/(kg/m3)", "carbonation.curing": "3 day"}
    dry |= {"carbonation.humidity": 0.7}
    plain = life_of(changes=dry, name="cover-cracking")
    sealed = life_of(sealer(15, age=10), changes=dry, name="cover-cracking")
    assert sealed.depassivation == pytest.approx(plain.depassivation + 15)
    assert sealed.carbonation_depth(40.0) == pytest.approx(plain.carbonation_depth(25.0))


def test_skipping_late_draws_changes_no_early_age():
    treatments = [overlay(70, 75, age=15), cathodic(22, 5), sealer(10, age=30)]
    life = random_life(load("deck", DAMAGE | {"treatment": treatments}), count=500)
    names = ["depassivation", "cover_cracking", "crack_width"]
    for name, ages in life.ages_until(45, names).items():
        assert np.minimum(ages, 45) == pytest.approx(np.minimum(life.age(name), 45))


def test_an_overlay_may_be_random_and_is_audited():
    spread = {"distribution": "lognormal", "mean": 6e-12, "cov": 0.5, "unit": "m2/s"}
    case = load("deck", MEANS | {"treatment": [overlay(25, 25, diffusion=spread) | {"price": 70}]})
    result = rebarlife.assess(case, samples=2048)
    median = life_of(overlay(25, 25, diffusion=f"{6e-12 / 1.25**0.5} m2/s")).depassivation
    assert result.limit_states["depassivation"].time.p50 == pytest.approx(median, rel=0.01)
    assert result.limit_states["depassivation"].importance[
        "treatment.1.diffusion"
    ] == pytest.approx(1)
    assert result.inputs["treatment.1.age"]["mean"] == 20
    assert "no effect" not in " ".join(result.warnings)


def test_an_entry_is_changed_by_its_number():
    treatments = {"treatment": [cathodic(5, 5), sealer(10)]}
    changed = load("deck", MEANS | treatments | {"treatment.2.life.mean": 30})
    assert Chain(changed).median_lives()[0].depassivation == pytest.approx(83.5, rel=0.015)
    assert "has 2" in refusal(load, "deck", treatments | {"treatment.3.life": "5 year"})


def test_a_date_counts_from_the_construction():
    dated = {"kind": "sealer", "date": "2010-01-01", "life": "10 year"}
    life = life_of(dated, changes=MEANS | {"inspection.built": "1990-01-01"})
    assert life.depassivation == pytest.approx(68.5, rel=0.015)


@pytest.mark.parametrize(
    ("treatments", "changes", "words"),
    [
        ([sealer(5), sealer(5, age=-1)], {}, "treatment[2].age: -1 year is out of range"),
        (
            [{"kind": "sealer", "date": "1980-05-01", "life": "5 year"}],
            {"inspection.built": "1990-01-01"},
            "treatment.1: 1980-05-01 is before the construction date",
        ),
        ([{"kind": "sealer", "life": "5 year"}], {}, "treatment.1: it has no age"),
        ([{"kind": "sealer", "age": "5 year"}], {}, 'treatment.1.life: "sealer" needs this key'),
        ([sealer(5) | {"thickness": "5 mm"}], {}, '"sealer" has no thickness'),
        ([sealer(5)] * 31, {}, "at most 30"),
        ([overlay(70, 10)], {}, "leaves the bar without cover"),
        ([overlay(95, 95)], {"element.shape": "slab", "element.size": "9 cm"}, "whole slab"),
        ([sealer(5)], {"element.shape": "round", "element.size": "1 m"}, 'the shape "round"'),
        ([sealer(5)], {"cracks.approach": "kwon"}, 'with the treatment "sealer"'),
        ([overlay(0, 30)], {"carbonation.humidity": 0.7}, "cannot be combined with carbonation"),
    ],
)
def test_bad_input(treatments, changes, words):
    assert words in refusal(life_of, *treatments, changes=changes)
