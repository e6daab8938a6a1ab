import os
import subprocess
import sys

import pytest

import rebarlife
from support import CASES, load

PIER = CASES / "bridge-pier.toml"
QUICK = ("--samples", 4096)


def test_the_table_opens_with_the_verdict(run):
    first, *rest = run("assess", PIER, *QUICK).out.splitlines()
    assert first.startswith("Bridge pier, splash zone meets all 5 of its targets")
    for name in ("Depassivation", "Cover cracking", "Crack width", "Bond loss", "Section loss"):
        assert any(line.startswith(name) and "yes" in line for line in rest)
    assert any("Crack widths are totals" in line for line in rest)


def test_a_missed_target_is_still_a_run(run):
    code, out, _ = run("assess", CASES / "cover-cracking.toml", *QUICK, "--inputs")
    assert code == 0
    assert "misses 3 of its 4 targets" in out
    assert "concrete.creep" in out


def test_json_has_the_fixed_fields_and_equals_the_library(run):
    changes = ("--set", "element.cover.mean=55", "--set", "crack_width.limit=0,2 mm")
    data = run("assess", PIER, *QUICK, *changes, "--seed", 3, "--json").json
    case = load("bridge-pier", {"element.cover.mean": 55, "crack_width.limit": "0,2 mm"})
    assert data == rebarlife.assess(case, samples=4096, seed=3).to_dict()
    top = "format version name design_life method samples seed years limit_states inputs warnings"
    assert data.keys() >= set(top.split())
    state = data["limit_states"]["crack_width"]
    fields = "pf pf_error beta pf_upper converged target_pf meets_target service_life pf_curve"
    assert state.keys() >= set(fields.split())
    assert list(state["time"]) == ["p10", "p50", "p90", "mean", "cov", "p_never"]
    assert data["inputs"]["crack_width.limit"]["mean"] == 0.2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "element.cover=55"], "bridge-pier.toml: element.cover: 55 has no unit"),
        (["--set", "element.cover"], "KEY=VALUE"),
        (["--samples", 10**12], "100,000,000"),
        (["--samples", 0], "samples"),
        (["--tolerance", "nan"], "tolerance"),
        (["--seed", -1], "seed"),
        (["--method", "sobel"], 'Did you mean "sobol"'),
    ],
)
def test_bad_input_is_one_line_and_exit_2(run, arguments, words):
    code, out, err = run("assess", PIER, "--json", *arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_a_name_stays_text(run):
    out = run("assess", PIER, *QUICK, "--set", "name=[red]:smile:[/x] \x1b[2J").out
    assert out.startswith(r"[red]:smile:[/x] \x1b[2J meets")
    assert run("assess", PIER, *QUICK, "--set", "name=007", "--json").json["name"] == "007"


def test_examples_are_listed_written_and_never_overwritten(run, tmp_path):
    assert "bridge-pier" in run("example").out
    assert run("example", "bridge-pier").out.startswith("# An invented pier")
    path = tmp_path / "pier.toml"
    assert run("example", "bridge-pier", "--output", path).code == 0
    assert run("example", "tunnel-segment", "--output", path).code == 2
    assert rebarlife.load_case(path).quantities == load("bridge-pier").quantities
    assert 'Did you mean "bridge-pier"' in run("example", "bridge-peer").err


@pytest.mark.parametrize("name", rebarlife.examples())
def test_every_example_runs(run, tmp_path, name):
    path = tmp_path / "case.toml"
    assert run("example", name, "--output", path).code == 0
    data = run("assess", path, *QUICK, "--tolerance", 0.1, "--json").json
    assert data["limit_states"]
    assert bool(data["updating"]) == (name in ("inspected-bridge", "old-deck"))
    assert not any("contradict" in warning for warning in data["warnings"])


def test_an_example_is_written_with_all_its_tables_or_not_at_all(run, write, tmp_path):
    assert "inspected-bridge-cores.csv" in run("example", "inspected-bridge").err
    mine = write("my survey", "inspected-bridge-cover.csv")
    code, _, err = run("example", "inspected-bridge", "--output", tmp_path / "bridge.toml")
    assert (code, list(tmp_path.iterdir()), mine.read_text()) == (2, [mine], "my survey")
    assert "inspected-bridge-cover.csv: it already exists" in err


def test_demo_assesses_the_pier(run):
    pf = run("demo", "--json").json["limit_states"]["depassivation"]["pf"]
    assert pf == pytest.approx(0.0754, rel=0.03)


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True, env=os.environ | environment)


def test_help_loads_no_numerical_code():
    imports = python("-X", "importtime", "-m", "rebarlife", "--help").stderr
    assert b"typer" in imports
    assert b"numpy" not in imports


def test_a_legacy_console_still_gets_the_result():
    arguments = ("assess", PIER, *QUICK, "--inputs", "--set", "name=橋")
    assert (
        b"Section loss" in python("-m", "rebarlife", *arguments, PYTHONIOENCODING="cp1252").stdout
    )
