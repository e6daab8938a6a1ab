"""What an option inherits, what it may not do, and a sweep over its keys."""

import pytest

import rebarlife
from rebarlife.report.sweep import sheets, verdict
from support import load, refusal

SEALER = {"kind": "sealer", "age": "20 year", "life": "10 year", "price": 30}
CORED = {"kind": "chloride", "value": "0.5 % binder", "sd": "0.1 % binder", "depth": "30 mm"}
CORED = {"observation": [CORED | {"age": "20 year"}]}
MEANS = {
    "element.cover": "55 mm",
    "chloride.diffusion": "8e-12 m2/s",
    "chloride.ageing": 0.4,
    "chloride.temperature_coefficient": "4800 K",
    "chloride.surface": "2.5 % binder",
    "chloride.critical": "0.6 % binder",
}


def chosen(*options, changes=None):
    case = load("deck", {"option": list(options)} | (changes or {}))
    return rebarlife.choose(case, samples=256, tolerance=0.1)


def trial(**keys):
    return {"name": "Trial", **keys}


def test_an_option_inherits_overrides_and_adds_its_treatments_to_those_of_the_case():
    later = SEALER | {"age": "30 year", "life": "20 year"}
    changes = MEANS | {"treatment": [SEALER | {"life": "1 year"}], "treatment.1.life": 10}
    result = chosen(trial(treatments=[later]), changes=changes)
    ages = [entry.judged["depassivation"].time.p50 for entry in result.options]
    assert ages == pytest.approx([68.5, 83.5], rel=0.015)
    assert result.options[1].present.treatments == pytest.approx(30 + 30 / 1.03**10)


@pytest.mark.parametrize("keys", [{"element.cover.mean": 70}, {"element": {"cover": {"mean": 70}}}])
def test_a_part_keeps_the_rest_of_its_distribution_with_or_without_quotes(keys):
    result = chosen(trial(set=keys), changes={"element.cover.sd": 9})
    cover = result.options[1].assessment.inputs["element.cover"]
    assert (cover["mean"], cover["sd"]) == (70, 9)
    assert 'The option "Trial" sets element.cover from the day' in result.decisive[0]


@pytest.mark.parametrize(
    ("option", "words"),
    [
        (trial(), "changes nothing"),
        (trial(treatments=[SEALER | {"age": "80 year"}]), "past the end of cost.period"),
        (trial(treatments=[{"kind": "sealer", "age": "20 year", "life": "5 year"}]), "no price"),
    ],
)
def test_an_idle_or_free_option_is_pointed_out(option, words):
    warning = chosen(option, changes=MEANS).decisive[0]
    assert words in warning
    assert '"Trial"' in warning


def test_a_key_that_the_observations_do_not_bear_on_may_be_set():
    result = chosen(trial(set={"chloride.critical": "2 % binder"}), changes=CORED)
    assert result.cheapest.name == "Trial"
    assert "Every figure is updated with the case's observations." in result.warnings


@pytest.mark.parametrize(
    ("option", "changes", "words"),
    [
        (trial(set={"element.covr": "5 mm"}), {}, "element.covr: there is no such key"),
        (trial(set={"element.cover": "-5 mm"}), {}, "element.cover: -5 mm is out of range"),
        (trial(set={"steel.type": "galvanised"}, colour=1), {}, "option.colour: there is no such"),
        (trial(set="steel.type"), {}, "option[1].set: this must be a table"),
        (trial(set={"cost.discount_rate": "1 %"}), {}, "all options must share this"),
        (trial(set={"design_life": "9 year"}), {}, "all options must share this"),
        (trial(set={"observation": []}), {}, "all options must share this"),
        (trial(set={"cost.repair_share": "120 %"}), {}, "120 % is out of range"),
        (trial(cost="a lot"), {}, "option[1].cost"),
        (trial(treatments=[SEALER | {"age": "-1 year"}]), {}, "before it is built"),
        (trial(treatments=[SEALER | {"age": "19 year"}]), {}, "before cost.from_age"),
        (trial(treatments=[SEALER] * 31), {}, "at most 30"),
        (
            trial(treatments=[{"kind": "sealer", "date": "1980-05-01", "life": "5 year"}]),
            {"inspection.built": "1990-01-01", "treatment": [SEALER]},
            "option.1.treatments.1: 1980-05-01 is before the construction date",
        ),
        (
            trial(treatments=[SEALER | {"age": "10 year"}]),
            CORED | {"cost.from_age": 0},
            "before the last inspection",
        ),
        (trial(set={"chloride.ageing": 0.6}), CORED, "would change the past"),
        (trial(set={"chloride.model": "fick"}), CORED, "would change the past"),
    ],
)
def test_a_bad_option_is_named(option, changes, words):
    message = refusal(chosen, option, changes=changes)
    assert words in message
    assert 'the option "Trial"' in message


