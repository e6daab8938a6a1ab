import numpy as np
import pytest
from scipy import stats

import rebarlife
from benchmarks.updating import coverage
from rebarlife.chain import Chain
from rebarlife.forecast.inspection.access import update_of
from rebarlife.forecast.sampling import typical_draws
from rebarlife.probability.sampling.settings import Settings
from rebarlife.report.assess.updating import updating_grids
from support import assert_pf, load, refusal

QUICK = {"samples": 16384, "tolerance": 0.05}
ELEMENT = np.linspace(-10, 10, 4001)


def start(case, **settings):
    return rebarlife.assess(case, **(QUICK | settings)).limit_states["depassivation"]


def cover(value, sd=2, **more):
    return {"kind": "cover", "value": f"{value} mm", "sd": f"{sd} mm"} | more


def finding(value, age=6, kind="corroding", **more):
    return {"kind": kind, "age": f"{age} year", "value": value} | more


def observed(observations, changes=None, name="fick-initiation"):
    return load(name, {"observation": observations} | (changes or {}))


@pytest.mark.parametrize(("correlation", "pf"), [(0, 0.778), (0.5, 0.630), (1, 0.419)])
def test_the_computed_values_after_one_core(correlation, pf):
    result = rebarlife.assess(load("fick-inspected", {"inspection.correlation": correlation}))
    state = result.limit_states["depassivation"]
    assert_pf(state, pf)
    assert_pf(result.updating.prior["depassivation"], 0.778)
    assert result.updating.remaining_life == {"depassivation": max(state.service_life - 4, 0)}
    assert not state.importance
    assert not any("contradict" in warning for warning in result.warnings)


@pytest.mark.parametrize("correlation", [0.2, 0.9, 1])
def test_covers_give_the_conjugate_normal_and_move_a_correlated_input(correlation):
    readings = np.array([44.0, 47, 41, 45, 46])
    changes = {
        "inspection.correlation": correlation,
        "inspection.scatter": "fixed",
        "chloride.surface": {"distribution": "normal", "mean": 5, "sd": 0.5, "unit": "kg/m3"},
        "correlation": [{"between": ["element.cover", "chloride.surface"], "coefficient": -0.6}],
    }
    result = rebarlife.assess(observed([*map(cover, readings)], changes), samples=65536)
    shared, noise = correlation * 7.5**2, ((1 - correlation) * 7.5**2 + 4) / len(readings)
    gain = shared / (shared + noise)
    shift, inputs = gain * (readings.mean() - 50), result.updating.inputs
    updated = inputs["element.cover"].updated
    assert 10 * updated.mean == pytest.approx(50 + shift, abs=0.15)
    assert 10 * updated.sd == pytest.approx(np.sqrt(7.5**2 - gain * shared), rel=0.02)
    surface = inputs["chloride.surface"].updated.mean
    assert surface == pytest.approx(5 - 0.6 * 0.5 * shift / 7.5, abs=0.01)

    # The same law, typed in as a prior.
    variance = 1 - gain * correlation
    other = 1 - 0.36 * (1 - variance)
    changes["correlation"][0]["coefficient"] = -0.6 * np.sqrt(variance / other).item()
    changes["chloride.surface"] |= {"mean": 5 - 0.04 * shift, "sd": 0.5 * np.sqrt(other)}
    changes |= {"element.cover.mean": 5 + shift / 10, "element.cover.sd": 0.75 * variance**0.5}
    assert_pf(result.limit_states["depassivation"], start(load("fick-initiation", changes)).pf)


def test_a_limit_counts_as_censored():
    result = rebarlife.assess(observed([cover("<45")] * 3), **QUICK)
    shared = 7.5 * 0.5**0.5 * ELEMENT
    weights = (
        stats.norm.pdf(ELEMENT) * stats.norm.cdf(45, 50 + shared, (7.5**2 / 2 + 4) ** 0.5) ** 3
    )
    mean = 10 * result.updating.inputs["element.cover"].updated.mean
    assert mean == pytest.approx(50 + np.average(shared, weights=weights), abs=0.15)


LOGNORMAL_AGE = {
    "element.cover": {"distribution": "lognormal", "mean": 50, "cov": 0.15, "unit": "mm"},
    "chloride.surface": "5 kg/m3",
    "chloride.critical": "0.8 kg/m3",
}


def reached(age, factor=1):
    """The chance, for each value of the element's normal, when the age is lognormal."""
    diffusion = factor * 3e-6 * 365.25 * 86400 / np.sqrt(1 + 0.35**2)
    median = 50**2 / (1 + 0.15**2) / (2 * diffusion * stats.norm.isf(0.08) ** 2)
    spread = np.sqrt((4 * np.log(1 + 0.15**2) + np.log(1 + 0.35**2)) / 2)
    return stats.norm.cdf(np.log(age / median) / spread - ELEMENT)


