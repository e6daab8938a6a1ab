import json
import sys
from importlib.resources import as_file, files

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.forecast.inspection.access import before_inspection
from rebarlife.inputs.records.readings import read_readings
from rebarlife.inputs.tables import TableOptions
from rebarlife.report.monitor import sheets as monitoring_sheets
from support import CASES, load, refusal

HEADER = "location,age (years),width (mm)\n"
BOND = {"monitoring.symptom": "bond_loss", "monitoring.gamma_rate": 50}
COSTS = {"repair.preventive_cost": 1, "repair.failure_cost": 5}
BARE = 'design_life = "60 year"\n[monitoring]\nlimit = "0.6 mm"\nreadings = "r.csv"\n'
WIDTHS = {"A": [0.1, 0.1, 0.2, 0.2, 0.35], "B": [0.15, 0.3, 0.25, 0.35, 0.4]}
AGES = [20, 22, 23, 26, 28]


def rows(widths):
    return "".join(
        f"{name},{age},{value}\n"
        for name, values in widths.items()
        for age, value in zip(AGES, values, strict=True)
    )


def monitored(name, overrides=None, **keywords):
    result = rebarlife.monitor(load(name, overrides), **keywords)
    json.dumps(result.to_dict(), allow_nan=False)
    return result


def warns(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.fixture
def read(write):
    """Monitor a case with these rows of readings."""

    def read(text, overrides=None, name="symptom-slab"):
        return monitored(name, overrides, readings=write(HEADER + text, "r.csv"))

    return read


def test_the_slab_runs_as_it_is(run):
    result = run("monitor", CASES / "symptom-slab.toml", "--json").json
    symptom = result["symptom"]
    assert (symptom["scale"], symptom["shape"]) == pytest.approx((0.74, 2.14), rel=0.01)
    assert (result["gamma"]["rate"], result["repair"]["age"]) == (20, None)
    assert result["measure"] == "total"
    # The slab's cracks are 0.866 mm wide after 60 years.
    pf = result["gamma"]["pf_curve"][result["years"].index(60)]
    assert pf == pytest.approx(stats.gamma.sf(1, 20 * 0.866, scale=1 / 20), rel=0.01)


def test_scales_at_other_corrosion_rates():
    overrides = {"monitoring.shape": 2.2, "monitoring.measured_rate": "50 mA/m2"}
    design, measured, *others = monitored("symptom-slab", overrides).symptom.rates
    scales = {rate.corrosion_rate: rate.scale for rate in others}
    assert scales == pytest.approx({0.3: 0.34, 0.5: 0.48, 2: 1.11, 5: 1.85}, rel=0.01, abs=0.005)
    assert (design.remaining_life[29], design.remaining_life[59]) == pytest.approx((45, 15))
    ratio = 1.85 / 0.74
    assert measured.remaining_life[29] == pytest.approx(75 * 0.6**ratio, rel=0.01)
    first_order = 0.6 * (1 + (ratio - 1) * np.log(0.6))
    assert measured.reliability_first_order[29] == pytest.approx(first_order, rel=0.02)
    assert measured.hazard[29] / design.hazard[29] == pytest.approx(ratio, rel=0.01)


@pytest.mark.parametrize("form", ["weibull", "frechet"])
def test_a_reading_adjusts_the_reliability(read, form):
    result = read("A,30,0.9\n", {"monitoring.form": form})
    base = -np.log(0.6) if form == "weibull" else 1 / -np.log(0.4)
    ratio = 0.9 / (result.symptom.scale * base ** (1 / result.symptom.shape))
    assert result.locations[0].symptom.remaining_life == pytest.approx(75 * 0.6**ratio)


# Four open cracks of 0.5 mm take a steel loss of x = 2 mm / 2π. The reference's 6.4 % is 4 x / D,
# the first order of the section loss.
OPEN_RING = 100 * (1 - (1 - 2 * (2 / (2 * np.pi)) / 20) ** 2)


@pytest.mark.parametrize(
    ("measure", "levels"), [("total", (1.0, 1.6)), ("single", (3.8, OPEN_RING))]
)
def test_corrosion_levels_at_which_the_beam_reaches_its_widths(measure, levels):
    overrides = {"monitoring.gamma_rate": "2000 1/mm", "crack_width.measure": measure}
    gamma = monitored("bond-beam", overrides).gamma
    assert [each.limit for each in gamma.curves] == [0.3, 0.4, 0.5]
    even = [np.interp(0.5, c.by_corrosion_level, gamma.corrosion_levels) for c in gamma.curves]
    assert 100 * np.array(even[::2]) == pytest.approx(levels, abs=0.06)


def test_bond_counts_from_cracking():
    result = monitored("bond-beam", BOND)
    # Bond is 1.24 of the uncorroded bar's at cracking, and 0.73 at a width of 0.3 mm.
    assert result.limit == pytest.approx(1 - 0.42 / 1.24, rel=0.005)
    gamma = result.gamma
    for curves, loss in zip(gamma.curves[::3], (1 - 0.73 / 1.24, 1 - 0.52), strict=True):
        pf = np.interp(0.3, gamma.crack_widths, curves.by_crack_width)
        bounds = stats.gamma.sf(result.limit, 50 * (loss + np.array([-0.01, 0.01])), scale=1 / 50)
        assert bounds[0] < pf < bounds[1]


@pytest.mark.parametrize("along", ["by_age", "by_corrosion_level", "by_crack_width"])
def test_pf_falls_with_the_limit_and_with_stirrups(along):
    curves = monitored("bond-beam", BOND).gamma.curves
    assert [each.stirrups for each in curves] == [True] * 3 + [False] * 3
    pf = np.array([getattr(each, along) for each in curves]).reshape(2, 3, -1)
    assert (np.diff(pf, axis=2) >= 0).all()
    assert (np.diff(pf[..., 10:], axis=1) < 0).all()
    assert (pf[1, :, 10:] > pf[0, :, 10:]).all()


def test_remaining_life_is_from_the_last_reading_and_worst_first(read):
    result = read("slow,45,0.5\nfast,45,0.9\nfast,30,0.6\nold,20,0.85\ngone,40,1.0\n")
    assert [each.name for each in result.locations] == ["gone", "old", "fast", "slow"]
    gone, _, fast, _ = result.locations
    assert (gone.past_limit, gone.remaining_life.p90) == (True, 0)
    assert 'location "gone" has reached the limit' in result.verdict
    growth = np.diff(np.interp([45, 45 + fast.remaining_life.p50], result.years, trend(result)))
    assert stats.gamma.sf(0.1, 20 * growth, scale=1 / 20) == pytest.approx(0.5, abs=1e-3)


def trend(result):
    return result.gamma.trend.values


def test_the_example_gives_back_its_growth_and_scatter(run):
    with as_file(files("rebarlife.inputs.examples")) as folder:
        result = rebarlife.monitor(rebarlife.load_case(folder / "gauged-beam.toml"))
        assert "Crack widths are totals" in run("monitor", folder / "gauged-beam.toml").out
    low, high = result.gamma.rate_interval
    # These eight gauges scatter more than their law does, so compare with their own moments.
    rises = [each.values[-1] - each.values[0] for each in result.locations]
    assert low < np.mean(rises) / np.var(rises, ddof=1) < high
    assert result.gamma.resolution == 0.05
    assert trend(result)[39] == pytest.approx(0.02 * (40 - 11), rel=0.25)
    *sheets, _notes = monitoring_sheets(result)
    assert len(sheets) == 8
    assert [row[2] for row in sheets[0].rows] == list(result.gamma.pf_curve)
    assert all(len(row) == len(sheet.headers) for sheet in sheets for row in sheet.rows)


@pytest.mark.parametrize(
    "text",
    [
        "age (years),A (mm),B (mm)\n"
        + "".join(f"{t},{a},{b}\n" for t, a, b in zip(AGES, *WIDTHS.values(), strict=True)),
        "Riss;Alter (Jahre);Rissbreite (mm)\n" + rows(WIDTHS).replace(",", ";").replace(".", ","),
        HEADER.replace("mm", "um") + rows({k: [1000 * x for x in v] for k, v in WIDTHS.items()}),
        HEADER + "".join(reversed(rows(WIDTHS).splitlines(True))) + "A,30,n/a\nB,10,<0.05\n",
    ],
)
def test_readings_as_people_save_them(run, write, text):
    case = write(BARE)
    write(HEADER + rows(WIDTHS), "r.csv")
    clean = run("monitor", case, "--json").json
    write(text, "r.csv")
    found = run("monitor", case, "--json").json
    assert found["gamma"]["pf_curve"] == pytest.approx(clean["gamma"]["pf_curve"], abs=1e-3)
    assert [(each["name"], each["values"]) for each in found["locations"]] == [
        ("B", WIDTHS["B"]),
        ("A", WIDTHS["A"]),
    ]


def test_dates_become_ages(run, write):
    case = write(BARE)
    years = ",".join(f"{2000 + age}-06-01" for age in AGES)
    write(f"gauge,{years}\nA,0.1,0.1,0.2,0.2,0.35\nB,0.15,0.3,0.25,0.35,0.4\n", "r.csv")
    options = "--column-unit", "value=mm", "--json"
    assert "--built" in run("monitor", case, *options).err
    found = run("monitor", case, "--built", "2000-06-01", *options).json
    assert found["locations"][0]["ages"] == pytest.approx(AGES, abs=0.01)


@pytest.mark.parametrize(
    ("text", "overrides", "words"),
    [
        ("A,20,0.1\nA,22,0.2\n", {}, "too few readings"),
        (rows({"A": [0.2] * 5, "B": [0.3] * 5}), {}, "show no growth"),
        (rows({"A": [0] * 5}), {}, "too few readings"),
        ("A,20,1.2\n", {}, "past the limit"),
        (rows(WIDTHS), {}, "whether growth is speeding up"),
        (rows(WIDTHS), {"monitoring.exponent": 1}, "sure of the scatter"),
        ("".join(f"A,{20 + n / 12},0.{n + 10}\n" for n in range(9)), {}, "swing of the seasons"),
        ("A,20,0.1\n", {"monitoring.limit": "4 mm"}, "spalled before"),
        ("A,20,1.0\nA,21,0.95\n", {}, "An earlier reading"),
        ("A,75,0.5\nB,140,0.5\n", {}, "past the design life"),
        ("A,20,0.5\nA,20,0.6\n", {}, "averaged"),
        ("a,20,0.5\nA,20,0.6\n", {}, "differ only in case"),
        (rows(WIDTHS | {"C": [0.1, 0.15, 2.0, 0.2, 0.25]}), {}, 'at "C" fall by more'),
        (rows(WIDTHS | {"C": [0.1, 0.4, 0.6, 0.9, 1.4]}), {"monitoring.trend": "chain"}, "hopeful"),
        (
            rows(dict.fromkeys("ABCDE", WIDTHS["A"]) | {"F": [0.1, 0.4, 0.6, 0.9, 1.6]}),
            {},
            '"F" is',
        ),
        (
            rows(WIDTHS),
            {"monitoring.trend": "chain", "corrosion.started": "90 year"},
            "grown by",
        ),
    ],
)
def test_awkward_readings_get_a_statement(read, text, overrides, words):
    assert warns(read(text, overrides), words)


def test_smooth_readings_leave_the_interval_open(read):
    text = "".join(f"A,{20 + year},{0.1 + 0.05 * year:.2f}\n" for year in range(9))
    result = read(text, name="bond-beam")
    assert result.gamma.rate_interval[1] is None
    assert warns(result, "no upper bound")
    assert trend(result)[27] - trend(result)[19] == pytest.approx(0.05 * 8, rel=0.03)


def test_neither_a_rate_nor_readings(run):
    result = monitored("bond-beam")
    assert (result.gamma.rate, result.gamma.pf_curve) == (None, None)
    assert warns(result, "Give monitoring.gamma_rate")
    assert "not known without a gamma rate" in run("monitor", CASES / "bond-beam.toml").out


@pytest.mark.parametrize(
    "overrides", [{"corrosion.rate": "0 uA/cm2"}, {"corrosion.started": "200 year"}]
)
@pytest.mark.parametrize("symptom", [{"monitoring.gamma_rate": "20/mm"}, BOND])
def test_a_trend_that_never_leaves_zero(overrides, symptom):
    result = monitored("bond-beam", overrides | symptom | COSTS)
    assert (result.gamma.pf, result.symptom.scale) == (0, None)
    assert warns(result, "never leaves zero")
    assert "cannot tell" in result.verdict


def test_repair_from_the_gamma_process_agrees_with_simulated_lives():
    result = monitored("symptom-slab", COSTS | {"horizon": "300 year"})
    shapes = 20 * np.diff(trend(result), prepend=0)
    paths = np.random.default_rng(0).gamma(shapes, 1 / 20, (20_000, 300)).cumsum(axis=1)
    assert_cheapest(result.repair, (paths < 1).sum(axis=1) + 0.5)


def test_repair_from_the_chain_agrees_with_simulated_lives():
    # At a constant rate, 15 % of a 20 mm bar's section is gone at a depth of 10 (1 - √0.85) mm.
    rate = {"distribution": "lognormal", "mean": 20, "cov": 0.3, "unit": "um/year"}
    overrides = COSTS | {"corrosion.rate": rate, "repair.limit_state": "section_loss"}
    rates = np.random.default_rng(0).lognormal(np.log(0.02 / 1.09**0.5), np.log(1.09) ** 0.5, 10**5)
    assert_cheapest(monitored("bond-beam", overrides).repair, 10 * (1 - 0.85**0.5) / rates)


def assert_cheapest(repair, lives):
    ages = np.arange(5, 80)
    costs = [np.where(lives <= age, 5, 1).sum() / np.minimum(lives, age).sum() for age in ages]
    (plan,) = repair.plans
    assert repair.age == pytest.approx(ages[np.argmin(costs)], rel=0.05)
    assert (plan.cost, plan.waiting_cost) == pytest.approx(
        (min(costs), 5 / lives.mean()), rel=0.015
    )
    assert np.interp(ages, repair.ages, plan.cost_curve)[:40] == pytest.approx(costs[:40], rel=0.03)


def test_a_certain_failure_is_repaired_just_before():
    overrides = COSTS | {"repair.limit_state": "crack_width", "repair.discount_rate": "3 %"}
    repair = monitored("symptom-slab", overrides).repair
    assert [plan.discount_rate for plan in repair.plans] == [0.03, 0]
    assert (repair.age, repair.plans[0].pf) == (pytest.approx(60, rel=0.01), 0)
    assert repair.plans[0].saving == pytest.approx(0.8, abs=0.002)


def test_no_repair_age():
    cheap = monitored("symptom-slab", COSTS | {"repair.failure_cost": 1})
    assert cheap.repair.age is None
    assert "waiting for failure costs less" in cheap.verdict
    at_once = monitored("symptom-slab", COSTS | {"repair.limit_state": "depassivation"})
    assert warns(at_once, "passed from the start")


def test_rates_in_other_units():
    assert monitored("symptom-slab", {"monitoring.gamma_rate": "508 1/in"}).gamma.rate == 20
    assert monitored("bond-beam", BOND | {"monitoring.gamma_rate": "0.5 1/%"}).gamma.rate == 50


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"monitoring.limit": 0.3}, "monitoring.limit: the unit is missing"),
        ({"monitoring.gamma_rate": 20}, "monitoring.gamma_rate: the unit is missing"),
        (BOND | {"monitoring.limit": "1 mm"}, "the symptom is bond_loss"),
        (BOND | {"monitoring.limit": 60}, '"60 %"'),
        ({"monitoring.trend": "power-law"}, "needs readings"),
        ({"monitoring.exponent": 1}, "has no exponent"),
        ({"monitoring.readings": "absent.csv"}, "absent.csv: there is no such file"),
        ({"repair.preventive_cost": 1}, "repair.failure_cost: the repair age needs"),
    ],
)
def test_bad_keys(overrides, words):
    assert words in refusal(monitored, "bond-beam", overrides)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A,20,-0.1\n", "negative"),
        ("A,20,>2\n", "a limit"),
        ("A,,0.1\n", "no age"),
        ("A,2020,0.1\n", '"date"'),
    ],
)
def test_bad_readings(read, text, words):
    message = refusal(read, "B,20,0.1\n" + text)
    assert "r.csv: row 3" in message
    assert words in message


