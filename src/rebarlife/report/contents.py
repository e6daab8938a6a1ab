"""The report of each analysis of a case."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.monitor.results import Monitoring
from rebarlife.analyses.portfolio.results import Portfolio
from rebarlife.analyses.sweep import Sweep
from rebarlife.forecast.results import Assessment
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.writing import as_typed
from rebarlife.report import cells, grids, references
from rebarlife.report.figures import life, studies
from rebarlife.report.figures import monitoring as watched
from rebarlife.report.figures.portfolio import outlook
from rebarlife.report.media.document import Document, Section
from rebarlife.report.monitoring import monitoring_grids
from rebarlife.report.portfolio import portfolio_grids
from rebarlife.report.updating import updating_grids
from rebarlife.version import __version__

_MOST_ROWS = 200
_PRESETS = "Values marked preset are for orientation, until tests replace them."


def assessment(result: Assessment) -> Document:
    met = cells.meets_targets(result)
    states = result.limit_states.values()
    flags = ["--sensitivity"] * any(state.sensitivity for state in states)
    flags += ["--fit-ages"] * any(state.age_fits for state in states)
    sections = [*_forecast(result), *audit([result]), _rerun(result.case, result, "assess", *flags)]
    return Document(
        "Corrosion life assessment", result.name, result.verdict, sections, result.warnings, met
    )


def comparison(result: Comparison) -> Document:
    results = [entry.assessment for entry in result.approaches]
    sections = [
        Section(
            "Results", grids=[*grids.comparison(result)], items=[*grids.comparison_notes(result)]
        ),
        Section("The spread between the approaches", panels=list(studies.comparison(result))),
        *audit(results, varied=("cracks.approach", "cracks.scope")),
        _rerun(result.case, results[0], "compare"),
    ]
    kind = "Comparison of crack approaches"
    return Document(kind, result.case.name, result.verdict, sections, result.warnings)


def sweep(result: Sweep) -> Document:
    results = [point.assessment for point in result.points]
    options = []
    for key in result.units:
        values = dict.fromkeys(as_typed(point.values[key]) for point in result.points)
        separator = ";" if any("," in value for value in values) else ","
        options += ["--vary", f"{key}={separator.join(values)}"]
    sections = [
        Section("Trends", panels=list(studies.sweep(result))),
        Section("Results", grids=list(grids.sweep(result))),
        *audit(results, varied=list(result.units)),
        _rerun(result.case, results[0], "sweep", *options),
    ]
    verdict = grids.sweep_verdict(result)
    return Document("Parameter study", result.case.name, verdict, sections, result.warnings)


def design(result: Design) -> Document:
    at_best = result.assessment
    _, *later = _forecast(at_best)
    panels = [life.timeline(at_best), studies.design(result)]
    sections = [
        Section("Results", grids=[grids.design(result)], panels=panels),
        *later,
        *audit([at_best]),
        _rerun(result.case, at_best, "design", "--solve", result.key),
    ]
    met = cells.meets_targets(at_best)
    return Document(
        "Durability design", result.case.name, result.verdict, sections, result.warnings, met
    )


def monitoring(result: Monitoring) -> Document:
    case = result.case
    sections = [
        Section("Results", result.notes, monitoring_grids(result)),
        Section("The gamma process", panels=list(watched.gamma(result))),
        Section("Symptom reliability", panels=list(watched.symptom(result))),
        Section("When to repair", panels=list(watched.repair(result))),
        *audit([result]),
        rerun(case, ["monitor"]),
    ]
    return Document("Monitoring", case.name, result.verdict, sections, result.warnings)


def portfolio(result: Portfolio) -> Document:
    table = PurePath(result.file).name
    options = ["--samples", str(result.samples), "--seed", str(result.seed)]
    options += ["--year", str(result.years[0]), "--output", "ranked.xlsx"]
    sections = [
        Section("Outlook", panels=list(outlook(result)), items=result.notes),
        Section("Results", grids=portfolio_grids(result, _MOST_ROWS)),
        rerun(result.base, ["portfolio", table, "--base"], *options),
    ]
    return Document("Ranking of a network", table, result.verdict, sections, result.warnings)


def _forecast(result: Assessment) -> Iterator[Section]:
    yield Section("Results", grids=[grids.limit_states(result)], panels=[life.timeline(result)])
    if result.method != "deterministic":
        risk = [life.probability(result), life.reliability(result)]
        yield Section("Risk against age", panels=risk)
    updated = list(updating_grids(result))
    yield Section(
        "Prior against updated", grids=updated, panels=list(life.before_and_after(result))
    )
    yield Section("Attack and damage", panels=[*life.attack(result), *life.damage(result)])
    tables = [*grids.closed_form(result), *grids.sensitivities(result)]
    tables += grids.design_points(result) if result.method in ("form", "sorm") else ()
    yield Section("What drives the result", grids=tables, panels=list(life.drivers(result)))
    yield Section("Distributions of the ages", grids=list(grids.age_fits(result)))


def audit(
    results: Sequence[Assessment | Monitoring], varied: Sequence[str] = ()
) -> Iterator[Section]:
    """Inputs and models. A key whose value differs between the results is shown as varied."""
    values: dict[tuple[str, ...], tuple[str, ...]] = {}
    for table in map(grids.inputs, results):
        for key, value, source in table.rows:
            name = (key, value) if key == "correlation" else (key,)
            same = values.get(name, (key, value))[1] == value and key not in varied
            values[name] = (key, value if same else "varied", source)
    inputs = table._replace(rows=list(values.values()))
    models = references.models(results)
    has_presets = any(source.startswith("preset") for *_, source in inputs.rows)
    yield Section("Inputs", [_PRESETS] * has_presets, [inputs])
    yield Section("Models", grids=[models], items=references.works_cited(models, inputs))


def _rerun(case: Case, result: Assessment, command: str, *options: str) -> Section:
    asked = {name: value for name, value in vars(result.settings).items() if value is not None}
    settings = [word for name, value in asked.items() for word in (f"--{name}", str(value))]
    return rerun(case, [command], *options, *settings)


def rerun(case: Case, command: Sequence[str], *options: str) -> Section:
    file = PurePath(case.file).name
    changes = [word for item in _assignments(case.overrides) for word in ("--set", item)]
    line = shlex.join(["rebarlife", *command, file, *changes, *options])
    text = f"With rebarlife {__version__}, save the case below as {file} and run this command."
    if command[0] in ("monitor", "portfolio") or "inspection" in case.tables:
        text += " Put its tables beside it, and add any options that were needed to read them."
    return Section("To run it again", [text], code=[line, case.text])


def _assignments(overrides: Mapping[str, object]) -> Iterator[str]:
    return (f"{key}={as_typed(value)}" for key, value in overrides.items())
