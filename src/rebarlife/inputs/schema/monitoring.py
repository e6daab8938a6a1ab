"""The tables for an element whose cracks are being watched."""

from pydantic import Field, StrictStr, ValidationInfo, field_validator

from rebarlife.errors import InputError
from rebarlife.inputs.schema.keys import POSITIVE, Table, choice_key, quantity_key
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range


def _inverses(dimension: units.Dimension, *names: str) -> dict[str, float]:
    forms = ("1/{}", "/{}", "per {}", "{}^-1")
    return {form.format(name): 1 / dimension.unit(name).scale for name in names for form in forms}


SYMPTOMS = {"crack_width": units.LENGTH, "bond_loss": units.FRACTION}
_PER_SYMPTOM = {
    "crack_width": units.Dimension(
        "inverse length", ("1/mm", "1/in"), _inverses(units.LENGTH, "um", "mm", "cm", "m", "in")
    ),
    "bond_loss": units.Dimension(
        "inverse fraction", ("", "1/%"), {"": 1.0} | _inverses(units.FRACTION, "%")
    ),
}
_DEFAULT_SYMPTOM = "crack_width"
_AMOUNT = units.Dimension(
    "length or fraction", ("mm", "in", "%"), {**units.LENGTH.spellings, **units.FRACTION.spellings}
)
_PER_AMOUNT = units.Dimension(
    "inverse length or fraction",
    ("1/mm", "1/in", "1/%", ""),
    {name: unit for each in _PER_SYMPTOM.values() for name, unit in each.spellings.items()},
)


class Monitoring(Table):
    symptom: str | None = choice_key("what is watched", tuple(SYMPTOMS), default=_DEFAULT_SYMPTOM)
    limit: Quantity | None = quantity_key(
        "limit of the symptom: a width, or a share of the bond at surface cracking",
        _AMOUNT,
        POSITIVE,
        formula="that of the symptom's limit state",
        may_be_random=False,
    )
    gamma_rate: Quantity | None = quantity_key(
        "rate of the gamma process: the symptom's mean over its variance",
        _PER_AMOUNT,
        POSITIVE,
        formula="fitted to the readings",
        may_be_random=False,
    )
    readings: StrictStr | None = None
    ignore: list[StrictStr] = Field(default_factory=list)
    resolution: Quantity | None = quantity_key(
        "step to which the readings are rounded",
        _AMOUNT,
        POSITIVE,
        formula="the step that the readings show",
        may_be_random=False,
    )
    trend: str | None = choice_key(
        "mean of the symptom against age; by default a power law if there are readings",
        ("chain", "power-law"),
    )
    exponent: Quantity | None = quantity_key(
        "exponent of the power law, to hold it fixed; 1 is steady growth",
        units.NUMBER,
        Range(0.2, 4.0),
        formula="fitted to the readings",
        may_be_random=False,
    )
    form: str | None = choice_key(
        "form of the symptom reliability", ("weibull", "frechet"), default="weibull"
    )
    shape: Quantity | None = quantity_key(
        "shape of the symptom reliability, γ",
        units.NUMBER,
        Range(0.1, 50.0),
        formula="fitted to the chain at its medians",
        may_be_random=False,
    )
    measured_rate: Quantity | None = quantity_key(
        "corrosion rate measured on site, which adjusts the symptom reliability",
        units.CORROSION_RATE,
        usual=("0.02 uA/cm2", "30 uA/cm2"),
        may_be_random=False,
    )

    @field_validator("limit", "gamma_rate", "resolution")
    @classmethod
    def _suits_the_symptom(cls, quantity: Quantity, info: ValidationInfo) -> Quantity:
        symptom = info.data.get("symptom") or _DEFAULT_SYMPTOM
        dimension = (_PER_SYMPTOM if info.field_name == "gamma_rate" else SYMPTOMS)[symptom]
        try:
            dimension.unit(quantity.unit.name)
        except InputError as error:
            raise InputError(f"{error.cause}, and the symptom is {symptom}", error.fix) from None
        if dimension is units.FRACTION and quantity.internal_mean >= 1:
            raise InputError(
                f"{quantity.unit.show(quantity.mean)} is all of the bond, or more",
                'Give a share below 100 %, as in "60 %".',
            )
        return quantity


class Repair(Table):
    preventive_cost: Quantity | None = quantity_key(
        "cost of a repair before failure", units.NUMBER, POSITIVE, may_be_random=False
    )
    failure_cost: Quantity | None = quantity_key(
        "whole cost of a failure, with its repair", units.NUMBER, POSITIVE, may_be_random=False
    )
    discount_rate: Quantity | None = quantity_key(
        "continuous discount rate per year",
        units.FRACTION,
        Range(high=1.0, open_high=True),
        usual=("0 %", "15 %"),
        default=0,
        may_be_random=False,
    )
    limit_state: str | None = choice_key(
        "limit state of the chain that counts as failure, in place of the gamma process",
        LIMIT_STATES,
    )
