import math

import numpy as np
import pytest
from scipy import special

import rebarlife
from rebarlife.probability.sampling.settings import SAMPLE_CAP
from support import case_text, load, random_life, refusal

FIXED = {
    "element.cover": "50 mm",
    "chloride.diffusion": "100 mm2/year",
    "chloride.surface": "5 kg/m3",
    "chloride.critical": "0.8 kg/m3",
}
FIXED_AGE = (25 / special.erfcinv(0.16)) ** 2 / 100


def quick(name, overrides=None, **settings):
    return rebarlife.assess(load(name, overrides), **{"samples": 4096} | settings)


def test_a_case_with_nothing_random_is_run_once():
    result = rebarlife.assess(load("fick-initiation", FIXED))
    state = result.limit_states["depassivation"]
    assert (result.samples, state.pf, state.pf_error, state.beta) == (1, 1, 0, None)
    ages = [state.service_life, state.time.p10, state.time.p90, state.time.mean]
    assert ages == pytest.approx([FIXED_AGE] * 4, rel=1e-12)
    assert state.converged
    assert not state.meets_target


def test_correlation_is_that_of_the_underlying_normals():
    lognormal = {"distribution": "lognormal", "cov": 0.3}
    overrides = FIXED | {
        "element.cover": lognormal | {"mean": "50 mm"},
        "chloride.diffusion": lognormal | {"mean": "100 mm2/year"},
        "correlation": [{"between": ["chloride.diffusion", "element.cover"], "coefficient": 0.6}],
    }
    # ln age = 2 ln cover - ln diffusion + constant, which is normal.
    variance = math.log1p(0.09)
    centre, sd = math.log(FIXED_AGE) - variance / 2, math.sqrt(variance * (5 - 4 * 0.6))
    state = quick("fick-initiation", overrides, samples=1 << 16).limit_states["depassivation"]
    assert state.pf == pytest.approx(special.ndtr((math.log(10) - centre) / sd), abs=1e-3)
    assert state.service_life == pytest.approx(
        math.exp(centre + sd * special.ndtri(0.1)), rel=0.005
    )


@pytest.mark.parametrize("critical", ["0.25 % binder", "0.04 % concrete", "400 ppm"])
def test_chloride_bases_convert(critical):
    mixed = FIXED | {"chloride.critical": critical}
    assert "different bases" in refusal(quick, "fick-initiation", mixed)
    masses = {"concrete.binder_content": "320 kg/m3", "concrete.density": "2000 kg/m3"}
    state = quick("fick-initiation", mixed | masses).limit_states["depassivation"]
    assert state.service_life == pytest.approx(FIXED_AGE)


def test_section_loss_by_hand():
    overrides = {
        "element.bar_diameter": "20 mm",
        "corrosion.rate": "1 uA/cm2",
        "corrosion.started": "7 year",
    }
    life = random_life(load("cover-cracking", overrides | {"section_loss.limit": "19 %"}))
    assert life.age("section_loss") == pytest.approx(7 + 1 / 0.0116)


def test_a_single_crack_is_a_quarter_of_the_total():
    single = load(
        "cover-cracking", {"crack_width.measure": "single", "crack_width.limit": "0.075 mm"}
    )
    for name in ("crack_width", "bond_loss"):
        expected = random_life(load("cover-cracking")).age(name)
        assert random_life(single).age(name) == pytest.approx(expected)


def test_no_failure_gives_a_bound_and_no_false_assurance():
    overrides = {"element.cover.mean": 40, "element.cover.cov": 0.01}
    result = quick("fick-initiation", overrides)
    state = result.limit_states["depassivation"]
    assert (state.pf, state.beta, state.converged, state.meets_target) == (0, None, False, True)
    assert state.pf_upper == pytest.approx(1 - 0.05 ** (1 / 4096))
    assert "below 0.073 %" in result.verdict
    strict = quick("fick-initiation", overrides | {"depassivation.target_pf": 1e-5})
    assert not strict.limit_states["depassivation"].meets_target
    assert "not shown" in strict.verdict


