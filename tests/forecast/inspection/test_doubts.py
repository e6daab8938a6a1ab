"""Readings that the model cannot give, and kinds of observation that contradict each other."""

import re

import numpy as np
import pytest
from scipy import stats

import rebarlife
from rebarlife.chain.updating import predictive
from support import load, refusal

QUICK = {"samples": 4096, "tolerance": 0.08}
AT_4 = {"age": "4 year", "depth": "20 mm", "sd": "0.1 kg/m3"}


def contradictions(case):
    warnings = rebarlife.assess(case, **QUICK).warnings
    return [each for each in warnings if "kinds of observation contradict" in each]


@pytest.fixture
def no_sampling(monkeypatch):
    monkeypatch.setattr(predictive, "blocks_of", lambda *_: pytest.fail("it sampled"))


def test_sawn_cracks_are_refused_by_row_and_column(no_sampling):
    message = refusal(rebarlife.assess, load("sawn-cracks"))
    assert re.search(r'row \d, column B \("Crack width \(mm\)"\): .* cannot give', message)


@pytest.mark.parametrize(
    ("reading", "words"),
    [
        ({"kind": "cover", "value": "45 cm", "sd": "2 mm"}, "cover reading of 45 cm"),
        ({"kind": "chloride", "value": "7 kg/m3"} | AT_4, "7 kg/m3 at an age of 4 years"),
        ({"kind": "chloride", "value": ">7 kg/m3"} | AT_4, "above 7 kg/m3"),
        ({"kind": "corroding", "value": False, "age": "900 year"}, '"no" for corroding'),
    ],
)
def test_other_readings_out_of_reach_are_refused(no_sampling, reading, words):
    changes = {"chloride.surface": "5 kg/m3", "chloride.critical": "0.8 kg/m3"}
    case = load("fick-initiation", changes | {"observation": [reading]})
    assert words in refusal(rebarlife.assess, case)


def test_a_prior_that_was_far_too_tight_is_corrected_and_not_refused():
    values = [20, 35, 50, 65, 80] * 15
    covers = [{"kind": "cover", "value": f"{value} mm", "sd": "2 mm"} for value in values]
    case = load("fick-initiation", {"observation": covers, "element.cover.sd": 0.25})
    updated = rebarlife.assess(case, **QUICK).updating.inputs["element.cover"].updated
    assert 10 * updated.sd == pytest.approx(np.std(values), rel=0.15)


def test_the_surveyed_deck_gives_both_figures():
    (warning,) = contradictions(load("surveyed-deck"))
    implied = re.search(r"covers and cores imply (\S+) % .* at 35 years.* 100 found 3 %", warning)
    files = [{"file": "surveyed-deck-cores.csv", "age": "35 year"}, "surveyed-deck-cover.csv"]
    without = load("surveyed-deck", {"inspection.files": files, "design_life": "35 year"})
    state = rebarlife.assess(without, samples=16384, tolerance=0.04).limit_states["cover_cracking"]
    assert float(implied[1]) == pytest.approx(100 * state.pf, abs=2)


@pytest.mark.parametrize(("yes", "is_doubted"), [(2, True), (30, False), (57, True)])
def test_findings_are_held_against_the_covers(yes, is_doubted):
    # The front is at 50 mm after 6.7 years, and so are half of these covers.
    values = 50 + 5 * stats.norm.ppf((np.arange(40) + 0.5) / 40)
    observations = [{"kind": "cover", "value": f"{value} mm", "sd": "1 mm"} for value in values]
    observations += [{"kind": "corroding", "age": "6.7 year", "value": i < yes} for i in range(60)]
    changes = {"chloride.surface": "5 kg/m3", "chloride.critical": "0.8 kg/m3"}
    changes |= {"chloride.diffusion.cov": 0.1, "observation": observations}
    found = contradictions(load("fick-initiation", changes))
    assert len(found) == is_doubted
    for warning in found:
        assert float(re.search(r"imply (\S+) %", warning)[1]) == pytest.approx(50, abs=5)
        assert "distrust the update" in warning


def test_crack_widths_are_held_against_the_corrosion_rates():
    rates = [{"kind": "corrosion_rate", "value": "0.1 uA/cm2", "sd": "0.02 uA/cm2"}] * 3
    crack = {"kind": "crack_width", "age": "25 year", "sd": "0.1 mm"}
    cracks = [crack | {"value": f"{width} mm"} for width in (0.5, 0.6, 0.55, 0.5)]
    (warning,) = contradictions(load("bridge-pier", {"observation": rates + cracks}))
    assert re.search("rates imply a mean crack width of .* found 0.54 mm", warning)
