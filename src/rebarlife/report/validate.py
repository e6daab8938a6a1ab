"""The checks against published figures, as tables."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.console import Console

from rebarlife.analyses.validate import Check, Validation
from rebarlife.report.media.console import print_grids, print_warnings, say
from rebarlife.report.media.grid import Grid

_HEADERS = ("Figure", "Where", "Published", "Ours", "Tolerance", "Verdict")


def print_text(console: Console, result: Validation) -> None:
    print_grids(console, validation_grids(result))
    print_warnings(console, result.warnings)
    console.print()
    say(console, result.verdict, "bold red" if result.failures else "bold")


def validation_grids(result: Validation) -> Iterator[Grid]:
    yield _legend(result)
    for topic, checks in result.topics.items():
        for source, same in groupby(checks, lambda check: check.source):
            yield from _work(f"{topic}: {source}", list(same))


def _legend(result: Validation) -> Grid:
    rows: list[tuple[str, ...]] = [
        ("agrees", "Ours is within the tolerance of the published figure, or bears out its words."),
        (
            "differs",
            "A known difference, and no pass. Ours is held to the value under Tolerance, which is "
            'from a separate calculation, or if marked "own" is our own result, for regression.',
        ),
        ("not reproduced", "The figure cannot be recomputed."),
        ("FAILS", "Ours has left its tolerance."),
    ]
    rule = (
        "A tolerance is the largest of half a unit in the last printed digit, 1 %, and, for a "
        "published probability or a mean of tests, three of the source's standard errors at its "
        "stated sample size. The fitted profile and the carbonation depth, which have no inferred "
        f"input, get only the rounding. Sampled figures use {result.samples:,} Sobol draws, and "
        f"each finite-element fit {result.rings:,} rings in place of the paper's 15,000."
    )
    return Grid("How to read the tables", ("Verdict", "Meaning"), rows, note=rule)


def _work(title: str, checks: Sequence[Check]) -> Iterator[Grid]:
    """The checks against one work, then their notes."""
    notes = list(dict.fromkeys(check.note for check in checks if check.note))
    rows: list[tuple[str, ...]] = [
        (
            check.figure,
            check.place,
            check.published,
            _ours(check),
            _tolerance(check),
            ("FAILS" if check.verdict == "fails" else check.verdict)
            + (f" ({notes.index(check.note) + 1})" if check.note else ""),
        )
        for check in checks
    ]
    yield Grid(title, _HEADERS, rows, (2, 3, 4))
    for number, note in enumerate(notes, start=1):
        yield Grid("", (), [], note=f"({number}) {note}")


def _decimals(tolerance: float) -> int:
    """Enough for two digits of the tolerance."""
    return max(1 - math.floor(math.log10(tolerance) + 1e-9), 0)


def _ours(check: Check) -> str:
    if isinstance(check.value, float) and check.tolerance:
        return f"{check.value:.{max(_decimals(check.tolerance), 1)}f}"
    return str(check.value or "-")


def _tolerance(check: Check) -> str:
    if check.tolerance is None:
        return "-"
    margin = f"{check.tolerance:.{_decimals(check.tolerance)}f}"
    margin = "±" + (margin.rstrip("0").rstrip(".") if "." in margin else margin)
    if check.basis == "published":
        return margin
    return f"{'own ' * (check.basis == 'own')}{check.expected:g} {margin}"
