"""All records here are invented, from laws that differ from the shipped ones."""

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.analyses.calibrate.presets import fit_migration_records, fit_surface_records
from rebarlife.inputs.records.mixes import ZONES, Records
from rebarlife.inputs.tables import TableOptions, Upload
from support import case_text, refusal

MIX = "study,w/b,fly ash (%),slag (%),migration coefficient (1e-12 m2/s)"
SURFACE = "site,zone,age (year),w/b,surface (% binder)"
CONTENTS = {"tidal": 3.0, "splash": 1.5, "submerged": 5.0}


def migration(ratio, fly_ash=0, slag=0):
    return 11 * (ratio / 0.4) ** 2.2 * np.exp(0.2 * fly_ash - 1.1 * slag)


def table(header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    return Upload("invented.csv", "\n".join(lines).encode())


def mixes(studies, ratios=(0.35, 0.45, 0.6), shares=((0, 0), (30, 0), (0, 60))):
    """Exactly on the law, times each study's factor."""
    return [
        (name, w, fa, sg, f"{factor * migration(w, fa / 100, sg / 100):.6f}")
        for name, factor in studies.items()
        for w in ratios
        for fa, sg in shares
    ]


def contents(sites, zones=ZONES, age=10):
    return [
        (name, zone, age, w, f"{factor * CONTENTS[zone] * (w / 0.45) ** 0.9:.6f}")
        for name, factor in sites.items()
        for zone in zones
        for w in (0.35, 0.35, 0.45, 0.6, 0.6)
    ]


def fit_mix(rows, header=MIX):
    return rebarlife.calibrate("mix", table(header, rows))


def fit_surface(rows, header=SURFACE, **settings):
    return rebarlife.calibrate("surface-chloride", table(header, rows), **settings)


def own(result):
    return {name: each.value for name, each in result.constants.items() if each.fitted}


def quay(write, toml):
    return rebarlife.load_case(write(case_text("measured-quay") + toml))


def test_the_law_of_migration_is_recovered_and_reaches_a_case(write):
    result = fit_mix(mixes({"A": 2, "B": 0.5}))
    truth = {"coefficient": 11e-12, "ratio_exponent": 2.2, "fly_ash": 0.2, "slag": -1.1}
    assert own(result) == pytest.approx(truth, rel=1e-4, abs=0)
    # Each study is four times off the other.
    assert result.left_out.log_rms == pytest.approx(np.log(4), rel=1e-4) == result.log_sd
    diffusion = quay(write, result.toml).quantities["chloride.diffusion"]
    median = diffusion.unit.from_internal(diffusion.median)
    assert median == pytest.approx(migration(0.4, slag=0.5), rel=1e-3)


def test_the_law_of_the_surface_is_recovered_from_old_wet_records(write):
    unused = [*contents({"A": 0.1}, age=2), ("A", "atmospheric", 30, 0.5, 0.2)]
    result = fit_surface([*contents({"A": 1.25, "B": 0.8}), *unused])
    assert own(result) == pytest.approx(CONTENTS | {"ratio_exponent": 0.9}, rel=1e-4)
    assert "15 records under 5 years" in " ".join(result.notes)
    median = quay(write, result.toml).quantities["chloride.surface"].median
    assert 100 * median == pytest.approx(3 * (0.4 / 0.45) ** 0.9, rel=1e-3)


def test_one_study_at_one_ratio_gives_the_level_alone(write):
    result = fit_mix(mixes({"A": 1}, ratios=[0.5] * 6, shares=[(0, 0)]))
    level = 1e-12 * migration(0.5) / 1.25**1.81
    assert own(result) == pytest.approx({"coefficient": level}, rel=1e-4, abs=0)
    # A new study's error and this one's, and a record's and that of the mean of six.
    assert result.log_sd == pytest.approx(np.sqrt(2 * 0.31**2 + 0.23**2 * 7 / 6))
    assert result.left_out is None
    assert "untested" in result.warnings[0]
    assert "shipped fit: ratio_exponent, fly_ash, slag, silica_fume" in result.toml
    assert (
        "slag share of 0.5 is outside"
        in quay(write, result.toml).presets["chloride.diffusion"].caution
    )


def test_a_share_that_changes_only_with_the_study_is_not_fitted():
    rows = [*mixes({"A": 1}, shares=[(0, 0)] * 9), *mixes({"B": 3}, shares=[(0, 50)] * 9)]
    assert list(own(fit_mix(rows))) == ["coefficient", "ratio_exponent"]


def test_a_kept_zone_keeps_its_content_and_its_scatter(write):
    result = fit_surface(contents(dict.fromkeys(range(30), 1), zones=["splash"]))
    assert (list(own(result)), result.log_sd) == (["splash", "ratio_exponent"], 0.47)
    assert "tidal content to 198 records" in quay(write, result.toml).sources["chloride.surface"]


def test_a_zone_from_one_site_is_doubted():
    rows = [*contents({"A": 1, "B": 1}, ["tidal"]), *contents({"A": 1}, ["splash"])]
    assert "splash: its records are of one site" in fit_surface(rows).warnings[-1]


def held(result, forecast, truth, sd):
    """The chance that a record of a new group falls inside the printed band."""
    half, miss = stats.norm.ppf(0.9) * round(result.log_sd, 2), np.log(forecast / truth)
    return np.mean(stats.norm.cdf((miss + half) / sd) - stats.norm.cdf((miss - half) / sd))


def noisy(rng, sizes, between, within):
    groups = np.repeat(np.arange(len(sizes)), sizes)
    errors = rng.normal(0, between, len(sizes))[groups] + rng.normal(0, within, len(groups))
    return tuple(range(len(groups))), tuple(map(str, groups)), np.exp(errors)


@pytest.mark.parametrize(
    ("sizes", "between", "within", "least", "most"),
    [
        ([8], 0.3, 0.25, 0.76, 0.86),
        ([3, 9], 0.3, 0.25, 0.76, 0.88),
        ([60, 2, 2, 1, 3], 0.3, 0.25, 0.76, 0.88),
        ([10], 0.3, 0.6, 0.74, 0.86),
        ([4] * 6, 0.6, 0.3, 0.74, 0.86),
        ([3] * 20, 0.2, 0.2, 0.76, 0.88),
    ],
)
def test_migration_bands_hold_for_a_new_study(sizes, between, within, least, most):
    rng, count, shares = np.random.default_rng(1), sum(sizes), []
    for _ in range(120):
        ratio, fly_ash = rng.uniform(0.35, 0.55, count), rng.choice([0, 0.25], count)
        facts = {"water_binder_ratio": ratio, "fly_ash": fly_ash}
        facts |= dict.fromkeys(("slag", "silica_fume"), np.zeros(count))
        rows, groups, errors = noisy(rng, sizes, between, within)
        truth = 1e-12 * migration(ratio, fly_ash)
        result = fit_migration_records(Records("", rows, groups, facts, truth * errors))
        shares.append(held(result, result.points["fitted"], truth, np.hypot(between, within)))
    assert least < np.mean(shares) < most


@pytest.mark.parametrize("sizes", [[12], [20, 4, 4], [30, 20, 10, 6, 4, 4, 2, 1]])
def test_surface_bands_hold_for_a_new_site(sizes):
    rng, count, shares = np.random.default_rng(2), sum(sizes), []
    for _ in range(120):
        ratio, zones = rng.uniform(0.38, 0.5, count), rng.choice(ZONES, count, p=[0.7, 0.2, 0.1])
        facts = {"water_binder_ratio": ratio} | {zone: 1.0 * (zones == zone) for zone in ZONES}
        rows, groups, errors = noisy(rng, sizes, 0.35, 0.3)
        truth = np.array([CONTENTS[zone] for zone in zones]) * (ratio / 0.45) ** 0.9
        result = fit_surface_records(Records("", rows, groups, facts, truth * errors))
        shares.append(held(result, result.points["fitted"], truth, np.hypot(0.35, 0.3)))
    assert 0.74 < np.mean(shares) < 0.86


def test_contents_are_brought_to_the_binder():
    start = "zone,age (year),w/b,binder (kg/m3),density (kg/m3),"
    for header, cells in (
        ("Cs (% concrete)", [0.5]),
        ("Cs (kg/m3)", [12]),
        ("surface (% concrete),surface (% binder)", [0.7, 3]),
    ):
        result = fit_surface([("Tidal zone", 9, 0.45, 400, 2400, *cells)] * 3, start + header)
        assert own(result) == pytest.approx({"tidal": 3})


def test_dates_give_the_age():
    rows = [("tidal", f"{year}-06-01", 0.45, year - 2000) for year in (2002, 2008, 2008, 2008)]
    options = TableOptions(built="2000-01-01")
    result = fit_surface(rows, "zone,date,w/b,surface (% binder)", options=options)
    assert own(result) == pytest.approx({"tidal": 8})


def test_a_binder_name_gives_its_share_and_late_tests_are_left_out():
    rows = [("Kiel", "CEM III/A 42.5 N", 28), ("kiel", "CEM I", 28), ("", "CEM I", 28)]
    rows = [(*row, 0.4, 5) for row in (*rows, ("Ulm", "CEM I", 90))]
    result = fit_mix(rows, "lab,binder,age (day),w/b,Dnssm (1e-12 m2/s)")
    assert (result.points["slag"], result.groups) == ((0.5, 0, 0), 1)
    assert "not tested at about 28 days: row 5" in result.warnings[0]


@pytest.mark.parametrize(
    ("fit", "header", "row", "words"),
    [
        (fit_mix, "w/b,D (1e-12 m2/s)", (0.4, 8), "taken as CEM I"),
        (fit_mix, "w/c,slag (%),D (1e-12 m2/s)", (0.4, 50, 4), "water over all the binder"),
        (fit_mix, "w/b,slag (%),D (1e-12 m2/s)", (0.4, 0.5, 4), "under 1 %"),
        (fit_mix, MIX, ("A", 0.4, 0, 0, 80), "Check their unit"),
        (fit_surface, "zone,w/b,Cs (% binder)", ("tidal", 0.4, 4), "no ages"),
    ],
)
def test_doubtful_tables_warn(fit, header, row, words):
    assert words in " ".join(fit([row] * 3, header).warnings)


@pytest.mark.parametrize(
    ("fit", "header", "rows", "words"),
    [
        (fit_mix, MIX, [("A", 0.4, 0, 0, 8)] * 2, "at least 3 records"),
        (fit_mix, MIX, [("A", 40, 0, 0, 8)], 'row 2, column B ("w/b"): "40" is outside'),
        (fit_mix, MIX, [("A", 0.4, 0, 0, 8), ("A", 0.4, 0, 0, 0)], "row 3, column E"),
        (fit_mix, MIX, [("A", 0.4, 50, 50, 8)], "add up to 100 %"),
        (fit_mix, MIX, [("A", 0.4, "n/a", 0, 8)], "missing"),
        (fit_mix, "w/b,slag,D (1e-12 m2/s)", [(0.4, 50, 8)], "is a fraction"),
        (fit_surface, SURFACE, [("A", "tidal", 2, 0.4, 3)], "--youngest"),
        (fit_surface, SURFACE, [("A", "XS3", 9, 0.4, 3)], "not a zone"),
        (fit_surface, SURFACE, [("A", "tidal", "", 0.4, 3)], "age is missing"),
        (fit_surface, SURFACE, [("A", zone, 9, 0.4, 3) for zone in ZONES], "of one zone"),
        (fit_surface, "zone,w/b,Cs (% concrete)", [("tidal", 0.4, 0.5)], "binder content"),
    ],
)
def test_bad_tables_are_refused(fit, header, rows, words):
    message = refusal(fit, rows, header)
    assert words in message
    assert message.startswith("invented.csv")


@pytest.mark.parametrize(
    ("job", "source", "unit"),
    [
        ("mix", table(MIX, mixes({"A": 1})), "m2/s"),
        ("surface-chloride", table(SURFACE, contents({"A": 1, "B": 2})), "% binder"),
    ],
)
def test_the_commands_print_and_write(job, source, unit, run, write, tmp_path):
    path, report, sheet = (
        write(source.content.decode(), "t.csv"),
        tmp_path / "r.html",
        tmp_path / "o.csv",
    )
    status, output, _ = run("calibrate", job, path, "--report", report, "--output", sheet)
    toml = run("calibrate", job, path, "--json").json["toml"]
    assert (status, output.strip().endswith(toml.strip())) == (0, True)
    assert report.read_text(encoding="utf-8").count("<svg") == 2
    assert f"measured ({unit})" in sheet.read_text(encoding="utf-8")
