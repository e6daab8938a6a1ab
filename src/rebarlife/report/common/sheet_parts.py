"""Limit states, units and notes, as spreadsheets hold them."""

from collections.abc import Sequence

from rebarlife.forecast.results import LimitStateResult
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.media.spreadsheets import Sheet
from rebarlife.version import __version__

IN_SHEETS = ShownUnits(is_us=False)
"""A spreadsheet has the same units whatever the cover is in."""
STATE_HEADERS = (
    "limit_state",
    "pf",
    "pf_error",
    "pf_upper",
    "beta",
    "target_pf",
    "meets_target",
    "converged",
    "service_life (years)",
    "mean_age (years)",
    "cov_age",
    "governs",
)
_UNITS = (
    dict.fromkeys(("steel_loss", "crack_width", "depth", "cover", "bar_diameter"), "mm")
    | dict.fromkeys(("displacement", "measured", "predicted", "thickness"), "mm")
    | dict.fromkeys(("strength", "tensile_strength", "modulus", "pressure"), "MPa")
    | dict.fromkeys(("age", "time_to_cracking"), "years")
    | dict.fromkeys(("apparent_diffusion", "apparent_diffusion_error"), "m2/s")
)


def with_unit(name: str, header: str = "") -> str:
    return (header or name) + (f" ({_UNITS[name]})" if name in _UNITS else "")


def state_cells(name: str, state: LimitStateResult) -> tuple[object, ...]:
    plain = (getattr(state, header.split()[0]) for header in STATE_HEADERS[1:-3])
    return name, *plain, state.time.mean, state.time.cov, state.governs


def notes_sheet(name: str, lines: Sequence[str], warnings: Sequence[str]) -> Sheet:
    rows = [("name", name), *(("note", line) for line in lines if line), ("version", __version__)]
    return Sheet("Notes", ("kind", "text"), [*rows, *(("warning", text) for text in warnings)])
