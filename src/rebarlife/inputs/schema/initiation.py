"""The tables that decide when corrosion starts."""

from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ZERO_TO_ONE,
    Table,
    choice_key,
    normal,
    quantity_key,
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
    model: str | None = choice_key(
        "chloride ingress model", ("fib", "fick", "transient"), default="fib"
    )
    diffusion: Quantity | None = quantity_key(
        "diffusion coefficient at the reference age",
        units.DIFFUSIVITY,
        usual=("1e-14 m2/s", "1e-10 m2/s"),
        typical="8e-12 m2/s",
    )
    ageing: Quantity | None = quantity_key(
        "ageing exponent", units.NUMBER, ZERO_TO_ONE, usual=(0, 0.9), typical=0.3
    )
    surface: Quantity | None = quantity_key(
        "chloride content at the foot of the convection zone",
        units.CHLORIDE,
        usual=("0.1 % binder", "15 % binder"),
        typical="3 % binder",
    )
    critical: Quantity | None = quantity_key(
        "chloride content that starts corrosion",
        units.CHLORIDE,
        usual=("0.08 % binder", "4 % binder"),
        typical="0.6 % binder",
    )
    initial: Quantity | None = quantity_key(
        "chloride content as built",
        units.CHLORIDE,
        usual=("0 % binder", "2 % binder"),
        default="0 % binder",
    )
    convection_depth: Quantity | None = quantity_key(
        "depth of the convection zone", units.LENGTH, usual=("0 mm", "50 mm"), default="0 mm"
    )
    temperature: Quantity | None = quantity_key(
        "yearly mean temperature (not fick)",
        units.TEMPERATURE,
        POSITIVE,
        usual=USUAL_TEMPERATURE,
        typical="10 degC",
    )
    temperature_coefficient: Quantity | None = quantity_key(
        "Arrhenius coefficient",
        units.ACTIVATION_TEMPERATURE,
        usual=("1000 K", "12000 K"),
        default=normal(4800, 700, "K"),
        origin=SCHULTHEISS_TABLE_1,
    )
    reference_temperature: Quantity | None = quantity_key(
        "temperature of the diffusion test",
        units.TEMPERATURE,
        POSITIVE,
        usual=USUAL_TEMPERATURE,
        default="293 K",
        origin=SCHULTHEISS_TABLE_1,
    )
    reference_age: Quantity | None = quantity_key(
        "age at the diffusion test",
        units.TIME,
        POSITIVE,
        usual=("3 day", "150 year"),
        default="0.0767 year",
        origin=SCHULTHEISS_TABLE_1,
    )
    transfer: Quantity | None = quantity_key(
        "factor from the test to the structure (fib)",
        units.NUMBER,
        usual=(0.1, 10),
        default=1,
        origin=SCHULTHEISS_TABLE_1,
    )
    hydration: Quantity | None = quantity_key(
        "age from which the coefficient falls no more (transient)",
        units.TIME,
        POSITIVE,
        usual=("1 year", "100 year"),
        default="25 year",
        origin="Life-365",
    )
    scatter: str | None = choice_key(
        "whether the presets are random (transient)", ("true", "false"), default="false"
    )
    build_up: Quantity | None = quantity_key(
        "time in which the surface content is reached",
        units.TIME,
        usual=("0 year", "150 year"),
        default="0 year",
    )


class Cracks(Table):
    approach: str | None = choice_key("way of allowing for the cracks", CRACK_APPROACHES)
    scope: str | None = choice_key(
        "part of the surface that is forecast", CRACK_SCOPES, default="at-crack"
    )
    width: Quantity | None = quantity_key(
        "width of the cracks", units.LENGTH, usual=("0.01 mm", "2 mm"), typical="0.2 mm"
    )
    depth_ratio: Quantity | None = quantity_key(
        "crack depth over cover",
        units.FRACTION,
        Range(
            high=1.0,
            open_high=True,
            advice="Where a crack reaches the bar, depassivation is no useful limit state: "
            "leave out [chloride] and [cracks], and give corrosion.started and corrosion.rate.",
        ),
        typical=0.5,
    )
    cracked_fraction: Quantity | None = quantity_key(
        "share of the surface that is cracked",
        units.FRACTION,
        ZERO_TO_ONE,
        may_be_random=False,
        typical="5 %",
    )
    core_diameter: Quantity | None = quantity_key(
        "diameter of the circle that a crack is smeared over (composite)",
        units.LENGTH,
        POSITIVE,
        usual=("20 mm", "500 mm"),
        default="200 mm",
        origin="Schultheiß et al. 2022, Table 2",
    )
    factor: Quantity | None = quantity_key(
        "diffusion coefficient at a crack over that beside it, measured on this structure",
        units.NUMBER,
        Range(low=1.0),
        usual=(1, 100),
    )


class Carbonation(Table):
    inverse_resistance: Quantity | None = quantity_key(
        "inverse carbonation resistance from the accelerated test",
        units.INVERSE_RESISTANCE,
        usual=("50 (mm2/year)/(kg/m3)", "60000 (mm2/year)/(kg/m3)"),
        typical="7e-11 (m2/s)/(kg/m3)",
    )
    humidity: Quantity | None = quantity_key(
        "relative humidity", units.FRACTION, ZERO_TO_ONE, usual=("30 %", "100 %"), typical="75 %"
    )
    curing: Quantity | None = quantity_key(
        "length of curing", units.TIME, POSITIVE, usual=("0.5 day", "60 day"), typical="3 day"
    )
    driving_rain: Quantity | None = quantity_key(
        "probability of driving rain", units.FRACTION, ZERO_TO_ONE, default=0
    )
    wetness: Quantity | None = quantity_key(
        "share of days with over 2.5 mm of rain", units.FRACTION, ZERO_TO_ONE, default=0
    )
    co2: Quantity | None = quantity_key(
        "carbon dioxide in the air",
        units.DENSITY,
        usual=("0.0004 kg/m3", "0.02 kg/m3"),
        default=normal(0.00082, 0.0001, "kg/m3"),
        origin=FIB_34,
    )
    transfer: Quantity | None = quantity_key(
        "factor from the accelerated test to natural carbonation",
        units.NUMBER,
        usual=(0.1, 10),
        default=normal(1.25, 0.35),
        origin=FIB_34,
    )
    transfer_offset: Quantity | None = quantity_key(
        "term added to the transferred inverse resistance",
        units.INVERSE_RESISTANCE,
        usual=("0 (mm2/year)/(kg/m3)", "3000 (mm2/year)/(kg/m3)"),
        default=normal(315.5, 48, "(mm2/year)/(kg/m3)"),
        origin=FIB_34,
    )
    curing_exponent: Quantity | None = quantity_key(
        "exponent of the length of curing",
        units.NUMBER,
        Range(-3.0, 0.0),
        default=normal(-0.567, 0.024),
        origin=FIB_34,
    )
    weather_exponent: Quantity | None = quantity_key(
        "exponent of driving rain times wetness",
        units.NUMBER,
        usual=(0.1, 2),
        default=normal(0.446, 0.163),
        origin=FIB_34,
    )
