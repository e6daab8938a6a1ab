"""The tables that decide what corrosion does once it has started."""

from rebarlife.inputs.schema.keys import (
    ANY_NUMBER,
    POSITIVE,
    Table,
    beta,
    choice_key,
    lognormal,
    normal,
    quantity_key,
)
from rebarlife.inputs.schema.owner.targets import OPEN_FRACTION, LimitState
from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Quantity, Range

_EXPONENT = Range(high=10.0)


class Corrosion(Table):
    rate: Quantity | None = quantity_key(
        "corrosion current density or penetration rate",
        units.CORROSION_RATE,
        usual=("0.02 uA/cm2", "30 uA/cm2"),
        typical="1 uA/cm2",
    )
    law: str | None = choice_key(
        "how steel loss grows with time", ("constant", "parabolic"), default="constant"
    )
    started: Quantity | None = quantity_key(
        "age at which corrosion starts, where no model forecasts it",
        units.TIME,
        usual=("0 year", "300 year"),
        default="0 year",
    )
    delay: Quantity | None = quantity_key(
        "time from depassivation to the first steel loss",
        units.TIME,
        usual=("0 year", "50 year"),
        default="0 year",
    )
    expansion_ratio: Quantity | None = quantity_key(
        "volume of rust over that of the steel it replaces",
        units.NUMBER,
        Range(low=1.0),
        usual=(1.7, 7),
        default=beta(3.01, 0.8127, [1.8, 6.4]),
        origin="moments from Baji et al., bounds from Chen and Nepal 2015",
    )
    pitting_factor: Quantity | None = quantity_key(
        "diameter lost per depth of attack: 2 if uniform, 4 to 8 for pits",
        units.NUMBER,
        POSITIVE,
        usual=(2, 10),
        default=2,
        origin="Chen and Nepal 2015, Eq. 1",
    )


class CoverCracking(LimitState):
    model: str | None = choice_key(
        "cover cracking model",
        ("response-surface", "three-parameter", "elastic", "cohesive", "fixed-period"),
        default="response-surface",
    )
    period: Quantity | None = quantity_key(
        "time from the first steel loss to cracking (fixed-period)",
        units.TIME,
        usual=("1 year", "50 year"),
        default="6 year",
        origin="Life-365",
    )
    error_form: str | None = choice_key(
        "whether model_error scales the rust at cracking, or additive_error adds to it",
        ("multiplicative", "additive"),
        default="multiplicative",
    )
    model_error: Quantity | None = quantity_key(
        "real over predicted rust at cracking",
        units.NUMBER,
        usual=(0.3, 3),
        default=lognormal(1, 0.43),
        origin="derived from Baji et al., Tables 3 and 4",
    )
    additive_error: Quantity | None = quantity_key(
        "real less predicted rust at cracking (additive)",
        units.LENGTH,
        ANY_NUMBER,
        default=normal(0, 26, "um"),
        origin="Baji et al., Eq. 12",
    )
    surface_coefficient: Quantity | None = quantity_key(
        "factor of the response surface",
        units.NUMBER,
        usual=(0.1, 10),
        default=0.92,
        origin="Baji et al., Table 2",
    )
    cover_exponent: Quantity | None = quantity_key(
        "exponent of cover over diameter in the response surface",
        units.NUMBER,
        _EXPONENT,
        usual=(0.5, 2),
        default=1.24,
        origin="Baji et al., Table 2",
    )
    strain_exponent: Quantity | None = quantity_key(
        "exponent of tensile strength (MPa) over modulus (GPa) in the response surface",
        units.NUMBER,
        _EXPONENT,
        usual=(0.5, 1.5),
        default=1,
        origin="Baji et al., Table 2",
    )
    porous_ring_coefficient: Quantity | None = quantity_key(
        "thickness of the porous ring at a water-cement ratio of 1",
        units.LENGTH,
        usual=("0 um", "2000 um"),
        default="165 um",
        origin="Baji et al., Eq. 19a",
    )
    porous_ring_exponent: Quantity | None = quantity_key(
        "exponent of the water-cement ratio in the porous ring",
        units.NUMBER,
        _EXPONENT,
        usual=(0, 6),
        default=2.5,
        origin="Baji et al., Eq. 19a",
    )


class CrackWidth(LimitState):
    model: str | None = choice_key(
        "crack growth model", ("cohesive", "cohesive-discrete"), default="cohesive"
    )
    limit: Quantity | None = quantity_key(
        "widest accepted crack",
        units.LENGTH,
        POSITIVE,
        usual=("0.02 mm", "2.5 mm"),
        default="0.3 mm",
    )
    measure: str | None = choice_key(
        "whether a width is the sum over the four cracks around a bar, or one of them",
        ("total", "single"),
        default="total",
    )
    model_error: Quantity | None = quantity_key(
        "real over predicted width", units.NUMBER, POSITIVE, usual=(0.05, 5), default=1
    )
    critical_width: Quantity | None = quantity_key(
        "width at which one crack carries no more stress (cohesive-discrete)",
        units.LENGTH,
        POSITIVE,
        usual=("0.02 mm", "0.5 mm"),
        default="0.1 mm",
        origin="Chen and Xiao 2015",
    )


class BondLoss(LimitState):
    model: str | None = choice_key(
        "bond model", ("crack-width", "confinement", "mechanical"), default="crack-width"
    )
    limit: Quantity | None = quantity_key(
        "largest accepted loss of the uncorroded bar's bond",
        units.FRACTION,
        OPEN_FRACTION,
        usual=("2 %", "99 %"),
        default="50 %",
    )
    width_coefficient: Quantity | None = quantity_key(
        "how fast bond falls with crack width over diameter (crack-width)",
        units.NUMBER,
        POSITIVE,
        usual=(1, 500),
        default=20,
        origin="derived from Chen and Xiao 2015, Eq. 16",
    )
    base_strength: Quantity | None = quantity_key(
        "bond with no crack and no confinement, τ0 (confinement)",
        units.STRESS,
        POSITIVE,
        usual=("0.3 MPa", "30 MPa"),
    )
    base_decay: Quantity | None = quantity_key(
        "how fast base_strength falls with crack width over diameter, λ1 (confinement)",
        units.NUMBER,
        usual=(0, 500),
    )
    friction: Quantity | None = quantity_key(
        "bond per confining pressure, μ0 (confinement)", units.NUMBER, usual=(0, 5)
    )
    friction_decay: Quantity | None = quantity_key(
        "how fast friction falls with crack width over diameter, λ2 (confinement)",
        units.NUMBER,
        usual=(0, 500),
    )


class SectionLoss(LimitState):
    limit: Quantity | None = quantity_key(
        "largest accepted loss of the bar's section",
        units.FRACTION,
        Range(high=1.0, open_low=True),
        usual=("1 %", "60 %"),
        default="15 %",
    )


class Penetration(LimitState):
    limit: Quantity | None = quantity_key(
        "deepest accepted uniform loss of steel",
        units.LENGTH,
        POSITIVE,
        usual=("10 um", "1000 um"),
        default="50 um",
        origin="EN 1992-1-1:2023, as the JCSS Probabilistic Model Code gives it",
    )
