"""Finding where rare events happen, from nothing but whether a point fails.

No gradient or margin is used, so plateaus, jumps and failure modes on different scales are all
found in proportion to their probability. Where there is a margin, a second search follows it
down, to the narrow regions that widened normals seldom hit.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array, Normals
from rebarlife.probability.estimators.form import Margin
from rebarlife.probability.sampling.gaussians import resampled
from rebarlife.probability.sampling.mixture import Mixture, fit_mixture
from rebarlife.probability.sampling.points import random_normals
from rebarlife.probability.sampling.shaped import Shaped, fit_shaped

Flags = NDArray[np.bool_]
Event = Callable[[Array], Flags]

PILOT = 8192
UNSHIFTED_SHARE = 0.375
"""This share of the draws stays unshifted: it bounds the weights, and keeps whole curves right."""

_ENOUGH_HITS = 32
_WIDENINGS = (2.0, 3.0, 5.0)
_PARTICLES = 512
_MOVES = 4
_REFINING_DRAWS = 2048
_COVERED_WITHIN = 0.5
_MOST_LEVELS = 24
_WORST_COVERED = 0.98
_MOST_WEIGHT_OVER_PF = 7.0
"""A little more than the best shift of unit normals gives where the boundary is flat."""


def is_rare(hits: Flags, tolerance: float, budget: int, floor: float = 0.0) -> bool:
    """Whether `budget` plain draws would miss the tolerance, judging by a pilot's `hits`.

    The error is taken relative to `floor` where the probability is smaller than that.
    """
    probability = float(hits.mean())
    scale = max(probability, floor)
    if scale * hits.size < _ENOUGH_HITS:
        return True
    return probability * (1 - probability) > budget * (tolerance * scale) ** 2


def aim(
    events: Sequence[tuple[Event, Flags]], pilot: Normals, generator: np.random.Generator
) -> Mixture | None:
    """One mixture for all the events, each with its hits in `pilot`; None if none is found."""
    samples = (
        _failing_sample(event, pilot[:, hits].astype(float), generator) for event, hits in events
    )
    return _covering(filter(None, samples))


def aim_closely(event: Event, hits: Flags, pilot: Normals) -> Shaped | None:
    """One shaped law for an event that the `pilot` often `hits`, if it covers all those hits well.

    It seeks no other way to fail, so it is only for events that unshifted draws also meet.
    """
    if not _ENOUGH_HITS <= hits.sum() <= hits.size / 10:
        return None
    seen = pilot[:, hits].astype(float)
    centre = seen.mean(axis=1)
    z = pilot[:, :_REFINING_DRAWS] + centre[:, None].astype(pilot.dtype)
    z = z[:, event(z)].astype(float)
    if z.shape[1] < _ENOUGH_HITS:
        return None
    weights = np.exp(centre @ centre / 2 - centre @ z)
    shaped = fit_shaped(z, _capped(weights), UNSHIFTED_SHARE)
    pf = weights.sum() / _REFINING_DRAWS
    return shaped if shaped.weights_at(seen).mean() <= _MOST_WEIGHT_OVER_PF * pf else None


def aim_by_margin(
    margin: Margin, pilot: Array, values: Array, generator: np.random.Generator
) -> tuple[Mixture | None, float]:
    """A mixture for margin <= 0, and the weight of the failing points that it covers worst.

    `values` are the margins of `pilot`.
    """

    def event(z: Array) -> Flags:
        return margin(z) <= 0

    hits = pilot[:, values <= 0]
    if hits.shape[1] >= _ENOUGH_HITS:
        found, mixture = [hits], aim([(event, values <= 0)], pilot, generator)
    else:
        searches = (
            _annealed(event, len(pilot), generator),
            _descended(margin, pilot, values, generator),
        )
        found = [z for z in searches if z is not None]
        mixture = _covering(_refined(event, z, generator) for z in found)
    if mixture is None:
        return None, 0.0
    return mixture, max(
        float(np.quantile(np.exp(-mixture.log_ratio(z)), _WORST_COVERED)) for z in found
    )


def _covering(samples: Iterable[tuple[Array, Array]]) -> Mixture | None:
    """One mixture for several sets of weighted failing points."""
    found: list[Mixture] = []
    for z, weights in samples:
        own = fit_mixture(z, weights)
        density = own.log_ratio(z)
        losses = (np.average(density - other.log_ratio(z), weights=weights) for other in found)
        if all(loss > _COVERED_WITHIN for loss in losses):
            found.append(own)
    if not found:
        return None
    shifted = np.concatenate([_evened(mixture).shares for mixture in found]) / len(found)
    return Mixture(
        np.vstack([np.zeros(found[0].centres.shape[1]), *(mixture.centres for mixture in found)]),
        np.append(UNSHIFTED_SHARE, (1 - UNSHIFTED_SHARE) * shifted),
    )


def _failing_sample(
    event: Event, hits: Array, generator: np.random.Generator
) -> tuple[Array, Array] | None:
    """Weighted points that follow the standard normal law, given the event."""
    if hits.shape[1] >= _ENOUGH_HITS:
        return hits[:, :_PARTICLES], np.ones(min(hits.shape[1], _PARTICLES))
    z = _annealed(event, len(hits), generator)
    return None if z is None else _refined(event, z, generator)


def _refined(event: Event, z: Array, generator: np.random.Generator) -> tuple[Array, Array]:
    """The particles `z` are related, so independent draws settle the centres and their shares."""
    weights = np.ones(z.shape[1])
    for _ in range(2):
        mixture = _evened(fit_mixture(z, weights))
        drawn, drawn_weights = mixture.draw(
            generator.standard_normal((len(z) + 1, _REFINING_DRAWS))
        )
        failed = event(drawn) & (drawn_weights > 0)
        if failed.sum() < _ENOUGH_HITS:
            break
        z, weights = drawn[:, failed], _capped(drawn_weights[failed] / drawn_weights[failed].max())
    return z, weights


def _capped(weights: Array) -> Array:
    """So that no single draw takes a centre for itself."""
    return np.asarray(np.minimum(weights, weights.mean() * np.sqrt(len(weights)) / 2))


def _annealed(event: Event, dimension: int, generator: np.random.Generator) -> Array | None:
    """Widen the normals until the event is common; then narrow them, staying inside it."""
    for scale in _WIDENINGS:
        z: Array = scale * random_normals(dimension, PILOT // 2, generator).astype(float)
        z = z[:, event(z)]
        if z.shape[1] >= _ENOUGH_HITS:
            break
    if not z.size:
        return None
    step = 0.5
    while scale > 1:
        scale, weights = _narrowed(scale, np.square(z).sum(axis=0))
        z = z[:, resampled(weights, _PARTICLES, generator)]
        for _ in range(_MOVES if scale > 1 else 2 * _MOVES):
            trial = nudged(z, step, generator, scale)
            accepted = event(trial)
            z = np.where(accepted, trial, z)
            step = tuned(step, accepted.mean())
    return z


def _descended(
    margin: Margin, z: Array, values: Array, generator: np.random.Generator
) -> Array | None:
    """Keep the points with the lowest margins and stir them, again and again until all fail."""
    step = 0.5
    for _ in range(_MOST_LEVELS):
        level = max(np.sort(values)[_PARTICLES // 4], 0.0)
        inside = np.flatnonzero(values <= level)
        chosen = inside[np.arange(_PARTICLES) % len(inside)]
        z, values = z[:, chosen], values[chosen]
        for _ in range(_MOVES):
            trial = nudged(z, step, generator)
            trial_values = margin(trial)
            accepted = trial_values <= level
            z, values = np.where(accepted, trial, z), np.where(accepted, trial_values, values)
            step = tuned(step, accepted.mean())
        if level == 0:
            return z
    return None


def nudged(z: Array, step: float, generator: np.random.Generator, scale: float = 1.0) -> Array:
    """A Crank-Nicolson step, which keeps the normal law of this `scale` in any dimension."""
    return np.asarray(np.sqrt(1 - step**2) * z + step * scale * generator.standard_normal(z.shape))


def tuned(step: float, acceptance: float) -> float:
    """The next step for `nudged`, towards an acceptance of 35 %."""
    return min(step * float(np.exp(2 * (acceptance - 0.35))), 1.0)


def _narrowed(scale: float, squares: Array) -> tuple[float, Array]:
    """The narrowest scale that keeps half of the particles effective, and their weights for it."""
    scales = scale ** np.linspace(0, 0.97, 24)[:, None]
    weights = np.exp((squares.min() - squares) / 2 * (1 / scales**2 - 1 / scale**2))
    keeps_half = weights.sum(axis=1) ** 2 >= np.square(weights).sum(axis=1) * len(squares) / 2
    index = int(np.argmax(keeps_half)) if keeps_half.any() else -1
    narrower = float(scales[index, 0])
    return (narrower if narrower > 1.01 else 1.0), weights[index]


def _evened(mixture: Mixture) -> Mixture:
    """More draws for the minor components, whose shares are the least certain."""
    shares = np.sqrt(mixture.shares)
    return Mixture(mixture.centres, shares / shares.sum())
