"""`fit`'s intervals against a known truth, with a few seeds of docs/background/validation.md."""

import numpy as np
import pytest

from rebarlife.analyses.fit.scatter import Scatter
from scripts.coverage_ageing import band_coverage, exponent_coverage


@pytest.mark.parametrize("cores", [2, 4, 10])
def test_the_exponents_interval_holds(cores):
    held, used = exponent_coverage(cores, None, 20)
    assert held >= 0.9
    assert (used > 0.5) == (cores == 10)


@pytest.mark.parametrize(("cores", "seeds"), [(1, 40), (2, 30), (3, 25), (5, 20), (10, 10)])
def test_the_tables_band_holds_unseen_spots(cores, seeds):
    assert band_coverage(cores, None, seeds) == pytest.approx((0.8, 0.8, 0.8), abs=0.1)


@pytest.mark.parametrize("scatter", [0.05, 0.9])
def test_many_cores_replace_the_assumed_scatter_and_shed_their_fitting_errors(scatter):
    count, error = 2000, scatter / 2
    logs = np.random.default_rng(0).normal(0, np.hypot(scatter, error), count)
    found = Scatter(logs, np.full(count, error), list(map(str, range(count))), 1)
    assert found.of_new_spot() == pytest.approx(scatter, rel=0.05)
