"""Penetration, limit states that do not govern, and the Eurocode's cover."""

import math

import pytest
from scipy import stats

import rebarlife
from rebarlife.analyses.design.eurocode import eurocode_cover
from rebarlife.analyses.design.variable import Variable
from rebarlife.chain import Chain
from rebarlife.forecast.words.wording import judged
from rebarlife.report.assess import sheets
from scripts import cover_table
from scripts.page_parts import read_part
from support import assert_pf, load, random_life, refusal

INTERIOR = {"defaults": "measured", "exposure.class": "XC1", "concrete.binder": "CEM I"}


def assess(name, overrides=None, samples=256):
    return rebarlife.assess(load(name, overrides), samples=samples)


def test_penetration_is_the_rate_times_the_time():
    assert "penetration" not in assess("cover-cracking").limit_states
    changes = {"penetration.target_beta": 1.5, "design_life": "4 year"}
    state = assess("cover-cracking", changes, 8192).limit_states["penetration"]
    # The rate is lognormal, with a mean of 11.6 µm a year and a CoV of 0.34.
    sd = math.sqrt(math.log1p(0.34**2))
    assert_pf(state, stats.lognorm(sd, scale=11.6 * math.exp(-(sd**2) / 2)).sf(50 / 4))
    assert "corrosion.rate" in refusal(assess, "tunnel-segment", {"penetration.limit": "80 um"})


def test_mild_classes_are_judged_by_penetration():
    result = assess("five-facts", INTERIOR)
    assert result.limit_states["penetration"].target_pf == pytest.approx(0.0668, abs=1e-4)
    assert not result.to_dict()["limit_states"]["depassivation"]["governs"]
    assert "all 5 of its targets" in result.verdict
    assert load("five-facts", INTERIOR | {"penetration.target_pf": 0.2}).target_pf(
        "penetration"
    ) == pytest.approx(0.2)


@pytest.mark.parametrize(
    "changes",
    [{"defaults": "published"}, {"exposure.class": "XC4"}, {"chloride.surface": "1 % binder"}],
)
def test_other_cases_are_judged_by_depassivation(changes):
    case = load("five-facts", INTERIOR | changes)
    names = judged(case, dict.fromkeys(Chain(case).limit_states))
    assert "depassivation" in names
    assert "penetration" not in names


def test_what_does_not_govern_is_reported_but_not_judged():
    strict = {"depassivation.target_pf": 1e-3, "element.cover.mean": 90}
    assert "misses" in assess("five-facts", strict, 4096).verdict
    result = assess("five-facts", strict | {"depassivation.governs": False}, 4096)
    assert "meets all 4" in result.verdict
    assert not result.limit_states["depassivation"].meets_target
    assert "no limit state" in refusal(assess, "tunnel-segment", {"depassivation.governs": False})
    silent = load("cover-cracking", {"cover_cracking.governs": False})
    assert "must then govern" in refusal(rebarlife.assess, silent, method="closed-form")


def test_a_design_leaves_out_what_does_not_govern_and_stands_beside_the_eurocode():
    case = load("five-facts", INTERIOR | {"exposure.class": "XC2", "element.cover": "3 cm"})
    result = rebarlife.design(case, "element.cover", samples=2048)
    assert result.governing != "depassivation"
    assert not result.assessment.limit_states["depassivation"].meets_target
    assert result.to_dict()["eurocode_cover"]["nominal"] == 35
    assert f"{10 * result.value:.4g} mm is below the nominal cover of 35 mm" in result.warnings[0]


@pytest.mark.parametrize(
    ("exposure", "life", "nominal"),
    [("XC3", 50, 35), ("XC4", 30, 40), ("XD1", 75, 55), ("XS2", 50, 50), ("XS3", 100, 65)],
)
def test_eurocode_covers(exposure, life, nominal):
    case = load("five-facts", {"exposure.class": exposure, "design_life": f"{life} year"})
    assert eurocode_cover(case).nominal == nominal


