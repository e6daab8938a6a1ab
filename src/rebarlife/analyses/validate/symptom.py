"""Symptom reliability: the example `symptom-slab`."""

from collections.abc import Iterator

from rebarlife.analyses.monitor import monitor
from rebarlife.analyses.validate.cases import bundled
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.analyses.validate.crack_width import WORK
from rebarlife.inputs.case import Case
from rebarlife.probability.processes.symptom import SymptomLaw, adjusted

_INFERRED_LIMIT = "A Weibull form with an inferred limit of 1 mm. At other rates γ is held at 2.2."
_SCALES = (
    (0.3, "0.34", None),
    (0.5, "0.45", Difference("0.48")),
    (2, "1.12", None),
    (5, "2.1", Difference("1.85")),
)


def checks() -> Iterator[Check]:
    slab = bundled("symptom-slab")
    yield from _weibull_fits(slab)
    yield from _remaining_lives(slab.design_life)


def _weibull_fits(slab: Case) -> Iterator[Check]:
    fitted, source = monitor(slab).symptom, Source(WORK, "Fig. 4")
    yield source.number("α of the width", "0.7", fitted.scale, note=_INFERRED_LIMIT)
    yield source.number("γ of the width", "2.2", fitted.shape, Difference("2.14"))
    held = monitor(slab.with_overrides({"monitoring.shape": 2.2})).symptom
    scales = {each.corrosion_rate: each.scale for each in held.rates}
    for rate, published, known in _SCALES:
        yield Source(WORK, "Sect. 5.1").number(
            f"α at {rate} µA/cm²", published, scales.get(rate), known, note=_INFERRED_LIMIT
        )
    source, why = Source(WORK, "Fig. 11"), "Our copy has lost the bond symptom and its limit."
    yield source.not_reproduced("α of bond", "0.82", why)
    yield source.not_reproduced("γ of bond", "2.75", why)


def _remaining_lives(design_life: float) -> Iterator[Check]:
    for place, age, law, lives in (
        ("Sect. 5.1", 30, SymptomLaw("weibull", 0.7, 2.2), {0.7: "45", 2.1: "16"}),
        ("Fig. 15", 60, SymptomLaw("weibull", 0.82, 2.75), {0.82: "15", 1.75: "2.4"}),
    ):
        reliability = law.reliability(law.symptom(age / design_life))
        for scale, published in lives.items():
            yield Source(WORK, place).number(
                f"Years left at {age}, α = {scale}",
                published,
                design_life * adjusted(reliability, scale / law.scale),
                note="From the paper's own α, so this tests only the reliability formulas.",
            )
