"""The measured defaults. Expected values are worked by hand from the formulas of the manual."""

import math

import numpy as np
import pytest

import rebarlife
from rebarlife.chain import Chain
from rebarlife.forecast.audit import input_warnings, inputs_used, models_used
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.schema.binders import BINDERS
from rebarlife.inputs.schema.exposure import CLASSES
from support import assert_pf, load, refusal

MEASURED = {"defaults": "measured"}
RATIO, BINDER = "concrete.water_cement_ratio", "concrete.binder"
SUBMERGED = {"exposure.class": "XS2", "exposure.zone": "submerged"}


def wall(overrides):
    """XS3, CEM III/B and a ratio of 0.45, with no key `defaults`."""
    return load("five-facts", overrides)


def warnings(case):
    return " ".join(input_warnings(Chain(case)))


def log_sd(quantity):
    return math.sqrt(math.log1p((quantity.sd / quantity.mean) ** 2))


def median(quantity):
    return quantity.unit.from_internal(quantity.median)


@pytest.mark.parametrize(
    ("overrides", "pf"), [({}, 0.141), ({"exposure.zone": "splash"}, 0.047), (SUBMERGED, 0.030)]
)
def test_the_quay_has_its_computed_pf(overrides, pf):
    result = rebarlife.assess(load("measured-quay", overrides), samples=1 << 15)
    assert_pf(result.limit_states["depassivation"], pf)


def test_the_regressions():
    mix = {RATIO: 0.55, "concrete.fly_ash": 0.1, "concrete.slag": "30 %"}
    values = load("measured-quay", mix).quantities
    diffusion, surface = values["chloride.diffusion"], values["chloride.surface"]
    assert median(diffusion) == pytest.approx(8.01 * 1.375**1.81 * math.exp(-0.397), rel=1e-4)
    assert median(surface) == pytest.approx(4.6 * (0.55 / 0.45) ** 0.54, rel=1e-4)
    assert (log_sd(diffusion), log_sd(surface)) == pytest.approx((0.40, 0.47), rel=1e-4)
    assert values["carbonation.inverse_resistance"].mean == pytest.approx(25.5, abs=0.05)


@pytest.mark.parametrize(
    ("overrides", "key", "mean", "sd"),
    [
        ({}, "chloride.ageing", 0.45, 0.20),
        ({BINDER: "CEM I + fly ash"}, "chloride.ageing", 0.60, 0.15),
        ({BINDER: "CEM II/A-D"}, "chloride.ageing", 0.40, 0.16),
        ({"exposure.class": "XD1"}, "chloride.ageing", 0.65, 0.12),
        ({"exposure.class": "XS1"}, "chloride.surface", 1.18125, 0.354375),
        ({"exposure.class": "XD2"}, "chloride.surface", 0.465, 0.34875),
        ({"exposure.class": "XS2"}, "chloride.critical", 1.53, 0.53),
        ({}, "chloride.convection_depth", 0, 0),
        ({"exposure.class": "XD3"}, "chloride.convection_depth", 8.9, 5.6),
        ({"exposure.class": "XD3", "exposure.height": "1.5 m"}, "chloride.convection_depth", 0, 0),
        ({"exposure.class": "XC2"}, "carbonation.humidity", 0.9, 0),
        ({"exposure.class": "XC4"}, "carbonation.driving_rain", 0.25, 0),
        ({}, "corrosion.pitting_factor", 2.8, 1.4),
        ({}, "crack_width.model_error", 1.37713, 1.30390),
    ],
)
def test_values(overrides, key, mean, sd):
    entry = inputs_used(Chain(wall(MEASURED | overrides)))[key]
    assert (entry["mean"], entry["sd"]) == pytest.approx((mean, sd), rel=1e-4)


@pytest.mark.parametrize("exposure", CLASSES)
def test_every_class_runs_and_each_preset_has_a_standing(exposure):
    chain = Chain(wall(MEASURED | {"exposure.class": exposure}))
    for key, entry in (inputs_used(chain) | models_used(chain)).items():
        if entry["source"].startswith("preset") and key != "chloride.temperature":
            assert entry["standing"] in ("fitted", "borrowed", "unconfirmed", "assumed")
            assert entry["source"].startswith(f"preset ({entry['standing']}")
    assert "no effect" not in warnings(chain.case).replace("exposure.temperature: no effect", "")


@pytest.mark.parametrize("defaults", ["published", "measured"])
@pytest.mark.parametrize("exposure", ["XS3", "XC3"])
def test_no_mix_is_refused_and_one_outside_the_data_warns(defaults, exposure):
    for binder in BINDERS:
        for ratio in (0.30, 0.47, 0.70):
            changes = {"defaults": defaults, "exposure.class": exposure}
            said = warnings(wall(changes | {BINDER: binder, RATIO: ratio}))
            assert "cut off" not in said
            if ratio > 0.3 and "+" not in binder:
                assert ("of its data" in said) == (ratio == 0.70)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("CEM III/A 42,5 N", "CEM III/A"),
        ("cem iii/b 42.5 L-LH/SR (na)", "CEM III/B"),
        ("CEM II/A-L 32.5R", "CEM II/A-L"),
        ("CEM I 52.5 N-SR 3", "CEM I"),
        ("CEM I 42.5 R + fly ash", "CEM I + fly ash"),
    ],
)
def test_a_name_may_have_its_strength_class(typed, name):
    assert wall({BINDER: typed}).choices[BINDER] == name


