"""Costs, chances and verdicts, against computed values and closed forms."""

import numpy as np
import pytest
from scipy import integrate, special, stats

import rebarlife
from support import load

# Corrosion starts at a lognormal age, and the cover cracks 6 years later.
START = {"distribution": "lognormal", "mean": 30, "cov": 0.5, "unit": "year"}
LOG_SD = np.log(1.25) ** 0.5
AGES = stats.lognorm(LOG_SD, 6, 30 / 1.25**0.5)
SIMPLE = {
    "design_life": "60 year",
    "corrosion": {"started": START, "rate": "5 um/year"},
    "element": {"cover": "40 mm", "bar_diameter": "16 mm"},
    "concrete.strength": "40 MPa",
    "cover_cracking.model": "fixed-period",
    "cost": {"repair_price": 100, "repair_interval": "1000 year", "discount_rate": "0 %"},
} | {f"{name}.governs": False for name in ("crack_width", "bond_loss", "section_loss")}


def simple(*options, changes=None, **settings):
    case = rebarlife.Case.from_dict(SIMPLE | {"option": list(options)})
    return rebarlife.choose(case.with_overrides(changes or {}), **settings)


def protected(price, life=500, name="Protected"):
    one = {"kind": "cathodic-protection", "age": "0 year", "life": f"{life} year", "price": price}
    return {"name": name, "treatments": [one]}


def costs(result):
    return [entry.cost for entry in result.options]


@pytest.fixture(scope="module")
def deck():
    return rebarlife.choose(load("deck"))


def test_the_garage():
    data = rebarlife.choose(load("garage")).to_dict()
    options = data["options"]
    ages = [one["limit_states"]["depassivation"]["time"]["p50"] for one in options]
    assert ages == pytest.approx([9.38, 9.38, 25.84, 111.6, 17.71, 42.24], abs=0.15)
    expected = [260.5, 226.4, 223.9, 143.1, 289.9, 147.8]
    assert [one["cost"] for one in options] == pytest.approx(expected, rel=0.01)
    ties = [143.1 - cost or 147.8 - cost for cost in expected]
    assert [one["break_even"] for one in options] == pytest.approx(ties, abs=0.2)
    assert [one["chance_cheapest"] for one in options] == [0, 0, 0, 1, 0, 0]
    assert (options[0]["name"], data["cheapest"]) == ("As it is", "Stainless bars")
    assert (options[4]["first"], options[4]["treatments"]) == (38.65, 33)
    assert '(3.1 %) less than "Fly ash and silica fume". It meets the targets.' in data["verdict"]


def test_the_deck(deck):
    assert costs(deck) == pytest.approx([210, 218, 180, 250], rel=0.01)
    assert all(0 < entry.present.error < 0.01 * entry.cost for entry in deck.options)
    curves = [entry.assessment.limit_states["depassivation"].pf_curve for entry in deck.options]
    expected = [[0.134, 0.383, 0.528], [0.134, 0.327, 0.445], [0.134, 0.157, 0.171]]
    expected = np.array([*expected, [0.134, 0.267, 0.286]])
    assert np.array(curves)[:, [19, 49, 79]] == pytest.approx(expected, abs=0.005)
    assert deck.verdict.startswith('Bridge deck: "Replace 25 mm" is cheapest')
    assert deck.verdict.endswith("no option meets all the targets.")
    assert not deck.warnings


def test_the_cumulative_cost_runs_from_what_is_due_today_to_the_total(deck):
    entry = deck.options[2]
    paid = entry.present
    assert (paid.ages[0], paid.ages[-1]) == (20, 80)
    assert paid.cumulative[0] == pytest.approx(70 + 400 * entry.damaged_share[19])
    assert paid.cumulative[-1] == pytest.approx(entry.cost)


def test_the_cost_is_averaged_over_the_draws_and_its_error_holds():
    changes = {"cost.from_age": 25, "cost.repair_interval": 15, "cost.repair_share": "40 %"}
    changes |= {"cost.inflation": "1 %", "cost.discount_rate": "4 %"}

    def worth(age):
        due = np.arange(max(age, 25), 60, 15)
        return 40 * ((1.01 / 1.04) ** (due - 25)).sum() * AGES.pdf(age)

    exact = integrate.quad(worth, 6, 60, points=[25, 30, 45])[0]
    other = {"name": "Other", "cost": 1}
    found = [
        simple(other, changes=changes, samples=1024, tolerance=0.1, seed=seed).options[0].present
        for seed in range(20)
    ]
    misses = np.array([(one.total - exact) / one.error for one in found])
    assert 0.5 < np.sqrt(np.mean(misses**2)) < 1.6


