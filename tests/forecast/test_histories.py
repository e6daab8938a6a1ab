import json

import numpy as np
import pytest

from rebarlife.chain import Chain
from rebarlife.forecast.histories import damage_histories
from support import load


def histories(name, overrides=None, count=1000):
    chain = Chain(load(name, overrides))
    z = np.random.default_rng(0).standard_normal((len(chain.random_keys), count))
    return damage_histories(chain, z), chain, z


def test_there_are_none_without_a_corrosion_rate():
    assert histories("fick-initiation")[0] is None


def test_the_slab_follows_its_published_curve():
    by_age = histories("symptom-slab")[0].by_age
    width = by_age.bands["crack_width"]
    assert by_age.at == tuple(range(1, 101))
    assert width.p10 == width.p50 == width.p90
    assert width.p50[0] == 0 < width.p50[1]
    assert width.p50[59] == pytest.approx(0.866, abs=5e-4)
    assert by_age.bands["bond_ratio"].p50[59] == pytest.approx(1 / (1 + 20 * 0.866 / 12), rel=1e-3)


def test_the_beams_damages_follow_each_other():
    result = histories("bond-beam")[0]
    bond = result.by_crack_width.bands["bond_ratio"].p50
    assert np.interp([0.3, 1.5], result.by_crack_width.at, bond) == pytest.approx(
        [0.73, 0.32], abs=0.005
    )
    by_loss = result.by_steel_loss
    assert by_loss.bands["crack_width"].p50[-1] == pytest.approx(1.5)
    remaining = (1 - np.array(by_loss.at) / 10) ** 2
    assert by_loss.bands["section_loss"].p50 == pytest.approx(1 - remaining)


def test_the_band_of_steel_loss_is_that_of_the_rate():
    band = histories("cover-cracking", {"horizon": "300.5 year"}, 8000)[0].by_age.bands[
        "steel_loss"
    ]
    sd = np.sqrt(np.log1p(0.34**2))
    expected = 300.5 * 0.0116 * np.exp(sd * np.array([-1.2816, 0, 1.2816]) - sd**2 / 2)
    assert [band.p10[-1], band.p50[-1], band.p90[-1]] == pytest.approx(expected, rel=0.02)


def test_the_band_passes_the_limit_when_that_share_of_draws_has_failed():
    result, chain, z = histories("bridge-pier")
    ages = np.sort(chain.lives(z)[0].age("crack_width"))
    too_wide = np.array(result.by_age.bands["crack_width"].p90) >= 0.3
    assert result.by_age.at[too_wide.argmax()] == np.ceil(ages[100])


def test_lives_count_by_their_weight(monkeypatch):
    slow, fast = (Chain(load("bond-beam", {"corrosion.rate": f"{i} uA/cm2"})) for i in (1, 3))
    lives = [*slow.median_lives(), *fast.median_lives()]
    monkeypatch.setattr(slow, "lives", lambda _: lives)
    for share, rates in ((0.05, [1, 1, 1]), (0.2, [1, 1, 3]), (0.7, [1, 3, 3])):
        lives[0].weight, lives[1].weight = 1 - share, share
        band = damage_histories(slow, np.empty((0, 8))).by_age.bands["steel_loss"]
        assert [band.p10[0], band.p50[0], band.p90[0]] == pytest.approx(0.0116 * np.array(rates))


@pytest.mark.parametrize("model", ["crack-width", "mechanical"])
def test_a_width_that_is_never_reached_is_null(model):
    overrides = {"corrosion.expansion_ratio": 1, "bond_loss.model": model}
    result = histories("cover-cracking", overrides, 64)[0].to_dict()
    assert set(result["by_crack_width"]["bond_ratio"]["p50"]) == {None}
    assert json.loads(json.dumps(result, allow_nan=False)) == result
