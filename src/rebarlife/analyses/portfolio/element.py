"""One element's forecast, on the points that `assess` draws for the same seed and count."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rebarlife.analyses.portfolio.results import OUTLOOK, ElementState
from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.ingress.treated import face_treatments, followed_until
from rebarlife.forecast import summary
from rebarlife.forecast.assembly import assessment
from rebarlife.forecast.audit import input_warnings
from rebarlife.forecast.inspection.access import as_audited, update_of
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.words.doubts import untested
from rebarlife.forecast.words.wording import judged
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.presets import CLASS
from rebarlife.probability.sampling.age_tally import AgeTally
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.sampling.tally import Outcome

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
        super().__init__(case.design_life, max(case.horizon, age + OUTLOOK), independent=False)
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


def forecast(
    base: Case, case: Case, overrides: Mapping[str, object], age: float, samples: int, seed: int
) -> Forecast:
    """`case` is `base` with the `overrides`."""
    if face_treatments(case) and age + OUTLOOK > followed_until(case):
        case = replace(case, followed_until=age + OUTLOOK)
    chain, settings = Chain(case), Settings(samples=samples, seed=seed)
    tally, outlook = _sample(chain, age, settings)
    states = {
        name: _state(chain, name, ages, float(curve[0]))
        for (name, ages), curve in zip(tally.ages.items(), outlook, strict=True)
    }
    states, doubts = _as_updated(tally, settings, states)
    counted = judged(case, states)
    governing = min(counted, key=lambda name: urgency(counted[name].service_life, counted[name]))
    warnings = [
        *_surprises(base, as_audited(chain, tally.update), overrides),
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


def _sample(chain: Chain, age: float, settings: Settings) -> tuple[LifeTally, Array]:
    # An old element is followed past its horizon, or it would rank below any whose life is known.
    tally = LifeTally(chain, "sobol", update_of(chain, settings), until=age + OUTLOOK)
    from_today = {name: _FromToday(chain.case, age) for name in tally.ages}
    tally.ages.update(from_today)
    for z in _points(len(chain.random_keys), settings.most, settings.seed):
        tally.add(z, moments=tally.update is not None)
    return tally, np.array([ages.outlook() for ages in from_today.values()])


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


def _points(dimension: int, samples: int, seed: int) -> Iterable[Array]:
    if not dimension:
        return [np.empty((0, 1))]
    draw = _kept_points if samples <= _MOST_POINTS_KEPT else _drawn_points
    return draw(dimension, samples, seed)


def _drawn_points(dimension: int, samples: int, seed: int) -> Iterator[Array]:
    sampler = Sampler(Settings("sobol", samples, seed=seed), dimension, None)
    for chunk, _ in sampler.chunks(samples, is_done=lambda: True):
        z = np.ascontiguousarray(chunk)
        z.flags.writeable = False
        yield z


@lru_cache(maxsize=16)
def _kept_points(dimension: int, samples: int, seed: int) -> tuple[Array, ...]:
    return tuple(_drawn_points(dimension, samples, seed))


def _state(chain: Chain, name: str, tally: AgeTally, pf_now: float) -> ElementState:
    failure, target = tally.failure, chain.case.target_pf(name)
    error, upper = (
        (0.0, failure.value) if chain.is_certain(name) else (failure.error, failure.upper)
    )
    return ElementState(failure.value, error, upper, target, pf_now, tally.quantile(target))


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
