"""One element's forecast, on the points that `assess` draws for the same seed and count."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rebarlife.analyses.portfolio.results import OUTLOOK, ElementState
from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.forecast.audit import input_warnings
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.wording import judged
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.presets import CLASS
from rebarlife.probability.sampling.age_tally import AgeTally
from rebarlife.probability.sampling.sampler import Sampler
from rebarlife.probability.sampling.settings import Settings

_MOST_POINTS_KEPT = 1 << 16
_FEWEST_DRAWS_AT_TARGET = 10


class Forecast(NamedTuple):
    """`outlook` has a row of pf for each limit state: now, and in each year of `OUTLOOK`."""

    case: Case
    states: dict[str, ElementState]
    governing: str
    remaining_life: float | None
    outlook: Array
    warnings: list[str]


def forecast(
    base: Case, overrides: Mapping[str, object], age: float, samples: int, seed: int
) -> Forecast:
    case = base.with_overrides(overrides) if overrides else base
    chain = Chain(case)
    tallies, outlook = _sample(chain, age, samples, seed)
    states = {
        name: _state(chain, name, tally, float(curve[0]))
        for (name, tally), curve in zip(tallies.items(), outlook, strict=True)
    }
    counted = judged(case, states)
    governing = min(counted, key=lambda name: urgency(counted[name].service_life, counted[name]))
    warnings = [
        *_surprises(base, chain, overrides),
        *input_warnings(chain),
        *_sampling_warnings(counted, samples),
    ]
    life = states[governing].service_life
    for name, state in states.items():
        if (state.service_life or 0) > case.horizon:
            states[name] = state._replace(service_life=None)
    remaining_life = None if life is None else life - age
    return Forecast(case, states, governing, remaining_life, outlook, warnings)


def urgency(life: float | None, state: ElementState) -> tuple[float, float]:
    """The shortest life first, and among equals the pf that is largest for its target."""
    return np.inf if life is None else life, -state.pf / state.target_pf


def _sample(chain: Chain, age: float, samples: int, seed: int) -> tuple[dict[str, AgeTally], Array]:
    # An old element is followed past its horizon, or it would rank below any whose life is known.
    end = age + OUTLOOK
    tally = LifeTally(chain, "sobol", until=end)
    by_year = np.zeros((len(tally.ages), OUTLOOK + 1))
    for z in _points(len(chain.random_keys), samples, seed):
        for outcomes, counts in zip(tally.add(z, moments=False).values(), by_year, strict=True):
            for ages, share in outcomes:
                year = np.ceil(ages[ages <= end] - age).clip(0, OUTLOOK).astype(np.intp)
                counts += share * np.bincount(year, minlength=OUTLOOK + 1)
    return tally.ages, np.minimum(by_year.cumsum(axis=1) / tally.count, 1.0)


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
