"""The tables that decide when corrosion starts."""

from typing import Annotated

from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ZERO_TO_ONE,
    ChoiceKey,
    QuantityKey,
    Table,
    normal,
)
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

SCHULTHEISS_TABLE_1 = "Schultheiß et al. 2022, Table 1"
FIB_34 = "fib Bulletin 34"
CRACK_APPROACHES = (
    "uncracked",
    "composite-ageing",
    "composite-constant",
    "schmiedel",
    "kwon",
    "zhang",
    "factor",
    "crack-depth",
    "diffusion-2d",
)
CRACK_SCOPES = ("at-crack", "whole-structure")
USUAL_TEMPERATURE = ("-25 degC", "50 degC")


class Chloride(Table):
    model: Annotated[
        str | None, ChoiceKey("chloride ingress model", ("fib", "fick"), default="fib")
    ] = None
    diffusion: Annotated[
        Quantity | None,
        QuantityKey(
            "diffusion coefficient at the reference age",
            units.DIFFUSIVITY,
            usual=("1e-14 m2/s", "1e-10 m2/s"),
        ),
    ] = None
    ageing: Annotated[
        Quantity | None, QuantityKey("ageing exponent", units.NUMBER, ZERO_TO_ONE, usual=(0, 0.9))
    ] = None
    surface: Annotated[
        Quantity | None,
        QuantityKey(
            "chloride content at the foot of the convection zone",
            units.CHLORIDE,
            usual=("0.1 % binder", "15 % binder"),
        ),
    ] = None
    critical: Annotated[
        Quantity | None,
        QuantityKey(
            "chloride content that starts corrosion",
            units.CHLORIDE,
            usual=("0.08 % binder", "4 % binder"),
        ),
    ] = None
    initial: Annotated[
        Quantity | None,
        QuantityKey(
            "chloride content as built",
            units.CHLORIDE,
            usual=("0 % binder", "2 % binder"),
            default="0 % binder",
        ),
    ] = None
    convection_depth: Annotated[
        Quantity | None,
        QuantityKey(
            "depth of the convection zone", units.LENGTH, usual=("0 mm", "50 mm"), default="0 mm"
        ),
    ] = None
    temperature: Annotated[
        Quantity | None,
        QuantityKey(
            "yearly mean temperature (fib)", units.TEMPERATURE, POSITIVE, usual=USUAL_TEMPERATURE
        ),
    ] = None
    temperature_coefficient: Annotated[
        Quantity | None,
        QuantityKey(
            "Arrhenius coefficient (fib)",
            units.ACTIVATION_TEMPERATURE,
            usual=("1000 K", "12000 K"),
            default=normal(4800, 700, "K"),
            origin=SCHULTHEISS_TABLE_1,
        ),
    ] = None
    reference_temperature: Annotated[
        Quantity | None,
        QuantityKey(
            "temperature of the diffusion test (fib)",
            units.TEMPERATURE,
            POSITIVE,
            usual=USUAL_TEMPERATURE,
            default="293 K",
            origin=SCHULTHEISS_TABLE_1,
        ),
    ] = None
    reference_age: Annotated[
        Quantity | None,
        QuantityKey(
            "age at the diffusion test",
            units.TIME,
            POSITIVE,
            usual=("3 day", "150 year"),
            default="0.0767 year",
            origin=SCHULTHEISS_TABLE_1,
        ),
    ] = None
    transfer: Annotated[
        Quantity | None,
        QuantityKey(
            "factor from the test to the structure (fib)",
            units.NUMBER,
            usual=(0.1, 10),
            default=1,
            origin=SCHULTHEISS_TABLE_1,
        ),
    ] = None


