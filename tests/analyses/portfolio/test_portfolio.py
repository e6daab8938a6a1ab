import csv
import math
import pickle
import random
from dataclasses import replace
from statistics import NormalDist

import pytest
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.inputs.tables import TableOptions, Upload
from support import CASES, case_text, load, refusal

PIER = CASES / "bridge-pier.toml"
# Erfc with a constant coefficient: the age is proportional to the square of the cover.
SIMPLE = """
design_life = "50 year"
[element]
cover = { distribution = "lognormal", mean = 50, cov = 0.2, unit = "mm" }
[chloride]
model = "fick"
diffusion = "25 mm2/year"
ageing = 0
surface = "2 % binder"
critical = "0.5 % binder"
initial = "0 % binder"
convection_depth = "0 mm"
"""


def simple_age(mean_cover):
    """The distribution of the logarithm of SIMPLE's age, in closed form."""
    variance = math.log(1 + 0.2**2)
    argument = NormalDist().inv_cdf(1 - 0.25 / 2) / math.sqrt(2)
    median = mean_cover**2 * math.exp(-variance) / (4 * argument**2 * 25)
    return NormalDist(math.log(median), 2 * math.sqrt(variance))


def rank(text, base=None, **keywords):
    table = Upload("elements.csv", text.encode())
    return rebarlife.portfolio(table, base or load("bridge-pier"), **{"samples": 1024} | keywords)


def by_id(result):
    return {element.id: element for element in result.elements}


@pytest.fixture
def simple(write):
    return rebarlife.load_case(write(SIMPLE))


@pytest.mark.parametrize(
    ("name", "header", "cells", "overrides"),
    [
        (
            "bridge-pier",
            "element.cover.mean (in),corrosion.rate.cov (%),crack_width.limit (mm)",
            "1.75,40,0.2",
            {"element.cover.mean": 44.45, "corrosion.rate.cov": 0.4, "crack_width.limit": "0.2 mm"},
        ),
        ("five-facts", "Exposure.Class", "XS2", {"exposure.class": "XS2"}),
        (
            "tunnel-segment-cracked",
            "cracks.scope,chloride.diffusion.mean (1e-12 m2/s)",
            "whole-structure,3",
            {"cracks.scope": "whole-structure", "chloride.diffusion.mean": "3e-12 m2/s"},
        ),
        (
            "bridge-pier",
            "chloride.convection_depth.bounds (cm),element.cover (cm)",
            '"[0, 3]","{distribution = ""normal"", mean = 5, sd = 1}"',
            {
                "chloride.convection_depth.bounds": [0, 30],
                "element.cover": {"distribution": "normal", "mean": 50, "sd": 10, "unit": "mm"},
            },
        ),
    ],
)
def test_a_row_agrees_with_assess(name, header, cells, overrides):
    (element,) = rank(f"id,{header}\nA,{cells}", load(name), samples=20_000).elements
    case = load(name, overrides)
    same = rebarlife.assess(case, samples=20_000).limit_states
    other = rebarlife.assess(case, method="monte-carlo", samples=50_000, seed=5).limit_states
    assert element.limit_states.keys() == same.keys()
    for key, state in element.limit_states.items():
        for field in ("pf", "pf_error", "pf_upper", "service_life"):
            assert getattr(state, field) == pytest.approx(getattr(same[key], field))
        assert abs(state.pf - other[key].pf) < 4 * math.hypot(state.pf_error, other[key].pf_error)


