"""Fitting the error-function solution to one chloride profile.

The parameters are the surface content, the logarithm of the spread, and perhaps the initial
content. A search over the spread, with the contents solved linearly, finds the start; Gauss-Newton
steps finish. A slice counts as the mean over its depths, and a censored reading by its probability
(Tobin 1958).
"""

from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rebarlife.arrays import Array, Values

FEWEST_DEPTHS = 3

InitialSource = Literal["given", "fitted", "assumed"]

_TAIL_SHARE = 0.02
# The confidence that a fall needs, by the share of the first content that it is less than.
_CONFIDENCES = ((0.25, 0.999), (0.5, 0.99), (np.inf, 0.95))
_FINEST_SCATTER = 1e-7
_THINNEST = 1e-4
_SEARCH = np.linspace(0, 1, 96)
_NO_FALL = "the content does not fall with depth by more than its scatter"


class Unidentifiable(NamedTuple):
    reason: str


@dataclass(frozen=True)
class Curve:
    """Contents in the readings' unit and `spread`, Da t, in mm², with standard errors."""

    surface: float
    surface_error: float
    spread: float
    log_spread_error: float
    initial: float
    initial_error: float | None
    initial_source: InitialSource
    scatter: float


def below_convection_zone(depth: Array, content: Array, side: Array) -> NDArray[np.bool_]:
    """Which readings lie at the peak or deeper. `depth` (mm) must not fall."""
    peak = int(np.argmax(np.where(side > 0, -np.inf, content)))
    return np.asarray(depth >= depth[peak])


def slice_shares(depth: Array, thickness: Array, spread: Values) -> tuple[Array, Array]:
    """The mean of erfc(x / (2 sqrt(spread))) over each slice, and its derivative by ln spread.

    `depth` is the middle and `thickness` is 0 for a point, both in mm; `spread` is in mm².
    """
    width = 2 * np.sqrt(spread)
    u = depth / width
    share, slope = special.erfc(u), u * np.exp(-u * u) / np.sqrt(np.pi)
    if not thickness.any():
        return share, slope
    # In a very thin slice the differences below would cancel, and its middle is as good.
    span = np.maximum(thickness / width, _THINNEST)
    top, bottom = u - span / 2, u + span / 2
    bells = (np.exp(-top * top) - np.exp(-bottom * bottom)) / np.sqrt(np.pi)
    integral = bells - top * special.erfc(top) + bottom * special.erfc(bottom)
    thick = span > _THINNEST
    return np.where(thick, integral / span, share), np.where(thick, bells / (2 * span), slope)


def fit_curve(
    depth: Array, thickness: Array, content: Array, side: Array, initial: float | None
) -> Curve | Unidentifiable:
    """Least squares of Ci + (Cs - Ci) erfc(x / (2 sqrt(Da t))), as in ASTM C1556.

    `depth` (mm), the middle of a slice of `thickness`, must not fall. `side` is 0 for a measured
    content, 1 where the true one is below it, and -1 where it is above. Without `initial`, that is
    fitted to a flat tail, or else 0.
    """
    measured = side == 0
    depths = len(set(depth[measured].tolist()))
    if depths < FEWEST_DEPTHS:
        return Unidentifiable(
            f"it has measured contents at {depths} depth{'s' * (depths != 1)}, "
            f"and a fit needs {FEWEST_DEPTHS}"
        )
    if initial is not None and content[measured].max() <= initial:
        return Unidentifiable("no content is above the initial content")
    if np.ptp(content[measured]) == 0:
        return Unidentifiable(_NO_FALL)
    problem = partial(_Fit, depth, thickness, content, side)
    with np.errstate(all="ignore"):
        if initial is not None:
            return problem(initial).refined().curve("given")
        if depths > FEWEST_DEPTHS:
            free = problem(None)
            # Far from a flat tail, three parameters converge slowly and are not needed.
            if free.has_flat_tail(slack=10) and free.refined().has_flat_tail() and free.falls():
                if free.parameters[2] < 0:
                    return problem(0.0).refined().curve("fitted")
                return free.curve("fitted")
        return problem(0.0).refined().curve("assumed")


def _rounding_scatter(content: Array) -> float:
    """The scatter that rounding alone causes. A few readings can fit better only by chance."""
    steps = 10.0 ** (np.floor(np.log10(content.max())) - np.arange(1, 7))
    counts = content / steps[:, None]
    whole = np.abs(counts - np.rint(counts)).max(axis=1) < 1e-6
    return float(steps[whole.argmax()] / np.sqrt(12)) if whole.any() else 0.0


