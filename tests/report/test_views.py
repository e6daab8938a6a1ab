"""Results in a notebook."""

import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient

import rebarlife
from rebarlife.analyses.validate import Validation, ingress
from support import CASES, load, refusal

NOTEBOOK = Path(__file__).parents[2] / "docs" / "tutorials" / "notebook.ipynb"
RINGS = pd.DataFrame({"w/c": [0.4, 0.45, 0.5], "thickness (um)": [17, 22, 30]})
FICK = "fick-initiation"
RESULTS = {
    "Assessment": lambda: rebarlife.assess(load(FICK), samples=64),
    "Comparison": lambda: rebarlife.compare(load("tunnel-segment-cracked"), samples=64),
    "Design": lambda: rebarlife.design(load(FICK), "element.cover", samples=1024),
    "Sweep": lambda: rebarlife.sweep(load(FICK), {"element.cover.mean": [40, 50]}, samples=64),
    "Fit": lambda: rebarlife.fit(CASES.parent / "profiles" / "two-cores.csv", age="10 year"),
    "Monitoring": lambda: rebarlife.monitor(load("symptom-slab")),
    "PorousRingFit": lambda: rebarlife.calibrate("porous-ring", table=RINGS),
    "ModelErrorFit": lambda: rebarlife.calibrate("model-error"),
    "SurfaceCalibration": lambda: rebarlife.calibrate("surface", samples=60),
    "Portfolio": lambda: rebarlife.portfolio(
        pd.DataFrame({"id": range(30), "age": 20}), load(FICK), samples=64
    ),
}


@pytest.fixture(scope="module")
def result():
    return rebarlife.assess(load(FICK, {"name": "#x $_$ <b>"}), samples=256)


@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_has_a_frame_a_short_repr_and_a_view(kind, tmp_path):
    result = RESULTS[kind]()
    assert repr(result).startswith(f"<{kind}")
    assert len(repr(result)) < 260
    view = result._repr_html_()
    assert "<table>" in view
    assert view.count("Warning:") == len(set(result.warnings))
    rebarlife.save(result, tmp_path / "table.csv")
    saved, frame = pd.read_csv(tmp_path / "table.csv"), result.to_frame()
    assert list(frame.columns) == list(saved.columns)
    numbers = frame.select_dtypes("number")
    assert numbers.size
    np.testing.assert_allclose(numbers, saved[numbers.columns])


def test_the_checks_of_a_validation_are_a_frame():
    checks = tuple(ingress.carbonation())
    validation = Validation({"Ingress": checks})
    assert list(validation.to_frame()["figure"]) == [check.figure for check in checks]
    assert validation.verdict in validation._repr_html_()
    assert len(repr(validation)) < 260


def test_a_sheet_by_name(result):
    (row,) = result.to_frame("limit states").to_dict("records")
    assert row["pf"] == result.limit_states["depassivation"].pf
    assert "Curves, Limit states" in refusal(result.to_frame, "states")


def test_the_view_keeps_a_name_as_text(result):
    assert "#x $_$ &lt;b&gt;" in result._repr_html_()


def test_only_to_frame_needs_pandas(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert result._repr_html_()
    assert "pip install pandas" in refusal(result.to_frame)


def test_an_analysis_and_its_repr_import_neither_pandas_nor_the_report():
    table = str(CASES.parent / "profiles" / "two-cores.csv")
    code = (
        f"import sys, rebarlife; repr(rebarlife.fit({table!r}, age='9 year')); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "rebarlife.report"} & set(modules)


def test_one_figure_by_name(result):
    (axes,) = rebarlife.plot(result, "Failure probability").axes
    assert axes.get_ylabel() == "Failure probability (%)"
    names = refusal(rebarlife.plot, result, "pf").partition("one of: ")[2].strip(".").split(", ")
    assert {"service-lives", "failure-probability"} <= set(names)
    assert "service-lives" in refusal(rebarlife.plot, result, ax=axes)


def test_one_figure_on_the_users_axes(result):
    figure = Figure((10, 4))
    left, right = figure.subplots(1, 2)
    assert rebarlife.plot(result, "failure-probability", ax=right) is figure
    assert not left.lines
    curve = result.limit_states["depassivation"].pf_curve
    assert any(line.get_ydata()[-1] == pytest.approx(curve[-1]) for line in right.lines)
    figure.draw_without_rendering()
    box, own = right.get_legend().get_window_extent(), right.get_window_extent()
    assert box.x0 + box.x1 == pytest.approx(own.x0 + own.x1, abs=2)
    assert box.y1 < right.xaxis.label.get_window_extent().y0


def test_users_text_is_no_formula_on_their_own_axes():
    cores = pd.DataFrame({"depth (mm)": [5, 15, 25, 35], "chloride (% binder)": [2, 1.2, 0.6, 0.2]})
    fitted = rebarlife.fit(cores.assign(core="$x_$"), age="10 year")
    name = refusal(rebarlife.plot, fitted, "?").rpartition(": ")[2].rstrip(".")
    axes = Figure().subplots()
    rebarlife.plot(fitted, name, ax=axes).draw_without_rendering()
    assert axes.lines


def test_the_notebook_runs_and_stores_no_output(tmp_path, monkeypatch):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {"text/html", "image/png"} <= {kind for each in outputs for kind in each.get("data", ())}
    assert (tmp_path / "pile.pdf").read_bytes().startswith(b"%PDF")
