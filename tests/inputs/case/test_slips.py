"""Slips in a case and its files that once passed in silence. All values are invented."""

import pytest

import rebarlife
from rebarlife.inputs.schema import KEYS
from support import refusal
from table_support import survey

CASE = """name = "{}"
design_life = "50 year"
[element]
cover = "50 mm"
[chloride]
diffusion = "5e-12 m2/s"
ageing = 0.3
temperature = "11 degC"
surface = "3 % binder"
critical = "0.6 % binder"
"""


def test_only_a_bar_has_a_bar_size():
    assert KEYS["element.bar_diameter"].parse("#5").internal_mean == pytest.approx(15.875)
    for raw in ("#5", {"distribution": "normal", "mean": "#5", "cov": 0.1}):
        assert "size of a bar" in refusal(KEYS["element.cover"].parse, raw)


def test_an_age_in_a_surveys_title_is_held_against_the_files():
    assert "35 years" in survey("Survey at 35 years|Location,Carbonation (mm)|P1,12|P2,15").warnings


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_case_in_another_code_page_gets_a_warning(tmp_path, encoding):
    (path := tmp_path / "case.toml").write_text(CASE.format("Опора"), encoding)
    result = rebarlife.assess(rebarlife.load_case(path), samples=1000)
    assert any("garbled" in text for text in result.warnings) is (encoding == "cp1251")
