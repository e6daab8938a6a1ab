"""One element's forecast, on the points that `assess` draws for the same seed and count."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rebarlife.analyses.portfolio.results import OUTLOOK, ElementState
from rebarlife.arrays import Array, Normals
from rebarlife.chain import Chain
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.ingress.treated import face_treatments, followed_until
from rebarlife.chain.sharing import Early, early_ages
from rebarlife.forecast import summary
from rebarlife.forecast.assembly import assessment
from rebarlife.forecast.audit import input_warnings
from rebarlife.forecast.inspection.access import as_audited, is_inspected, update_of
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.words.doubts import untested
from rebarlife.forecast.words.wording import judged
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.presets import CLASS
from rebarlife.probability.sampling.age_tally import AgeTally, quantile_of_sorted, require_number
from rebarlife.probability.sampling.points import CHUNK, REPLICATES, replicate_of
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.sampling.tally import Outcome, ProbabilityTally

_MOST_POINTS_KEPT = 1 << 16
_FEWEST_DRAWS_AT_TARGET = 10


class Forecast(NamedTuple):
    """`outlook` has a row of pf for each limit state: now, and in each year of `OUTLOOK`."""

    states: dict[str, ElementState]
    judged: list[str]
    governing: str
    remaining_life: float | None
    outlook: Array
    warnings: list[str]


class _FromToday(AgeTally):
    """Also counts the draws by the years from the present age, which need not be whole."""

    def __init__(self, case: Case, age: float) -> None:
        super().__init__(case.design_life, _last_age(case, age), independent=False)
        self._present_age = age
        self._from_today = np.zeros(OUTLOOK + 1)

    def add(
        self, outcomes: Sequence[Outcome], weights: Array | None = None, *, moments: bool = True
    ) -> None:
        super().add(outcomes, weights, moments=moments)
        for ages, share in outcomes:
            soon = ages <= self._present_age + OUTLOOK
            year = np.ceil(ages[soon] - self._present_age).clip(0, OUTLOOK).astype(np.intp)
            counted = None if weights is None else weights[soon]
            self._from_today += share * np.bincount(year, counted, minlength=OUTLOOK + 1)

    def outlook(self) -> Array:
        reached: Array = self._from_today.cumsum() / self.failure.totals.sum()
        return reached.clip(max=1.0)


class _Sampled(NamedTuple):
    """`chain` is the one that a result would list."""

    chain: Chain
    states: dict[str, ElementState]
    outlook: Array
    doubts: list[str]


def shared_work(
    elements: Mapping[int, tuple[Case, float]], samples: int, seed: int
) -> dict[int, Early]:
    """For those of some cases, each with its age, that can be drawn together."""
    if samples > _MOST_POINTS_KEPT:
        return {}
    variants = {
        place: (case, _last_age(case, age))
        for place, (case, age) in elements.items()
        if not is_inspected(case)
    }
    return early_ages(variants, lambda dimension: _kept_points(dimension, samples, seed))


def _last_age(case: Case, age: float) -> float:
    """An old element is followed past its horizon, or it would rank below any of known life."""
    return max(case.horizon, age + OUTLOOK)


def forecast(
    base: Case,
    case: Case,
    overrides: Mapping[str, object],
    age: float,
    settings: Settings,
    early: Early | None = None,
) -> Forecast:
    """`case` is `base` with the `overrides`, and `early` its part of the `shared_work`."""
    samples = settings.most
    sampled = _counted(early, age, samples) if early else _tallied(case, age, settings)
    chain, states, outlook, doubts = sampled
    counted = judged(case, states)
    governing = min(counted, key=lambda name: urgency(counted[name].service_life, counted[name]))
    warnings = [
        *_surprises(base, chain, overrides),
        *dict.fromkeys((*doubts, *untested(governing))),
        *_sampling_warnings(counted, samples),
    ]
    life = states[governing].service_life
    for name, state in states.items():
        if (state.service_life or 0) > case.horizon:
            states[name] = state._replace(service_life=None)
    remaining_life = None if life is None else life - age
    return Forecast(states, list(counted), governing, remaining_life, outlook, warnings)


def urgency(life: float | None, state: ElementState) -> tuple[float, float]:
    """The shortest life first, and among equals the pf that is largest for its target."""
    return np.inf if life is None else life, -state.pf / state.target_pf


def _counted(early: Early, age: float, samples: int) -> _Sampled:
    """What the tallies would give, in a fraction of their time: here all draws count alike."""
    chain, design_life = early.chain, early.chain.case.design_life
    replicates = replicate_of(early.draws)
    failures = [
        np.bincount(replicates[ages <= design_life], None, REPLICATES) for ages in early.ages
    ]
    require_number(early.ages.max(initial=0))
    early.ages.sort()
    ends = np.append(age + np.arange(OUTLOOK + 1), _last_age(chain.case, age))
    reached = np.array([ages.searchsorted(ends, "right") for ages in early.ages])
    outlook, states = reached[:, :-1] / samples, {}
    for row, name in enumerate(chain.limit_states):
        failure = ProbabilityTally(independent=False)
        failure.add_failures(failures[row].astype(float), samples)
        ages, target = early.ages[row, : reached[row, -1]], chain.case.target_pf(name)
        life = quantile_of_sorted(ages, samples, target, design_life)
        states[name] = _state(chain, name, failure, target, outlook[row, 0], life)
    return _Sampled(chain, states, outlook, input_warnings(chain))


def _tallied(case: Case, age: float, settings: Settings) -> _Sampled:
    if face_treatments(case) and age + OUTLOOK > followed_until(case):
        case = replace(case, followed_until=age + OUTLOOK)
    chain = Chain(case)
    tally = LifeTally(chain, "sobol", update_of(chain, settings), until=age + OUTLOOK)
    from_today = {name: _FromToday(case, age) for name in tally.ages}
    tally.ages.update(from_today)
    for z in _points(len(chain.random_keys), settings.most, settings.seed):
        tally.add(z, moments=tally.update is not None)
    outlook, states = np.array([ages.outlook() for ages in from_today.values()]), {}
    for (name, ages), curve in zip(from_today.items(), outlook, strict=True):
        target = case.target_pf(name)
        states[name] = _state(chain, name, ages.failure, target, curve[0], ages.quantile(target))
    states, doubts = _as_updated(tally, settings, states)
    return _Sampled(as_audited(chain, tally.update), states, outlook, doubts)


def _as_updated(
    tally: LifeTally, settings: Settings, states: dict[str, ElementState]
) -> tuple[dict[str, ElementState], list[str]]:
    """With observations, the bounds and the doubts are those that `assess` would give."""
    if tally.update is None:
        return states, input_warnings(tally.chain)
    full = summary.limit_states(tally, settings.tolerance)
    # These would advise options that a portfolio does not have.
    of_sampling = set(
        summary.sampling_warnings(full, tally.count, settings.tolerance, updated=True)
    )
    warnings = [
        text for text in assessment(tally, settings, full).warnings if text not in of_sampling
    ]
    bounded = {n: s._replace(pf_upper=full[n].pf_upper or 0.0) for n, s in states.items()}
    return bounded, warnings


def _points(dimension: int, samples: int, seed: int) -> Iterable[Normals]:
    if not dimension:
        return [np.empty((0, 1))]
    if samples > _MOST_POINTS_KEPT:
        return _drawn_points(dimension, samples, seed)
    z = _kept_points(dimension, samples, seed)
    return [z[:, first : first + CHUNK] for first in range(0, samples, CHUNK)]


def _drawn_points(dimension: int, samples: int, seed: int) -> Iterator[Normals]:
    sampler = Sampler(Settings("sobol", samples, seed=seed), dimension, None)
    return (z for z, _ in sampler.chunks(samples, is_done=lambda: True))


@lru_cache(maxsize=16)
def _kept_points(dimension: int, samples: int, seed: int) -> Normals:
    z = np.hstack([*_drawn_points(dimension, samples, seed)])
    z.flags.writeable = False
    return z


def _state(
    chain: Chain,
    name: str,
    failure: ProbabilityTally,
    target: float,
    now: float,
    life: float | None,
) -> ElementState:
    error, upper = (
        (0.0, failure.value) if chain.is_certain(name) else (failure.error, failure.upper)
    )
    return ElementState(failure.value, error, upper, target, float(now), life)


def _surprises(base: Case, chain: Chain, overrides: Mapping[str, object]) -> Iterator[str]:
    """Cells that do less, or more, than their author may think."""
    case = chain.case
    for key in overrides:
        was_random = key in base.quantities and base.quantities[key].is_random
        if was_random and key in chain.keys and not case.quantities[key].is_random:
            yield (
                f"{key}: a fixed value replaces the base's distribution. To keep the scatter, "
                f"head the column {key}.mean."
            )
    if CLASS in overrides and mechanisms(case) == mechanisms(base):
        presets = (case.presets[key] for key in chain.keys if key in case.presets)
        if not any(CLASS in preset.facts for preset in presets):
            yield f"{CLASS}: no effect, since the base case gives the keys that it would preset."


def _sampling_warnings(states: Mapping[str, ElementState], samples: int) -> Iterator[str]:
    if unseen := [name for name, state in states.items() if state.is_upper_bound]:
        yield f"{', '.join(unseen)}: no draw failed, so pf is below pf_upper, and not surely 0."
    for name, state in states.items():
        if state.pf_error and state.target_pf * samples < _FEWEST_DRAWS_AT_TARGET:
            needed = _FEWEST_DRAWS_AT_TARGET / state.target_pf
            yield (
                f"{name}: {samples:,} samples are too few for so small a target, so the service "
                f"life is unreliable. Draw {needed:,.0f} or more."
            )
