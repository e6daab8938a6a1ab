"""An assessment in the terminal."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console
from rich.text import Text

from rebarlife.analyses.results import Assessment, LimitStateResult
from rebarlife.analyses.wording import judged, percent, years
from rebarlife.report.console import print_table, print_warnings, say

_MEASURES = {
    "total": "Crack widths are totals, as if one crack took all the opening around a bar.",
    "single": "Crack widths are those of one of the four cracks around a bar.",
}


def print_assessment(console: Console, result: Assessment, *, inputs: bool = False) -> None:
    say(console, result.verdict, "bold")
    counted = judged(result.case, result.limit_states)
    print_table(
        console,
        ("Limit state", "pf", "Std. error", "Beta", "Service life", "Target", "Met"),
        (
            (
                label(name),
                *pf_cells(state),
                service_life(state, result.case.horizon),
                percent(state.target_pf),
                met(state) if name in counted else "assumed",
            )
            for name, state in result.limit_states.items()
        ),
        numeric=range(1, 6),
    )
    console.print()
    say(
        console,
        f"pf is the failure probability at {years(result.design_life)}; the service life is "
        f"the age at which it reaches the target. {how_computed(result)}",
    )
    if limits := _limits(result):
        say(console, limits)
    if inputs:
        _print_inputs(console, result)
    print_warnings(console, result.warnings)


def label(limit_state: str) -> str:
    return limit_state.replace("_", " ").capitalize()


def pf_cells(state: LimitStateResult) -> tuple[str, str, str]:
    """pf, its standard error and beta."""
    if state.is_upper_bound:
        return f"< {percent(state.pf_upper, 2)}", "-", "-"
    error = percent(state.pf_error, 2) if state.pf_error else "exact"
    return percent(state.pf), error, "-" if state.beta is None else f"{state.beta:.2f}"


def service_life(state: LimitStateResult, horizon: float) -> str:
    return f"> {years(horizon)}" if state.service_life is None else years(state.service_life)


def met(state: LimitStateResult) -> Text:
    if state.meets_target:
        return Text("yes", "green")
    return Text("not shown", "yellow") if state.is_upper_bound else Text("NO", "bold red")


def how_computed(result: Assessment) -> str:
    if result.method == "deterministic":
        return "Nothing is random, so the case was run once."
    return f"Method {result.method}, {result.samples:,} draws, seed {result.seed}."


def _limits(result: Assessment) -> str:
    limits = [
        f"{label(name).lower()} {describe(result.inputs[f'{name}.limit'])}"
        for name in result.limit_states
        if f"{name}.limit" in result.inputs
    ]
    if not limits:
        return ""
    return (
        f"Limits: {'; '.join(limits)}. {_MEASURES[result.models['crack_width.measure']['value']]}"
    )


def describe(entry: Mapping[str, Any]) -> str:
    """An entry of a result's `inputs` in a few words."""
    if "formula" in entry:
        return str(entry["formula"])
    if entry["distribution"] == "fixed":
        return f"{entry['mean']:g} {entry['unit']}".strip()
    bounds = ", from {:g} to {:g}".format(*entry["bounds"]) if "bounds" in entry else ""
    moments = f"mean {entry['mean']:g}, sd {entry['sd']:.4g}"
    return f"{entry['distribution']}, {moments}{bounds} {entry['unit']}".strip()


def _print_inputs(console: Console, result: Assessment) -> None:
    rows = [(key, entry["value"], entry["source"]) for key, entry in result.models.items()]
    rows += [(key, describe(entry), entry["source"]) for key, entry in result.inputs.items()]
    rows += [
        ("correlation", f"{coefficient:g} between {first} and {second}", "case")
        for (first, second), coefficient in result.case.correlations.items()
    ]
    print_table(console, ("Input", "Value", "Source"), rows)
