"""Write the part "measurements" of docs/background/validation.md, and its pictures.

make evidence DATA=FOLDER, or python -m scripts.evidence FOLDER
"""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from rebarlife.errors import InputError
from rebarlife.report.media.grid import Grid
from scripts.evidence import damage, ingress, pictures
from scripts.evidence.scoring import DRAWS, Line, Topic
from scripts.page_parts import PAGE, write_part
from scripts.validation_page import _blocks

FILES = (
    "migration.csv",
    "marine-surface.csv",
    "carbonation-tower.csv",
    "corroded-bars.csv",
    "crack-widths.csv",
)
_HEADERS = ("Records", "Count", "Defaults", "Test", "Bias", "Below", "Inside", "Above")
_INTRODUCTION = f"""## Against measurements

    make evidence DATA=FOLDER

writes this part from five tables of other people's measurements. Most carry no licence, so the
project holds none of their rows, and their values were not checked against the original papers.
Each record is forecast by a case with the [presets](../reference/presets.md), in {DRAWS:,} draws.

**Bias** is the median of measured over the median forecast. **Below**, **inside** and **above** are
the records' shares around the 10 to 90 % band, which should be 10, 80 and 10 %.

| Test | Means |
|---|---|
| blind | these records played no part in the values |
| left out | the values and their scatter were fitted again without the record's study or site |
| seen | nothing was fitted to these records, but they were known when the values were chosen |
| fitted | the values come from these same records, so agreement proves little |

The form of each law was chosen on all its records, so "left out" is not quite blind.

![The share of the records inside each band](evidence/coverage.png)

A curve below the diagonal is a band that is too narrow, or off centre.

![Histograms of measured over forecast](evidence/ratios.png)

No measurements were found for bond, the critical content, the ageing exponent or roadside chloride.
So no age of depassivation by chloride has been tested, only two of its inputs.
"""


def topics(folder: Path) -> list[Topic]:
    migration, surface, tower, bars, widths = (folder / name for name in FILES)
    return [
        ingress.migration(migration),
        ingress.surface(surface),
        ingress.tower(tower),
        damage.section(bars),
        damage.corrosion_laws(bars),
        damage.cracking(),
        damage.crack_widths(widths),
    ]


def _cells(line: Line) -> tuple[str, ...]:
    score = line.score
    below, inside, above = (f"{100 * share:.0f} %" for share in score.shares())
    bias = f"{score.bias:.{2 if score.bias < 5 else 1}f}"
    held = "no band" if score.levels is None else inside
    return line.records, str(len(score)), line.defaults, line.standing, bias, below, held, above


def _part(found: Sequence[Topic]) -> Iterator[str]:
    yield _INTRODUCTION
    for topic in found:
        rows = [_cells(line) for line in topic.lines if len(line.score)]
        yield from _blocks(Grid(topic.title, (), [], note=topic.text))
        yield from _blocks(Grid("", _HEADERS, rows, (1, 4, 5, 6, 7)))


def main(arguments: Sequence[str], page: Path = PAGE) -> None:
    folder = Path(arguments[0]) if len(arguments) == 1 and arguments[0] else None
    if missing := [name for name in FILES if not (folder and (folder / name).is_file())]:
        sys.exit(
            f"{f'{folder} lacks' if folder else 'No folder is named for'} {', '.join(missing)}. "
            "These measurements are not part of the project; the validation page credits their "
            "sources. With a copy of them, run: make evidence DATA=FOLDER"
        )
    try:
        found = topics(folder)
    except InputError as error:
        sys.exit(str(error))
    pictures.draw(found, page.parent / "evidence")
    write_part("measurements", "\n".join(_part(found)), page)


if __name__ == "__main__":
    main(sys.argv[1:])
