"""A resume file of release 0.1.0 carries on. Add, and never edit.

That release wrote resume-1/ranked.csv.resume, and was stopped after 64 of the 66 invented rows.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent
NAMES = ("depassivation", "cover_cracking", "crack_width", "bond_loss", "section_loss")
VERSIONS = {"rebarlife.analyses.portfolio.batches": "0.1.0", "numpy": "2.4.6", "scipy": "1.17.1"}


@pytest.fixture
def carry_on(run, tmp_path):
    folder = shutil.copytree(HERE / "resume-1", tmp_path / "run")

    def carry_on(*options):
        files = (folder / "elements.csv", "--base", HERE / "format-1.toml")
        output = folder / "ranked.csv"
        result = run("portfolio", *files, "--output", output, "--samples", 256, "--json", *options)
        lines = output.read_text(encoding="utf-8-sig").splitlines()
        return result.json, {row["id"]: row for row in csv.DictReader(lines)}

    return carry_on


def test_its_rows_are_taken_up_and_are_whole(carry_on, monkeypatch):
    for module, version in VERSIONS.items():
        monkeypatch.setattr(f"{module}.__version__", version)
    result, rows = carry_on("--rank-by", "risk")
    assert "Resumed: 64 rows were already done." in result["notes"]
    assert (len(rows), result["errors"]) == (66, 1)

    record = (HERE / "resume-1" / "ranked.csv.resume").read_text().splitlines()[-1]
    stored = json.loads(record.partition(" ")[2])["result"]["rows"]
    for number, then in enumerate(stored):
        row = rows[f"P{number}"]
        assert row["error"] == then.get("error", "")
        if "states" in then:
            today = [state[4] for state in then["states"]]
            assert [float(row[f"pf_today_{name}"]) for name in NAMES] == pytest.approx(today)
            # These rows' case gives the start of corrosion, which is then not judged.
            assert float(row["risk"]) == pytest.approx(sum(today[number % 20 == 12 :]))
            assert float(row["remaining_life"]) == pytest.approx(then["remaining_life"])
            assert all(warning in row["warnings"] for warning in then["warnings"])
    for name in NAMES:
        total = sum(float(row[f"pf_today_{name}"] or 0) for row in rows.values())
        assert result["expected"][name][0] == pytest.approx(total)


def test_other_versions_open_it_and_start_afresh(carry_on, monkeypatch):
    monkeypatch.setattr("rebarlife.analyses.portfolio.batches.__version__", "99")
    result, rows = carry_on()
    assert result["notes"][-1].startswith("Started afresh")
    assert sum(bool(row["rank"]) for row in rows.values()) == 65