def test_the_trend_follows_the_observations():
    # A normal cover and one exact reading of it on a uniform element leave just that reading.
    cover = {"distribution": "normal", "mean": 40, "sd": 8, "unit": "mm"}
    seen = [{"kind": "cover", "value": "28 mm", "sd": "0.2 mm"}]
    given = {"element.cover": cover, "inspection.correlation": 1}
    updated = monitored("bond-beam", given | {"observation": seen})
    known = monitored("bond-beam", {"element.cover": "28 mm"})
    assert trend(updated) == pytest.approx(trend(known), rel=0.005, abs=1e-4)
    assert trend(updated) != pytest.approx(trend(monitored("bond-beam", given)), rel=0.02)
    scales = [[rate.scale for rate in each.symptom.rates] for each in (updated, known)]
    assert scales[0] == pytest.approx(scales[1], rel=0.005)
    assert "updated with 1 observation" in updated.notes[-1] + updated.notes[0]
    assert "inspection.correlation" in updated.inputs


@pytest.mark.parametrize("watched", [{"monitoring.gamma_rate": "20 1/mm"}, BOND])
def test_an_inspected_bridge_with_many_random_inputs_cracks_sooner(watched):
    with as_file(files("rebarlife.inputs.examples")) as folder:
        overrides = watched | {"horizon": "500 year"}
        case = rebarlife.load_case(folder / "inspected-bridge.toml", overrides)
        updated, prior = (rebarlife.monitor(each) for each in (case, before_inspection(case)))
    # Its inspection nearly doubles the chance of corrosion.
    assert np.count_nonzero(trend(updated)) > np.count_nonzero(trend(prior))


