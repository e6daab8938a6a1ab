"""The extent and the half-cell map, as people see them."""

import pytest

import rebarlife
from rebarlife.report.assess.extent import extent_grids
from rebarlife.report.assess.updating import updating_grids
from support import load
from tests.forecast.test_extent import ASKED, MAP

AREA = {"extent.area": "1000 m2"}


def test_the_report_and_the_sheets_give_areas_and_the_map(tmp_path):
    result = rebarlife.assess(load("deck", AREA | MAP), tolerance=0.05)
    (grid,) = extent_grids(result)
    assert [row[1] for row in grid.rows] == ["20", "25", "30", "40", "50"]
    assert float(grid.rows[2][4]) == pytest.approx(204, rel=0.03)
    assert result.to_frame("Extent")["area_p90 (m2)"][2] == pytest.approx(286, rel=0.04)
    assert tuple(result.to_frame()["extent_p10"]) == result.extent.p10
    (shown,) = result.updating.maps
    assert (len(shown.rows), len(shown.columns), shown.readings[9]) == (10, 40, (9, 0, -433))
    rebarlife.save(result, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in ("Half-cell potentials at 20 years", "Damaged share", "Today is the last"):
        assert words in page
    assert "<image" not in page
    first = page.partition("</section>")[0]
    _, _, share, _, area, band, _ = grid.rows[0]
    today = f"has reached {share} of the surface, or {area} m² (80 % band: {band} m²)"
    assert [w for w in (today, "Figure 1. Damaged share", "Budget for") if w not in first] == []


def test_without_an_inspection_it_says_what_it_counts_from():
    (grid,) = extent_grids(rebarlife.assess(load("deck", ASKED), tolerance=0.1))
    assert "Today is when the costs start, at an age of 20 years." in grid.note
    new = load("deck", ASKED | {"cost.from_age": 0})
    (grid,) = extent_grids(rebarlife.assess(new, tolerance=0.1))
    assert grid.rows[0][:2] == ("When built", "0")
    assert "count from construction" in grid.note


def test_a_cover_in_inches_shows_us_units():
    cover = {"distribution": "normal", "mean": 2.2, "sd": 0.3, "unit": "in"}
    found = [{"kind": "cover", "value": "38.1 mm", "sd": "2 mm"}]
    case = load("deck", AREA | {"element.cover": cover, "observation": found})
    result = rebarlife.assess(case, tolerance=0.1)
    (grid,) = extent_grids(result)
    assert grid.headers[4] == "Area (ft2)"
    expected = 10_764 * result.extent.at_design_life.mean
    assert float(grid.rows[-1][4].replace(",", "")) == pytest.approx(expected, abs=1)
    rows = {each.title: each.rows for each in updating_grids(result)}
    assert rows["Observations"][0][-1] == "1.5 in"
