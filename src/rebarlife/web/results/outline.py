"""An analysis's own document as the page shows it. A figure is drawn only when asked for."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from rebarlife.analyses.choose.results import Choice
from rebarlife.analyses.portfolio import Portfolio
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.wording import governing, judged
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report.common import cells
from rebarlife.report.media.canvas import Panel, svg
from rebarlife.report.media.document import Document, PageOne, Section
from rebarlife.report.media.grid import Grid
from rebarlife.report.portfolio import rankings
from rebarlife.web.editing.entries import to_field
from rebarlife.web.editing.keys import form_keys
from rebarlife.web.messages import Run
from rebarlife.web.results.runs import Outcome
from rebarlife.web.uploads import doubts, profiles

Data = dict[str, Any]

_GRID_FIELDS = ("title", "headers", "rows", "numeric", "note")
_SECTIONS_IN_OPENING = 2
_WIDEST_MARGINS = 2.5
_STYLE_ATTRIBUTE = re.compile(r'(<[^<>]* )style="')
_WORDINGS = {"fit": profiles.in_page_words} | dict.fromkeys(
    ("monitor", "portfolio"), doubts.in_page_words
)


def opening(run: Run, done: Outcome, progress: Progress) -> Data:
    """The first sections, with their figures drawn."""

    def figure(panel: Panel) -> Data:
        progress(1, 1)
        return drawn(panel, f"{run.analysis}-{done.panels.index(panel)}")

    sections = [section for section in done.document.sections if not section.is_empty]
    shown = sections[: 1 if run.analysis == "design" else _SECTIONS_IN_OPENING]
    return _head(run, done) | {"sections": [_section(section, figure) for section in shown]}


def outline(run: Run, done: Outcome) -> Data:
    """All but the commands, with a `number` in place of each figure's drawing."""
    document, numbered = done.document, done.panels

    def figure(panel: Panel) -> Data:
        return _about(panel) | {"number": numbered.index(panel)}

    sections = [*document.sections, *document.appendix]
    first, ranking = document.page_one, None
    if isinstance(done.result, Portfolio) and (grids := rankings(done.result)):
        # The report has only the first rows, and sorting those would mislead.
        ranking = grids[0]
        sections = [replace(one, grids=_without(ranking, one.grids)) for one in sections]
        first = first and replace(first, grid=None)
    return _head(run, done) | {
        "gist": _gist(done.result),
        "page_one": first and _page_one(run, first, figure),
        "ranking": ranking and _grid(ranking),
        "extent": {"sections": [_section(one, figure) for one in done.extent]},
        "sections": [_section(one, figure) for one in sections if not (one.is_empty or one.code)],
    }


def narrowed(panel: Panel) -> Panel:
    """At half the width, unless its labels leave no room for that."""
    return panel._replace(wide=False) if panel.left + panel.right <= _WIDEST_MARGINS else panel


def drawn(panel: Panel, name: str) -> Data:
    # The page's security policy forbids style attributes; its script applies these instead.
    return _about(panel) | {"svg": _STYLE_ATTRIBUTE.sub(r'\1data-style="', svg(panel, name))}


def _about(panel: Panel) -> Data:
    return {"title": panel.title, "caption": panel.caption, "wide": panel.wide}


def _head(run: Run, done: Outcome) -> Data:
    document: Document = done.document
    keys = form_keys()
    return {
        "verdict": document.verdict,
        "targets_met": document.targets_met,
        "warnings": _worded(run, document.all_warnings),
        "changes": {key: to_field(keys[key], raw) for key, raw in done.findings.items()},
    }


def _worded(run: Run, warnings: Iterable[str]) -> list[str]:
    return list(map(_WORDINGS.get(run.analysis, str), warnings))


def _page_one(run: Run, page: PageOne, figure: Callable[[Panel], Data]) -> Data:
    return {
        "text": page.text,
        "actions": page.actions,
        "warnings": _worded(run, page.warnings),
        "grids": [_grid(page.grid)] if page.grid else [],
        "figures": [figure(page.figure)] if page.figure else [],
        "rests_on": page.rests_on,
        "unchecked": page.unchecked,
    }


def _section(section: Section, figure: Callable[[Panel], Data]) -> Data:
    return {
        "title": section.title,
        "text": section.text,
        "grids": list(map(_grid, section.grids)),
        "figures": list(map(figure, section.panels)),
        "items": section.items,
    }


def _grid(grid: Grid) -> Data:
    return {name: getattr(grid, name) for name in (*_GRID_FIELDS, "labels")}


def _without(ranking: Grid, grids: Sequence[Grid]) -> list[Grid]:
    return [grid for grid in grids if grid.headers != ranking.headers]


def _gist(result: object) -> str:
    """The few words that stay in sight on a phone."""
    if isinstance(result, Choice):
        return f"{result.cheapest.name} is cheapest. {_gist(result.cheapest.assessment)}"
    if not isinstance(result, Assessment):
        return ""
    states = judged(result.case, result.limit_states)
    life = cells.service_life(states[governing(states)], result.case.horizon)
    return f"Service life {life}: targets {'met' if cells.meets_targets(result) else 'not met'}"
