"""Every method on the chain, importance factors, Sobol indices and design."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import rebarlife
from support import CASES, load, refusal

TAIL = stats.norm.sf
LOGNORMAL = {"distribution": "lognormal"}
# Under these, ln age = 2 ln cover - ln diffusion + constant: normal, with known moments.
LINEAR = {
    "element.cover": LOGNORMAL | {"mean": "50 mm", "cov": 0.15},
    "chloride.diffusion": LOGNORMAL | {"mean": "10 mm2/year", "cov": 0.35},
    "chloride.surface": "5 kg/m3",
    "chloride.critical": "0.8 kg/m3",
}
COVER_VARIANCE, DIFFUSION_VARIANCE = math.log1p(0.15**2), math.log1p(0.35**2)
SD = math.sqrt(4 * COVER_VARIANCE + DIFFUSION_VARIANCE)
CENTRE = math.log((25 / 0.9935356) ** 2 / 10) - COVER_VARIANCE + DIFFUSION_VARIANCE / 2


def linear_pf(age):
    return stats.norm.cdf(np.log(age), CENTRE, SD)


def start(name, overrides=None, **settings):
    return rebarlife.assess(load(name, overrides), **settings).limit_states["depassivation"]


def test_form_and_sorm_on_the_tunnel():
    first = start("tunnel-segment", method="form")
    assert (first.beta, first.converged, first.pf_error) == (
        pytest.approx(2.443, abs=1e-3),
        True,
        None,
    )
    shares = {key.partition(".")[2]: round(share, 2) for key, share in first.importance.items()}
    expected = {"convection_depth": 0.30, "ageing": 0.22, "temperature": 0.16, "surface": 0.12}
    expected |= {"cover": 0.11, "critical": 0.05, "diffusion": 0.03}
    assert expected.items() <= shares.items()
    assert start("tunnel-segment").importance == pytest.approx(first.importance, abs=2e-3)
    second = start("tunnel-segment", method="sorm")
    assert list(second.sorm.values()) == pytest.approx([0.00797, 0.00816, 0.00804], abs=1.5e-5)
    assert second.pf_curve[49] == pytest.approx(second.pf)


@pytest.mark.parametrize("method", ["auto", "importance", "subset", "form", "sorm"])
def test_a_rare_failure_and_its_whole_curve(method):
    state = start(
        "fick-initiation", LINEAR | {"design_life": "6 year"}, method=method, tolerance=0.05
    )
    exact = linear_pf(np.arange(1, 101))
    assert exact[5] < 1e-6
    assert state.converged
    assert state.pf == pytest.approx(exact[5], abs=4 * (state.pf_error or 1e-4 * exact[5]))
    errors = np.array(state.pf_error_curve or 1e-4 * exact)
    assert np.all((np.abs(state.pf_curve - exact) < 4.5 * errors)[5:])
    assert state.service_life == pytest.approx(
        math.exp(CENTRE + SD * stats.norm.ppf(0.1)), rel=0.02
    )
    assert state.importance["element.cover"] == pytest.approx(4 * COVER_VARIANCE / SD**2, abs=1e-3)


def test_auto_agrees_with_plain_sampling_on_all_five_curves():
    fast = rebarlife.assess(load("bridge-pier"))
    plain = rebarlife.assess(load("bridge-pier"), method="sobol", samples=1 << 21, seed=5)
    assert fast.method == "importance"
    for ours, theirs in zip(fast.limit_states.values(), plain.limit_states.values(), strict=True):
        assert ours.converged
        errors = np.hypot(ours.pf_error_curve, theirs.pf_error_curve)
        assert np.all(np.abs(np.subtract(ours.pf_curve, theirs.pf_curve)) < 4.5 * errors)
        assert sum(ours.importance.values()) == pytest.approx(1)


def test_auto_finds_chloride_and_carbonation_together():
    overrides = LINEAR | {"element.cover": "50 mm", "design_life": "12 year"}
    overrides |= {f"carbonation.{key}": value for key, value in {
        "inverse_resistance": LOGNORMAL | {"mean": "20000 (mm2/year)/(kg/m3)", "cov": 0.35},
        "humidity": 0.65, "curing": "7 day", "co2": "0.001 kg/m3", "transfer": 1,
        "transfer_offset": "0 (mm2/year)/(kg/m3)", "curing_exponent": -0.567,
    }.items()}  # fmt: skip
    sd = math.sqrt(DIFFUSION_VARIANCE)
    ratios = np.array([(25 / 0.9935356) ** 2 / 12 / 10, 2500 / (2 * 0.001 * 12) / 20000])
    exact = TAIL(np.log(ratios) / sd + sd / 2).sum()
    state = start("fick-initiation", overrides)
    assert exact < 1e-6
    assert state.pf == pytest.approx(exact, abs=4 * state.pf_error)
    by_form = rebarlife.assess(load("fick-initiation", overrides), method="form")
    assert not by_form.limit_states["depassivation"].converged
    assert any("but sampling gives" in warning for warning in by_form.warnings)


@pytest.mark.parametrize("method", ["auto", "form", "subset"])
def test_a_mixture_whose_parts_both_matter(method):
    cracks = {
        "approach": "factor",
        "factor": 2,
        "scope": "whole-structure",
        "cracked_fraction": 0.003,
    }
    overrides = LINEAR | {f"cracks.{key}": value for key, value in cracks.items()}
    state = start("fick-initiation", overrides, method=method, tolerance=0.04)
    exact = 0.997 * linear_pf(10) + 0.003 * linear_pf(20)
    assert state.pf == pytest.approx(exact, abs=4 * (state.pf_error or 1e-4 * exact))


def test_form_that_finds_no_failure_region_says_so():
    result = rebarlife.assess(
        load("fick-initiation", LINEAR | {"chloride.surface": "0.5 kg/m3"}), method="form"
    )
    state = result.limit_states["depassivation"]
    assert (state.converged, state.design_point, state.importance) == (False, None, {})
    assert state.pf_upper > 0
    assert any("did not converge, or found no failure region" in w for w in result.warnings)


@pytest.mark.parametrize("method", ["form", "sorm"])
def test_a_design_point_on_a_kink_gives_way_to_sampling(method):
    # At this age the boundary of bond loss bends by 2.5 % at its design point.
    case = load("cover-cracking", {"design_life": "3.94 year"})
    result, sampled = (rebarlife.assess(case, method=m, samples=4096) for m in (method, "auto"))
    state = result.limit_states["bond_loss"]
    assert (state.converged, state.pf) == (False, sampled.limit_states["bond_loss"].pf)
    assert any(w.startswith("bond_loss") and "on a kink" in w for w in result.warnings)
    assert result.limit_states["cover_cracking"].method == method


def test_sobol_indices_of_a_rare_failure():
    sensitivity = start(
        "fick-initiation", LINEAR | {"design_life": "15 year"}, sensitivity=True
    ).sensitivity
    pf, beta = linear_pf(15), (CENTRE - math.log(15)) / SD

    def alone(share):
        def square(z):
            return stats.norm.pdf(z) * TAIL((beta - share**0.5 * z) / (1 - share) ** 0.5) ** 2

        return (integrate.quad(square, -8, 12, epsabs=0)[0] - pf**2) / (pf - pf**2)

    share = DIFFUSION_VARIANCE / SD**2
    index = sensitivity.indices["chloride.diffusion"]
    assert index.first_order == pytest.approx(alone(share), abs=np.ptp(index.first_order_interval))
    assert index.total == pytest.approx(1 - alone(1 - share), abs=np.ptp(index.total_interval))
    assert np.ptp(index.total_interval) < 0.02
    assert sensitivity.advice.startswith("Measuring chloride.diffusion, by a migration test")


def test_correlated_inputs_share_one_index():
    correlation = [{"between": ["element.cover", "chloride.diffusion"], "coefficient": 0.5}]
    state = start("fick-initiation", {"correlation": correlation}, sensitivity=True)
    assert next(iter(state.sensitivity.indices)) == "chloride.diffusion + element.cover"


@pytest.mark.parametrize("target", [0.1, 1e-6])
def test_design_finds_the_closed_form_values(target):
    case = load("fick-initiation", LINEAR | {"depassivation.target_pf": target})
    spare = math.exp(CENTRE + SD * stats.norm.ppf(target)) / 10
    for key, exact, bound in [
        ("element.cover", 50 / math.sqrt(spare), "minimum"),
        ("chloride.diffusion", 10 * spare, "maximum"),
        ("design_life", 10 * spare, "maximum"),
    ]:
        result = rebarlife.design(case, key)
        assert result.value == pytest.approx(exact, abs=4 * result.value_error + 1e-3 * exact)
        assert result.bound == bound
        assert result.assessment.limit_states["depassivation"].meets_target


def test_design_of_a_fixed_case_and_of_a_spread():
    fixed = LINEAR | {"element.cover": "2 in", "chloride.diffusion": "100 mm2/year"}
    result = rebarlife.design(load("fick-initiation", fixed), "element.cover")
    assert (result.value, result.unit) == (
        pytest.approx(2 * 0.9935356 * 1000**0.5 / 25.4, abs=2e-3),
        "in",
    )
    case = load("fick-initiation", LINEAR | {"design_life": "30 year"})
    cov = rebarlife.design(case, "element.cover.cov").value
    variance = math.log1p(cov**2)
    beta = (CENTRE + COVER_VARIANCE - variance - math.log(30)) / math.sqrt(
        4 * variance + DIFFUSION_VARIANCE
    )
    assert TAIL(beta) == pytest.approx(0.1, rel=0.02)


def test_design_names_the_governing_limit_state(run):
    data = run("design", CASES / "bridge-pier.toml", "--solve", "element.cover", "--json").json
    assert (data["unit"], data["governing"]) == ("mm", "crack_width")
    check = rebarlife.assess(load("bridge-pier", {"element.cover.mean": data["value"]}), seed=9)
    assert check.limit_states["crack_width"].pf == pytest.approx(TAIL(1.5), rel=0.03)


def test_a_target_that_no_value_meets_gets_the_best(run):
    out = run("design", CASES / "fick-initiation.toml", "--solve", "element.cover.cov").out
    assert out.startswith("No CoV of the cover from 0 to 1.5 meets the targets. The best is")
    easy = rebarlife.design(
        load("fick-initiation", LINEAR | {"chloride.surface": "0.5 kg/m3"}), "element.cover"
    )
    unrelated = rebarlife.design(
        load("five-facts", {"element.cover.mean": 35}), "section_loss.limit"
    )
    assert "None does better than the case's 15 %" in unrelated.verdict
    assert (easy.value, easy.verdict[:5]) == (None, "Every")


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("chloride.model", "not a number"),
        ("chloride.transfer", "does not depend"),
        ("corrosion.rate", "first guess"),
    ],
)
def test_design_refuses_what_it_cannot_solve(key, words):
    assert words in refusal(rebarlife.design, load("fick-initiation"), key)


def test_design_where_only_the_end_of_the_range_passes():
    # The tunnel's own sd of 5 mm gives 0.8 %, and the rough scan of this seed finds none to pass.
    case = load("tunnel-segment", {"depassivation.target_pf": 0.005163})
    result = rebarlife.design(case, "element.cover.sd", seed=2)
    assert result.bound == "maximum"
    assert result.value < 5


def test_design_gives_no_value_from_too_few_draws():
    case = load("fick-initiation", LINEAR | {"depassivation.target_pf": 1e-6})
    result = rebarlife.design(case, "element.cover", samples=10_000)
    assert result.value is None
    assert "cannot tell" in result.verdict


def test_a_service_life_that_rests_on_few_draws_is_flagged():
    exact = math.exp(CENTRE + SD * stats.norm.ppf(1e-6))
    changes = LINEAR | {"depassivation.target_pf": 1e-6}
    far = rebarlife.assess(load("fick-initiation", changes | {"design_life": "50 year"}))
    near = rebarlife.assess(load("fick-initiation", changes | {"design_life": f"{exact} year"}))
    assert any("so it is rough" in warning for warning in far.warnings)
    assert not any("so it is rough" in warning for warning in near.warnings)
    assert near.limit_states["depassivation"].service_life == pytest.approx(exact, rel=0.01)


def test_form_does_not_zigzag_where_initiation_and_damage_both_count():
    result = rebarlife.assess(load("bridge-pier", {"design_life": "10 year"}), samples=1024)
    for state in result.limit_states.values():
        assert sum(state.importance.values()) == pytest.approx(1)


def test_design_keeps_an_observed_input_near_its_prior():
    result = rebarlife.design(load("fick-inspected"), "chloride.surface", tolerance=0.1)
    assert result.verdict.startswith("No mean surface chloride from 2.5 kg/m3 to 7.5 kg/m3 meets")
