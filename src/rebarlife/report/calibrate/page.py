"""The report of a calibration, with its figures."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.calibrate.model_error import ModelErrorFit
from rebarlife.analyses.calibrate.porous_ring import PorousRingFit
from rebarlife.analyses.calibrate.presets import BAND, PresetFit
from rebarlife.analyses.calibrate.surface import SurfaceCalibration
from rebarlife.arrays import Array
from rebarlife.probability import Lognormal
from rebarlife.report.calibrate import notes, presets, summary
from rebarlife.report.common.client import for_client
from rebarlife.report.media.canvas import COLOURS, FAINT, INK, Panel, legend
from rebarlife.report.media.document import Action, Document, PageOne, Section

_MOST_DOTS = 1500


def document(result: Calibration) -> Document:
    verdict, tables = summary(result)
    first, *panels = _panels(result)
    rests_on, unchecked = _basis(result)
    page = PageOne(
        actions=[Action("In later forecasts", "Use the fitted values, which the appendix lists.")],
        grid=tables[0],
        figure=first,
        rests_on=[rests_on],
        unchecked=[unchecked],
        subject="fit",
    )
    sections = [Section("Results", grids=tables[1:], panels=panels)]
    appendix = [
        Section("For a case file", code=[result.toml]),
        Section("Notes", items=notes(result)),
    ]
    subject = presets.subject(result) if isinstance(result, PresetFit) else "Cover cracking"
    return for_client("Calibration", subject, verdict, result.warnings, page, sections, appendix)


def _basis(result: Calibration) -> tuple[str, str]:
    count = len(next(iter(result.points.values())))
    if isinstance(result, SurfaceCalibration):
        return f"{count:,} rings, solved by finite elements.", "No measurement took part."
    if isinstance(result, PresetFit) and result.left_out:
        return f"{count:,} records.", "Mixes and exposures outside the range of the records."
    return f"{count:,} records.", "Any record other than those that it was fitted to."


def _panels(result: Calibration) -> Iterator[Panel]:
    def column(name: str, scale: float = 1000.0) -> Array:
        return np.asarray(scale * np.array(result.points[name], dtype=float))

    if isinstance(result, PresetFit):
        scale, unit = (1e12, "1e-12 m²/s") if result.unit == "m2/s" else (1, result.unit)
        measured = column("measured", scale)
        forecast = column("left_out" if result.left_out else "fitted", scale)
        caption = f"Each {result.group} is forecast by a fit to the others."
        names = f"Forecast ({unit})", f"Measured ({unit})"
        yield Panel(
            "Records against the fit",
            caption if result.left_out else "The fit was made to these same records.",
            partial(_banded_parity, forecast, measured, names, result.log_sd),
        )
        draw = partial(_by_ratio, column("water_binder_ratio", 1), measured / forecast)
        yield Panel("What the fit leaves", "A trend here is one that the fit misses.", draw)
    elif isinstance(result, PorousRingFit):
        ratios = column("water_cement_ratio", 1)
        draw = partial(_porous_ring, result, ratios, column("thickness"))
        yield Panel("The porous ring", "Measurements and the fitted power law.", draw)
    elif isinstance(result, ModelErrorFit):
        measured, predicted = column("measured"), column("predicted")
        names = "Predicted rust at cracking (µm)", "Measured rust at cracking (µm)"
        yield Panel("Tests against the model", "", partial(_parity, predicted, measured, names))
        draw = partial(_ratios, result, measured / predicted)
        yield Panel("The multiplicative error", "With the lognormal fitted to it.", draw)
        draw = partial(_differences, measured - predicted)
        yield Panel("The additive error", "The tests in the table's order.", draw)
    else:
        step = -(-result.samples // _MOST_DOTS)
        solved, fitted = column("displacement")[::step], column("fitted")[::step]
        names = "Response surface (µm)", "Finite elements (µm)"
        caption = f"The displacement that cracks the cover, for {len(solved):,} of the rings."
        yield Panel(
            "Rings against the fitted surface", caption, partial(_parity, fitted, solved, names)
        )


def _parity(x: Array, y: Array, names: tuple[str, str], axes: Axes) -> None:
    few = len(x) < 200
    axes.plot(x, y, "o", color=COLOURS[0], ms=3.5 if few else 1.5, alpha=0.9 if few else 0.4, mew=0)
    top = 1.05 * np.nanmax([x, y])
    axes.plot([0, top], [0, top], color=INK, lw=0.8, label="equal")
    axes.set(xlim=(0, top), ylim=(0, top), xlabel=names[0], ylabel=names[1])
    legend(axes)


def _banded_parity(x: Array, y: Array, names: tuple[str, str], log_sd: float, axes: Axes) -> None:
    ends, factor = np.array([0, 1.05 * max(x.max(), y.max())]), np.exp(BAND * log_sd)
    axes.fill_between(ends, ends / factor, ends * factor, color=FAINT, lw=0, label="10 to 90 %")
    _parity(x, y, names, axes)


def _by_ratio(water_binder_ratios: Array, misfits: Array, axes: Axes) -> None:
    axes.plot(water_binder_ratios, misfits, "o", color=COLOURS[0], ms=3, alpha=0.6, mew=0)
    axes.axhline(1, color=INK, lw=0.8)
    axes.set(ylim=(0, None), xlabel="Water-binder ratio (–)", ylabel="Measured over forecast (–)")


def _ratios(result: ModelErrorFit, ratios: Array, axes: Axes) -> None:
    bins = min(round(2 * len(ratios) ** (1 / 3)) + 2, 40)
    axes.hist(ratios, bins, density=True, color=COLOURS[5], edgecolor="white")
    fit = result.multiplicative
    if fit.lognormal_cov > 1e-6:
        z = np.linspace(-3.5, 3, 120)
        values = Lognormal(fit.lognormal_mean, fit.lognormal_mean * fit.lognormal_cov).from_normal(
            z
        )
        density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / np.gradient(values, z)
        axes.plot(values, density, color=INK, lw=1.1)
    axes.set(xlim=(0, None), xlabel="Measured over predicted rust (–)", ylabel="Density (–)")


def _differences(differences: Array, axes: Axes) -> None:
    axes.plot(np.arange(1, len(differences) + 1), differences, "o", color=COLOURS[0], ms=3.5)
    axes.axhline(0, color=INK, lw=0.8)
    axes.set(xlabel="Test (number)", ylabel="Measured less predicted rust (µm)")


def _porous_ring(result: PorousRingFit, ratios: Array, thicknesses: Array, axes: Axes) -> None:
    axes.plot(ratios, thicknesses, "o", color=COLOURS[0])
    along = np.linspace(ratios.min(), ratios.max(), 50)
    axes.plot(along, 1000 * result.thickness_at(along), color=INK, lw=1.1)
    axes.set(ylim=(0, None), xlabel="Water-cement ratio (–)", ylabel="Thickness (µm)")
