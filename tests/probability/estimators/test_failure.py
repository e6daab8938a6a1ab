"""Textbook problems whose answers follow from closed forms or quadrature."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from rebarlife.probability import Lognormal, Normal, Uniform, failure_probability, sobol_indices
from support import refusal

TAIL = stats.norm.sf


def normals(count):
    return {f"x{i}": Normal(0, 1) for i in range(count)}


def over_normal(function):
    return integrate.quad(lambda x: stats.norm.pdf(x) * function(x), -9, 9, epsabs=0, limit=200)[0]


def lognormal_ratio():
    r, s = math.log1p(0.1**2), math.log1p(0.3**2)
    return TAIL((math.log(5) - r / 2 + s / 2) / math.sqrt(r + s))


PROBLEMS = {
    "common": (lambda x: x["r"] - x["s"], {"r": Normal(4, 1), "s": Normal(2, 1)}, TAIL(2**0.5)),
    "one variable": (lambda x: 5.2 - x["x0"], normals(1), TAIL(5.2)),
    "ten variables": (lambda x: 5.2 - sum(x.values()) / 10**0.5, normals(10), TAIL(5.2)),
    "fifty variables": (lambda x: 4.5 - sum(x.values()) / 50**0.5, normals(50), TAIL(4.5)),
    "lognormal": (
        lambda x: x["r"] - x["s"],
        {"r": Lognormal(5, 0.5), "s": Lognormal(1, 0.3)},
        lognormal_ratio(),
    ),
    "symmetric": (lambda x: 5.3 - abs(x["x0"]), normals(3), 2 * TAIL(5.3)),
    "series on unlike scales": (
        lambda x: np.minimum(1000 * (5 - x["x0"]), 5.2 - x["x1"]),
        normals(5),
        TAIL(5) + TAIL(5.2) - TAIL(5) * TAIL(5.2),
    ),
    "four branches": (
        lambda x: 5.4 - np.maximum(abs(x["x0"]), abs(x["x1"])),
        normals(2),
        4 * TAIL(5.4) * (1 - TAIL(5.4)),
    ),
    "convex": (
        lambda x: 5 + 0.4 * x["x1"] ** 2 - x["x0"],
        normals(2),
        over_normal(lambda x: TAIL(5 + 0.4 * x**2)),
    ),
    "concave with two points": (
        lambda x: 6.5 - 0.3 * x["x1"] ** 2 - x["x0"],
        normals(2),
        over_normal(lambda x: TAIL(6.5 - 0.3 * x**2)),
    ),
    "circle": (lambda x: 30 - x["x0"] ** 2 - x["x1"] ** 2, normals(2), math.exp(-15)),
    "parallel": (lambda x: 3.3 - np.minimum(x["x0"], x["x1"]), normals(2), TAIL(3.3) ** 2),
    "step": (lambda x: np.where(x["x0"] + x["x1"] > 7, -1.0, 1.0), normals(2), TAIL(7 / 2**0.5)),
    "uniform corner": (
        lambda x: x["a"] + x["b"] - 1e-3,
        {"a": Uniform(0, 1), "b": Uniform(0, 1)},
        5e-7,
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_auto_is_within_a_tenth(name):
    function, variables, exact = PROBLEMS[name]
    estimate = failure_probability(function, variables)
    assert estimate.converged
    assert estimate.pf == pytest.approx(exact, rel=0.1)
    assert estimate.method == ("sobol" if name == "common" else "importance")
    assert estimate.evaluations < 400_000


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("series on unlike scales", {}),
        ("concave with two points", {}),
        ("convex", {"method": "subset", "samples": 1000}),
    ],
)
def test_errors_are_honest(name, settings):
    function, variables, exact = PROBLEMS[name]
    runs = [failure_probability(function, variables, seed=seed, **settings) for seed in range(50)]
    scores = np.array([(run.pf - exact) / run.pf_error for run in runs])
    assert np.sum(np.abs(scores) < 2) >= 42  # the 0.1 % quantile of the binomial count
    assert 0.65 < scores.std() < 1.45


@pytest.mark.parametrize("method", ["monte-carlo", "sobol", "importance", "subset", "form", "sorm"])
def test_every_method_on_a_plane(method):
    estimate = failure_probability(
        lambda x: x["r"] - x["s"], {"r": Normal(9, 2), "s": Normal(3, 1.5)}, method
    )
    assert (estimate.method, estimate.converged) == (method, True)
    assert estimate.pf == pytest.approx(TAIL(2.4), abs=4 * (estimate.pf_error or 1e-7))
    assert estimate.importance == pytest.approx({"r": 0.64, "s": 0.36})
    assert estimate.design_point == pytest.approx({"r": 5.16, "s": 5.16}, abs=1e-3)


def test_form_where_failure_is_likely():
    estimate = failure_probability(lambda x: np.exp(x["x0"]) - math.e, normals(1), "form")
    assert estimate.beta == pytest.approx(-1, abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_sorm_on_a_paraboloid(sign):
    def margin(x):
        return sign * (3 + 0.1 * (x["x1"] + x["x2"]) ** 2 / 2 - x["x0"])

    sorm = failure_probability(margin, normals(3), "sorm").sorm
    tails = {name: pf if sign > 0 else 1 - pf for name, pf in sorm.items()}
    assert tails["breitung"] == pytest.approx(TAIL(3) / math.sqrt(1 + 3 * 0.2), rel=1e-3)
    assert tails["tvedt"] == pytest.approx(over_normal(lambda x: TAIL(3 + 0.1 * x**2)), rel=0.005)


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize(
    "margin",
    [
        lambda x: 1 + x["x0"] ** 2,
        lambda x: 1.0,
        lambda x: 0.5 + np.exp(x["x0"]),
        PROBLEMS["step"][0],
    ],
)
def test_form_gives_no_number_where_it_finds_nothing(margin, method):
    estimate = failure_probability(margin, normals(2), method)
    assert (estimate.pf, estimate.beta, estimate.converged) == (None, None, False)
    assert "did not converge" in estimate.warnings[0]


@pytest.mark.parametrize(
    "name", ["symmetric", "series on unlike scales", "concave with two points"]
)
def test_form_owns_up_to_several_design_points(name):
    estimate = failure_probability(*PROBLEMS[name][:2], "form")
    assert not estimate.converged
    assert "another design point" in estimate.warnings[0]


SQUARE = {"x0": Uniform(-1, 1), "x1": Uniform(-1, 1)}
ON_KINKS = {
    "abs": (lambda x: abs(x["x1"]) - 0.3 * x["x0"], SQUARE),
    "max": (lambda x: np.maximum(2 - x["x0"], 2 - x["x1"]), normals(2)),
    "min": (lambda x: np.minimum(x["x0"], x["x1"]), normals(2)),
    "far and askew": (lambda x: 3 - x["x0"] + 0.1 * abs(x["x3"] - x["x7"]), normals(10)),
    "touching": (lambda x: np.maximum(x["x0"], -x["x0"] / 2), normals(1)),
}
NEAR_KINKS = {
    "abs": (lambda x: abs(x["x1"] - 0.5) - 0.3 * x["x0"], SQUARE, 0.075),
    "max": (lambda x: np.maximum(2 - x["x0"], -0.3 - x["x1"]), normals(2), TAIL(2) * TAIL(-0.3)),
    "slab": (lambda x: abs(x["x0"] - 2) - 0.1, normals(2), TAIL(1.9) - TAIL(2.1)),
}


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize("name", ON_KINKS)
def test_a_design_point_on_a_kink_gives_no_number(name, method):
    estimate = failure_probability(*ON_KINKS[name], method)
    assert (estimate.pf, estimate.converged) == (None, False)
    assert "lies on a kink" in estimate.warnings[0]


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize("name", NEAR_KINKS)
def test_a_kink_beside_the_design_point_is_owned_up_to(name, method):
    function, variables, exact = NEAR_KINKS[name]
    estimate = failure_probability(function, variables, method)
    assert estimate.pf > 1.5 * exact
    assert not estimate.converged
    assert "kink near the design point" in estimate.warnings[0]


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize(
    "margin",
    [
        lambda x: np.minimum(3 - x["x0"], 0.5),
        lambda x: np.maximum(3 - x["x0"], -4 - x["x1"]),
        lambda x: 3 - x["x0"] + 5 * x["x1"] ** 2,
        lambda x: 3 - x["x0"] + 0.1 * (1 - np.cos(8 * x["x1"])),
    ],
)
def test_harmless_kinks_and_smooth_bends_converge(margin, method):
    estimate = failure_probability(margin, normals(2), method)
    assert estimate.converged
    assert estimate.design_point["x0"] == pytest.approx(3, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "subset"])
def test_no_failure_region_gives_a_bound(method):
    estimate = failure_probability(lambda x: 1 + x["x0"] ** 2, normals(1), method)
    assert (estimate.pf, estimate.converged) == (0, False)
    assert 0 < estimate.pf_upper < 1e-3


def test_a_bad_function_is_refused():
    assert "not a number at x0 = -" in refusal(
        failure_probability, lambda x: np.sqrt(x["x0"]), normals(1)
    )
    assert "one number per point" in refusal(failure_probability, lambda x: x["x0"][:2], normals(1))
    assert "distribution" in refusal(failure_probability, lambda x: x["x0"], {"x0": 3})


def test_sobol_indices_of_the_ishigami_function():
    a, b = 7, 0.1
    first, second, joint = (1 + b * math.pi**4 / 5) ** 2 / 2, a**2 / 8, 8 * b**2 * math.pi**8 / 225
    indices = sobol_indices(
        lambda x: np.sin(x["p"]) * (1 + b * x["r"] ** 4) + a * np.sin(x["q"]) ** 2,
        dict.fromkeys("pqr", Uniform(-math.pi, math.pi)),
        samples=1 << 17,
    )
    exact = np.array([[first, first + joint], [second, second], [0, joint]]) / (
        first + second + joint
    )
    for index, (alone, total) in zip(indices.values(), exact, strict=True):
        assert (index.first_order, index.total) == pytest.approx((alone, total), abs=0.005)
        assert index.first_order_interval[0] <= alone <= index.first_order_interval[1]
        assert index.total_interval[0] <= total <= index.total_interval[1]


HIDDEN_MODES = {
    "thirty modes": (lambda x: 4.5 - np.max([*x.values()], axis=0), normals(30), 30 * TAIL(4.5)),
    "a small disc": (
        lambda x: np.minimum((x["x0"] - 2) ** 2 + x["x1"] ** 2 - 0.03**2, 4 + x["x0"]),
        normals(2),
        stats.ncx2.cdf(0.03**2, 2, 4) + TAIL(4),
    ),
}


@pytest.mark.parametrize("name", HIDDEN_MODES)
def test_modes_that_are_hard_to_cover_are_not_left_out(name, monkeypatch):
    monkeypatch.setattr("rebarlife.probability.sampling.settings.SAMPLE_CAP", 1 << 18)
    function, variables, exact = HIDDEN_MODES[name]
    estimate = failure_probability(function, variables)
    assert estimate.pf == pytest.approx(exact, abs=4 * estimate.pf_error)


@pytest.mark.parametrize("pf", [3e-7, 1e-8])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_failure_right_at_a_bound_keeps_its_digits(pf, side):
    found = failure_probability(
        lambda x: 2.5 - 5 * pf - side * (x["a"] - 22.5), {"a": Uniform(20, 25)}
    )
    assert found.pf == pytest.approx(pf, rel=0.02)
