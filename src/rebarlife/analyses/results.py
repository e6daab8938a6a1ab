"""What an assessment gives. A number that does not exist is None."""

import copy
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from rebarlife.inputs.case import Case
from rebarlife.version import __version__

RESULT_FORMAT = 1


@dataclass(frozen=True)
class AgeSummary:
    """The age (years) at which a limit state is reached.

    A quantile past the horizon is None. `mean` and `cov` are over the finite ages, and None
    where they diverge or do not settle.
    """

    p10: float | None
    p50: float | None
    p90: float | None
    mean: float | None
    cov: float | None
    p_never: float


@dataclass(frozen=True)
class LimitStateResult:
    """One limit state at the design life, and `pf_curve` at each of the assessment's `years`."""

    pf: float
    pf_error: float
    beta: float | None
    pf_upper: float
    converged: bool
    target_pf: float
    meets_target: bool
    service_life: float | None
    pf_curve: tuple[float, ...] = field(repr=False)
    time: AgeSummary

    @property
    def is_upper_bound(self) -> bool:
        """Whether no draw failed, so that only `pf_upper` is known."""
        return self.pf == 0 < self.pf_upper

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"pf_curve": list(self.pf_curve)}


@dataclass(frozen=True)
class Assessment:
    """A case's forecast, with all that is needed to audit it."""

    case: Case
    method: str
    samples: int
    seed: int
    tolerance: float
    verdict: str
    limit_states: Mapping[str, LimitStateResult]
    models: Mapping[str, Mapping[str, str]] = field(repr=False)
    inputs: Mapping[str, Mapping[str, Any]] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def design_life(self) -> float:
        return self.case.design_life

    @property
    def years(self) -> tuple[float, ...]:
        """Each whole year, and the horizon if that is none."""
        horizon = self.case.horizon
        return tuple(min(year, horizon) for year in range(1, math.ceil(horizon) + 1))

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return {
            "format": RESULT_FORMAT,
            "version": __version__,
            "name": self.name,
            "verdict": self.verdict,
            "design_life": self.design_life,
            "method": self.method,
            "samples": self.samples,
            "seed": self.seed,
            "tolerance": self.tolerance,
            "years": list(self.years),
            "limit_states": {name: state.to_dict() for name, state in self.limit_states.items()},
            "models": copy.deepcopy(self.models),
            "inputs": copy.deepcopy(self.inputs),
            "correlations": [
                {"between": list(pair), "coefficient": coefficient}
                for pair, coefficient in self.case.correlations.items()
            ],
            "overrides": {key: str(value) for key, value in self.case.overrides.items()},
            "warnings": list(self.warnings),
        }
