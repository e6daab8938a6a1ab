"""Results as rows of plain values, for spreadsheets. A CSV file takes the first sheet."""

from collections.abc import Sequence

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.fit import Fit
from rebarlife.analyses.sweep import Sweep
from rebarlife.forecast.results import Assessment, LimitStateResult
from rebarlife.report import grids
from rebarlife.report.media.spreadsheets import Sheet
from rebarlife.version import __version__

_STATE_HEADERS = (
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
)
_UNITS = (
    dict.fromkeys(("steel_loss", "crack_width", "depth", "cover", "bar_diameter"), "mm")
    | dict.fromkeys(("displacement", "measured", "predicted", "thickness"), "mm")
    | dict.fromkeys(("strength", "tensile_strength", "modulus", "pressure"), "MPa")
    | dict.fromkeys(("age", "time_to_cracking"), "years")
    | dict.fromkeys(("apparent_diffusion", "apparent_diffusion_error"), "m2/s")
)


def _with_unit(name: str, header: str = "") -> str:
    return (header or name) + (f" ({_UNITS[name]})" if name in _UNITS else "")


def _state_cells(name: str, state: LimitStateResult) -> tuple[object, ...]:
    plain = (getattr(state, header.split()[0]) for header in _STATE_HEADERS[1:-2])
    return name, *plain, state.time.mean, state.time.cov


def notes(name: str, lines: Sequence[str], warnings: Sequence[str]) -> Sheet:
    rows = [("name", name), *(("note", line) for line in lines if line), ("version", __version__)]
    return Sheet("Notes", ("kind", "text"), [*rows, *(("warning", text) for text in warnings)])


def _columns(name: str, columns: dict[str, Sequence[object]]) -> Sheet:
    return Sheet(name, list(columns), list(zip(*columns.values(), strict=True)))


def _curves(result: Assessment) -> Sheet:
    columns: dict[str, Sequence[object]] = {"age (years)": result.years}
    for name, state in result.limit_states.items():
        columns[f"pf_{name}"] = state.pf_curve
        columns[f"pf_error_{name}"] = state.pf_error_curve or [None] * len(result.years)
    for name, band in result.histories.by_age.bands.items() if result.histories else ():
        shown = name.replace(
            "crack_width", f"crack_width_{result.case.choices['crack_width.measure']}"
        )
        columns |= {_with_unit(name, f"{shown}_{p}"): values for p, values in vars(band).items()}
    return _columns("Curves", columns)


def _updating(result: Assessment) -> list[Sheet]:
    if not (updating := result.updating):
        return []
    fields = list(updating.observations[0])
    return [
        Sheet(
            "Before inspection", _STATE_HEADERS, [_state_cells(*i) for i in updating.prior.items()]
        ),
        Sheet("Observations", fields, [[one[f] for f in fields] for one in updating.observations]),
    ]


def assessment(result: Assessment) -> list[Sheet]:
    states = [_state_cells(*item) for item in result.limit_states.items()]
    inputs = grids.inputs(result)
    return [
        _curves(result),
        Sheet("Limit states", _STATE_HEADERS, states),
        Sheet("Inputs", inputs.headers, inputs.rows),
        *_updating(result),
        notes(result.name, [result.verdict, grids.limit_states(result).note], result.warnings),
    ]


def comparison(result: Comparison) -> list[Sheet]:
    rows = [
        (entry.approach, entry.scope, *_state_cells(*item), entry.caveat)
        for entry in result.approaches
        for item in entry.assessment.limit_states.items()
    ]
    curves: dict[str, Sequence[object]] = {"age (years)": result.approaches[0].assessment.years}
    curves |= {f"pf {e.approach}, {e.scope}": e.depassivation.pf_curve for e in result.approaches}
    return [
        Sheet("Approaches", ("approach", "scope", *_STATE_HEADERS, "caveat"), rows),
        _columns("Depassivation curves", curves),
        notes(result.case.name, [result.verdict, *grids.comparison_notes(result)], result.warnings),
    ]


def sweep(result: Sweep) -> list[Sheet]:
    rows = [
        (*point.values.values(), *_state_cells(*item))
        for point in result.points
        for item in point.assessment.limit_states.items()
    ]
    return [
        Sheet("Sweep", (*grids.sweep_headers(result), *_STATE_HEADERS), rows),
        notes(result.case.name, [grid.note for grid in grids.sweep(result)], result.warnings),
    ]


def design(result: Design) -> list[Sheet]:
    fields = ("key", "value", "value_error", "unit", "bound", "best", "governing")
    *tables, _ = assessment(result.assessment)
    lines = [result.verdict, grids.design(result).note]
    solution = Sheet("Design", fields, [[getattr(result, field) for field in fields]])
    return [solution, *tables, notes(result.case.name, lines, result.warnings)]


def fit(result: Fit) -> list[Sheet]:
    cores = [profile.to_dict() for profile in result.profiles]
    points = [
        {"name": core["name"], "age": core["age"], "unit": core["unit"], **point}
        for core in cores
        for point in core.pop("points")
    ]
    tables = [
        Sheet(name, list(map(_with_unit, records[0])), [list(one.values()) for one in records])
        for name, records in (("Cores", cores), ("Readings", points))
        if records
    ]
    return [*tables, notes(result.file, [*result.notes, result.toml or ""], result.warnings)]


def calibration(result: Calibration) -> list[Sheet]:
    columns: dict[str, Sequence[object]] = {
        "fitted (mm)" if name == "fitted" else _with_unit(name): values
        for name, values in result.points.items()
    }
    return [_columns("Points", columns), notes("Calibration", [result.toml], result.warnings)]
