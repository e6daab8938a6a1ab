"""Build-up, seasons, shapes, barriers, steels and inhibitors, against finite differences."""

import numpy as np
import pytest

import finite_differences as fd
import rebarlife
from rebarlife.chain import Chain
from rebarlife.inputs.case import parse_case
from support import case_text, load, random_life, refusal

BASE = """
design_life = "50 year"
[element]
cover = "60 mm"
shape = "slab"
size = "200 mm"
[concrete]
water_cement_ratio = 0.42
[chloride]
model = "transient"
temperature = "10 degC"
surface = "0.8 % concrete"
build_up = "7.4 year"
"""
BY_ZONE = BASE.partition("surface")[0]
MONTHS = [-0.4, 0.7, 5.3, 10.8, 16.6, 21.7, 24.7, 24.1, 20.1, 14.1, 8.6, 2.6]
NY = {"exposure.monthly_temperatures": {"values": MONTHS, "unit": "degC"}}
SPLASH = {"chloride.surface": "1 % concrete", "chloride.build_up": "10 year"}
SQUARE, ROUND = ({"element.shape": s, "element.size": "400 mm"} for s in ("square", "round"))
NITRITE = {"inhibitor.type": "calcium-nitrite", "inhibitor.dose": "15 l/m3"}
MEMBRANE = {"barrier.type": "membrane"}


def case(overrides, text=BASE):
    return parse_case(text, "base.toml", overrides)


def age(overrides, name="depassivation", text=BASE):
    return float(Chain(case(overrides, text)).median_lives()[0].age(name))


def warnings_of(overrides, text=BASE):
    return " ".join(rebarlife.assess(case(overrides, text), samples=64).warnings)


@pytest.mark.parametrize(
    ("overrides", "years"),
    [
        ({}, 10.907),
        ({"chloride.build_up": "0 year"}, 5.852),
        (SQUARE, 8.482),
        (ROUND, 10.142),
        (ROUND | {"chloride.critical": "0.4 % concrete"}, 50.589),
        ({"element.size": "100 mm", "chloride.critical": "0.25 % concrete"}, 31.461),
        (
            {"element.size": "150 mm", "element.back": "exposed"}
            | {"chloride.initial": "0.02 % concrete", "chloride.critical": "0.4 % concrete"},
            37.114,
        ),
        (MEMBRANE, 19.749),
        ({"barrier.type": "sealer", "barrier.applications": 4}, 14.805),
    ],
)
def test_computed_ages(overrides, years):
    assert age(overrides) == pytest.approx(years, rel=0.001)


@pytest.mark.parametrize(
    ("overrides", "years"),
    [
        ({"element.size": "211.582 mm", "element.cover": "63.5 mm"}, 10.171),
        (
            {"element.size": "203.2 mm", "element.cover": "50.8 mm"}
            | {"chloride.surface": "0.60484 % concrete", "chloride.build_up": "7 year"},
            8.022,
        ),
        (SPLASH | {"chloride.diffusion": "6.3680e-12 m2/s", "chloride.ageing": 0.32}, 19.648),
        (SPLASH | {"chloride.diffusion": "1.7949e-12 m2/s", "chloride.ageing": 0.328}, 73.512),
    ],
)
def test_computed_ages_with_monthly_temperatures(overrides, years):
    assert age(NY | overrides) == pytest.approx(years, abs=0.02)


@pytest.mark.parametrize(
    ("overrides", "start", "cracking"),
    [
        ({}, 9.38, 6),
        ({"steel.type": "epoxy"}, 9.38, 20),
        (NITRITE, 25.84, 6),
        ({"steel.type": "stainless"}, 111.6, 6),
        (MEMBRANE, 17.71, 6),
        ({"concrete.fly_ash": "20 %", "concrete.silica_fume": "5 %"}, 42.24, 6),
    ],
)
def test_the_garage(overrides, start, cracking):
    states = rebarlife.assess(load("garage", overrides)).limit_states
    first, second = (states[name].service_life for name in ("depassivation", "cover_cracking"))
    assert first == pytest.approx(start, abs=0.15)
    assert second - first == pytest.approx(cracking, abs=0.02)


