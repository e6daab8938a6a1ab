"""How a probability is to be estimated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.probability.sampling.points import CHUNK, REPLICATES

Progress = Callable[[int, int], None]
"""Told how much is done, and the most there may be to do."""

POINT_METHODS = ("auto", "monte-carlo", "sobol", "importance")
APPROXIMATIONS = ("form", "sorm")
METHODS = (*POINT_METHODS, "subset", *APPROXIMATIONS)
MOST_SAMPLES = 100_000_000
SAMPLE_CAP = 1 << 22
"""Where sampling towards a tolerance stops."""
PLAIN_BUDGET = 1 << 16
"""`auto` takes plain Sobol points where this many are enough."""


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    samples: int | None = None
    tolerance: float = 0.02
    seed: int = 0

    def require(self, methods: tuple[str, ...] = METHODS) -> "Settings":
        """These settings, if they are valid and the method is one of `methods`."""
        if self.method not in methods:
            fix = suggest(str(self.method), methods)
            raise InputError(f"{quoted(self.method)} is not a method here", fix, "method")
        if self.samples is not None and not _is_whole(self.samples, REPLICATES, MOST_SAMPLES):
            raise InputError(
                f"{self.samples} is not a count that can be drawn",
                f"Give a whole number from {REPLICATES} to {MOST_SAMPLES:,}.",
                "samples",
            )
        if not (isinstance(self.tolerance, Real) and 0 < self.tolerance < 1):
            raise InputError(
                f"{self.tolerance} is not a relative error between 0 and 1",
                "For 2 %, give 0.02.",
                "tolerance",
            )
        if not _is_whole(self.seed, 0, 2**63 - 1):
            raise InputError(f"{self.seed} is no seed", "Give a whole number from 0 up.", "seed")
        return self

    @property
    def explores(self) -> bool:
        """Whether rare events are looked for. With a fixed count, `auto` is plain Sobol."""
        return self.method == "importance" or (self.method == "auto" and self.samples is None)

    @property
    def most(self) -> int:
        return int(self.samples or SAMPLE_CAP)

    def generator(self, purpose: int) -> np.random.Generator:
        """Random numbers that are independent of the sample, and of those for other purposes."""
        return np.random.default_rng([int(self.seed), purpose])

    def checks(self, first: int) -> Iterator[int]:
        """Counts at which Sobol points are well balanced; few, so stopping adds little bias."""
        count = first
        while self.samples is None and count < SAMPLE_CAP:
            yield count
            if count > CHUNK:
                yield count * 3 // 2
            count *= 2
        yield self.most


def _is_whole(value: object, least: int, most: int) -> bool:
    return isinstance(value, Integral) and least <= int(value) <= most
