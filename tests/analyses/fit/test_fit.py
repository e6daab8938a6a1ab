"""Fitting profiles. Those that are not in tests/profiles are invented."""

import json
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

import rebarlife
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.chloride import ChlorideIngress
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.tables import TableOptions, Upload
from support import refusal

PROFILES = Path(__file__).parents[2] / "profiles"
ASTM = PROFILES / "astm-c1556.csv"
DEPTHS = np.array([2.5, 7.5, 12.5, 20, 30, 40, 55, 70])
HEADER = "core,age (year),depth (mm),chloride (% binder)\n"
CASE = 'format = 1\ndesign_life = "50 year"\n[element]\ncover = "50 mm"\n'


def profile(depth, surface, diffusion, years, initial=0.0):
    width = 2000 * math.sqrt(diffusion * years * 365.25 * 86400)
    return initial + (surface - initial) * special.erfc(np.asarray(depth) / width)


def core(name, contents, years=20, depths=DEPTHS):
    return "".join(f"{name},{years},{x},{c}\n" for x, c in zip(depths, contents, strict=False))


def fit(text, **keywords):
    return rebarlife.fit(Upload("cores.csv", text.encode()), **keywords)


def median(lognormal):
    return lognormal["mean"] / math.sqrt(1 + lognormal["cov"] ** 2)


def exactly(value, rel=1e-4):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize(
    ("name", "arguments", "per_percent"),
    [
        ("astm-c1556.csv", ["--initial", "0.085"], 1),
        ("us-lab.csv", ["--initial", "850"], 1e4),
        ("one-row-per-core.txt", ["--initial", "0.085 %", "--unit", "% concrete"], 1),
        ("astm.xls", ["--initial", "0.085"], 1),
        ("astm.ods", ["--initial", "0.085", "--built", "2021-03-04"], 1),
    ],
)
def test_the_astm_c1556_example(run, name, arguments, per_percent):
    result = run("fit", PROFILES / name, "--age", "365 day", *arguments, "--json").json
    first = result["profiles"][0]
    assert first["status"] == "ok"
    assert first["surface"] == exactly(0.6048 * per_percent)
    assert first["apparent_diffusion"] == exactly(4.859e-13)
    assert [point["used"] for point in first["points"]] == [False] + [True] * 12


def test_the_astm_c1556_example_as_slices():
    depth, content = np.loadtxt(ASTM, delimiter=",", skiprows=2).T
    within = depth[:, None] + np.linspace(-0.495, 0.495, 100)

    def model(_, surface, diffusion):
        return profile(within, surface, diffusion * 1e-13, 1, 0.085).mean(axis=1)

    best, covariance = optimize.curve_fit(model, depth, content, [0.6, 5])
    path = PROFILES / "german-excel.csv"
    (found,) = rebarlife.fit(path, age="1 year", initial="850 ppm").profiles
    assert [found.surface, found.apparent_diffusion * 1e13] == exactly(best)
    errors = [found.surface_error, found.apparent_diffusion_error * 1e13]
    assert errors == exactly(np.sqrt(np.diag(covariance)), 1e-3)


@pytest.mark.parametrize("initial", [0.085, None])
def test_errors_and_residuals_agree_with_scipy(initial):
    depth, content = np.loadtxt(ASTM, delimiter=",", skiprows=2).T

    def model(x, surface, diffusion, base=initial):
        return profile(x, surface, diffusion * 1e-13, 1, base)

    best, covariance = optimize.curve_fit(model, depth, content, [0.6, 5, 0.1][: 2 + (not initial)])
    (found,) = rebarlife.fit(ASTM, age="1 year", initial=initial).profiles
    values = [found.surface, found.apparent_diffusion * 1e13, found.initial]
    errors = [found.surface_error, found.apparent_diffusion_error * 1e13, found.initial_error]
    assert values[: len(best)] == exactly(best)
    assert errors[: len(best)] == exactly(np.sqrt(np.diag(covariance)), 1e-3)
    residuals = [point.residual for point in found.points[1:]]
    assert residuals == pytest.approx(content - model(depth, *best), abs=1e-5)


