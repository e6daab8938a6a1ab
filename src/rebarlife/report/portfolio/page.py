"""The report of a portfolio, with its figure."""

from collections.abc import Iterator
from pathlib import PurePath

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rebarlife.analyses.portfolio.results import Portfolio
from rebarlife.report.common.cells import title
from rebarlife.report.common.sections import rerun
from rebarlife.report.media.canvas import Panel, legend, line_style
from rebarlife.report.media.document import Document, Section
from rebarlife.report.portfolio import rankings, tables

_MOST_ROWS = 200


def document(result: Portfolio) -> Document:
    table = PurePath(result.file).name
    options = ["--samples", str(result.samples), "--seed", str(result.seed)]
    options += ["--year", str(result.years[0]), "--rank-by", result.rank_by]
    options += ["--output", "ranked.xlsx"]
    others = tables(result, _MOST_ROWS)
    sections = [
        Section("Ranking", grids=rankings(result, _MOST_ROWS)),
        Section("The network", grids=others, panels=list(_outlook(result)), items=result.notes),
        rerun(result.base, ["portfolio", table, "--base"], *options),
    ]
    return Document("Ranking of a network", table, result.verdict, sections, result.warnings)


def _outlook(result: Portfolio) -> Iterator[Panel]:
    def draw(axes: Axes) -> None:
        for index, (name, counts) in enumerate(result.expected.items()):
            axes.plot(result.years, counts, label=title(name), **line_style(index))
        axes.set(xlim=(result.years[0], result.years[-1]), ylim=(0, None))
        axes.set(xlabel="Year (calendar)", ylabel="Elements (expected number)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 5, 10]))
        legend(axes)

    if result.expected:
        yield Panel("Elements past each limit state", "Without repairs.", draw, wide=True)