def test_the_date_of_construction_is_the_inspections(run, write):
    case = write(BARE + "[inspection]\nbuilt = 2000-06-01\n")
    write("date,A (mm)\n" + "".join(f"{2020 + n}-06-01,0.{n + 1}\n" for n in range(6)), "r.csv")
    assert run("monitor", case, "--json").json["locations"][0]["age"] == pytest.approx(25, abs=0.01)
    given = run("monitor", case, "--built", "2010-06-01", "--json").json
    assert given["locations"][0]["age"] == pytest.approx(15, abs=0.01)
    assert "inspection.built" in run("monitor", case, "--set", "inspection.built=soon").err


def test_columns_to_ignore_reach_the_reader(write, monkeypatch):
    asked = []

    def reader(source, symptom, options):
        asked.extend(options.ignore)
        return read_readings(source, symptom)

    monkeypatch.setattr(sys.modules[rebarlife.monitor.__module__], "read_readings", reader)
    write(HEADER + rows(WIDTHS), "r.csv")
    case = rebarlife.load_case(write(BARE + 'ignore = ["battery"]\n'))
    rebarlife.monitor(case, options=TableOptions(ignore=["E"]))
    assert asked == ["battery", "E"]


@pytest.mark.parametrize("inches", [0.005, 0.01])
def test_the_step_of_an_inch_gauge_is_found(write, inches):
    steps = enumerate([1, 2, 2, 3, 5, 5, 6, 7], start=20)
    text = "age (years),width (in)\n" + "".join(f"{age},{n * inches:.3f}\n" for age, n in steps)
    result = monitored("symptom-slab", readings=write(text, "r.csv"))
    assert result.gamma.resolution == pytest.approx(25.4 * inches)


