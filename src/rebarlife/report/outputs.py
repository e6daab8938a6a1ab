"""The report, figure and spreadsheet of any result."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.fit import Fit
from rebarlife.analyses.monitor.results import Monitoring
from rebarlife.analyses.portfolio.results import Portfolio
from rebarlife.analyses.sweep import Sweep
from rebarlife.errors import InputError
from rebarlife.forecast.results import Assessment
from rebarlife.report import sheets
from rebarlife.report.media import spreadsheets
from rebarlife.report.media.files import REPORT_SUFFIXES, require_writable, write_whole
from rebarlife.report.monitoring import monitoring_sheets
from rebarlife.report.portfolio import portfolio_sheets

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rebarlife.report.media.document import Document


def plot(result: object) -> "Figure":
    """The figures of a result's report, as one Matplotlib figure that a notebook shows."""
    from rebarlife.report.media.canvas import one_figure

    document = _document(result)
    return one_figure(document.name, document.panels)


def save(result: object, path: str | os.PathLike[str]) -> None:
    """Write a result's report (.html), or its curves and tables (.csv, .xlsx)."""
    path = Path(path)
    require_writable(path, (*REPORT_SUFFIXES, *spreadsheets.SUFFIXES))
    if path.suffix.lower() in REPORT_SUFFIXES:
        write_whole(path, report_html(result).encode("utf-8", "replace"))
    else:
        spreadsheets.write_sheets(path, _sheets(result))


def report_html(result: object) -> str:
    from rebarlife.report.media.html import render

    return render(_document(result))


def _document(result: object) -> "Document":
    from rebarlife.report import contents, fit_contents

    match result:
        case Assessment():
            return contents.assessment(result)
        case Comparison():
            return contents.comparison(result)
        case Sweep():
            return contents.sweep(result)
        case Design():
            return contents.design(result)
        case Monitoring():
            return contents.monitoring(result)
        case Portfolio():
            return contents.portfolio(result)
        case Fit():
            return fit_contents.fit(result)
    if isinstance(result, Calibration):
        return fit_contents.calibration(result)
    raise _no_result(result)


def _sheets(result: object) -> list[spreadsheets.Sheet]:
    match result:
        case Assessment():
            return sheets.assessment(result)
        case Comparison():
            return sheets.comparison(result)
        case Sweep():
            return sheets.sweep(result)
        case Design():
            return sheets.design(result)
        case Portfolio():
            return portfolio_sheets(result)
        case Monitoring():
            lines = [result.verdict, *result.notes]
            return [
                *monitoring_sheets(result),
                sheets.notes(result.case.name, lines, result.warnings),
            ]
        case Fit():
            return sheets.fit(result)
    if isinstance(result, Calibration):
        return sheets.calibration(result)
    raise _no_result(result)


def _no_result(result: object) -> InputError:
    return InputError(f"a {type(result).__name__} is not a result", "Pass what assess returns.")
