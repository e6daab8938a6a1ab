"""How often monitor's "10 % chance" comes true: writes its part of docs/background/validation.md.

python -m scripts.coverage_monitor [SEEDS]
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import signal, special

from rebarlife.analyses.monitor.doubts import fit_doubts
from rebarlife.analyses.monitor.process import estimate
from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.records.readings import Readings, Series
from scripts.page_parts import write_part

SEEDS = 200
RATE = 40.0
MARGIN = 0.4
"""From the mean width at the last reading to the limit, in mm."""
SCHEDULES = {"yearly": 1, "quarterly": 4, "monthly": 12, "daily": 365}
ERRORS = (0.0, 0.01, 0.02)
EXPONENTS = (1.0, 1.8)


class Trial(NamedTuple):
    """Gauges on a gamma process whose mean is 0.45 mm at 30 years. Lengths are in mm."""

    per_year: int
    error: float = 0.01
    exponent: float = 1.0
    start: float = 5.0
    end: float = 30.0
    gauges: int = 8
    step: float = 0.01
    swing: float = 0.0
    weather: float = 0.0
    spikes: float = 0.0
    has_gaps: bool = False
    is_uneven: bool = False
    is_exponent_given: bool = False

    def mean(self, age: Array | float) -> Array:
        return 0.45 * (np.asarray(age) / 30) ** self.exponent


MESSY = {
    "daily, seasons of ± 0.05 mm, weather": Trial(365, 0.005, swing=0.05, weather=0.01),
    "daily, gaps, a spike in 200 readings": Trial(365, spikes=0.005, has_gaps=True),
    "quarterly, seasons, gaps, uneven": Trial(4, swing=0.05, has_gaps=True, is_uneven=True),
    "yearly in any season, gaps": Trial(1, swing=0.05, has_gaps=True, is_uneven=True),
    "yearly, no error, rounded to 0.05 mm": Trial(1, 0, step=0.05),
    "monthly, no error, rounded to 0.05 mm": Trial(12, 0, step=0.05),
}
SHORT = {
    **{f"{name}, ages 20 to 30": Trial(count, start=20) for name, count in SCHEDULES.items()},
    "daily, ages 27 to 30, 4 gauges, seasons": Trial(365, start=27, gauges=4, swing=0.05),
    "quarterly, ages 20 to 30, exponent given": Trial(4, start=20, is_exponent_given=True),
}


def simulated(trial: Trial, seed: int) -> tuple[Readings, Array]:
    """The readings, and each gauge's true width at the last."""
    generator = np.random.default_rng([seed, *(round(1000 * part) for part in trial)])
    count = round((trial.end - trial.start) * trial.per_year)
    intervals = generator.uniform(0.2, 1.8, count) if trial.is_uneven else np.ones(count)
    elapsed = np.append(0, np.cumsum(intervals) / intervals.sum())
    ages = trial.start + (trial.end - trial.start) * elapsed
    shapes = RATE * np.diff(trial.mean(ages), prepend=trial.mean(trial.start))
    widths = 0.2 + generator.gamma(shapes, 1 / RATE, (trial.gauges, count + 1)).cumsum(axis=1)
    # All gauges feel one climate, each to its own degree. Its weather lasts for about a week.
    angle = 2 * np.pi * (ages + generator.random())
    kept = np.exp(-52 / trial.per_year)
    weather = signal.lfilter([np.sqrt(1 - kept**2)], [1, -kept], generator.normal(size=count + 1))
    climate = trial.swing * (np.cos(angle) + 0.2 * np.cos(2 * angle)) + trial.weather * weather
    shown = widths + generator.uniform(0.5, 1.5, (trial.gauges, 1)) * climate
    shown[:, 1:-1] += 0.5 * (generator.random((trial.gauges, count - 1)) < trial.spikes)
    read = np.maximum(np.round(generator.normal(shown, trial.error) / trial.step), 0) * trial.step
    series = []
    for number, values in enumerate(read):
        is_read = np.ones(count + 1, bool)
        if trial.has_gaps:
            is_read = np.abs(elapsed - generator.uniform(0.2, 0.8)) > 0.1
            is_read[1:-1] &= generator.random(count - 1) > 0.2
        series.append(Series(f"G{number}", ages[is_read], values[is_read]))
    return Readings(tuple(series), trial.step, (), ()), widths[:, -1]


