"""How often two standard errors of `assess` hold the true pf.

Run `python -m scripts.coverage_sampling`; it rewrites its part of docs/background/validation.md.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import rebarlife
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema.keys import lognormal
from scripts.page_parts import write_part

SEEDS = 400
_TRUTH = 1 << 24
_CARBONATING = {
    "carbonation.inverse_resistance": lognormal(1600, 1, "(mm2/year)/(kg/m3)"),
    "carbonation.humidity": "70 %",
    "carbonation.curing": "7 day",
}
_CASES = {
    "Tunnel, tolerance 1 %": ("tunnel-segment", {}, 0.01),
    "Tunnel with 65 mm of cover": ("tunnel-segment", {"element.cover.mean": 65}, 0.02),
    "Cracked tunnel": ("tunnel-segment-cracked", {"cracks.approach": "composite-ageing"}, 0.02),
    "Tunnel where carbonation adds 2 % to pf": ("tunnel-segment", _CARBONATING, 0.02),
    "Pier": ("bridge-pier", {}, 0.02),
}
_YEARS = (25, 50, 100)


def _rows(title: str) -> str:
    name, overrides, tolerance = _CASES[title]
    case = Case.from_text(rebarlife.example(name)).with_overrides(overrides)
    truth = rebarlife.assess(case, method="importance", samples=_TRUTH, seed=SEEDS).limit_states
    runs = [rebarlife.assess(case, tolerance=tolerance, seed=seed) for seed in range(SEEDS)]
    at, rows = np.subtract(_YEARS, 1), ""
    for state, true in truth.items():
        pf, error = (
            np.array([getattr(run.limit_states[state], curve) for run in runs])[:, at]
            for curve in ("pf_curve", "pf_error_curve")
        )
        held = np.mean(np.abs(pf - np.array(true.pf_curve)[at]) <= 2 * error, axis=0)
        what = f"{title}, {state.replace('_', ' ')}" if len(truth) > 1 else title
        shares = " | ".join(f"{100 * share:.0f} %" for share in held)
        scatter = 100 * pf[:, 1].std() / true.pf
        rows += f"| {what} | {100 * true.pf:.2g} % | {scatter:.2f} % | {shares} |\n"
    return rows


def _section() -> str:
    with ProcessPoolExecutor(2) as pool:
        rows = "".join(pool.map(_rows, _CASES))
    return f"""### Sampling errors

How often two standard errors of `assess` hold the pf of a run with {_TRUTH:,} draws, over
{SEEDS} seeds (`python -m scripts.coverage_sampling`). It should be 94.6 %, and the count errs
by one point. The tests do the same against quadrature. The error of a
[minor second mode](methods.md#how-rare-failures-are-found) is too small.

| Case | pf at 50 years | Its scatter over the seeds | Held at 25 years | 50 | 100 |
|---|---|---|---|---|---|
{rows}"""


if __name__ == "__main__":
    write_part("sampling", _section())
