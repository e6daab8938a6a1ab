"""Updating with damaged shares and potentials, against quadrature and a known truth."""

import numpy as np
import pytest
from scipy import special, stats

import rebarlife
from rebarlife.chain import Chain
from support import CASES, load, refusal
from tests.forecast.test_extent import ASKED, LINEAR, MAP, linear_pf

OVERLAY = {"kind": "overlay", "age": "20 year", "diffusion": "2e-12 m2/s", "ageing": 0.4}
ADDED = {"treatment": [OVERLAY | {"remove": "10 mm", "thickness": "40 mm"}]}


def share(value, age=20, **more):
    return {"kind": "damaged_share", "age": f"{age} year", "value": value} | more


def potentials(*values):
    return [{"kind": "potential", "age": "20 year", "value": f"{v} mV CSE"} for v in values]


def assessed(found, changes=ASKED, tolerance=0.05):
    return rebarlife.assess(load("deck", changes | {"observation": found}), tolerance=tolerance)


def doubts(found, changes=ASKED):
    return " ".join(text for text in assessed(found, changes, 0.1).warnings if "contradict" in text)


def by_quadrature(likelihood, surveyed, age):
    """The mean, p10 and p90 of the share of the linear deck, which has one unknown."""
    z = np.linspace(-7, 7, 20001)
    then, later = (special.ndtr(2**0.5 * special.ndtri(linear_pf(t)) + z) for t in (surveyed, age))
    weights = stats.norm.pdf(z) * likelihood(then)
    band = np.interp([0.1, 0.9], weights.cumsum() / weights.sum(), later)
    return np.average(later, weights=weights), *band


@pytest.mark.parametrize(
    ("found", "likelihood"),
    [
        (share("8 %", sd="0.2 %", limit_state="depassivation"), stats.norm(0.08, 0.002).pdf),
        (share("8 %", limit_state="depassivation"), stats.norm(0.08, 0.03).pdf),
        (share("<5 %", sd="1 %", limit_state="depassivation"), stats.norm(0.05, 0.01).sf),
        (potentials(-350)[0], lambda f: 1 - f + 9 * f),
        (potentials(-700)[0], lambda f: 1 - f + 100 * f),
    ],
)
def test_the_posterior_is_that_of_quadrature(found, likelihood):
    extent = assessed([found], LINEAR, 0.02).extent
    for one in extent.outlook[0], extent.outlook[2]:
        expected = by_quadrature(likelihood, 20, one.age)
        # Three standard errors of a normal law's decile are 2 / sqrt(n) of its 80 % band.
        allowed = (expected[2] - expected[1]) * max(0.05, 2 / extent.elements**0.5)
        assert (one.mean, one.p10, one.p90) == pytest.approx(expected, abs=allowed)


def test_parts_without_an_sd_count_by_their_mean():
    parts = assessed([share(f"{value} %") for value in (0, 0, 0, 20)]).extent.outlook[0]
    whole = assessed([share("5 %")]).extent.outlook[0]
    assert vars(parts) == pytest.approx(vars(whole), abs=1e-3)


def test_doubling_a_map_past_the_independent_spots_changes_nothing(tmp_path):
    header, *rows = (CASES / "deck-potentials.csv").read_text().splitlines()
    beside = [f"{int(x) + 40},{rest}" for x, rest in (row.split(",", 1) for row in rows)]
    (tmp_path / "twice.csv").write_text("\n".join([header, *rows, *beside]))
    twice = {"inspection.files": [{"file": str(tmp_path / "twice.csv"), "age": "20 year"}]}
    once, doubled, trusted = (
        assessed([], ASKED | changes)
        for changes in (MAP, twice, twice | {"inspection.independent_spots": 800})
    )
    assert len(doubled.updating.observations) == 800
    assert (doubled.extent, doubled.limit_states) == (once.extent, once.limit_states)
    wide, narrow = (r.extent.p90[19] - r.extent.p10[19] for r in (once, trusted))
    assert narrow < wide / 2


