"""Where options, treatments, observations and studies meet."""

from types import SimpleNamespace

import numpy as np
import pytest

import rebarlife
from rebarlife.chain import Chain
from rebarlife.forecast.audit import input_warnings
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.summary import limit_states
from rebarlife.inputs.observations.gathering import observations_of
from rebarlife.probability.sampling.tally import Outcome
from support import load, refusal

SEALER = {"kind": "sealer", "age": "20 year", "life": "10 year"}
CURRENT = SEALER | {"kind": "cathodic-protection"}
OVERLAY = {"kind": "overlay", "age": "15 year", "thickness": "30 mm"}
OVERLAY |= {"diffusion": "2e-12 m2/s", "ageing": 0.4}
NITRITE = {"inhibitor.type": "calcium-nitrite", "inhibitor.dose": "15 l/m3"}


def said(warnings, words):
    return any(words in warning for warning in warnings)


def test_a_failing_draw_of_little_weight_does_not_lower_the_bound():
    tally = LifeTally(Chain(load("deck")), "sobol")
    tally.update = SimpleNamespace(effective_size=1000)
    ages, weights = np.full(4096, 99.0), np.ones(4096)
    ages[0], weights[0] = 10, 1e-4
    for one in tally.ages.values():
        one.add([Outcome(ages)], weights)
    state = limit_states(tally, 0.02)["depassivation"]
    assert state.pf < 1e-7
    assert state.pf_upper == pytest.approx(3 / 1000)


@pytest.mark.parametrize(
    ("changed", "by_option", "is_lost"),
    [
        ({"element.cover.mean": 50}, {"element.cover.mean": 70}, True),
        ({"element.cover.sd": 5}, {"element.cover": "70 mm"}, True),
        ({"element.cover.sd": 5}, {"element.cover.cov": 0.2}, True),
        ({"element.cover.sd": 5}, {"element.cover.mean": 70}, False),
    ],
)
def test_an_override_that_an_option_sets_again_is_named(changed, by_option, is_lost):
    case = load("deck", {"option": [{"name": "Deeper", "set": by_option}]} | changed)
    warnings = rebarlife.choose(case, samples=64, tolerance=0.1).decisive
    assert said(warnings, 'the option "Deeper" sets this itself') == is_lost
    assert said(warnings, "in place of the distribution") == ("element.cover" in by_option)


def test_a_varied_key_that_the_option_sets_again_is_named():
    vary = {"steel.type": ["black", "stainless"], "option.1.cost": [5]}
    assert said(rebarlife.sweep(load("garage"), vary).warnings, "option.1.set.steel.type")


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("option.1.cost", "break-even"),
        ("cost.repair_price", "break-even"),
        ("option.2.treatments.1.thickness", "without its options"),
        ("option.1.set.element.cover", "without its options"),
    ],
)
def test_design_says_where_to_take_a_price_or_an_option(key, words):
    assert words in refusal(rebarlife.design, load("deck"), key)


def test_a_cover_beside_an_overlay_is_said_to_be_as_built():
    # Too little chloride to corrode, which spares the finite volumes.
    case = load("deck", {"treatment": [OVERLAY], "chloride.surface": "0.1 % binder"})
    swept = rebarlife.sweep(case, {"element.cover": ["50 mm"]}, samples=64)
    assert said(swept.warnings, "the cover as built")
    found = rebarlife.design(case, "element.cover", samples=64)
    assert said(found.warnings, "the cover as built")


@pytest.mark.parametrize(("start", "today"), [(20, 20), (0, None)])
def test_the_extent_counts_from_where_the_costs_do(start, today):
    case = load("garage", {"extent.limit": "10 %", "cost.from_age": start})
    extent = rebarlife.assess(case).extent
    assert extent.today == today
    assert [one.age - start for one in extent.outlook] == [0, 5, 10, 20]


def test_a_sealed_element_is_followed_to_its_age_however_old(write):
    # Bare, this corrodes at 63.95 (85 / 55)^(2 / 0.6) = 273 years; sealed, too little is inside.
    fixed = {"element.cover": "85 mm", "chloride.diffusion": "8e-12 m2/s", "chloride.ageing": 0.4}
    fixed |= {"chloride.surface": "2.5 % binder", "chloride.critical": "0.6 % binder"}
    fixed |= {"chloride.temperature_coefficient": "4800 K"}
    table = write("id,age (years)\nA,300\n", "old.csv")
    for treatments, reached in ([], 1), ([SEALER | {"life": "290 year"}], 0):
        case = load("deck", fixed | {"treatment": treatments})
        (element,) = rebarlife.portfolio(table, case, workers=1).elements
        assert element.limit_states["depassivation"].pf_now == reached


@pytest.mark.parametrize(
    ("protection", "overlay", "words", "is_said"),
    [
        ({"barrier.type": "membrane"}, {}, "ends it early", True),
        ({"barrier.type": "sealer"}, {}, "ends it early", False),
        (NITRITE, {"remove": "30 mm"}, "the same inhibitor", True),
        (NITRITE, {}, "the same inhibitor", False),
    ],
)
def test_what_an_overlay_does_to_other_protection_is_said(protection, overlay, words, is_said):
    case = load("garage", protection | {"treatment": [OVERLAY | overlay]})
    assert said(input_warnings(Chain(case)), words) == is_said


@pytest.mark.parametrize(
    ("treatment", "found", "words", "harmless_age"),
    [
        (OVERLAY, {"kind": "cover", "value": "85 mm", "sd": "2 mm"}, "counts twice", 25),
        (OVERLAY, {"kind": "damaged_share", "value": "0 %", "age": "25 year"}, "undoes no", 10),
        (CURRENT, {"kind": "corroding", "value": False, "age": "25 year"}, "unprotected", 35),
    ],
)
def test_a_finding_that_a_treatment_masks_is_doubted(treatment, found, words, harmless_age):
    def warnings(entry):
        case = load("deck", {"treatment": [treatment], "observation": [entry]})
        return observations_of(case).warnings

    assert said(warnings(found), words)
    assert not said(warnings(found | {"age": f"{harmless_age} year"}), words)


def test_a_fitted_trend_says_that_it_ignores_a_treatment(write):
    rows = "20,0.1\n22,0.2\n24,0.25\n26,0.4\n28,0.5\n30,0.55\n"
    readings = write(f"age (years),north (mm)\n{rows}", "gauge.csv")
    keys = {"design_life": "60 year", "monitoring.limit": "1 mm", "treatment": [CURRENT]}
    result = rebarlife.monitor(rebarlife.Case.from_dict(keys), readings=readings)
    assert said(result.warnings, "fitted to the readings alone")
