"""Warnings about presets, carbonation and the ways of allowing for cracks."""

from collections.abc import Iterator

from rebarlife.chain import Chain
from rebarlife.chain.ingress.chloride import PUBLISHED_FACTORS
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.models.ingress.cracks import MEASURED_WIDTHS

CAVEATS = {
    "uncracked": "ignores the cracks",
    "composite-ageing": "lets the open crack age like concrete, which flatters it",
    "composite-constant": "takes the crack to go right through and never seal",
    "schmiedel": "holds only for the road bridge it was measured on",
    "kwon": "holds only for the wharf it was measured on",
    "zhang": "holds only for the laboratory beams it was measured on",
    "factor": "holds only for the cracks and the age at which it was measured",
    "crack-depth": "moves the whole face to the crack's tip, so it is an upper bound",
    "diffusion-2d": "keeps one crack at the surface content down to its tip, whatever its width",
}
WHOLE_STRUCTURE = (
    'cracks.scope: a whole-structure figure hides local damage at the cracks. Check "at-crack" too.'
)


def initiation_cautions(chain: Chain) -> Iterator[str]:
    yield from _presets(chain)
    yield from _cracks(chain)
    rain, wetness = (f"carbonation.{name}" for name in ("driving_rain", "wetness"))
    if rain in chain.keys and chain.case.is_given(rain) != chain.case.is_given(wetness):
        yield f"{rain}, {wetness}: only one is given and the other is 0, so rain has no effect."


def _presets(chain: Chain) -> Iterator[str]:
    case = chain.case
    used = {key: case.presets[key] for key in chain.keys if key in case.presets}
    if tabulated := [key for key, preset in used.items() if preset.is_tabulated]:
        yield f"{', '.join(tabulated)}: presets are for orientation, until tests replace them."
    yield from (f"{key}: {preset.caution}" for key, preset in used.items() if preset.caution)


def _cracks(chain: Chain) -> Iterator[str]:
    case = chain.case
    approach = case.choices.get("cracks.approach", "uncracked")
    if approach == "uncracked":
        return
    if approach in PUBLISHED_FACTORS:
        yield (
            f"cracks.approach: the factor of {approach} {CAVEATS[approach]}. "
            'Run "rebarlife compare" to see how far the approaches differ.'
        )
    if "cracks.width" in chain.keys:
        width, (low, high) = case.quantities["cracks.width"].median, MEASURED_WIDTHS
        if not low <= round(width, 6) <= high:
            yield (
                f"cracks.width: {width:.3g} mm is outside the {low:g} to {high:g} mm for which "
                "the crack formulas hold, so the result is an extrapolation."
            )
    if case.choices["cracks.scope"] == "whole-structure":
        yield WHOLE_STRUCTURE
    if "carbonation" in mechanisms(case):
        yield "cracks: they speed up chloride only; carbonation is taken as in sound concrete."
