"""The failure probability of any vectorised limit state."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.probability.estimators import form, kinks
from rebarlife.probability.estimators.exploration import PILOT, aim_by_margin, is_rare
from rebarlife.probability.estimators.subset import SubsetSampler
from rebarlife.probability.sampling.points import CHUNK
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import APPROXIMATIONS, PLAIN_BUDGET, Settings
from rebarlife.probability.sampling.tally import ProbabilityTally
from rebarlife.probability.variables.distributions import Distribution

Function = Callable[[dict[str, Array]], ArrayLike]


@dataclass(frozen=True)
class Estimate:
    """`method` is the one used. FORM and SORM have no error or bound, and perhaps no pf."""

    method: str
    pf: float | None
    converged: bool
    pf_error: float | None = None
    pf_upper: float | None = None
    evaluations: int = 0
    design_point: Mapping[str, float] | None = None
    importance: Mapping[str, float] = field(default_factory=dict)
    sorm: Mapping[str, float | None] | None = None
    warnings: tuple[str, ...] = ()

    @property
    def beta(self) -> float | None:
        return reliability_index(self.pf)


def reliability_index(pf: float | None) -> float | None:
    return -float(special.ndtri(pf)) if pf is not None and 0 < pf < 1 else None


class NormalFunction:
    """A function of named variables, as one of standard normal points."""

    def __init__(self, function: Function, variables: Mapping[str, Distribution]) -> None:
        if not variables or not all(isinstance(v, Distribution) for v in variables.values()):
            raise InputError(
                "each one must be a distribution", 'Give {"r": Normal(4, 1), ...}.', "variables"
            )
        self.evaluations = 0
        self.names = list(variables)
        self._function = function
        self._variables = variables

    def values(self, z: Array) -> dict[str, Array]:
        laws = self._variables.items()
        return {name: law.from_normal(row) for (name, law), row in zip(laws, z, strict=True)}

    def anywhere(self, z: Array) -> Array:
        """For searches, which stray to where the function need not be defined."""
        self.evaluations += z.shape[1]
        with np.errstate(all="ignore"):
            result = np.asarray(self._function(self.values(z)), dtype=float)
        if result.shape not in ((), z.shape[1:]):
            raise InputError(
                f"it gave shape {result.shape} for {z.shape[1]} points",
                "Return one number per point.",
                "function",
            )
        return np.broadcast_to(result, z.shape[1:])

    def __call__(self, z: Array) -> Array:
        result = self.anywhere(z)
        if (undefined := np.isnan(result)).any():
            at = ", ".join(
                f"{k} = {v:.6g}" for k, v in self.values(z[:, undefined.argmax()]).items()
            )
            raise InputError(
                f"it is not a number at {at}",
                "Define it for every value that the variables can take.",
                "function",
            )
        return result


def failure_probability(
    limit_state: Function,
    variables: Mapping[str, Distribution],
    method: str = "auto",
    *,
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
) -> Estimate:
    """The probability that `limit_state` is 0 or less, for independent `variables`.

    `limit_state` takes a dict of arrays by name, and returns one value per point. `method` is
    "auto", "monte-carlo", "sobol", "importance", "subset", "form" or "sorm".
    """
    settings = Settings(method, samples, tolerance, seed).require()
    margin = NormalFunction(limit_state, variables)
    points = form.design_points(margin.anywhere, len(margin.names), settings.generator(3))
    if method in APPROXIMATIONS:
        estimate = _approximated(margin, points, method)
    else:
        estimate = _sampled(margin, settings)
    if points:
        estimate = replace(
            estimate,
            design_point={name: float(x) for name, x in margin.values(points[0].z).items()},
            importance=dict(zip(margin.names, (points[0].direction ** 2).tolist(), strict=True)),
        )
    return replace(estimate, evaluations=margin.evaluations)


def _approximated(margin: NormalFunction, points: list[form.DesignPoint], method: str) -> Estimate:
    if not points:
        warning = 'FORM did not converge, or found no failure region. Use the method "auto".'
        return Estimate(method, None, False, warnings=(warning,))
    nearest, *rivals = points
    if kinks.is_on_kink(margin.anywhere, nearest, method):
        warning = (
            f"{method.upper()} did not converge: the design point lies on a kink of the limit "
            'state, as abs, min and max make them. Use the method "auto".'
        )
        return Estimate(method, None, False, warnings=(warning,))
    warnings = []
    if rivals:
        warnings.append(
            f"There is another design point at beta {rivals[0].beta:.3g}, and this pf counts only "
            f'the one at {nearest.beta:.3g}. Use the method "auto".'
        )
    if kinks.is_near_kink(margin.anywhere, nearest):
        warnings.append(
            "The limit state has a kink near the design point, which this pf does not count. "
            'Use the method "auto".'
        )
    if method == "form":
        return Estimate(method, nearest.pf, not warnings, warnings=tuple(warnings))
    sorm = form.second_order(margin.anywhere, nearest)
    if sorm.tvedt is None:
        warnings.append('The boundary is too curved for SORM. Use the method "auto".')
    return Estimate(method, sorm.tvedt, not warnings, sorm=sorm._asdict(), warnings=tuple(warnings))


def _sampled(margin: NormalFunction, settings: Settings) -> Estimate:
    method, tally = (_by_subsets if settings.method == "subset" else _by_points)(margin, settings)
    converged = tally.is_precise(settings.tolerance)
    if tally.value == 0:
        warnings = [f"No draw failed, so pf is below {tally.upper:.2g} and not surely zero."]
    else:
        short = f"The standard error is {tally.error / tally.value:.1%} of pf, above the tolerance."
        warnings = [] if converged else [short]
    return Estimate(
        method, tally.value, converged, tally.error, tally.upper, warnings=tuple(warnings)
    )


def _by_points(margin: NormalFunction, settings: Settings) -> tuple[str, ProbabilityTally]:
    dimension, mixture, worst_weight = len(margin.names), None, 0.0
    if settings.explores:
        generator = settings.generator(1)
        pilot = generator.standard_normal((dimension, PILOT))
        values = margin(pilot)
        if settings.method == "importance" or is_rare(
            values <= 0, settings.tolerance, PLAIN_BUDGET
        ):
            mixture, worst_weight = aim_by_margin(margin.anywhere, pilot, values, generator)
    sampler = Sampler(settings, dimension, mixture)
    tally = ProbabilityTally(independent=sampler.independent, failing_weight=worst_weight)
    for z, weights in sampler.chunks(CHUNK, lambda: tally.is_precise(settings.tolerance)):
        tally.add((margin(z) <= 0).astype(float), weights)
    return sampler.method, tally


def _by_subsets(margin: NormalFunction, settings: Settings) -> tuple[str, ProbabilityTally]:
    sampler = SubsetSampler(margin, 0.0, len(margin.names), settings.generator(2))
    tally = ProbabilityTally(independent=False)
    while not tally.count or not (
        sampler.evaluations >= settings.most
        or (settings.samples is None and tally.is_precise(settings.tolerance))
    ):
        tally.add(np.sum([(value <= 0) * weight for value, weight in sampler.next_round()], axis=0))
    return "subset", tally