@pytest.mark.parametrize("diffusion", [1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9])
@pytest.mark.parametrize("years", [10, 100])
@pytest.mark.parametrize("initial", [0, None])
def test_any_coefficient_is_recovered(diffusion, years, initial):
    depths = [1, 2, 4, 7, 12, 20, 35, 50]
    text = HEADER + core("A", profile(depths, 3, diffusion, years), years, depths)
    (found,) = fit(text, initial=initial).profiles
    assert (found.surface, found.apparent_diffusion) == exactly((3, diffusion))


def test_unidentifiable_cores_do_not_stop_the_others():
    cores = {
        "good": profile(DEPTHS, 3, 1e-12, 20),
        "rising": [0.1, 0.2, 0.3, 0.5],
        "two": [2, 1],
        "flat": [0.31, 0.36, 0.30, 0.35, 0.33, 0.36],
        "steep": [2, 0.05, 0.05, 0.05, 0.05],
        "clean": ["<0.01"] * 4,
        "lost": ["n/a"] * 4,
    }
    result = fit(HEADER + "".join(core(*entry) for entry in cores.items()))
    good, *others = result.profiles
    assert good.apparent_diffusion == exactly(1e-12)
    reasons = [
        "rises with depth",
        "at 2 depths",
        "does not fall",
        "too few",
        "0 depths",
        "0 depths",
    ]
    for found, words in zip(others, reasons, strict=True):
        assert (found.status, found.apparent_diffusion) == ("unidentifiable", None)
        assert words in found.reason
    assert median(result.chloride["chloride.diffusion"]) == exactly(1e-12)
    assert any('leaves out "rising"' in warning for warning in result.warnings)


def test_the_flat_file_has_no_table(run):
    result = run("fit", PROFILES / "flat.csv", "--age", "10 year", "--json").json
    assert result["profiles"][0]["status"] == "unidentifiable"
    assert (result["toml"], result["chloride"]) == (None, {})


def test_the_initial_content_is_fitted_to_a_flat_tail_and_else_assumed():
    tail, none = (core(n, profile(DEPTHS, 3, d, 20, 0.1)) for n, d in (("A", 2e-13), ("B", 3e-12)))
    result = fit(HEADER + tail + none)
    found = [(each.initial_source, each.initial) for each in result.profiles]
    assert found == [("fitted", exactly(0.1)), ("assumed", 0)]
    assert 'taken as 0 for "B"' in result.warnings[0]


def test_censored_readings_count_by_their_probability():
    measured, limit = np.array([2.61, 1.75, 1.22, 0.66, 0.42]), 0.1
    depths = np.array([2.5, 7.5, 12.5, 20, 25, 30, 35, 70])

    def cost(parameters):
        surface, diffusion, sd = np.exp(parameters)
        model = profile(depths, surface, diffusion * 1e-13, 20)
        # The two fitted parameters cost two degrees of freedom.
        likelihood = stats.norm.logpdf(measured, model[:5], sd).sum() + 2 * np.log(sd)
        return -likelihood - special.log_ndtr((limit - model[5:]) / sd).sum()

    best = optimize.minimize(cost, [1, 1, -2], method="Nelder-Mead", tol=1e-7).x
    censored, zeros, dropped = (
        fit(HEADER + core("A", [*measured, *[cell] * 3], 20, depths), initial=0).profiles[0]
        for cell in (f"<{limit}", 0, "n/a")
    )
    assert (censored.surface, censored.apparent_diffusion * 1e13) == exactly(np.exp(best[:2]))
    assert zeros.apparent_diffusion < censored.apparent_diffusion < dropped.apparent_diffusion


def test_standard_errors_cover_the_truth():
    rng, exact = np.random.default_rng(1), profile(DEPTHS, 3, 1e-12, 20, 0.2)
    text = "".join(core(n, exact + rng.normal(0, 0.04, 8)) for n in range(400))
    found = fit(HEADER + text, initial=0.2).profiles
    misses = [abs(p.apparent_diffusion - 1e-12) / p.apparent_diffusion_error for p in found]
    assert np.mean(np.array(misses) < stats.t.ppf(0.9, 6)) == pytest.approx(0.8, abs=0.06)


