"""The tables of limit states and of inputs."""

from typing import TYPE_CHECKING

from rebarlife.chain import is_reported
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.wording import is_certain, percent, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common import cells
from rebarlife.report.media.grid import Grid

if TYPE_CHECKING:
    from rebarlife.analyses.monitor.results import Monitoring


def footnote(result: Assessment, shown: ShownUnits | None = None, *, method: bool = True) -> str:
    """Here and below, a spreadsheet passes `shown`; otherwise the case decides.

    A report leaves the `method` to its appendix.
    """
    meaning = (
        f"pf is the failure probability at {years(result.design_life)}: the chance "
        f"{cells.pf_meaning(result)}. The service life is the age at which pf reaches the target."
    )
    if has_only_ages(result):
        meaning = f"A target is met if that age is over {years(result.design_life)}."
    limits = cells.limits(result, shown or ShownUnits.of(result.case))
    return " ".join(filter(None, (meaning, cells.how_computed(result) * method, limits)))


def has_only_ages(result: Assessment) -> bool:
    """With nothing random, a pf is 0 or 100 % and says less than the age."""
    return all(map(is_certain, result.limit_states.values()))


def limit_states_table(
    result: Assessment, shown: ShownUnits | None = None, *, method: bool = True
) -> Grid:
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
    note = footnote(result, shown, method=method)
    if has_only_ages(result):
        rows = [(name, life, met) for name, *_, life, _, met in rows]
        return Grid("", ("Limit state", "Reached at", "Met"), rows, (1,), note)
    headers = ("Limit state", "pf", "Std. error", "Beta", "Service life", "Target", "Met")
    return Grid("", headers, rows, (1, 2, 3, 4, 5), note)


def inputs_table(result: "Assessment | Monitoring", shown: ShownUnits | None = None) -> Grid:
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
    has_formulas = any(
        row[0].startswith("concrete.") and "formula" in result.inputs.get(row[0], ())
        for row in rows
    )
    note = "The formulas of the concrete work in MPa and mm." * (shown.is_us and has_formulas)
    return Grid("", ("Input", "Value", "Source"), rows, note=note)
