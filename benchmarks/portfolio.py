"""A network of invented piers through the command line: time, and memory over all processes.

ELEMENTS in the environment sets the larger network's size; the smaller has a tenth of it. ROWS sets
that of the table on which the coordinating process's memory is measured.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import rebarlife
from benchmarks.harness import Row, bundled, timed, under
from rebarlife.inputs.tables import Upload

GOAL_ELEMENTS = 10_000
GOAL_ROWS = 100_000
WORKERS = 2
HEADER = (
    "id,structure,age (years),element.cover.mean (mm),chloride.surface.mean (% binder),"
    "chloride.diffusion.mean (1e-12 m2/s),corrosion.rate.mean (uA/cm2)"
)


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    coordinator_megabytes: float


def network(count: int) -> str:
    values = np.random.default_rng(0).uniform((0, 35, 2, 3, 0.3), (60, 75, 4, 8, 1), (count, 5))
    rows = (
        f"P{number},Bridge {number // 20},{','.join(f'{value:.2f}' for value in row)}"
        for number, row in enumerate(values)
    )
    return "\n".join((HEADER, *rows))


def cost(count: int, samples: int = 8192) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "elements.csv").write_text(network(count), encoding="utf-8")
        Path(folder, "pier.toml").write_text(rebarlife.example("bridge-pier"), encoding="utf-8")
        arguments = f"portfolio elements.csv --base pier.toml --output out.csv --workers {WORKERS}"
        before, start, peak, own = os.times(), time.perf_counter(), 0, 0
        command = [sys.executable, "-m", "rebarlife", *arguments.split(), f"--samples={samples}"]
        process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = (process, *process.children(recursive=True))
                sizes = [one.memory_info().rss for one in family]
                peak, own = max(peak, sum(sizes)), max(own, sizes[0])
            time.sleep(0.1)
        wall, after = time.perf_counter() - start, os.times()
        ranks = [line.split(",")[1] for line in Path(folder, "out.csv").read_text().splitlines()]
        if ranks[1:] != [str(rank + 1) for rank in range(count)]:
            raise RuntimeError("not every element was ranked")
    return Cost(wall, sum(after[2:4]) - sum(before[2:4]), peak / 1e6, own / 1e6)


def run() -> Iterator[Row]:
    many = int(os.environ.get("ELEMENTS", GOAL_ELEMENTS))
    few = many // 10
    costs = {count: cost(count) for count in (few, many)}
    for count, one in costs.items():
        what = f"`portfolio` of {count:,} piers, 8,192 samples, {WORKERS} workers"
        if count == GOAL_ELEMENTS:
            yield under(what, one.wall, 20)
            yield under("Its memory, over all processes", one.megabytes, 1000, "MB")
            yield Row("Its CPU time", f"{one.cpu:.3g} s")
        else:
            yield Row(what, f"{one.wall:.3g} s wall, {one.cpu:.3g} s CPU, {one.megabytes:.0f} MB")
    small, large = costs.values()
    yield under("Ten times the elements: time", large.wall / small.wall, 12, "times")
    yield under("Ten times the elements: memory", large.megabytes / small.megabytes, 1.5, "times")
    each = (large.cpu - small.cpu) / (many - few)
    yield Row("CPU time for each further element", f"{1e3 * each:.2g} ms")
    yield Row("A million elements, extrapolated", f"{each * 1e6 / 3600:.2g} core-hours")
    yield against_assess()
    yield from coordinator(int(os.environ.get("ROWS", GOAL_ROWS)))


def against_assess(count: int = 256) -> Row:
    """In this process, with the same draws for each element."""
    base, table = bundled("bridge-pier"), Upload("elements.csv", network(count).encode())
    keys = [re.fullmatch(r"(\S+) \((.+)\)", header).groups() for header in HEADER.split(",")[3:]]

    def one_by_one(seed: int) -> None:
        for row in table.content.decode().splitlines()[1:]:
            cells = zip(keys, row.split(",")[3:], strict=True)
            case = base.with_overrides({key: f"{cell} {unit}" for (key, unit), cell in cells})
            rebarlife.assess(case, samples=8192, seed=seed)

    together, alone = timed(
        lambda seed: rebarlife.portfolio(table, base, workers=1, seed=seed), one_by_one, repeats=3
    )
    return Row(
        "`portfolio` against `assess` of each row", f"{alone.cpu / together.cpu:.2g} times as fast"
    )


def coordinator(rows: int) -> Iterator[Row]:
    """With few samples, since their number changes nothing that this process keeps."""
    few = rows // 10
    small, large = (cost(count, samples=64).coordinator_megabytes for count in (few, rows))
    each = (large - small) / (rows - few)
    yield Row(f"The coordinating process's peak, {rows:,} rows", f"{large:.0f} MB")
    yield Row("Its peak for each further row", f"{1e6 * each:.0f} bytes")
    yield under("Its peak for a million, extrapolated", large + each * (1e6 - rows), 1000, "MB")
