"""Write the part of docs/background/validation.md on how often an updated 80 % band holds.

    python -m scripts.coverage_updating [FOLDER]

FOLDER holds carbonation-tower.csv, which is not ours to pass on. Without it, the tower's figures
stay as they are.
"""

import math
import sys
from pathlib import Path

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.life import Life
from rebarlife.forecast.sampling import as_updated
from rebarlife.inputs.case import Case, parse_case
from rebarlife.probability.sampling.settings import Settings
from scripts.evidence.ingress import TOWER
from scripts.page_parts import read_part, write_part

SEEDS = 200
COVERS = 40
FOLDS = 5
_UNSEEN = 2000
_TOWER_HEADING = "#### A real tower\n"

_SLAB = """
design_life = "50 year"
element.cover = { distribution = "lognormal", mean = 50, sd = 8, unit = "mm" }
chloride = { diffusion = "2e-12 m2/s", ageing = 0.45, temperature = "293 K", surface = "3 % binder", critical = "0.6 % binder" }
"""  # noqa: E501

_TOWER_AGE = 42
_TOWER_SD = 1.0
_TOWER = f'design_life = "{_TOWER_AGE} year"{TOWER}'


def _unseen_spots(case: Case, settings: Settings) -> Life:
    chain = Chain(case)
    z = settings.generator(0).standard_normal((len(chain.random_keys), 1 << 15))
    return chain.lives(as_updated(chain, settings, z))[0]


def _share_within(values: Array, forecast: Array) -> float:
    low, high = np.quantile(forecast, [0.1, 0.9])
    return float(np.mean((low <= values) & (values <= high)))


def cover_share(scatter: float, seed: int, choice: str = "learnt", covers: int = COVERS) -> float:
    """The share of unseen spots in the updated band of the cover, on one simulated element.

    The meter errs by 2 mm, and shows whole millimetres up to 80.
    """
    generator, variance = np.random.default_rng([seed, 1]), math.log1p((8 / 50) ** 2)
    z = generator.standard_normal() + scatter * generator.standard_normal(covers + _UNSEEN)
    true = 50 * np.exp(math.sqrt(variance / 2) * z - variance / 2)
    shown = np.round(true[:covers] + 2 * generator.standard_normal(covers))
    observations = [
        {"kind": "cover", "value": f"{value} mm" if value <= 80 else ">80.5 mm", "sd": "2 mm"}
        for value in shown
    ]
    changes = {"observation": observations, "inspection.scatter": choice}
    case = parse_case(_SLAB, "slab.toml").with_overrides(changes)
    spots = _unseen_spots(case, Settings(tolerance=0.05, seed=seed))
    return _share_within(true[covers:], spots.draws["element.cover"])


def tower_shares(depths: Array, choice: str) -> list[float]:
    """For each fold: updated on every fifth depth, the share of the others in the band."""
    shares = []
    for fold in range(FOLDS):
        is_seen = np.arange(len(depths)) % FOLDS == fold
        reading = {
            "kind": "carbonation_depth",
            "age": f"{_TOWER_AGE} year",
            "sd": f"{_TOWER_SD} mm",
        }
        observations = [reading | {"value": f"{depth} mm"} for depth in depths[is_seen]]
        changes = {"observation": observations, "inspection.scatter": choice}
        case, settings = parse_case(_TOWER, "tower.toml").with_overrides(changes), Settings()
        forecast = _unseen_spots(case, settings).carbonation_depth(_TOWER_AGE)
        forecast = forecast + _TOWER_SD * settings.generator(1).standard_normal(forecast.shape)
        shares.append(_share_within(depths[~is_seen], forecast))
    return shares


def _simulated() -> str:
    def cell(scatter: float, choice: str) -> str:
        shares = [cover_share(scatter, seed, choice) for seed in range(SEEDS)]
        return f"{100 * np.mean(shares):.1f} ± {100 * np.std(shares, ddof=1) / SEEDS**0.5:.1f} %"

    rows = "".join(
        f"| {name} | {cell(scatter, 'learnt')} | {cell(scatter, 'fixed')} |\n"
        for name, scatter in (("half", 0.5), ("as assumed", 1.0), ("twice", 2.0))
    )
    return f"""### Updating

`python -m scripts.coverage_updating` writes this part.

#### Simulated cover surveys

Each of {SEEDS} invented elements is surveyed at {COVERS} spots, with a meter that errs by 2 mm and
shows whole millimetres up to 80. The table gives the mean share of unseen spots whose cover lies in
the [updated](../how-to/updating.md) 80 % band, with its standard error.

| True scatter between spots | Scatter learnt | Scatter fixed |
|---|---|---|
{rows}
"""


def _tower(folder: Path) -> str:
    depths = np.loadtxt(folder / "carbonation-tower.csv", delimiter=",", skiprows=1)[:, 1]
    rows = ""
    for choice in ("learnt", "fixed"):
        shares = tower_shares(depths, choice)
        cells = [f"{100 * share:g} %" for share in (*shares, np.mean(shares))]
        rows += f"| {choice} | {' | '.join(cells)} |\n"
    return f"""{_TOWER_HEADING}
{len(depths)} carbonation depths of a cooling tower at {_TOWER_AGE} years, by Šomodíková, Simwanda,
Sýkora and Lehký, from Simwanda/bayesian-service-life-carbonation on GitHub. The data are not part
of the project: give the script the folder that holds them. Each fold updates the presets with every
fifth depth, and counts the other depths that lie in the 80 % band of a new reading. The reading
error is {_TOWER_SD:g} mm (assumed). The folds share their depths, so this is one test on one
structure, good to about 6 percentage points.

| Scatter | Fold 1 | 2 | 3 | 4 | 5 | Mean |
|---|---|---|---|---|---|---|
{rows}"""


def main(arguments: list[str]) -> None:
    kept = "".join(read_part("updating").partition(_TOWER_HEADING)[1:])
    tower = _tower(Path(arguments[0])) if arguments else kept
    write_part("updating", _simulated() + tower)


if __name__ == "__main__":
    main(sys.argv[1:])