def test_ranking_and_totals_follow_the_closed_form(simple):
    rows = {"young": ("N", 2.5, 40), "old": ("N", 45, 60), "sound": ("S", 10, 70)}
    text = "".join(f"\n{name},{','.join(map(str, row))}" for name, row in rows.items())
    result = rank(
        f"id,structure,age,element.cover.mean (mm){text}", simple, samples=8192, year=2030
    )

    def pf(name, later):
        return simple_age(rows[name][2]).cdf(math.log(rows[name][1] + later))

    assert [element.id for element in result.elements] == ["old", "young", "sound"]
    for element in result.elements:
        life = math.exp(simple_age(rows[element.id][2]).inv_cdf(0.1))
        assert element.remaining_life + rows[element.id][1] == pytest.approx(life, rel=0.005)
    assert result.years == tuple(range(2030, 2081))
    expected = [sum(pf(name, later) for name in rows) for later in range(51)]
    assert result.expected["depassivation"] == pytest.approx(expected, abs=0.003)
    north, south = result.structures
    assert (north.name, north.elements, north.overdue, north.most_urgent) == ("N", 2, 1, "old")
    assert north.expected_now["depassivation"] == pytest.approx(
        pf("old", 0) + pf("young", 0), abs=0.002
    )
    assert south.overdue == 0
    assert result.verdict.startswith(
        '1 of 3 elements is past a target today, and the most urgent, "old"'
    )


def test_risk_is_the_consequence_times_the_chance_today(simple):
    rows = {"old": (60, 70, 1), "thin": (12, 30, 1), "vital": (30, 60, 40)}
    text = "".join(f"\n{name},S,{','.join(map(str, row))}" for name, row in rows.items())
    text = f"id,structure,Years,cover (mm),consequence{text}\nbad,S,1,x,99"
    settings = {"samples": 8192, "columns": {"Age": "Years"}}
    result = rank(text, simple, rank_by="risk", **settings)
    risks = {
        n: cost * simple_age(cover).cdf(math.log(age)) for n, (age, cover, cost) in rows.items()
    }
    assert [one.id for one in result.elements] == [*sorted(risks, key=risks.get)[::-1], "bad"]
    for one in result.elements[:3]:
        assert one.risk == pytest.approx(risks[one.id], abs=0.002 * one.consequence)
    assert result.structures[0].risk == pytest.approx(sum(risks.values()), abs=0.1)
    assert '"vital" has the highest risk' in result.verdict
    assert rank(text, simple, **settings).elements[0].id == "old"


def test_risk_leaves_out_a_start_of_corrosion_that_is_given():
    (one,) = rank("id,age\nA,8", load("cover-cracking")).elements
    given, *others = (state.pf_now for state in one.limit_states.values())
    assert (given, one.risk) == (1, pytest.approx(sum(others)))
    assert one.risk > 0


def test_each_row_has_the_limit_states_of_its_own_case():
    header = "id,age,penetration.limit (mm),depassivation.governs"
    result = rank(f"{header}\nplain,50,,\nown,50,0.05,false")
    plain, own = (by_id(result)[name] for name in ("plain", "own"))
    same = rebarlife.assess(load("bridge-pier", {"penetration.limit": "0.05 mm"}), samples=1024)
    today = {name: state.pf for name, state in same.limit_states.items()}
    assert {name: state.pf_now for name, state in own.limit_states.items()} == today
    assert own.risk == pytest.approx(sum(today.values()) - today["depassivation"])
    assert plain.risk == pytest.approx(sum(today.values()) - today["penetration"])
    totals = {name: pf if name == "penetration" else 2 * pf for name, pf in today.items()}
    assert {name: counts[0] for name, counts in result.expected.items()} == pytest.approx(totals)


def test_the_elements_read_like_a_tuple(simple):
    result = rank("id,age,cover (mm),road\nA,5,3.5,R1\nB,9,x,R2\nC,7,60,", simple)
    first, second, bad = result.elements
    assert (result.elements[-1], result.elements[:2]) == (bad, (first, second))
    assert result.elements == (first, second, bad) != result.elements[::-1]
    assert (bad.columns, second.columns) == ({"road": "R2"}, {"road": None})
    assert "3.5 mm" in first.warnings[0]
    assert pickle.loads(pickle.dumps(result.elements)) == result.elements


