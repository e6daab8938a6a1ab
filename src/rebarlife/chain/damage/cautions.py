"""Warnings where a damage model is used outside what it was fitted for."""

from collections.abc import Iterator
from typing import NamedTuple

from rebarlife.chain import Chain
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import POROUS_RING_KEYS, SURFACE_KEYS, SURFACE_MODELS
from rebarlife.chain.draws import Draws
from rebarlife.models.concrete import AGGREGATE_SIZES
from rebarlife.models.damage.corrosion import PARABOLIC_EXPANSION_RATIO

_SURFACE = "the cover-cracking response surface was fitted"


class _Calibration(NamedTuple):
    """The range of `key`, in the models' `unit`, behind the default of `constant`."""

    constant: str
    key: str
    low: float
    high: float
    unit: str
    subject: str


# Baji et al., Table 1: two standard deviations beyond the smallest and the largest population.
_CALIBRATIONS = (
    _Calibration("cover_cracking.surface_coefficient", "element.cover", 15, 96, " mm", _SURFACE),
    _Calibration(
        "cover_cracking.surface_coefficient", "element.bar_diameter", 8, 24, " mm", _SURFACE
    ),
    _Calibration(
        "cover_cracking.surface_coefficient", "concrete.strength", 28, 65, " MPa", _SURFACE
    ),
    _Calibration(
        "cover_cracking.porous_ring_coefficient",
        "concrete.water_cement_ratio",
        0.40,
        0.50,
        "",
        "the porous ring was measured",
    ),
)


def damage_cautions(chain: Chain) -> list[str]:
    return [*_outside_calibration(chain), *_mismatched_models(chain)]


def _outside_calibration(chain: Chain) -> Iterator[str]:
    medians = Draws(chain.case, {})
    for constant, key, low, high, unit, subject in _CALIBRATIONS:
        is_default = constant in chain.keys and not chain.case.is_given(constant)
        is_published = subject == _SURFACE and _cracking_model(chain) == "three-parameter"
        if key not in chain.keys or not (is_default or is_published):
            continue
        if key == "concrete.water_cement_ratio":
            value = float(Cover(medians).water_cement_ratio)
        else:
            value = float(medians[key])
        if not low <= round(value, 6) <= high:
            derived = "" if medians.has(key) else ", as it follows from the strength,"
            yield (
                f"{key}: {value:.3g}{unit}{derived} is outside the {low:g} to {high:g}{unit} "
                f"for which {subject}, so the result is an extrapolation."
            )
    if "concrete.fracture_energy" in chain.keys:
        size, smallest, largest = medians["concrete.aggregate_size"], *AGGREGATE_SIZES[::2]
        if not smallest <= size <= largest:
            yield (
                f"concrete.aggregate_size: the softening law is tabulated from {smallest:g} to "
                f"{largest:g} mm, and the nearest of these stands in for {size:.3g} mm."
            )


def _cracking_model(chain: Chain) -> str | None:
    key = "cover_cracking.model"
    return chain.case.choices[key] if key in chain.keys else None


def _mismatched_models(chain: Chain) -> Iterator[str]:
    case = chain.case
    if "corrosion.law" in chain.keys and case.choices["corrosion.law"] == "parabolic":
        ratio = case.quantities["corrosion.expansion_ratio"].internal_mean
        if abs(ratio / PARABOLIC_EXPANSION_RATIO - 1) > 0.05:
            yield (
                f"corrosion.expansion_ratio: the parabolic law's constants imply "
                f"{PARABOLIC_EXPANSION_RATIO}, and not {ratio:.3g}. Give that value to use the law "
                "as it was published."
            )
    refitted = [
        key
        for key in (*SURFACE_KEYS, *POROUS_RING_KEYS)
        if key in chain.keys and case.is_given(key)
    ]
    for key in ("cover_cracking.model_error", "cover_cracking.additive_error"):
        if key not in chain.keys or case.is_given(key):
            continue
        if _cracking_model(chain) not in SURFACE_MODELS:
            yield (
                f"{key}: the default was fitted to tests with the response surface, and does not "
                f"correct the bias of the {_cracking_model(chain)} model."
            )
        elif refitted:
            yield (
                f"{key}: the default was fitted with the published coefficients, and the case "
                f"gives {', '.join(refitted)}. Refit it: rebarlife calibrate model-error --case."
            )
