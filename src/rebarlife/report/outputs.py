"""The text, report, figure and spreadsheet of any result, from the room of its analysis.

A room gives `print_text` and `sheets`, of which a CSV file takes the first. Its module `page`
gives `document`, and is apart because Matplotlib is slow to import.
"""

import os
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from rebarlife.errors import InputError, quoted
from rebarlife.report.media import spreadsheets
from rebarlife.report.media.files import REPORT_SUFFIXES, require_writable, write_whole
from rebarlife.report.media.matplotlib_loading import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from rebarlife.report.media.canvas import Panel
    from rebarlife.report.media.document import Document

# By the name of the result's class, so that no other analysis is imported.
_ROOMS = {
    "Assessment": "assess",
    "Choice": "choose",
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
    """With the title block of the result's case, or of a portfolio's base."""
    load_matplotlib()
    document: Document = import_module(".page", room_of(result).__name__).document(result)
    case = getattr(result, "case", None) or getattr(result, "base", None)
    return replace(document, project=case.project) if case else document


def plot(result: object, name: str | None = None, *, ax: "Axes | None" = None) -> "Figure":
    """The figures of a result's report, as one Matplotlib figure that a notebook shows.

    With a `name`, only that one; it is drawn on `ax`, if that is given.
    """
    document = document_of(result)
    from rebarlife.report.media.canvas import draw_on, one_figure

    every = [*document.panels, *document.spare_panels]
    panels = _by_name(every)
    if not panels:
        raise InputError("this result has no figure", "See its warnings.")
    if name is None and ax is None:
        return one_figure(document.name, every)
    if name is None or (panel := panels.get(_slug(str(name)))) is None:
        cause = "ax takes one figure" if name is None else f"there is no figure {quoted(name)}"
        raise InputError(cause, f"Name one of: {', '.join(panels)}.")
    if ax is None:
        return one_figure(document.name, [panel])
    draw_on(ax, panel)
    return ax.figure.figure


def _slug(text: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", text.lower()))


def _by_name(panels: Sequence["Panel"]) -> dict[str, "Panel"]:
    named: dict[str, Panel] = {}
    for panel in panels:
        name = first = _slug(panel.name or panel.title) or "figure"
        number = 1
        while name in named:
            number += 1
            name = f"{first}-{number}"
        named[name] = panel
    return named


def save(result: object, path: str | os.PathLike[str]) -> None:
    """Write a result's report (.html, .pdf), or its curves and tables (.csv, .xlsx)."""
    path = Path(path)
    require_output(path, (*REPORT_SUFFIXES, *spreadsheets.SUFFIXES))
    for warning in write(result, path):
        warnings.warn(warning, stacklevel=2)


def require_output(path: Path, suffixes: tuple[str, ...], inputs: Iterable[Path] = ()) -> None:
    """Refuse what could not be written before the work starts, and not after it."""
    require_writable(path, suffixes, inputs)
    if path.suffix.lower() == ".pdf":
        require_pdf()


def require_pdf() -> None:
    if find_spec("typst") is None:
        raise InputError(
            "a PDF needs the pdf extra, which is not installed",
            'Ask for an HTML report, or in the folder of rebarlife run: pip install ".[pdf]"',
        )


def write(result: object, path: Path) -> Sequence[str]:
    """Write the file, and give the warnings about it."""
    suffix = path.suffix.lower()
    if suffix == ".pdf":
        document = document_of(result)
        from rebarlife.report.media.pdf import render

        pdf = render(document)
        write_whole(path, pdf.content)
        return pdf.warnings
    if suffix in REPORT_SUFFIXES:
        write_whole(path, report_html(result).encode())
    else:
        spreadsheets.write_sheets(path, room_of(result).sheets(result))
    return ()


def report_html(result: object) -> str:
    document = document_of(result)
    from rebarlife.report.media.html import render

    return render(document)
