"""Protection with random inputs, through every analysis."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy import sparse, special

import finite_differences as fd
import rebarlife
from rebarlife.analyses.design.variable import Variable
from rebarlife.chain import Chain
from rebarlife.inputs.case import parse_case
from support import load, quantity, random_life

ROUND = {"element.shape": "round", "element.size": "16 in"}
SQUARE = ROUND | {"element.shape": "square"}
MEMBRANE = {"barrier.type": "membrane"}
# Only the cover is random, so that pf is the chance of a cover below one that fails just in time.
ONE_RANDOM = """
design_life = "20 year"
exposure = { zone = "garage", temperature = "10 degC" }
concrete.water_cement_ratio = 0.42
chloride.model = "transient"
barrier.type = "membrane"
cover_cracking.model = "fixed-period"
[element]
cover = { distribution = "normal", mean = 70, sd = 8, unit = "mm" }
shape = "round"
size = "400 mm"
"""


def deck(overrides=None):
    return parse_case(rebarlife.example("parking-deck"), "deck.toml", overrides)


def start(result):
    return result.limit_states["depassivation"]


@pytest.fixture(scope="module")
def column():
    """With the design life at which finite differences depassivate a cover of 60 mm."""
    law, face = fd.transient(8.8716e-12, 0.2), fd.face_share(7.4, 1.0, 20.0, 1)
    age = fd.depassivation_age(60, 0.05 / 0.8, law, face, "round", 400)
    return parse_case(ONE_RANDOM, "column.toml", {"design_life": f"{age} year"})


@pytest.mark.parametrize("method", ["monte-carlo", "sobol", "importance", "subset", "form", "sorm"])
def test_every_method_finds_the_exact_probability(column, method):
    state = start(rebarlife.assess(column, method=method, samples=2048))
    assert state.pf == pytest.approx(special.ndtr(-10 / 8), abs=0.002 + 3 * (state.pf_error or 0))


def test_design_finds_the_exact_cover(column):
    result = rebarlife.design(column, "element.cover", samples=4096)
    assert result.value == pytest.approx(60 + 8 * special.ndtri(0.9), abs=0.2)


def test_a_designed_dose_meets_the_target_on_other_draws():
    dose = rebarlife.design(deck(), "inhibitor.dose", samples=2048).value
    ages = random_life(deck({"inhibitor.dose": f"{dose} gal/yd3"}), count=20_000).depassivation
    assert np.mean(ages <= 50) == pytest.approx(0.1, abs=0.01)


def test_a_sweep_orders_shapes_and_steels():
    vary = {"element.shape": ["square", "round", "slab"], "steel.type": ["black", "epoxy"]}
    points = rebarlife.sweep(deck(ROUND), vary, samples=1024).points
    lives = [point.assessment.limit_states["cover_cracking"].service_life for point in points]
    black, epoxy = np.reshape(lives, (3, 2)).T
    assert black[0] < black[1] < black[2]
    assert epoxy - black == pytest.approx([14] * 3, abs=0.3)


def test_compare_scales_the_coefficient_behind_a_barrier():
    sound = MEMBRANE | {"element.shape": "deep"}
    result = rebarlife.compare(deck(sound | {"cracks.factor": 2}), samples=2048)
    pf = {entry.approach: entry.pf for entry in result.approaches}
    doubled = {"chloride.diffusion.mean": 2 * deck().quantities["chloride.diffusion"].mean}
    by_hand = start(rebarlife.assess(deck(sound | doubled), samples=2048))
    assert pf["uncracked"] < pf["factor"] == pytest.approx(by_hand.pf, abs=0.002)


def test_a_portfolio_row_is_the_case_with_its_protection(run, write):
    table = "id,element.shape,element.size (in),barrier.type,inhibitor.dose (gal/yd3)\n"
    table += "deck,,,,\ncolumn,square,16,membrane,4\n"
    base = write(rebarlife.example("parking-deck"))
    options = "--base", base, "--output", base.with_name("ranked.csv"), "--json"
    rows = run("portfolio", write(table, "parts.csv"), *options).json["elements"]
    changes = {"deck": {}, "column": SQUARE | MEMBRANE | {"inhibitor.dose": "4 gal/yd3"}}
    assert len(rows) == 2
    for row in rows:
        ages = random_life(deck(changes[row["id"]]), count=20_000).depassivation
        pf = row["limit_states"]["depassivation"]["pf"]
        assert pf == pytest.approx(np.mean(ages <= 50), abs=0.015)


def test_cores_taken_during_the_build_up_give_bayes_rule():
    """Against weighting the prior's draws. A face that was taken as full would fail this."""
    found = {10: 0.3, 25: 0.08}
    cores = [
        {"kind": "chloride", "age": "4 year", "location": "A", "depth": f"{depth} mm"}
        | {"value": f"{value} % concrete", "sd": "0.04 % concrete"}
        for depth, value in found.items()
    ]
    prior = random_life(deck(), count=20_000)
    weights = np.exp(-sum((prior.chloride(x, 4.0) - c) ** 2 for x, c in found.items()) / 0.0032)
    expected = np.average(prior.depassivation <= 50, weights=weights)
    assert expected > np.mean(prior.depassivation <= 50) + 0.05
    case = deck({"observation": cores, "inspection.correlation": 1})
    assert start(rebarlife.assess(case, tolerance=0.05)).pf == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize("age", [4.0, 60.0])
