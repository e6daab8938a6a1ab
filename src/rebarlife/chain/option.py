"""What every option of a key that chooses a model has."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from rebarlife.inputs.case import Case

SCHULTHEISS, BAJI = "Schultheiß et al. 2022", "Baji et al."
NEPAL, XIAO = "Chen and Nepal 2015", "Chen and Xiao 2015"
HOSSEINI, JCSS = "Hosseini, Shabakhty and Mahini 2014", "JCSS Probabilistic Model Code"
LIFE_365 = "Life-365"

Cautions = Callable[[Case, Collection[str]], Iterable[str]]
"""The warnings for a case whose forecast rests on these keys."""


@dataclass(frozen=True, kw_only=True)
class Option:
    reference: str
    cautions: Cautions = lambda case, keys: ()
