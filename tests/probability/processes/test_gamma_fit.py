import numpy as np
import pytest
from scipy import linalg

from rebarlife.probability.processes.gamma_fit import Known, fit_gamma_process
from rebarlife.probability.processes.gamma_process import PowerLaw
from rebarlife.probability.processes.records import record_of, without_wild_falls
from rebarlife.probability.processes.series import Growth, Months, Solution


def simulated(paths, exponent=1.0, step=0.05, noise=0.0, slips=0.0):
    """Read 20 times at uneven ages, for a rate of 20 and a mean of 0.6 at time 30."""
    generator = np.random.default_rng(0)
    times = 10 + np.cumsum(generator.uniform(0.3, 2.5, (paths, 20)), axis=1)
    means = np.diff(0.6 * (times / 30) ** exponent, prepend=0)
    true = 0.2 + np.cumsum(generator.gamma(20 * means, 1 / 20), axis=1)
    steps = np.round(generator.normal(true, noise) / step) - (generator.random(true.shape) < slips)
    return record_of(zip(times, steps * step, strict=True))


@pytest.mark.parametrize(
    ("exponent", "gauge"),
    [
        (1.4, {"step": 1e-4}),
        (1.4, {}),
        (0.6, {"noise": 0.01}),
        (1.0, {"noise": 0.02}),
        (1.0, {"slips": 0.03}),
        (1.4, {"step": 0.01, "noise": 0.02}),
    ],
)
def test_rate_and_trend_are_recovered(exponent, gauge):
    fit = fit_gamma_process(simulated(300, exponent, **gauge), gauge.get("step", 0.05), Known())
    # Each is about three standard errors.
    assert np.median(fit.rates) == pytest.approx(20, rel=0.13)
    assert fit.law.exponent == pytest.approx(exponent, abs=0.15)
    growth = np.diff(fit.law(np.array([15.0, 30.0])))
    assert growth == pytest.approx(0.6 * (1 - 0.5**exponent), rel=0.06)


def test_what_is_known_is_held_and_the_rest_recovered():
    record = simulated(300, step=0.001, noise=0.02)
    on_trend = fit_gamma_process(record, 0.001, Known(trend=PowerLaw(0.02, 1)))
    assert (np.median(on_trend.rates), on_trend.noise) == pytest.approx((20, 0.02), rel=0.13)
    held = fit_gamma_process(record, 0.001, Known(rate=20, exponent=1))
    assert (set(held.rates), set(held.laws.exponent)) == ({20}, {1})
    # The total rise is gamma distributed, so its CoV is one over the root of its shape.
    cov = (20 * 0.02 * record.by_path(record.time).sum()) ** -0.5
    assert held.laws.coefficient.mean() == pytest.approx(0.02, rel=3 * cov)
    assert held.laws.coefficient.std() == pytest.approx(0.02 * cov, rel=0.1)


def test_the_banded_solution_is_that_of_the_full_covariance():
    generator = np.random.default_rng(1)
    times = np.sort(generator.uniform(10, 13, 90))
    values = 0.1 * times + generator.normal(0, 0.3, 90).cumsum() / 10
    months = Months(record_of([(times, values)]))
    averaging = months.means(np.eye(90))
    differences = np.diff(np.eye(len(averaging)), axis=0)
    of_means = averaging @ np.minimum.outer(times, times) @ averaging.T + np.diag(months.errors)
    covariance = differences @ of_means @ differences.T
    shape, rises = (differences @ averaging @ each for each in (times, values))
    weights = linalg.solve(covariance, shape)
    size = weights @ rises / (weights @ shape)
    left = rises - size * shape

    solution = Solution(months, Growth(shape, months.smoothing(times)), 1.0, is_sized=False)
    expected = size, 1 / (weights @ shape), left @ linalg.solve(covariance, left)
    assert np.ravel(solution.regression(shape[:, None])) == pytest.approx(expected)


def test_a_jump_in_the_last_reading_is_not_smoothed_away():
    times = 20 + np.arange(1500) / 365
    values = 0.02 * times + np.random.default_rng(0).normal(0, 0.005, 1500)
    values[-1] += 0.1
    fit = fit_gamma_process(record_of([(times, values)]), 1e-4, Known())
    assert fit.level == pytest.approx(0.02 * times[-1] + 0.1, abs=0.015)


@pytest.mark.parametrize(
    ("per_year", "strays"), [(1, [2.0]), (1, [0.0]), (365, [2.0, 2.1, 2.0]), (365, [0.0] * 9)]
)
def test_readings_that_stray_and_come_back_are_left_out(per_year, strays):
    before, after = [0.5] * 10, [0.55] * 10
    values = np.array([*before, *strays, *after])
    record = record_of([(np.arange(len(values)) / per_year, values)])
    mended, paths = without_wild_falls(record, 0.05)
    assert (mended.value.tolist(), mended.steps, paths.tolist()) == (before + after, 19, [0])


def test_a_repair_cuts_the_series():
    values = np.array([0.5, 0.55, 0.6, 0.1, 0.15, 0.1, 0.2])
    mended, _ = without_wild_falls(record_of([(np.arange(7.0), values)]), 0.05)
    assert mended.linked.tolist() == [False, True, False, False, False, True, True]
