import re

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.analyses.assess.sensitivity import COMMON
from support import load

COVER, DIFFUSION = np.sqrt(4 * np.log1p(0.15**2)), np.sqrt(np.log1p(0.2**2))
"""What each normal adds to the logarithm of the age."""


def sensitivity(case):
    result = rebarlife.assess(case, sensitivity=True, tolerance=0.04)
    return result.limit_states["depassivation"]


@pytest.mark.parametrize("design_life", [5, 2.5])
def test_after_a_cover_survey_it_agrees_with_the_closed_form(design_life):
    z, variance = stats.norm.ppf((np.arange(50) + 0.5) / 50) / 2**0.5, np.log1p(0.15**2)
    covers = 50 * np.exp(variance**0.5 * z - variance / 2)
    changes = {
        "design_life": f"{design_life} year",
        "element.cover": {"distribution": "lognormal", "mean": 50, "cov": 0.15, "unit": "mm"},
        "chloride.diffusion.cov": 0.2,
        "chloride.surface": "5 kg/m3",
        "chloride.critical": "0.8 kg/m3",
        "inspection.scatter": "fixed",
        "observation": [{"kind": "cover", "value": f"{c} mm", "sd": "0.1 mm"} for c in covers],
    }
    state = sensitivity(load("fick-initiation", changes))
    pf, parts = state.pf, np.array([COVER**2 * (1 + 1 / 51) / 2, DIFFUSION**2])
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)

    def explained(part):
        share = part / parts.sum()
        given = stats.norm.cdf((stats.norm.ppf(pf) - share**0.5 * nodes) / (1 - share) ** 0.5)
        return np.average(given**2, weights=weights) - pf**2

    indices = state.sensitivity.indices
    assert set(indices) == {"element.cover", "chloride.diffusion"}
    for key, own, other in zip(sorted(indices), parts[::-1], parts, strict=True):
        assert indices[key].first_order == pytest.approx(explained(own) / (pf - pf**2), abs=0.02)
        assert indices[key].total == pytest.approx(1 - explained(other) / (pf - pf**2), abs=0.02)

    # The cover still has the larger share, but another survey would add nothing.
    advice = state.sensitivity.advice
    assert advice.startswith("Measuring chloride.diffusion")
    move = float(re.search(r"about (\S+) percentage points", advice)[1]) / 100
    assert move == pytest.approx(explained(parts[1] / 2) ** 0.5, rel=0.15)


def test_inputs_that_a_core_ties_together_share_an_entry():
    state = sensitivity(load("fick-inspected", {"inspection.correlation": 1}))
    indices = state.sensitivity.indices
    assert indices["chloride.diffusion"].total < 0.001
    assert indices[COMMON].total > 0.1
    assert state.sensitivity.advice.startswith("Measuring element.cover")
