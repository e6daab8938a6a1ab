import numpy as np
import pytest
from scipy import integrate, stats

import rebarlife
from rebarlife.analyses.calibrate.surface import sample_rings
from rebarlife.inputs.records.laboratory import bundled_cracking_tests
from rebarlife.models import concrete
from rebarlife.models.ring import plasticity
from support import case_text, load, refusal

TESTS = bundled_cracking_tests().content.decode()
# Invented results.
RINGS = "w/c,thickness (um)\n0.40,15\n0.40,19\n0.45,21\n0.50,33\n0.55,35\n"


def accepted(write, output):
    """A case that ends with the TOML in a command's output."""
    toml = output[output.index("[cover_cracking]") :]
    case = rebarlife.load_case(write(case_text("cover-cracking") + toml))
    assert "no effect" not in " ".join(rebarlife.assess(case, samples=64).warnings)
    return case.quantities


def test_the_rings_are_the_populations_of_table_1():
    rings = sample_rings(60_000, 0, 0.002, 15)
    cover, diameter = rings.cover.reshape(-1, 3), rings.bar_diameter.reshape(-1, 3)
    assert cover.mean(axis=0) == pytest.approx([25, 50, 75], rel=0.005)
    assert stats.variation(cover) == pytest.approx([0.2, 0.2, 0.14], rel=0.02)
    assert diameter.mean(axis=0) == pytest.approx([10, 16, 20], rel=0.005)
    tension = rings.concrete.tensile_strength.reshape(-1, 3).mean(axis=0)
    assert tension == pytest.approx(0.3 * np.array([39, 47.3, 53.8]) ** (2 / 3), rel=0.01)
    assert sample_rings(30, 0, 0.002, 15).cover == pytest.approx(rings.cover[:30])


def test_the_surface_is_the_least_squares_fit_of_its_points():
    done = []
    result = rebarlife.calibrate("surface", samples=900, progress=lambda *count: done.append(count))
    assert (result.unconverged, done[-1], len(done)) == (0, (900, 900), 2)
    p = {name: np.array(values) for name, values in result.points.items()}
    y = np.log(1000 * p["displacement"] / (2 * (1 + p["poisson"]) * p["bar_diameter"]))
    geometry = np.log(p["cover"] / p["bar_diameter"])
    strain = np.log(1000 * p["tensile_strength"] / p["modulus"])
    one, two, three = result.fits
    assert one.coefficient == pytest.approx(np.exp(np.mean(y - geometry - strain)))
    line = stats.linregress(geometry, y - strain)
    assert (two.coefficient, two.cover_exponent) == pytest.approx((np.exp(line[1]), line[0]))
    residuals = np.log(p["displacement"] / p["fitted"])
    assert [residuals.sum(), residuals @ geometry, residuals @ strain] == pytest.approx(
        [0, 0, 0], abs=1e-9
    )
    assert three.r_squared == pytest.approx(1 - residuals.var() / y.var())
    assert three.rmse == pytest.approx(residuals.std(ddof=3))
    assert one.rmse > two.rmse > three.rmse
    # A separate implementation gives these. Its exponents, 1.16 and 0.92, are not
    # reproduced; docs/background/validation.md sets them beside ours.
    assert three.r_squared == pytest.approx(0.999, abs=0.001)
    assert stats.gmean(np.exp(y - 1.24 * geometry - strain) / 0.92) == pytest.approx(0.82, abs=0.01)


@pytest.mark.parametrize("material", plasticity.MATERIALS)
def test_a_case_accepts_the_surface(run, write, material):
    arguments = ("calibrate", "surface", "--material", material, "--samples", 30)
    output, fit = run(*arguments).out, run(*arguments, "--json").json["fits"][2]
    assert "30 of 30 rings converged" in output
    assert "1.240" in output
    given = accepted(write, output)
    assert given["cover_cracking.surface_coefficient"].mean == pytest.approx(
        fit["coefficient"], 1e-3
    )
    assert given["cover_cracking.strain_exponent"].mean == pytest.approx(
        fit["strain_exponent"], 1e-3
    )


def test_solves_that_fail_are_counted_and_kept(run, monkeypatch):
    def failing(material, trial, softening):
        response = plasticity.tension_cut_off(material, trial, softening)
        fails = (response.softening > 0) & (material.tensile_strength > 5)
        return response._replace(stress=np.where(fails, np.nan, response.stress))

    monkeypatch.setitem(plasticity.MATERIALS, "tension-cut-off", failing)
    result = run("calibrate", "surface", "--samples", 60, "--json").json
    strong = [ft > 5 for ft in result["points"]["tensile_strength"]]
    assert [u is None for u in result["points"]["displacement"]] == strong
    assert result["unconverged"] == sum(strong) > 0
    assert f"{sum(strong)} of the 60 solves did not converge" in result["warnings"][0]


@pytest.mark.parametrize("days", [0.6, 20, 1300])
def test_creep_is_averaged_over_the_test(days):
    total = integrate.quad(lambda t: 2.35 * t**0.6 / (10 + t**0.6), 0, days)[0]
    assert concrete.average_creep(days / 365.25) == pytest.approx(total / days)


