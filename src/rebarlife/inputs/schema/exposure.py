"""Where the element stands. These keys only choose presets."""

from typing import Annotated

from pydantic import Field

from rebarlife.inputs.schema.initiation import USUAL_TEMPERATURE
from rebarlife.inputs.schema.keys import POSITIVE, ChoiceKey, QuantityKey, Table
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity

CLASSES = ("XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3")


class Exposure(Table):
    class_: Annotated[
        str | None,
        ChoiceKey(
            "exposure class",
            CLASSES,
            otherwise="For chloride and carbonation together, name the XS or XD class and "
            "add a [carbonation] table.",
        ),
    ] = Field(None, alias="class")
    temperature: Annotated[
        Quantity | None,
        QuantityKey(
            "yearly mean temperature of the site",
            units.TEMPERATURE,
            POSITIVE,
            usual=USUAL_TEMPERATURE,
        ),
    ] = None
    distance: Annotated[
        Quantity | None,
        QuantityKey("distance from the roadside (XD)", units.LENGTH, may_be_random=False),
    ] = None
    height: Annotated[
        Quantity | None,
        QuantityKey("height above the road (XD)", units.LENGTH, may_be_random=False),
    ] = None
