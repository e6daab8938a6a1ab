"""The unit of work: some rows with all that they need, and their results in JSON's own types."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypedDict

import numpy as np
import scipy

from rebarlife.analyses.portfolio.bases import Base
from rebarlife.analyses.portfolio.element import forecast, shared_work
from rebarlife.analyses.portfolio.results import OUTLOOK
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.elements import Element
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.probability.sampling.settings import Settings
from rebarlife.version import __version__

WHOLE = 1 << 40
"""Probabilities are summed as whole multiples of 1 / WHOLE, so that their order cannot matter."""
_MOST_ROWS = 64
_MOST_UPDATED_ROWS = 8
_DRAWS_PER_BATCH = 1 << 19


class RowResult(TypedDict, total=False):
    """Either `error`, or all the rest. `states` holds an `ElementState` for each of `names`."""

    error: str
    design_life: float
    horizon: float
    governing: str
    remaining_life: float | None
    names: list[str]
    judged: list[str]
    states: list[Sequence[float | None]]
    warnings: list[str]


class BatchResult(TypedDict):
    """`outlook` has a row for each of `limit_states`."""

    batch: int
    rows: list[RowResult]
    limit_states: list[str]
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

    @cached_property
    def batch_size(self) -> int:
        updates = any(base.is_inspected for base in self.bases.values())
        return max(
            1, min(_MOST_UPDATED_ROWS if updates else _MOST_ROWS, _DRAWS_PER_BATCH // self.samples)
        )

    @property
    def batch_count(self) -> int:
        return -(-len(self.elements) // self.batch_size)

    def rows_of(self, number: int) -> Sequence[Element]:
        return self.elements[number * self.batch_size : (number + 1) * self.batch_size]

    def batch(self, number: int) -> Batch:
        rows = self.rows_of(number)
        bases = {row.case: self.bases[row.case] for row in rows if not row.error}
        return Batch(number, Job(self.keys, rows, bases, self.samples, self.seed, self.software))

    def overrides_of(self, element: Element) -> dict[str, object]:
        given = zip(self.keys, element.values, strict=True)
        return {key: value for key, value in given if value is not None}

    def fingerprint(self) -> str:
        """Stored in resume files, so the same run must always give the same one."""
        texts = [(name, base.text, base.overrides) for name, base in sorted(self.bases.items())]
        settings = (self.software, self.samples, self.seed, self.batch_size, OUTLOOK, self.keys)
        digest = hashlib.sha256(ascii((settings, texts)).encode())
        for one in self.elements:
            place = (one.id, one.row, one.structure, one.case)
            digest.update(ascii((*place, one.age, one.values, one.warnings, one.error)).encode())
        for _, base in sorted(self.bases.items()):
            for table in base.tables:
                digest.update(hashlib.sha256(table.content).digest())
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
    settings = Settings(samples=job.samples, seed=job.seed)
    nothing = np.zeros(OUTLOOK + 1, np.int64)
    outlook = dict.fromkeys(LIMIT_STATES, nothing)

    def case_of(element: Element) -> Case:
        base, overrides = cases[element.case], job.overrides_of(element)
        return base.with_overrides(overrides) if overrides else base

    sound = {}
    for place, element in enumerate(job.elements):
        # A row at fault is read again below, which gives its error.
        with suppress(InputError, ArithmeticError):
            if not element.error:
                sound[place] = case_of(element), element.age or 0
    shared = shared_work(sound, job.samples, job.seed)

    def run(place: int, element: Element) -> RowResult:
        if element.error:
            return {"error": element.error}
        base, overrides = cases[element.case], job.overrides_of(element)
        try:
            changed = sound[place][0] if place in sound else case_of(element)
            with job.bases[element.case].variant(changed) as case:
                one = forecast(base, case, overrides, element.age or 0, settings, shared.get(place))
        except InputError as error:
            # Without the case's name, since the fault is most likely in the row.
            file = None if error.file == base.file else error.file
            return {"error": str(InputError(error.cause, error.fix, error.key, file))}
        except ArithmeticError as error:
            return {"error": f"the models fail for these values ({error}). Check them."}
        for name, curve in zip(one.states, one.outlook, strict=True):
            outlook[name] = outlook.get(name, nothing) + np.rint(curve * WHOLE).astype(np.int64)
        return {
            "design_life": case.design_life,
            "horizon": case.horizon,
            "governing": one.governing,
            "remaining_life": one.remaining_life,
            "names": list(one.states),
            "judged": one.judged,
            "states": [list(state) for state in one.states.values()],
            "warnings": one.warnings,
        }

    return {
        "batch": batch.number,
        "rows": [run(*numbered) for numbered in enumerate(job.elements)],
        "limit_states": list(outlook),
        "outlook": [counts.tolist() for counts in outlook.values()],
    }
