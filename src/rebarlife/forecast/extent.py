"""How much of the surface is damaged: the share of an element's spots, and its spread."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.treated import face_treatments
from rebarlife.chain.updating.areas import ages_of, needs_of
from rebarlife.errors import InputError
from rebarlife.forecast.audit import input_entries
from rebarlife.forecast.bands import quantiles, years_until
from rebarlife.forecast.inspection.access import predictive_of, present_age, update_of
from rebarlife.forecast.inspection.nested import element_normals
from rebarlife.forecast.results import Assessment, Extent, ShareAt
from rebarlife.forecast.words.wording import percent, years
from rebarlife.probability.bayes.surfaces import MOST_BLUR, Surface
from rebarlife.probability.sampling.settings import Settings

_CURVES = ("mean", "p10", "p50", "p90", "pf_curve")
_YEARS_ON = (0, 5, 10, 20)
_ELEMENTS_AT_TOLERANCE_1 = 3.2
_ELEMENTS = (512, 16_384)
_SPOTS = (64, 2048)
_SPOTS_IN_BUDGET = 128
_TREATED_SAVING = 8
"""A spot under a sealer or an overlay costs about thirty others."""
_MOST_SHARES = 1 << 22
_PILOT = 64
_FINE_ENOUGH = 0.001


def with_extent(result: Assessment, chain: Chain) -> Assessment:
    extent = extent_of(chain, result.settings)
    used = input_entries(chain.case, ("inspection.correlation", "extent.limit", "extent.area"))
    return replace(
        result,
        extent=extent,
        inputs={**result.inputs, **used},
        warnings=(*result.warnings, *_doubts(chain, extent)),
    )


def damage_state(chain: Chain) -> str:
    """The limit state that counts as damage."""
    usual = "cover_cracking" if "cover_cracking" in chain.limit_states else "depassivation"
    state = chain.case.choices.get("extent.limit_state", usual)
    if state not in chain.limit_states:
        raise InputError(
            f"the case does not forecast {state}",
            f"{needs_of(state)}, or use one of: {', '.join(chain.limit_states)}.",
            "extent.limit_state",
            chain.case.file,
        )
    return state


def extent_of(chain: Chain, settings: Settings) -> Extent:
    case, state, update = chain.case, damage_state(chain), update_of(chain, settings)
    ages = [one.age for one in update.read.observations if one.age] if update else []
    today = present_age(case, max(ages, default=None))
    outlook = [(today or 0.0) + more for more in _YEARS_ON]
    curve = years_until(case.horizon)
    at = np.unique([*curve, *outlook, case.design_life])
    limit = case.quantities["extent.limit"].internal_mean
    keyed = np.unique([*outlook, case.design_life])
    shares, weights, spots, noise = _shares(chain, settings, state, at, keyed)
    mean = np.average(shares, axis=1, weights=weights).clip(0, 1)
    if not case.quantities["inspection.correlation"].internal_mean:
        # All elements are alike, and differ here only by the noise of the count.
        shares, noise = np.broadcast_to(mean[:, None], shares.shape), 0.0
    over = np.average(shares > limit, axis=1, weights=weights).clip(0, 1)
    table = np.vstack([at, mean, quantiles(shares, weights), over])
    area = case.quantities.get("extent.area")
    return Extent(
        limit_state=state,
        limit=limit,
        area=area.internal_mean if area else None,
        today=today,
        **dict(
            zip(_CURVES, map(tuple, table[1:, np.searchsorted(at, curve)].tolist()), strict=True)
        ),
        outlook=tuple(ShareAt(*row) for row in table.T[np.searchsorted(at, outlook)].tolist()),
        at_design_life=ShareAt(*table[:, np.searchsorted(at, case.design_life)].tolist()),
        elements=len(weights),
        spots=spots,
        blur=noise,
    )


def _shares(
    chain: Chain, settings: Settings, state: str, at: Array, keyed: Array
) -> tuple[Array, Array, int, float]:
    """By age and element; the elements' weights; the spots of each; and what noise adds to an sd.

    The spots are doubled, at the cost of elements, until the band is sharp at the `keyed` ages.
    """
    if chain.is_certain(state):
        reached = sum(life.weight * (life.age(state) <= at) for life in chain.median_lives())
        return np.reshape(reached, (-1, 1)).astype(float), np.ones(1), 1, 0.0
    wanted = min(_ELEMENTS_AT_TOLERANCE_1 / settings.tolerance**2, _MOST_SHARES / len(at))
    predictive, generator = predictive_of(chain, settings), settings.generator(21)
    lives = [(one.weight, one.crack_approach) for one in chain.median_lives() if one.weight]
    ages = ages_of(predictive.space, lives, state, at[-1])
    count = 2 ** round(np.log2(np.clip(wanted, *_ELEMENTS)))
    budget = count * _SPOTS_IN_BUDGET
    if face_treatments(chain.case):
        count = max(count // _TREATED_SAVING, _ELEMENTS[0])
        budget = count * _SPOTS[0]
    elements, weights = predictive.elements(
        element_normals(len(chain.random_keys), count, settings)
    )
    pilot = elements[:_PILOT]
    rough = Surface.aimed(ages, pilot, np.array([0.1, 0.5]), _PILOT, generator)
    found = rough.shares(pilot, keyed, generator)
    surface = Surface.aimed(ages, pilot, found[:, :16].ravel(), _SPOTS[0], generator)
    while True:
        first, second = (surface.shares(pilot, keyed, generator) for _ in range(2))
        noise = np.mean((first - second) ** 2, axis=1) / 2
        spread = np.maximum((first + second).var(axis=1) / 4 - noise / 2, _FINE_ENOUGH**2)
        blur = float(np.max(np.where(noise > _FINE_ENOUGH**2, noise / spread, 0)))
        more = 2 * surface.spots
        if blur < MOST_BLUR or more > _SPOTS[1] or budget // more < _ELEMENTS[0] // 2:
            break
        surface = surface.with_spots(more, generator)
    count = min(count, budget // surface.spots)
    shares = surface.shares(elements[:count], at, generator)
    return shares, weights[:count], surface.spots, (1 + blur) ** 0.5 - 1


def _doubts(chain: Chain, extent: Extent) -> Iterator[str]:
    case = chain.case
    if chain.is_certain(extent.limit_state):
        yield (
            "extent: every input behind it is fixed, so the whole surface fails at once. Give "
            "the cover and the other inputs a distribution."
        )
    elif extent.blur > 0.15:
        yield (
            f"extent: with {extent.spots:,} spots on each element, the band is up to "
            f"{percent(extent.blur, 1)} too wide. A smaller tolerance allows more."
        )
    if treated := [one.age for one in case.treatments if one.kind == "overlay"]:
        yield (
            f"extent: what was damaged before the overlay at {years(treated[0])} still counts as "
            "damaged after it."
        )
