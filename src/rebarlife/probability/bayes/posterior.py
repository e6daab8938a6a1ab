"""The posterior of standard normals, as independent populations: one for each replicate."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rebarlife.arrays import Array
from rebarlife.probability.bayes.elements import Elements, View
from rebarlife.probability.bayes.proposals import TAIL_SHIFTS, Proposal
from rebarlife.probability.bayes.tempering import IMPOSSIBLE, adapt, evened
from rebarlife.probability.bayes.terms import Term
from rebarlife.probability.sampling.gaussians import effective_count, moments, normalised, resampled
from rebarlife.probability.sampling.points import CHUNK, REPLICATES

_MOST_NOISE = 0.8
"""The variance that the estimates of all spots may add to the log-likelihood."""
_FEWEST_DRAWS = 3
_PILOT_DRAWS = 12
_MOST_DRAWS = 8192
"""For each point, over all spots."""
_STEP_WORK = 100_000
_LEAST_WORK_PER_SAMPLE = 100
"""Work is counted in evaluations of the model, for each effective sample that is wanted."""
_WORK_PER_SAMPLE = (800, 5000)
"""The first is the limit once a fair share of those samples is there."""
_WORK_PER_TERM = 3
_FAIR_SHARE = 0.25
_TAIL_DRAWN = 0.12
_TAIL_KEPT = 0.25
_MOVED = 0.5
_WELL_FITTED = 3000
_MOST_POINTS = 1 << 20


@dataclass(frozen=True)
class Posterior:
    """`points[:, i, r]` belongs to replicate r, and counts for `weights[i, r]`."""

    points: NDArray[np.float32]
    weights: Array
    effective_size: float
    is_possible: bool

    def replicated(self, count: int, start: int) -> tuple[Array, Array]:
        """Points and weights for the draws from `start` on, a multiple of the replicates."""
        size = self.points.shape[1]
        # Every round meets the other normals in a new order.
        order = np.random.default_rng([start // (size * REPLICATES), size]).permutation(size)
        rows = order[(start // REPLICATES + np.arange(math.ceil(count / REPLICATES))) % size]
        points = self.points[:, rows].reshape(len(self.points), -1)[:, :count]
        return points.astype(float), self.weights[rows].ravel()[:count]

    def unweighted(self, count: int, generator: np.random.Generator) -> Array:
        points, weights = self._flat()
        return points[:, generator.permutation(resampled(weights, count, generator))]

    def moments(self) -> tuple[Array, Array]:
        return moments(*self._flat())

    def _flat(self) -> tuple[Array, Array]:
        points = self.points.reshape(len(self.points), -1).astype(float)
        return points, self.weights.ravel()


class _Likelihood:
    """The product of the terms, which shares out the draws among them as it learns their noise."""

    def __init__(self, terms: Sequence[tuple[View, Term]], generator: np.random.Generator) -> None:
        self._terms, self._generator = list(terms), generator
        self._draws = [_PILOT_DRAWS] * len(terms)
        self._variances: list[Array | float] = []

    @property
    def cost(self) -> float:
        return 1 + sum(term.cost(n) for (_, term), n in zip(self._terms, self._draws, strict=True))

    def size(self, least: int = 512) -> int:
        """A number of points that is worth handling at once."""
        return REPLICATES * int(np.clip(_STEP_WORK / self.cost, least, 8192) / REPLICATES)

    def _seen(self, z: Array) -> Iterator[tuple[Term, Elements]]:
        """Each term with its elements; many terms share a view."""
        views = {id(view): view for view, _ in self._terms}
        elements = {key: view(z) for key, view in views.items()}
        return ((term, elements[id(view)]) for view, term in self._terms)

    def rough(self, z: Array) -> Array:
        return sum((term.rough(elements) for term, elements in self._seen(z)), np.zeros(1))

    def __call__(self, z: Array) -> Array:
        total, self._variances = np.zeros(z.shape[1]), []
        for (term, elements), draws in zip(self._seen(z), self._draws, strict=True):
            logs, variance = term.estimate(elements, draws, self._generator)
            total += logs
            self._variances.append(variance)
        return total

    def focus(self, proposal: Proposal) -> None:
        z = self._generator.multivariate_normal(proposal.mean, proposal.covariance, 512).T
        distinct = dict(self._seen(z)).items()
        focused = {term: term.focused(elements, self._generator) for term, elements in distinct}
        self._terms = [(view, focused[term]) for view, term in self._terms]

    def pilot(self, proposal: Proposal) -> None:
        self._draws = [_PILOT_DRAWS] * len(self._terms)
        self(self._generator.multivariate_normal(proposal.mean, proposal.covariance, 64).T)
        self.tune(np.full(64, 1 / 64))

    def tune(self, weights: Array) -> None:
        """Noise of variance x in the logarithm costs a factor e^x; less of it costs draws."""
        spreads = np.sqrt([np.sum(weights * variance) for variance in self._variances])
        if total := spreads.sum():
            fixed = 1 + sum(term.cost(0) for _, term in self._terms)
            noise = min(2 / (1 + math.sqrt(1 + 4 * fixed / total**2)), _MOST_NOISE)
            draws = spreads * min(total / noise, _MOST_DRAWS / total)
            self._draws = [max(math.ceil(count), _FEWEST_DRAWS) for count in draws]


def infer(
    terms: Sequence[tuple[View, Term]], wanted: int, generator: np.random.Generator
) -> Posterior:
    """Draw until the effective sample size is as `wanted`, or the work allowed for it is spent."""
    likelihood = _Likelihood(terms, generator)
    dimension = terms[0][0].basis.shape[1]
    proposal = _approached(likelihood, dimension, all(t.is_exact for _, t in terms), generator)
    usual, most = (wanted * (work + _WORK_PER_TERM * len(terms)) for work in _WORK_PER_SAMPLE)
    least = min(_LEAST_WORK_PER_SAMPLE / likelihood.cost, 8) * wanted
    scatters = sorted({row for view, _ in terms for row in view.scatter_rows} - {-1})
    batches, logs, spent, refit_at = [], np.empty(0), 0.0, 1
    while True:
        # A rare failure comes mostly from elements whose scatter is unusually large.
        law = proposal.including(proposal.tail(scatters), _TAIL_DRAWN) if scatters else proposal
        z, to_prior = law.draw(likelihood.size(), generator)
        batches.append(z)
        logs = np.append(logs, new := likelihood(z) + to_prior)
        spent += likelihood.cost * len(new)
        count = effective_count(normalised(logs))
        is_spent = (
            spent >= (usual if count >= _FAIR_SHARE * wanted else most) or len(logs) >= _MOST_POINTS
        )
        if is_spent or (count >= wanted and len(logs) >= least):
            break
        # Each point keeps the weight of the proposal that drew it, so learning on adds no bias.
        if len(batches) == refit_at and count < _WELL_FITTED:
            proposal = proposal.refitted(np.hstack(batches), evened(logs, dimension))
            likelihood.tune(evened(new, 1))
            refit_at *= 2
    z = np.hstack(batches)
    standard = z[scatters] / np.sqrt(np.diag(proposal.covariance))[scatters, None]
    tails = [normalised(logs + shift * row) for row in standard for shift in TAIL_SHIFTS]
    return _populations(z, logs, np.mean(tails or [normalised(logs)], axis=0), wanted, generator)


def _approached(
    likelihood: _Likelihood, dimension: int, is_exact: bool, generator: np.random.Generator
) -> Proposal:
    """A proposal near the posterior: first by the terms' rough guesses, which cost little."""
    rough, size = likelihood.rough, likelihood.size(1024)
    proposal = adapt(rough, Proposal.of_prior(dimension), size, generator).proposal
    if not is_exact:
        likelihood.focus(proposal)
    proposal = adapt(rough, proposal, size, generator, is_near=True, final_steps=0).proposal
    if is_exact:
        return proposal
    likelihood.pilot(proposal)
    size, tune = likelihood.size(), likelihood.tune
    fit = adapt(likelihood, proposal, size, generator, known=rough, final_steps=0, on_step=tune)
    if np.abs(fit.proposal.mean - proposal.mean).max() > _MOVED:
        likelihood.focus(fit.proposal)
        size = likelihood.size()
        fit = adapt(likelihood, fit.proposal, size, generator, is_near=True, on_step=tune)
    return fit.proposal


def _populations(
    z: Array, logs: Array, favoured: Array, wanted: int, generator: np.random.Generator
) -> Posterior:
    """Resample each replicate. A share goes by the weights `favoured`, and counts for less."""
    weights = normalised(logs).reshape(-1, REPLICATES)
    chances = (1 - _TAIL_KEPT) * weights + _TAIL_KEPT * favoured.reshape(weights.shape)
    size = CHUNK // REPLICATES * min(math.ceil(4 * wanted / CHUNK), 32)
    rows = np.array([generator.permutation(resampled(c, size, generator)) for c in chances.T]).T
    kept = rows * REPLICATES + np.arange(REPLICATES)
    shares = (weights / chances * chances.sum(axis=0)).ravel()[kept]
    # Copies of a point count as one heavier point.
    merged = np.bincount(kept.ravel(), shares.ravel())
    return Posterior(
        z[:, kept].astype(np.float32),
        shares / shares.mean(),
        min(effective_count(merged.astype(float)), effective_count(weights)),
        bool(logs.max() > IMPOSSIBLE / 2),
    )
