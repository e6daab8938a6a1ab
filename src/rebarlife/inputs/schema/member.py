"""The tables that describe the element and its concrete."""

from typing import Any

from rebarlife.inputs.schema.binders import BINDERS, BinderKey
from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ZERO_TO_ONE,
    Table,
    choice_key,
    lognormal,
    normal,
    optional,
    quantity_key,
)
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

MASS_OF_BASIS = {"binder": "concrete.binder_content", "concrete": "concrete.density"}
BAJI_TABLE_1 = "Baji et al., Table 1"
_binder_key = optional(BinderKey)


def _scatter(of: str, cov: float) -> Any:
    return quantity_key(
        f"random factor on {of}",
        units.NUMBER,
        POSITIVE,
        usual=(0.5, 2),
        default=lognormal(1, cov),
        origin=BAJI_TABLE_1,
    )


def _share(addition: str) -> Any:
    about = f"{addition} as a share of all the binder, for presets"
    return quantity_key(about, units.FRACTION, ZERO_TO_ONE, may_be_random=False)


class Element(Table):
    cover: Quantity | None = quantity_key(
        "clear cover to the bar", units.LENGTH, usual=("8 mm", "250 mm"), typical="50 mm"
    )
    bar_diameter: Quantity | None = quantity_key(
        "diameter of the bar",
        units.LENGTH,
        POSITIVE,
        usual=("4 mm", "60 mm"),
        typical="16 mm",
        is_bar=True,
    )
    shape: str | None = choice_key(
        "shape, for chloride; of a square column, the corner bar",
        ("deep", "slab", "square", "round"),
        default="deep",
    )
    size: Quantity | None = quantity_key(
        "thickness of a slab, or side or diameter of a column",
        units.LENGTH,
        POSITIVE,
        usual=("50 mm", "5000 mm"),
        typical="250 mm",
    )
    back: str | None = choice_key("the far face of a slab", ("sealed", "exposed"), default="sealed")


class Concrete(Table):
    binder: str | None = _binder_key(
        "binder, for presets",
        tuple(BINDERS),
        otherwise="For another binder, leave this out and give the shares concrete.fly_ash, "
        "concrete.slag and concrete.silica_fume.",
        typical="CEM I",
    )
    fly_ash: Quantity | None = _share("fly ash")
    slag: Quantity | None = _share("slag")
    silica_fume: Quantity | None = _share("silica fume")
    strength: Quantity | None = quantity_key(
        "mean cylinder strength",
        units.STRESS,
        POSITIVE,
        usual=("10 MPa", "160 MPa"),
        typical="38 MPa",
    )
    tensile_strength: Quantity | None = quantity_key(
        "tensile strength",
        units.STRESS,
        POSITIVE,
        usual=("0.8 MPa", "12 MPa"),
        formula="0.30 strength^(2/3) × tensile_strength_scatter",
        origin="Baji et al., Eq. 9b",
    )
    tensile_strength_scatter: Quantity | None = _scatter(
        "the tensile strength that follows from strength", 0.30
    )
    modulus: Quantity | None = quantity_key(
        "short-term elastic modulus",
        units.STRESS,
        POSITIVE,
        usual=("8 GPa", "70 GPa"),
        formula="10.5 strength^(1/3) × modulus_scatter, in GPa",
        origin="Baji et al., Eq. 9c",
    )
    modulus_scatter: Quantity | None = _scatter("the modulus that follows from strength", 0.15)
    creep: Quantity | None = quantity_key(
        "creep coefficient",
        units.NUMBER,
        usual=(0, 6),
        default=2.35,
        origin="Baji et al., Eq. 11, after ACI 209.2R",
    )
    poisson: Quantity | None = quantity_key(
        "Poisson's ratio",
        units.NUMBER,
        Range(high=0.5),
        default=normal(0.20, 0.024),
        origin=BAJI_TABLE_1,
    )
    water_cement_ratio: Quantity | None = quantity_key(
        "water over cement, or over all the binder",
        units.NUMBER,
        usual=(0.2, 1),
        formula="2.3256 - 0.5056 ln(strength^0.96 × strength_scatter)",
        origin="Baji et al., Eq. 17",
        typical=0.45,
    )
    water_cement_cap: Quantity | None = quantity_key(
        "highest water-cement ratio that may follow from the strength",
        units.NUMBER,
        POSITIVE,
        usual=(0.4, 1),
        may_be_random=False,
    )
    strength_scatter: Quantity | None = _scatter(
        "the strength that the water-cement ratio follows from", 0.06
    )
    aggregate_size: Quantity | None = quantity_key(
        "largest aggregate", units.LENGTH, POSITIVE, usual=("2 mm", "80 mm"), default="20 mm"
    )
    fracture_energy: Quantity | None = quantity_key(
        "fracture energy",
        units.FRACTURE_ENERGY,
        POSITIVE,
        usual=("20 N/m", "600 N/m"),
        formula="G0(aggregate_size) × (strength / 10)^0.7",
        origin="CEB-FIP 1990",
    )
    binder_content: Quantity | None = quantity_key(
        "binder per volume of concrete",
        units.DENSITY,
        POSITIVE,
        usual=("150 kg/m3", "900 kg/m3"),
        typical="350 kg/m3",
    )
    density: Quantity | None = quantity_key(
        "density of the concrete",
        units.DENSITY,
        POSITIVE,
        usual=("1200 kg/m3", "4000 kg/m3"),
        typical="2350 kg/m3",
    )