@pytest.mark.parametrize(
    ("overrides", "key", "mean", "cov"),
    [
        ({}, "chloride.diffusion", 8.8716, 0),
        ({}, "chloride.ageing", 0.2, 0),
        ({"concrete.slag": "35 %"}, "chloride.ageing", 0.4, 0),
        ({"concrete.binder": "CEM III/B"}, "chloride.ageing", 0.6, 0),
        ({"defaults": "measured", "exposure.class": "XS3"}, "chloride.surface", 0.8, 0),
        ({"exposure.zone": "tidal"}, "chloride.build_up", 1, 0),
        ({"exposure.zone": "splash"}, "chloride.surface", 1, 0),
        ({"exposure.zone": "coast-800m"}, "chloride.build_up", 15, 0),
        ({"exposure.zone": "coast-1500m"}, "chloride.build_up", 30, 0),
        ({"exposure.zone": "urban-bridge"}, "chloride.surface", 0.68, 0),
        ({"exposure.zone": "rural-bridge"}, "chloride.surface", 0.56, 0),
        ({"chloride.scatter": True}, "chloride.diffusion", 8.8716, 0.25),
        ({"chloride.scatter": True}, "chloride.ageing", 0.2, 0.25),
        ({"chloride.scatter": True}, "chloride.critical", 0.05, 0.2),
        ({"chloride.scatter": True, "exposure.zone": "garage"}, "chloride.surface", 0.8, 0.3),
        (NITRITE | {"inhibitor.dose": "2 gal/yd3"}, "chloride.critical", 0.15, 0),
        (NITRITE | {"inhibitor.dose": "22.5 l/m3"}, "chloride.critical", 0.345, 0),
        (NITRITE | {"steel.type": "stainless"}, "chloride.critical", 0.5, 0),
        (NITRITE | {"chloride.model": "fib"}, "chloride.critical", 0.24, 0.2),
        (
            NITRITE | {"chloride.model": "fib", "exposure.class": "XD3"},
            "chloride.critical",
            0.24,
            0.2,
        ),
    ],
)
def test_presets(overrides, key, mean, cov):
    quantity = case(overrides, BY_ZONE).quantities[key]
    assert (quantity.mean, quantity.sd) == pytest.approx((mean, cov * mean), rel=1e-4)


def test_the_mix_of_a_stored_run():
    mix = {"concrete.water_cement_ratio": 0.31, "concrete.fly_ash": "16 %"}
    quantities = case(mix | {"concrete.silica_fume": "6 %"}).quantities
    assert quantities["chloride.diffusion"].mean == pytest.approx(1.7949, rel=1e-4)
    assert quantities["chloride.ageing"].mean == pytest.approx(0.328)


def test_a_higher_preset_beats_an_inhibitor():
    submerged = {
        "exposure.class": "XS2",
        "inhibitor.type": "amine-ester",
        "exposure.zone": "submerged",
    }
    quay = load("measured-quay", submerged)
    assert quay.quantities["chloride.critical"].mean == 1.53
    assert "adds nothing" in " ".join(rebarlife.assess(quay, samples=64).warnings)


