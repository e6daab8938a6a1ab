"""The text, report, figure and spreadsheet of any result, from the room of its analysis.

A room gives `print_text` and `sheets`, of which a CSV file takes the first. Its module `page`
gives `document`, and is apart because Matplotlib is slow to import.
"""

import os
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from rebarlife.errors import InputError
from rebarlife.report.media import spreadsheets
from rebarlife.report.media.files import REPORT_SUFFIXES, legible, require_writable, write_whole
from rebarlife.report.media.matplotlib_loading import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rebarlife.report.media.document import Document

# By the name of the result's class, so that no other analysis is imported.
_ROOMS = {
    "Assessment": "assess",
    "Comparison": "compare",
    "Design": "design",
    "Fit": "fit",
    "ModelErrorFit": "calibrate",
    "Monitoring": "monitor",
    "PorousRingFit": "calibrate",
    "Portfolio": "portfolio",
    "PresetFit": "calibrate",
    "SurfaceCalibration": "calibrate",
    "Sweep": "sweep",
}


def room_of(result: object) -> ModuleType:
    kind = type(result)
    if kind.__name__ not in _ROOMS or not kind.__module__.startswith("rebarlife."):
        raise InputError(f"a {kind.__name__} is not a result", "Pass what assess returns.")
    return import_module(f"rebarlife.report.{_ROOMS[kind.__name__]}")


def document_of(result: object) -> "Document":
    load_matplotlib()
    document: Document = import_module(".page", room_of(result).__name__).document(result)
    return document


def plot(result: object) -> "Figure":
    """The figures of a result's report, as one Matplotlib figure that a notebook shows."""
    document = document_of(result)
    from rebarlife.report.media.canvas import one_figure

    return one_figure(document.name, document.panels)


def save(result: object, path: str | os.PathLike[str]) -> None:
    """Write a result's report (.html), or its curves and tables (.csv, .xlsx)."""
    path = Path(path)
    require_writable(path, (*REPORT_SUFFIXES, *spreadsheets.SUFFIXES))
    if path.suffix.lower() in REPORT_SUFFIXES:
        write_whole(path, report_html(result).encode())
    else:
        spreadsheets.write_sheets(path, room_of(result).sheets(result))


def report_html(result: object) -> str:
    document = document_of(result)
    from rebarlife.report.media.html import render

    return legible(render(document))
