"""How does the forecast change with one or more inputs?"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from rebarlife.chain import Chain
from rebarlife.errors import InputError, located
from rebarlife.forecast.inspection.access import study_warnings, update_of
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import Assessment, heading
from rebarlife.forecast.variants import assess_together, merged_warnings
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.overrides import split_key
from rebarlife.inputs.schema import KEYS
from rebarlife.probability.sampling.settings import POINT_METHODS, Progress, Settings

MOST_POINTS = 1000


@dataclass(frozen=True)
class SweepPoint:
    values: Mapping[str, object]
    assessment: Assessment

    @property
    def label(self) -> str:
        return _label(self.values)


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """`units` holds, for each varied key, the unit that its bare numbers are in."""

    case: Case
    units: Mapping[str, str]
    points: tuple[SweepPoint, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        first = self.points[0].assessment
        return heading(self.case, first.method, first.samples, first.seed) | {
            "units": dict(self.units),
            "points": [
                {
                    "values": dict(point.values),
                    "limit_states": {
                        name: state.summary()
                        for name, state in point.assessment.limit_states.items()
                    },
                }
                for point in self.points
            ],
            "warnings": list(self.warnings),
        }


def sweep(
    case: Case,
    vary: Mapping[str, Iterable[object]],
    *,
    method: str = "auto",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Sweep:
    """Assess every combination of the values in `vary`: {"element.cover.mean": [40, 50]}."""
    settings = Settings(method, samples, tolerance, seed).require(POINT_METHODS)
    with located(file=case.file):
        lists = {key: _values(key, values) for key, values in vary.items()}
    if not 0 < (count := math.prod(map(len, lists.values())) * bool(lists)) <= MOST_POINTS:
        fix = f"Give from 1 to {MOST_POINTS:,}, as in --vary element.cover.mean=40,50,60."
        raise InputError(f"there are {count:,} combinations of values", fix, "vary")
    grid = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
    chains = [_chain(case, values) for values in grid]
    results = assess_together(chains, settings, progress)
    points = tuple(map(SweepPoint, grid, results))
    units = {key: _unit(results[0].case, key) for key in lists}
    warnings = merged_warnings((point.label, point.assessment.warnings) for point in points)
    varied = dict.fromkeys(split_key(key)[0] for key in lists)
    updated = study_warnings(update_of(chains[-1], settings), varied)
    return Sweep(case, units, points, (*updated, *warnings))


def _values(key: str, values: Iterable[object]) -> list[object]:
    if split_key(key)[0] not in KEYS:
        raise InputError("this cannot be varied", "Name a quantity or a model's choice.", key)
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError("its values must be a list", "Write them as in [40, 50, 60].", key)
    # NumPy's numbers become plain ones, which JSON can hold.
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _chain(case: Case, values: Mapping[str, object]) -> Chain:
    try:
        return Chain(case.with_overrides(values))
    except InputError as error:
        error.cause += f" (with {_label(values)})"
        raise


def _label(values: Mapping[str, object]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in values.items())


def _unit(case: Case, dotted: str) -> str:
    key, part = split_key(dotted)
    return case.quantities[key].unit.name if part in ("mean", "sd") else ""
