"""The porous ring's thickness as a power of the water-cement ratio. Baji et al., Fig. 9."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rebarlife.analyses.calibrate import fitting
from rebarlife.arrays import Array
from rebarlife.errors import InputError, located
from rebarlife.forecast.result_base import Result
from rebarlife.inputs.records.laboratory import POROUS_RINGS, read_results
from rebarlife.inputs.tables import Source, TableOptions


@dataclass(frozen=True, repr=False)
class PorousRingFit(Result):
    """Thickness (mm) = `coefficient` × (w/c)^`exponent`. R² and RMSE are of its logarithm."""

    coefficient: float
    exponent: float
    exponent_error: float
    r_squared: float | None
    rmse: float
    points: fitting.Points = field(repr=False)
    toml: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def thickness_at(self, water_cement_ratio: Array) -> Array:
        return self.coefficient * water_cement_ratio**self.exponent

    def to_dict(self) -> dict[str, Any]:
        return fitting.as_listed(self)


def fit_porous_ring(table: Source, *, options: TableOptions | None = None) -> PorousRingFit:
    results = read_results(table, POROUS_RINGS, options)
    ratio, thickness = results.values["water_cement_ratio"], results.values["thickness"]
    with located(file=results.file):
        if np.ptp(np.log(ratio)) < 1e-3:
            raise InputError("all rows have one water-cement ratio", "Add results for another.")
        law = fitting.power_law(thickness, [ratio])
        exponent, coefficient = round(law.exponents[0], 9) + 0.0, f"{1000 * law.coefficient:.4g} um"
        fix = "The law needs a thickness that grows with the ratio: check the table."
        fitting.require_accepted("porous_ring_exponent", exponent, fix)
        fitting.require_accepted("porous_ring_coefficient", coefficient, fix)
    error = law.rmse / float(np.sqrt(len(ratio) * np.var(np.log(ratio))))
    warnings = results.warnings
    if exponent < 2 * error:
        warnings += (
            f"The exponent {exponent:.2g} is within two standard errors of 0, so these results "
            "hardly show that the thickness depends on the water-cement ratio.",
        )
    return PorousRingFit(
        coefficient=law.coefficient,
        exponent=exponent,
        exponent_error=error,
        r_squared=law.r_squared,
        rmse=law.rmse,
        points={
            "row": results.rows,
            "water_cement_ratio": fitting.column(ratio),
            "thickness": fitting.column(thickness),
            "fitted": fitting.column(law.fitted),
        },
        toml=(
            "[cover_cracking]\n"
            f"# From {len(ratio)} results with w/c of {ratio.min():.3g} to {ratio.max():.3g}.\n"
            f'porous_ring_coefficient = "{coefficient}"\n'
            f"porous_ring_exponent = {exponent:.4g}\n"
        ),
        notes=results.notes,
        warnings=warnings,
    )