class _Fit:
    """One least-squares problem, solved with contents as shares of the largest measured one."""

    def __init__(
        self, depth: Array, thickness: Array, content: Array, side: Array, initial: float | None
    ) -> None:
        self._thickness = thickness
        self._measured = side == 0
        self._censored = np.flatnonzero(side)
        self._scale = float(content[self._measured].max())
        self._depth, self._content, self._side = depth, content / self._scale, side[self._censored]
        self._count = 3 if initial is None else 2
        self._freedom = int(self._measured.sum()) - self._count
        rounding = _rounding_scatter(content[self._measured]) / self._scale
        self._least_scatter = max(rounding, _FINEST_SCATTER)
        # The search follows the depths: from a front before the first to no visible fall at all.
        self._limits = 2 * np.log(depth[depth > 0][0] / 10), 2 * np.log(depth[-1] * 1e6)
        self.parameters = self._search(None if initial is None else initial / self._scale)
        self._fitted, self._derivatives = self._model(self.parameters)

    def _search(self, initial: float | None) -> Array:
        low, high = self._limits[0], 2 * np.log(self._depth[-1] * 100)
        logs = low + (high - low) * _SEARCH
        depth, content = self._depth[self._measured], self._content[self._measured]
        share = slice_shares(depth, self._thickness[self._measured], np.exp(logs)[:, None])[0]
        if initial is None:
            centre, level = share.mean(axis=1), content.mean()
        else:
            centre, level = np.zeros(len(logs)), initial
        share -= centre[:, None]
        rise = np.maximum(share @ (content - level) / (np.square(share).sum(axis=1) + 1e-300), 0)
        best = int(np.square(content - level - rise[:, None] * share).sum(axis=1).argmin())
        base = level - rise[best] * centre[best]
        return np.array([base + rise[best], logs[best], base])

    def _model(self, parameters: Array) -> tuple[Array, Array]:
        """The contents, and their derivatives by the free parameters."""
        surface, log_spread, initial = parameters
        share, slope = slice_shares(self._depth, self._thickness, np.exp(log_spread))
        derivatives = np.array([share, (surface - initial) * slope, 1 - share][: self._count]).T
        return initial + (surface - initial) * share, derivatives

    def _loss(self, model: Array) -> float:
        residual = self._content - model
        loss = float(np.square(residual[self._measured]).sum())
        if self._side.size:
            z = self._side * residual[self._censored] / self._scatter
            loss -= 2 * self._scatter**2 * float(special.log_ndtr(z).sum())
        return loss

    def _weigh(self, model: Array) -> tuple[Array, Array]:
        """Update the scatter; give each reading's pull on the curve, and its weight."""
        pull, weight = self._content - model, np.ones(len(model))
        squares, freedom = float(np.square(pull[self._measured]).sum()), float(self._freedom)
        if not self._side.size:
            self._scatter = max((squares / freedom) ** 0.5, self._least_scatter)
            return pull, weight
        margin = self._side * pull[self._censored]
        z = margin / self._scatter
        push = z * _mills(z)
        squares -= self._scatter**2 * float(np.minimum(push, 0).sum())
        freedom += float(np.maximum(push, 0).sum())
        self._scatter = max((squares / freedom) ** 0.5, self._least_scatter)
        z = margin / self._scatter
        mills = _mills(z)
        pull[self._censored] = -self._side * self._scatter * mills
        weight[self._censored] = np.clip(mills * (z + mills), 0, 1)
        return pull, weight

    def refined(self) -> "_Fit":
        self._scatter = 0.1
        model, derivatives = self._fitted, self._derivatives
        for _ in range(60):
            before = self._scatter
            pull, weight = self._weigh(model)
            self._inverse = _inverse(derivatives.T @ (weight[:, None] * derivatives))
            gradient = derivatives.T @ pull
            step = np.zeros(3)
            step[: self._count] = self._inverse @ gradient
            settled = not self._side.size or abs(self._scatter / before - 1) < 1e-4
            if settled and not step[: self._count] @ gradient > 1e-10 * self._scatter**2:
                break
            step /= max(1.0, abs(step[1]))
            loss = self._loss(model)
            for halvings in range(12):
                trial = self.parameters + step / 2**halvings
                trial[1] = min(max(trial[1], self._limits[0]), self._limits[1])
                candidate = self._model(trial)
                if self._loss(candidate[0]) < loss:
                    self.parameters, (model, derivatives) = trial, candidate
                    break
            else:
                if settled:
                    break
        self._fitted, self._derivatives = model, derivatives
        return self

    def has_flat_tail(self, slack: float = 1.0) -> bool:
        """Whether two measured depths lie where the ingress has all but died away."""
        share = self._derivatives[:, 0]
        tail = self._measured & (share < slack * _TAIL_SHARE * share[0])
        return len(set(self._depth[tail].tolist())) >= 2

    def falls(self) -> bool:
        """Whether the curve falls by more than chance explains, by a one-sided t test.

        Starting at the peak makes even a flat profile fall a little, so a slight fall must be
        much clearer.
        """
        fall = self._fitted[0] - self._fitted[-1]
        gradient = self._derivatives[0] - self._derivatives[-1]
        error = self._scatter * np.sqrt(abs(gradient @ self._inverse @ gradient))
        confidence = next((c for share, c in _CONFIDENCES if fall < share * self._fitted[0]), 1.0)
        return bool(fall > error * special.stdtrit(self._freedom, confidence))

    def curve(self, source: InitialSource) -> Curve | Unidentifiable:
        if not self.falls():
            return Unidentifiable(_NO_FALL)
        surface, log_spread, initial = self.parameters.tolist()
        errors = (self._scatter * np.sqrt(np.abs(np.diag(self._inverse)))).tolist()
        if not (errors[0] < surface and errors[1] < 1 and log_spread > self._limits[0]):
            return Unidentifiable(
                "too few readings lie on the falling part of the profile, or they scatter too "
                "much: the standard errors exceed the values"
            )
        scale = self._scale
        return Curve(
            surface=surface * scale,
            surface_error=errors[0] * scale,
            spread=float(np.exp(log_spread)),
            log_spread_error=errors[1],
            initial=initial * scale,
            initial_error=errors[2] * scale if self._count == 3 else None,
            initial_source=source,
            scatter=self._scatter * scale,
        )


def _mills(z: Array) -> Array:
    """The normal density over its distribution function, without overflow."""
    return np.asarray(np.sqrt(2 / np.pi) / special.erfcx(-z / np.sqrt(2)))


def _inverse(information: Array) -> Array:
    """The inverse, in which a direction that the readings do not fix has a huge variance."""
    size = np.sqrt(information.diagonal()) + 1e-100
    sizes = size[:, None] * size
    scaled = information / sizes
    scaled[~np.isfinite(scaled)] = 0
    scaled.flat[:: len(size) + 1] += 1e-13
    return np.asarray(np.linalg.inv(scaled) / sizes)
