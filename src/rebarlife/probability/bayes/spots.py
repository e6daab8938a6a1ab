"""Any one spot, by importance sampling that is guided by the spot's own posterior."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, product
from rebarlife.probability.bayes.elements import Elements, View
from rebarlife.probability.bayes.mixtures import coefficients, monomials, natural
from rebarlife.probability.bayes.proposals import Proposal
from rebarlife.probability.bayes.tempering import IMPOSSIBLE, Adapted, LogLikelihood, adapt
from rebarlife.probability.bayes.terms import Branches, Term, dealt, in_blocks
from rebarlife.probability.sampling.gaussians import Gaussians, log_sum

_UNGUIDED_SHARE = 0.03
_FIRST_DRAWS = 1024
_FOCUSING_DRAWS = 2048
_FIRST_WIDTH = 1.3
_WIDENING = 1.3


@dataclass(frozen=True)
class _Frame:
    """A normal law, `mean + root @ x`, that covers the spots of the elements in question.

    `typical` are those elements' spreads, and `varying` marks the ones that differ among them.
    """

    mean: Array
    root: Array
    typical: Array
    varying: Array
    mixing: Array

    @classmethod
    def around(cls, elements: Elements) -> "_Frame":
        spreads, mixing = elements.spreads, elements.mixing
        own = spreads @ spreads.T / len(elements) * (mixing @ mixing.T)
        root = np.linalg.cholesky(_WIDENING * (np.atleast_2d(np.cov(elements.centres)) + own))
        typical, varying = np.exp(np.log(spreads).mean(axis=1)), np.ptp(spreads, axis=1) > 0
        return cls(
            elements.centres.mean(axis=1), root.astype(float), typical, varying * 1.0, mixing
        )

    def __call__(self, x: Array) -> Array:
        return np.asarray(product(self.root, x) + self.mean[:, None])


def _inverse(matrix: Array) -> Array:
    return np.linalg.inv(matrix).astype(float)


class Spot(Term):
    """`best` is the highest log-likelihood that was met there."""

    def __init__(self, guides: Sequence[tuple[float, "_Guide"]]) -> None:
        self._guides = guides
        self.best = max(guide.fit.best for _, guide in guides)

    @classmethod
    def of(cls, branches: Branches, view: View, generator: np.random.Generator) -> "Spot":
        dimension, mixing = len(view.mixing), view.mixing
        typical, varying = np.full(dimension, view.spread), np.greater(view.scatter_rows, -1) * 1.0
        frame = _Frame(np.zeros(dimension), _FIRST_WIDTH * mixing, typical, varying, mixing)

        def guide(branch: LogLikelihood) -> _Guide:
            start = Proposal.of_prior(dimension)
            fit = adapt(lambda x: branch(frame(x)), start, _FIRST_DRAWS, generator, most_splits=0)
            return _Guide(branch, frame, fit)

        return cls([(math.log(share), guide(branch)) for share, branch in branches])

    def cost(self, draws: int) -> float:
        return (draws + 1) * len(self._guides)

    def rough(self, elements: Elements) -> Array:
        return log_sum(np.array([share + guide.rough(elements) for share, guide in self._guides]))

    def focused(self, elements: Elements, generator: np.random.Generator) -> "Spot":
        frame = _Frame.around(elements)
        return Spot([(share, guide.moved(frame, generator)) for share, guide in self._guides])

    def estimate(
        self, elements: Elements, draws: int, generator: np.random.Generator
    ) -> tuple[Array, Array]:
        def estimate(some: Elements) -> Array:
            parts = [share + guide.logs(some, draws, generator) for share, guide in self._guides]
            logs = log_sum(np.array(parts)) if parts[1:] else parts[0]
            mean = log_sum(logs, axis=1) - math.log(draws)
            ratios = np.exp(np.clip(logs - mean[:, None], -100, math.log(draws)))
            return np.array([mean, np.where(mean > IMPOSSIBLE, ratios.var(axis=1, ddof=1), draws)])

        mean, variance = in_blocks(estimate, elements, draws)
        return mean, variance


class _Guide:
    """The posterior over the frame's law stands in for the likelihood, and has a closed integral.

    It works in coordinates v in which a typical element's spots are unit normals. Another element
    stretches the varying ones by one factor, and each component has axes that stay its principal
    ones whatever that factor is.
    """

    def __init__(self, log_likelihood: LogLikelihood, frame: _Frame, fit: Adapted) -> None:
        self._log_likelihood, self._frame, self.fit = log_likelihood, frame, fit
        self._from_v = frame.typical[:, None] * frame.mixing
        self._to_v = _inverse(self._from_v)
        self._from_w = frame.root @ fit.proposal.axes
        self._to_w = _inverse(self._from_w)
        self._origin = frame(fit.proposal.mean[:, None])

    def moved(self, frame: _Frame, generator: np.random.Generator) -> "_Guide":
        inverse, old = _inverse(frame.root), self._frame
        start = self.fit.proposal.mapped(inverse @ old.root, inverse @ (old.mean - frame.mean))
        fit = adapt(
            lambda x: self._log_likelihood(frame(x)),
            start,
            _FOCUSING_DRAWS,
            generator,
            is_near=True,
            most_splits=2,
        )
        return _Guide(self._log_likelihood, frame, fit)

    @cached_property
    def _quadratics(self) -> tuple[Array, Array, Array]:
        """The logarithm of each component of the stand-in, in v; a last one is flat."""
        proposal = self.fit.proposal
        mixture, origin = proposal.mixture, proposal.mean
        variances, axes = np.linalg.eigh(mixture.covariances)
        # Wider than the frame, it would grow without bound.
        covariances = (axes * np.minimum(variances, 1)[:, None]) @ axes.swapaxes(1, 2)
        shifted = Gaussians(mixture.shares, mixture.means, covariances)
        constants, slopes, precisions = natural(shifted)
        to_w = self._to_w @ self._from_v
        precisions = to_w.T @ (precisions - np.eye(len(origin))) @ to_w
        return (
            np.append(constants + origin @ origin / 2, 0),
            np.vstack([(slopes + origin @ proposal.axes) @ to_w, 0 * origin]),
            np.concatenate([precisions, 0 * precisions[:1]]),
        )

    @cached_property
    def _coefficients(self) -> Array:
        return coefficients(*self._quadratics)[:-1]

    @cached_property
    def _axes(self) -> tuple[Array, Array]:
        """Each component's axes, and the share of each axis's precision that stretching changes."""
        values, vectors = np.linalg.eigh(self._quadratics[2])
        roots = vectors / np.sqrt(1 + np.maximum(values, 0))[:, None]
        shares, turns = np.linalg.eigh(roots.swapaxes(1, 2) * self._frame.varying @ roots)
        return roots @ turns, shares.clip(0, 1)

    def _given(self, elements: Elements, stretch: Array) -> tuple[Array, Array, Array]:
        """Each component's integral, and its means and precisions along its axes."""
        (constants, slopes, _), (axes, shares) = self._quadratics, self._axes
        varying, change = self._frame.varying, stretch**-2 - 1
        centres = product(self._to_v, elements.centres - self._origin)
        pulls = centres * (1 + varying[:, None] * change)
        sums = product(np.vstack([*axes.swapaxes(1, 2)]), pulls).reshape(len(axes), *pulls.shape)
        sums += np.einsum("ckj,ck->cj", axes, slopes)[..., None]
        precisions = 1 + shares[..., None] * change
        means = sums / precisions
        parts = (np.einsum("ckn,ckn->cn", sums, means) - np.log(precisions.prod(axis=1))) / 2
        parts += (constants + np.linalg.slogdet(axes)[1])[:, None]
        parts -= np.einsum("kn,kn->n", centres, pulls) / 2 + varying.sum() * np.log(stretch)
        return parts[:-1], means, precisions

    def _ratios(self, elements: Elements) -> Array:
        rows = self._frame.varying > 0
        ratios = elements.spreads[rows] / self._frame.typical[rows, None]
        return ratios if rows.any() else np.ones((1, len(elements)))

    def rough(self, elements: Elements) -> Array:
        parts = self._given(elements, self._ratios(elements).mean(axis=0))[0]
        return log_sum(parts) + self.fit.log_mean

    def logs(self, elements: Elements, draws: int, generator: np.random.Generator) -> Array:
        """Estimates of the log-likelihood: a row of `draws` for each element."""
        count, ratios = len(elements), self._ratios(elements)
        stretch = ratios.max(axis=0)
        parts, means, precisions = self._given(elements, stretch)
        whole = log_sum(parts)

        edges = (1 - _UNGUIDED_SHARE) * np.exp(np.maximum(parts - whole, -100)).cumsum(axis=0)
        # Evenly spaced draws choose the components, so that each element's come in their order.
        passed = np.ceil(edges * draws - generator.random(count)).astype(np.intp)
        taken = np.diff(passed, axis=0, prepend=0, append=draws)
        places = (np.arange(count) * draws + taken.cumsum(axis=0) - taken).ravel()
        taken, ends = taken.ravel(), taken.sum(axis=1).cumsum()
        places = np.arange(count * draws) + (places - (taken.cumsum() - taken)).repeat(taken)
        v = dealt(len(self._to_v), count * draws, generator)
        v *= np.hstack([*1 / np.sqrt(precisions)]).repeat(taken, axis=1)
        v += np.hstack([*means]).repeat(taken, axis=1)
        for axes, some in zip(self._axes[0], np.split(v, ends[:-1], axis=1), strict=True):
            some[:] = product(axes, some)

        offsets, owners = product(self._from_v, v), places // draws
        stand_in = log_sum(product(self._coefficients, monomials(v)))
        guided = stand_in - whole[owners] + math.log(1 - _UNGUIDED_SHARE)
        logs = -np.logaddexp(guided, math.log(_UNGUIDED_SHARE))

        # The spots' true density at the bent points, over the one that the guide took.
        centres = (elements.centres - self._origin).take(owners, axis=1)
        factors = np.where(self._frame.varying[:, None] > 0, stretch, 1.0)
        spreads = elements.spreads.take(owners, axis=1)
        taken = product(self._to_v, offsets - centres) / factors.take(owners, axis=1)
        if (bend := self.fit.proposal.bend) is not None:
            offsets += product(self._from_w @ bend, monomials(product(self._to_w, offsets)))
        true = product(_inverse(elements.mixing), (offsets - centres) / spreads)
        logs += (np.einsum("kn,kn->n", taken, taken) - np.einsum("kn,kn->n", true, true)) / 2
        logs += np.log(factors * self._frame.typical[:, None] / elements.spreads).sum(axis=0)[
            owners
        ]
        ordered = np.empty(count * draws)
        ordered[places] = logs + self._log_likelihood(offsets + self._origin)
        return ordered.reshape(count, draws)
