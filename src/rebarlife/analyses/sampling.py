"""Drawing lives until each failure probability is as precise as was asked."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.probability.points import CHUNK, REPLICATES, Points, RandomPoints, SobolPoints
from rebarlife.probability.tally import AgeTally, Outcome

Progress = Callable[[int, int], None]
"""Told how much is done, and the most there may be to do."""

MOST_SAMPLES = 100_000_000
SAMPLE_CAP = 1 << 22
"""Where sampling towards a tolerance stops."""
MOMENT_SAMPLES = 1 << 18
"""Mean, CoV and p_never need every age, however late, so only the first draws give them."""
_FIRST_CHECK = 1 << 16

_POINTS: dict[str, Callable[[int, int], Points]] = {
    "sobol": SobolPoints,
    "monte-carlo": RandomPoints,
}


@dataclass(frozen=True)
class Settings:
    method: str
    samples: int | None
    tolerance: float
    seed: int

    def __post_init__(self) -> None:
        if self.method not in _POINTS:
            fix = suggest(str(self.method), _POINTS)
            raise InputError(f"{quoted(self.method)} is not a method", fix, "method")
        if self.samples is not None and not _is_whole(self.samples, REPLICATES, MOST_SAMPLES):
            raise InputError(
                f"{self.samples} is not a count that can be drawn",
                f"Give a whole number from {REPLICATES} to {MOST_SAMPLES:,}.",
                "samples",
            )
        if not 0 < self.tolerance < 1:
            raise InputError(
                f"{self.tolerance:g} is not a relative error between 0 and 1",
                "For 2 %, give 0.02.",
                "tolerance",
            )
        if not _is_whole(self.seed, 0, 2**63 - 1):
            raise InputError(f"{self.seed} is no seed", "Give a whole number from 0 up.", "seed")


def _is_whole(value: object, least: int, most: int) -> bool:
    return isinstance(value, Integral) and least <= int(value) <= most


class LifeTally:
    """The tallies of all the limit states of one chain."""

    def __init__(self, chain: Chain, *, independent: bool) -> None:
        case = chain.case
        self.chain = chain
        self.count = 0
        self.ages = {
            name: AgeTally(case.design_life, case.horizon, independent=independent)
            for name in chain.limit_states
        }

    def add(self, z: Array) -> None:
        size = z.shape[1]
        lives = self.chain.lives(z)
        in_full = self.count < MOMENT_SAMPLES
        ages_of_lives = [
            {name: life.age(name) for name in self.ages}
            if in_full
            else life.ages_until(self.chain.case.horizon, self.chain.limit_states)
            for life in lives
        ]
        for name, tally in self.ages.items():
            outcomes = [
                Outcome(np.broadcast_to(ages[name], size), life.weight)
                for life, ages in zip(lives, ages_of_lives, strict=True)
            ]
            tally.add(outcomes, moments=in_full)
        self.count += size

    def is_precise(self, limit_state: str, tolerance: float) -> bool:
        failure = self.ages[limit_state].failure
        return self.chain.is_certain(limit_state) or failure.error <= tolerance * failure.value


def sample(chain: Chain, settings: Settings, progress: Progress | None = None) -> LifeTally:
    if not chain.random_keys:
        tally = LifeTally(chain, independent=True)
        tally.add(np.empty((0, 1)))
        return tally

    points = _POINTS[settings.method](len(chain.random_keys), settings.seed)
    tally = LifeTally(chain, independent=points.independent)
    most = int(settings.samples or SAMPLE_CAP)
    checks: Iterable[int] = _checks() if settings.samples is None else [most]
    for check in checks:
        while tally.count < check:
            tally.add(points.next_chunk()[:, : min(CHUNK, check - tally.count)])
            if progress:
                progress(tally.count, most)
        if all(tally.is_precise(name, settings.tolerance) for name in chain.limit_states):
            break
    return tally


def _checks() -> Iterator[int]:
    """Counts at which Sobol points are well balanced; few, so that stopping adds little bias."""
    count = _FIRST_CHECK
    while count < SAMPLE_CAP:
        yield count
        yield count * 3 // 2
        count *= 2
    yield SAMPLE_CAP
