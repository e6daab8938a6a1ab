"""The constants of the two regressions behind the presets, for a case that has fitted its own."""

from typing import Any

from rebarlife.inputs.schema.keys import POSITIVE, ZERO_TO_ONE, Table, quantity_key
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range
from rebarlife.models.ingress.mix import (
    MIGRATION_FIT,
    MIGRATION_RATIO,
    SURFACE_FIT,
    SURFACE_RATIO,
)

_SLOPE = Range(-20.0, 20.0)
_LOG_SD = Range(high=3.0)


def _constant(
    about: str,
    default: object,
    limits: Range = _SLOPE,
    dimension: units.Dimension = units.NUMBER,
) -> Any:
    return quantity_key(about, dimension, limits, default=default, may_be_random=False)


def _term(addition: str, default: float) -> Any:
    about = f"change in the logarithm per fraction of {addition}"
    return _constant(about, default, Range(-30.0, 30.0))


def _reach(what: str, default: float) -> Any:
    return _constant(f"{what} among the records", default, ZERO_TO_ONE, units.FRACTION)


def _content(zone: str, default: float) -> Any:
    about = f"median content in the {zone} zone at a water-binder ratio of {SURFACE_RATIO:.2f}"
    return _constant(about, f"{default} % binder", POSITIVE, units.CHLORIDE)


class OwnMigrationFit(Table):
    coefficient: Quantity | None = _constant(
        f"median migration coefficient of CEM I at a water-binder ratio of {MIGRATION_RATIO:.2f}",
        f"{MIGRATION_FIT.coefficient} m2/s",
        POSITIVE,
        units.DIFFUSIVITY,
    )
    ratio_exponent: Quantity | None = _constant(
        "exponent of the water-binder ratio", MIGRATION_FIT.ratio_exponent
    )
    fly_ash: Quantity | None = _term("fly ash", MIGRATION_FIT.fly_ash)
    slag: Quantity | None = _term("slag", MIGRATION_FIT.slag)
    silica_fume: Quantity | None = _term("silica fume", MIGRATION_FIT.silica_fume)
    log_sd: Quantity | None = _constant("sd of the logarithm", MIGRATION_FIT.log_sd, _LOG_SD)
    lowest_ratio: Quantity | None = _reach("lowest ratio", MIGRATION_FIT.lowest_ratio)
    highest_ratio: Quantity | None = _reach("highest ratio", MIGRATION_FIT.highest_ratio)
    most_fly_ash: Quantity | None = _reach("most fly ash", MIGRATION_FIT.most_fly_ash)
    most_slag: Quantity | None = _reach("most slag", MIGRATION_FIT.most_slag)


class OwnSurfaceFit(Table):
    tidal: Quantity | None = _content("tidal", SURFACE_FIT.tidal)
    splash: Quantity | None = _content("splash", SURFACE_FIT.splash)
    submerged: Quantity | None = _content("submerged", SURFACE_FIT.submerged)
    ratio_exponent: Quantity | None = _constant(
        "exponent of the water-binder ratio", SURFACE_FIT.ratio_exponent
    )
    log_sd: Quantity | None = _constant("sd of the logarithm", SURFACE_FIT.log_sd, _LOG_SD)
    lowest_ratio: Quantity | None = _reach("lowest ratio", SURFACE_FIT.lowest_ratio)
    highest_ratio: Quantity | None = _reach("highest ratio", SURFACE_FIT.highest_ratio)