@pytest.mark.parametrize("survey", ["inline", "file"])
def test_a_row_with_observations_agrees_with_assess(write, survey):
    text = case_text("fick-inspected")
    if survey == "file":
        write("location,cover (mm),remark\nA,31,\nB,36,\nC,33,\n", "covers.csv")
        text = case_text("fick-initiation")
        text += '[inspection]\nfiles = ["covers.csv"]\nsd = { cover = "2 mm" }'
    case = rebarlife.load_case(write(text, "seen.toml"))
    table = write("id,age,case\nseen,6,seen.toml\nunseen,6,", "in.csv")
    found = by_id(rebarlife.portfolio(table, load("fick-initiation"), samples=4096))
    state, prior = (found[name].limit_states["depassivation"] for name in ("seen", "unseen"))
    same = rebarlife.assess(case, samples=4096).limit_states["depassivation"]
    for field in ("pf", "pf_error", "pf_upper", "service_life"):
        assert getattr(state, field) == pytest.approx(getattr(same, field))
    assert state.pf_now == pytest.approx(same.pf_curve[5])
    assert abs(state.pf - prior.pf) > 4 * state.pf_error


def test_a_survey_is_an_input_of_the_run(run, write, tmp_path):
    survey = write("location,cover (mm)\nA,31\n", "covers.csv")
    files = '[inspection]\nfiles = ["covers.csv"]\nsd = { cover = "2 mm" }'
    write(case_text("fick-initiation") + files, "seen.toml")
    table, kept = write("id,case\nA,seen.toml", "in.csv"), tmp_path / "kept"
    stopped = run("portfolio", table, "--base", PIER, "--samples", 64, "--output", survey)
    assert ("an input of this run" in stopped.err, "Ranking" in stopped.out) == (True, True)
    assert survey.read_text().endswith("31\n")
    rebarlife.portfolio(table, load("five-facts"), samples=64, resume=kept)
    survey.write_text("location,cover (mm)\nA,32\n")
    again = rebarlife.portfolio(table, load("five-facts"), samples=64, resume=kept)
    assert again.notes[-1].startswith("Started afresh")


