"""The damaged share, against its closed form and a separate nested simulation."""

import json

import numpy as np
import pytest
from scipy import special

import rebarlife
from rebarlife.chain import Chain
from rebarlife.forecast.inspection.nested import nested_lives
from rebarlife.probability.sampling.settings import Settings
from support import load, refusal

ASKED = {"extent.limit": "10 %"}
SHARE = {"observation": [{"kind": "damaged_share", "age": "20 year", "value": "3 %", "sd": "1 %"}]}
MAP = {"inspection.files": [{"file": "deck-potentials.csv", "age": "20 year"}]}
SEALED = {"treatment": [{"kind": "sealer", "age": "20 year", "life": "30 year"}]}
LINEAR = {
    "chloride.model": "fick",
    "chloride.diffusion": {"distribution": "lognormal", "mean": 1e-12, "cov": 0.3, "unit": "m2/s"},
    "chloride.surface": "2.5 % binder",
    "chloride.critical": "0.6 % binder",
    "chloride.ageing": 0,
    "extent.limit_state": "depassivation",
}


def linear_pf(years):
    """ln(age) = 2 ln(cover) - ln(D) + a constant, which is linear in two normals."""
    cover, diffusion = np.log(1 + (7 / 55) ** 2), np.log(1 + 0.3**2)
    front = 4 * 1e-6 * 365.25 * 86400 * special.erfcinv(0.6 / 2.5) ** 2
    median = np.log(55**2 / front) - cover + diffusion / 2
    return special.ndtr((np.log(years) - median) / np.sqrt(4 * cover + diffusion))


def linear_share(pf, correlation, probability):
    shifted = special.ndtri(pf) + np.sqrt(correlation) * special.ndtri(probability)
    return special.ndtr(shifted / np.sqrt(1 - correlation))


@pytest.mark.parametrize(
    ("found", "at_20", "at_30", "over"),
    [
        ({}, (0.071, 0.001, 0.212), (0.173, 0.004, 0.478), 0.48),
        (SHARE, (0.026, 0.011, 0.040), (0.113, 0.061, 0.162), 0.65),
        (MAP, (0.060, 0.029, 0.096), (0.204, 0.127, 0.286), 0.96),
    ],
)
def test_the_computed_values_hold_and_the_mean_is_pf(found, at_20, at_30, over):
    result = rebarlife.assess(load("deck", ASKED | found))
    extent = json.loads(json.dumps(result.to_dict()))["extent"]
    for age, expected in ((20, at_20), (30, at_30)):
        shares = [extent[name][age - 1] for name in ("mean", "p10", "p90")]
        assert shares == pytest.approx(expected, rel=0.03, abs=0.005)
    assert extent["pf_curve"][29] == pytest.approx(over, rel=0.03)
    assert extent["mean"] == pytest.approx(
        result.limit_states["cover_cracking"].pf_curve, abs=0.005
    )
    assert not any("contradict" in text for text in result.warnings)


@pytest.mark.parametrize("correlation", [0.1, 0.5, 0.9])
def test_it_follows_the_closed_form(correlation):
    result = rebarlife.assess(load("deck", LINEAR | {"inspection.correlation": correlation}))
    extent, pf = result.extent, linear_pf(result.years)
    assert extent.mean == pytest.approx(pf, abs=0.003)
    margin = special.ndtri(pf) - np.sqrt(1 - correlation) * special.ndtri(0.1)
    assert extent.pf_curve == pytest.approx(special.ndtr(margin / np.sqrt(correlation)), abs=0.015)
    for curve, probability in ((extent.p10, 0.1), (extent.p50, 0.5), (extent.p90, 0.9)):
        # Compared as ages, since the curves of a nearly uniform element are steep.
        low, high = (linear_pf(np.multiply(result.years, factor)) for factor in (0.99, 1.01))
        assert np.all(linear_share(low, correlation, probability) - 0.005 <= curve)
        assert np.all(linear_share(high, correlation, probability) + 0.005 >= curve)


