import subprocess
import sys

import pytest

import rebarlife
from support import refusal

ANALYSES = [
    "assess",
    "calibrate",
    "choose",
    "compare",
    "design",
    "fit",
    "monitor",
    "portfolio",
    "sweep",
]


def imported_by(*rooms):
    modules = ", ".join(f"rebarlife.report.{room}" for room in rooms)
    code = f"import sys, {modules}; print(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_text_and_sheets_need_no_matplotlib():
    assert "matplotlib" not in imported_by("outputs", "validate", *ANALYSES)


def test_the_outputs_of_an_assessment_need_no_other_analysis():
    assert not [name for name in imported_by("outputs", "assess.page") if ".analyses." in name]


@pytest.mark.parametrize("name", ["Design", "Drawing"])
def test_a_class_of_the_user_is_no_result_whatever_its_name(name, tmp_path):
    assert "not a result" in refusal(rebarlife.save, type(name, (), {})(), tmp_path / "out.csv")
