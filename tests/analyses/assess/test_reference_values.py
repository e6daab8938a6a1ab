"""Values that a separate implementation computed for the reference cases."""

import pytest

import rebarlife
from support import assert_pf, load


def test_tunnel_segment():
    result = rebarlife.assess(load("tunnel-segment"), method="sobol", samples=1 << 22)
    assert list(result.limit_states) == ["depassivation"]
    state = result.limit_states["depassivation"]
    assert_pf(state, 0.00803)
    assert state.beta == pytest.approx(2.408, abs=0.005)
    for year, expected in {1: 6.1e-5, 10: 8.76e-4, 25: 3.14e-3, 100: 1.900e-2}.items():
        binomial_error = (expected / result.samples) ** 0.5
        margin = 0.01 * expected + 3 * binomial_error
        assert state.pf_curve[year - 1] == pytest.approx(expected, abs=margin)
    assert (state.service_life, state.time.mean, state.time.cov) == (None, None, None)


@pytest.mark.parametrize("method", ["sobol", "monte-carlo"])
def test_fick_initiation(method):
    result = rebarlife.assess(load("fick-initiation"), method=method)
    state = result.limit_states["depassivation"]
    assert_pf(state, 0.778)
    assert (state.time.mean, state.time.cov) == pytest.approx((7.76, 0.484), rel=0.01)


@pytest.mark.parametrize(
    ("cover", "diameter", "strength", "mean"),
    [
        ((25, 0.2), 10, (39, 0.165), 3.50),
        ((50, 0.2), 16, (47.3, 0.124), 4.28),
        ((75, 0.14), 20, (53.8, 0.096), 5.67),
    ],
)
def test_mean_age_of_cover_cracking(cover, diameter, strength, mean):
    keys = (
        "element.cover.mean",
        "element.cover.cov",
        "concrete.strength.mean",
        "concrete.strength.cov",
    )
    overrides = dict(zip(keys, (*cover, *strength), strict=True))
    case = load("cover-cracking", overrides | {"element.bar_diameter.mean": diameter})
    state = rebarlife.assess(case, samples=1 << 17).limit_states["cover_cracking"]
    assert state.time.mean == pytest.approx(mean, rel=0.01)


def test_cover_cracking():
    start, *damages = rebarlife.assess(load("cover-cracking")).limit_states.values()
    assert (start.pf, start.pf_error, start.time.p90) == (1, 0, 0)
    assert [state.time.p50 for state in damages] == pytest.approx(
        [3.28, 4.24, 8.05, 56.6], rel=0.01
    )
    assert damages[0].time.cov == pytest.approx(0.825, rel=0.01)


def test_bridge_pier():
    states = rebarlife.assess(load("bridge-pier"), tolerance=0.005).limit_states.values()
    for state, pf in zip(states, [0.0754, 0.0559, 0.0523, 0.0323, 1.13e-4], strict=True):
        assert_pf(state, pf)
        assert state.meets_target
    *ages, past_horizon = (state.time.p10 for state in states)
    assert ages == pytest.approx([63.8, 75.0, 77.0, 91.1], rel=0.01)
    assert past_horizon is None