def test_a_design_stays_within_one_set_of_presets():
    ratios = Variable.named(load("five-facts"), "concrete.water_cement_ratio").candidates(10)
    assert (ratios[0], ratios[-1]) == pytest.approx((0.40, 0.60), abs=1e-3)


def test_the_manuals_covers_are_current():
    assert cover_table.row("XS1") in read_part("covers", cover_table.PAGE)


def test_a_sweep_may_cross_classes_with_other_limit_states(tmp_path):
    case = load("five-facts", INTERIOR)
    result = rebarlife.sweep(case, {"exposure.class": ["XC3", "XC4"]}, samples=64)
    rebarlife.save(result, tmp_path / "sweep.html")
    assert "Penetration" in (tmp_path / "sweep.html").read_text(encoding="utf-8")


def test_the_width_error_scales_the_width_and_leaves_bond_alone():
    plain, wider = (
        random_life(load("bridge-pier", {"crack_width.model_error": error}), 50) for error in (1, 2)
    )
    width = wider.damage.crack_width(0.2)
    assert width == pytest.approx(2 * plain.damage.crack_width(0.2))
    assert wider.damage.bond_ratio(0.2, width) == pytest.approx(plain.damage.bond_ratio(0.2))
    assert wider.age("bond_loss") == pytest.approx(plain.age("bond_loss"))
    halved = random_life(load("bridge-pier", {"crack_width.limit": "0.15 mm"}), 50)
    assert wider.age("crack_width") == pytest.approx(halved.age("crack_width"))


def test_bond_is_called_untested_only_where_it_governs():
    def said(changes):
        return "no bond model here has been tested" in " ".join(
            assess("bond-beam", changes).warnings
        )

    only_bond = {f"{name}.governs": False for name in ("cover_cracking", "crack_width")}
    assert said(only_bond)
    assert not said({})


@pytest.mark.parametrize("measure", ["total", "single"])
def test_inferring_from_total_widths_warns(measure):
    seen = [{"kind": "crack_width", "value": "0.2 mm", "sd": "0.1 mm", "age": "10 year"}]
    rate = {"distribution": "lognormal", "mean": 1, "cov": 0.5, "unit": "uA/cm2"}
    changes = {"observation": seen, "crack_width.measure": measure, "corrosion.rate": rate}
    result = rebarlife.assess(load("symptom-slab", changes), samples=256, tolerance=0.25)
    assert ("7 times too little" in " ".join(result.warnings)) == (measure == "total")


def test_ingress_against_age():
    text = {
        "element.cover": "40 mm",
        "chloride.diffusion": "20 mm2/year",
        "chloride.ageing": 0,
        "chloride.surface": "3 % binder",
        "chloride.critical": "0.6 % binder",
        "carbonation.inverse_resistance": "4469.4 (mm2/year)/(kg/m3)",
        "carbonation.humidity": "65 %",
        "carbonation.curing": "7 day",
    }
    result = assess("fick-initiation", text)
    ingress = result.to_dict()["ingress"]
    assert ingress["chloride_unit"] == "% binder"
    assert ingress["chloride_at_bar"]["p50"][19] == pytest.approx(3 * math.erfc(1))
    depth = math.sqrt(2 * (1.25 * 4469.4 + 315.5) * 0.00082 * 50)
    assert ingress["carbonation_depth"]["p50"][49] == pytest.approx(depth, rel=0.02)
    headers = sheets(result)[0].headers
    assert {"chloride_at_bar_p50 (% binder)", "carbonation_depth_p90 (mm)"} <= set(headers)
    assert assess("cover-cracking").ingress is None


def test_sheets_stop_at_spalling_and_the_json_does_not():
    result = assess("symptom-slab", {"corrosion.law": "constant"})
    widths = result.to_dict()["histories"]["by_age"]["crack_width"]["p50"]
    curves, *_, notes = sheets(result)
    column = list(curves.headers).index("crack_width_total_p50 (mm)")
    assert widths[-1] > 3
    assert [row[column] for row in curves.rows] == [w if w <= 3 else None for w in widths]
    assert "spalled" in str(notes.rows)
