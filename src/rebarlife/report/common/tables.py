"""The tables of limit states and of inputs."""

from typing import TYPE_CHECKING

from rebarlife.chain import is_reported
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.wording import percent, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common import cells
from rebarlife.report.media.grid import Grid

if TYPE_CHECKING:
    from rebarlife.analyses.monitor.results import Monitoring


def footnote(result: Assessment, shown: ShownUnits | None = None) -> str:
    """Here and below, a spreadsheet passes `shown`; otherwise the case decides."""
    limits = cells.limits(result, shown or ShownUnits.of(result.case))
    return (
        f"pf is the failure probability at {years(result.design_life)}; the service life is the "
        f"age at which it reaches the target. {cells.how_computed(result)} {limits}"
    ).strip()


def limit_states_table(result: Assessment, shown: ShownUnits | None = None) -> Grid:
    rows: list[tuple[str, ...]] = [
        (
            cells.title(name),
            *cells.pf_cells(state),
            cells.service_life(state, result.case.horizon),
            percent(state.target_pf),
            cells.met(state) if is_reported(result.case, name) else "assumed",
        )
        for name, state in result.limit_states.items()
    ]
    headers = ("Limit state", "pf", "Std. error", "Beta", "Service life", "Target", "Met")
    return Grid("", headers, rows, (1, 2, 3, 4, 5), footnote(result, shown))


def inputs_table(
    result: "Assessment | Monitoring", only: str = "", shown: ShownUnits | None = None
) -> Grid:
    """Every input, or those whose source starts with `only`."""
    shown = shown or ShownUnits.of(result.case)
    rows: list[tuple[str, ...]] = [
        (key, entry["value"], entry["source"]) for key, entry in result.models.items()
    ]
    rows += [
        (key, cells.describe(shown.entry(key, entry)), entry["source"])
        for key, entry in result.inputs.items()
    ]
    rows += [
        ("correlation", f"{coefficient:g} between {first} and {second}", "case")
        for (first, second), coefficient in result.case.correlations.items()
    ]
    rows = [row for row in rows if row[2].startswith(only)]
    has_formulas = any(
        row[0].startswith("concrete.") and "formula" in result.inputs.get(row[0], ())
        for row in rows
    )
    note = "The formulas of the concrete work in MPa and mm." * (shown.is_us and has_formulas)
    return Grid("", ("Input", "Value", "Source"), rows, note=note)
