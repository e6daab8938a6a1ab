"""The forecast before and after the inspections, side by side."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.updating.evidence import FEWEST_LOCATIONS, SCATTERS
from rebarlife.chain.updating.likelihood import FOLLOW_CHLORIDE, LIMIT_STATE_OF
from rebarlife.chain.updating.predictive import Update
from rebarlife.forecast.inspection.conflicts import conflicts
from rebarlife.forecast.inspection.disagreements import disagreements
from rebarlife.forecast.inspection.maps import potential_maps
from rebarlife.forecast.inspection.results import (
    InputChange,
    Scatter,
    Spread,
    SurveyedShare,
    Updating,
)
from rebarlife.forecast.inspection.shares import share_conflicts
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.sampling import QUANTILES
from rebarlife.forecast.words.wording import chance, governing, judged, label, years
from rebarlife.inputs.observations.gathering import by_location
from rebarlife.inputs.schema import in_order
from rebarlife.inputs.schema.inspection import OF_AREAS
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.probability.bayes.elements import LOG_SCATTER_SD, scatter_from_normal
from rebarlife.probability.sampling.settings import Settings

_DRAWS = 1 << 16
_FEW_SAMPLES = 200


def updating(
    update: Update,
    prior: Mapping[str, LimitStateResult],
    updated: Mapping[str, LimitStateResult],
    settings: Settings,
) -> Updating:
    observations, evidence = update.read.observations, update.evidence
    last = max((one.age for one in observations if one.age is not None), default=None)
    remaining = {
        name: None
        if last is None or state.service_life is None
        else max(state.service_life - last, 0.0)
        for name, state in updated.items()
    }
    name = governing(judged(evidence.case, updated))
    verdict = (
        f"With {extent(update)}, the chance of {label(name)} by "
        f"{years(evidence.case.design_life)} goes from {chance(prior[name])} to "
        f"{chance(updated[name])}{_outlook(remaining[name], last, evidence.case.horizon)}."
    )
    return Updating(
        verdict=verdict,
        correlation=evidence.correlation,
        effective_sample_size=update.effective_size,
        last_inspection=last,
        remaining_life=remaining,
        prior=prior,
        inputs=dict(_inputs(update, settings.generator(8))),
        observations=tuple(one.to_dict() for one in observations),
        notes=(*update.read.notes, *_assumptions(update)),
        scatter=dict(_scatters(update, settings.generator(12))),
        surveys=tuple(
            SurveyedShare(o.kind, o.limit_state, o.age, o.peak.share) for o in evidence.areas
        ),
        maps=tuple(potential_maps(observations)),
    )


def extent(update: Update) -> str:
    of_spots = [one for one in update.read.observations if one.kind not in OF_AREAS]
    count, spots, areas = len(of_spots), len(by_location(of_spots)), len(update.evidence.areas)
    parts = [f"{count:,} observation{'s' * (count > 1)} at {spots:,} location{'s' * (spots > 1)}"]
    surveys = [f"{areas:,} survey{'s' * (areas > 1)} of the surface"]
    return " and ".join(parts * bool(count) + surveys * bool(areas))


def _outlook(remaining: float | None, last: float | None, horizon: float) -> str:
    if last is None or (remaining is None and last >= horizon):
        return ""
    since = f"the last inspection, at {years(last)}"
    if remaining == 0:
        return f"; its target was already exceeded by {since}"
    left = f"over {years(horizon - last)}" if remaining is None else years(remaining)
    return f"; the remaining life from {since}, is {left}"


def _inputs(update: Update, generator: np.random.Generator) -> Iterator[tuple[str, InputChange]]:
    evidence = update.evidence
    keys = {*evidence.chain.random_keys, *evidence.random(evidence.keys)}
    even = special.ndtri((np.arange(_DRAWS) + 0.5) / _DRAWS)
    for key in in_order(keys):
        quantity = evidence.case.quantities[key]
        normals = update.predictive([key]).unweighted(even[None], generator)[0]
        yield key, InputChange(quantity.unit.name, *(_spread(quantity, z) for z in (even, normals)))


def _spread(quantity: Quantity, z: Array) -> Spread:
    return _summary((quantity.from_normal(z) - quantity.unit.offset) / quantity.unit.scale)


def _scatters(update: Update, generator: np.random.Generator) -> Iterator[tuple[str, Scatter]]:
    for block in update.blocks:
        normals = block.posterior.unweighted(_DRAWS, generator)[len(block.space.keys) :]
        for (name, keys), row in zip(block.scatters.items(), normals, strict=True):
            factor = _summary(scatter_from_normal(row))
            yield name, Scatter(tuple(keys), update.evidence.locations[name], factor)


def _summary(values: Array) -> Spread:
    return Spread(
        float(values.mean()), float(values.std()), *np.quantile(values, QUANTILES).tolist()
    )


def _assumptions(update: Update) -> Iterator[str]:
    kinds = {one.kind for one in update.read.observations}
    yield from _scatter_assumptions(update)
    if kinds & LIMIT_STATE_OF.keys():
        yield "Yes-or-no findings count as certain, and their spots as chosen without looking."
    if "potential" in kinds:
        yield _potential_weight(update)
    if any(one.kind == "cover" and one.age is None for one in update.read.observations) and any(
        one.kind == "overlay" for one in update.evidence.chain.case.treatments
    ):
        yield "Covers without an age count as read before the overlay."
    if "corrosion_rate" in kinds:
        yield "Corrosion rates count as yearly means, measured where the steel is corroding."
    if len(update.evidence.lives) > 1 and kinds.intersection(FOLLOW_CHLORIDE):
        yield "Each location is at a crack with the probability cracks.cracked_fraction."


def _potential_weight(update: Update) -> str:
    case, key = update.evidence.case, "inspection.independent_spots"
    count = sum(one.kind == "potential" for one in update.read.observations)
    odds = "The odds of corrosion are 9 to 1 at -350 mV CSE, and 1 to 9 at -200 (ASTM C876)."
    if count <= (most := case.quantities[key].internal_mean):
        return f"{odds} Each potential counts as an independent spot."
    assumed = ", assumed" * (not case.is_given(key))
    return f"{odds} The {count:,} potentials count as {most:g} independent spots ({key}{assumed})."


def _scatter_assumptions(update: Update) -> Iterator[str]:
    evidence = update.evidence
    if evidence.scatters:
        yield f"Before the readings, the log sd of each scatter is {LOG_SCATTER_SD:g} (assumed)."
    told = [name for kind, name in SCATTERS.items() if evidence.behind(kind)]
    few = [label(name) for name in told if 1 < evidence.locations[name] < FEWEST_LOCATIONS]
    if few and evidence.learns_scatter:
        yield (
            f"The scatter between spots stays as assumed for {' and '.join(few)}: it takes "
            f"{FEWEST_LOCATIONS} locations to learn it."
        )
    elif told and evidence.case.choices["inspection.scatter"] == "fixed":
        yield "inspection.scatter is fixed, so widely scattered readings cannot widen the forecast."


def update_warnings(update: Update, settings: Settings) -> Iterator[str]:
    evidence = update.evidence
    yield from update.read.warnings
    yield from conflicts(update, settings.generator(7))
    yield from disagreements(update, settings)
    yield from share_conflicts(update, settings)
    fixed = {r.kind for s in evidence.sites if not s.random for r in s.readings}
    if not evidence.correlation:
        yield "inspection.correlation is 0, so the observations tell nothing about other spots."
    elif idle := sorted(fixed | {one.kind for one in evidence.areas if not one.random}):
        yield (
            f"The observations of {', '.join(idle)} change nothing, since every input that they "
            "bear on is fixed. Give those inputs a distribution."
        )
    at_crack = len(evidence.lives) == 1 and evidence.lives[0][1] != "uncracked"
    if (
        at_crack
        and evidence.case.choices["cracks.scope"] == "at-crack"
        and any(one.kind in (*FOLLOW_CHLORIDE, *OF_AREAS) for one in update.read.observations)
    ):
        yield (
            "The forecast is for a crack, so the observations count as made at cracks. If they "
            "are from sound concrete, it is too hopeful."
        )
    if (size := update.effective_size) is not None and size < _FEW_SAMPLES:
        yield (
            f"The update rests on an effective sample size of only {size:.0f}, so even its "
            "standard errors are rough. Ask for a smaller tolerance, and check that each sd allows "
            "for the model's misfit."
        )
