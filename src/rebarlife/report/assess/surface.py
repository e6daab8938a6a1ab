"""Figures of the surface: its damaged share against age, and maps of half-cell potentials."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from rebarlife.forecast.inspection.results import PotentialMap
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.report.assess.figures import shares_found
from rebarlife.report.common.ages import age_axis
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, Panel, legend, short

_EDGES = (-500, -425, -350, -275, -200, -125, -50)
_SHADES = ("#67001f", "#b2182b", "#d6604d", "#fddbc7", "#fef3e2", "#92c5de", "#4393c3", "#2166ac")
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_MOST_TICKS = 16
_MOST_MAPS = 6


def extent_panels(result: Assessment) -> Iterator[Panel]:
    if not (extent := result.extent):
        return
    found = [one[1:] for one in shares_found(result) if one[0] == extent.limit_state]

    def share(axes: Axes) -> None:
        low, mean, high = 100 * np.array([extent.p10, extent.mean, extent.p90])
        axes.plot(result.years, mean, color=COLOURS[0], label="mean")
        axes.fill_between(
            result.years, low, high, color=COLOURS[0], alpha=0.2, lw=0, label="80 % band"
        )
        marks.limit_line(axes, 100 * extent.limit, "repair limit")
        if found:
            ages, shares = zip(*((age, 100 * part) for age, part in found), strict=True)
            axes.plot(ages, shares, "o", color=INK, ms=3.5, label="found by survey")
        age_axis(axes, result)
        axes.set_ylim(0, min(axes.get_ylim()[1], 102))
        axes.set_ylabel("Share of the surface (%)")
        legend(axes)

    def chance(axes: Axes) -> None:
        axes.plot(result.years, 100 * np.array(extent.pf_curve), color=COLOURS[1])
        age_axis(axes, result)
        axes.set(ylim=(0, 102), ylabel=f"Chance of over {percent(extent.limit)} (%)")
        legend(axes)

    caption = f"The share that has reached {label(extent.limit_state)}, if nothing is repaired."
    yield Panel("Damaged share", caption, share, True, 1.9)
    yield Panel("Chance that repair is due", "That the share is over the repair limit.", chance)


def potential_maps(result: Assessment) -> Iterator[Panel]:
    for one in result.updating.maps[-_MOST_MAPS:] if result.updating else ():
        values = np.array([value for *_, value in one.readings])
        has_gaps = len({at[:2] for at in one.readings}) < len(one.rows) * len(one.columns)
        caption = (
            f"{one.file}: {len(values):,} readings, against copper sulphate. "
            f"{percent(float(np.mean(values < -350)), 2)} are below −350 mV, where ASTM C876 makes "
            f"corrosion likely (red), and {percent(float(np.mean(values > -200)), 2)} above "
            "−200 mV, where it makes it unlikely (blue). Cells are not to scale"
        )
        caption += ", and grey ones were not read." * has_gaps or "."
        height = float(np.clip(0.8 + 5 * len(one.rows) / len(one.columns), 2.0, 4.0))
        yield Panel(
            f"Half-cell potentials at {years(one.age)}",
            caption,
            partial(_map, one),
            True,
            height,
            0.8,
            1.0,
        )


def _map(one: PotentialMap, axes: Axes) -> None:
    """One outline for each shade, since a report holds no bitmap. The lowest reading is on top."""
    rows, columns, values = np.array(one.readings).T
    squares = np.column_stack([columns, rows])[:, None] + _CORNERS
    shades = np.searchsorted(_EDGES, values)
    for shade in np.unique(shades)[::-1]:
        outline = Path.make_compound_path_from_polys(squares[shades == shade])
        axes.add_artist(PathPatch(outline, color=_SHADES[shade], lw=0.2))
    axes.set(xlim=(-0.5, len(one.columns) - 0.5), ylim=(len(one.rows) - 0.5, -0.5))
    axes.set_facecolor("#bbbbbb")
    key = ScalarMappable(BoundaryNorm(_EDGES, len(_SHADES), extend="both"), ListedColormap(_SHADES))
    for axis, names in ((axes.xaxis, one.columns), (axes.yaxis, one.rows)):
        places = range(0, len(names), -(-len(names) // _MOST_TICKS))
        axis.set_ticks(places, [short(names[place], 8) for place in places])
    if one.has_axes:
        axes.invert_yaxis()
        axes.set(xlabel="x", ylabel="y")
    axes.grid(False)
    bar = axes.figure.colorbar(key, cax=axes.inset_axes((1.02, 0, 0.025, 1)))
    bar.set_label("Potential (mV CSE)")
