"""Commands from a cold start."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import rebarlife
from benchmarks.harness import Row, cold, under


def run() -> Iterator[Row]:
    yield under("`--help`", cold("--help")[0], 0.3)
    with tempfile.TemporaryDirectory() as folder:
        pier = Path(folder, "pier.toml")
        pier.write_text(rebarlife.example("bridge-pier"), encoding="utf-8")
        seconds, megabytes = cold("assess", pier)
        yield under("Pier from a cold start", seconds, 3)
        yield under("Pier from a cold start, memory", megabytes, 300, "MB")
        few, many = (
            cold("assess", pier, "--samples", str(n), repeats=1)[1] for n in (10**6, 10**7)
        )
        measured = f"{few:.0f} MB and {many:.0f} MB"
        yield Row("Pier with 1 and 10 million samples", measured, "flat", many < 1.05 * few)
