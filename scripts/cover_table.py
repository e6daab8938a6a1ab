"""Write the table of designed covers in docs/reference/presets.md.

python -m scripts.cover_table
"""

from collections.abc import Iterator
from pathlib import Path

from rebarlife.analyses.design import Design, design
from rebarlife.forecast.words.wording import label
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.examples import example
from rebarlife.inputs.schema.exposure import CLASSES
from scripts.page_parts import write_part

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "presets.md"
BINDERS = ("CEM I", "CEM II/B-V", "CEM III/B")
# The highest that EN 206, Table F.1, recommends for each class.
RATIOS = dict(zip(CLASSES, (0.65, 0.6, 0.55, 0.5, 0.55, 0.55, 0.45, 0.5, 0.45, 0.45), strict=True))


def designed(exposure: str, binder: str) -> Design:
    changes = {
        "exposure.class": exposure,
        "concrete.binder": binder,
        "concrete.water_cement_ratio": RATIOS[exposure],
    }
    return design(parse_case(example("five-facts"), "five-facts.toml", changes), "element.cover")


def _cell(result: Design) -> str:
    if result.value is not None:
        return f"{result.value:.0f}"
    return "any" if result.scan[0][1] >= 0 else f"over {result.scan[-1][0]:.0f}"


def row(exposure: str) -> str:
    results = [designed(exposure, binder) for binder in BINDERS]
    code = results[0].eurocode_cover
    assert code
    governing = dict.fromkeys(label(each.governing) for each in results if each.value is not None)
    cells = (exposure, f"{RATIOS[exposure]:.2f}", str(code.nominal), *map(_cell, results))
    return f"| {' | '.join(cells)} | {', '.join(governing)} |\n"


def _lines() -> Iterator[str]:
    yield f"| Class | w/b | Eurocode | {' | '.join(BINDERS)} | Governs |\n"
    yield "|---" * (4 + len(BINDERS)) + "|\n"
    yield from map(row, CLASSES)


if __name__ == "__main__":
    write_part("covers", "".join(_lines()), PAGE)