def test_a_core_in_a_square_column_is_in_the_middle_of_a_face(age):
    nodes, law = np.linspace(0, 100, 21), fd.transient(8.8716e-12, 0.2)
    matrix, face = sparse.kronsum(*[fd.laplacian(nodes)] * 2).tocsc(), fd.face_share(7.4)
    shares = fd.integrate.solve_ivp(
        lambda t, c: law(t) * (matrix @ (c - face(t))),
        (0, age),
        np.zeros(400),
        "BDF",
        jac=lambda t, _: law(t) * matrix,
        rtol=1e-4,
    ).y[:, -1]
    square = {"element.shape": "square", "element.size": "200 mm", "barrier.efficiency": 0}
    (life,) = Chain(parse_case(ONE_RANDOM, "column.toml", square)).median_lives()
    assert life.chloride(20.0, age) == pytest.approx(0.8 * shares.reshape(20, 20)[3, -1], rel=0.01)


def test_epoxy_says_when_it_changes_nothing():
    result = rebarlife.assess(load("tunnel-segment", {"steel.type": "epoxy"}), samples=64)
    assert "epoxy only delays the steel loss" in " ".join(result.warnings)


extremes = st.fixed_dictionaries(
    {
        "chloride.model": st.sampled_from(["fib", "fick", "transient"]),
        "element.shape": st.sampled_from(["deep", "slab", "square", "round"]),
        "element.size": quantity(200, 1e5, "mm"),
        "chloride.build_up": quantity(1e-6, 1e3, "year"),
    },
    optional={
        "element.cover": quantity(0.5, 45, "mm", zero=True),
        "element.back": st.just("exposed"),
        "chloride.diffusion": quantity(1e-16, 1e-8, "m2/s", zero=True),
        "chloride.ageing": quantity(0.05, 1, zero=True) | st.floats(0.99, 1),
        "chloride.surface": quantity(0.01, 20, "% binder", zero=True),
        "chloride.critical": quantity(0.01, 5, "% binder", zero=True),
        "chloride.initial": quantity(0.01, 2, "% binder", zero=True),
        "chloride.convection_depth": quantity(1, 200, "mm", zero=True),
        "chloride.hydration": quantity(1e-3, 1e3, "year"),
        "exposure.monthly_temperatures": st.lists(
            st.integers(-59, 59).map("{} degC".format), min_size=12, max_size=12
        ),
        "barrier.type": st.just("sealer"),
        "corrosion.delay": quantity(1e-3, 1e3, "year", zero=True),
        "cover_cracking.model": st.just("fixed-period"),
        "cover_cracking.period": quantity(1e-3, 1e3, "year", zero=True),
    },
)
barriers = st.fixed_dictionaries(
    {
        "barrier.efficiency": quantity(0.01, 1, zero=True) | st.just(1),
        "barrier.life": quantity(1e-3, 1e3, "year"),
        "barrier.applications": st.integers(1, 5),
    }
)


@settings(max_examples=40, phases=[Phase.generate])
@given(extremes, barriers)
def test_extreme_values_give_ages_and_a_barrier_never_hastens(changes, barrier):
    changes |= barrier if "barrier.type" in changes else {}
    try:
        case = load("bridge-pier", changes)
        life = random_life(case, count=100, spread=2)
    except rebarlife.InputError as error:
        assert "element.cover" in str(error)  # noqa: PT017
        return
    assert np.all(life.depassivation >= 0)
    for name in Chain(case).limit_states:
        assert np.all(life.age(name) >= life.depassivation)
    assert np.isfinite([life.chloride_at_bar(age) for age in (0.0, 3.0, 900.0)]).all()
    if "barrier.type" in changes:
        bare = type(life)(life.draws.replaced({"barrier.efficiency": np.array(0.0)}))
        # The root is sought in the spread, which next to an exponent of 1 cannot tell ages apart.
        sooner = np.minimum(bare.depassivation, 1e3) * (life.draws["chloride.ageing"] < 0.9999)
        assert np.all(life.depassivation >= 0.997 * sooner - 1e-6)


def test_design_tries_the_whole_table_of_doses():
    doses = Variable.named(deck({"inhibitor.dose": "4.3 gal/yd3"}), "inhibitor.dose").candidates(10)
    assert (doses[0], doses[-1]) == pytest.approx((2, 6.1), abs=0.03)
