"""Chloride in sound and cracked concrete: the examples `tunnel-segment` and its cracked twin."""

import math
from collections.abc import Iterator

from rebarlife.analyses.assess import assess
from rebarlife.analyses.compare import compare
from rebarlife.analyses.validate.cases import SAMPLES, bundled
from rebarlife.analyses.validate.checks import Check, Difference, Source

_WORK = "Schultheiß et al. 2022"
_PAPER_SAMPLES = 100_000
_AT_CRACK, _WHOLE = "at-crack", "whole-structure"
_FIGURES = (
    ("composite-ageing", _AT_CRACK, "Fig. 6", "2.06", None),
    ("composite-constant", _AT_CRACK, "Fig. 6", "93.6", None),
    ("kwon", _AT_CRACK, "Fig. 6", "17.48", Difference("17.95")),
    ("composite-ageing", _WHOLE, "Fig. 8", "10.02", Difference("9.57")),
    ("zhang", _WHOLE, "Fig. 8", "0.76", None),
)


def checks() -> Iterator[Check]:
    sound = assess(bundled("tunnel-segment"), method="sobol", samples=SAMPLES)
    yield _pf("uncracked", "Fig. 6", "0.74", sound.limit_states["depassivation"].pf)

    compared = compare(bundled("tunnel-segment-cracked"), method="sobol", samples=SAMPLES)
    pf = {(entry.approach, entry.scope): entry.pf for entry in compared.approaches}
    for approach, scope, place, published, known in _FIGURES:
        yield _pf(f"{approach}, {scope}", place, published, pf[approach, scope], known)

    whole = {approach: value for (approach, scope), value in pf.items() if scope == _WHOLE}
    uncracked = whole.pop("uncracked")
    lowest, ratio = min(whole, key=whole.__getitem__), whole["crack-depth"] / uncracked
    source = Source(_WORK, "Fig. 8")
    yield source.statement(f"Lowest approach, {_WHOLE}", "zhang", lowest, lowest == "zhang")
    yield source.statement(
        f"crack-depth over uncracked, {_WHOLE}", "below 2", f"{ratio:.2f}", 1 < ratio < 2
    )


def _pf(name: str, place: str, published: str, pf: float, known: Difference | None = None) -> Check:
    percent = float(published)
    error = math.sqrt(percent * (100 - percent) / _PAPER_SAMPLES)
    return Source(_WORK, place).number(
        f"pf(50), {name}, %", published, 100 * pf, known, standard_error=error
    )
