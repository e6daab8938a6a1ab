"""Comparing crack approaches, sweeping inputs and ranking distributions."""

import csv
import shlex

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.probability.variables.ranking import rank_distributions
from support import CASES, assert_pf, load, refusal

FICK = CASES / "fick-initiation.toml"
# Per cent, at a crack and over the whole structure.
COMPUTED = {
    "uncracked": (0.803, 0.803),
    "composite-ageing": (2.10, 9.57),
    "composite-constant": (93.6, 98.1),
    "schmiedel": (6.66, 0.84),
    "kwon": (17.95, 0.91),
    "zhang": (4.13, 0.82),
    "crack-depth": (94.2, 1.41),
    "diffusion-2d": (62.7, 1.20),
}


def test_compare_gives_the_computed_values():
    result = rebarlife.compare(load("tunnel-segment-cracked"), tolerance=0.005)
    assert len(result.approaches) == 16
    for entry in result.approaches:
        expected = COMPUTED[entry.approach][entry.scope == "whole-structure"]
        assert_pf(entry.depassivation, expected / 100)
    assert {entry.needs for entry in result.skipped} == {"cracks.factor"}


def test_compare_shares_its_random_numbers_through_the_whole_chain(run):
    cracks = ["cracks.depth_ratio=0.3", "cracks.factor=1", "cracks.cracked_fraction=25 %"]
    arguments = ["compare", CASES / "bridge-pier.toml", "--samples", 2048]
    arguments += [word for change in cracks for word in ("--set", change)]
    entries = {
        (entry["approach"], entry["scope"]): entry
        for entry in run(*arguments, "--json").json["approaches"]
    }
    sound, plane = entries["uncracked", "at-crack"], entries["diffusion-2d", "at-crack"]
    assert entries["factor", "at-crack"]["limit_states"] == sound["limit_states"]
    assert sound["pf"] < plane["pf"] < entries["crack-depth", "at-crack"]["pf"]
    for name, state in entries["diffusion-2d", "whole-structure"]["limit_states"].items():
        mixed = 0.75 * sound["limit_states"][name]["pf"] + 0.25 * plane["limit_states"][name]["pf"]
        assert state["pf"] == pytest.approx(mixed)
    out = run(*arguments).out
    assert all(words in out for words in ("upper bound", "later damage", "add cracks.width"))


def test_compare_needs_cracks_and_chloride():
    assert "Add [cracks]" in refusal(rebarlife.compare, load("tunnel-segment"))
    assert "for chloride" in refusal(rebarlife.compare, load("cover-cracking"))


def ages(vary):
    points = rebarlife.sweep(load("fick-initiation"), vary, samples=1 << 18).points
    return [point.assessment.limit_states["depassivation"].time for point in points]


@pytest.mark.parametrize(
    ("vary", "expected"),
    [
        ({"element.cover.cov": [0.1, 0.2]}, [0.427, 0.555]),
        ({"chloride.diffusion.cov": np.array([0.2, 0.5])}, [0.380, 0.612]),
        (
            {"element.cover.cov": [0.2], "chloride.diffusion.cov": [0.5]}
            | {"chloride.surface.cov": [0.15], "chloride.critical.cov": [0.15]},
            [0.694],
        ),
    ],
)
def test_the_cov_of_the_age(vary, expected):
    assert [time.cov for time in ages(vary)] == pytest.approx(expected, rel=0.01)


def test_a_sweep_shares_its_random_numbers_even_where_a_spread_is_zero():
    fixed, _, nearly, doubled = ages(
        {"element.cover.cov": [0, 1e-6], "element.cover.mean": [5, 10]}
    )
    assert nearly.mean == pytest.approx(fixed.mean, rel=1e-7)
    assert doubled.mean == pytest.approx(4 * nearly.mean, rel=1e-9)


def test_sweep_as_table_csv_and_json(run):
    arguments = ["sweep", FICK, "--samples", 4096, "--vary", "element.cover.mean=4,5"]
    arguments += ["--vary", "chloride.critical=0,6 kg/m3;0,8 kg/m3"]
    points = run(*arguments, "--json").json["points"]
    rows = list(csv.DictReader(run(*arguments, "--csv").out.splitlines()))
    assert [row["element.cover.mean (cm)"] for row in rows] == ["4", "4", "5", "5"]
    assert [float(row["pf"]) for row in rows] == [
        p["limit_states"]["depassivation"]["pf"] for p in points
    ]
    assert "Mean age" in run(*arguments).out


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("element.covr.mean=4,5", 'Did you mean "cover"'),
        ("element.cover.mean=4,-5", "(with element.cover.mean = -5)"),
        ("element.cover.cov=0,1,0,2", "decimal commas"),
        ("element.cover.mean=4,5 cm", "only some values"),
        ("name=a,b", "cannot be varied"),
        ("element.cover.mean=" + ",".join(map(str, range(1, 1002))), "1 to 1,000"),
    ],
)
def test_bad_sweeps(run, vary, words):
    code, _, err = run("sweep", FICK, "--vary", vary)
    assert code == 2
    assert words in err


@pytest.mark.parametrize("name", ["fick-initiation", "tunnel-segment-cracked"])
def test_the_studies_in_the_examples_run(run, write, name):
    text = rebarlife.example(name)
    commands = [shlex.split(line)[2:] for line in text.splitlines() if line.startswith("#   reb")]
    assert len(commands) >= 3
    for command, _, *options in commands:
        assert run(command, write(text), *options, "--samples", 256).code == 0


def test_the_lognormal_fits_the_age_of_initiation_best():
    result = rebarlife.assess(load("fick-initiation"), fit_ages=True)
    fits = result.limit_states["depassivation"].age_fits.fits
    assert fits[0].distribution == "lognormal"
    assert fits[0] == min(fits, key=lambda fit: fit.kolmogorov_smirnov)


@pytest.mark.parametrize(
    ("name", "law", "fixed"),
    [
        ("lognormal", stats.lognorm(0.5), {"floc": 0}),
        ("weibull", stats.weibull_min(2.2, scale=9), {"floc": 0}),
        ("gamma", stats.gamma(3), {"floc": 0}),
        ("normal", stats.norm(50, 8), {}),
    ],
)
def test_ranking_agrees_with_scipy(name, law, fixed):
    sample = law.rvs(20_000, random_state=1)
    best = rank_distributions(sample)[0]
    peer = law.dist(*law.dist.fit(sample, **fixed))
    counts = np.histogram(peer.cdf(sample), 50, (0, 1))[0]
    assert best.distribution == name
    assert (best.mean, best.sd) == pytest.approx((peer.mean(), peer.std()), rel=1e-4)
    assert best.kolmogorov_smirnov == pytest.approx(
        stats.kstest(sample, peer.cdf).statistic, rel=0.01
    )
    assert best.chi_square == pytest.approx(stats.chisquare(counts).statistic, rel=0.02)
