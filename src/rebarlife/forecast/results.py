"""What an assessment gives. A number that does not exist is None."""

import copy
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from rebarlife.forecast.bands import years_until
from rebarlife.forecast.closed_form import ClosedForm
from rebarlife.forecast.deferred import Deferring
from rebarlife.forecast.histories import DamageHistories, IngressHistory
from rebarlife.forecast.result_base import Result
from rebarlife.inputs.case import Case
from rebarlife.probability.estimators.sensitivity import SobolIndex
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.variables.ranking import DistributionFit
from rebarlife.version import __version__

if TYPE_CHECKING:
    from rebarlife.forecast.inspection.results import Updating

RESULT_FORMAT = 1


def plain(record: Any) -> dict[str, Any]:
    """A dataclass in JSON's own types."""

    def with_lists(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in pairs}

    return asdict(record, dict_factory=with_lists)


def heading(case: Case, method: str, samples: int, seed: int) -> dict[str, Any]:
    """What every result that rests on a case starts with."""
    return {
        "format": RESULT_FORMAT,
        "version": __version__,
        "name": case.name,
        "design_life": case.design_life,
        "method": method,
        "samples": samples,
        "seed": seed,
        "overrides": {key: str(value) for key, value in case.overrides.items()},
    }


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
class Sensitivity:
    """Sobol indices of failure at the design life, the largest total first."""

    indices: Mapping[str, SobolIndex]
    advice: str


@dataclass(frozen=True)
class AgeFits:
    """Fits to the `samples` ages that were neither 0 nor never, `share` of all; the best first."""

    fits: tuple[DistributionFit, ...]
    samples: int
    share: float


@dataclass(frozen=True)
class LimitStateResult(Deferring):
    """One limit state at the design life, and `pf_curve` at each of the assessment's `years`.

    Only sampling gives `pf_error` and `pf_upper`. `importance` and `design_point` are FORM's,
    and are empty and None where it finds no design point.
    """

    pf: float
    pf_error: float | None
    beta: float | None
    pf_upper: float | None
    converged: bool
    target_pf: float
    meets_target: bool
    service_life: float | None
    pf_curve: tuple[float, ...] = field(repr=False)
    pf_error_curve: tuple[float, ...] | None = field(repr=False)
    time: AgeSummary
    method: str
    governs: bool = True
    importance: Mapping[str, float] = field(default_factory=dict, repr=False)
    design_point: Mapping[str, float] | None = field(default=None, repr=False)
    sorm: Mapping[str, float | None] | None = field(default=None, repr=False)
    sensitivity: Sensitivity | None = field(default=None, repr=False)
    age_fits: AgeFits | None = field(default=None, repr=False)

    @property
    def is_upper_bound(self) -> bool:
        """Whether no draw failed, so that only `pf_upper` is known."""
        return self.pf == 0 and bool(self.pf_upper)

    def to_dict(self) -> dict[str, Any]:
        return plain(self)

    def summary(self) -> dict[str, Any]:
        """The single numbers, as a row of a table holds them."""
        names = ("pf", "pf_error", "pf_upper", "beta", "converged", "target_pf", "meets_target")
        return {name: getattr(self, name) for name in (*names, "governs", "service_life")} | {
            "time": asdict(self.time)
        }


@dataclass(frozen=True)
class ShareAt:
    """The damaged share at one age; `pf` is the chance that it is over the limit."""

    age: float
    mean: float
    p10: float
    p50: float
    p90: float
    pf: float


@dataclass(frozen=True)
class Extent:
    """The share of the surface that has reached `limit_state`, at each of the `years`.

    `pf_curve` is the chance that it is over `limit`, and `area` is in m2. `outlook` is for `today`,
    the later of the last inspection and `cost.from_age`, and 5, 10 and 20 years on; with neither,
    it counts from age 0.
    `blur` is the most that counting only `spots` on each element widens the band there.
    """

    limit_state: str
    limit: float
    area: float | None
    today: float | None
    mean: tuple[float, ...] = field(repr=False)
    p10: tuple[float, ...] = field(repr=False)
    p50: tuple[float, ...] = field(repr=False)
    p90: tuple[float, ...] = field(repr=False)
    pf_curve: tuple[float, ...] = field(repr=False)
    outlook: tuple[ShareAt, ...]
    at_design_life: ShareAt
    elements: int
    spots: int
    blur: float


@dataclass(frozen=True, repr=False)
class Assessment(Result, Deferring):
    """A case's forecast, with all that is needed to audit it. Observations are allowed for.

    `settings` are what was asked for, and `method` and `samples` what was done.
    """

    case: Case
    method: str
    samples: int
    settings: Settings
    verdict: str
    limit_states: Mapping[str, LimitStateResult]
    models: Mapping[str, Mapping[str, str]] = field(repr=False)
    inputs: Mapping[str, Mapping[str, Any]] = field(repr=False)
    warnings: tuple[str, ...]
    histories: DamageHistories | None = field(default=None, repr=False)
    ingress: IngressHistory | None = field(default=None, repr=False)
    closed_form: ClosedForm | None = field(default=None, repr=False)
    updating: "Updating | None" = field(default=None, repr=False)
    extent: Extent | None = field(default=None, repr=False)

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def seed(self) -> int:
        return int(self.settings.seed)

    @property
    def tolerance(self) -> float:
        return float(self.settings.tolerance)

    @property
    def design_life(self) -> float:
        return self.case.design_life

    @property
    def years(self) -> tuple[float, ...]:
        return years_until(self.case.horizon)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return heading(self.case, self.method, self.samples, self.seed) | {
            "verdict": self.verdict,
            "tolerance": self.tolerance,
            "years": list(self.years),
            "limit_states": {name: state.to_dict() for name, state in self.limit_states.items()},
            "histories": self.histories and self.histories.to_dict(),
            "ingress": self.ingress and self.ingress.to_dict(),
            "closed_form": self.closed_form and self.closed_form.to_dict(),
            "updating": self.updating and self.updating.to_dict(),
            "extent": self.extent and plain(self.extent),
            "models": copy.deepcopy(self.models),
            "inputs": copy.deepcopy(self.inputs),
            "correlations": [
                {"between": list(pair), "coefficient": coefficient}
                for pair, coefficient in self.case.correlations.items()
            ],
            "warnings": list(self.warnings),
        }
