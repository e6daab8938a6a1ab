"""A calibration in the terminal and as sheets."""

from collections.abc import Sequence

from rich.console import Console

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.calibrate.model_error import ModelErrorFit
from rebarlife.analyses.calibrate.porous_ring import PorousRingFit
from rebarlife.analyses.calibrate.presets import PresetFit
from rebarlife.analyses.calibrate.surface import PUBLISHED, SurfaceCalibration, SurfaceFit
from rebarlife.report.calibrate import presets
from rebarlife.report.common.sheet_parts import notes_sheet, with_unit
from rebarlife.report.media.console import print_grids, print_toml, print_warnings, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet, by_columns


def print_text(console: Console, result: Calibration) -> None:
    verdict, tables = summary(result)
    say(console, verdict, "bold")
    for note in notes(result):
        say(console, note)
    print_grids(console, tables)
    print_warnings(console, result.warnings)
    print_toml(console, result.toml)


def notes(result: Calibration) -> tuple[str, ...]:
    return () if isinstance(result, SurfaceCalibration) else result.notes


def summary(result: Calibration) -> tuple[str, list[Grid]]:
    """The result in a sentence, and its figures."""
    if isinstance(result, PresetFit):
        return presets.verdict(result), presets.grids(result)
    if isinstance(result, SurfaceCalibration):
        verdict, table = _surface(result)
    elif isinstance(result, ModelErrorFit):
        verdict, table = _model_error(result)
    else:
        verdict, table = _porous_ring(result)
    return verdict, [table]


def _surface(result: SurfaceCalibration) -> tuple[str, Grid]:
    dilatancy = f", dilatancy {result.dilatancy:g}°" if result.dilatancy else ""
    verdict = (
        f"{result.samples - result.unconverged:,} of {result.samples:,} rings converged: "
        f"{result.material}, ultimate strain {result.ultimate_strain:g}{dilatancy}, "
        f"{result.elements} elements, seed {result.seed}."
    )
    return verdict, Grid(
        "",
        ("Parameters", "Coefficient", "Cover exponent", "Strain exponent", "R²", "RMSE"),
        [*(_row(str(fit.parameters), fit) for fit in result.fits), _row("3, published", PUBLISHED)],
        (1, 2, 3, 4, 5),
        "R² and RMSE are those of the natural logarithm. The rings crack at "
        f"{result.ratio_to_published:.2f} times the displacement of the published surface.",
    )


def _row(name: str, fit: SurfaceFit) -> tuple[str, ...]:
    constants = fit.coefficient, fit.cover_exponent, fit.strain_exponent
    return name, *(f"{each:.3f}" for each in constants), _score(fit.r_squared), _score(fit.rmse)


def _score(value: float | None) -> str:
    return "-" if value is None else f"{value:.4f}"


def _model_error(result: ModelErrorFit) -> tuple[str, Grid]:
    ratio, difference = result.multiplicative, result.additive
    verdict = (
        f"In {len(result.points['measured'])} tests, the cover cracked at {ratio.mean:.2f} times "
        f"the predicted rust on average, with a CoV of {ratio.cov:.2f}."
    )
    rows: list[tuple[str, ...]] = [
        ("measured / predicted", f"{ratio.mean:.3f}", f"CoV {ratio.cov:.3f}"),
        ("its fitted lognormal", f"{ratio.lognormal_mean:.3f}", f"CoV {ratio.lognormal_cov:.3f}"),
        (
            "measured - predicted",
            f"{1000 * difference.mean:.1f} um",
            f"sd {1000 * difference.sd:.1f} um",
        ),
    ]
    return verdict, Grid("", ("Rust at cracking", "Mean", "Scatter"), rows, (1, 2))


def _porous_ring(result: PorousRingFit) -> tuple[str, Grid]:
    verdict = f"Thickness = {1000 * result.coefficient:.4g} um × (w/c)^{result.exponent:.3g}."
    row = (
        f"{result.exponent:.3g}",
        f"{result.exponent_error:.2g}",
        *map(_score, (result.r_squared, result.rmse)),
    )
    note = "R² and RMSE are those of the natural logarithm."
    return verdict, Grid("", ("Exponent", "Std. error", "R²", "RMSE"), [row], (0, 1, 2, 3), note)


def sheets(result: Calibration) -> list[Sheet]:
    own_units = {"fitted": "mm"}
    if isinstance(result, PresetFit):
        own_units = dict.fromkeys(("measured", "fitted", "left_out"), result.unit)
    columns: dict[str, Sequence[object]] = {
        f"{name} ({own_units[name]})" if name in own_units else with_unit(name): values
        for name, values in result.points.items()
    }
    return [
        by_columns("Points", columns),
        notes_sheet("Calibration", [result.toml, *notes(result)], result.warnings),
    ]
