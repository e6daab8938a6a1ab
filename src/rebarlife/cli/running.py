"""What every command does around its analysis: read the case, show progress, print JSON."""

import json
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from rich.progress import Progress as ProgressBar

from rebarlife.analyses.sampling import Progress
from rebarlife.inputs.case import Case, load_case
from rebarlife.inputs.overrides import parse_assignments
from rebarlife.report.console import make_console

_QUIET_SECONDS = 1.0


def read_case(path: Path, assignments: list[str] | None) -> Case:
    return load_case(path, parse_assignments(assignments or ()))


@contextmanager
def progress_bar(description: str = "Sampling") -> Iterator[Progress]:
    """A bar on standard error, once a run has taken a second, and only in a terminal."""
    console = make_console(stderr=True)
    bar = ProgressBar(console=console, transient=True, redirect_stdout=False)
    task = bar.add_task(description)
    show_from = time.monotonic() + _QUIET_SECONDS

    def update(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if console.is_terminal and time.monotonic() > show_from:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))
