"""What observations changed in a forecast."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rebarlife.forecast.results import LimitStateResult, plain


@dataclass(frozen=True)
class Spread:
    mean: float
    sd: float
    p10: float
    p50: float
    p90: float


@dataclass(frozen=True)
class InputChange:
    """An input at a spot that has not been inspected, in `unit`."""

    unit: str
    prior: Spread
    updated: Spread

    @property
    def shift(self) -> float:
        """The larger change, of the mean or of the sd, over the prior sd."""
        changes = self.updated.mean - self.prior.mean, self.updated.sd - self.prior.sd
        return max(map(abs, changes)) / self.prior.sd if self.prior.sd else 0.0


@dataclass(frozen=True)
class Scatter:
    """How much the `inputs` differ between spots, as a `factor` on what the case assumes."""

    inputs: tuple[str, ...]
    locations: int
    factor: Spread


@dataclass(frozen=True)
class SurveyedShare:
    """The share that has reached `limit_state`, as a survey of an area alone makes likeliest."""

    kind: str
    limit_state: str
    age: float
    share: float


@dataclass(frozen=True)
class PotentialMap:
    """Each reading has its row, its column and its mV CSE. With `has_axes`, those are y and x."""

    file: str
    age: float
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    has_axes: bool
    readings: tuple[tuple[int, int, float], ...]


@dataclass(frozen=True)
class Updating:
    """What the observations changed. `prior` holds the limit states without them.

    `remaining_life` runs from the age `last_inspection` to the service life, and is None if
    that is past the horizon. `effective_sample_size` is None if nothing could be learnt.
    `scatter` holds only the scatters that were learnt.
    """

    verdict: str
    correlation: float
    effective_sample_size: float | None
    last_inspection: float | None
    remaining_life: Mapping[str, float | None]
    prior: Mapping[str, LimitStateResult] = field(repr=False)
    inputs: Mapping[str, InputChange] = field(repr=False)
    observations: tuple[Mapping[str, Any], ...] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    scatter: Mapping[str, Scatter] = field(default_factory=dict, repr=False)
    surveys: tuple[SurveyedShare, ...] = field(default=(), repr=False)
    maps: tuple[PotentialMap, ...] = field(default=(), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Without the maps, whose readings are among the observations."""
        return {k: v for k, v in plain(replace(self, maps=())).items() if k != "maps"}
