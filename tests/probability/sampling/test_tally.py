import numpy as np
import pytest
from scipy import special, stats

from rebarlife.probability.sampling.age_tally import AgeTally, quantile_of_sorted
from rebarlife.probability.sampling.points import CHUNK, REPLICATES, SobolPoints
from rebarlife.probability.sampling.tally import Outcome, ProbabilityTally


def tally_of(ages, design_life=10.0, horizon=100.0):
    tally = AgeTally(design_life, horizon, independent=True)
    for chunk in np.array_split(ages, 5):
        tally.add([Outcome(chunk)])
    return tally


def test_a_streamed_tally_matches_the_whole_sample():
    ages = np.random.default_rng(0).lognormal(3, 0.8, 160_000)
    ages[::10], ages[1::50] = np.inf, 0
    tally, finite = tally_of(ages), ages[np.isfinite(ages)]
    assert tally.curve()[0] == pytest.approx([(ages <= year).mean() for year in range(1, 101)])
    assert tally.failure.value == pytest.approx((ages <= 10).mean())
    assert tally.quantile(0.01) == 0
    assert tally.quantile(0.5) == pytest.approx(np.median(ages), rel=3e-4)
    assert tally.quantile(0.95) is None
    assert tally.moments.p_never == pytest.approx(0.1)
    assert tally.moments.mean_and_cov() == pytest.approx((finite.mean(), stats.variation(finite)))


@pytest.mark.parametrize("count", [32, 70, 1000, 8192])
@pytest.mark.parametrize("decimals", [0, 9])
def test_sorted_ages_give_the_quantiles_of_the_tally_and_of_numpy(count, decimals):
    ages = np.random.default_rng(count).lognormal(3, 1.5, count).round(decimals)
    tally, early = tally_of(ages), np.sort(ages[ages <= 100])
    for probability in (1e-6, 0.01, 0.07, 0.1, 0.3, 0.5, len(early) / count, 0.99):
        found = quantile_of_sorted(early, count, probability, 10.0)
        exact = np.quantile(ages, probability * (1 - 1e-12), method="inverted_cdf")
        if exact > 100:
            assert found is tally.quantile(probability) is None
        else:
            assert found == pytest.approx(tally.quantile(probability), rel=1e-9)
            assert found == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_moments_that_do_not_exist_are_not_reported(seed):
    no_mean = np.random.default_rng(seed).pareto(0.8, 160_000)
    assert tally_of(no_mean).moments.mean_and_cov() == (None, None)


def test_an_age_that_is_not_a_number_stops_the_run():
    with pytest.raises(FloatingPointError):
        tally_of(np.array([1.0, 2, np.nan, 4, 5]))


@pytest.mark.parametrize("failures", [0, 1, 12, 400])
def test_error_and_bound_are_binomial_for_independent_draws(failures):
    tally = ProbabilityTally(independent=True)
    tally.add((np.arange(1000) < failures).astype(float))
    exact = stats.binomtest(failures, 1000, alternative="less").proportion_ci(0.95).high
    assert tally.upper == pytest.approx(exact)
    assert tally.error == pytest.approx(max(np.sqrt(failures * (1 - failures / 1000)), 1) / 1000)


def test_kept_points_are_those_of_their_own_seed_and_place():
    def drawn(seed, counts):
        points = SobolPoints(3, seed)
        return np.hstack([points.next_draws(count) for count in counts])

    first = drawn(1, [64, 4096, 50])
    assert np.array_equal(drawn(1, [64, 4096, 50]), first)
    assert np.array_equal(drawn(1, [4096, 64, 50]), first)
    assert not np.isin(drawn(2, [64, 4096, 50])[0, :32], first[0, :32]).any()


def test_each_sobol_replicate_is_stratified():
    per_replicate = CHUNK // REPLICATES
    uniform = special.ndtr(SobolPoints(5, seed=2).next_chunk()).reshape(5, -1, REPLICATES)
    centres = (np.arange(per_replicate) + 0.5) / per_replicate
    assert np.abs(np.sort(uniform, axis=1) - centres[:, None]).max() < 0.5 / per_replicate + 1e-6