@pytest.mark.parametrize(("second", "has_totals"), [("North", True), ("South", False)])
def test_the_report_opens_with_the_ranking(simple, tmp_path, second, has_totals):
    rebarlife.save(rank(f"id,structure\nA,North\nB,{second}", simple), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.partition('<section class="page-one">')[2].lstrip().startswith("<h3>Ranking")
    assert ("Totals by structure" in page) == has_totals


def test_an_old_element_is_followed_past_its_horizon(simple):
    result = rank("id,age,element.cover.mean (mm)\nnew,0,70\nold,98,112", simple, samples=8192)
    old = result.elements[0]
    assert (old.id, old.limit_states["depassivation"].service_life) == ("old", None)
    assert old.remaining_life == pytest.approx(math.exp(simple_age(112).inv_cdf(0.1)) - 98, abs=0.5)


def test_a_row_does_not_depend_on_its_neighbours():
    # Fixed covers have one random key fewer, and so other points.
    rows = [f"P{n},{n},{35 + n / 2}," if n % 3 else f"P{n},{n},,{40 + n}" for n in range(70)]
    header = "id,age,element.cover.mean (mm),element.cover (mm)"
    first = rank("\n".join([header, *rows]), samples=256).to_dict()
    random.Random(0).shuffle(rows)
    assert rank("\n".join([header, *rows]), samples=256).to_dict() == first
    (alone,) = rank(f"{header}\n{rows[5]}", samples=256).to_dict()["elements"]
    (among,) = (one for one in first["elements"] if one["id"] == alone["id"])
    assert alone == among | {"rank": 1}


def test_no_failing_draw_is_a_bound_and_a_certain_zero_is_not(simple):
    found = by_id(rank("id,element.cover.mean (mm),element.cover (mm)\nA,240,\nB,,240", simple))
    unseen, certain = (found[name].limit_states["depassivation"] for name in "AB")
    assert unseen.is_upper_bound
    assert unseen.pf_upper == pytest.approx(1 - 0.05 ** (1 / 1024))
    assert "not surely 0" in found["A"].warnings[-1]
    assert (certain.pf, certain.pf_error, certain.pf_upper) == (0, 0, 0)


@pytest.mark.parametrize(
    ("header", "cell", "warning"),
    [
        ("element.cover.mean (mm)", "5", "outside the usual"),
        ("element.cover.mean (mm)", "120", "extrapolation"),
        ("element.cover (mm)", "50", "a fixed value replaces the base's distribution"),
        ("exposure.class", "XS1", "exposure.class: no effect"),
        ("section_loss.target_beta", "3.8", "too few for so small a target"),
        ("age", "", "ranked as if it were new"),
    ],
)
def test_warnings_reach_the_row_and_the_summary(header, cell, warning):
    result = rank(f"id,{header}\nA,{cell}\nB,{cell}")
    assert all(warning in " ".join(element.warnings) for element in result.elements)
    (summary,) = (text for text in result.warnings if warning in text)
    assert summary.endswith('(For "A"; likewise 1 more row.)')


def test_empty_cells_keep_the_base_and_doubtful_ones_are_named():
    result = rank("id;age;element.cover.mean\nA;3;60,0\nB;3;n/a\nC;;")
    assert len({element.limit_states["depassivation"].pf for element in result.elements}) == 1
    assert len(result.elements) == 3
    assert "the unit that the base case has" in result.warnings[0]
    assert '"n/a" counts as empty' in by_id(result)["B"].warnings[0]


def test_the_age_column_can_be_named():
    options = TableOptions(columns={"age": "Years open", "id": "Nr"})
    assert rank("Nr,Years open\nA,12", options=options).elements[0].age == 12
    assert rank("id,age_months\nA,18").elements[0].age == 1.5


def test_a_value_and_a_mean_for_one_key_are_not_both_taken():
    (row,) = rank("id,element.cover (mm),element.cover.mean (mm)\nA,30,60").elements
    assert "element.cover is given too" in row.error


def test_bad_rows_get_their_message_and_the_others_run(write):
    write(case_text("five-facts"), "other.toml")
    write(case_text("five-facts") + '[inspection]\nfiles = ["cores.csv"]', "inspected.toml")
    messages = {
        "word,5,,abc,,": "is not a number",
        "negative,5,,-4,,": "element.cover: -4 mm is out of range",
        "year,1975,,,,": "is no age of a structure",
        "both,5,,,5,0.1": "element.cover.cov is given too",
        "lost,5,nope.toml,,,": "nope.toml: there is no such file",
        "seen,5,inspected.toml,,,": "cores.csv: there is no such file",
        "long,5,,4,5,,7": "beyond the last header",
        ",5,,,,": "the id is empty",
    }
    header = "id,age,case,element.cover.mean (mm),element.cover.sd (mm),element.cover.cov"
    table = write("\n".join([header, *messages, "good,5,other.toml,,,"]), "elements.csv")
    result = rebarlife.portfolio(table, load("bridge-pier"), samples=1024)
    for row, message in messages.items():
        assert message in by_id(result)[row.split(",")[0]].error
    expected = rebarlife.assess(load("five-facts"), samples=1024).limit_states["depassivation"]
    assert result.elements[0].limit_states["depassivation"].pf == expected.pf
    assert result.verdict.endswith("8 rows could not be assessed.")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id\nA\nB\nA", 'row 4, column A ("id"): the id "A" is also in row 2'),
        ("id,element.covr.mean (mm)\nA,1", "this is not element.cover.mean"),
        ("id,element.cover.mean (kg)\nA,1", '"kg" is not a unit of length'),
        ("id,element.cover (mm),element.cover (in)\nA,1,2", "column B has the same key"),
        ("id,inspection.files\nA,cores.csv", "cannot differ from row to row"),
        ("id,age (mm)\nA,1", "not a unit of time"),
    ],
)
def test_a_bad_table_is_refused_before_any_work(text, message):
    assert message in refusal(rank, text, progress=lambda *_: pytest.fail("work began"))


@pytest.mark.parametrize(
    "bad",
    [
        {"workers": 0},
        {"year": 26},
        {"samples": 3},
        {"scheduler": ""},
        {"seed": -1},
        {"rank_by": ""},
    ],
)
def test_bad_settings_are_refused(bad):
    assert next(iter(bad)) in refusal(rank, "id\nA", **bad)


def test_a_base_with_inspections_is_refused():
    pier = load("bridge-pier")
    observed = replace(pier, parsed=pier.parsed.model_copy(update={"observation": ["any"]}))
    assert "observation: the base has observations" in refusal(rank, "id\nA", observed)
    with_files = load("bridge-pier", {"inspection.files": ["cores.csv"]})
    assert "inspection.files: the base has" in refusal(rank, "id\nA", with_files)