class Outcome(NamedTuple):
    """Means over the records. `chance` is the true one of the limit within the 10 % life, and
    `life` that life over the true one. The rest are shares of the records: those called too short,
    those whose 95 % intervals hold the truth, and those refused for showing no growth.
    """

    chance: float
    life: float
    warned: float
    rate_held: float
    exponent_held: float
    refused: float = 0.0


def outcome(trial: Trial, seeds: range) -> Outcome:
    text = 'design_life = "80 year"\n[monitoring]\n'
    case = parse_case(text + f"exponent = {trial.exponent}\n" * trial.is_exponent_given, "trial")
    found = []
    for seed in seeds:
        with suppress(InputError):
            found.append(_once(trial, case, seed))
    return Outcome(*np.mean(found, axis=0).tolist())._replace(refused=1 - len(found) / len(seeds))


def _once(trial: Trial, case: Case, seed: int) -> Outcome:
    readings, widths = simulated(trial, seed)
    limit = 0.2 + trial.mean(trial.end) - trial.mean(trial.start) + MARGIN
    found = estimate(case, None, readings)
    is_left = widths < limit
    levels, errors = found.fit.level[is_left], found.fit.level_error[is_left]
    lives = found.process.wait(0.1, limit - levels, 1000, trial.end, errors)
    margins = RATE * (limit - widths[is_left])
    chances = special.gammaincc(
        RATE * (trial.mean(trial.end + lives) - trial.mean(trial.end)) + 1e-12, margins
    )
    due = trial.mean(trial.end) + special.gdtrib(1, 0.9, margins) / RATE
    true_lives = 30 * (due / 0.45) ** (1 / trial.exponent) - trial.end
    is_warned = any("too short" in doubt for doubt in fit_doubts(case, found, readings))
    low, high = np.quantile(found.fit.rates, [0.025, 0.975])
    least, most = np.quantile(found.fit.laws.exponent, [0.025, 0.975])
    held = low < RATE and (found.fit.is_open or high > RATE), least <= trial.exponent <= most
    return Outcome(chances.mean(), float(np.median(lives / true_lives)), is_warned, *held)


def _row(name: str, trial: Trial, seeds: range) -> str:
    both = [outcome(trial._replace(exponent=exponent), seeds) for exponent in EXPONENTS]
    shares = [
        " / ".join(f"{100 * getattr(each, part):.0f}" for each in both)
        for part in ("rate_held", "exponent_held", "warned")
    ]
    if trial.is_exponent_given:
        shares[1] = ""
    if refused := round(sum(each.refused for each in both) * len(seeds)):
        name += f" ({refused} refused for showing no growth)"
    chances = [f"{100 * each.chance:.1f}" for each in both]
    lives = " / ".join(f"{each.life:.2f}" for each in both)
    row = f"| {' | '.join([name, *chances, lives, *shares])} |"
    print(row, flush=True)
    return row


def _lines(seeds: range) -> Iterator[str]:
    yield f"""### The 10 % life of `monitor`

    python -m scripts.coverage_monitor

Each figure is the mean of {len(seeds)} invented records. Unless its row says otherwise, a record
has 8 gauges, read from age 5 to 30 with an error of 0.01 mm and rounded to 0.01 mm. The rate is
{RATE:g} per mm, the trend grows as t or t^1.8 to 0.45 mm at 30 years, and the limit is {MARGIN} mm
above the mean last width. The chance is the true law's, from each gauge's true width, of the limit
within the 10 % life that `monitor` gives. It should be 5 to 15 %, or the record be called too
short. The life is that 10 % life over the true law's. Intervals are at 95 %, and pairs are for
t / t^1.8.

| Readings | Chance, t (%) | Chance, t^1.8 (%) | Life | Rate in its interval (%) \
| Exponent in its interval (%) | Called too short (%) |
|---|---|---|---|---|---|---|"""
    clean = {
        f"{name}, error {error:g} mm": Trial(count, error)
        for (name, count), error in product(SCHEDULES.items(), ERRORS)
    }
    for name, trial in (clean | MESSY | SHORT).items():
        yield _row(name, trial, seeds)


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else SEEDS)
    write_part("monitor", "\n".join(_lines(seeds)) + "\n")
