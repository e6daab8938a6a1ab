"""What every command does around its analysis: read the case, show progress, print JSON."""

import json
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from rich.progress import Progress as ProgressBar

import rebarlife
from rebarlife.inputs.case import Case, load_case
from rebarlife.inputs.case.overrides import parse_assignments
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report.media.console import make_console, print_warnings, say
from rebarlife.report.media.files import REPORT_SUFFIXES, require_writable
from rebarlife.report.media.spreadsheets import SUFFIXES, Sheet, csv_text
from rebarlife.report.outputs import room_of

_QUIET_SECONDS = 1.0


class Result(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


def read_case(path: Path, assignments: list[str] | None) -> Case:
    return load_case(path, parse_assignments(assignments or ()))


@contextmanager
def progress_bar(description: str = "Sampling") -> Iterator[Progress]:
    """A bar on standard error, once a run has taken a second, and only in a terminal."""
    console = make_console(stderr=True)
    bar = ProgressBar(console=console, transient=True, redirect_stdout=False)
    # Without a total the bar pulses, through work that reports no progress, such as updating.
    task = bar.add_task(description, total=None)
    timer = threading.Timer(_QUIET_SECONDS, bar.start)
    if console.is_terminal:
        timer.start()
    try:
        yield lambda done, total: bar.update(task, completed=done, total=total)
    finally:
        timer.cancel()
        if timer.is_alive():
            timer.join()
        if bar.live.is_started:
            bar.stop()


class Outputs:
    """The files that a command was asked for. Their names are checked before the work starts."""

    def __init__(self, report: Path | None, output: Path | None, *inputs: Path | Case | None):
        self._paths = [path for path in (report, output) if path]
        protected = [
            path
            for one in inputs
            if one
            for path in (_paths_of(one) if isinstance(one, Case) else [one])
        ]
        if report:
            require_writable(report, REPORT_SUFFIXES, protected)
        if output:
            require_writable(output, SUFFIXES, protected)

    def show_and_write(self, result: Result, *, as_json: bool, **options: bool) -> None:
        show(result, as_json=as_json, **options)
        self.write(result)

    def write(self, result: object) -> None:
        for path in self._paths:
            rebarlife.save(result, path)
            say(make_console(stderr=True), f"Wrote {path}.")


def _paths_of(case: Case) -> list[Path]:
    return [Path(case.file), *(case.path_of(name, "") for name in case.table_names)]


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def print_csv(sheet: Sheet, warnings: Sequence[str]) -> None:
    print(csv_text(sheet), end="")
    print_warnings(make_console(stderr=True), warnings)


def show(result: Result, *, as_json: bool, **options: bool) -> None:
    """`options` are those of the analysis's own `print_text`."""
    if as_json:
        print_json(result.to_dict())
    else:
        room_of(result).print_text(make_console(), result, **options)