def test_the_command_writes_ids_as_text(run, write, tmp_path):
    text = "id,structure,age,element.cover.mean (mm)\n=A1,N,5,200\n007,N,40,40\nbad,N,1,x"
    command = ("portfolio", write(text, "in.csv"), "--base", PIER, "--samples", 512, "--output")
    shown = run(*command, tmp_path / "out.xlsx", "--year", 2031)
    for part in ("1 row could not be assessed", "Totals by structure", "2081", "< 0.58 %"):
        assert part in shown.out
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")
    assert book.sheet_names == ["Ranking", "Structures", "Years"]
    assert [row[0] for row in book.get_sheet_by_index(0).to_python()] == ["id", "007", "=A1", "bad"]
    book.close()

    printed = run(*command, tmp_path / "out.csv", "--json").json
    first, second, bad = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (first["id"], second["id"]) == ("007", "'=A1")
    state = printed["elements"][0]["limit_states"]["crack_width"]
    for field in ("pf", "pf_error", "pf_upper", "service_life"):
        assert float(first[f"{field}_crack_width"]) == pytest.approx(state[field])
    assert "not surely 0" in second["warnings"]
    assert (bad["rank"], bad["pf_depassivation"]) == ("", "")
    assert "not a number" in bad["error"]
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "out.csv", "out.xlsx"}
    assert "an input of this run" in run(*command, tmp_path / "in.csv").err


class Stop(Exception):
    pass


TABLE = "id,age\n" + "\n".join(f"P{number},{number}" for number in range(70))


@pytest.fixture
def interrupted(tmp_path, simple):
    """A resume file that holds the first 64 of 70 rows."""

    def stop(done, _total):
        if done:
            raise Stop

    with pytest.raises(Stop):
        rank(TABLE, simple, resume=tmp_path / "kept", progress=stop)
    return tmp_path / "kept"


def test_a_file_cut_anywhere_resumes(interrupted, simple):
    whole, content = rank(TABLE, simple), interrupted.read_bytes()
    assert content.startswith(b"rebarlife portfolio resume, format 1\n")
    damaged = [content[:end] for end in (0, 10, 40, len(content) - 1)]
    damaged.append(content.replace(b"0.", b"1.", 1))
    for kept, start in [(content, 64), *((one, 0) for one in damaged)]:
        interrupted.write_bytes(kept)
        for expected in (start, 70):
            seen = []
            result = rank(
                TABLE, simple, resume=interrupted, progress=lambda n, _, to=seen: to.append(n)
            )
            assert seen[0] == expected
            assert replace(result, notes=whole.notes) == whole


@pytest.mark.parametrize("change", ["cell", "base", "samples", "seed", "version"])
def test_a_changed_run_is_not_mixed_with_the_old(interrupted, simple, change, monkeypatch):
    table = TABLE.replace("P3,3\n", "P3,4\n") if change == "cell" else TABLE
    base = simple.with_overrides({"element.cover.mean": 51}) if change == "base" else simple
    settings = {change: 2048} if change in ("samples", "seed") else {}
    with monkeypatch.context() as patch:
        if change == "version":
            patch.setattr("rebarlife.analyses.portfolio.batches.__version__", "0.0.0.1")
        result = rank(table, base, resume=interrupted, **settings)
    assert result.notes[-1].startswith("Started afresh")
    assert result.elements == rank(table, base, **settings).elements
    assert rank(TABLE, simple, resume=interrupted).notes[-1].startswith("Resumed: 64 rows")


@pytest.mark.parametrize(
    ("content", "message"),
    [("my notes\n", "something else"), ("rebarlife portfolio resume, format 2\n", "Upgrade")],
)
def test_another_file_in_the_way_is_left_alone(run, write, tmp_path, content, message):
    kept, table = write(content, "out.csv.resume"), write("id\nA", "in.csv")
    stopped = run("portfolio", table, "--base", PIER, "--output", tmp_path / "out.csv")
    assert (stopped.code, kept.read_text()) == (2, content)
    assert message in stopped.err