def test_payments_count_from_the_start_up_to_but_not_including_the_end():
    def treated(age):
        return protected(7, life=1)["treatments"][0] | {"age": f"{age} year"}

    changes = {"corrosion.started": "14 year", "cost.repair_interval": 20, "cost.from_age": 20}
    changes |= {"treatment": [treated(age) for age in (1, 20, 59, 60)]}
    cost = simple({"name": "Other"}, changes=changes).options[0].present
    assert (cost.treatments, cost.repairs, cost.error) == (14, 200, 0)


def test_each_application_of_a_barrier_is_paid():
    changes = {"option.4.set.barrier.applications": 5, "option.4.set.barrier.life": "25 year"}
    cost = rebarlife.choose(load("garage", changes)).options[4].present
    assert cost.treatments == pytest.approx(33 * sum((1.018 / 1.02) ** n for n in (0, 25, 50)))


def test_one_option_may_be_random_beside_certain_ones():
    life = {"distribution": "uniform", "bounds": ["50 year", "100 year"]}
    changes = {"option.4.set.barrier.applications": 2, "option.4.set.barrier.life": life}
    result = rebarlife.choose(load("garage", changes), samples=2048, tolerance=0.1)
    again = integrate.quad(lambda age: (1.018 / 1.02) ** age / 50, 50, 75)[0]
    assert result.options[4].present.treatments == pytest.approx(33 * (1 + again), rel=0.005)
    assert result.options[3].chance_cheapest == 1


def test_a_period_past_the_horizon_is_followed_to_its_end():
    fixed = {"element.cover": "55 mm", "chloride.diffusion": "3e-12 m2/s", "chloride.ageing": 0.4}
    fixed |= {"chloride.surface": "2.5 % binder", "chloride.critical": "0.6 % binder"}
    fixed |= {"chloride.temperature_coefficient": "4800 K"}
    fixed |= {"cost.period": 500, "cost.discount_rate": "0 %", "cost.repair_interval": 50}
    plain, sealed, *_ = rebarlife.choose(load("deck", fixed)).options
    # The age goes with the coefficient to the power of -1 / (1 - ageing).
    cracks = 63.95 * (8 / 3) ** (1 / 0.6) + 6
    assert plain.cost == pytest.approx(400 * np.ceil((500 - cracks) / 50))
    assert sealed.assessment.limit_states["cover_cracking"].time.p50 > cracks + 10
    assert sealed.present.repairs == pytest.approx(400 * 3)


@pytest.mark.parametrize(("correlation", "price"), [(0.5, 80), (0.02, 90), (1, 50), (0.5, 99)])
def test_the_chance_of_being_cheapest_is_over_whole_elements(correlation, price):
    # Protection is cheaper where the share that cracks is above its price over that of repair.
    shortfall = special.ndtri(AGES.cdf(60)) - (1 - correlation) ** 0.5 * special.ndtri(price / 100)
    exact = special.ndtr(shortfall / correlation**0.5)
    result = simple(protected(price), changes={"inspection.correlation": correlation})
    assert result.options[1].chance_cheapest == pytest.approx(exact, abs=0.03)
    assert sum(entry.chance_cheapest for entry in result.options) == pytest.approx(1)


def test_elements_that_are_all_alike_have_one_cheapest_option():
    result = simple(protected(90), changes={"inspection.correlation": 0})
    assert [entry.chance_cheapest for entry in result.options] == [0, 1]


def test_options_that_tie_share_their_chance():
    result = simple(protected(50, 40), protected(50, 40, "Twin"), changes={"cost.repair_price": 1})
    assert result.cheapest.name == "As it is"
    result = simple(protected(0), protected(0, name="Twin"))
    assert '"Protected" and "Twin" are the cheapest alike' in result.verdict
    assert result.options[1].chance_cheapest == pytest.approx(0.5, abs=0.01)


def test_the_cheapest_that_meets_the_targets_is_named():
    result = simple(protected(200), protected(150, name="Safe"), protected(120, 5, "Weak"))
    assert '"As it is" is cheapest' in result.verdict
    assert (
        'misses the target for cover cracking; the cheapest that meets all the targets is "Safe"'
        in result.verdict
    )
    assert result.to_dict()["cheapest_meeting_targets"] == "Safe"


