"""The options of `chloride.model`: how the spread, the integral of D, grows with age."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import HOSSEINI, LIFE_365, SCHULTHEISS, Option
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema.monthly import Monthly
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.ageing import Clock, PowerLaw
from rebarlife.models.protection.hydration import hydrating
from rebarlife.models.protection.seasons import MONTHS, seasonal

MONTHLY = "exposure.monthly_temperatures"


@dataclass(frozen=True)
class ChlorideModel(Option):
    """`clock` is for the coefficient (mm²/year) handed in, times a factor for the temperature."""

    clock: Callable[[Draws, Array, Values], Clock]
    needs_temperature: bool = True


def clock_of(draws: Draws, diffusion: Array, cast_at: float = 0.0) -> Clock:
    """By the case's model, for concrete that was cast when the element was this old (years)."""
    model = CHLORIDE_MODELS[draws.choice("chloride.model")]
    if isinstance(months := draws.case.quantities.get(MONTHLY), Monthly):
        draws.read.add(MONTHLY)
        kelvins = np.roll(months.internal_values, -round(cast_at * MONTHS))
        return seasonal(model.clock(draws, diffusion, 1.0), [_warmth(draws, t) for t in kelvins])
    warmth = draws.derived(_yearly_warmth) if model.needs_temperature else 1.0
    return model.clock(draws, diffusion, warmth)


def _yearly_warmth(draws: Draws) -> Array:
    return _warmth(draws, draws["chloride.temperature"])


def _warmth(draws: Draws, temperature: Values) -> Array:
    reference = draws["chloride.reference_temperature"]
    return chloride.warmth(temperature, reference, draws["chloride.temperature_coefficient"])


def _fib(draws: Draws, diffusion: Array, warmth: Values) -> Clock:
    apparent = warmth * draws["chloride.transfer"] * diffusion
    return PowerLaw(apparent, draws["chloride.ageing"], draws["chloride.reference_age"])


def _fick(draws: Draws, diffusion: Array, warmth: Values) -> Clock:
    exponent = draws["chloride.ageing"]
    apparent = chloride.fick_diffusion(warmth * diffusion, exponent)
    return PowerLaw(apparent, exponent, draws["chloride.reference_age"])


def _transient(draws: Draws, diffusion: Array, warmth: Values) -> Clock:
    law = (draws[f"chloride.{key}"] for key in ("ageing", "reference_age", "hydration"))
    return hydrating(warmth * diffusion, *law)


def _transient_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    if "chloride.scatter" in keys and case.choices["chloride.scatter"] == "false":
        yield (
            "chloride.scatter: the presets have none, as in Life-365, so about half of the surface "
            "corrodes sooner than a life found without it. For a probability, set it to true."
        )
    if case.is_given("chloride.ageing"):
        yield (
            "chloride.ageing: in the transient model this is the exponent of the instantaneous "
            "coefficient. One for the fib model, or from fit, does not apply."
        )


CHLORIDE_MODELS = {
    "fib": ChlorideModel(_fib, reference=f"fib Bulletin 34, as in {SCHULTHEISS}, Eq. 3 and 4"),
    "fick": ChlorideModel(_fick, needs_temperature=False, reference=f"{HOSSEINI}, Eq. 2 to 5"),
    "transient": ChlorideModel(
        _transient, cautions=_transient_cautions, reference=f"derived from runs of {LIFE_365}"
    ),
}