@pytest.mark.parametrize(("yes", "no"), [(1, 2), (3, 40), (10, 30), (0, 60)])
@pytest.mark.parametrize("cracked", [0, 0.2])
def test_findings_agree_with_quadrature(yes, no, cracked):
    cracks = {"approach": "factor", "factor": 3, "scope": "whole-structure"}
    cracks = {f"cracks.{k}": v for k, v in (cracks | {"cracked_fraction": cracked}).items()}
    case = observed([finding(True, 3)] * yes + [finding(False, 3)] * no, LOGNORMAL_AGE | cracks)
    then, later = ((1 - cracked) * reached(t) + cracked * reached(t, 3) for t in (3, 10))
    weights = stats.norm.pdf(ELEMENT) * then**yes * (1 - then) ** no
    assert_pf(start(case), np.average(later, weights=weights))


def test_findings_on_a_uniform_element_bracket_its_age():
    findings = [finding(False, 9.9), finding(True, 10.2)]
    state = start(observed(findings, {"inspection.correlation": 1}))
    assert 9.9 < state.time.p10 < state.time.p90 < 10.2
    assert state.pf == pytest.approx(1 / 3, abs=0.03)


def test_every_kind_at_one_spot_agrees_with_plain_reweighting():
    at = {"location": "A", "age": "30 year"}
    observations = [
        {"kind": "chloride", "depth": "3 cm", "value": "0.25 % concrete", "sd": "3 kg/m3"} | at,
        {"kind": "carbonation_depth", "value": "14 mm", "sd": "4 mm"} | at,
        {"kind": "corrosion_rate", "value": "0.7 uA/cm2", "sd": "0.3 uA/cm2"} | at,
        {"kind": "crack_width", "value": "0.1 mm", "sd": "0.1 mm"} | at,
        cover(52, 6, location="a"),
        finding(True, 30, location="A"),
        finding(False, 15, "cracked", location="A"),
    ]
    changes = {
        "concrete.density": "2400 kg/m3",
        "concrete.binder_content": "400 kg/m3",
        "carbonation.inverse_resistance": "3000 (mm2/year)/(kg/m3)",
        "carbonation.humidity": "70 %",
        "carbonation.curing": "7 day",
    }
    case = observed(observations, changes, "bridge-pier")
    chain = Chain(case)
    element, seen, unseen = np.random.default_rng(0).normal(
        size=(3, len(chain.random_keys), 200_000)
    )
    life, other = (chain.lives((element + own) / 2**0.5)[0] for own in (seen, unseen))
    weights = (
        stats.norm.pdf(6, life.chloride(30, 30) * 4, 3)
        * stats.norm.pdf(14, life.carbonation_depth(30), 4)
        * stats.norm.pdf(0.7, life.draws["corrosion.rate"] / 0.0116, 0.3)
        * stats.norm.pdf(0.1, life.damage.crack_width(life.steel_loss(30)), 0.1)
        * stats.norm.pdf(52, life.draws["element.cover"], 6)
        * ((life.depassivation <= 30) & (life.age("cover_cracking") > 15))
    )
    result = rebarlife.assess(case, **QUICK)
    for name, state in list(result.limit_states.items())[:3]:
        failed = other.age(name) <= 50
        pf = np.average(failed, weights=weights)
        error = np.linalg.norm(weights * (failed - pf)) / weights.sum()
        assert state.pf == pytest.approx(pf, abs=3 * np.hypot(error, state.pf_error))
        assert state.pf > 2 * result.updating.prior[name].pf
    assert "concrete.density" in result.inputs
    assert not any("no effect" in warning for warning in result.warnings)


@pytest.mark.parametrize("method", ["sobol", "monte-carlo"])
def test_the_standard_error_holds_the_posterior_s_own(method):
    case = observed([cover(50, 8)], LOGNORMAL_AGE | {"chloride.diffusion": "2e-12 m2/s"})
    case = case.with_overrides({"inspection.correlation": 1})
    states = [start(case, seed=s, method=method, samples=65536, tolerance=0.1) for s in range(24)]
    scatter = np.std([state.pf for state in states], ddof=1)
    assert scatter / np.mean([state.pf_error for state in states]) == pytest.approx(1, abs=0.4)
    assert scatter > 3 * 0.5 / 65536**0.5


def test_80_percent_intervals_cover_the_truth():
    share, error, width = coverage(20)
    assert share == pytest.approx(0.8, abs=3 * error)
    assert error < 0.03
    assert width < 0.9


def test_a_rare_failure_is_found_under_the_posterior():
    case = observed([finding(False, 8)] * 8, LOGNORMAL_AGE | {"design_life": "3.5 year"})
    state = rebarlife.assess(case, tolerance=0.05).limit_states["depassivation"]
    weights = stats.norm.pdf(ELEMENT) * (1 - reached(8)) ** 8
    assert state.method == "importance"
    assert_pf(state, np.average(reached(3.5), weights=weights))


def slices(*contents):
    return [
        {"kind": "chloride", "location": "C", "age": "4 year", "depth": f"{10 * depth} mm"}
        | {"value": f"{content} kg/m3", "sd": "0.1 kg/m3"}
        for depth, content in enumerate(contents, start=1)
    ]


