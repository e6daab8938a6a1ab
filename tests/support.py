"""Helpers that the tests share."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import rebarlife
from rebarlife.chain import Chain

CASES = Path(__file__).parent / "cases"
FAMILIES = ["normal", "lognormal", "gamma", "weibull", "gumbel", "uniform"]


def load(name, overrides=None):
    return rebarlife.load_case(CASES / f"{name}.toml", overrides)


def case_text(name):
    return (CASES / f"{name}.toml").read_text(encoding="utf-8")


def random_life(case, count=2000, seed=1, spread=1.0):
    """The last of a case's lives, for seeded draws."""
    chain = Chain(case)
    z = np.random.default_rng(seed).standard_normal((len(chain.random_keys), count))
    return chain.lives(spread * z)[-1]


def assert_pf(state, expected):
    """Reference values hold to 1 %, on top of our own sampling error."""
    assert state.pf == pytest.approx(expected, abs=0.01 * expected + 3 * state.pf_error)


def refusal(function, *arguments, **keywords):
    """The message of the input error that a call must raise."""
    with pytest.raises(rebarlife.InputError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


def quantity(low, high, unit="", zero=False):
    """A strategy for fixed and random quantities with a mean in this range."""
    mean = st.floats(np.log(low), np.log(high)).map(lambda x: float(np.clip(np.exp(x), low, high)))
    random = st.fixed_dictionaries(
        {
            "distribution": st.sampled_from(FAMILIES),
            "mean": mean,
            "cov": st.floats(0.01, 2),
            "unit": st.just(unit),
        }
    )
    fixed = (mean | st.just(0.0)) if zero else mean
    return random | fixed.map(lambda value: f"{value!r} {unit}")