def content_in(case, depth, years):
    return ChlorideIngress(Draws(case, {}), "uncracked").content(np.asarray(depth), years)


def test_the_printed_table_gives_the_profile_back(run):
    out = run("fit", ASTM, "--age", "365 day", "--initial", "0.085", "--points").out
    assert "left out 1 mm as the convection zone" in out
    text = CASE + out[out.rindex("[chloride]") :] + 'critical = "1 % concrete"'
    published = profile(DEPTHS, 0.6048, 4.859e-13, 365 / 365.25, 0.085)
    assert content_in(parse_case(text, "a"), DEPTHS, 365 / 365.25) == exactly(published, 2e-4)


def test_several_ages_give_the_ageing_exponent_and_every_profile_back():
    truth = {t: profile(DEPTHS, 3, 2e-12 * t**-0.4, t) for t in (2, 10, 30)}
    result = fit(HEADER + "".join(core("A", c, t) for t, c in truth.items()), initial=0)
    assert result.ageing == exactly(0.4)
    other = '[chloride]\nmodel = "fick"\nconvection_depth = "9 mm"\ntemperature = "5 degC"\n'
    at_mean = result.chloride | {"chloride.ageing": result.chloride["chloride.ageing"]["mean"]}
    case = parse_case(CASE + other + 'critical = "1 % binder"', "a", at_mean)
    for years, contents in truth.items():
        assert content_in(case, DEPTHS, years) == pytest.approx(contents, abs=1e-4)


def test_a_coefficient_that_grows_with_age_gives_no_exponent():
    text = "".join(core("A", profile(DEPTHS, 3, 1e-13 * t, t), t) for t in (5, 20))
    result = fit(HEADER + text, initial=0)
    assert (result.ageing, result.chloride["chloride.ageing"]) == (exactly(-1), 0)
    assert "not between 0 and 1" in result.warnings[-1]


def test_several_cores_give_distributions_that_a_case_takes():
    cores = zip("ABCD", (2, 4, 4, 2), (0.8, 1.2, 0.8, 1.2), (5, 5, 45, 45), strict=True)
    text = "".join(core(n, profile(DEPTHS, s, d * 1e-12 / t**0.5, t), t) for n, s, d, t in cores)
    result = fit(HEADER + text, initial=0)
    table = tomllib.loads(result.toml)["chloride"]
    assert {f"chloride.{key}": value for key, value in table.items()} == result.chloride
    assert median(table["surface"]) == exactly(8**0.5)
    assert median(table["diffusion"]) == exactly(0.96**0.5 * 1e-12 / 15**0.5)
    assert table["surface"]["cov"] > stats.variation([2, 4, 4, 2], ddof=1)
    line = stats.linregress(np.log([5, 5, 45, 45]), np.log([0.8, 1.2, 0.8, 1.2]))
    assert table["ageing"]["mean"] == exactly(0.5)
    assert table["ageing"]["sd"] > line.stderr
    case = parse_case(CASE + result.toml + 'critical = "0.6 % binder"', "a")
    assert 0 < rebarlife.assess(case, samples=1024).limit_states["depassivation"].pf < 1


@pytest.mark.parametrize(
    "text",
    [
        "Bohrkern;von (cm);bis (cm);Cl (M.-% Zement)\nA;0;1;2,4\n;1;2;1,1\n;2;3;0,4\n;3;4;0,1",
        "Profundidad (mm),A (% cemento)\n35,0.1\n25,0.4\n15,1.1\n5,2.4",
        "Chlorures (% ciment)\nCarotte;0-10 mm;10-20 mm;20-30 mm;30-40 mm\nA;2,4;1,1;0,4;0,1",
        "core,sample,depth_mm,value,unit\n"
        + "".join(
            f"A,{x},{x},{c},% binder\n" for x, c in ((5, 2.4), (15, 1.1), (25, 0.4), (35, 0.1))
        ),
    ],
)
def test_other_layouts_give_the_same_fit(text):
    slices = "bis" in text or "0-10" in text
    depths = ["0-10", "10-20", "20-30", "30-40"] if slices else [5, 15, 25, 35]
    clean = fit(HEADER + core("A", [2.4, 1.1, 0.4, 0.1], 20, depths))
    assert clean.profiles[0].status == "ok"
    assert fit(text, age="20 year").profiles == clean.profiles


