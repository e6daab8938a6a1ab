"""The rust that cracks the cover: the options of `cover_cracking.model` and of its error."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import BAJI, LIFE_365, NEPAL, Cautions, Option
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.models.damage import cover_cracking
from rebarlife.models.damage.cover_cracking import THREE_PARAMETER_SURFACE, Surface

_SURFACE_KEYS = tuple(
    f"cover_cracking.{name}"
    for name in ("surface_coefficient", "cover_exponent", "strain_exponent")
)
_POROUS_KEYS = ("cover_cracking.porous_ring_coefficient", "cover_cracking.porous_ring_exponent")
_ERROR_KEYS = ("cover_cracking.error_form", "cover_cracking.model_error")
# Baji et al., Table 1: two standard deviations beyond the smallest and the largest population.
_SURFACE_RANGES = {
    "element.cover": (15, 96, "mm"),
    "element.bar_diameter": (8, 24, "mm"),
    "concrete.strength": (28, 65, "MPa"),
}


def cracking_rust(draws: Draws, cover: Cover) -> Array:
    """δcr in mm."""
    rust, stands_alone = pressing_rust(draws, cover), cracking_model(draws).stands_alone
    if not stands_alone or any(map(draws.case.is_given, _POROUS_KEYS)):
        rust = rust + draws.derived(_filling_rust)
    if stands_alone and not any(map(draws.case.is_given, _ERROR_KEYS)):
        return rust
    return ERROR_FORMS[draws.choice("cover_cracking.error_form")].applied(draws, rust)


def pressing_rust(draws: Draws, cover: Cover) -> Array:
    """δc in mm."""
    return cracking_model(draws).pressing_rust(draws, cover)


def filling_rust(draws: Draws, cover: Cover) -> Array:
    """δ0 in mm."""
    coefficient, exponent = (draws[key] for key in _POROUS_KEYS)
    return cover_cracking.porous_ring(cover.water_cement_ratio, coefficient, exponent)


def _filling_rust(draws: Draws) -> Array:
    return filling_rust(draws, Cover(draws))


def surface(draws: Draws) -> Surface:
    """The constants of one of the `SURFACE_MODELS`."""
    constants = cracking_model(draws).surface
    assert constants
    return constants(draws)


def cracking_model(draws: Draws) -> "CrackingModel":
    return CRACKING_MODELS[draws.choice("cover_cracking.model")]


def _ring(draws: Draws, cover: Cover) -> tuple[Array, Array, Array, Array]:
    return (
        draws["element.cover"],
        draws["element.bar_diameter"],
        cover.tensile_strength / cover.effective_modulus,
        draws["concrete.poisson"],
    )


def _by_surface(draws: Draws, cover: Cover) -> Array:
    return cover_cracking.response_surface(*_ring(draws, cover), surface(draws))


def _outside(
    case: Case,
    key: str,
    value: float,
    span: tuple[float, float, str],
    subject: str,
    origin: str = "",
) -> Iterator[str]:
    low, high, unit = span
    if not low <= round(value, 6) <= high:
        to = ShownUnits.of(case).for_key(key, unit)
        yield (
            f"{key}: {to.text(value)}{origin} is outside the {to.span(low, high)} "
            f"for which {subject}, so the result is an extrapolation."
        )


def _porous_ring_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    if _POROUS_KEYS[0] in keys and not case.is_given(_POROUS_KEYS[0]):
        key, ratio = "concrete.water_cement_ratio", Cover(Draws(case, {})).water_cement_ratio
        origin = "" if key in case.quantities else ", as it follows from the strength,"
        yield from _outside(
            case, key, float(ratio), (0.4, 0.5, ""), "the porous ring was measured", origin
        )


def _surface_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    is_refitted = _SURFACE_KEYS[0] in keys and case.is_given(_SURFACE_KEYS[0])
    for key, span in _SURFACE_RANGES.items():
        if key in keys and not is_refitted:
            subject = "the cover-cracking response surface was fitted"
            yield from _outside(case, key, case.quantities[key].median, span, subject)
    yield from _porous_ring_cautions(case, keys)


def _error_cautions(key: str, case: Case, keys: Collection[str]) -> Iterator[str]:
    if case.is_given(key):
        return
    refitted = [k for k in (*_SURFACE_KEYS, *_POROUS_KEYS) if k in keys and case.is_given(k)]
    if (model := case.choices["cover_cracking.model"]) not in SURFACE_MODELS:
        yield (
            f"{key}: the default was fitted to tests with the response surface, and does not "
            f"correct the bias of the {model} model."
        )
    elif refitted:
        yield (
            f"{key}: the default was fitted with the published coefficients, and the case "
            f"gives {', '.join(refitted)}. Refit it: rebarlife calibrate model-error --case."
        )


@dataclass(frozen=True, kw_only=True)
class CrackingModel(Option):
    """One that `stands_alone` has a porous ring and an error only if the case gives them.

    One with a `period`, the key of the years to cracking, needs no rust at all.
    """

    pressing_rust: Callable[[Draws, Cover], Array] = _by_surface
    surface: Callable[[Draws], Surface] | None = None
    stands_alone: bool = False
    period: str = ""
    cautions: Cautions = _porous_ring_cautions


CRACKING_MODELS = {
    "response-surface": CrackingModel(
        surface=lambda draws: Surface(*(draws[key] for key in _SURFACE_KEYS)),
        cautions=_surface_cautions,
        reference=f"{BAJI}, Eq. 3, 6 and 19",
    ),
    "three-parameter": CrackingModel(
        surface=lambda draws: THREE_PARAMETER_SURFACE,
        cautions=_surface_cautions,
        reference=f"{BAJI}, Table 2",
    ),
    "elastic": CrackingModel(
        pressing_rust=lambda draws, cover: cover_cracking.elastic(*_ring(draws, cover)),
        reference=f"{BAJI}, Eq. 4",
    ),
    "cohesive": CrackingModel(
        pressing_rust=lambda draws, cover: cover.cracking_displacement,
        stands_alone=True,
        reference=f"derived from {NEPAL}, section 2.3",
    ),
    "fixed-period": CrackingModel(
        period="cover_cracking.period", reference=f"the propagation period of {LIFE_365}"
    ),
}
SURFACE_MODELS = tuple(name for name, model in CRACKING_MODELS.items() if model.surface)


@dataclass(frozen=True)
class ErrorForm(Option):
    applied: Callable[[Draws, Array], Array]


ERROR_FORMS = {
    "multiplicative": ErrorForm(
        lambda draws, rust: rust * draws["cover_cracking.model_error"],
        cautions=partial(_error_cautions, "cover_cracking.model_error"),
        reference=f"{BAJI}, Eq. 3a",
    ),
    "additive": ErrorForm(
        lambda draws, rust: np.asarray(
            np.maximum(rust + draws["cover_cracking.additive_error"], 0)
        ),
        cautions=partial(_error_cautions, "cover_cracking.additive_error"),
        reference=f"{BAJI}, Eq. 3b",
    ),
}
