import numpy as np
import pytest
from matplotlib.figure import Figure

import rebarlife
from rebarlife.forecast.words.spalling import SPALLING_NOTE
from rebarlife.report.monitor import sheets
from rebarlife.report.monitor.page import document
from rebarlife.report.monitor.tables import monitoring_grids
from support import load


@pytest.fixture(scope="module")
def result():
    fast = {"corrosion.rate": "10 uA/cm2", "monitoring.limit": "2.5 mm"}
    return rebarlife.monitor(load("symptom-slab", fast))


def test_tables_stop_at_3_mm_and_say_why(result):
    assert result.gamma.trend.values[-1] > 3.5
    assert any(SPALLING_NOTE in note for note in result.notes)
    assert monitoring_grids(result)[0].rows[-1][1] == "> 3 mm"
    widths = [
        row[column]
        for sheet in sheets(result)
        for column, header in enumerate(sheet.headers)
        if header.endswith("crack width (mm)")
        for row in sheet.rows
    ]
    assert max(filter(None, widths)) == 3


def test_figures_stop_at_3_mm(result):
    tops = []
    report = document(result)
    for panel in (*report.panels, *report.spare_panels):
        axes = Figure().subplots()
        panel.draw(axes)
        for axis in (axes.xaxis, axes.yaxis):
            if axis.get_label_text().startswith("Crack width"):
                tops.append(np.max(axis.get_view_interval()))
    assert tops == pytest.approx([3, 3, 3])


def test_narrow_cracks_get_no_note():
    assert not rebarlife.monitor(load("symptom-slab")).notes