def test_a_share_refines_a_name():
    named = wall({BINDER: "CEM III/A", "concrete.slag": "40 %"}).quantities["chloride.diffusion"]
    assert median(named) == pytest.approx(8.01 * 1.125**1.81 * math.exp(-0.608), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "overrides", "words"),
    [
        ("measured-quay", {"concrete.fly_ash": "41 %"}, "add up to 91 %"),
        ("measured-quay", {"concrete.slag": 50}, 'write "50 %"'),
        ("measured-quay", {BINDER: "CEM III/B"}, "CEM III/B, which has 66 to 80 %"),
        ("measured-quay", {BINDER: "CEM II/B-V"}, "concrete.slag: 50 % contradicts"),
        ("measured-quay", {"exposure.class": "XS2"}, '"tidal" is a zone of XS3, and not of XS2'),
        ("measured-quay", {"exposure.class": "XC4"}, "not of XC4"),
        ("measured-quay", {RATIO: 45}, "water-binder ratio of 45"),
        ("measured-quay", {"surface_fit.tidal": "0.7 % concrete"}, "Give it in % binder"),
        ("tunnel-segment", {"exposure.zone": "splash"}, "the case has no class"),
    ],
)
def test_facts_that_cannot_be(name, overrides, words):
    assert words in refusal(lambda: Chain(load(name, overrides)))


def test_a_gap_is_filled_in_pairs_and_changes_nothing_else():
    case = wall({BINDER: "CEM I + silica fume", RATIO: 0.40})
    # The table has this coefficient but no exponent; and its ratio is the equivalent one.
    expected = 8.01 * 1.05**1.81 * math.exp(-16.5 * 0.05)
    assert median(case.quantities["chloride.diffusion"]) == pytest.approx(expected, rel=1e-4)
    assert case.quantities["chloride.convection_depth"].mean == 8.9
    assert case.quantities["corrosion.pitting_factor"].mean == 2
    assert (
        case.with_overrides({"chloride.ageing": 0.4}).quantities["chloride.diffusion"].mean == 4.8
    )


@pytest.mark.parametrize("adjusted", [{}, {"chloride.surface.mean": 4}])
def test_a_content_at_the_face_has_no_convection_zone(adjusted):
    assert wall({BINDER: "CEM III/A"} | adjusted).quantities["chloride.convection_depth"].mean == 0


@pytest.mark.parametrize("defaults", ["published", "measured"])
def test_a_case_may_bring_its_own_fits(defaults):
    own = {
        "defaults": defaults,
        "migration_fit.coefficient": "5 1e-12 m2/s",
        "migration_fit.slag": -1,
        "migration_fit.log_sd": 0.25,
        "migration_fit.highest_ratio": 0.42,
        "surface_fit.tidal": "3 % binder",
        "surface_fit.log_sd": 0.3,
    }
    case = wall(own)
    diffusion, surface = (case.quantities[f"chloride.{key}"] for key in ("diffusion", "surface"))
    assert median(diffusion) == pytest.approx(5 * 1.125**1.81 * math.exp(-0.73), rel=1e-4)
    assert (median(surface), log_sd(surface), log_sd(diffusion)) == pytest.approx(
        (3, 0.3, 0.25), rel=1e-4
    )
    assert "the case's own migration_fit" in case.sources["chloride.diffusion"]
    assert "the case's own surface_fit" in case.sources["chloride.surface"]
    assert "0.23 to 0.42" in warnings(case)
    assert "no effect" not in warnings(case)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({}, 'defaults = "measured" would change chloride.diffusion, chloride.surface'),
        ({BINDER: "CEM I + fly ash"}, "read as the equivalent ratio"),
        ({BINDER: "CEM I + fly ash"}, "at least 20 % of the cement"),
        ({BINDER: "CEM II/A-V"}, "This mix has 15 %"),
        ({RATIO: 0.38}, "chloride.diffusion, chloride.ageing: the published set has no value"),
        ({BINDER: "CEM II/A-LL"}, "taken as CEM I"),
        ({"exposure.zone": "splash"}, "have no zones"),
        ({"corrosion.law": "parabolic"}, "19 times"),
        (MEASURED, "sites differ twofold"),
        (MEASURED | {"chloride.surface": "3 % binder"}, "content at the face"),
    ],
)
def test_warnings(overrides, words):
    assert words in warnings(wall(overrides))


def test_what_needs_no_warning():
    assert "would change" not in warnings(wall({"defaults": "published"}))
    assert "would change" not in warnings(load("tunnel-segment"))
    assert "equivalent" not in warnings(wall(MEASURED | {BINDER: "CEM I + fly ash"}))


def test_one_message_lists_every_missing_key_with_values_that_run():
    text = 'design_life = "50 year"\n[exposure]\nclass = "XD3"\n'
    typical = {
        "element.cover": '"50 mm"',
        BINDER: '"CEM I"',
        RATIO: "0.45",
        "exposure.temperature": '"10 degC"',
        "element.bar_diameter": '"16 mm"',
        "concrete.strength": '"38 MPa"',
    }
    message = refusal(Chain, parse_case(text, "case.toml"))
    assert "5 more keys are missing" in message
    assert all(f"{key} = {value}" in message for key, value in typical.items())
    Chain(parse_case(text, "case.toml", {key: value.strip('"') for key, value in typical.items()}))


def test_a_ratio_from_the_strength_stops_at_its_cap():
    def rust(overrides):
        case = load("cover-cracking", {"concrete.strength": "15 MPa"} | overrides)
        sampled = Chain(case).median_lives()[0].age("cover_cracking")
        form = rebarlife.assess(case, method="closed-form").closed_form
        return np.array([sampled, *form.porous_ring])

    assert rust(MEASURED) == pytest.approx(rust({RATIO: 0.60}))
    assert rust(MEASURED)[0] < rust({})[0] / 2
