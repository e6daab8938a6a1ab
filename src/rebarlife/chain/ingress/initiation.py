"""The first link: when corrosion starts."""

from collections.abc import Collection, Iterator

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.inputs.case import Case
from rebarlife.models.ingress import ageing, carbonation
from rebarlife.models.treatment.spells import age_after, progress

_CLASSES_OF = {"chloride": ("XS", "XD"), "carbonation": ("XC",)}
_RAIN = ("carbonation.driving_rain", "carbonation.wetness")


def mechanisms(case: Case) -> list[str]:
    """What can start corrosion: each that has a table, or that the exposure class turns on."""
    exposure = case.choices.get("exposure.class", "")
    return [
        name
        for name, classes in _CLASSES_OF.items()
        if name in case.tables or exposure.startswith(classes)
    ]


def is_forecast(case: Case) -> bool:
    """Whether a model gives the age of depassivation, and not the case itself."""
    return bool(mechanisms(case))


def moments_diverge(case: Case) -> bool:
    """Whether the age has no mean, as when its exponent 1 / (1 - ageing) has no bound."""

    def unbounded(mechanism: str) -> bool:
        if mechanism == "chloride":
            if any(one.kind != "cathodic-protection" for one in case.treatments):
                # Finite volumes follow no draw for ever.
                return True
            if case.choices["chloride.model"] == "transient":
                return False
            exponent = case.quantities["chloride.ageing"]
            return exponent.is_random and exponent.internal_support[1] >= 1
        exponent = case.quantities["carbonation.weather_exponent"]
        return not _is_sheltered(case) and exponent.is_random and exponent.internal_support[0] <= 0

    return is_forecast(case) and all(map(unbounded, mechanisms(case)))


def carbonation_age(draws: Draws) -> Array:
    exposed = ageing.age_at_spread(draws["element.cover"] ** 2, *_carbonation_law(draws))
    sealed = draws.spells("sealer")
    return age_after(sealed, 0.0, exposed) if sealed else exposed


def carbonation_depth(draws: Draws, age: Values) -> Array:
    sealed = draws.spells("sealer")
    exposed = progress(sealed, 0.0, age) if sealed else age
    return np.sqrt(ageing.spread_at_age(exposed, *_carbonation_law(draws)))


def _carbonation_law(draws: Draws) -> tuple[Array, Values, float]:
    coefficient = carbonation.coefficient(
        draws["carbonation.inverse_resistance"] * draws["carbonation.transfer"]
        + draws["carbonation.transfer_offset"],
        draws["carbonation.co2"],
        draws["carbonation.humidity"],
        draws["carbonation.curing"],
        draws["carbonation.curing_exponent"],
    )
    rain, wetness = (draws[key] for key in _RAIN)
    exponent = 1.0 if _is_sheltered(draws.case) else draws["carbonation.weather_exponent"]
    slowing = carbonation.weather_ageing(rain, wetness, exponent)
    return coefficient, slowing, carbonation.REFERENCE_AGE


def carbonation_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    if _RAIN[0] not in keys:
        return
    if case.choices.get("cracks.approach", "uncracked") != "uncracked":
        yield "cracks: they speed up chloride only; carbonation is taken as in sound concrete."
    if case.is_given(_RAIN[0]) != case.is_given(_RAIN[1]) and not case.presets.keys() & _RAIN:
        yield f"{', '.join(_RAIN)}: only one is given and the other is 0, so rain has no effect."


def _is_sheltered(case: Case) -> bool:
    return any(case.quantities[key].internal_support[1] == 0 for key in _RAIN)
