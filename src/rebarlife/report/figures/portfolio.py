"""The figures of a portfolio."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rebarlife.analyses.portfolio.results import Portfolio
from rebarlife.inputs.schema.targets import LIMIT_STATES
from rebarlife.report.cells import title
from rebarlife.report.media.canvas import Panel, legend, line_style


def outlook(result: Portfolio) -> Iterator[Panel]:
    def draw(axes: Axes) -> None:
        for name, counts in result.expected.items():
            axes.plot(
                result.years, counts, label=title(name), **line_style(LIMIT_STATES.index(name))
            )
        axes.set(xlim=(result.years[0], result.years[-1]), ylim=(0, None))
        axes.set(xlabel="Year (calendar)", ylabel="Elements (expected number)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 5, 10]))
        legend(axes)

    if result.expected:
        yield Panel("Elements past each limit state", "Without repairs.", draw, wide=True)
