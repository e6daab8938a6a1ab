"""Commands from a cold start."""

import compileall
import tempfile
from collections.abc import Iterator
from pathlib import Path

import rebarlife
from benchmarks.harness import Row, cold, over_the_floor, under


def run() -> Iterator[Row]:
    # As pip does on installing; an editable copy may have no bytecode yet.
    compileall.compile_dir(Path(rebarlife.__file__).parent, quiet=1)
    yield under("`--help`", cold("--help")[0], 0.3)
    with tempfile.TemporaryDirectory() as folder:
        pier = Path(folder, "pier.toml")
        pier.write_text(rebarlife.example("bridge-pier"), encoding="utf-8")
        yield over_the_floor("Pier from a cold start", 2.2, "assess", pier)
        yield under("Its memory", cold("assess", pier, repeats=1)[1], 300, "MB")
        report = Path(folder, "pier.html")
        yield over_the_floor("The same with its report", 4, "assess", pier, "--report", report)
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
