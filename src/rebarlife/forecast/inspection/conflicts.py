"""Whether the observations could have come from the case's model."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.life import Life
from rebarlife.chain.updating.likelihood import Reading, predicted, violation
from rebarlife.chain.updating.predictive import Update
from rebarlife.chain.updating.space import Space
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.tables.choosing import listed
from rebarlife.probability.bayes.elements import scatter_from_normal
from rebarlife.probability.sampling.gaussians import Gaussians, normalised

LEVEL = 0.002
"""For each check, about how often data that do come from the model are doubted."""
_DRAWS = 8192
_LEAST_LEARNT = 0.1
CHECK = "Check their units, ages and sd, and the case's inputs; until then, distrust the update."


def conflicts(update: Update, generator: np.random.Generator) -> Iterator[str]:
    evidence = update.evidence
    predictive = update.predictive(sorted(evidence.random(evidence.keys)))
    space = Space(evidence.case, predictive.space.keys)
    unlikely = _outliers(update, space, partial(_before, update, space, generator), generator)
    if unlikely:
        yield (
            f"The observations contradict the prior: it makes {_named(unlikely)} very unlikely. "
            f"{CHECK}"
        )
    elif moved := list(_moved(update)):
        yield (
            "Taken together, the observations contradict the prior: they move "
            f"{listed(moved)} much further than its spread allows for. {CHECK}"
        )
    best = {key: value for block in update.blocks for key, value in block.best.items()}
    misfits = [
        site.name
        for site in evidence.sites
        if site.readings in best
        and special.chdtrc(len(site.readings), -2 * best[site.readings]) < LEVEL / len(best)
    ]
    if misfits:
        yield (
            f"The readings at {listed(misfits)} contradict the model: no values of the inputs fit "
            "them within their sd, so the update is too sure of itself. Look for a slip, a crack "
            "or a repair, or give an sd that allows for the misfit."
        )
    if update.blocks and not unlikely:
        apart = _outliers(update, space, lambda z: predictive.unweighted(z, generator), generator)
        if apart:
            yield (
                f"The observations contradict each other: the rest make {_named(apart)} very "
                "unlikely. The spots differ more than inspection.correlation allows: lower it, "
                "or assess the zones of the element apart."
            )


def _before(update: Update, space: Space, generator: np.random.Generator, z: Array) -> Array:
    """A spot before the inspection, when the scatters that it will teach are still unknown."""
    normals, shared = space.mixed(z).copy(), update.evidence.correlation
    for keys in update.evidence.scatters.values():
        scatter = scatter_from_normal(generator.standard_normal(len(z.T)))
        normals[[*map(space.keys.index, keys)]] *= np.sqrt(shared + (1 - shared) * scatter**2)
    return space.unmixed(normals)


def _outliers(
    update: Update, space: Space, shifted: Callable[[Array], Array], generator: np.random.Generator
) -> list[Observation]:
    """The observations far out in the tails of what is predicted for a spot."""
    evidence = update.evidence
    z, weights = np.empty((0, 1)), np.ones(1)
    if space.keys:
        wide = Gaussians.around_origin(len(space.keys), {1.0: 0.4, 1.6: 0.4, 3.0: 0.2})
        z = wide.draw(_DRAWS, generator)
        weights = normalised(-wide.log_ratio(z))
    draws = space.draws(space.mixed(shifted(z)))
    lives = [Life(draws, approach, share) for share, approach in evidence.lives]
    alike: dict[Reading, list[Reading]] = {}
    for reading in set(evidence.readings.values()):
        alike.setdefault(reading._replace(value=0.0), []).append(reading)
    level, outliers = LEVEL / max(len(evidence.readings), 1), set[Reading]()

    def is_unlikely(one: Reading) -> bool:
        share = float(np.sum(sum(life.weight * _below(life, one) for life in lives) * weights))
        return (share if one.side else 2 * min(share, 1 - share)) < level

    # Among readings that differ only in value, the unlikely ones are the lowest and the highest.
    for readings in map(sorted, alike.values()):
        outliers.update(takewhile(is_unlikely, readings))
        outliers.update(takewhile(is_unlikely, reversed(readings[1:])))
    return [one for one, reading in evidence.readings.items() if reading in outliers]


def _named(observations: list[Observation]) -> str:
    first, more = observations[0], len(observations) - 1
    return f"{first.kind} ({first.source})" + f" and {more:,} more" * bool(more)


def _below(life: Life, one: Reading) -> Array:
    """The chance of a lower reading; for a limit or a finding, that of the same one."""
    if one.is_finding:
        return np.asarray(violation(life, one) <= 0, float)
    return np.asarray(special.ndtr((one.side or 1) * (one.value - predicted(life, [one])) / one.sd))


def _moved(update: Update) -> Iterator[str]:
    """Over data that fit the prior, the posterior mean has the variance that the data remove."""
    for block in update.blocks:
        mean, covariance = block.posterior.moments()
        rows = slice(len(block.space.keys))
        mean, covariance = mean[rows], covariance[rows, rows]
        left, axes = np.linalg.eigh(covariance)
        squares = (mean @ axes) ** 2 / np.maximum(1 - left, _LEAST_LEARNT)
        if special.chdtrc(max(np.sum(1 - left > _LEAST_LEARNT), 1), squares.sum()) < LEVEL:
            keys = zip(block.space.keys, np.abs(mean), strict=True)
            yield from (key for key, shift in keys if shift > np.abs(mean).max() / 2)
