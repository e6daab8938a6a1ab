import math
import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

from rebarlife.probability import Beta, Gamma, Gumbel, Lognormal, Normal, Uniform, Weibull
from rebarlife.probability.variables.distributions import Truncated
from support import refusal

PEERS = [
    (Normal, stats.norm(5, 2)),
    (Lognormal, stats.lognorm(0.6, scale=3)),
    (Gamma, stats.gamma(4, scale=2)),
    (Gamma, stats.gamma(0.3)),
    (Weibull, stats.weibull_min(2.5, scale=7)),
    (Weibull, stats.weibull_min(0.7)),
    (Gumbel, stats.gumbel_r(3, 2)),
    (lambda mean, sd: Beta(mean, sd, 1, 5), stats.beta(2, 7, 1, 4)),
    (Beta, stats.beta(0.05, 0.08)),
    (lambda mean, sd: Uniform(2, 6), stats.uniform(2, 4)),
]
Z = np.linspace(-9, 9, 701)


def quantiles(peer, z):
    return np.where(z < 0, peer.ppf(special.ndtr(z)), peer.isf(special.ndtr(-z)))


@pytest.mark.parametrize(("make", "peer"), PEERS)
def test_quantiles_match_scipy_far_into_both_tails(make, peer):
    ours = make(peer.mean(), peer.std()).from_normal(Z)
    assert ours == pytest.approx(quantiles(peer, Z), abs=2e-6 * peer.std())


@pytest.mark.parametrize(
    ("make", "peer"),
    [
        *PEERS,
        (Lognormal, stats.lognorm(2e-5, scale=300)),
        (Lognormal, stats.lognorm(3.5, scale=1e-12)),
        (Gamma, stats.gamma(1e8, scale=1e-20)),
        (Gumbel, stats.gumbel_r(3e-25, 2e-26)),
    ],
)
def test_single_precision_moves_a_value_as_millionths_of_a_normal_would(make, peer):
    z = np.linspace(-9, 9, 4001).astype(np.float32)
    law = make(peer.mean(), peer.std())
    ours = law.from_normal(z)
    # Double precision is held against SciPy above.
    ends = np.array([law.from_normal(z.astype(float) + step) for step in (-1e-5, 0, 1e-5)])
    assert ours.dtype == np.float64
    assert np.all((ends.min(axis=0) <= ours) & (ours <= ends.max(axis=0)))


@pytest.mark.parametrize(("make", "peer"), PEERS)
def test_truncation_matches_quadrature(make, peer):
    low, high = peer.ppf([0.3, 0.6])
    cut = Truncated(make(peer.mean(), peer.std()), low, high)
    assert cut.cut == pytest.approx(0.7)
    assert cut.mean == pytest.approx(integrate.quad(peer.ppf, 0.3, 0.6)[0] / 0.3, rel=1e-4)
    values = cut.from_normal(Z)
    assert low <= values.min() <= values.max() <= high
    assert cut.from_normal(0) == pytest.approx(peer.ppf(0.45), rel=1e-6)


def test_a_truncated_normal_matches_scipy():
    ours = Truncated(Normal(1, 0.75), 0, math.inf).from_normal(Z[100:-100])
    peer = stats.truncnorm(-1 / 0.75, math.inf, 1, 0.75)
    assert ours == pytest.approx(quantiles(peer, Z[100:-100]), abs=1e-5)


def test_a_used_distribution_can_be_pickled():
    beta = Beta(0.6, 0.1)
    before = beta.from_normal(Z)
    assert (pickle.loads(pickle.dumps(beta)).from_normal(Z) == before).all()


def test_impossible_parameters_are_refused():
    assert "sd below 0.5" in refusal(Beta, 0.5, 0.6)
    assert "mean above 0" in refusal(Lognormal, -1, 1)
    assert "sd above 0" in refusal(Normal, 1, math.nan)
    assert "lower one first" in refusal(Uniform, 2, 1)
