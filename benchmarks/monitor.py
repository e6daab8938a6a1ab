"""Monitoring, from the table of readings to each location's remaining life."""

from collections.abc import Iterator

import numpy as np

import rebarlife
from benchmarks.harness import Row, bundled, timed
from rebarlife.inputs.case import Case
from rebarlife.inputs.tables import Upload

READINGS = 20
RATE = 20.0
COUNTS = (125, 500, 2000)
LOGGED_YEARS = (2, 8, 32)


def run() -> Iterator[Row]:
    case = bundled("gauged-beam")
    tables = {count: _table(count) for count in COUNTS}
    jobs = [
        lambda _, table=table: rebarlife.monitor(case, readings=table).to_dict()
        for table in tables.values()
    ]
    timings = dict(zip(COUNTS, timed(*jobs, repeats=1), strict=True))
    for count, timing in timings.items():
        goal = ("under 10 s", timing.wall < 10) if count == 500 else ()
        yield Row(f"{count:,} locations of {READINGS} readings", str(timing), *goal)
    power = np.polyfit(np.log(COUNTS), np.log([timing.cpu for timing in timings.values()]), 1)[0]
    yield Row("  growth of CPU time", f"locations^{power:.2f}", "at most 1.15", bool(power <= 1.15))
    fitted = rebarlife.monitor(case, readings=tables[500]).gamma.rate
    yield Row("  rate from 500", f"{fitted:.3g}", "within 10 % of 20", abs(fitted / RATE - 1) < 0.1)
    yield from _loggers(case)


def _loggers(case: Case) -> Iterator[Row]:
    jobs = [
        lambda _, table=table: rebarlife.monitor(case, readings=table).to_dict()
        for table in map(_logged, LOGGED_YEARS)
    ]
    timings = timed(*jobs, repeats=1)
    yield Row(f"8 gauges read daily for {LOGGED_YEARS[-1]} years", str(timings[-1]))
    power = np.polyfit(np.log(LOGGED_YEARS), np.log([timing.cpu for timing in timings]), 1)[0]
    yield Row("  growth of CPU time", f"readings^{power:.2f}", "at most 1.15", bool(power <= 1.15))


def _logged(years: int) -> Upload:
    generator = np.random.default_rng(years)
    ages = 10 + np.arange(365 * years) / 365
    widths = 0.2 + np.cumsum(generator.gamma(RATE * 0.015 / 365, 1 / RATE, (8, len(ages))), axis=1)
    read = generator.normal(widths + 0.05 * np.cos(2 * np.pi * ages), 0.01)
    rows = (f"G{i},{ages[j]:.4f},{width:.3f}\n" for (i, j), width in np.ndenumerate(read))
    return _upload(rows)


def _table(count: int) -> Upload:
    """The dearest kind: no two readings of one age, a curved trend, and errors that make falls."""
    generator = np.random.default_rng(count)
    ages = 10 + np.cumsum(generator.uniform(0.3, 2.5, (count, READINGS)), axis=1)
    means = np.diff(0.5 * (ages / 30) ** 1.3, prepend=0)
    widths = np.cumsum(generator.gamma(RATE * means, 1 / RATE), axis=1)
    read = np.round(np.maximum(generator.normal(widths, 0.02), 0) / 0.05) * 0.05
    rows = (f"G{i},{ages[i, j]:.4f},{width:.2f}\n" for (i, j), width in np.ndenumerate(read))
    return _upload(rows)


def _upload(rows: Iterator[str]) -> Upload:
    text = "location,age (years),width (mm)\n" + "".join(rows)
    return Upload(name="readings.csv", content=text.encode())
