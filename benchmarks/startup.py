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
        report = Path(folder, "pier.html")
        yield under(
            "Pier and its report from a cold start", cold("assess", pier, "--report", report)[0], 4
        )
        yield under("The report's size", report.stat().st_size / 1e6, 1, "MB")
        tunnel = Path(folder, "tunnel.toml")
        tunnel.write_text(rebarlife.example("tunnel-segment-cracked"), encoding="utf-8")
        yield under(
            "`compare` on the cracked tunnel from a cold start", cold("compare", tunnel)[0], 3
        )
        yield under("`validate` from a cold start", cold("validate", repeats=1)[0], 60)
        few, many = (
            cold("assess", pier, "--samples", str(n), repeats=1)[1] for n in (10**6, 10**7)
        )
        measured = f"{few:.0f} MB and {many:.0f} MB"
        yield Row("Pier with 1 and 10 million samples", measured, "flat", many < 1.05 * few)