def test_from_depth_replaces_the_peak():
    (found,) = rebarlife.fit(ASTM, age="1 year", from_depth="0.4 cm").profiles
    assert [point.depth for point in found.points if not point.used] == [1, 2, 3]


def warning_with(words, result):
    return next((warning for warning in result.warnings if words in warning), None)


def test_thick_slices_are_means():
    (found,) = rebarlife.fit(PROFILES / "thick-slices.csv", age="5 year", initial=0.05).profiles
    assert (found.surface, found.apparent_diffusion) == exactly((2.5, 0.5e-12), 0.005)


@pytest.mark.parametrize("tail", [None, "<0.101"])
def test_uneven_slices_in_inches_beside_a_point(tail):
    def mean(top, bottom):
        area = integrate.quad(profile, 25.4 * top, 25.4 * bottom, (4, 1e-12, 8, 0.1))[0]
        return area / (25.4 * (bottom - top))

    edges = [(0, 0.75), (0.75, 1), (1, 2.5), (3.5, 4), (4, 6)]
    cells = [mean(*edge) for edge in edges] + [profile(25.4 * 0.9, 4, 1e-12, 8, 0.1)]
    cells[4] = tail or cells[4]
    depths = [f"{top}-{bottom}" for top, bottom in edges] + [0.9]
    text = HEADER.replace("mm", "in") + core("A", cells, 8, depths)
    (found,) = fit(text, initial=tail and 0.1).profiles
    assert (found.surface, found.apparent_diffusion, found.initial) == exactly((4, 1e-12, 0.1))
    first = found.points[0]
    assert (first.thickness, first.fitted) == exactly((19.05, cells[0]))


def test_a_fitted_first_layer_is_shown_without_it():
    result = rebarlife.fit(PROFILES / "first-layer.csv", age="365 day", initial=0.085)
    (found,) = result.to_dict()["profiles"]
    without = found["surface_without_first"], found["apparent_diffusion_without_first"]
    assert without == exactly((0.6048, 4.859e-13))
    assert "diffusion 0.486 (not 0.342)" in warning_with("first layer", result)
    assert not warning_with("first layer", rebarlife.fit(ASTM, age="365 day"))


def test_a_salt_crust_is_named_first_among_many_cores():
    clean = profile(DEPTHS, 3, 1e-12, 20)
    text = HEADER + "".join(core(name, clean) for name in "ABCD") + core("E", [4.5, *clean[1:]])
    result = fit(text + core("F", clean[:3]), initial=0)
    assert 'm2/s), "E" at 20 years has diffusion 1 (not 0.' in warning_with("in 6 cores", result)
    assert '"F" at 20 years cannot' in warning_with("first", fit(HEADER + core("F", clean[:3])))
    assert not warning_with("first layer", fit(text, from_depth="5 mm"))


def test_assumed_initial_contents_are_not_pooled():
    result = rebarlife.fit(PROFILES / "some-tails.csv")
    assert float(result.chloride["chloride.initial"].split()[0]) == pytest.approx(0.2, abs=0.03)
    assert warning_with("fits them again", result)


def test_old_cores_without_a_tail_take_the_initial_content_of_young_ones():
    cores = {t: profile(DEPTHS, 3, 4e-12 * t**-0.4, t, 0.3) for t in (1, 2, 40, 60)}
    result = fit(HEADER + "".join(core(f"T{t}", c, t) for t, c in cores.items()))
    assert [p.initial_source for p in result.profiles] == ["fitted"] * 2 + ["assumed"] * 2
    assert (result.chloride["chloride.initial"], result.ageing) == ("0.3 % binder", exactly(0.4))


def test_a_core_that_is_cleaner_than_the_others_tails_keeps_its_fit():
    tail, clean = profile(DEPTHS, 3, 2e-13, 20, 0.4), profile(DEPTHS[:6], 3, 5e-13, 20)
    result = fit(HEADER + core("A", tail) + core("B", clean))
    assert result.profiles[1].initial_source == "assumed"
    assert median(result.chloride["chloride.diffusion"]) == exactly(1e-25**0.5)


