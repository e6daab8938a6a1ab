"""Write the last part of docs/background/validation.md from `rebarlife validate`.

python -m scripts.validation_page
"""

import sys
import textwrap
from collections.abc import Iterator, Sequence

from rebarlife.analyses.validate import Validation, validate
from rebarlife.report.media.grid import Grid
from rebarlife.report.validate import validation_grids
from scripts.page_parts import write_part

_INTRODUCTION = """## Against published figures

    rebarlife validate

recomputes the figures that the models' sources published, with the installed product and its
bundled examples. It exits 1 if a value has left its tolerance. `python -m scripts.validation_page`
writes this part from the result.

Most of these figures are other people's calculations. Agreeing with them shows that the models are
coded as published, not that they forecast a real structure.
"""
_INTERFACES = """### JSON and Python

`--json` gives `verdict`, the number of `failures`, `samples`, `rings`, `warnings` and `checks`.
`rebarlife.validate()` gives the same, with the failed checks themselves as `failures`.

| Key of a check | Holds |
|---|---|
| `topic` | its heading above; in Python, a key of `topics` |
| `figure`, `source`, `place` | what is checked, in which work, and where in it |
| `published` | the figure as text, with its printed digits |
| `value` | ours: a number, text for a statement, or null |
| `expected`, `tolerance` | what a number is held to |
| `basis` | where `expected` is from: `published`, `separate` or `own` |
| `verdict` | `agrees`, `differs`, `not reproduced` or `fails` |
| `note` | the reason for a difference, or a caveat |
"""


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False) + "\n"


def _blocks(grid: Grid) -> Iterator[str]:
    if grid.title:
        yield f"### {grid.title}\n"
    if grid.rows:
        rule = ["--:" if index in grid.numeric else "---" for index in range(len(grid.headers))]
        yield "\n".join(map(_row, (grid.headers, rule, *grid.rows))) + "\n"
    if grid.note:
        yield _paragraph(grid.note)


def page(result: Validation) -> str:
    tables = (block for grid in validation_grids(result) for block in _blocks(grid))
    return "\n".join((_INTRODUCTION, _paragraph(f"**{result.verdict}**"), *tables, _INTERFACES))


if __name__ == "__main__":
    found = validate()
    if found.failures:
        sys.exit("\n".join(found.warnings))
    write_part("published", page(found))
