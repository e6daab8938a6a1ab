"""Run every topic, or those named, and print a Markdown table."""

import os
import pkgutil
import platform
import sys
from importlib import import_module
from pathlib import Path


def main(wanted: list[str]) -> None:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    topics = [name for _, name, _ in modules if name not in ("__main__", "harness")]
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Measured | Goal | Met |\n|---|---|---|---|")
    for topic in wanted or topics:
        for row in import_module(f"benchmarks.{topic}").run():
            met = {True: "yes", False: "NO", None: ""}[row.met]
            print(f"| {row.what} | {row.measured} | {row.goal} | {met} |", flush=True)


main(sys.argv[1:])