@pytest.mark.parametrize(
    ("observations", "changes", "words"),
    [
        ([cover(5)], {}, "contradict the prior: it makes cover ("),
        ([finding(True, 1)], {}, "contradict the prior: it makes corroding ("),
        ([cover(29 + i / 10) for i in range(30)], {}, "they move element.cover"),
        (slices(2.6, 3.2, 0.3), {}, 'readings at "C" contradict the model'),
        (slices(2.6, 3.2, 0.3), {}, "set inspection.from_depth"),
        ([cover(38), cover(62)], {"inspection.correlation": 1}, "contradict each other"),
        ([cover(45)], {"element.cover": "5 cm"}, "cover change nothing"),
        (slices(3), {"cracks.approach": "factor", "cracks.factor": 1.2}, "as made at cracks"),
    ],
)
def test_doubts_are_voiced(observations, changes, words):
    result = rebarlife.assess(observed(observations, changes), **QUICK)
    assert any(words in warning for warning in result.warnings)


def test_impossible_findings_are_refused():
    both = [finding(True, 5, location="P"), finding(False, 8, location="P")]
    assert 'cannot give what was found at "P"' in refusal(start, observed(both))
    apart = observed([finding(True), finding(False)], {"inspection.correlation": 1})
    assert "lower inspection.correlation" in refusal(start, apart)


@pytest.mark.parametrize("method", ["form", "sorm", "subset", "closed-form"])
def test_what_would_show_the_prior_is_refused(method):
    assert "cannot allow for observations" in refusal(start, load("fick-inspected"), method=method)


def test_bands_and_fitted_ages_follow_the_posterior():
    case = observed([cover(35, 0.5)], {"inspection.correlation": 1})
    chain = Chain(case)
    covers = chain.lives(typical_draws(chain, Settings()))[0].draws["element.cover"]
    assert (covers.mean(), covers.std()) == pytest.approx((35.07, 0.5), abs=0.07)
    state = start(case, fit_ages=True)
    assert state.age_fits.fits[0].mean == pytest.approx(state.time.mean, rel=0.02)


def test_studies_respect_the_observations():
    case = load("fick-inspected")
    vary = {"element.cover.mean": [5, 5.001], "inspection.correlation": [0.5, 1]}
    points = rebarlife.sweep(case, vary, **QUICK).points
    half, whole, nudged, _ = (point.assessment.limit_states["depassivation"] for point in points)
    assert_pf(half, 0.630)
    assert_pf(whole, 0.419)
    assert 0 < half.pf - nudged.pf < 0.002

    target = case.with_overrides({"depassivation.target_pf": 0.630})
    assert rebarlife.design(target, "element.cover", **QUICK).value == pytest.approx(5, abs=0.06)

    compared = rebarlife.compare(case.with_overrides({"cracks.factor": 1.5}), **QUICK)
    assert_pf(compared.approaches[0].depassivation, 0.630)
    assert "Every figure is updated" in compared.warnings[0]


def test_design_of_an_observed_input_says_what_it_means():
    case = observed([cover(60)], {"depassivation.target_pf": 0.3})
    found = rebarlife.design(case, "element.cover", **QUICK)
    assert_pf(start(case.with_overrides({"element.cover.mean": found.value}), seed=1), 0.3)
    assert any("what was assumed before the inspection" in warning for warning in found.warnings)


def test_json_and_grids_hold_both_forecasts(run, write):
    case = load("fick-inspected")
    data = run("assess", write(case.text), "--json").json["updating"]
    assert data["prior"]["depassivation"]["pf_curve"][9] == pytest.approx(0.778, abs=0.005)
    assert data["inputs"]["chloride.diffusion"]["prior"]["sd"] == pytest.approx(1.05e-12, rel=0.01)
    assert data["observations"][2].items() >= {"depth": 30, "value": 0.75, "sd": 0.2}.items()
    forecasts, inputs, seen = updating_grids(rebarlife.assess(case))
    assert [float(cell[:-2]) for cell in forecasts.rows[0][1:3]] == pytest.approx([78, 63], abs=1)
    assert [row[0] for row in inputs.rows] == ["Diffusion coefficient", "Surface chloride"]
    assert seen.rows == [("chloride", "3", "1", "4", "0.75 to 3.1 kg/m3")]


def test_only_earlier_treatments_bear_on_the_observations():
    def posterior(treatment):
        case = observed([finding(False, 60, "cracked")] * 20, treatment, "bridge-pier")
        update = update_of(Chain(case), Settings(tolerance=0.1))
        assert update.predictive(Chain(case).random_keys).space.keys == Chain(case).random_keys
        return update.blocks[0].posterior

    layer = {"distribution": "lognormal", "mean": 1e-12, "cov": 0.3, "unit": "m2/s"}
    overlay = {"kind": "overlay", "thickness": "20 mm", "diffusion": layer, "ageing": 0.3}
    untreated = posterior({})
    assert posterior({"treatment": [overlay | {"age": "61 year"}]}) is untreated

    # Sound spots say nothing about the cover when protection has kept them so.
    protection = {"kind": "cathodic-protection", "life": "70 year"}
    early, late = (posterior({"treatment": [protection | {"age": f"{t} year"}]}) for t in (1, 59))
    assert early.moments()[0][0] == pytest.approx(0, abs=0.1)
    assert late.moments()[0][0] > 0.2
