"""The options of `cracks.approach`: each changes one part of the ingress into sound concrete."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import SCHULTHEISS, Cautions, Option
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.models.ingress import cracks
from rebarlife.models.ingress.ageing import Clock, PowerLaw
from rebarlife.models.ingress.chloride import FlatFace, Response
from rebarlife.models.ingress.slit import Slit

WHOLE_STRUCTURE = (
    'cracks.scope: a whole-structure figure hides local damage at the cracks. Check "at-crack" too.'
)


def _cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    if "cracks.width" in keys:
        width, (low, high) = case.quantities["cracks.width"].median, cracks.MEASURED_WIDTHS
        if not low <= round(width, 6) <= high:
            to = ShownUnits.of(case).length
            yield (
                f"cracks.width: {to.text(width)} is outside the {to.span(low, high)} for which "
                "the crack formulas hold, so the result is an extrapolation."
            )
    if case.choices["cracks.scope"] == "whole-structure":
        yield WHOLE_STRUCTURE


@dataclass(frozen=True, kw_only=True)
class CrackApproach(Option):
    """`face` is the depth (mm) down to which the content is that of the surface.

    An approach that `smears` the cracks over the concrete has one life, whatever the scope.
    """

    caveat: str
    cautions: Cautions = _cautions
    smears: bool = False
    diffusion: Callable[[Draws, Array], Array] = lambda draws, sound: sound
    clock: Callable[[Draws, Clock], Clock] = lambda draws, sound: sound
    face: Callable[[Draws, Array], Array] = lambda draws, sound: sound
    response: Callable[[Draws, Array], Response] = lambda draws, face: FlatFace()


def _open_cracks(draws: Draws) -> tuple[Array, Array]:
    """The coefficient in the cracks, and their share of the area."""
    width = draws["cracks.width"]
    if draws.choice("cracks.scope") == "at-crack":
        share = cracks.share_of_core(width, draws["cracks.core_diameter"])
    else:
        mean_width = draws.case.quantities["cracks.width"].mean_after_truncation
        share = draws["cracks.cracked_fraction"] * width / (mean_width or 1.0)
    return cracks.diffusion_in_crack(width), cracks.open_share(share, width)


def _never_sealing(draws: Draws, sound: Clock) -> Clock:
    assert isinstance(sound, PowerLaw)
    return cracks.NeverSealing(sound, *_open_cracks(draws))


def _depth(draws: Draws) -> Array:
    return draws["cracks.depth_ratio"] * draws["element.cover"]


def _published(factor: Callable[[Values], Array], place: str, work: str, eq: int) -> CrackApproach:
    caveat = f"holds only for the {place} it was measured on"

    def cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
        yield (
            f"cracks.approach: the factor of {case.choices['cracks.approach']} {caveat}. "
            'Run "rebarlife compare" to see how far the approaches differ.'
        )
        yield from _cautions(case, keys)

    return CrackApproach(
        diffusion=lambda draws, sound: sound * factor(draws["cracks.width"]),
        caveat=caveat,
        cautions=cautions,
        reference=f"{work}, as in {SCHULTHEISS}, Eq. {eq}",
    )


CRACK_APPROACHES = {
    "uncracked": CrackApproach(
        caveat="ignores the cracks", cautions=Option.cautions, reference="the cracks are ignored"
    ),
    "composite-ageing": CrackApproach(
        diffusion=lambda draws, sound: cracks.smeared(sound, *_open_cracks(draws)),
        smears=True,
        caveat="lets the open crack age like concrete, which flatters it",
        reference=f"{SCHULTHEISS}, Eq. 7 and 9",
    ),
    "composite-constant": CrackApproach(
        clock=_never_sealing,
        smears=True,
        caveat="takes the crack to go right through and never seal",
        reference=f"{SCHULTHEISS}, Eq. 7 and 9",
    ),
    "schmiedel": _published(cracks.schmiedel_factor, "road bridge", "Schmiedel et al.", 10),
    "kwon": _published(cracks.kwon_factor, "wharf", "Kwon et al. 2009", 11),
    "zhang": _published(cracks.zhang_factor, "laboratory beams", "Zhang et al. 2011", 12),
    "factor": CrackApproach(
        diffusion=lambda draws, sound: sound * draws["cracks.factor"],
        caveat="holds only for the cracks and the age at which it was measured",
        reference=f"the case's own factor in {SCHULTHEISS}, Eq. 10",
    ),
    "crack-depth": CrackApproach(
        face=lambda draws, sound: np.maximum(sound, _depth(draws)),
        caveat="moves the whole face to the crack's tip, so it is an upper bound",
        reference=f"{SCHULTHEISS}, section 3.2",
    ),
    "diffusion-2d": CrackApproach(
        response=lambda draws, face: Slit(np.maximum(_depth(draws) - face, 0)),
        caveat="keeps one crack at the surface content down to its tip, whatever its width",
        reference="plane diffusion around a slit, by finite elements",
    ),
}
