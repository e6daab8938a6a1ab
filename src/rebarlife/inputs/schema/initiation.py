"""The tables that decide when corrosion starts."""

from typing import Annotated

from rebarlife.inputs import units
from rebarlife.inputs.quantity import Quantity
from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ZERO_TO_ONE,
    ChoiceKey,
    QuantityKey,
    Table,
    normal,
)

SCHULTHEISS_TABLE_1 = "Schultheiß et al. 2022, Table 1"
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
