"""Which elements of a network come first?"""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import MAXYEAR, date
from numbers import Integral
from pathlib import Path

from rebarlife.analyses.portfolio import ranking
from rebarlife.analyses.portfolio.bases import read_bases
from rebarlife.analyses.portfolio.batches import BatchResult, Job, run_batch, software
from rebarlife.analyses.portfolio.cluster import cluster_pool, require_address
from rebarlife.analyses.portfolio.collection import Collection
from rebarlife.analyses.portfolio.pools import MOST_WORKERS, WorkersError, local_cores, local_pool
from rebarlife.analyses.portfolio.results import (
    OUTLOOK,
    RANKINGS,
    ElementResult,
    Portfolio,
    StructureTotal,
)
from rebarlife.analyses.portfolio.resume import ResumeFile
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.case import Case
from rebarlife.inputs.records.elements import read_elements
from rebarlife.inputs.records.frames import SourceOrFrame, as_source
from rebarlife.inputs.tables import TableOptions, Upload
from rebarlife.probability.sampling.settings import Progress, Settings

__all__ = ["ElementResult", "Portfolio", "StructureTotal", "WorkersError", "portfolio"]

# Starting a process takes about as long as this many batches.
_BATCHES_WORTH_A_PROCESS = 4


def portfolio(
    table: SourceOrFrame,
    base: Case,
    *,
    samples: int = 8192,
    seed: int = 0,
    year: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: str | os.PathLike[str] | None = None,
    options: TableOptions | None = None,
    progress: Progress | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    rank_by: str = "life",
) -> Portfolio:
    """Forecast each row of a table of elements as a variant of `base`, and rank them.

    year       the calendar year in which the elements have their ages; by default this one
    workers    local processes; by default one for each core, if the table is large
    scheduler  the address of a Dask scheduler, to run there instead
    resume     a file that keeps finished rows, and from which the same call carries on
    options    the sheet, columns and decimal mark
    progress   is called with the rows done and the rows in all
    columns    the header of a key, or of the id, age, built and so on: {"built": "Opened"}
    ignore     the headers of columns that are neither read nor passed through
    rank_by    "life" for the shortest remaining life first, or "risk" for the highest risk

    In a script, call it under `if __name__ == "__main__":`, since new processes import the script.
    """
    Settings(samples=samples, seed=seed).require()
    year = date.today().year if year is None else year
    _check(year, workers, scheduler)
    if rank_by not in RANKINGS:
        fix = suggest(str(rank_by), RANKINGS)
        raise InputError(f"{quoted(rank_by)} is no way to rank", fix, "rank_by")
    table = as_source(table)
    read = read_elements(table, int(year), _with(options or TableOptions(), columns or {}, ignore))
    folder = None if isinstance(table, Upload) else Path(table).absolute().parent
    bases = read_bases(base, read.elements, folder)
    job = Job(read.keys, read.elements, bases, int(samples), int(seed), software())

    collection = Collection(job, read.passed)
    kept = None if resume is None else ResumeFile(Path(resume), job)
    notes = [*read.notes, *(_take_up(kept, collection) if kept else ())]
    waiting = [number for number in range(job.batch_count) if number not in collection.batches]
    with _results(job, waiting, workers, scheduler) as results:
        if progress:
            progress(len(collection), len(job.elements))
        for result in results:
            if kept:
                kept.add(result)
            collection.add(result)
            if progress:
                progress(len(collection), len(job.elements))

    ranked, expected = collection.ranked(rank_by), collection.expected()
    totals = ranking.Totals(ranked, tuple(expected))
    return Portfolio(
        file=read.file,
        base=base,
        samples=job.samples,
        seed=job.seed,
        verdict=ranking.verdict(ranked, totals.overdue, rank_by),
        limit_states=tuple(expected),
        elements=ranked,
        structures=totals,
        years=tuple(range(year, year + OUTLOOK + 1)),
        expected=expected,
        notes=tuple(notes),
        warnings=(*read.warnings, *ranking.summarised_warnings(ranked, rank_by)),
        rank_by=rank_by,
        columns=collection.columns,
        surveys=tuple(sorted({one.path for each in bases.values() for one in each.tables})),
    )


def _with(options: TableOptions, columns: Mapping[str, str], ignore: Sequence[str]) -> TableOptions:
    named = {name.lower(): header for name, header in {**options.columns, **columns}.items()}
    ignored = [ignore] if isinstance(ignore, str) else ignore
    return replace(options, columns=named, ignore=(*options.ignore, *ignored))


def _check(year: object, workers: object, scheduler: str | None) -> None:
    if not (isinstance(year, Integral) and 1000 <= int(year) <= MAXYEAR):
        raise InputError(f"{year} is no calendar year", "Give it with four digits.", "year")
    if scheduler is not None:
        require_address(scheduler)
    if workers is None:
        return
    if scheduler is not None:
        raise InputError(
            "a cluster has workers of its own", "Give workers or scheduler.", "workers"
        )
    if not (isinstance(workers, Integral) and 1 <= int(workers) <= MOST_WORKERS):
        fix = f"Give a whole number from 1 to {MOST_WORKERS}."
        raise InputError(f"{workers} is no number of processes", fix, "workers")


def _take_up(kept: ResumeFile, collection: Collection) -> list[str]:
    for result in kept.finished():
        collection.add(result)
    if len(collection):
        return [f"Resumed: {len(collection):,} rows were already done."]
    if kept.others:
        return ["Started afresh: the rows kept earlier are for other inputs, settings or versions."]
    return []


@contextmanager
def _results(
    job: Job, waiting: list[int], workers: int | None, scheduler: str | None
) -> Iterator[Iterator[BatchResult]]:
    batches = map(job.batch, waiting)
    workers = workers or min(local_cores(), len(waiting) // _BATCHES_WORTH_A_PROCESS)
    if not waiting or (scheduler is None and workers <= 1):
        yield map(run_batch, batches)
        return
    with cluster_pool(scheduler) if scheduler else local_pool(int(workers)) as pool:
        yield pool.results(batches)
