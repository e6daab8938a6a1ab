"""Where the element stands."""

from typing import Annotated

from pydantic import Field

from rebarlife.inputs.schema.initiation import USUAL_TEMPERATURE
from rebarlife.inputs.schema.keys import (
    POSITIVE,
    ChoiceKey,
    Table,
    choice_key,
    optional,
    quantity_key,
)
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity

CLASSES = ("XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3")
ZONES_OF = {"XS2": ("submerged",), "XS3": ("tidal", "splash")}
"""The worse zone first."""
TRANSIENT_ZONES = dict.fromkeys(("coast-800m", "coast-1500m"), ("XS1",)) | dict.fromkeys(
    ("garage", "urban-bridge", "rural-bridge"), ("XD1", "XD2", "XD3")
)
"""Zones that only the transient model has, each with the classes that fit it."""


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
    zone: str | None = choice_key(
        "zone of XS2 or XS3; the last five are for the transient model",
        (*(zone for zones in ZONES_OF.values() for zone in zones), *TRANSIENT_ZONES),
        typical="tidal",
    )
    temperature: Quantity | None = quantity_key(
        "yearly mean temperature of the site",
        units.TEMPERATURE,
        POSITIVE,
        usual=USUAL_TEMPERATURE,
        typical="10 degC",
    )
    monthly_temperatures: Quantity | None = optional(MonthlyTemperaturesKey)(
        "twelve means from the month of casting, in place of the yearly one"
    )
    distance: Quantity | None = quantity_key(
        "distance from the roadside (XD)", units.LENGTH, may_be_random=False
    )
    height: Quantity | None = quantity_key(
        "height above the road (XD)", units.LENGTH, may_be_random=False
    )
