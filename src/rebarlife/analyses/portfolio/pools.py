"""Where batches run: in this process, on the local cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from rebarlife.analyses.portfolio.batches import Batch, BatchResult, run_batch

MOST_WORKERS = 61
"""Windows can wait for no more processes."""
_BATCHES_PER_WORKER = 3
_LOOK_AGAIN_SECONDS = 2.0
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class WorkersError(RuntimeError):
    """The workers cannot be reached, or were lost. The input may be sound."""


class Pool(NamedTuple):
    """`workers` tells how many there are now, since a cluster can grow and shrink."""

    submit: Callable[[Batch], Future[BatchResult]]
    workers: Callable[[], int]

    def results(self, batches: Iterator[Batch]) -> Iterator[BatchResult]:
        """As they finish. Few batches wait at a time, so memory does not grow with their number."""
        running: set[Future[BatchResult]] = set()
        most, counted = 0, -_LOOK_AGAIN_SECONDS
        while True:
            if not most or time.monotonic() - counted >= _LOOK_AGAIN_SECONDS:
                most, counted = _BATCHES_PER_WORKER * max(self.workers(), 1), time.monotonic()
            for batch in islice(batches, max(most - len(running), 0)):
                running.add(self.submit(batch))
            if not running:
                return
            done, running = wait(running, _LOOK_AGAIN_SECONDS, FIRST_COMPLETED)
            yield from (future.result() for future in done)


def local_cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_WORKERS)


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    # Spawned, as on Windows and macOS: a fork would copy the table, and any thread's locks.
    executor = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield Pool(lambda batch: executor.submit(run_batch, batch), lambda: workers)
    except BrokenProcessPool:
        raise WorkersError(
            "a worker process ended early. If memory ran out, use fewer workers. In a script, "
            'call portfolio under if __name__ == "__main__", or with workers=1.'
        ) from None
    finally:
        for name in unset:
            os.environ.pop(name, None)
        executor.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl+C to the parent, and do not outlive one that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
