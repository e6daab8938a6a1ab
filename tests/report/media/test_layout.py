import io
import time

import pytest
from rich.console import Console

import rebarlife
from rebarlife.cli import running
from rebarlife.report.assess.figures import probability
from rebarlife.report.media.canvas import svg
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.monitor.tables import monitoring_grids
from rebarlife.report.outputs import report_html
from rebarlife.report.sweep.page import trends
from support import CASES

PIER = CASES / "bridge-pier.toml"


def terminal(width):
    return Console(file=io.StringIO(), width=width, force_terminal=True, color_system=None)


@pytest.mark.parametrize("width", [50, 60, 80, 120])
def test_a_table_parts_no_key_and_no_number(width):
    row = ("chloride.temperature_coefficient", "0.001", "0.000 to 0.004", "> 100 years", "0.087 %")
    headers = ("Input", "First order", "95 % interval", "Service life", "Std. error")
    console = terminal(width)
    print_grids(console, [Grid("", headers, [row], (1, 2, 3, 4))])
    text = console.file.getvalue()
    assert all(cell in text for cell in row)
    assert max(map(len, text.splitlines())) <= width


def test_a_paragraph_keeps_a_number_with_its_unit():
    for width in range(14, 50):
        console = terminal(width)
        say(console, "It passes the accepted 6.68 % at an age of 57.9 years.")
        assert "6.68 %" in console.file.getvalue()
        assert "57.9 years" in console.file.getvalue()


def test_no_legend_covers_its_data():
    figure = rebarlife.plot(rebarlife.assess(rebarlife.load_case(PIER), samples=1024))
    figure.draw_without_rendering()
    legends = [axes.get_legend() for axes in figure.axes if axes.get_legend()]
    assert legends
    for box in (legend.get_window_extent() for legend in legends):
        assert not any(box.overlaps(axes.get_window_extent()) for axes in figure.axes)


def test_a_chart_without_curves_says_why():
    case = rebarlife.load_case(PIER, {"element.cover": "200 mm", "chloride.ageing": 0.7})
    result = rebarlife.assess(case, method="sobol", samples=1024)
    assert "No failure was found." in svg(probability(result), "figure")
    fixed = rebarlife.assess(rebarlife.load_case(CASES / "symptom-slab.toml"))
    assert "Risk against age" not in report_html(fixed)


def test_a_sweep_names_a_dozen_lines_and_counts_the_variants_that_pass():
    covers = [1.25 + step / 2 for step in range(12)]
    vary = {"element.cover": [f"{cover} cm" for cover in covers]}
    vary["depassivation.target_pf"] = [0.01, 0.1]
    result = rebarlife.sweep(rebarlife.load_case(CASES / "fick-initiation.toml"), vary, samples=256)
    drawing = svg(next(trends(result)), "figure")
    assert all(f">{cover} cm<" in drawing for cover in covers)
    met = sum(p.assessment.limit_states["depassivation"].meets_target for p in result.points)
    assert f"{met} of 24 variants meet all their targets" in report_html(result)


def test_a_repair_age_for_a_limit_state_comes_first():
    asked = {"repair.limit_state": "bond_loss"}
    asked |= {"repair.preventive_cost": 1, "repair.failure_cost": 5, "repair.discount_rate": "3 %"}
    asked |= {"monitoring.gamma_rate": "20 1/mm"}
    result = rebarlife.monitor(rebarlife.load_case(CASES / "symptom-slab.toml", asked))
    assert result.verdict.startswith(f"{result.case.name}: for the bond loss limit state, repair")
    assert "by the gamma process, the chance of" in result.verdict
    assert monitoring_grids(result)[0].title == "Repair"


def test_the_progress_bar_shows_before_any_progress_is_reported(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    console = terminal(80)
    monkeypatch.setattr(running, "make_console", lambda stderr: console)
    monkeypatch.setattr(running, "_QUIET_SECONDS", 0)
    deadline = time.monotonic() + 10
    with running.progress_bar():
        while "Sampling" not in console.file.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
    assert "Sampling" in console.file.getvalue()
