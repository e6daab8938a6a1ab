"""How often two standard errors of `assess` hold the true pf: python -m scripts.coverage_sampling.

The truth is plain Monte Carlo in double precision, with 2^26 draws. This takes ten minutes.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import rebarlife
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema.keys import lognormal

SEEDS = 400
TRUTH = 1 << 26
_CARBONATING = {
    "carbonation.inverse_resistance": lognormal(1600, 1, "(mm2/year)/(kg/m3)"),
    "carbonation.humidity": "70 %",
    "carbonation.curing": "7 day",
}
CASES = {
    "Tunnel": ("tunnel-segment", {}, 0.01),
    "Tunnel, 42 mm": ("tunnel-segment", {"element.cover.mean": 42}, 0.01),
    "Tunnel, 65 mm": ("tunnel-segment", {"element.cover.mean": 65}, 0.02),
    "Cracked tunnel": ("tunnel-segment-cracked", {"cracks.approach": "composite-ageing"}, 0.02),
    "Tunnel where carbonation adds 2 %": ("tunnel-segment", _CARBONATING, 0.02),
    "Pier": ("bridge-pier", {}, 0.02),
}


def case_of(name: str, overrides: dict[str, object]) -> Case:
    return Case.from_text(rebarlife.example(name)).with_overrides(overrides)


def coverage(title: str) -> str:
    """At half the design life, at the design life, and at twice that."""
    name, overrides, tolerance = CASES[title]
    case = case_of(name, overrides)
    years = [round(case.design_life * share) - 1 for share in (0.5, 1, 2)]
    truth = rebarlife.assess(case, method="monte-carlo", samples=TRUTH, seed=10**6).limit_states
    runs = [rebarlife.assess(case, tolerance=tolerance, seed=seed) for seed in range(SEEDS)]
    lines = [f"{title}: {np.mean([run.samples for run in runs]):,.0f} draws"]
    for state, true in truth.items():
        pf, error = (
            np.array([getattr(run.limit_states[state], curve) for run in runs])[:, years]
            for curve in ("pf_curve", "pf_error_curve")
        )
        true_pf, true_error = np.array([true.pf_curve, true.pf_error_curve])[:, years]
        held = (np.abs(pf - true_pf) <= 2 * np.hypot(error, true_error)).mean(axis=0)
        scatter = pf.std(axis=0) / pf.mean(axis=0)
        shown = (
            f"{100 * a:.1f} % (sd {100 * b:.2f} %)" for a, b in zip(held, scatter, strict=True)
        )
        lines.append(f"  {state}, pf {true.pf:.2g}: {', '.join(shown)}")
    return "\n".join(lines)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        print(*pool.map(coverage, CASES), sep="\n")