def test_sampling_stops_at_the_tolerance_or_says_that_it_did_not():
    case = load("tunnel-segment")
    state = rebarlife.assess(case, tolerance=0.01).limit_states["depassivation"]
    assert state.converged
    assert state.pf_error <= 0.01 * state.pf
    capped = rebarlife.assess(load("fick-initiation"), tolerance=1e-7)
    assert capped.samples == SAMPLE_CAP
    assert not capped.limit_states["depassivation"].converged
    assert "above the tolerance" in capped.warnings[-1]


@pytest.mark.parametrize("method", ["sobol", "monte-carlo"])
def test_the_seed_and_the_count_fix_the_result(method):
    first, again, other = (
        quick("bridge-pier", method=method, samples=20_001, seed=s) for s in (1, 1, 2)
    )
    assert first.samples == 20_001
    assert first.to_dict() == again.to_dict()
    assert first.limit_states != other.limit_states


def test_progress_counts_up_to_the_total():
    calls = []
    quick("fick-initiation", samples=40_000, progress=lambda *call: calls.append(call))
    assert len(calls) > 1
    assert np.all(np.diff([done for done, _ in calls]) > 0)
    assert calls[-1] == (40_000, 40_000)


def test_every_input_has_a_source():
    result = quick("bridge-pier")
    assert result.inputs["element.cover"] == {
        "distribution": "lognormal", "mean": 60, "sd": 8, "unit": "mm", "source": "case",
    }  # fmt: skip
    assert result.inputs["concrete.modulus"]["source"] == "default (Baji et al., Eq. 9c)"
    assert result.models["crack_width.measure"] == {"value": "total", "source": "default"}
    assert "chloride.transfer" not in quick("fick-initiation").inputs


def test_a_horizon_between_years_ends_the_curve():
    result = quick("fick-initiation", {"design_life": "18 month", "horizon": "2.5 year"})
    assert result.years == (1, 2, 2.5)
    assert len(result.limit_states["depassivation"].pf_curve) == 3


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"chloride.diffusion": "5 m2/s"}, "chloride.diffusion: 5 m2/s is outside the usual"),
        ({"chloride.temperature": "20 K"}, "chloride.temperature: 20 K is outside the usual"),
        ({"concrete.modulus": "35 MPa"}, "concrete.modulus: 35 MPa is outside the usual"),
        ({"corrosion.rate.cov": 60}, "very wide"),
        ({"chloride.temperature.cov": 0.2}, "an sd of 2.2 degC"),
        # A normal cut one sd below its mean gains φ(1) / Φ(1) = 0.2876 sd.
        ({"corrosion.rate.distribution": "normal", "corrosion.rate.cov": 1}, "is 0.6438 uA/cm2"),
        ({"element.bar_diameter": "40 mm"}, "outside the 8 to 24 mm"),
        ({"concrete.water_cement_ratio": 0.6}, "outside the 0.4 to 0.5"),
        ({"concrete.aggregate_size": "40 mm"}, "tabulated from 8 to 32"),
        ({"chloride.model": "fick"}, "chloride.temperature: no effect"),
        ({"corrosion.started": "5 year"}, "corrosion.started: no effect"),
        ({"depassivation.target_pf": 0.0754}, "could go either way"),
    ],
)
def test_warnings(overrides, words):
    assert not any(words in warning for warning in quick("bridge-pier").warnings)
    assert any(words in warning for warning in quick("bridge-pier", overrides).warnings)


def test_a_key_that_a_model_needs_is_named(write):
    path = write(case_text("bridge-pier").replace('bar_diameter = "20 mm"', ""))
    message = refusal(rebarlife.assess, rebarlife.load_case(path))
    assert message.startswith(f"{path}: element.bar_diameter: ")
    empty = rebarlife.load_case(write('design_life = "50 year"'))
    assert "nothing to forecast" in refusal(rebarlife.assess, empty)
