"""How often the 80 % band of the damaged share holds the truth, after a survey of a known deck.

Run `python -m scripts.coverage_extent`; it rewrites its part of docs/background/validation.md.
"""

import math
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from rebarlife import Case, assess
from rebarlife.arrays import Array
from rebarlife.chain import Chain
from scripts.page_parts import write_part

DECKS = 200
_SURVEYED, _SPOTS = 20.0, 20_000
_CASE = """design_life = "50 year"
element.cover = { distribution = "lognormal", mean = 55, sd = 7, unit = "mm" }
cover_cracking = { model = "fixed-period", period = "6 year" }
[chloride]
diffusion = { distribution = "lognormal", mean = 8e-12, cov = 0.3, unit = "m2/s" }
ageing = { distribution = "beta", mean = 0.4, sd = 0.08, bounds = [0, 1] }
temperature = "293 K"
surface = { distribution = "lognormal", mean = 2.5, cov = 0.3, unit = "% binder" }
critical = { distribution = "beta", mean = 0.6, sd = 0.15, bounds = [0.2, 2], unit = "% binder" }
[extent]
"""
_MILLIVOLTS = math.sqrt(150 * 75 / math.log(9))
"""The sd about -350 and -200 mV that makes the odds 9 to 1 there."""

Survey = Callable[[Array, np.random.Generator], str]
"""From the ages at which a deck's spots depassivate to a table of what was found."""


def exact_share(ages: Array, generator: np.random.Generator) -> str:
    found = 100 * np.mean(ages + 6 <= _SURVEYED) + generator.normal()
    return f"kind,value,sd\ndamaged_share,{np.clip(found, 0, 100):.1f} %,1 %\n"


def rough_share(ages: Array, generator: np.random.Generator) -> str:
    true = 100 * np.mean(ages + 6 <= _SURVEYED)
    found = true + (1 + true / 4) * generator.normal()
    return f"kind,value\ndamaged_share,{np.clip(found, 0, 100):.0f} %\n"


def half_cell_grid(ages: Array, generator: np.random.Generator) -> str:
    """400 readings in patches of four that are nearly alike, with gaps, against calomel."""
    patches = np.where(ages[:100] <= _SURVEYED, -350, -200) + _MILLIVOLTS * generator.normal(
        size=100
    )
    grid = np.kron(patches.reshape(10, 10), np.ones((2, 2))) + generator.normal(75, 10, (20, 20))
    cells = np.where(generator.random(grid.shape) < 0.03, "", np.char.mod("%.0f", grid))
    rows = [["Potential (mV SCE)", *"ABCDEFGHIJKLMNOPQRST"]]
    rows += [[str(number), *row] for number, row in enumerate(cells, start=1)]
    return "".join(",".join(row) + "\n" for row in rows)


SURVEYS: dict[str, Survey] = {
    "A share with an sd of 1 %, never below 0": exact_share,
    "A share in whole percent, with the default sd": rough_share,
    "A half-cell grid of 400 in patches of four, with gaps": half_cell_grid,
}


def coverage(survey: Survey, decks: int, folder: Path, tolerance: float = 0.05) -> Array:
    """For 0, 10 and 20 years on, how often the band holds; and how often the data are doubted."""
    case, generator = Case.from_text(_CASE, folder=folder), np.random.default_rng(1)
    chain, rows = Chain(case), []
    case = case.with_overrides({"inspection.files": [{"file": "found.csv", "age": "20 year"}]})
    for seed in range(decks):
        shape = len(chain.random_keys), _SPOTS
        z = (generator.normal(size=(shape[0], 1)) + generator.normal(size=shape)) / math.sqrt(2)
        ages = chain.age("depassivation", 0, z)
        (folder / "found.csv").write_text(survey(ages, generator), encoding="utf-8")
        result = assess(case, tolerance=tolerance, seed=seed)
        assert result.extent
        bands = [result.extent.outlook[index] for index in (0, 2, 3)]
        held = [one.p10 <= np.mean(ages + 6 <= one.age) <= one.p90 for one in bands]
        rows.append([*held, any("contradict" in text for text in result.warnings)])
    return np.asarray(np.mean(rows, axis=0))


def main() -> None:
    lines = [
        "### Extent after a survey",
        "",
        f"{DECKS} invented decks for each row, drawn from the prior and surveyed at 20 years.",
        "The table gives how often the 80 % band holds the true cracked share, with a standard",
        f"error of {40 / math.sqrt(DECKS):.1f} points, and how often a warning doubts these",
        "sound data (`python -m scripts.coverage_extent`).",
        "",
        "| Survey | Today | 10 years on | 20 years on | Doubted |",
        "|---|---|---|---|---|",
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, survey in SURVEYS.items():
            shares = coverage(survey, DECKS, Path(folder))
            lines.append(f"| {name} | {' | '.join(f'{100 * x:.1f} %' for x in shares)} |")
            print(lines[-1], flush=True)
    write_part("extent", "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
