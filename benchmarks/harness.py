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


_FLOOR = "import numpy, scipy.special, pydantic, typer, rich, tomlkit"
# A child's peak memory starts at its parent's, so a bare interpreter starts the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _launched(*arguments: str | os.PathLike[str]) -> tuple[float, float]:
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, *arguments]
    seconds, peak = subprocess.check_output(command).split()
    return float(seconds), int(peak) * (1e-6 if sys.platform == "darwin" else 1024e-6)


def cold(*arguments: str | os.PathLike[str], repeats: int = 5) -> tuple[float, float]:
    """Median seconds and peak MB of a command in a new process."""
    runs = [_launched("-m", "rebarlife", *arguments) for _ in range(repeats)]
    return statistics.median(seconds for seconds, _ in runs), max(peak for _, peak in runs)


def over_the_floor(what: str, most: float, *arguments: str | os.PathLike[str]) -> Row:
    """A cold command, taking turns with a process that only imports what any of them must."""
    jobs = ("-m", "rebarlife", *arguments), ("-c", _FLOOR)
    runs = [[_launched(*job)[0] for job in jobs] for _ in range(7)]
    ours, floor = map(statistics.median, zip(*runs, strict=True))
    measured = f"{ours / floor:.2f} times the floor ({ours:.2f} s; floor {floor:.2f} s)"
    return Row(what, measured, f"at most {most:g}", ours / floor <= most)


def under(what: str, value: float, limit: float, unit: str = "s") -> Row:
    return Row(what, f"{value:.3g} {unit}", f"under {limit:g} {unit}", value < limit)


def faster(what: str, ours: Timing, peer: Timing, factor: float) -> Row:
    ratio = peer.wall / ours.wall
    measured = f"{ratio:.3g} times as fast ({ours}; peer {peer})"
    return Row(what, measured, f"at least {factor:g}", ratio >= factor)
