"""A document as plain data, in the order of reading, which both HTML and PDF lay out.

All text is printable, and figures are numbered and drawn.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from rebarlife.report.media.canvas import Panel, svg
from rebarlife.report.media.console import printable
from rebarlife.report.media.document import Document, PageOne, Section
from rebarlife.report.media.files import legible
from rebarlife.report.media.grid import Grid
from rebarlife.version import __version__

Data = dict[str, Any]

_FACTS = {"client": "Client", "job": "Job", "date": "Date", "revision": "Revision"}
_SIGNERS = {"author": "Prepared by", "checker": "Checked by"}
_MISSED = ("NO", "not shown")


def outline(document: Document) -> Data:
    numbers, project = count(1), document.project
    first = _page_one(document.page_one, numbers) if document.page_one else None
    body, appendix = (
        [_section(section, numbers) for section in part if not section.is_empty]
        for part in (document.sections, document.appendix)
    )
    groups = _grouped(document)
    if not first:
        warned = Section("Warnings", [] if groups else ["None."])
        body.insert(1, _section(warned, numbers) | {"warnings": groups, "is_urgent": True})
    elif groups:
        title = "Other warnings" if first["warnings"] else "Warnings"
        appendix.insert(0, _section(Section(title), numbers) | {"warnings": groups})
        total = sum(len(group["items"]) for group in groups)
        more = "more " * bool(first["warnings"])
        first["pointer"] = f"The appendix has {total} {more}warning{'s' * (total > 1)}."
    if originals := _originals(document.page_one):
        title = "The warnings of page one, with the keys of the case"
        appendix.insert(bool(groups), _section(Section(title, items=originals), numbers))
    return {
        "kind": printable(document.kind),
        "name": printable(document.name),
        "verdict": printable(document.verdict),
        "outcome": {True: "met", False: "missed", None: "open"}[document.targets_met],
        "facts": [fact for fact in _labelled(_FACTS, project) if fact["text"]],
        "signers": _labelled(_SIGNERS, project),
        "page_one": first,
        "body": body,
        "appendix": appendix,
        "colophon": f"Made with rebarlife {__version__}. A forecast is as good as its inputs and "
        "models, and supports an engineer's judgement.",
    }


def _labelled(labels: Mapping[str, str], project: Mapping[str, str]) -> list[Data]:
    return [
        {"key": key, "label": label, "text": printable(project.get(key, ""))}
        for key, label in labels.items()
    ]


def _grouped(document: Document) -> list[Data]:
    """The warnings that page one does not have, each once."""
    left = document.all_warnings
    shown = set(document.page_one.warnings if document.page_one else ())
    groups: list[Data] = []
    for title, group in (*document.warning_groups.items(), (None, left)):
        if items := [warning for warning in dict.fromkeys(group) if warning not in shown]:
            heading = "General" * bool(groups) if title is None else printable(title)
            groups.append({"title": heading, "items": _texts(items)})
            shown.update(items)
    return groups


def _originals(page: PageOne | None) -> list[str]:
    return [given for given, plain in page.reworded.items() if plain != given] if page else []


def _page_one(page: PageOne, numbers: Iterator[int]) -> Data:
    basis = (
        (f"What the {page.subject} rests on", page.rests_on),
        ("What it has not been checked against", page.unchecked),
    )
    return {
        "text": _texts(page.text),
        "actions": list(map(_texts, page.actions)),
        "warnings": _texts(page.reworded.get(each, each) for each in page.warnings),
        "pointer": "",
        "grids": [grid_data(page.grid)] if page.grid else [],
        "figures": [_figures([page.figure], numbers)] if page.figure else [],
        "basis": [{"title": title, "items": _texts(items)} for title, items in basis if items],
    }


def _section(section: Section, numbers: Iterator[int]) -> Data:
    return {
        "title": printable(section.title),
        "text": _texts(section.text),
        "warnings": [],
        "is_urgent": False,
        "grids": list(map(grid_data, section.grids)),
        "figures": [_figures(row, numbers) for row in section.panel_rows],
        "items": _texts(section.items),
        "code": list(map(legible, section.code)),
    }


def grid_data(grid: Grid) -> Data:
    return {
        "title": printable(grid.title),
        "headers": _texts(grid.headers),
        "rows": list(map(_texts, grid.rows)),
        "numeric": list(grid.numeric),
        "labels": grid.labels,
        "missed": _MISSED,
        "note": printable(grid.note),
    }


def _figures(panels: Sequence[Panel], numbers: Iterator[int]) -> list[Data]:
    return [
        {
            "title": printable(f"Figure {number}. {panel.title}."),
            "caption": printable(panel.caption),
            "wide": panel.wide,
            "svg": legible(svg(panel, f"figure-{number}")),
        }
        for panel, number in zip(panels, numbers, strict=False)
    ]


def _texts(texts: Iterable[str]) -> list[str]:
    return list(map(printable, texts))