def test_two_cores_cannot_tell_the_exponent():
    result = rebarlife.fit(PROFILES / "two-cores.csv", initial=0.05)
    assert result.ageing_error > 0.3 * math.sqrt(2) / math.log(2)
    assert abs(result.ageing - 0.3) < result.ageing_error
    assert result.chloride["chloride.ageing"] == 0
    assert warning_with("too uncertain", result)


def test_two_spots_cored_again_and_again_are_still_two_spots():
    spots = {"pier": (2e-12, (5, 5.5, 6, 6.5)), "deck": (1e-12, (15, 16, 17, 18))}
    text = "".join(
        core(name, profile(DEPTHS, 3, diffusion, t), t)
        for name, (diffusion, ages) in spots.items()
        for t in ages
    )
    result = fit(HEADER + text, initial=0)
    assert 0.6 < result.ageing < 1.96 * result.ageing_error
    assert result.chloride["chloride.ageing"] == 0
    assert warning_with("2 spots say little", result)


def test_dates_give_each_core_its_age():
    text = HEADER.replace("age (year)", "date") + core("A", [3, 2, 1], "2020-01-01")
    assert fit(text, options=TableOptions(built="2000-01-01")).profiles[0].age == 20


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([ASTM], "--age"),
        ([ASTM, "--age", "365"], "--age: 365 has no unit"),
        ([ASTM, "--age", "0 day"], "above 0"),
        ([ASTM, "--age", "1 year", "--initial", "0.1 % binder"], "file's basis"),
        ([ASTM, "--age", "1 year", "--initial", "-1"], "--initial"),
        ([ASTM, "--age", "1 year", "--unit", "ppm"], "Leave out --unit"),
        ([ASTM, "--age", "1 year", "--column", "depth"], "NAME=VALUE"),
        ([ASTM, "--age", "1 year", "--decimal", "dot"], "point, comma"),
        ([PROFILES / "one-row-per-core.txt", "--age", "1 year"], "--unit"),
        (
            [PROFILES / "one-row-per-core.txt", "--age", "1 year", "--unit", "ppm"],
            "row 2, column B",
        ),
        ([PROFILES / "none.csv"], "no such file"),
    ],
)
def test_bad_arguments(run, arguments, words):
    code, out, err = run("fit", *arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("A,20,-5,1", "depth is negative"),
        ("A,20,,1", "depth is missing"),
        ("A,20,5,-1", "content is negative"),
        ("A,20,5,3680", "more than the whole mass"),
        ("A,20,5,3 kg/m3", "one basis"),
        ("A,0,5,1", "age is 0"),
    ],
)
def test_bad_rows(row, words):
    message = refusal(fit, f"{HEADER}A,20,1,2\n{row}\n")
    assert message.startswith("cores.csv: row 3, column")
    assert words in message


NUMBERS = st.sampled_from([0, 1e-30, 1e-9, 0.1, 1, 2, 50, 1e29]) | st.floats(0, 100)
READINGS = st.tuples(NUMBERS, st.sampled_from(["", "", "", "<", ">"]), NUMBERS)


@settings(max_examples=200)
@given(
    st.lists(st.tuples(NUMBERS, st.lists(READINGS, max_size=8), st.booleans()), max_size=2),
    st.none() | NUMBERS,
)
def test_any_readings_give_strict_json_or_an_input_error(cores, initial):
    text = HEADER
    for name, (years, readings, falling) in enumerate(cores):
        depths, cells = [r[0] for r in readings], [(min(r[2], 100), r[1]) for r in readings]
        if falling:
            depths, cells = sorted(depths), sorted(cells, reverse=True)
        text += core(name, [f"{sign}{value}" for value, sign in cells], years, depths)
    try:
        result = fit(text, initial=initial)
    except rebarlife.InputError:
        return
    for found in json.loads(json.dumps(result.to_dict(), allow_nan=False))["profiles"]:
        assert (found["status"] == "ok") == (found["reason"] is None)
        assert found["status"] != "ok" or found["apparent_diffusion"] > 0
