"""What every command does around its analysis: read the case, show progress, print JSON."""

import json
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from rich.progress import Progress as ProgressBar

from rebarlife.inputs.case import Case, load_case
from rebarlife.inputs.case.overrides import parse_assignments
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report.media.console import make_console, print_warnings, say
from rebarlife.report.media.files import REPORT_SUFFIXES, legible
from rebarlife.report.media.spreadsheets import SUFFIXES, Sheet, csv_text
from rebarlife.report.outputs import require_output, room_of, write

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
        wanted = ((report, REPORT_SUFFIXES), (output, SUFFIXES))
        self._files = [(path, suffixes) for path, suffixes in wanted if path]
        protected = [
            path
            for one in inputs
            if one
            for path in (_paths_of(one) if isinstance(one, Case) else [one])
        ]
        for path, suffixes in self._files:
            require_output(path, suffixes, protected)

    def show_and_write(self, result: Result, *, as_json: bool, **options: bool) -> None:
        with self.written(result):
            show(result, as_json=as_json, **options)

    @contextmanager
    def written(self, result: object, *more_inputs: Path) -> Iterator[bool]:
        """Write the files before the block prints, since a closed pipe ends the program.

        It tells whether all were written. A failure is raised only after the block, so that the
        result is still printed.
        """
        done, failures = [], []
        warnings: list[str] = []
        for path, suffixes in self._files:
            try:
                require_output(path, suffixes, more_inputs)
                warnings += write(result, path)
                done.append(path)
            except Exception as failure:
                failures.append(failure)
        try:
            yield not failures
        finally:
            console = make_console(stderr=True)
            for path in done:
                say(console, f"Wrote {path}.")
            print_warnings(console, warnings)
            for other in failures[1:]:
                say(console, f"Error: {other}")
            if failures:
                raise failures[0]


def _paths_of(case: Case) -> list[Path]:
    return [Path(case.file), *(case.path_of(name, "") for name in case.table_names)]


def print_json(result: Mapping[str, object]) -> None:
    """A value that is an iterator is printed as a list, without ever being held whole."""
    write = sys.stdout.write
    write("{")
    for number, (name, value) in enumerate(result.items()):
        write(f"{',' * bool(number)}\n  {json.dumps(name)}: ")
        if isinstance(value, Iterator):
            write("[")
            for place, item in enumerate(value):
                write(f"{',' * bool(place)}\n    {_json(item, '    ')}")
            write("\n  ]")
        else:
            write(_json(value, "  "))
    write("\n}\n")


def _json(value: object, indent: str) -> str:
    text = json.dumps(value, indent=2, allow_nan=False)
    # Half a surrogate pair, from a file name that is not UTF-8, would stop strict parsers.
    if "\\udc" in text:
        text = json.dumps(json.loads(legible(json.dumps(value, ensure_ascii=False))), indent=2)
    return text.replace("\n", f"\n{indent}")


def print_csv(sheet: Sheet, warnings: Sequence[str]) -> None:
    print(csv_text(sheet), end="")
    print_warnings(make_console(stderr=True), warnings)


def show(result: Result, *, as_json: bool, **options: bool) -> None:
    """`options` are those of the analysis's own `print_text`."""
    if as_json:
        print_json(getattr(result, "to_lazy_dict", result.to_dict)())
    else:
        room_of(result).print_text(make_console(), result, **options)
