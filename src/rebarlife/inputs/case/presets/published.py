"""The published set: tables by exposure class, binder and water-cement ratio.

Source: the JCSS Probabilistic Model Code, "Environmental Exposure for Reinforced Concrete"
(Val, Andrade and Vrouwenvelder), which draws on fib Bulletin 34.
"""

import math
from collections.abc import Mapping
from itertools import pairwise

from rebarlife.inputs.case.presets.facts import (
    BINDER,
    CLASS,
    JCSS,
    RATIO,
    Facts,
    NoPreset,
    Preset,
    PresetSet,
    has_equivalent_ratio,
)
from rebarlife.inputs.schema.exposure import CLASSES, ZONES_OF
from rebarlife.inputs.schema.keys import beta, lognormal, normal

CRITICAL = beta(0.6, 0.15, [0.2, 2], "% binder")
CONVECTION_ZONE = beta(8.9, 5.6, [0, 50], "mm")

_Table = Mapping[str, tuple[float | None, ...]]
_RATIOS = (0.35, 0.40, 0.45, 0.50, 0.55, 0.60)
_MIGRATION: _Table = {
    "CEM I": (None, 8.9, 10.0, 15.8, 19.7, 25.0),
    "CEM I + fly ash": (None, 5.6, 6.9, 9.0, 10.9, 14.9),
    "CEM I + silica fume": (4.4, 4.8, None, None, 5.3, None),
    "CEM III/B": (None, 1.4, 1.9, 2.8, 3.0, 3.4),
}
_INVERSE_RESISTANCE: _Table = {
    "CEM I": (None, 3.1, 5.2, 6.8, 9.8, 13.4),
    "CEM I + fly ash": (None, 0.3, 1.9, 2.4, 6.5, 8.3),
    "CEM I + silica fume": (3.5, 5.5, None, None, 16.5, None),
    "CEM III/B": (None, 8.3, 16.9, 26.6, 44.3, 80.0),
}
_AGEING = {"CEM I": (0.30, 0.12), "CEM I + fly ash": (0.60, 0.15), "CEM III/B": (0.45, 0.20)}
_MARINE_BINDER = {
    "CEM I": 1.0,
    "CEM I + fly ash": 1.2,
    "CEM I + silica fume": 1.2,
    "CEM III/B": 1.05,
}
_MARINE_CLASS = {"XS1": (0.4, 0.30), "XS2": (2.0, 0.15), "XS3": (1.0, 0.25)}
_RATE_MEANS = dict(zip(CLASSES, (1, 4, 2, 5, 4, 30, 30, 30, 10, 70), strict=True))
_RATE_COVS = dict(zip(CLASSES, (0.65, 0.65, 0.65, 0.9, 0.6, 0.9, 0.6, 0.6, 0.6, 0.9), strict=True))


def model_caution(facts: Facts) -> str:
    if facts.given.get("chloride.model") == "fick":
        return "this preset was fitted for the fib model, and means something else in fick."
    return ""


def migration_caution(facts: Facts) -> str:
    return facts.reference_age_caution() or model_caution(facts)


def chloride_class(facts: Facts) -> str:
    exposure = facts.choice(CLASS)
    if exposure.startswith("XC"):
        raise NoPreset(f"{exposure} has no preset for it", "Give it, or name an XS or XD class.")
    return exposure


def marine_content(exposure: str, binder_factor: float, ratio: float) -> tuple[float, float, str]:
    """Its mean, CoV and unit."""
    factor, cov = _MARINE_CLASS[exposure]
    # The source prints "% of concrete"; docs/reference/presets.md says why that cannot be meant.
    return round(2.5 * binder_factor * 2.5 * ratio * factor, 9), cov, "% binder"


def roadside_content(facts: Facts, distance: float, height: float) -> tuple[float, float, str]:
    """Its mean, CoV and unit, at a place in mm."""
    distance, height = distance / 10, height / 10
    mean = 0.465 - 0.051 * math.log1p(distance) - 0.00065 * (distance + 1) ** -0.187 * height
    return round(mean, 9), 0.75, "% concrete"


