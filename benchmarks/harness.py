"""Timing and printing that all benchmarks share."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import rebarlife
from rebarlife.inputs.case import Case, parse_case


class Timing(NamedTuple):
    """Medians, in seconds."""

    wall: float
    cpu: float

    def __str__(self) -> str:
        return f"{self.wall:.3g} s wall, {self.cpu:.3g} s CPU"


class Row(NamedTuple):
    what: str
    measured: str
    goal: str = ""
    met: bool | None = None


def bundled(name: str, overrides: dict[str, object] | None = None) -> Case:
    return parse_case(rebarlife.example(name), f"{name}.toml", overrides)


def timed(*jobs: Callable[[int], object], repeats: int = 5) -> list[Timing]:
    """Warm timings. Jobs take a seed, and take turns so that they share the machine's moods."""
    samples: list[list[Timing]] = [[] for _ in jobs]
    seeds = count()
    for _ in range(repeats + 1):
        seed = next(seeds)
        for job, timings in zip(jobs, samples, strict=True):
            wall, cpu = time.perf_counter(), time.process_time()
            job(seed)
            timings.append(Timing(time.perf_counter() - wall, time.process_time() - cpu))
    return [Timing(*map(statistics.median, zip(*timings[1:], strict=True))) for timings in samples]


# A child's peak memory starts at its parent's, so a bare interpreter starts the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def cold(*arguments: str | os.PathLike[str], repeats: int = 5) -> tuple[float, float]:
    """Median seconds and peak MB of a command in a new process."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "rebarlife", *arguments]
    runs = [subprocess.check_output(command).split() for _ in range(repeats)]
    megabytes_per_unit = 1e-6 if sys.platform == "darwin" else 1024e-6
    return (
        statistics.median(float(seconds) for seconds, _ in runs),
        max(int(peak) for _, peak in runs) * megabytes_per_unit,
    )


def under(what: str, value: float, limit: float, unit: str = "s") -> Row:
    return Row(what, f"{value:.3g} {unit}", f"under {limit:g} {unit}", value < limit)


def faster(what: str, ours: Timing, peer: Timing, factor: float) -> Row:
    ratio = peer.wall / ours.wall
    measured = f"{ratio:.3g} times as fast ({ours}; peer {peer})"
    return Row(what, measured, f"at least {factor:g}", ratio >= factor)
