"""Count how often the intervals of `fit` hold a known truth, for docs/background/validation.md.

python -m scripts.coverage_ageing

All cores are invented.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import special

import rebarlife
from rebarlife.analyses.fit import Fit
from rebarlife.arrays import Array
from rebarlife.inputs.tables import Upload
from scripts.page_parts import write_part

SEEDS = 200
AGEING = 0.3
SURFACE, INITIAL = 2.5, 0.03  # % binder
_AT_20_YEARS = 20.0  # mm²/year
_DETECTION_LIMIT = 0.08
_EDGES = np.array([0, 5, 10, 17, 25, 35, 50, 70, 95])
_SQUARE_METRES_PER_SECOND = 1e-6 / (365.25 * 86400)
_COVER = 40.0
_SCATTERS: dict[str, float | None] = {
    "0.15": 0.15,
    "0.3": 0.3,
    "0.45": 0.45,
    "0.6": 0.6,
    "0.15 to 0.6": None,
}
_TEXT = """### Ageing exponent and pooled table of `fit`

`python -m scripts.coverage_ageing` fits {seeds} sets of invented cores for each cell, which
leaves a sampling error of up to 3 points. The cores have eight uneven slices, a reading error of
5 % plus 0.01 % binder, and tails censored at 0.08 % binder; the initial content is not given. The
true log sd between spots is that of both the coefficient and the surface content. In the last
column it is drawn for each set, evenly in its logarithm.

How often the exponent's 95 % interval holds the true 0.3, with cores at 5 and 25 years. In brackets
is how often the exponent went into the table:

{exponent}

The share of uncored spots within the table's 80 % band, with cores at 20 years: for the
coefficient, the surface content, and the content at 40 mm:

{band}

One or two cores cannot tell the scatter, so their band is too wide where spots differ less than the
assumed 0.3, and too narrow where they differ more. At twice the assumed scatter, the exponent's
interval from four cores or fewer holds only about nine times in ten.
"""


class Held(NamedTuple):
    diffusion: float
    surface: float
    content: float


def _content(depth: Array | float, surface: Any, spread: Any, initial: float = INITIAL) -> Array:
    return np.asarray(initial + (surface - initial) * special.erfc(depth / (2 * np.sqrt(spread))))


def _spots(rng: np.random.Generator, scatter: float, count: int) -> Array:
    """The surface contents, and the coefficients at 20 years."""
    return np.array([[SURFACE], [_AT_20_YEARS]]) * rng.lognormal(0, scatter, (2, count))


def _fitted(rng: np.random.Generator, scatter: float, ages: Iterable[float]) -> Fit:
    lines = ["core,age (year),depth (mm),chloride (% binder)"]
    for name, age in enumerate(ages):
        surface, diffusion = _spots(rng, scatter, 1)
        spread = diffusion * (20 / age) ** AGEING * age
        edges = np.round(_EDGES * rng.uniform(0.7, 1.1) + (_EDGES > 0) * rng.uniform(-1, 1, 9))
        for top, bottom in pairwise(edges):
            depths = top + (bottom - top) * (np.arange(50) + 0.5) / 50
            true = _content(depths, surface, spread).mean()
            read = true * rng.lognormal(0, 0.05) + rng.normal(0, 0.01)
            cell = f"<{_DETECTION_LIMIT}" if read < _DETECTION_LIMIT else f"{read:.2f}"
            lines.append(f"C{name},{age},{top:g}-{bottom:g},{cell}")
    return rebarlife.fit(Upload("cores.csv", "\n".join(lines).encode()))


def _start(cores: int, scatter: float | None, seed: int) -> tuple[np.random.Generator, float]:
    rng = np.random.default_rng([cores, seed])
    return rng, scatter or 0.3 * 2 ** rng.uniform(-1, 1)


def exponent_coverage(cores: int, scatter: float | None, seeds: int) -> tuple[float, float]:
    """Of the sets that give an exponent: the share whose interval holds, and that use it."""
    found = []
    for seed in range(seeds):
        result = _fitted(*_start(cores, scatter, seed), [5, 25] * (cores // 2))
        if result.ageing is not None and result.ageing_error is not None:
            holds = abs(result.ageing - AGEING) <= 1.96 * result.ageing_error
            found.append((holds, bool(result.chloride["chloride.ageing"])))
    held, used = np.mean(found, axis=0)
    return float(held), float(used)


def band_coverage(cores: int, scatter: float | None, seeds: int) -> Held:
    """The share of unseen spots within the 80 % band of the table, over the sets that give one."""
    found = []
    for seed in range(seeds):
        rng, true_scatter = _start(cores, scatter, seed)
        table: Any = _fitted(rng, true_scatter, [20] * cores).chloride
        if not table:
            continue
        surface = _draws(rng, table["chloride.surface"])
        diffusion = _draws(rng, table["chloride.diffusion"]) / _SQUARE_METRES_PER_SECOND
        initial = float(table["chloride.initial"].split()[0])
        true_surface, true_diffusion = _spots(rng, true_scatter, len(surface))
        content = _content(_COVER, surface, 20 * diffusion, initial)
        true_content = _content(_COVER, true_surface, 20 * true_diffusion)
        pairs = (diffusion, true_diffusion), (surface, true_surface), (content, true_content)
        found.append([_within_band(*pair) for pair in pairs])
    return Held(*np.mean(found, axis=0).tolist())


def _draws(rng: np.random.Generator, lognormal: dict[str, float]) -> Array:
    variance = np.log1p(lognormal["cov"] ** 2)
    return lognormal["mean"] * rng.lognormal(-variance / 2, np.sqrt(variance), 4000)


def _within_band(forecast: Array, true: Array) -> float:
    low, high = np.quantile(forecast, [0.1, 0.9])
    return float(np.mean((low <= true) & (true <= high)))


def _table(counts: Iterable[int], cell: Callable[[int, float | None], str]) -> str:
    rows = [["Cores", *(f"Log sd {name}" for name in _SCATTERS)], ["--:"] * (len(_SCATTERS) + 1)]
    rows += [[str(n), *(cell(n, scatter) for scatter in _SCATTERS.values())] for n in counts]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _exponent_cell(cores: int, scatter: float | None) -> str:
    held, used = exponent_coverage(cores, scatter, SEEDS)
    return f"{100 * held:.1f} % ({100 * used:.0f} %)"


def _band_cell(cores: int, scatter: float | None) -> str:
    return ", ".join(f"{100 * share:.0f}" for share in band_coverage(cores, scatter, SEEDS)) + " %"


if __name__ == "__main__":
    exponent, band = _table((2, 4, 10), _exponent_cell), _table((1, 2, 3, 5, 10), _band_cell)
    write_part("ageing", _TEXT.format(seeds=SEEDS, exponent=exponent, band=band))