def test_amine_ester_is_three_changes():
    by_hand = {"chloride.critical": "0.12 % concrete", "chloride.build_up": "14.8 year"}
    by_hand |= {"chloride.diffusion": f"{0.9 * 8.8716}e-12 m2/s"}
    assert age({"inhibitor.type": "amine-ester"}) == pytest.approx(age(by_hand), rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", ["deep", "sealed", "exposed", "square", "round"])
def test_finite_differences_agree(shape, seed):
    pick = np.random.default_rng([seed, len(shape), ord(shape[1])]).uniform
    cover, share, build_up = pick(25, 75), pick(0.05, 0.6), pick(1, 25) * (seed != 1)
    size, diffusion, ageing, celsius = (
        cover * pick(2.9, 8),
        pick(2, 15),
        pick(0.1, 0.5),
        pick(5, 28),
    )
    barrier = (pick(0.5, 1), pick(3, 20), 3) if seed == 2 else ()
    overrides = {
        "element.cover": f"{cover} mm",
        "element.shape": "slab" if shape in ("sealed", "exposed") else shape,
        "element.back": "exposed" if shape == "exposed" else "sealed",
        "element.size": f"{size} mm",
        "chloride.diffusion": f"{diffusion}e-12 m2/s",
        "chloride.ageing": ageing,
        "chloride.temperature": f"{celsius} degC",
        "chloride.critical": f"{0.8 * share} % concrete",
        "chloride.build_up": f"{build_up} year",
    }
    if barrier:
        overrides |= {"barrier.efficiency": barrier[0], "barrier.life": f"{barrier[1]} year"}
        overrides |= {"barrier.applications": 3}
    law, face = fd.transient(diffusion * 1e-12, ageing, celsius), fd.face_share(build_up, *barrier)
    expected = fd.depassivation_age(cover, share, law, face, shape, size)
    assert age(overrides) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("month", [0, 6])
def test_the_month_of_casting_counts(month):
    months = np.roll(MONTHS, -month)
    laws = [fd.transient(8.8716e-12, 0.2, celsius) for celsius in months]
    expected = fd.depassivation_age(
        30, 0.05 / 0.8, lambda t: laws[int(t * 12) % 12](t), fd.face_share(0), "sealed", 200
    )
    overrides = {"exposure.monthly_temperatures": [f"{each} degC" for each in months]}
    overrides |= {"chloride.build_up": "0 year", "element.cover": "30 mm"}
    assert age(overrides) == pytest.approx(expected, abs=0.02)


BUILT_UP = {"chloride.build_up": "5 year"}
MODELS = [{}, {"chloride.model": "fick"}, {"chloride.model": "transient"}, NY]


def starts(overrides):
    return random_life(load("tunnel-segment", overrides), count=400, spread=1.5).depassivation


@pytest.mark.parametrize("model", MODELS)
def test_what_can_only_hasten_or_delay(model):
    slab = {"element.shape": "slab", "element.size": "400 mm", "element.back": "exposed"}
    higher = {"chloride.critical.mean": 0.9, "chloride.critical.sd": 0.15}
    in_order = [SQUARE, slab, {}, BUILT_UP, BUILT_UP | MEMBRANE, BUILT_UP | MEMBRANE | higher]
    ages = np.minimum([starts(model | each) for each in in_order], 1e6)
    assert (ages[1:] >= ages[:-1] * (1 - 1e-5)).all()
    assert (ages[1:] > ages[:-1]).any(axis=1).all()


def test_no_build_up_and_a_deep_shape_are_the_closed_form():
    plain = starts({})
    assert (starts({"chloride.build_up": "0 year", "element.shape": "deep"}) == plain).all()
    thick = {"element.shape": "slab", "element.size": "50 m"}
    soon = (plain > 0.1) & (plain < 1000)
    assert starts(thick)[soon] == pytest.approx(plain[soon], rel=1e-5)
    assert age({"chloride.build_up": "1e-6 year"}) == pytest.approx(5.852, abs=0.001)


@pytest.mark.parametrize("overrides", [ROUND | BUILT_UP | MEMBRANE, SQUARE | NY, BUILT_UP | NY])
def test_the_content_at_the_bar_is_critical_at_the_age(overrides):
    life = random_life(load("tunnel-segment", overrides), count=200)
    soon = (life.depassivation > 0) & (life.depassivation < 1e4)
    content = life.chloride_at_bar(np.where(soon, life.depassivation, 1))
    assert content[soon] == pytest.approx(100 * life.draws["chloride.critical"][soon], rel=1e-4)


def test_a_fixed_period_sets_the_steel_lost_at_cracking():
    pier = {"cover_cracking.model": "fixed-period", "steel.type": "epoxy"}
    life = random_life(load("bridge-pier", pier), count=50)
    soon = life.depassivation < 1e4
    cracking = np.where(soon, life.age("cover_cracking"), 0)
    assert (cracking - life.depassivation)[soon] == pytest.approx(20)
    assert life.steel_loss(cracking)[soon] == pytest.approx(6 * life.draws["corrosion.rate"][soon])
    before, after = (life.damage.crack_width(life.steel_loss(cracking + t)) for t in (-0.01, 0.01))
    assert not before[soon].any()
    assert after[soon].any()


def test_design_finds_a_dose():
    threshold = {"chloride.critical": "0.28 % concrete"}
    overrides = NITRITE | {"design_life": f"{age(threshold)} year"}
    assert rebarlife.design(case(overrides), "inhibitor.dose").value == pytest.approx(
        17.5, abs=0.03
    )


def test_compare_leaves_out_what_cannot_be_combined():
    result = rebarlife.compare(load("tunnel-segment-cracked", BUILT_UP), samples=256)
    assert "diffusion-2d" not in [entry.approach for entry in result.approaches]
    assert '"diffusion-2d" cannot be combined with chloride.build_up' in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (SQUARE | {"element.size": "110 mm"}, "element.cover: 60 mm is past the middle"),
        ({"element.size": "50 mm"}, "past the back of an element of 50 mm"),
        ({"exposure.monthly_temperatures": {"values": MONTHS[1:], "unit": "degC"}}, "11 monthly"),
        ({"exposure.monthly_temperatures": {"values": MONTHS}}, "Give twelve"),
        ({"exposure.monthly_temperatures": {"values": [75] * 12, "unit": "degC"}}, "month 1"),
        (MEMBRANE | {"chloride.build_up": "0 year"}, 'chloride.build_up = "7 year"'),
        (MEMBRANE | {"barrier.applications": 1.5}, "whole number"),
        ({"barrier.applications": 2}, "barrier.type"),
        (NITRITE | {"inhibitor.dose": "35 l/m3"}, "Give 10 to 30 l/m3"),
        ({"inhibitor.type": "amine-ester", "inhibitor.dose": "9 l/m3"}, "Give 5 l/m3"),
        ({"inhibitor.type": "calcium-nitrite"}, "inhibitor.dose: this is missing"),
        ({"inhibitor.dose": "15 l/m3"}, "inhibitor.type: this is missing"),
        (NITRITE | {"chloride.critical": "0.1 % concrete"}, "would do nothing"),
        ({"steel.type": "stainless", "chloride.critical": "0.1 % concrete"}, "would do nothing"),
        ({"steel.type": "a1035"}, "chloride.critical: there is no preset for a1035"),
        ({"cracks.approach": "kwon"}, '"kwon" cannot be combined with the shape "slab"'),
        ({"cracks.approach": "composite-constant", "element.shape": "deep"}, '"transient"'),
        ({"exposure.zone": "garage", "chloride.model": "fib"}, "zone of the transient model"),
        ({"exposure.zone": "garage", "exposure.class": "XS3"}, "not of XS3"),
    ],
)
def test_bad_input(overrides, words):
    assert words in refusal(lambda: Chain(case(overrides)))


def test_no_other_set_gives_the_transient_model_its_exponent():
    text = case_text("garage").replace("water_cement_ratio = 0.42", 'binder = "CEM I"')
    assert "concrete.water_cement_ratio" in refusal(lambda: Chain(case({}, text)))
    assert case({}, text).quantities.get("chloride.diffusion") is None


def test_an_unconfirmed_preset_says_so():
    assert "unconfirmed" not in warnings_of({})
    assert "slow start twice" in warnings_of(BUILT_UP, case_text("tunnel-segment"))
    assert "barrier.efficiency, barrier.life: unconfirmed" in warnings_of(MEMBRANE)
    result = rebarlife.assess(case(NITRITE))
    assert result.inputs["chloride.critical"]["standing"] == "unconfirmed"
    assert "no effect" not in " ".join(result.warnings)
