"""What a portfolio gives. Ages and lives are in years; a number that does not exist is None."""

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import RESULT_FORMAT
from rebarlife.inputs.case import Case
from rebarlife.version import __version__

OUTLOOK = 50
"""The calendar years after the present one for which the network is forecast."""
RANKINGS = ("life", "risk")


class ElementState(NamedTuple):
    """One limit state at the design life, as `assess` gives it, and `pf_now` at the present age."""

    pf: float
    pf_error: float
    pf_upper: float
    target_pf: float
    pf_now: float
    service_life: float | None

    @property
    def is_upper_bound(self) -> bool:
        """Whether no draw failed, so that only `pf_upper` is known."""
        return self.pf == 0 and self.pf_upper > 0


@dataclass(frozen=True, slots=True)
class ElementResult:
    """One row of the table. With an `error` it has no numbers.

    `governing` is the limit state whose target is passed first, and `remaining_life` its service
    life less the age: negative if that is over. It is None if it ends both past the `horizon`
    and more than `OUTLOOK` years from now. `risk` is the `consequence` times the sum of `pf_now`
    over the `judged` limit states. `columns` has the cells that are passed through.
    """

    id: str
    row: int
    structure: str | None
    age: float | None
    error: str | None = None
    design_life: float | None = None
    horizon: float | None = None
    governing: str | None = None
    remaining_life: float | None = None
    warnings: tuple[str, ...] = ()
    consequence: float | None = None
    risk: float | None = None
    judged: tuple[str, ...] = ()
    columns: Mapping[str, object] = field(default_factory=dict, hash=False)
    _names: tuple[str, ...] = field(default=(), repr=False)
    # An `ElementState` for each of the names. NaN stands for None.
    _numbers: bytes = field(default=b"", repr=False)

    @property
    def limit_states(self) -> dict[str, ElementState]:
        numbers, width = array("d", self._numbers), len(ElementState._fields)
        states = {}
        for name, start in zip(self._names, range(0, len(numbers), width), strict=True):
            pf, error, upper, target, now, life = numbers[start : start + width]
            states[name] = ElementState(
                pf, error, upper, target, now, None if math.isnan(life) else life
            )
        return states

    @property
    def is_overdue(self) -> bool:
        return self.remaining_life is not None and self.remaining_life <= 0

    def to_dict(self) -> dict[str, Any]:
        names = ("id", "structure", "age", "design_life", "horizon", "governing", "remaining_life")
        return {name: getattr(self, name) for name in names} | {
            "limit_states": {name: state._asdict() for name, state in self.limit_states.items()},
            "warnings": list(self.warnings),
            "error": self.error,
            "consequence": self.consequence,
            "risk": self.risk,
            "judged": list(self.judged),
            "columns": dict(self.columns),
        }


@dataclass(frozen=True)
class StructureTotal:
    """`overdue` elements are past a target today, and `errors` could not be assessed.

    `expected_now` is the expected number of elements past each limit state today, and `risk`
    the sum of its elements'.
    """

    name: str | None
    elements: int
    overdue: int
    errors: int
    most_urgent: str | None
    remaining_life: float | None
    expected_now: Mapping[str, float]
    risk: float | None = None


@dataclass(frozen=True, repr=False)
class Portfolio(Result):
    """`elements` and `structures` come most urgent first, and rows with an error last.

    `expected` is the expected number of elements past each limit state in each of `years`.
    `columns` are the headers that are passed through, and `surveys` the paths of the tables of
    observations that the rows' cases name.
    """

    file: str
    base: Case
    samples: int
    seed: int
    verdict: str
    limit_states: tuple[str, ...]
    elements: Sequence[ElementResult] = field(repr=False)
    structures: Sequence[StructureTotal] = field(repr=False)
    years: tuple[int, ...] = field(repr=False)
    expected: Mapping[str, tuple[float, ...]] = field(repr=False)
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    rank_by: str = "life"
    columns: tuple[str, ...] = ()
    surveys: tuple[str, ...] = field(default=(), repr=False)

    @property
    def errors(self) -> int:
        """How many rows could not be assessed."""
        return count_errors(self.elements)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        parts = self.to_lazy_dict().items()
        return {name: list(part) if isinstance(part, Iterator) else part for name, part in parts}

    def to_lazy_dict(self) -> dict[str, Any]:
        """Like `to_dict`, with iterators for the lists that grow with the table."""
        return {
            "format": RESULT_FORMAT,
            "version": __version__,
            "file": self.file,
            "samples": self.samples,
            "seed": self.seed,
            "rank_by": self.rank_by,
            "verdict": self.verdict,
            "errors": self.errors,
            "elements": (
                {"rank": None if element.error else rank} | element.to_dict()
                for rank, element in enumerate(self.elements, start=1)
            ),
            "structures": map(asdict, self.structures),
            "years": list(self.years),
            "expected": {name: list(counts) for name, counts in self.expected.items()},
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }


def count_errors(ranked: Sequence[ElementResult]) -> int:
    return len(ranked) - bisect_left(ranked, True, key=lambda element: element.error is not None)