@pytest.mark.parametrize(
    ("options", "changes", "words"),
    [
        ([trial(), {"name": " trial"}], {}, 'option.2.name: "trial" is also the name of option 1'),
        ([{"name": "As it is"}], {}, "also the name of the case as it stands"),
        ([{"name": " "}], {}, "option.1.name: the name is empty"),
        ([{"cost": 1}], {}, "option[1].name: this is missing"),
        ([{"name": f"{n}"} for n in range(101)], {}, "at most 100"),
        ([], {}, "nothing to choose from"),
        ([trial()], {"cost.period": 20}, "cost.period: costs would end at an age of 20 years"),
        ([trial()], {"cost.discount_rate": 3}, 'write "3 %"'),
        ([trial()], {"cost.inflation": 0.5, "cost.period": 900}, "outgrow the discount rate"),
        ([trial()], {"cost.limit_state": "bond_loss"}, "this case does not forecast"),
        ([trial()], {"option.2.cost": 1}, "there is no option 2: the case has 1"),
        ([trial()], {"option.1.treatments.1.age": 1}, 'the option "Trial" has 0'),
    ],
)
def test_other_bad_input(options, changes, words):
    assert words in refusal(chosen, *options, changes=changes)


def test_a_repair_needs_a_price():
    case = load("five-facts", {"option": [trial()]})
    assert "cost.repair_price: a present cost needs" in refusal(rebarlife.choose, case)


def test_assess_has_no_doubt_about_the_keys_of_costs():
    assert "no effect" not in " ".join(rebarlife.assess(load("garage")).warnings)


PROTECTION = {"kind": "cathodic-protection", "age": "240 month", "life": "30 year", "price": 30}


def test_a_sweep_finds_the_best_year():
    # The cover would crack at 69.95, so protection is best put off until just before.
    case = load("deck", MEANS | {"treatment": [PROTECTION]})
    result = rebarlife.sweep(case, {"treatment.1.age": [240, 720, 900]})
    repair = 400 / 1.03**49.95
    expected = [30 + repair, 30 / 1.03**40, 30 / 1.03**55 + repair]
    data = result.to_dict()
    assert [point["cost"] for point in data["points"]] == pytest.approx(expected, rel=0.002)
    assert data["units"] == {"treatment.1.age": "month"}
    assert data["best_years"][0]["ages"] == pytest.approx({"treatment.1.age": 60})
    assert "the best year is at an age of 60 years, with a present cost of 9.20" in verdict(result)
    assert "cost (EUR/m²)" in sheets(result)[0].headers


def test_a_sweep_varies_the_treatment_and_the_price_of_an_option(run, write, tmp_path):
    case = load("deck", MEANS | {"option": [trial(cost=2, treatments=[PROTECTION])]})
    case = case.with_overrides({"option.1.treatments.1.age": "20 year", "treatment": [SEALER]})
    vary = {"option.1.treatments.1.price": [30, 3000], "option.1.treatment.1.age": [60, 80]}
    result = rebarlife.sweep(case, vary)
    assert result.option == "Trial"
    assert [group.ages[0] for group in result.best_years] == [
        {"option.1.treatment.1.age": age} for age in (60, 80)
    ]
    assert result.points[0].cost.total == pytest.approx(2 + 30 + 30 / 1.03**40)
    assert "the same as not treating" in result.warnings[0]
    prices = "--vary", "option.4.set.barrier.price=33,43", "--report", tmp_path / "a.html"
    points = run("sweep", write(load("garage").text), *prices, "--json").json["points"]
    assert [point["cost"] for point in points] == pytest.approx([289.9, 299.9], abs=0.1)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"option.1.treatments.1.age": [10, 20]}, "before cost.from_age"),
        ({"option.1.cost": [1], "option.2.cost": [1]}, "several options"),
        ({"treatment.1.age": [20, 25]}, "write option.1.treatments.1.age"),
    ],
)
def test_a_bad_sweep(vary, words):
    assert words in refusal(rebarlife.sweep, load("deck"), vary)
