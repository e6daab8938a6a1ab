"""The options of `corrosion.law`: how steel loss (mm) grows with the duration (years)."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from rebarlife.arrays import Array
from rebarlife.chain.option import BAJI, XIAO, Option
from rebarlife.inputs.case import Case
from rebarlife.models.damage import corrosion


@dataclass(frozen=True)
class CorrosionLaw(Option):
    """Each function takes the other's result, and then the values of `keys`."""

    steel_loss: Callable[..., Array]
    duration: Callable[..., Array]
    keys: tuple[str, ...]


def _parabolic_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    yield (
        "corrosion.law: bars under impressed current lost 19 times the steel that the parabolic "
        "law predicts. Use it only with evidence that the rust slows the attack."
    )
    ratio = case.quantities["corrosion.expansion_ratio"].internal_mean
    if abs(ratio / corrosion.PARABOLIC_EXPANSION_RATIO - 1) > 0.05:
        yield (
            "corrosion.expansion_ratio: the parabolic law's constants imply "
            f"{corrosion.PARABOLIC_EXPANSION_RATIO}, and not {ratio:.3g}. Give that value to use "
            "the law as it was published."
        )


CORROSION_LAWS = {
    "constant": CorrosionLaw(
        corrosion.constant_steel_loss,
        corrosion.constant_duration,
        ("corrosion.rate",),
        reference=f"Faraday's law, as in {BAJI}, Eq. 1",
    ),
    "parabolic": CorrosionLaw(
        corrosion.parabolic_steel_loss,
        corrosion.parabolic_duration,
        ("corrosion.rate", "element.bar_diameter"),
        cautions=_parabolic_cautions,
        reference=f"derived from {XIAO}, Eq. 1 to 3",
    ),
}
