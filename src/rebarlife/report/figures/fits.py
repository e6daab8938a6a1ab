"""The figures of fit and calibrate."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.calibrate.model_error import ModelErrorFit
from rebarlife.analyses.calibrate.porous_ring import PorousRingFit
from rebarlife.analyses.fit import Fit, ProfileFit
from rebarlife.arrays import Array
from rebarlife.forecast.wording import years
from rebarlife.inputs.values.units import DIFFUSIVITY
from rebarlife.models.ingress import chloride
from rebarlife.probability import Lognormal
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import COLOURS, INK, MUTED, Panel, legend, short

MOST_CORES = 24
_MOST_DOTS = 1500


def profiles(result: Fit) -> Iterator[Panel]:
    for profile in result.profiles[:MOST_CORES]:
        caption = f"Unidentifiable, since {profile.reason}." if profile.reason else ""
        title = f"Core {short(profile.name)}, at {years(profile.age)}"
        yield Panel(title, caption, partial(_profile, profile), height=2.1)
    fitted = [(p.age, p.apparent_diffusion) for p in result.profiles if p.apparent_diffusion]
    if result.ageing is not None and fitted:
        caption = f"The slope gives an ageing exponent of {result.ageing:.2g}."
        yield Panel(
            "Diffusion against age", caption, partial(_ageing, np.array(fitted), result.ageing)
        )


def _profile(profile: ProfileFit, axes: Axes) -> None:
    kinds = {
        "reading": ("o", COLOURS[0], lambda point: point.used and not point.censored),
        "left out": ("x", MUTED, lambda point: not point.used),
        "below this limit": ("v", COLOURS[1], lambda p: p.used and p.censored == "below"),
        "above this limit": ("^", COLOURS[1], lambda p: p.used and p.censored == "above"),
    }
    for text, (marker, colour, belongs) in kinds.items():
        if points := [(p.depth, p.content) for p in filter(belongs, profile.points)]:
            axes.plot(
                *np.array(points).T, marker, color=colour, label=text, zorder=3, clip_on=False
            )
    if profile.apparent_diffusion and profile.surface is not None:
        depths = np.linspace(0, 1.05 * max(point.depth for point in profile.points), 80)
        spread = DIFFUSIVITY.unit("m2/s").to_internal(profile.apparent_diffusion) * profile.age
        argument = chloride.erfc_argument(depths, spread)
        contents = chloride.content(argument, profile.surface, profile.initial or 0.0)
        axes.plot(depths, contents, color=INK, lw=1.1, label="fit")
    axes.set(
        xlim=(0, None), ylim=(0, None), xlabel="Depth (mm)", ylabel=f"Chloride ({profile.unit})"
    )
    if profile.points:
        legend(axes)


def _ageing(fitted: Array, exponent: float, axes: Axes) -> None:
    ages, coefficients = fitted[:, 0], 1e12 * fitted[:, 1]
    axes.plot(ages, coefficients, "o", color=COLOURS[0])
    ends = np.array([ages.min(), ages.max()])
    centre = np.exp(np.log(coefficients * ages**exponent).mean())
    axes.plot(ends, centre * ends**-exponent, color=INK, lw=1.1)
    for which in "xy":
        marks.log_axis(axes, which)
    axes.set(xlabel=marks.AGE_LABEL, ylabel="Apparent diffusion (1e-12 m²/s)")


def calibration(result: Calibration) -> Iterator[Panel]:
    def column(name: str, scale: float = 1000.0) -> Array:
        return np.asarray(scale * np.array(result.points[name], dtype=float))

    if isinstance(result, PorousRingFit):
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
    axes.plot(along, 1000 * result.coefficient * along**result.exponent, color=INK, lw=1.1)
    axes.set(ylim=(0, None), xlabel="Water-cement ratio (–)", ylabel="Thickness (µm)")
