"""Running a few jobs at a time, and stopping those that nobody waits for."""

import asyncio
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from rebarlife.probability.sampling.settings import Progress
from rebarlife.web.guards import Refusal

MOST_RUNNING = 2
MOST_WAITING = 8
MOST_SECONDS = 600.0

_Answer = TypeVar("_Answer")


class Workers:
    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(MOST_RUNNING)
        self._requests = 0
        self._closed = False
        self.progress: dict[str, list[int]] = {}
        """The work done and the most there may be, by the ticket of each run under way."""

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(wait=False)

    async def run(
        self,
        job: Callable[[Progress], _Answer],
        hang_up: Callable[[], Awaitable[object]],
        ticket: str = "",
    ) -> _Answer:
        """Run `job`. It is stopped at its next report of progress once `hang_up` returns."""
        if self._closed or self._requests >= MOST_RUNNING + MOST_WAITING:
            raise Refusal(503, "rebarlife is busy with other runs. Try again in a moment.")
        abandoned, deadline = threading.Event(), time.monotonic() + MOST_SECONDS

        def progress(done: int, total: int) -> None:
            if abandoned.is_set() or self._closed:
                raise Refusal(503, "The run was stopped.")
            if time.monotonic() > deadline:
                raise Refusal(
                    503,
                    f"The run was stopped after {MOST_SECONDS:g} s. "
                    "Save the case, and run it from the command line.",
                )
            latest[:] = done, total

        latest = self.progress[ticket] = [0, 0]
        self._requests += 1
        work = asyncio.wrap_future(self._threads.submit(job, progress))
        gone = asyncio.ensure_future(hang_up())
        try:
            await asyncio.wait((work, gone), return_when=asyncio.FIRST_COMPLETED)
            if not work.done():
                raise Refusal(503, "The run was stopped.")
            return work.result()
        finally:
            self._requests -= 1
            self.progress.pop(ticket, None)
            abandoned.set()
            work.cancel()
            gone.cancel()
