"""A monitoring result as tables."""

from collections.abc import Iterator

import numpy as np

from rebarlife.analyses.monitor.results import LimitCurves, Location, Monitoring
from rebarlife.analyses.monitor.wording import amount
from rebarlife.forecast.words.spalling import SPALLING_WIDTH
from rebarlife.forecast.words.wording import label, percent
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common.cells import MEASURES, number
from rebarlife.report.media.grid import Grid

_FORMS = {"weibull": "Weibull", "frechet": "Fréchet"}
_LEAST_PF = 1e-6
_MOST_LOCATIONS = 20
_SHARES_OF_LIFE = (0.2, 0.4, 0.6, 0.8, 1.0)


def monitoring_grids(result: Monitoring, *, method: bool = True) -> list[Grid]:
    """In the order of the verdict. A trend that never leaves zero has nothing to show.

    A report leaves the `method` to its appendix.
    """
    gamma = [_gamma(result, method)] if any(result.gamma.trend.values) else []
    watched = [*_locations(result), *gamma, *_symptom(result)]
    if result.repair.failure == "gamma":
        return [*watched, *_repair(result)]
    return [*_repair(result), *watched]


def shown_amount(result: Monitoring, value: float) -> str:
    return amount(value, result.watched, result.case)


def with_shown_width(result: Monitoring, note: str) -> str:
    """A note that may speak of the width at which the cover spalls."""
    width = amount(SPALLING_WIDTH, "crack_width", result.case)
    return note.replace(f"crack width of {SPALLING_WIDTH:g} mm", f"crack width of {width}")


def symptom_unit(result: Monitoring) -> tuple[str, float]:
    """The unit in which fitted constants are shown, and the factor to it. A share has none."""
    to = ShownUnits.of(result.case).length
    return (to.name, to.factor) if result.watched == "crack_width" else ("", 1.0)


def _locations(result: Monitoring) -> Iterator[Grid]:
    if not result.locations:
        return
    is_fitted = result.gamma.reading_error is not None
    note = (
        "Ages and lives are in years. "
        + "The level is the last reading without its error and the season. " * is_fitted
        + "p10, p50 and p90 are the life left after the last reading, by the gamma process"
        + ", with the uncertainty of its fit" * is_fitted
        + ". R is the symptom reliability for that reading, and the symptom life is R times the "
        "design life; first-order values are in brackets."
    )
    if (more := len(result.locations) - _MOST_LOCATIONS) > 0:
        note += f" The spreadsheet and JSON also list the other {more:,}."
    readings = ("Last reading", "Level") if is_fitted else ("Last reading",)
    headers = ("Location", "Age", *readings, "p10", "p50", "p90", "R", "Symptom life")
    rows = [_location(result, location) for location in result.locations[:_MOST_LOCATIONS]]
    yield Grid("Locations, worst first", headers, rows, tuple(range(1, len(headers))), note)


def _location(result: Monitoring, location: Location) -> tuple[str, ...]:
    lives, adjusted = ["-"] * 3, ["-"] * 2
    if location.past_limit:
        lives[0] = "at limit"
    elif life := location.remaining_life:
        beyond = f"> {number(result.case.horizon)}"
        lives = [beyond if q is None else number(q) for q in (life.p10, life.p50, life.p90)]
    if symptom := location.symptom:
        adjusted = [
            f"{symptom.reliability:.2f} ({symptom.reliability_first_order:.2f})",
            f"{symptom.remaining_life:.1f} ({symptom.remaining_life_first_order:.1f})",
        ]
    readings = [shown_amount(result, location.value)]
    if result.gamma.reading_error is not None:
        readings.append(shown_amount(result, location.level))
    return location.name, number(location.age), *readings, *lives, *adjusted


def _gamma(result: Monitoring, method: bool) -> Grid:
    gamma, years = result.gamma, np.array(result.years)
    curves = [each for each in gamma.curves if each.by_age]
    shown = {int(np.abs(years - s * result.case.design_life).argmin()) for s in _SHARES_OF_LIFE}
    rows = [
        (
            number(years[index]),
            _trend(result, gamma.trend.values[index]),
            *(_pf(each.by_age[index]) for each in curves),
        )
        for index in sorted({*shown, len(years) - 1})
    ]
    headers = ("Age (years)", "Trend", *(curve_name(result, each) for each in curves))
    title = f"Gamma process for {label(result.watched)}"
    note = " ".join(how_fitted(result)) if method else MEASURES[result.measure]
    return Grid(title, headers, rows, tuple(range(len(headers))), note)


def _trend(result: Monitoring, value: float) -> str:
    if result.watched == "crack_width" and value > SPALLING_WIDTH:
        return f"> {shown_amount(result, SPALLING_WIDTH)}"
    return shown_amount(result, value)


