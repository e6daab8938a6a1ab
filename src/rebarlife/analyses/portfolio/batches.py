"""The unit of work: some rows with all that they need, and their results in JSON's own types."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import numpy as np
import scipy

from rebarlife.analyses.portfolio.bases import Base
from rebarlife.analyses.portfolio.element import forecast
from rebarlife.analyses.portfolio.results import OUTLOOK
from rebarlife.errors import InputError
from rebarlife.inputs.records.elements import Element
from rebarlife.inputs.schema.targets import LIMIT_STATES
from rebarlife.version import __version__

WHOLE = 1 << 40
"""Probabilities are summed as whole multiples of 1 / WHOLE, so that their order cannot matter."""
_MOST_ROWS = 64
_DRAWS_PER_BATCH = 1 << 19


class RowResult(TypedDict, total=False):
    """Either `error`, or all the rest. `states` holds an `ElementState` for each limit state."""

    error: str
    design_life: float
    horizon: float
    governing: str
    remaining_life: float | None
    states: list[Sequence[float | None]]
    warnings: list[str]


class BatchResult(TypedDict):
    batch: int
    rows: list[RowResult]
    outlook: list[list[int]]


class Batch(NamedTuple):
    number: int
    job: "Job"


@dataclass(frozen=True)
class Job:
    """All that the results depend on."""

    keys: tuple[str, ...]
    elements: Sequence[Element]
    bases: Mapping[str, Base]
    samples: int
    seed: int
    software: str

    @property
    def batch_size(self) -> int:
        return max(1, min(_MOST_ROWS, _DRAWS_PER_BATCH // self.samples))

    @property
    def batch_count(self) -> int:
        return -(-len(self.elements) // self.batch_size)

    def rows_of(self, number: int) -> Sequence[Element]:
        return self.elements[number * self.batch_size : (number + 1) * self.batch_size]

    def batch(self, number: int) -> Batch:
        rows = self.rows_of(number)
        bases = {row.case: self.bases[row.case] for row in rows if not row.error}
        return Batch(number, Job(self.keys, rows, bases, self.samples, self.seed, self.software))

    def fingerprint(self) -> str:
        texts = [(name, base.text, base.overrides) for name, base in sorted(self.bases.items())]
        settings = (self.software, self.samples, self.seed, self.batch_size, OUTLOOK, self.keys)
        digest = hashlib.sha256(ascii((settings, texts)).encode())
        for element in self.elements:
            digest.update(ascii(tuple(element)).encode())
        return digest.hexdigest()


def software() -> str:
    return f"rebarlife {__version__}, NumPy {np.__version__}, SciPy {scipy.__version__}"


def run_batch(batch: Batch) -> BatchResult:
    job = batch.job
    if job.software != software():
        raise InputError(
            f"a worker has {software()}, and this computer has {job.software}",
            "Install the same versions on all of them.",
            "--scheduler",
        )
    cases = {name: base.case() for name, base in job.bases.items()}
    outlook = np.zeros((len(LIMIT_STATES), OUTLOOK + 1), np.int64)

    def run(element: Element) -> RowResult:
        if element.error:
            return {"error": element.error}
        given = zip(job.keys, element.values, strict=True)
        overrides = {key: value for key, value in given if value is not None}
        try:
            one = forecast(cases[element.case], overrides, element.age or 0, job.samples, job.seed)
        except InputError as error:
            # Without the file's name, since the fault is most likely in the row.
            return {"error": str(InputError(error.cause, error.fix, error.key))}
        except ArithmeticError as error:
            return {"error": f"the models fail for these values ({error}). Check them."}
        outlook[: len(one.states)] += np.rint(one.outlook * WHOLE).astype(np.int64)
        return {
            "design_life": one.case.design_life,
            "horizon": one.case.horizon,
            "governing": one.governing,
            "remaining_life": one.remaining_life,
            "states": [list(state) for state in one.states.values()],
            "warnings": one.warnings,
        }

    rows = [run(element) for element in job.elements]
    return {"batch": batch.number, "rows": rows, "outlook": outlook.tolist()}
