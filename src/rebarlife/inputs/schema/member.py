"""The tables that describe the element and its concrete."""

from typing import Annotated

from rebarlife.inputs.schema.keys import POSITIVE, ChoiceKey, QuantityKey, Table, lognormal, normal
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

BINDERS = ("CEM I", "CEM I + fly ash", "CEM I + silica fume", "CEM III/B")
BAJI_TABLE_1 = "Baji et al., Table 1"


def _scatter(of: str, cov: float) -> QuantityKey:
    return QuantityKey(
        f"random factor on {of}",
        units.NUMBER,
        POSITIVE,
        usual=(0.5, 2),
        default=lognormal(1, cov),
        origin=BAJI_TABLE_1,
    )


class Element(Table):
    cover: Annotated[
        Quantity | None,
        QuantityKey("clear cover to the bar", units.LENGTH, usual=("8 mm", "250 mm")),
    ] = None
    bar_diameter: Annotated[
        Quantity | None,
        QuantityKey("diameter of the bar", units.LENGTH, POSITIVE, usual=("4 mm", "60 mm")),
    ] = None


class Concrete(Table):
    binder: Annotated[
        str | None,
        ChoiceKey(
            "binder, for presets",
            BINDERS,
            otherwise="For another binder, leave this out and give chloride.diffusion, "
            "chloride.ageing and chloride.surface, or carbonation.inverse_resistance.",
        ),
    ] = None
    strength: Annotated[
        Quantity | None,
        QuantityKey("mean cylinder strength", units.STRESS, POSITIVE, usual=("10 MPa", "160 MPa")),
    ] = None
    tensile_strength: Annotated[
        Quantity | None,
        QuantityKey(
            "tensile strength",
            units.STRESS,
            POSITIVE,
            usual=("0.8 MPa", "12 MPa"),
            formula="0.30 strength^(2/3) × tensile_strength_scatter",
            origin="Baji et al., Eq. 9b",
        ),
    ] = None
    tensile_strength_scatter: Annotated[
        Quantity | None, _scatter("the tensile strength that follows from strength", 0.30)
    ] = None
    modulus: Annotated[
        Quantity | None,
        QuantityKey(
            "short-term elastic modulus",
            units.STRESS,
            POSITIVE,
            usual=("8 GPa", "70 GPa"),
            formula="10.5 strength^(1/3) × modulus_scatter, in GPa",
            origin="Baji et al., Eq. 9c",
        ),
    ] = None
    modulus_scatter: Annotated[
        Quantity | None, _scatter("the modulus that follows from strength", 0.15)
    ] = None
    creep: Annotated[
        Quantity | None,
        QuantityKey(
            "creep coefficient",
            units.NUMBER,
            usual=(0, 6),
            default=2.35,
            origin="Baji et al., Eq. 11, after ACI 209.2R",
        ),
    ] = None
    poisson: Annotated[
        Quantity | None,
        QuantityKey(
            "Poisson's ratio",
            units.NUMBER,
            Range(high=0.5),
            default=normal(0.20, 0.024),
            origin=BAJI_TABLE_1,
        ),
    ] = None
    water_cement_ratio: Annotated[
        Quantity | None,
        QuantityKey(
            "water-cement ratio",
            units.NUMBER,
            usual=(0.2, 1),
            formula="2.3256 - 0.5056 ln(strength^0.96 × strength_scatter)",
            origin="Baji et al., Eq. 17",
        ),
    ] = None
    strength_scatter: Annotated[
        Quantity | None, _scatter("the strength that the water-cement ratio follows from", 0.06)
    ] = None
    aggregate_size: Annotated[
        Quantity | None,
        QuantityKey(
            "largest aggregate", units.LENGTH, POSITIVE, usual=("2 mm", "80 mm"), default="20 mm"
        ),
    ] = None
    fracture_energy: Annotated[
        Quantity | None,
        QuantityKey(
            "fracture energy",
            units.FRACTURE_ENERGY,
            POSITIVE,
            usual=("20 N/m", "600 N/m"),
            formula="G0(aggregate_size) × (strength / 10)^0.7",
            origin="CEB-FIP 1990",
        ),
    ] = None
    binder_content: Annotated[
        Quantity | None,
        QuantityKey(
            "binder per volume of concrete",
            units.DENSITY,
            POSITIVE,
            usual=("150 kg/m3", "900 kg/m3"),
        ),
    ] = None
    density: Annotated[
        Quantity | None,
        QuantityKey(
            "density of the concrete", units.DENSITY, POSITIVE, usual=("1200 kg/m3", "4000 kg/m3")
        ),
    ] = None
