"""Calibrations in the terminal."""

from rich.console import Console

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.calibrate.model_error import ModelErrorFit
from rebarlife.analyses.calibrate.porous_ring import PorousRingFit
from rebarlife.analyses.calibrate.surface import PUBLISHED, SurfaceCalibration, SurfaceFit
from rebarlife.report.console import print_table, print_warnings, say


def print_calibration(console: Console, result: Calibration) -> None:
    if isinstance(result, SurfaceCalibration):
        _print_surface(console, result)
    elif isinstance(result, ModelErrorFit):
        _print_model_error(console, result)
    else:
        _print_porous_ring(console, result)
    print_warnings(console, result.warnings)
    console.print()
    # A wrapped line would not be TOML any more.
    console.print(result.toml, soft_wrap=True, end="")


def _print_surface(console: Console, result: SurfaceCalibration) -> None:
    dilatancy = f", dilatancy {result.dilatancy:g}°" if result.dilatancy else ""
    say(
        console,
        f"{result.samples - result.unconverged:,} of {result.samples:,} rings converged: "
        f"{result.material}, ultimate strain {result.ultimate_strain:g}{dilatancy}, "
        f"{result.elements} elements.",
    )
    print_table(
        console,
        ("Parameters", "Coefficient", "Cover exponent", "Strain exponent", "R²", "RMSE"),
        [*(_row(str(fit.parameters), fit) for fit in result.fits), _row("3, published", PUBLISHED)],
        numeric=range(1, 6),
    )
    console.print()
    say(
        console,
        "R² and RMSE are those of the natural logarithm. The rings crack at "
        f"{result.ratio_to_published:.2f} times the displacement of the published surface.",
    )


def _row(name: str, fit: SurfaceFit) -> tuple[str, ...]:
    constants = fit.coefficient, fit.cover_exponent, fit.strain_exponent
    return name, *(f"{each:.3f}" for each in constants), _score(fit.r_squared), _score(fit.rmse)


def _score(value: float | None) -> str:
    return "-" if value is None else f"{value:.4f}"


def _print_model_error(console: Console, result: ModelErrorFit) -> None:
    for note in result.notes:
        say(console, note)
    ratio, difference = result.multiplicative, result.additive
    print_table(
        console,
        ("Rust at cracking", "Mean", "Scatter"),
        [
            ("measured / predicted", f"{ratio.mean:.3f}", f"CoV {ratio.cov:.3f}"),
            ("  fitted lognormal", f"{ratio.lognormal_mean:.3f}", f"CoV {ratio.lognormal_cov:.3f}"),
            (
                "measured - predicted",
                f"{1000 * difference.mean:.1f} um",
                f"sd {1000 * difference.sd:.1f} um",
            ),
        ],
        numeric=(1, 2),
    )


def _print_porous_ring(console: Console, result: PorousRingFit) -> None:
    for note in result.notes:
        say(console, note)
    say(console, f"Thickness = {1000 * result.coefficient:.4g} um × (w/c)^{result.exponent:.3g}")
    say(
        console,
        f"The exponent's standard error is {result.exponent_error:.2g}. Of the natural logarithm, "
        f"R² is {_score(result.r_squared)} and the RMSE {_score(result.rmse)}.",
    )
