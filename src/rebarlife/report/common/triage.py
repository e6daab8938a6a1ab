"""Which warnings may change a decision, and under which heading the others stand.

Only a warning that is known here word for word is set aside. One that is new, reworded or longer
by a sentence counts as one that matters.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rich.console import Console

from rebarlife.report.media.console import print_warnings, say

NARROW_BANDS = "defaults: the published values hold, whose bands are too narrow for measurements."
"""Page one says so in its own words, as it says which values are presets."""

_KEYS = r"[\w.]+(?:, [\w.]+)*: "
_ROUTINE = {
    "Presets and defaults": (
        _KEYS + r"presets are for orientation, until tests replace them\.",
        _KEYS + r"the published set has no value, so the measured one holds\.",
        _KEYS + r"sites differ twofold, so cores from a structure nearby beat this preset\.",
        re.escape(NARROW_BANDS) + r' defaults = "measured" would change [\w.]+(?:, [\w.]+)*\.',
    ),
    "Inputs": (
        # Under 5 % only.
        _KEYS + r"[0-4](?:\.\d+)? % of the distribution lies outside [a-z ]+ and is cut off, "
        r"so its mean is (?:(?!\. ).)+\.",
        r"Every figure is updated with the case's observations\.",
    ),
    "Precision of the sampling": (
        _KEYS + r"none of the [\d,]+ draws failed, so pf is below \S+ % with 95 % confidence, "
        r"and not surely zero\.",
        _KEYS + r"no draw failed, so pf is below pf_upper, and not surely 0\.",
        # A pf that is too near its target to call has a warning of its own.
        _KEYS + r"after [\d,]+ draws the standard error is still above the tolerance of \S+ % of "
        r"pf\. (?:More samples would narrow it|The posterior's sample limits it; [a-z ]+)\.",
    ),
}
_WHERE = r"(?: \(For .*\.\))?"
"""Studies and portfolios add the variants or rows that a warning is for."""


class Triage(NamedTuple):
    decisive: list[str]
    routine: dict[str, list[str]]


def triage(warnings: Iterable[str]) -> Triage:
    found = Triage([], {})
    for warning in dict.fromkeys(warnings):
        headings = (
            heading
            for heading, patterns in _ROUTINE.items()
            if any(re.fullmatch(pattern + _WHERE, warning) for pattern in patterns)
        )
        heading = next(headings, None)
        (found.routine.setdefault(heading, []) if heading else found.decisive).append(warning)
    return found


def print_triaged(console: Console, warnings: Iterable[str]) -> None:
    """Those that matter; then the others as notes, like ones joined. All name the keys to edit."""
    decisive, routine = triage(warnings)
    print_warnings(console, decisive)
    subjects: dict[str, list[str]] = {}
    for warning in (warning for group in routine.values() for warning in group):
        start = keys[0] if (keys := re.match(_KEYS, warning)) else ""
        subjects.setdefault(warning.removeprefix(start), []).append(start.removesuffix(": "))
    if subjects:
        console.print()
    for text, names in subjects.items():
        say(console, f"Note: {', '.join(names)}{': ' * any(names)}{text}", "dim")
