"""The report of an assessment."""

from collections.abc import Iterator

from rebarlife.forecast.fronts import chloride_front
from rebarlife.forecast.results import Assessment
from rebarlife.report.assess import figures, histories, surface, tables
from rebarlife.report.assess.extent import extent_grids
from rebarlife.report.assess.updating import updating_grids
from rebarlife.report.common import cells
from rebarlife.report.common.sections import audit, rerun_sampled
from rebarlife.report.common.tables import limit_states_table
from rebarlife.report.media.document import Document, Section


def document(result: Assessment) -> Document:
    met = cells.meets_targets(result)
    states = result.limit_states.values()
    flags = ["--sensitivity"] * any(state.sensitivity for state in states)
    flags += ["--fit-ages"] * any(state.age_fits for state in states)
    again = rerun_sampled(result.case, result, "assess", *flags)
    sections = [*forecast_sections(result), *audit([result]), again]
    return Document(
        "Corrosion life assessment", result.name, result.verdict, sections, result.warnings, met
    )


def forecast_sections(result: Assessment) -> Iterator[Section]:
    yield Section("Results", grids=[limit_states_table(result)], panels=[figures.timeline(result)])
    if result.method != "deterministic":
        risk = [figures.probability(result), figures.reliability(result)]
        yield Section("Risk against age", panels=risk)
    extent = list(extent_grids(result))
    yield Section("Extent of damage", grids=extent, panels=list(surface.extent_panels(result)))
    yield Section("Half-cell survey", panels=list(surface.potential_maps(result)))
    updated = list(updating_grids(result))
    yield Section(
        "Prior against updated", grids=updated, panels=list(figures.before_and_after(result))
    )
    attack = histories.attack(result, chloride_front(result))
    yield Section("Attack and damage", panels=[*attack, *histories.damage(result)])
    drivers = [*tables.closed_form(result), *tables.sensitivities(result)]
    drivers += tables.design_points(result) if result.method in ("form", "sorm") else ()
    yield Section("What drives the result", grids=drivers, panels=list(figures.drivers(result)))
    yield Section("Distributions of the ages", grids=list(tables.age_fits(result)))
