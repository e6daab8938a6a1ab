"""One published figure beside ours, and the rule that sets every tolerance."""

import math
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple, SupportsFloat

Verdict = Literal["agrees", "differs", "not reproduced", "fails"]
Basis = Literal["published", "separate", "own"]

UNKNOWN_CAUSE = "The cause is not known."
STANDARD_ERRORS = 3
_SHARE = 0.01


@dataclass(frozen=True)
class Check:
    """`value` must lie within `tolerance` of `expected`, whose origin is `basis`.

    That is the `published` figure, or for a known difference a `separate` calculation or our `own`
    earlier result. A statement has words for its value, and no `expected`.
    """

    figure: str
    source: str
    place: str
    published: str
    verdict: Verdict
    value: float | str | None = None
    expected: float | None = None
    tolerance: float | None = None
    basis: Basis | None = None
    note: str = ""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


class Difference(NamedTuple):
    """Why we differ from a source, and the number, as written down, that holds us instead."""

    expected: str
    reason: str = UNKNOWN_CAUSE
    basis: Basis = "separate"


class Source(NamedTuple):
    """A work, and the table, figure or section in it. Figures are given as printed."""

    work: str
    place: str

    def number(
        self,
        figure: str,
        published: str,
        value: SupportsFloat | None,
        known: Difference | None = None,
        *,
        standard_error: float = 0.0,
        exact: bool = False,
        note: str = "",
    ) -> Check:
        """`standard_error` is the source's own. An `exact` figure gets only its rounding."""
        printed = known.expected if known else published
        expected = float(printed)
        tolerance = max(
            _rounding(printed),
            0.0 if exact else _SHARE * abs(expected),
            0.0 if known else STANDARD_ERRORS * standard_error,
        )
        ours = None if value is None or not math.isfinite(value) else float(value)
        holds = ours is not None and abs(ours - expected) <= tolerance
        verdict: Verdict = "fails" if not holds else "differs" if known else "agrees"
        basis, note = (known.basis, known.reason) if known else ("published", note)
        return Check(figure, *self, published, verdict, ours, expected, tolerance, basis, note)

    def statement(self, figure: str, published: str, value: str, holds: bool) -> Check:
        verdict: Verdict = "agrees" if holds else "fails"
        return Check(figure, *self, published, verdict, value, basis="published")

    def not_reproduced(self, figure: str, published: str, why: str) -> Check:
        return Check(figure, *self, published, "not reproduced", note=why)


def _rounding(printed: str) -> float:
    """Half a unit of the last digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
