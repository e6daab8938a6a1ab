import math

import numpy as np
import pytest
from scipy import stats

from rebarlife.probability.processes.gamma_process import GammaProcess, PowerLaw, exceedance
from rebarlife.probability.processes.renewal import Costs, age_policy
from rebarlife.probability.processes.symptom import (
    FORMS,
    SymptomLaw,
    adjusted,
    adjusted_to_first_order,
    fit_symptom,
)


def test_reference_failure_probabilities():
    pf = exceedance(np.array([0.2, 0.3, 0.4]), 20, 0.3)
    assert pf == pytest.approx([0.1512, 0.4457, 0.7440], abs=5e-5)


def test_no_damage_never_fails_and_no_margin_has_failed():
    assert exceedance(np.array([0, 0, 1]), 20, np.array([0.3, 0, -1])).tolist() == [0, 1, 1]


def test_pf_and_remaining_life_agree_with_simulated_paths():
    process, times = GammaProcess(PowerLaw(0.002, 1.5), 20), np.linspace(0, 50, 201)
    shapes = 20 * np.diff(0.002 * times**1.5)
    paths = np.random.default_rng(1).gamma(shapes, 1 / 20, (20_000, 200)).cumsum(axis=1)
    assert process.passage(0.3, times[1:]) == pytest.approx((paths >= 0.3).mean(axis=0), abs=0.012)
    since_20 = paths[:, 80:] - paths[:, [79]]
    shares = np.array([0.1, 0.5, 0.9])
    waits = process.wait(shares, 0.15, 100, start=20.0)
    reached = np.interp(waits, times[81:] - 20, (since_20 >= 0.15).mean(axis=0))
    assert reached == pytest.approx(shares, abs=0.012)
    assert process.wait(0.5, np.array([0, 50]), 100, start=20.0).tolist() == [0, math.inf]


def test_draws_of_the_parameters_are_mixed():
    process = GammaProcess(
        PowerLaw(np.array([0.01, 0.02]), 1.0), np.array([20, 40]), np.array([-1, 1])
    )
    each = stats.gamma.sf([0.25, 0.35], [20 * 0.1, 40 * 0.2], scale=[1 / 20, 1 / 40])
    assert process.passage(0.3, 30.0, 20.0, 0.05) == pytest.approx(each.mean())
    assert process.wait(each.mean(), 0.3, 100, 20.0, 0.05) == pytest.approx(10, rel=1e-5)


@pytest.mark.parametrize("form", FORMS)
def test_symptom_laws(form):
    times = np.linspace(0.02, 0.8, 40)
    base = -np.log(1 - times) if form == "weibull" else 1 / -np.log(times)
    symptoms = 0.7 * base ** (1 / 2.2)
    law = fit_symptom(form, times, symptoms)
    assert law[1:] == pytest.approx((0.7, 2.2), rel=1e-4)
    assert law.reliability(symptoms) == pytest.approx(1 - times, rel=1e-4)
    slope = np.log(law.reliability(symptoms - 1e-6) / law.reliability(symptoms + 1e-6)) / 2e-6
    assert law.hazard(symptoms) == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize(
    ("age", "design", "measured", "lives"),
    [(30, 0.7, 2.1, (45, 16.2)), (60, 0.82, 1.75, (15, 2.42))],
)
def test_remaining_lives_of_chen_and_xiao(age, design, measured, lives):
    law = SymptomLaw("weibull", design, 2.2)
    reliability = law.reliability(law.symptom(age / 75))
    found = 75 * reliability, 75 * adjusted(reliability, measured / design)
    assert found == pytest.approx(lives, rel=0.002)


def test_the_first_order_form_is_the_tangent_and_stays_a_probability():
    assert adjusted_to_first_order(0.6, 1.001) == pytest.approx(0.6**1.001, abs=1e-7)
    assert adjusted_to_first_order(0.2, 5) == 0


def test_repair_age_of_a_uniform_life():
    # (1 + 4 x) / (x - x² / 2) is least where 2 x² + x - 1 = 0.
    policy = age_policy(lambda age: np.minimum(age / 80, 1), Costs(1, 5), 1000)
    assert policy.ages[policy.best] == pytest.approx(40, rel=1e-3)
    assert (policy.costs[policy.best], policy.waiting) == pytest.approx((0.1, 5 / 40), rel=1e-4)


@pytest.mark.parametrize("discount", [0, 0.04])
def test_without_ageing_waiting_is_cheapest(discount):
    policy = age_policy(lambda age: -np.expm1(-age / 30), Costs(1, 50, discount), 1000)
    assert policy.best is None
    assert policy.waiting == pytest.approx(50 / 30, rel=1e-4)


@pytest.mark.parametrize("discount", [0, 0.04])
def test_repair_age_agrees_with_a_simulated_renewal_process(discount):
    policy = age_policy(stats.weibull_min(3, scale=40).cdf, Costs(1, 5, discount), 1000)
    lives = 40 * np.random.default_rng(2).weibull(3, (20_000, 25))

    def cost_a_year(age):
        paid, when = np.where(lives <= age, 5, 1), np.minimum(lives, age).cumsum(axis=1)
        if discount:
            return discount * (paid * np.exp(-discount * when)).sum(axis=1).mean()
        return paid.sum() / when[:, -1].sum()

    ages = np.arange(14, 32)
    costs = [cost_a_year(age) for age in ages]
    assert policy.ages[policy.best] == pytest.approx(ages[np.argmin(costs)], abs=1)
    assert policy.costs[policy.best] == pytest.approx(min(costs), rel=0.015)
    assert policy.waiting == pytest.approx(cost_a_year(np.inf), rel=0.015)
