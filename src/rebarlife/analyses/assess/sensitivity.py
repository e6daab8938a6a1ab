"""Which inputs decide whether a limit state fails, and which is most worth measuring."""

from dataclasses import replace

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.forecast.results import Sensitivity
from rebarlife.forecast.sampling import plan
from rebarlife.forecast.wording import percent
from rebarlife.probability.estimators.sensitivity import DEFAULT_SAMPLES, SobolIndex, group_indices
from rebarlife.probability.sampling.settings import Progress, Settings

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


def sensitivities(
    chain: Chain, settings: Settings, progress: Progress | None = None
) -> dict[str, Sensitivity]:
    uncertain = [name for name in chain.limit_states if not chain.is_certain(name)]
    mixture = plan([chain], replace(settings, method="auto", samples=None)).mixture
    results = {}
    for done, name in enumerate(uncertain, start=1):

        def failed(z: Array, name: str = name) -> Array:
            lives, design_life = chain.lives(z), chain.case.design_life
            shares = sum(life.weight * (life.age(name) <= design_life) for life in lives)
            return np.broadcast_to(shares, z.shape[1])

        groups, dimension = _groups(chain, name), len(chain.random_keys)
        indices = group_indices(failed, dimension, groups, DEFAULT_SAMPLES, settings.seed, mixture)
        indices = dict(sorted(indices.items(), key=lambda item: -item[1].total))
        results[name] = Sensitivity(indices, _advice(indices))
        if progress:
            progress(done, len(uncertain))
    return results


def _groups(chain: Chain, limit_state: str) -> dict[str, list[int]]:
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
    for name in ranked:
        if ways := [_MEASUREMENTS[key] for key in name.split(" + ") if key in _MEASUREMENTS]:
            index = indices[name]
            lead = (
                ""
                if name == ranked[0]
                else f"{ranked[0]} matters most, but no site test gives it. "
            )
            return (
                f"{lead}Measuring {name}, by {' and '.join(ways)}, would narrow the forecast most: "
                f"it accounts for {percent(index.first_order, 2)} of the variance alone, and for "
                f"{percent(index.total, 2)} with its interactions."
            )
    return f"{ranked[0]} matters most, but no site test gives it."
