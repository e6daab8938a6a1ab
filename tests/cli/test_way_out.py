"""Nothing is lost between a result and its files."""

import csv
import json
import os
import stat
import subprocess
import sys

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.report.media.spreadsheets import Sheet, write_sheets
from support import CASES, case_text, load, refusal

QUICK = (CASES / "fick-initiation.toml", "--samples", 64)
posix = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's file names and modes")


def in_a_process(*arguments, **keywords):
    return subprocess.run([sys.executable, *map(str, arguments)], check=False, **keywords)


def test_files_are_written_though_nobody_reads_the_text(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    output = tmp_path / "out.csv"
    arguments = ("-um", "rebarlife", "assess", *QUICK, "--output", output)
    done = in_a_process(*arguments, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert "pf" in output.read_text()
    assert b"Traceback" not in done.stderr


def test_a_file_that_fails_costs_neither_the_text_nor_the_other_file(run, tmp_path, monkeypatch):
    def full_disk(path, _):
        raise rebarlife.InputError("no space", "Make room.", file=str(path))

    monkeypatch.setattr("rebarlife.report.outputs.write_whole", full_disk)
    files = ("--report", tmp_path / "r.html", "--output", tmp_path / "out.csv")
    code, out, err = run("assess", *QUICK, *files, "--json")
    assert (code, [path.name for path in tmp_path.iterdir()]) == (2, ["out.csv"])
    assert "verdict" in json.loads(out)
    assert "r.html: no space" in err


@pytest.mark.parametrize(
    ("settings", "backend", "width"),
    [
        (
            b"axes.facecolor: red\nsavefig.bbox: tight\nsavefig.format: pgf\nlines.linewidth: 9",
            "",
            9,
        ),
        (b"# gr\xfcn\nlines.linewidth: 9", "no-such-backend", 1.5),
    ],
)
def test_a_users_matplotlib_settings_change_no_report(tmp_path, write, settings, backend, width):
    rebarlife.save(rebarlife.assess(load("fick-initiation"), samples=64), tmp_path / "plain.html")
    write(settings, "matplotlibrc")
    script = (
        "import rebarlife as r, sys; "
        "r.save(r.assess(r.load_case(sys.argv[1]), samples=64), 'own.html'); "
        "import matplotlib; print(matplotlib.rcParams['lines.linewidth'])"
    )
    environment = os.environ | {"MPLBACKEND": backend}
    done = in_a_process("-c", script, QUICK[0], cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout) == width
    assert (tmp_path / "own.html").read_bytes() == (tmp_path / "plain.html").read_bytes()


@posix
def test_a_latin_1_file_name_is_shown_as_it_was_meant(run, write, tmp_path):
    lines = case_text("fick-initiation").splitlines()
    text = "\n".join(line for line in lines if not line.startswith("name"))
    case = write(text, os.fsdecode(b"Br\xfccke.toml"))
    files = ("--report", tmp_path / "r.html", "--output", tmp_path / "out.xlsx")
    assert run("assess", case, "--samples", 64, *files, "--json").json["name"] == "Brücke"
    assert "<h1>Brücke</h1>" in (tmp_path / "r.html").read_text(encoding="utf-8")
    with CalamineWorkbook.from_path(tmp_path / "out.xlsx") as book:
        assert "Brücke" in str(book.get_sheet_by_name("Notes").to_python())
    figure = rebarlife.plot(rebarlife.assess(rebarlife.load_case(case), samples=64))
    assert "Brücke" in figure._repr_svg_()


def test_a_carriage_return_stays_in_its_cell(tmp_path):
    rows = [["A\rB", "1"], ["C\r\nD", "2"]]
    write_sheets(tmp_path / "out.csv", [Sheet("Rows", ("id", "n"), rows)])
    with (tmp_path / "out.csv").open(newline="") as file:
        assert list(csv.reader(file))[1:] == rows


def test_numpy_numbers_are_overrides_like_any_other(tmp_path):
    plain = {"element.cover.mean": 6, "element.cover.bounds": [1, 9], "chloride.ageing": 0.25}
    typed = dict(zip(plain, (np.int64(6), np.array([1, 9]), np.float32(0.25)), strict=True))
    for name, overrides in (("plain", plain), ("typed", typed)):
        result = rebarlife.assess(load("fick-initiation", overrides), samples=64)
        rebarlife.save(result, tmp_path / f"{name}.html")
    assert (tmp_path / "typed.html").read_bytes() == (tmp_path / "plain.html").read_bytes()


def test_a_backslash_in_a_path_works_or_gets_a_hint(run, write, tmp_path):
    (tmp_path / "data").mkdir()
    for name in ("new", "covers"):
        write("location,cover (mm)\nA,41\nB,44\n", f"data/{name}.csv")
    text = case_text("fick-initiation") + '\n[inspection]\nsd = { cover = "2 mm" }\n'
    case = rebarlife.load_case(write(text + r'files = ["data\new.csv"]'))
    assert case.path_of(case.table_names[0], "") == tmp_path / "data" / "new.csv"
    assert "single quotes" in refusal(rebarlife.load_case, write(text + r'files = ["data\c.csv"]'))
    files = ("--set", r'inspection.files=["data\covers.csv"]')
    assert "2 observations" in run("assess", write(text), "--samples", 64, *files).out


@posix
def test_a_read_only_file_stays_and_a_replaced_one_keeps_its_mode(run, write):
    output = write("old", "out.csv")
    output.chmod(0o444)
    code, out, err = run("assess", *QUICK, "--output", output)
    assert (code, out, output.read_text()) == (2, "", "old")
    assert "read-only" in err
    output.chmod(0o640)
    assert run("assess", *QUICK, "--output", output).code == 0
    assert (stat.S_IMODE(output.stat().st_mode), "pf" in output.read_text()) == (0o640, True)