class Cracks(Table):
    approach: Annotated[
        str | None, ChoiceKey("way of allowing for the cracks", CRACK_APPROACHES)
    ] = None
    scope: Annotated[
        str | None,
        ChoiceKey("part of the surface that is forecast", CRACK_SCOPES, default="at-crack"),
    ] = None
    width: Annotated[
        Quantity | None,
        QuantityKey("width of the cracks", units.LENGTH, usual=("0.01 mm", "2 mm")),
    ] = None
    depth_ratio: Annotated[
        Quantity | None,
        QuantityKey(
            "crack depth over cover",
            units.FRACTION,
            Range(
                high=1.0,
                open_high=True,
                advice="Where a crack reaches the bar, depassivation is no useful limit state: "
                "leave out [chloride] and [cracks], and give corrosion.started and corrosion.rate.",
            ),
        ),
    ] = None
    cracked_fraction: Annotated[
        Quantity | None,
        QuantityKey(
            "share of the surface that is cracked", units.FRACTION, ZERO_TO_ONE, may_be_random=False
        ),
    ] = None
    core_diameter: Annotated[
        Quantity | None,
        QuantityKey(
            "diameter of the circle that a crack is smeared over (composite)",
            units.LENGTH,
            POSITIVE,
            usual=("20 mm", "500 mm"),
            default="200 mm",
            origin="Schultheiß et al. 2022, Table 2",
        ),
    ] = None
    factor: Annotated[
        Quantity | None,
        QuantityKey(
            "diffusion coefficient at a crack over that beside it, measured on this structure",
            units.NUMBER,
            Range(low=1.0),
            usual=(1, 100),
        ),
    ] = None


class Carbonation(Table):
    inverse_resistance: Annotated[
        Quantity | None,
        QuantityKey(
            "inverse carbonation resistance from the accelerated test",
            units.INVERSE_RESISTANCE,
            usual=("50 (mm2/year)/(kg/m3)", "60000 (mm2/year)/(kg/m3)"),
        ),
    ] = None
    humidity: Annotated[
        Quantity | None,
        QuantityKey("relative humidity", units.FRACTION, ZERO_TO_ONE, usual=("30 %", "100 %")),
    ] = None
    curing: Annotated[
        Quantity | None,
        QuantityKey("length of curing", units.TIME, POSITIVE, usual=("0.5 day", "60 day")),
    ] = None
    driving_rain: Annotated[
        Quantity | None,
        QuantityKey("probability of driving rain", units.FRACTION, ZERO_TO_ONE, default=0),
    ] = None
    wetness: Annotated[
        Quantity | None,
        QuantityKey(
            "share of days with over 2.5 mm of rain", units.FRACTION, ZERO_TO_ONE, default=0
        ),
    ] = None
    co2: Annotated[
        Quantity | None,
        QuantityKey(
            "carbon dioxide in the air",
            units.DENSITY,
            usual=("0.0004 kg/m3", "0.02 kg/m3"),
            default=normal(0.00082, 0.0001, "kg/m3"),
            origin=FIB_34,
        ),
    ] = None
    transfer: Annotated[
        Quantity | None,
        QuantityKey(
            "factor from the accelerated test to natural carbonation",
            units.NUMBER,
            usual=(0.1, 10),
            default=normal(1.25, 0.35),
            origin=FIB_34,
        ),
    ] = None
    transfer_offset: Annotated[
        Quantity | None,
        QuantityKey(
            "term added to the transferred inverse resistance",
            units.INVERSE_RESISTANCE,
            usual=("0 (mm2/year)/(kg/m3)", "3000 (mm2/year)/(kg/m3)"),
            default=normal(315.5, 48, "(mm2/year)/(kg/m3)"),
            origin=FIB_34,
        ),
    ] = None
    curing_exponent: Annotated[
        Quantity | None,
        QuantityKey(
            "exponent of the length of curing",
            units.NUMBER,
            Range(-3.0, 0.0),
            default=normal(-0.567, 0.024),
            origin=FIB_34,
        ),
    ] = None
    weather_exponent: Annotated[
        Quantity | None,
        QuantityKey(
            "exponent of driving rain times wetness",
            units.NUMBER,
            usual=(0.1, 2),
            default=normal(0.446, 0.163),
            origin=FIB_34,
        ),
    ] = None