def test_the_band_holds_on_the_decks_that_give_the_same_survey():
    """Each simulated deck counts by its chance of being found 3 % cracked."""
    chain, generator = Chain(load("deck")), np.random.default_rng(3)
    rows = len(chain.random_keys)
    own = special.ndtri(stats.qmc.Sobol(rows, rng=generator).random(2048)).T
    decks = generator.standard_normal((1500, rows, 1))
    ages = np.array([chain.age("cover_cracking", 0, (deck + own) / 2**0.5) for deck in decks])
    weights = stats.norm(0.03, 0.01).pdf(np.mean(ages <= 20, axis=1))
    error = 0.4 * np.linalg.norm(weights) / weights.sum()
    assert error < 0.025
    for one in assessed([share("3 %", sd="1 %")]).extent.outlook:
        true = np.mean(ages <= one.age, axis=1)
        held = np.average((one.p10 <= true) & (true <= one.p90), weights=weights)
        assert held == pytest.approx(0.8, abs=3 * error)


def test_a_share_far_from_the_prior_is_doubted():
    assert "contradict the prior: it implies cover cracking" in doubts([share("95 %", sd="2 %")])


def test_a_share_far_from_the_potentials_is_doubted():
    found = [share("1 %"), *potentials(*[-450] * 20, *[-120] * 30)]
    assert "the potentials imply cover cracking" in doubts(found)


def test_potentials_far_from_the_findings_are_doubted():
    sound = [{"kind": "corroding", "age": "20 year", "value": False}] * 60
    found = [*sound, *potentials(*[-450] * 30, *[-120] * 30)]
    assert "the findings of corrosion imply depassivation" in doubts(found)


def test_shares_that_fall_or_scatter_are_doubted():
    falling = [share("15 %", sd="1 %"), share("3 %", 25, sd="1 %")]
    assert "cannot fall with age" in doubts(falling)
    assert "than their sd allows" in doubts([share("15 %", sd="1 %"), share("3 %", sd="1 %")])


def test_what_the_model_cannot_give_is_refused():
    assert "cannot give a damaged_share" in refusal(assessed, [share("30 %", 3, sd="1 %")])
    said = refusal(assessed, [share("3 %", limit_state="section_loss")])
    assert "observation[1]" in said
    assert "does not forecast section_loss" in said


def test_a_survey_of_fixed_inputs_changes_nothing():
    fixed = LINEAR | {"element.cover": "55 mm", "chloride.diffusion": "1e-12 m2/s"}
    assert "potential change nothing" in " ".join(assessed(potentials(-150), fixed).warnings)


def test_cracked_follows_a_fixed_period():
    """Six years after it starts to corrode, the cover cracks."""
    found = [{"kind": "cracked", "age": "26 year", "value": n < 3} for n in range(20)]
    state = assessed(found, LINEAR, 0.02).limit_states["depassivation"]
    expected = by_quadrature(lambda f: f**3 * (1 - f) ** 17, 20, 50)[0]
    assert state.pf == pytest.approx(expected, abs=4 * state.pf_error)
    assert state.pf_curve[19] == pytest.approx(
        by_quadrature(lambda f: f**3 * (1 - f) ** 17, 20, 20)[0], abs=0.005
    )


def test_a_cover_after_an_overlay_counts_what_that_added():
    def mean_cover(value, more):
        found = [{"kind": "cover", "value": f"{value} mm", "sd": "2 mm"} | more]
        case = load("deck", ADDED | {"observation": found})
        result = rebarlife.assess(case, tolerance=0.1, samples=1024)
        return result.updating.inputs["element.cover"].updated.mean

    before = mean_cover(45, {"age": "19 year"})
    assert before < 52
    assert mean_cover(75, {"age": "21 year"}) == pytest.approx(before, abs=0.5)
    assert "before the overlay or after it" in refusal(mean_cover, 75, {})


def test_a_cover_without_an_age_comes_before_a_planned_overlay():
    found = [{"kind": "cover", "value": "45 mm", "sd": "2 mm"}, share("3 %")]
    case = load("deck", ADDED | {"observation": found})
    notes = rebarlife.assess(case, tolerance=0.1, samples=1024).updating.notes
    assert "Covers without an age count as read before the overlay." in notes
