"""Two pictures of the scores. They hold counts alone: the records are not ours to publish."""

import io
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from rebarlife.report.media.canvas import COLOURS, INK, Panel, one_figure
from scripts.evidence.scoring import Line, Topic

_COLOURS = {"published": COLOURS[1], "measured": COLOURS[0]}
_DASHES = {"published": "--", "measured": "-"}
_BANDS = np.linspace(0, 1, 11)
# The edges of the bins, in doublings, and the ticks. The outer bins take all that lies beyond.
_COARSE = np.arange(-5.25, 3.5, 0.5), ("1/32", "1/16", "1/8", "1/4", "1/2", "1", "2", "4", "8")
_FINE = np.arange(-1.05, 0.6, 0.1), ("0.5", "0.6", "0.8", "1", "1.2", "1.4")


def _style(line: Line) -> dict[str, str]:
    label = f"{line.defaults} ({line.standing})"
    return {"color": _COLOURS[line.defaults], "linestyle": _DASHES[line.defaults], "label": label}


def _coverage(lines: Sequence[Line], axes: Axes) -> None:
    axes.plot([0, 100], [0, 100], color=INK, lw=0.7)
    for line in lines:
        if line.score.levels is not None:
            held = [100 * line.score.shares(band)[1] for band in _BANDS[:-1]]
            axes.plot(100 * _BANDS[:-1], held, marker="o", ms=3, **_style(line))
    axes.set(xlim=(0, 100), ylim=(-2, 100), xlabel="Band (%)", ylabel="Records inside it (%)")
    axes.legend(loc="upper left", borderaxespad=0.4)


def _ratios(lines: Sequence[Line], axes: Axes) -> None:
    doublings = [np.log2(line.score.ratios) for line in lines]
    is_close = np.mean(np.abs(np.concatenate(doublings)) < 1) > 0.98
    edges, ticks = _FINE if is_close else _COARSE
    for line, values in zip(lines, doublings, strict=True):
        counts = np.histogram(np.clip(values, edges[0], edges[-1]), edges)[0]
        axes.stairs(100 * counts / counts.sum(), edges, lw=1.4, **_style(line))
    axes.axvline(0, color=INK, lw=0.7)
    axes.set_xticks(np.log2([float(Fraction(tick)) for tick in ticks]), ticks)
    axes.set(xlabel="Measured over median forecast (–)", ylabel="Records (%)")
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    axes.legend(loc="upper left", borderaxespad=0.4)


def _save(
    topics: Sequence[Topic], title: str, draw: Callable[[Sequence[Line], Axes], None], path: Path
) -> None:
    drawn = {
        topic.title: [line for line in topic.lines if line.is_drawn and len(line.score)]
        for topic in topics
    }
    panels = [Panel(name, "", partial(draw, lines)) for name, lines in drawn.items() if lines]
    figure, picture = one_figure(title, panels), io.BytesIO()
    figure.set_size_inches(7.6, 7.2)
    figure.savefig(picture, format="png", dpi=110)
    Image.open(picture).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(
        path, optimize=True
    )


def draw(topics: Sequence[Topic], folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    _save(topics, "Do the bands hold?", _coverage, folder / "coverage.png")
    _save(topics, "Measured over forecast", _ratios, folder / "ratios.png")
