"""Reported standard errors against a true value from quadrature."""

import numpy as np
import pytest
from scipy import special, stats

import rebarlife
from support import load


def lognormal(mean, cov):
    variance = np.log1p(cov**2)
    return stats.lognorm(np.sqrt(variance), scale=mean * np.exp(-variance / 2))


def true_pf(age):
    """fick-initiation.toml: exact in the diffusion coefficient, Gauss-Hermite in the rest."""
    z, weight = special.roots_hermitenorm(24)
    cover = np.maximum(50 + 7.5 * z, 0)[:, None, None]
    surface = lognormal(5, 0.1).ppf(special.ndtr(z.clip(-7, 7)))[:, None]
    critical = lognormal(0.8, 0.1).ppf(special.ndtr(z.clip(-7, 7)))
    needed = (cover / (2 * special.erfcinv(critical / surface))) ** 2 / age
    failed = lognormal(3e-6 * 31_557_600, 0.35).sf(needed)
    return np.einsum("ijk,i,j,k", failed, weight, weight, weight) / weight.sum() ** 3


@pytest.mark.parametrize(
    ("age", "settings"),
    [
        (10, {"method": "sobol", "samples": 4096}),
        (2, {"method": "sobol", "samples": 20_000}),
        (2, {"method": "monte-carlo", "samples": 20_000}),
        (2, {}),
    ],
)
def test_two_standard_errors_cover_the_truth_about_95_times_in_100(age, settings):
    case = load("fick-initiation", {"design_life": f"{age} year", "horizon": f"{age} year"})
    truth = true_pf(age)
    states = [
        rebarlife.assess(case, seed=seed, **settings).limit_states["depassivation"]
        for seed in range(150)
    ]
    scores = np.array([(state.pf - truth) / state.pf_error for state in states])
    # 134 is the 0.1 % quantile of the binomial count; the spread bounds inflated errors too.
    assert np.sum(np.abs(scores) < 2) >= 134
    assert 0.8 < scores.std() < 1.25
    assert sum(state.pf_upper >= truth for state in states) >= 134


def test_a_short_run_on_shaped_draws_covers_the_whole_curve():
    ageing = {"distribution": "beta", "mean": 0.3, "sd": 0.05, "bounds": [0, 1]}
    changes = {"chloride.ageing": ageing, "chloride.reference_age": "1 year"}
    case = load("fick-initiation", changes | {"design_life": "2 year", "horizon": "3 year"})
    nodes, weights = special.roots_hermitenorm(24)
    exponents = stats.beta(24.9, 58.1).ppf(special.ndtr(nodes.clip(-7, 7)))
    # With ageing n, the spread at t years is that of a constant coefficient at t^(1-n) / (1-n).
    truth = [
        np.average([true_pf(age ** (1 - n) / (1 - n)) for n in exponents], weights=weights)
        for age in (1, 2, 3)
    ]
    runs = [rebarlife.assess(case, seed=seed) for seed in range(150)]
    assert sum(run.samples == 16_384 for run in runs) > 100
    states = [run.limit_states["depassivation"] for run in runs]
    scores = np.array([np.subtract(s.pf_curve, truth) / s.pf_error_curve for s in states])
    assert np.sum(np.abs(scores) < 2, axis=0).min() >= 134


def test_damage_that_never_comes_counts_however_late_the_corrosion():
    idle = rebarlife.assess(load("bridge-pier", {"corrosion.rate": "0 uA/cm2"}), samples=50_000)
    assert idle.limit_states["section_loss"].time.p_never == 1