@pytest.mark.parametrize("target", [1e-7, 3e-4])
def test_a_target_too_rare_for_the_draws_is_not_shown(target):
    # In the second, one draw of 4,096 may fail, which is below the target but does not show it.
    life = f"{AGES.ppf(target / 2)} year"
    changes = {"design_life": life, "cover_cracking.target_pf": target, "cost.period": 60}
    result = simple({"name": "Other", "cost": 1}, changes=changes, samples=4096)
    assert "is not shown to meet the target" in result.verdict
    assert not result.to_dict()["options"][0]["meets_targets"]
    assert "cannot show whether its target is met" in " ".join(result.decisive)


def test_more_is_drawn_where_that_can_show_a_target():
    changes = {"design_life": "7 year", "cover_cracking.target_pf": 1e-4, "cost.period": 60}
    assert simple({"name": "Other", "cost": 1}, changes=changes).cheapest.meets_targets


def test_all_options_share_the_posterior():
    seen = [{"kind": "corroding", "value": False, "age": "35 year"}]
    changes = {"observation": seen, "inspection.correlation": 1, "cost.discount_rate": "5 %"}
    later = protected(10)
    later["treatments"][0]["age"] = "35 year"
    result = simple(later, changes=changes)
    worth = integrate.quad(lambda age: 100 * 1.05 ** (35 - age) * AGES.pdf(age), 41, 60)[0]
    assert result.prices.start == 35
    assert costs(result) == pytest.approx([worth / AGES.sf(41), 10], rel=0.02)
    # In a uniform element, protection pays if it cracks at all.
    exact = 1 - AGES.sf(60) / AGES.sf(41)
    assert result.options[1].chance_cheapest == pytest.approx(exact, abs=0.04)


def test_a_partly_cracked_structure_costs_its_weighted_lives():
    cracks = {"cracks.approach": "factor", "cracks.factor": 3, "option": [{"name": "Other"}]}
    share = {"cracks.scope": "whole-structure", "cracks.cracked_fraction": 0.3}
    sound, cracked, mixed = (
        rebarlife.choose(load("deck", cracks | more), samples=1024, tolerance=0.1).options[0].cost
        for more in ({"cracks.approach": "uncracked"}, {"cracks.scope": "at-crack"}, share)
    )
    assert mixed == pytest.approx(0.7 * sound + 0.3 * cracked)


def test_the_report_opens_with_the_decision(deck, tmp_path):
    rebarlife.save(deck, tmp_path / "deck.html")
    page = (tmp_path / "deck.html").read_text(encoding="utf-8")
    order = ["is cheapest", "Take off 25 mm", "Figure 1. Cost by part", "rests on"]
    order += ["Figure 2. Cumulative cost", "Figure 3. Damaged share", "rebarlife choose deck.toml"]
    places = [page.index(text) for text in order]
    assert places == sorted(places)
    assert list(deck.to_frame()["cost (EUR/m²)"]) == costs(deck)
    assert list(deck.to_frame("Cumulative cost").iloc[-1])[1:] == pytest.approx(costs(deck))


def test_the_command(run, write, tmp_path):
    path = write(load("garage").text.replace("Membrane", "=$x^$ <b>"))
    files = "--report", tmp_path / "a.pdf", "--output", tmp_path / "a.csv"
    code, out, _ = run("choose", path, "--set", "option.3.cost=120", *files)
    assert code == 0
    assert out.startswith('Parking deck: "Fly ash and silica fume" is cheapest')
    assert "=$x^$ <b>" in out
    assert "'=$x^$ <b>" in (tmp_path / "a.csv").read_text(encoding="utf-8")
    assert run("choose", path, "--json").json["cheapest"] == "Stainless bars"


def test_a_case_in_inches_is_asked_what_its_prices_are_for():
    inches = {"element.cover": "2.5 in"}
    assert (
        "cost.per: prices are taken to be per m²"
        in rebarlife.choose(load("garage", inches)).decisive[0]
    )
    result = rebarlife.choose(load("garage", inches | {"cost.per": "ft2"}))
    assert "USD/ft²" in result.verdict
    assert "cost.per:" not in " ".join(result.warnings)
