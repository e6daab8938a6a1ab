"""Panels, their common look, and turning them into SVG or one Matplotlib figure."""

import html
import io
import math
import re
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from rebarlife.report.media.console import printable

# Okabe and Ito's colours, which colour-blind readers can tell apart; dashes back them up in print.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#222222", "#8C8C8C")
DASHES = ("-", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (5, 1.5, 1.2, 1.5)), (0, (9, 2)))
INK, MUTED, FAINT = "#222222", "#5F6B76", "#E3E7EB"

_WIDTH = 3.55
_BOTTOM, _TOP = 0.42, 0.14
_LETTER, _HANDLE = 0.052, 0.35
"""About how wide these are in a legend, in inches."""
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "text.usetex": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 7.5,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "legend.fontsize": 6.8,
    "legend.title_fontsize": 6.8,
    "legend.frameon": False,
    "legend.borderaxespad": 0,
    "legend.borderpad": 0.2,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
}
# Matplotlib's settings are global, and the web page draws from several threads.
_DRAWING = threading.RLock()


class Panel(NamedTuple):
    """One chart. `left` and `right` are its margins, and `height` its height, in inches.

    `name` is what `plot` calls it, where that is not its title.
    """

    title: str
    caption: str
    draw: Callable[[Axes], object]
    wide: bool = False
    height: float = 2.55
    left: float = 0.62
    right: float = 0.16
    name: str = ""


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def short(text: str, most: int = 32) -> str:
    """Users' text, as a label has room for it."""
    text = printable(text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def legend(axes: Axes, named: Sequence[tuple[Artist, str]] = (), title: str = "") -> None:
    """A legend below the axes, where it hides no data; by default of all that has a label."""
    if not (named := named or list(zip(*axes.get_legend_handles_labels(), strict=True))):
        return
    lengths = [len(name) for _, name in named]
    room = max(_WIDTH, axes.bbox.width / axes.figure.dpi)

    def fits(columns: int) -> bool:
        longest = [max(column) for column in np.array_split(lengths, columns)]
        return bool(_LETTER * sum(longest) + _HANDLE * columns < room)

    figure = axes.figure
    below = axes.transAxes + ScaledTranslation(0, -_BOTTOM, figure.dpi_scale_trans)
    box = axes.legend(
        [handle for handle, _ in named],
        ["x"] * len(named),
        title=title or None,
        ncols=max(filter(fits, range(1, len(named) + 1)), default=1),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=blended_transform_factory(figure.transSubfigure, below),
    )
    # Given the names at once, Matplotlib would drop one that starts with an underscore.
    for text, (_, name) in zip(box.get_texts(), named, strict=True):
        text.set_text(name)


@contextmanager
def _styled(salt: str = "") -> Iterator[None]:
    # From Matplotlib's own defaults, so that a user's settings change nothing.
    defaults: Any = matplotlib.rcParamsDefault
    settings = {key: defaults[key] for key in defaults if key != "backend"}
    settings |= _STYLE | {"svg.hashsalt": salt}
    with _DRAWING, matplotlib.rc_context(settings), warnings.catch_warnings():
        # Text stays text in the SVG, so it is the reader's fonts that need the glyph.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _box(panel: Panel, width: float, extra: float) -> tuple[float, float, float, float]:
    """Fixed margins, with `extra` inches below: a layout engine would draw everything twice."""
    height = panel.height + extra
    inner = (width - panel.left - panel.right) / width, (panel.height - _BOTTOM - _TOP) / height
    return panel.left / width, (_BOTTOM + extra) / height, *inner


def svg(panel: Panel, name: str) -> str:
    """The panel as an element for a page, on which `name` is unique."""
    width = 2 * _WIDTH + 0.2 if panel.wide else _WIDTH
    text = io.StringIO()
    with _styled(name):
        figure = Figure((width, panel.height))
        axes = figure.add_axes(_box(panel, width, 0))
        panel.draw(axes)
        if box := axes.get_legend():
            extra = box.get_window_extent().height / figure.dpi + 0.03
            figure.set_figheight(panel.height + extra)
            axes.set_position(_box(panel, width, extra))
        figure.savefig(
            text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    markup = text.getvalue()
    size = re.search(r'viewBox="[^"]*"', markup)
    assert size
    body = re.sub(r'<g id="[^"]*"', "<g", markup[markup.index(">", size.end()) + 1 :])
    body = re.sub(r"<style.*?</style>", "", body, flags=re.DOTALL)
    return f'<svg {size[0]} role="img" aria-label="{html.escape(printable(panel.title))}">{body}'


class _ShownFigure(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_svg_(self) -> str:
        text = io.StringIO()
        with _styled():
            self.savefig(text, format="svg")
        return text.getvalue()


def draw_on(axes: Axes, panel: Panel) -> None:
    """On a user's own axes, in the user's own style but for the legend."""
    kept = {key: value for key, value in _STYLE.items() if key.startswith(("text.", "legend."))}
    with _DRAWING, matplotlib.rc_context(kept):
        before = set(axes.findobj(Text)) - {*axes.get_xticklabels(), *axes.get_yticklabels()}
        own_legend = axes.get_legend()
        panel.draw(axes)
        for text in (set(axes.findobj(Text)) - before) | {axes.xaxis.label, axes.yaxis.label}:
            text.set_parse_math(False)
        if (box := axes.get_legend()) and box is not own_legend:
            # Under these axes, which need not be in the middle of their figure.
            inches = 4 * axes.xaxis.label.get_fontproperties().get_size() / 72
            drop = ScaledTranslation(0, -inches, axes.figure.dpi_scale_trans)
            box.set_bbox_to_anchor((0.5, 0), axes.transAxes + drop)


def one_figure(title: str, panels: Sequence[Panel]) -> Figure:
    wide, narrow = ([panel for panel in panels if panel.wide == kind] for kind in (True, False))
    columns = 2 if len(narrow) > 1 or wide else 1
    heights = [panel.height for panel in wide] + [2.8] * math.ceil(len(narrow) / 2)
    with _styled():
        figure = _ShownFigure((4.6 * columns, 1.15 * sum(heights) + 0.4), layout="constrained")
        figure.suptitle(short(title, 90), fontweight="bold", fontsize=10)
        grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
        for index, panel in enumerate([*wide, *narrow]):
            row, column = divmod(index - len(wide), 2)
            cell = grid[index, :] if panel.wide else grid[len(wide) + row, column]
            axes = figure.add_subfigure(cell).add_subplot()
            axes.set_title(short(panel.title, 60), loc="left", pad=12)
            panel.draw(axes)
    return figure
