"""Both model errors of cover cracking, from tests. Baji et al., Eq. 10 to 13."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rebarlife.analyses.calibrate import fitting
from rebarlife.arrays import Array
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import SURFACE_MODELS, filling_rust, pressing_rust
from rebarlife.chain.draws import Draws
from rebarlife.errors import InputError, located
from rebarlife.forecast.result_base import Result
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.records.laboratory import (
    CRACKING_TESTS,
    Results,
    bundled_cracking_tests,
    read_results,
)
from rebarlife.inputs.tables import Source, TableOptions
from rebarlife.models import concrete
from rebarlife.models.damage import corrosion

_POISSON = 0.2
_FEW_TESTS = 10


@dataclass(frozen=True)
class Ratio:
    """Measured over predicted rust: the sample's moments, and the lognormal fitted to it."""

    mean: float
    cov: float
    log_sd: float
    lognormal_mean: float
    lognormal_cov: float


@dataclass(frozen=True)
class Difference:
    """Measured less predicted rust, in mm."""

    mean: float
    sd: float


@dataclass(frozen=True, repr=False)
class ModelErrorFit(Result):
    """In `points`, the rust at cracking is in mm, and the time to it in years."""

    multiplicative: Ratio
    additive: Difference
    points: fitting.Points = field(repr=False)
    toml: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return fitting.as_listed(self)


def fit_model_error(
    table: Source | None = None,
    *,
    case: Case | None = None,
    expansion_ratio: float = 3.0,
    options: TableOptions | None = None,
) -> ModelErrorFit:
    """Fit to a `table`, or else the bundled tests. A `case` gives the model and coefficients."""
    if not 1 < expansion_ratio <= 10:
        cause = f"{expansion_ratio:g} is not a ratio above 1 and up to 10"
        raise InputError(cause, "Rust takes 2 to 6 times its steel's volume.", "expansion_ratio")
    tests = read_results(
        bundled_cracking_tests() if table is None else table, CRACKING_TESTS, options
    )
    duration = tests.values["time_to_cracking"]
    steel_loss = corrosion.constant_steel_loss(duration, tests.values["corrosion_rate"])
    measured = corrosion.rust(steel_loss, expansion_ratio)
    predicted = _predicted(tests, case or parse_case('design_life = "1 year"', "defaults"))

    ratios, differences = measured / predicted, measured - predicted
    log_sd = float(np.log(ratios).std(ddof=1))
    if log_sd > 3:
        cause = "the tests differ from the model by many powers of ten"
        raise InputError(cause, "Check the values and their units.", file=tests.file)
    ratio = Ratio(
        mean=float(ratios.mean()),
        cov=float(ratios.std(ddof=1) / ratios.mean()),
        log_sd=log_sd,
        lognormal_mean=math.exp(np.log(ratios).mean() + log_sd**2 / 2),
        lognormal_cov=math.sqrt(math.expm1(log_sd**2)),
    )
    difference = Difference(float(differences.mean()), float(differences.std(ddof=1)))
    return ModelErrorFit(
        multiplicative=ratio,
        additive=difference,
        points={
            "row": tests.rows,
            "tested_by": tests.credits,
            "time_to_cracking": fitting.column(duration),
            "creep": fitting.column(concrete.average_creep(duration)),
            "measured": fitting.column(measured),
            "predicted": fitting.column(predicted),
        },
        toml=_toml(ratio, difference, len(duration)),
        notes=_credit(tests) if table is None else tests.notes,
        warnings=(*tests.warnings, *_doubts(ratio, len(duration))),
    )


class _Specimens(Draws):
    """The tests' own properties, with a case's coefficients at their medians."""

    def __init__(self, tests: Results, case: Case) -> None:
        super().__init__(case, {})
        values = tests.values
        self._measured = {
            **{f"element.{name}": values[name] for name in ("cover", "bar_diameter")},
            **{
                f"concrete.{name}": values[name]
                for name in ("modulus", "tensile_strength", "water_cement_ratio")
            },
            "concrete.creep": concrete.average_creep(values["time_to_cracking"]),
            "concrete.poisson": np.asarray(_POISSON),
        }

    def __getitem__(self, key: str) -> Array:
        return self._measured[key] if key in self._measured else super().__getitem__(key)

    def has(self, key: str) -> bool:
        return key in self._measured or super().has(key)


def _predicted(tests: Results, case: Case) -> Array:
    with located(file=case.file, key="cover_cracking"):
        if case.choices["cover_cracking.model"] not in (*SURFACE_MODELS, "elastic"):
            raise InputError(
                "the cohesive model needs a softening law, which the tests do not give",
                'Use the model "response-surface", "three-parameter" or "elastic".',
            )
        specimens = _Specimens(tests, case)
        cover = Cover(specimens)
        predicted = pressing_rust(specimens, cover) + filling_rust(specimens, cover)
        if not np.all(predicted > 0):
            raise InputError("it predicts cracking with no rust", "Give coefficients above 0.")
    return predicted


def _credit(tests: Results) -> tuple[str, ...]:
    sources = "; ".join(dict.fromkeys(tests.credits))
    return (f"The bundled tests, as collected by Baji et al., are those of {sources}.",)


def _doubts(ratio: Ratio, count: int) -> list[str]:
    doubts = []
    if count < _FEW_TESTS:
        doubts.append(f"{count} tests say little about a scatter, which may be much wider.")
    if not 1 / 3 <= ratio.mean <= 3:
        doubts.append(
            f"The tests took {ratio.mean:.2g} times the predicted rust. Check the units of the "
            "corrosion rate and of the time."
        )
    return doubts


def _toml(ratio: Ratio, difference: Difference, count: int) -> str:
    mean, sd = 1000 * difference.mean, 1000 * difference.sd
    return (
        "[cover_cracking]\n"
        f"# From {count} tests.\n"
        f'model_error = {{ distribution = "lognormal", mean = {ratio.lognormal_mean:.4g}, '
        f"cov = {ratio.lognormal_cov:.3f} }}\n"
        "# Or, in its place:\n"
        '# error_form = "additive"\n'
        f'# additive_error = {{ distribution = "normal", mean = {mean:.2f}, sd = {sd:.2f}, '
        'unit = "um" }\n'
    )