def _pf(value: float) -> str:
    return f"< {percent(_LEAST_PF)}" if 0 < value < _LEAST_PF else percent(value)


def how_fitted(result: Monitoring) -> Iterator[str]:
    gamma, trend = result.gamma, result.gamma.trend
    name, factor = symptom_unit(result)
    per, unit = (f" per {name}", f"in {name}") if name else ("", "as a share")
    if trend.offset is None or trend.coefficient is None:
        yield "The trend is the forecast at the median inputs."
    else:
        power = "t" if trend.exponent == 1 else f"t^{trend.exponent:.3g}"
        yield (
            f"The trend, fitted to the readings, is {factor * trend.coefficient:.3g} {power} "
            f"{'-' if trend.offset < 0 else '+'} {factor * abs(trend.offset):.3g}, "
            f"{unit} at t years."
        )
    if trend.exponent_interval:
        yield "The exponent's 95 % interval is {:.2g} to {:.2g}.".format(*trend.exponent_interval)
    rate = gamma.rate and gamma.rate / factor
    if gamma.rate_interval:
        low, high = (end and end / factor for end in gamma.rate_interval)
        span = f"{number(low)} to {number(high)}" if high else f"{number(low)} or more"
        yield f"The fitted rate is {number(rate)}{per} (95 % interval: {span})."
    elif gamma.rate:
        yield f"The rate, {number(rate)}{per}, is the case's."
    if gamma.increments and gamma.resolution:
        step = shown_amount(result, gamma.resolution)
        yield f"The fit takes {gamma.increments:,} steps between readings, as rounded to {step}."
    if gamma.reading_error:
        error = shown_amount(result, float(f"{gamma.reading_error:.2g}"))
        yield f"A reading's error is {error} (sd)."
    if swing := max((each.swing or 0 for each in result.locations), default=0):
        most = shown_amount(result, float(f"{swing:.2g}"))
        yield f"A seasonal swing of up to ± {most} is taken out."
    if result.watched == "bond_loss":
        yield "Losses are shares of the bond when the surface cracked."
    yield MEASURES[result.measure]


def curve_name(result: Monitoring, curves: LimitCurves, *, in_sheet: bool = False) -> str:
    is_bare = curves.stirrups != result.gamma.curves[0].stirrups
    limit = amount(curves.limit, result.watched, None if in_sheet else result.case)
    return f"pf, {limit}{', no stirrups' * is_bare}"


def _symptom(result: Monitoring) -> Iterator[Grid]:
    symptom = result.symptom
    if not symptom.rates:
        return
    ages = np.array(symptom.ages)
    shown = sorted({int(np.abs(ages - s * result.case.design_life).argmin()) for s in (0.4, 0.8)})
    rows = [
        (
            number(rate.corrosion_rate),
            "" if rate.kind == "comparison" else rate.kind,
            number(rate.scale),
            *(
                f"{rate.remaining_life[i]:.1f} ({rate.remaining_life_first_order[i]:.1f})"
                for i in shown
            ),
        )
        for rate in sorted(symptom.rates, key=lambda rate: rate.corrosion_rate)
    ]
    fits = "; ".join(
        f"{_FORMS[fit.form]} scale {number(fit.scale)}, shape {number(fit.shape)}, "
        f"R² {number(fit.r_squared)}"
        for fit in symptom.fits
    )
    lives = (f"Life left at {number(ages[i])} years" for i in shown)
    yield Grid(
        f"Symptom reliability, {_FORMS[symptom.form]} form",
        ("Corrosion (µA/cm²)", "", "Scale", *lives),
        rows,
        (0, 2, 3, 4),
        f"{fits}. Lives are in years, with first-order values in brackets. This ranks the element "
        "against its design expectation, and is no failure probability.",
    )


def _repair(result: Monitoring) -> Iterator[Grid]:
    repair = result.repair
    if not repair.plans:
        return
    rows: list[tuple[str, ...]] = [
        (
            percent(plan.discount_rate),
            "at failure" if plan.age is None else number(plan.age),
            "-" if plan.pf is None else percent(plan.pf),
            number(plan.cost),
            number(plan.waiting_cost),
            percent(plan.saving),
        )
        for plan in repair.plans
    ]
    failure = f"the {label(repair.failure or '')} limit state"
    if repair.failure == "gamma":
        failure = f"the gamma process reaching {shown_amount(result, result.limit)}"
    yield Grid(
        "Repair",
        ("Discount rate", "Age (years)", "pf by then", "Cost a year", "If waiting", "Saving"),
        rows,
        tuple(range(6)),
        f"Failure is {failure}. Each repair makes the element as new. Costs are expected values, "
        "in the currency of the case.",
    )