def require_chloride(facts: Facts, mean: float) -> None:
    if mean <= 0:
        raise NoPreset(
            f"its preset gives no chloride for {', '.join(facts.used.values())}",
            "Check these and their units, or give this key from cores.",
        )


def inverse_resistance(mean: float) -> dict[str, object]:
    return normal(mean, 0.69 * mean**0.78, "1e-11 (m2/s)/(kg/m3)")


def corrosion_rate(facts: Facts) -> dict[str, object]:
    exposure = facts.choice(CLASS)
    return lognormal(_RATE_MEANS[exposure], _RATE_COVS[exposure], "um/year")


def _binder(facts: Facts) -> str:
    if not has_equivalent_ratio(facts.given):
        raise NoPreset
    return facts.choice(BINDER)


def _interpolated(table: _Table, facts: Facts) -> float:
    binder, ratio = _binder(facts), round(facts.number(RATIO), 9)
    cells = list(zip(_RATIOS, table[binder], strict=True))
    known = {at: value for at, value in cells if value is not None}
    if ratio in known:
        return known[ratio]
    for low, high in pairwise(_RATIOS):
        if low < ratio < high and low in known and high in known:
            return round(known[low] + (known[high] - known[low]) * (ratio - low) / (high - low), 9)
    raise NoPreset


def _diffusion(facts: Facts) -> Preset:
    if "migration_fit" in facts.tables:
        raise NoPreset
    mean = _interpolated(_MIGRATION, facts)
    raw = {"distribution": "normal", "mean": mean, "cov": 0.2, "unit": "1e-12 m2/s"}
    return facts.preset(raw, JCSS, migration_caution(facts))


def _ageing(facts: Facts) -> Preset:
    if (binder := _binder(facts)) not in _AGEING:
        raise NoPreset
    caution = model_caution(facts)
    if (exposure := facts.given.get(CLASS)) in ("XS1", "XD1"):
        caution = f"the preset is for splash, tidal and submerged concrete, not for {exposure}."
    with_fly_ash = (
        "this exponent is for fly ash of at least 20 % of the cement, and flatters a mix with "
        f"less. For that, give concrete.fly_ash in place of {BINDER}."
    ) * (binder == "CEM I + fly ash")
    return facts.preset(beta(*_AGEING[binder], [0, 1]), JCSS, caution, with_fly_ash)


def _surface(facts: Facts) -> Preset:
    exposure = chloride_class(facts)
    if exposure in ZONES_OF and "surface_fit" in facts.tables:
        raise NoPreset
    if exposure in _MARINE_CLASS:
        factor = _MARINE_BINDER[_binder(facts)]
        mean, cov, unit = marine_content(exposure, factor, facts.number(RATIO))
    else:
        place = (facts.number(f"exposure.{name}") for name in ("distance", "height"))
        mean, cov, unit = roadside_content(facts, *place)
    require_chloride(facts, mean)
    return facts.preset({"distribution": "normal", "mean": mean, "cov": cov, "unit": unit}, JCSS)


def _convection_depth(facts: Facts) -> Preset:
    splashed = chloride_class(facts) in ("XS3", "XD3")
    return facts.preset(CONVECTION_ZONE if splashed else "0 mm", JCSS)


def _inverse_resistance(facts: Facts) -> Preset:
    return facts.preset(inverse_resistance(_interpolated(_INVERSE_RESISTANCE, facts)), JCSS)


PRESETS: PresetSet = {
    "chloride.diffusion": _diffusion,
    "chloride.ageing": _ageing,
    "chloride.surface": _surface,
    "chloride.critical": lambda facts: facts.preset(CRITICAL, JCSS),
    "chloride.convection_depth": _convection_depth,
    "carbonation.inverse_resistance": _inverse_resistance,
    "corrosion.rate": lambda facts: facts.preset(corrosion_rate(facts), JCSS),
}
