"""Running an analysis, and giving the page the opening of its report."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rebarlife.analyses.assess import assess
from rebarlife.analyses.compare import compare
from rebarlife.analyses.design import Design, design
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.case.overrides import apply_overrides
from rebarlife.inputs.case.validation import parse_toml
from rebarlife.inputs.case.writing import value_at
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report.media.canvas import Panel, svg
from rebarlife.report.media.document import Document
from rebarlife.report.media.html import render
from rebarlife.report.outputs import document_of
from rebarlife.web.entries import to_field
from rebarlife.web.messages import Run
from rebarlife.web.profiles import fit_upload, in_page_words

_COVER = "element.cover"
_GRID_FIELDS = ("title", "headers", "rows", "numeric", "note")
_SECTIONS_SHOWN = 2
_STYLE_ATTRIBUTE = re.compile(r'(<[^<>]* )style="')


def answer(run: Run, progress: Progress) -> dict[str, Any] | str:
    """The whole report as HTML, or else what the page shows and may take into the case."""
    document, findings = _analysed(run, progress)
    if run.report:
        return render(document)
    warnings = document.warnings
    sections = [section for section in document.sections if not section.is_empty]
    return {
        "verdict": document.verdict,
        "targets_met": document.targets_met,
        "warnings": list(map(in_page_words, warnings)) if run.analysis == "fit" else warnings,
        "sections": [
            {
                "title": section.title,
                "text": section.text,
                "grids": [{k: getattr(grid, k) for k in _GRID_FIELDS} for grid in section.grids],
                "figures": [
                    _figure(panel, f"{run.analysis}-{number}-{index}", progress)
                    for index, panel in enumerate(section.panels)
                ],
                "items": section.items,
            }
            for number, section in enumerate(sections[:_SECTIONS_SHOWN])
        ],
        "changes": {key: to_field(key, raw) for key, raw in findings.items()},
    }


def _analysed(run: Run, progress: Progress) -> tuple[Document, Mapping[str, object]]:
    """The command line's default settings hold, and with them its cap on samples."""
    if run.analysis == "fit":
        fitted = fit_upload(run.file, run.content, run.options)
        return document_of(fitted), fitted.chloride
    # With no folder, the case can name no file.
    case = parse_case(run.text, run.file)
    if run.analysis == "compare":
        return document_of(compare(case, progress=progress)), {}
    if run.analysis == "design":
        solved = design(case, _COVER, progress=progress)
        document = document_of(solved)
        if not run.report:
            document = replace(document, sections=document.sections[:1])
        return document, _solved_cover(solved)
    return document_of(assess(case, progress=progress)), {}


def _solved_cover(solved: Design) -> dict[str, object]:
    if solved.value is None:
        return {}
    change = {f"{_COVER}.mean": solved.value}
    document = apply_overrides(parse_toml(solved.case.text), change, value_at)
    return {_COVER: value_at(document, _COVER)}


def _figure(panel: Panel, name: str, progress: Progress) -> dict[str, object]:
    progress(1, 1)
    # The page's security policy forbids style attributes; its script applies these instead.
    markup = _STYLE_ATTRIBUTE.sub(r'\1data-style="', svg(panel, name))
    return {"title": panel.title, "caption": panel.caption, "wide": panel.wide, "svg": markup}
