"""The report of an assessment."""

from collections.abc import Iterator
from itertools import islice

from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.wording import reported
from rebarlife.report.assess import advice, figures, histories, surface, tables
from rebarlife.report.assess.extent import extent_grids, extent_method
from rebarlife.report.assess.updating import updating_grids, updating_notes
from rebarlife.report.common import cells
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, method, rerun_sampled
from rebarlife.report.common.tables import limit_states_table
from rebarlife.report.media import marks
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Document, Section


def document(result: Assessment) -> Document:
    states = result.limit_states.values()
    flags = ["--sensitivity"] * any(state.sensitivity for state in states)
    flags += ["--fit-ages"] * any(state.age_fits for state in states)
    again = rerun_sampled(result.case, result, "assess", *flags)
    first, *others = leading_panels(result)
    results = Section("Results", grids=[limit_states_table(result, method=False)], panels=others)
    return for_client(
        "Corrosion life assessment",
        result.name,
        result.verdict,
        result.warnings,
        advice.page_one(result, first),
        [results, *forecast_sections(result)],
        [*method_sections(result), *audit([result]), again],
        targets_met=cells.meets_targets(result),
        spare_panels=spare_panels(result),
    )


def leading_panels(result: Assessment) -> list[Panel]:
    """The first is for page one. A single bar says less than its curve."""
    panels = [figures.timeline(result)]
    if figures.has_risk_to_show(result):
        panels = [*panels * (not _has_one_state(result)), figures.probability(result)]
    return [*islice(surface.extent_panels(result), _shown_of_extent(result)), *panels]


def _shown_of_extent(result: Assessment) -> int:
    """How many of its figures: the damaged share, unless that is a flat line."""
    extent = result.extent
    return int(bool(extent and not marks.is_flat([extent.mean, extent.p90], extent.limit)))


def _has_one_state(result: Assessment) -> bool:
    return len(reported(result.case, result.limit_states)) == 1


def forecast_sections(result: Assessment) -> Iterator[Section]:
    yield Section("Extent of damage", grids=list(extent_grids(result, method=False)))
    yield Section("Half-cell survey", panels=list(surface.potential_maps(result)))
    changes = list(islice(figures.before_and_after(result), int(figures.has_risk_to_show(result))))
    yield Section("What the inspections change", grids=list(updating_grids(result)), panels=changes)
    panels = [*histories.attack(result), *histories.damage(result)]
    yield Section("Attack and damage", panels=panels)
    yield Section("What drives the result", panels=list(figures.drivers(result)))


def method_sections(result: Assessment) -> Iterator[Section]:
    states = result.limit_states.values()
    by_form = any(state.importance and state.method != "closed-form" for state in states)
    shares = ["Shares of the uncertainty are FORM's importance factors, α²."] * by_form
    yield method(result, *shares, *updating_notes(result), *extent_method(result))
    drivers = [*tables.closed_form(result), *tables.sensitivities(result)]
    drivers += tables.design_points(result) if result.method in ("form", "sorm") else ()
    yield Section("Sensitivity", grids=drivers)
    yield Section("Distributions of the ages", grids=list(tables.age_fits(result)))


def spare_panels(result: Assessment) -> Iterator[Panel]:
    """Those that repeat another figure or a table, or that no decision needs."""
    if figures.has_risk_to_show(result):
        yield figures.reliability(result)
        if _has_one_state(result):
            yield figures.timeline(result)
    elif result.method != "deterministic":
        yield figures.probability(result)
    yield from islice(surface.extent_panels(result), _shown_of_extent(result), None)
    yield from islice(figures.before_and_after(result), 1, None)
    yield from histories.damage(result, spare=True)
