"""The options of `chloride.model`: how the spread, the integral of D, grows with age."""

from collections.abc import Callable
from dataclasses import dataclass

from rebarlife.arrays import Array
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import HOSSEINI, SCHULTHEISS, Option
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.ageing import PowerLaw


@dataclass(frozen=True)
class ChlorideModel(Option):
    clock: Callable[[Draws, Array], PowerLaw]
    """For concrete whose `chloride.diffusion` (mm²/year) is the one handed in."""


def _fib(draws: Draws, diffusion: Array) -> PowerLaw:
    exponent = draws["chloride.ageing"]
    apparent = chloride.fib_diffusion(
        diffusion,
        draws["chloride.transfer"],
        draws["chloride.temperature"],
        draws["chloride.reference_temperature"],
        draws["chloride.temperature_coefficient"],
    )
    return PowerLaw(apparent, exponent, draws["chloride.reference_age"])


def _fick(draws: Draws, diffusion: Array) -> PowerLaw:
    exponent = draws["chloride.ageing"]
    apparent = chloride.fick_diffusion(diffusion, exponent)
    return PowerLaw(apparent, exponent, draws["chloride.reference_age"])


CHLORIDE_MODELS = {
    "fib": ChlorideModel(_fib, reference=f"fib Bulletin 34, as in {SCHULTHEISS}, Eq. 3 and 4"),
    "fick": ChlorideModel(_fick, reference=f"{HOSSEINI}, Eq. 2 to 5"),
}
