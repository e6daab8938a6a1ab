"""Results as rows of plain values, for spreadsheets."""


from rebarlife.analyses.results import LimitStateResult
from rebarlife.analyses.sweep import Sweep
from rebarlife.report.grids import sweep_headers
from rebarlife.report.spreadsheets import Sheet

_STATE_HEADERS = (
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


def _state_cells(state: LimitStateResult) -> tuple[object, ...]:
    plain = (getattr(state, header.split()[0]) for header in _STATE_HEADERS[:-2])
    return *plain, state.time.mean, state.time.cov


def sweep_sheet(result: Sweep) -> Sheet:
    rows = [
        (*point.values.values(), name, *_state_cells(state))
        for point in result.points
        for name, state in point.assessment.limit_states.items()
    ]
    return Sheet("Sweep", (*sweep_headers(result), "limit_state", *_STATE_HEADERS), rows)
