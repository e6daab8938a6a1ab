"""A monitoring result in the terminal and as sheets."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from rebarlife.analyses.monitor.results import Curve, Monitoring, RateCurves
from rebarlife.forecast.words.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.forecast.words.wording import percent
from rebarlife.report.common.sheet_parts import notes_sheet
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.spreadsheets import Sheet, by_columns
from rebarlife.report.monitor.tables import curve_name, monitoring_grids, with_shown_width


def print_text(console: Console, result: Monitoring) -> None:
    say(console, result.verdict, "bold")
    for note in result.notes:
        say(console, with_shown_width(result, note))
    print_grids(console, monitoring_grids(result))
    print_triaged(console, result.warnings)


def sheets(result: Monitoring) -> list[Sheet]:
    """Every curve of the result, that of pf against age first."""
    gamma, repair = result.gamma, result.repair
    width = f"{result.measure} crack width (mm)"
    symptom = width if result.watched == "crack_width" else "bond loss since cracking"

    def pf(along: str) -> dict[str, Curve]:
        return {
            curve_name(result, each, in_sheet=True): getattr(each, along) for each in gamma.curves
        }

    costs = {f"cost a year at {percent(p.discount_rate)}": p.cost_curve for p in repair.plans}
    trend = {f"mean {symptom}": _shown(result, gamma.trend.values)}
    curves = [
        by_columns("pf by age", {"age (years)": result.years} | trend | pf("by_age")),
        by_columns(
            "pf by corrosion level",
            {"section loss": gamma.corrosion_levels} | pf("by_corrosion_level"),
        ),
        by_columns("pf by crack width", {width: gamma.crack_widths} | pf("by_crack_width")),
        _symptom_sheet(result, symptom),
        by_columns("Repair", {"repair age (years)": repair.ages} | costs),
        *_location_sheets(result, symptom),
    ]
    lines = [result.verdict, *result.notes]
    symptoms = [value for rate in result.symptom.rates for value in (*rate.chain, *rate.fitted)]
    if gamma.spalling_age is None and None in _shown(result, symptoms):
        lines.append(SPALLING_NOTE)
    notes = notes_sheet(result.case.name, lines, result.warnings)
    return [*(sheet for sheet in curves if sheet.rows), notes]


def _shown(result: Monitoring, symptoms: Sequence[float]) -> Sequence[float | None]:
    if result.watched != "crack_width":
        return symptoms
    return [width if width <= SPALLING_WIDTH else None for width in symptoms]


def _symptom_sheet(result: Monitoring, symptom: str) -> Sheet:
    headers = {
        "chain": symptom,
        "fitted": f"fitted {symptom}",
        "hazard": "hazard (1/mm)" if result.watched == "crack_width" else "hazard",
        "reliability": "reliability",
        "reliability_first_order": "reliability, first order",
        "remaining_life": "remaining life (years)",
        "remaining_life_first_order": "remaining life, first order (years)",
    }

    def column(rate: RateCurves, key: str) -> Sequence[float | None]:
        values: Curve = getattr(rate, key)
        return _shown(result, values) if key in ("chain", "fitted") else values

    rows = [
        (rate.corrosion_rate, rate.kind, *row)
        for rate in result.symptom.rates
        for row in zip(result.symptom.ages, *(column(rate, key) for key in headers), strict=True)
    ]
    start = "corrosion rate (uA/cm2)", "kind", "age (years)"
    return Sheet("Symptom reliability", (*start, *headers.values()), rows)


def _location_sheets(result: Monitoring, symptom: str) -> Iterator[Sheet]:
    unit = " (mm)" * (result.watched == "crack_width")
    lives = [(each, life) for each in result.locations if (life := each.remaining_life)]
    yield Sheet(
        "Locations",
        (
            "location",
            "age (years)",
            symptom,
            "p10 (years)",
            "p50 (years)",
            "p90 (years)",
            f"level{unit}",
            f"seasonal swing{unit}",
        ),
        [
            (each.name, each.age, each.value, life.p10, life.p50, life.p90, each.level, each.swing)
            for each, life in lives
        ],
    )
    yield Sheet(
        "Remaining life",
        ("location", "years after the last reading", "pf"),
        [
            (each.name, *point)
            for each, life in lives
            for point in zip(result.years_ahead, life.pf_curve, strict=True)
        ],
    )
    yield Sheet(
        "Readings",
        ("location", "age (years)", symptom),
        [
            (each.name, *reading)
            for each in result.locations
            for reading in zip(each.ages, each.values, strict=True)
        ],
    )
