"""Which inputs decide whether a limit state fails, and which is most worth measuring."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.forecast.inspection.access import update_of
from rebarlife.forecast.results import Sensitivity
from rebarlife.forecast.sampling import plan
from rebarlife.forecast.words.wording import percent
from rebarlife.probability.estimators.sensitivity import DEFAULT_SAMPLES, SobolIndex, group_indices
from rebarlife.probability.sampling.mixture import Mixture
from rebarlife.probability.sampling.settings import Progress, Settings

if TYPE_CHECKING:
    from rebarlife.chain.updating.predictive import Predictive

_MEASUREMENTS = {
    "element.cover": "a cover survey",
    "element.bar_diameter": "exposing and measuring bars",
    "chloride.diffusion": "a migration test or chloride profiles",
    "chloride.ageing": "chloride profiles at two or more ages",
    "chloride.surface": "chloride profiles from cores",
    "chloride.convection_depth": "finely sliced chloride profiles",
    "chloride.initial": "chloride tests on deep samples",
    "chloride.critical": "chloride tests at bars that have just begun to corrode",
    "chloride.temperature": "temperature records from the site",
    "cracks.width": "a crack survey",
    "cracks.depth_ratio": "cores through cracks",
    "cracks.factor": "chloride profiles at and beside cracks",
    "carbonation.inverse_resistance": "an accelerated carbonation test",
    "carbonation.transfer": "carbonation depths from the structure",
    "carbonation.humidity": "humidity records from the site",
    "corrosion.rate": "corrosion rate measurements",
    "corrosion.expansion_ratio": "an analysis of the rust",
    "concrete.strength": "compression tests on cores",
    "concrete.tensile_strength": "splitting tests on cores",
    "concrete.tensile_strength_scatter": "splitting tests on cores",
    "concrete.modulus": "modulus tests on cores",
    "concrete.modulus_scatter": "modulus tests on cores",
}
_CLEAR_SHARE = 0.01
COMMON = "common to all spots"
"""The entry for the element's part of the inputs that the observations tie together."""

_Failed = Callable[[Array], Array]
_Groups = dict[str, list[int]]


def sensitivities(
    chain: Chain, settings: Settings, progress: Progress | None = None
) -> dict[str, Sensitivity]:
    uncertain = [name for name in chain.limit_states if not chain.is_certain(name)]
    mixture = plan([chain], replace(settings, method="auto", samples=None)).mixture
    update = update_of(chain, settings)
    predictive = update.predictive(chain.random_keys) if update and update.blocks else None
    results = {}
    for done, name in enumerate(uncertain, start=1):

        def failed(z: Array, name: str = name) -> Array:
            lives, design_life = chain.lives(z), chain.case.design_life
            shares = sum(life.weight * (life.age(name) <= design_life) for life in lives)
            return np.broadcast_to(shares, z.shape[1])

        groups = _groups(chain, name)
        if predictive:
            results[name] = _updated(failed, predictive, groups, settings, mixture)
        else:
            indices = _indices(failed, len(chain.random_keys), groups, settings, mixture)
            results[name] = Sensitivity(indices, _advice(indices))
        if progress:
            progress(done, len(uncertain))
    return results


def _indices(
    failed: _Failed, dimension: int, groups: _Groups, settings: Settings, mixture: Mixture | None
) -> dict[str, SobolIndex]:
    indices = group_indices(failed, dimension, groups, DEFAULT_SAMPLES, settings.seed, mixture)
    return dict(sorted(indices.items(), key=lambda item: -item[1].total))


def _updated(
    failed: _Failed,
    predictive: "Predictive",
    groups: _Groups,
    settings: Settings,
    mixture: Mixture | None,
) -> Sensitivity:
    """Each posterior is one more independent input. That of a single input counts with it."""
    # Late, so that other cases do not wait for the table reader to load.
    from rebarlife.analyses.assess.next_measurement import pf_moves

    size, learnt = len(predictive.space.keys), predictive.learnt_rows
    widened = {name: [*rows] for name, rows in groups.items()}
    for row, rows in enumerate(learnt, start=size):
        if owners := [name for name in groups if rows.intersection(groups[name])]:
            widened.setdefault(COMMON if owners[1:] else owners[0], []).append(row)
    shifted = predictive.by_normals(settings.generator(13))
    padded = mixture and replace(
        mixture, centres=np.pad(mixture.centres, ((0, 0), (0, len(learnt))))
    )
    indices = _indices(lambda z: failed(shifted(z)), size + len(learnt), widened, settings, padded)
    if not indices:
        return Sensitivity(indices, _advice(indices))
    advice = _next_advice(pf_moves(failed, predictive, groups, settings.seed, mixture))
    if COMMON in indices:
        advice += (
            f' "{COMMON}" is what is still unknown of the observed inputs; their own shares are '
            "from the differences between spots."
        )
    return Sensitivity(indices, advice)


def _groups(chain: Chain, limit_state: str) -> _Groups:
    """Each input by itself; but correlated ones together, since only that share is defined."""
    linked = {key: {key} for key in chain.random_keys}
    for first, second in chain.case.correlations:
        if first in linked and second in linked:
            joined = linked[first] | linked[second]
            linked |= dict.fromkeys(joined, joined)
    return {
        " + ".join(sorted(linked[key])): [chain.random_keys.index(k) for k in linked[key]]
        for key in chain.keys_behind(limit_state)
    }


def _advice(indices: dict[str, SobolIndex]) -> str:
    if not indices:
        return "All the draws end alike, so no measurement would change this forecast."
    # What a measurement removes is the first-order share; for rare failures that is near 0.
    alone = max(index.first_order_interval[0] for index in indices.values()) >= _CLEAR_SHARE
    ranked = sorted(indices, key=lambda k: -(indices[k].first_order if alone else indices[k].total))

    def gain(name: str) -> str:
        index = indices[name]
        return (
            f"would narrow the forecast most: it accounts for {percent(index.first_order, 2)} of "
            f"the variance alone, and for {percent(index.total, 2)} with its interactions"
        )

    return _first_measurable(ranked, gain)


def _next_advice(moves: dict[str, float]) -> str:
    def gain(name: str) -> str:
        return (
            "would add most to the observations: knowing it for the whole element would move pf "
            f"by about {percent(moves[name], 2).removesuffix(' %')} percentage points either way"
        )

    return _first_measurable(sorted(moves, key=lambda name: -moves[name]), gain)


def _first_measurable(ranked: list[str], gain: Callable[[str], str]) -> str:
    beyond_tests = f"{ranked[0]} matters most, but no site test gives it."
    for name in ranked:
        if ways := [_MEASUREMENTS[key] for key in name.split(" + ") if key in _MEASUREMENTS]:
            lead = "" if name == ranked[0] else f"{beyond_tests} "
            return f"{lead}Measuring {name}, by {' and '.join(ways)}, {gain(name)}."
    return beyond_tests