def test_alike_elements_have_no_band_and_uniform_ones_fail_at_once():
    alike = rebarlife.assess(load("deck", LINEAR | {"inspection.correlation": 0})).extent
    assert alike.p10 == alike.p90 == pytest.approx(linear_pf(range(1, 101)), abs=0.003)
    uniform = rebarlife.assess(load("deck", LINEAR | {"inspection.correlation": 1})).extent
    assert set(np.round(uniform.p50, 9)) == {0, 1}
    assert uniform.pf_curve == pytest.approx(linear_pf(range(1, 101)), abs=0.015)


def test_fixed_inputs_fail_at_once_with_a_warning():
    fixed = {"element.cover": "55 mm", "chloride.diffusion": "1e-12 m2/s"}
    result = rebarlife.assess(load("deck", LINEAR | fixed))
    assert result.extent.mean == result.limit_states["depassivation"].pf_curve
    assert any("fails at once" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("deck", SEALED),
        (
            "tunnel-segment-cracked",
            {"cracks.scope": "whole-structure", "cracks.cracked_fraction": "30 %"},
        ),
    ],
)
def test_the_mean_is_pf_under_a_sealer_and_with_cracks(name, changes):
    result = rebarlife.assess(load(name, ASKED | changes), tolerance=0.05, samples=16384)
    state = result.limit_states[result.extent.limit_state]
    assert result.extent.mean == pytest.approx(state.pf_curve, abs=0.012)


def nested_shares(case, limit_state, age, keys=()):
    blocks = list(nested_lives(Chain(case), Settings(), 2048, 256, keys))
    shares = [(life.age(limit_state) <= age).reshape(-1, 256).mean(1) for (life,), _ in blocks]
    return np.hstack(shares), np.hstack([weights for _, weights in blocks])


def test_nested_lives_follow_the_closed_form_and_the_posterior():
    shares, _ = nested_shares(load("deck", LINEAR), "depassivation", 30)
    expected = linear_share(linear_pf(30), 0.5, np.array([0.1, 0.5, 0.9]))
    assert np.quantile(shares, [0.1, 0.5, 0.9]) == pytest.approx(expected, abs=0.015)
    shares, weights = nested_shares(load("deck", SHARE), "cover_cracking", 30)
    assert np.average(shares, weights=weights) == pytest.approx(0.113, abs=0.005)


def test_nested_lives_share_their_draws_key_by_key():
    keys = Chain(load("deck")).random_keys
    fixed = load("deck", {"chloride.critical": "0.6 % binder"})
    pair = [nested_shares(case, "depassivation", 50, keys)[0] for case in (load("deck"), fixed)]
    assert np.corrcoef(pair)[0, 1] > 0.9


def test_the_outlook_starts_at_the_last_inspection_and_may_pass_the_horizon():
    found = {"observation": [{"kind": "damaged_share", "age": "90.5 year", "value": "50 %"}]}
    extent = rebarlife.assess(load("deck", ASKED | found), tolerance=0.1).extent
    assert [one.age for one in extent.outlook] == [90.5, 95.5, 100.5, 110.5]
    assert extent.mean[89] < extent.outlook[0].mean < extent.mean[90]
    assert extent.outlook[3].mean > extent.mean[-1] + 0.02


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"extent.limit_state": "bond_loss"}, "does not forecast bond_loss"),
        ({"extent.limit": "120 %"}, "extent.limit"),
        ({"extent.area": "40 m"}, "not a unit of area"),
    ],
)
def test_bad_keys_are_refused(changes, said):
    assert said in refusal(lambda: rebarlife.assess(load("deck", changes)))


def test_ages_are_not_fitted_under_a_sealer():
    assert "only known to be late" in refusal(rebarlife.assess, load("deck", SEALED), fit_ages=True)
