"""Crack growth: the example `symptom-slab`."""

from collections.abc import Iterator

from rebarlife.analyses.validate.cases import bundled, median_life
from rebarlife.analyses.validate.checks import UNKNOWN_CAUSE, Check, Difference, Source
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.life import Life
from rebarlife.models.damage import corrosion
from rebarlife.models.ring import cohesive

WORK = "Chen and Xiao 2015 (authors inferred)"
_NO_TEST = "No independent test: the example's {} chosen to give this figure."
# By hand: the parabolic law's age at a displacement of Rb ft / E.
_ELASTIC = Difference("0.00337", f"Our elastic ring starts to crack within days. {UNKNOWN_CAUSE}")


def checks() -> Iterator[Check]:
    slab = bundled("symptom-slab")
    life, source = median_life(slab), Source(WORK, "Sect. 5")
    yield source.number("Cracks start at the bar, years", "0.368", _first_crack(life), _ELASTIC)
    yield source.number(
        "Cracks reach the surface, years",
        "1.13",
        life.age("cover_cracking"),
        note=_NO_TEST.format("tensile strength and modulus are unconfirmed, and were"),
    )
    open_width = cohesive.CRACKS * slab.quantities["crack_width.critical_width"].median
    opened = median_life(slab.with_overrides({"crack_width.limit": f"{open_width} mm"}))
    yield source.number(
        "Cohesion ends, years",
        "16.40",
        opened.age("crack_width"),
        note=_NO_TEST.format("critical width, 0.0973 mm for the paper's 0.1 mm, was"),
    )
    faster = median_life(slab.with_overrides({"corrosion.rate": "5 uA/cm2"}))
    width, wider = (each.damage.crack_width(each.steel_loss(60.0)) for each in (life, faster))
    yield source.number("Width at 60 years, mm", "0.87", width)
    yield Source(WORK, "Fig. 3").number(
        "Width at 5 over width at 1 µA/cm²", "3", wider / width, Difference("2.42")
    )


def _first_crack(life: Life) -> float:
    draws, cover = life.draws, Cover(life.draws).ring
    rust = draws["element.bar_diameter"] / 2 * cover.cracking_strain
    loss = corrosion.steel_loss_for_rust(rust, draws["corrosion.expansion_ratio"])
    return float(
        corrosion.parabolic_duration(loss, draws["corrosion.rate"], draws["element.bar_diameter"])
    )