def test_the_model_errors_of_the_bundled_tests(run, write):
    result = rebarlife.calibrate("model-error")
    ratio = result.multiplicative
    assert 1000 * result.additive.mean == pytest.approx(1.5, abs=0.05)
    assert 1000 * result.additive.sd == pytest.approx(26.7, rel=0.01)
    assert (ratio.mean, ratio.cov) == pytest.approx((1.00, 0.46), abs=0.005)
    assert ratio.log_sd == pytest.approx(0.409, abs=0.001)
    assert len(result.points["measured"]) == 32

    output = run("calibrate", "model-error").out
    assert "Liu and Weyers (1998)" in output
    assert accepted(write, output)["cover_cracking.model_error"].sd == pytest.approx(
        0.43, abs=0.006
    )
    additive = "[cover_cracking]\n" + output.partition("in its place:\n")[2].replace("# ", "")
    assert accepted(write, additive)["cover_cracking.additive_error"].sd == pytest.approx(
        26.7, 0.01
    )


def test_the_error_is_that_of_a_cases_own_coefficients():
    halved = {"surface_coefficient": 0.46, "porous_ring_coefficient": "82.5 um"}
    case = load("cover-cracking", {f"cover_cracking.{key}": v for key, v in halved.items()})
    assert rebarlife.calibrate("model-error", case=case).multiplicative.mean == pytest.approx(
        2, 0.01
    )
    assert "cohesive" in refusal(rebarlife.calibrate, "model-error", case=load("bond-beam"))


def test_a_users_own_table_gives_the_same(run, write):
    theirs = TESTS.replace(",", ";").replace(".", ",").replace("cover (mm)", "Betondeckung [mm]")
    result = run("calibrate", "model-error", write(theirs.encode("utf-16"), "t.csv"), "--json").json
    assert (
        result["multiplicative"] == rebarlife.calibrate("model-error").to_dict()["multiplicative"]
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("modulus (GPa)", "colour", ["row 1", "no column for modulus"]),
        ("100.00,142.00", "100.00,0", ["row 4, column H", "time to cracking", "not above 0"]),
        ("16.0,33.0", "16.0,-33.0", ["row 19, column B", "cover", "not above 0"]),
        ("16.0,33.0", "16.0,", ["row 19, column B", "missing"]),
        ("16.0,33.0", "16.0,1e25", ["row 19, column B"]),
        ("modulus (GPa)", "modulus", ["column E", "unit"]),
    ],
)
def test_a_bad_table_is_refused_with_row_and_column(run, write, old, new, words):
    result = run("calibrate", "model-error", write(TESTS.replace(old, new), "tests.csv"))
    assert (result.code, result.out) == (2, "")
    assert all(word in result.err for word in ["tests.csv", *words]), result.err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("(GPa)", "(MPa)", "modulus: outside"), ("(h)", "(day)", "Check the units")],
)
def test_a_wrong_unit_gives_a_warning(write, old, new, words):
    result = rebarlife.calibrate("model-error", write(TESTS.replace(old, new), "tests.csv"))
    assert words in " ".join(result.warnings)


def test_the_porous_ring_is_a_regression_on_logarithms(run, write):
    table = write(RINGS, "rings.csv")
    line = stats.linregress(np.log([0.4, 0.4, 0.45, 0.5, 0.55]), np.log([15, 19, 21, 33, 35]))
    result = run("calibrate", "porous-ring", table, "--json").json
    assert [result[name] for name in ("exponent", "exponent_error", "r_squared")] == pytest.approx(
        [line.slope, line.stderr, line.rvalue**2]
    )
    given = accepted(write, run("calibrate", "porous-ring", table).out)
    assert given["cover_cracking.porous_ring_coefficient"].internal_mean == pytest.approx(
        np.exp(line.intercept) / 1000, rel=1e-3
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0.4,15\n0.5,30\n", "at least 3 rows"),
        ("0.4,15\n0.4,20\n0.4,30\n", "one water-cement ratio"),
        ("0.4,30\n0.5,20\n0.6,10\n", "grows with the ratio"),
        ("0.4,1\n0.4005,900\n0.4,1\n", "porous_ring_exponent"),
    ],
)
def test_results_that_give_no_law_are_refused(write, rows, words):
    table = write(f"w/c,thickness (um)\n{rows}", "rings.csv")
    assert words in refusal(rebarlife.calibrate, "porous-ring", table)


@pytest.mark.parametrize(
    "arguments",
    [
        ("surface", "--material", "menetrey"),
        ("surface", "--samples", "3"),
        ("surface", "--ultimate-strain", "nan"),
        ("surface", "--dilatancy", "40"),
        ("model-error", "--expansion-ratio", "1"),
        ("model-error", "--set", "a=1"),
    ],
)
def test_bad_settings_are_named(run, arguments):
    result = run("calibrate", *arguments)
    assert result.code == 2
    assert arguments[1].lstrip("-").replace("-", "_") in result.err
