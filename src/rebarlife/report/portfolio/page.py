"""The report of a portfolio, with its figure."""

from collections.abc import Iterator
from pathlib import PurePath

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rebarlife.analyses.portfolio.results import Portfolio
from rebarlife.report.common import basis
from rebarlife.report.common.cells import title
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import rerun
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import Panel, legend, line_style
from rebarlife.report.media.document import Action, Document, PageOne, Section
from rebarlife.report.portfolio import how_computed, rankings, shortlist, tables

_MOST_ROWS = 200
_ON_PAGE_ONE = 5
_SOON = 10
"""Years."""


def document(result: Portfolio) -> Document:
    table = PurePath(result.file).name
    options = ["--samples", str(result.samples), "--seed", str(result.seed)]
    options += ["--year", str(result.years[0]), "--rank-by", result.rank_by]
    options += ["--output", "ranked.xlsx"]
    page = PageOne(
        actions=list(_actions(result)),
        grid=shortlist(result, _ON_PAGE_ONE),
        figure=next(_outlook(result), None),
        rests_on=list(_rests_on(result)),
        unchecked=[
            basis.NEVER_COMPARED,
            "The ranking is tested on simulated data only.",
            *[basis.TOO_NARROW] * basis.warns_of_narrow_bands(result.warnings),
            basis.NO_CAPACITY,
        ],
        subject="ranking",
    )
    sections = [
        Section("Ranking", grids=rankings(result, _MOST_ROWS)),
        Section("The network", grids=tables(result, _MOST_ROWS)),
    ]
    appendix = [
        Section("Method", items=[how_computed(result), *result.notes]),
        rerun(result.base, ["portfolio", table, "--base"], *options),
    ]
    kind = "Ranking of a network"
    return for_client(kind, table, result.verdict, result.warnings, page, sections, appendix)


def _actions(result: Portfolio) -> Iterator[Action]:
    def elements(count: int) -> str:
        return f"{count:,} element{'s' * (count != 1)}"

    lives = [life for one in result.elements if (life := one.remaining_life) is not None]
    overdue, soon = sum(life <= 0 for life in lives), sum(0 < life <= _SOON for life in lives)
    until = f"By {result.years[0] + _SOON}"
    if overdue:
        what = f"Inspect the {elements(overdue)} past a target, in the order of the ranking."
        yield Action("Now", what)
    if soon:
        what = f"Inspect or protect the {elements(soon)} that will exceed a target by then."
        yield Action(until, what)
    elif result.errors < len(result.elements):
        yield Action(until, f"No {'other ' * bool(overdue)}element is forecast to exceed a target.")
    if result.errors:
        what = f"Correct the data of the {elements(result.errors)} that could not be assessed."
        yield Action("Before deciding", what)


def _rests_on(result: Portfolio) -> Iterator[str]:
    yield "Each element's row in the table. What a row leaves out comes from its case."
    if any("presets are for orientation" in warning for warning in result.warnings):
        yield "Typical values, not tests, for some inputs. The appendix names them."
    yield f"Ages as of {result.years[0]}, and no repairs but those in the cases."


def _outlook(result: Portfolio) -> Iterator[Panel]:
    def draw(axes: Axes) -> None:
        for index, (name, counts) in enumerate(result.expected.items()):
            axes.plot(result.years, counts, label=title(name), **line_style(index))
        axes.set(xlim=(result.years[0], result.years[-1]), ylim=(0, None))
        axes.set(xlabel="Year (calendar)", ylabel="Elements (expected)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 5, 10]))
        marks.vertical(axes, result.years[0], "today", dashed=True)
        legend(axes)

    counts = result.expected.values()
    if counts and not marks.is_flat(counts, max(map(max, counts))):
        caption = "Without repairs. An element exceeds its target well before damage is likely."
        yield Panel("Elements past each limit state", caption, draw, True, 1.65)