@pytest.mark.parametrize(
    "text",
    [
        "No.,age (years),A,Air temperature\n1,20,0.1,12\n2,22,0.2,-3\n",
        "gauge,20 years,22 years\nTemp. (°C),12,-3\nA,0.1,0.2\n",
    ],
)
def test_the_weather_beside_the_gauges_is_no_gauge(write, text):
    options = TableOptions(units={"value": "mm"})
    result = monitored("symptom-slab", readings=write(text, "r.csv"), options=options)
    assert [(each.name, each.values) for each in result.locations] == [("A", (0.1, 0.2))]
    assert any("no gauge" in note and "emp" in note for note in result.notes)


def test_a_repair_age_that_is_past_is_said_to_be(read):
    costs = COSTS | {"monitoring.gamma_rate": "20 1/mm", "monitoring.trend": "chain"}
    assert 1 < monitored("symptom-slab", costs).repair.age < 70
    assert warns(read("A,70,0.2\n", costs), "before the last reading, at 70 years")
    assert not warns(read("A,1,0\n", costs), "before the last")
    seen = [{"kind": "cover", "age": "70 year", "value": "40 mm", "sd": "2 mm"}]
    inspected = monitored("symptom-slab", costs | {"observation": seen})
    assert warns(inspected, "before the last inspection, at 70 years")


def test_a_repair_age_from_the_chain_says_that_it_ignores_the_readings(read):
    assert warns(read(rows(WIDTHS), COSTS | {"repair.limit_state": "crack_width"}), "not use the")
    assert not warns(read(rows(WIDTHS), COSTS), "not use the")
