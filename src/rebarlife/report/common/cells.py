"""The words and figures of a result as tables show them, in a terminal or on a page."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from rebarlife.forecast.results import Assessment, LimitStateResult
from rebarlife.forecast.words.wording import chance, judged, label, percent, years
from rebarlife.inputs.case.shown_units import ShownUnits

if TYPE_CHECKING:
    from rebarlife.forecast.costs.prices import Prices

MEASURES = {
    "total": "Crack widths are totals, as if one crack took all the opening around a bar.",
    "single": "Crack widths are those of one of the four cracks around a bar.",
}


def title(limit_state: str) -> str:
    return label(limit_state).capitalize()


def number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e7 else f"{value:.{digits}g}"


def pf_cells(state: LimitStateResult) -> tuple[str, str, str]:
    """pf, its standard error and beta."""
    if state.is_upper_bound:
        return chance(state).replace("below", "<"), "-", "-"
    error = "-" if state.pf_error is None else percent(state.pf_error, 2)
    beta = "-" if state.beta is None else f"{state.beta:.2f}"
    return percent(state.pf), "exact" if state.pf_error == 0 else error, beta


def service_life(state: LimitStateResult, horizon: float) -> str:
    return f"> {years(horizon)}" if state.service_life is None else years(state.service_life)


def met(state: LimitStateResult) -> str:
    if not state.governs:
        return "does not govern"
    return "yes" if state.meets_target else "not shown" if state.is_upper_bound else "NO"


def meets_targets(result: Assessment) -> bool:
    return all(state.meets_target for state in judged(result.case, result.limit_states).values())


def pf_meaning(result: Assessment) -> str:
    choices = result.case.choices
    is_cracked = "cracks.approach" in result.models and choices["cracks.approach"] != "uncracked"
    if is_cracked and choices["cracks.scope"] == "at-crack":
        return "at a crack taken at random, and so also the expected share of the cracks"
    return "at a spot taken at random, and so also the expected share of the surface"


def how_computed(result: Assessment) -> str:
    if result.method == "deterministic":
        return "Nothing is random, so the case was run once."
    if result.method == "closed-form":
        return "Method closed-form: a lognormal age from means and CoVs, with no sampling."
    draws = f"{result.samples:,} draws, seed {result.seed}."
    if result.method in ("form", "sorm"):
        return f"Method {result.method}, checked against {draws}"
    return f"Method {result.method}, {draws}"


def limits(result: Assessment, shown: ShownUnits) -> str:
    listed = [
        f"{label(name)} {describe(shown.entry(key, result.inputs[key]))}"
        for name in result.limit_states
        if (key := f"{name}.limit") in result.inputs
    ]
    if not listed:
        return ""
    return f"Limits: {'; '.join(listed)}. {MEASURES[result.case.choices['crack_width.measure']]}"


def cost_error(error: float, result: Assessment) -> str:
    """Draws that all agree do not make a cost exact."""
    return number(error or None, 2) if result.method != "deterministic" else "exact"


def cost_basis(prices: "Prices") -> str:
    price, share, interval, discount, inflation = (
        prices.case.quantities[f"cost.{key}"].internal_mean
        for key in ("repair_price", "repair_share", "repair_interval", "discount_rate", "inflation")
    )
    return (
        f"Costs count from an age of {prices.start:.4g} to {years(prices.end)}, discounted at "
        f"{100 * discount:g} % a year with {100 * inflation:g} % inflation. From "
        f"{label(prices.limit_state)} on, {percent(share)} of a spot is repaired every "
        f"{years(interval)}, at {price:,.10g} {prices.unit}."
    )


def describe(entry: Mapping[str, Any]) -> str:
    """An entry of a result's `inputs` in a few words."""
    if "formula" in entry:
        return str(entry["formula"])
    unit = f" × {entry['unit']}" if entry["unit"].startswith("1e") else f" {entry['unit']}".rstrip()
    if "values" in entry:
        return ", ".join(f"{value:g}" for value in entry["values"]) + unit
    if entry["distribution"] == "fixed":
        return f"{entry['mean']:g}{unit}"
    bounds = ", from {:g} to {:g}".format(*entry["bounds"]) if "bounds" in entry else ""
    moments = f"mean {entry['mean']:.4g}, sd {entry['sd']:.4g}{bounds}"
    return f"{entry['distribution']}, {moments}" + (f" ({entry['unit']})" if unit else "")


def rough_chance(probability: float) -> str:
    """A few hundred elements show neither certainty nor tenths of a percent."""
    if 0.01 <= probability <= 0.99:
        return f"{100 * probability:.0f} %"
    return "< 1 %" if probability < 0.01 else "> 99 %"
