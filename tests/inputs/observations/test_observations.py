from pathlib import Path

import pytest

import rebarlife
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.observations.gathering import by_location, observations_of
from support import case_text, load, refusal

BASE = case_text("fick-initiation")
QUICK = {"samples": 4096, "tolerance": 0.1}


@pytest.fixture
def case_with(write):
    def case_with(table, options="", more='sd = { chloride = "0.2 kg/m3", cover = "2 mm" }'):
        write(table, "t.csv")
        entry = f'{{ file = "t.csv", {options} }}' if options else '"t.csv"'
        return rebarlife.load_case(write(f"{BASE}\n[inspection]\nfiles = [{entry}]\n{more}\n"))

    return case_with


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (
            "kind,location,age (year),depth (mm),value,unit,sd\nchloride,C1,4,30,0.75,kg/m3,0.2\n"
            "Chloride,C1,4,10,3.1,kg/m3,0.2\nchloride,c1,4,20,1.7 kg/m3,,0.2 kg/m3\n",
            "",
        ),
        (
            "Labor\n\nBohrkern;Alter (Jahre);Tiefe (cm);Chlorid (kg/m³)\n"
            "1;4;1,0;3,1\n;;2;1,7\n;;3;0,75\n;;4;n/a\n".encode("cp1252"),
            "",
        ),
        (
            "core,10 mm,20 mm,30 mm\nA,3.1,1.7,0.75\n",
            'age = "4 year", units = {chloride = "kg/m3"}',
        ),
        (
            "z (mm),Cl (kg/m3)\n10,3.1\n20,1.7\n30,0.75\n",
            'age = "48 month", columns = {depth = "z"}',
        ),
    ],
)
def test_a_file_gives_what_the_same_readings_give_inline(case_with, table, options):
    results = (
        rebarlife.assess(c, **QUICK) for c in (case_with(table, options), load("fick-inspected"))
    )
    first, second = (result.limit_states["depassivation"] for result in results)
    assert first.pf_curve == second.pf_curve


def test_a_laboratory_workbook_is_read_as_fit_reads_it():
    path = Path(__file__).parents[2] / "profiles" / "astm.ods"
    entry = {"file": str(path), "age": "365 day", "units": {"chloride": "% concrete"}}
    (profile,) = rebarlife.fit(path, age="365 day", unit="% concrete").profiles
    text = f'{BASE}\n[inspection]\nsd = {{ chloride = "0.01 % concrete" }}'
    case = parse_case(text, "case.toml", {"inspection.files": [entry]}, path.parent)
    read = [(one.depth, one.value.value) for one in observations_of(case).observations]
    assert read == [(point.depth, point.content) for point in profile.points]


def test_a_survey_has_a_column_for_each_kind(case_with):
    table = "Point,x,y,Date,Cover (in),Corroding\nP1,0,1,2004-01-01,2,ja\nP2,1,1,2004-01-01,>3,\n"
    more = 'built = 2000-01-01\nsd = { cover = "2 mm" }'
    first, found, second = observations_of(case_with(table, more=more)).observations
    assert (first.value.internal, first.sd.internal, second.value.censored) == (50.8, 2, "above")
    assert (found.kind, found.location, found.age, found.value) == ("corroding", "P1", 4, True)


def test_plain_covers_are_spots_of_their_own(case_with):
    read = observations_of(case_with("Cover (mm)\n48\n48\n51\n"))
    assert len(by_location(read.observations)) == 3


def test_a_cover_beside_every_slice_counts_once(case_with):
    table = "core,depth (mm),Cl (kg/m3),sd,cover (mm)\nA,2,1,0.1,48\nA,10,3,0.1,48\nA,40,<0.1,,48\n"
    more = 'from_depth = "5 mm"\nsd = { chloride = "0.2 kg/m3", cover = "2 mm" }'
    read = observations_of(case_with(table, 'age = "4 year"', more)).observations
    assert [(one.kind, one.sd.value, one.value.censored) for one in read] == [
        ("cover", 2, None),
        ("chloride", 0.1, None),
        ("chloride", 0.2, "below"),
    ]


CORE = {"kind": "chloride", "age": "4 year", "depth": "1 cm", "value": "3 kg/m3", "sd": "1 kg/m3"}
WIDTH = {"depth": None, "value": "1 mm", "sd": "1 mm"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"kind": "chlorid"}, 'observation[1].kind: "chlorid" is not an option. Did you mean'),
        ({"age": None}, "observation[1]: the age of this chloride observation is missing"),
        ({"depth": None}, "the depth is missing"),
        ({"sd": None}, "the measurement error is missing"),
        ({"sd": "0 kg/m3"}, "above 0"),
        ({"value": None}, "observation[1].value: this is missing"),
        ({"value": 3}, "observation[1].value: 3 has no unit"),
        ({"value": "3 %"}, "does not say of what"),
        ({"value": "-1 kg/m3"}, "negative"),
        ({"value": "1 % binder"}, "Add concrete.binder_content"),
        ({"age": None, "date": "2020-01-01"}, "without the construction date"),
        ({"date": "2020-01-01"}, "both an age and a date"),
        (WIDTH | {"kind": "cover", "depth": "1 mm"}, "only chloride has a depth"),
        (WIDTH | {"kind": "carbonation_depth"}, "no carbonation model"),
        (WIDTH | {"kind": "crack_width"}, "Add corrosion.rate"),
        (WIDTH | {"kind": "corroding", "value": "maybe"}, "neither yes nor no"),
        (WIDTH | {"kind": "corroding", "value": True}, "has no sd"),
    ],
)
def test_a_bad_entry_is_named(changes, words):
    entry = {key: value for key, value in (CORE | changes).items() if value is not None}
    message = refusal(lambda: rebarlife.assess(load("fick-initiation", {"observation": [entry]})))
    assert "fick-initiation.toml" in message
    assert words in message


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        ("cover\n48\n", "", 'units = { cover = "mm" }'),
        ('point;cover (mm)\nA;"1,250"\n', "", 'decimal = "point" or decimal = "comma"'),
        ("date,corroding\n2020-04-03,no\n", "", "inspection.built = 1985-06-30"),
        ("point,corroding\nA,no\n", "", "t.csv: row 2: the age of this corroding"),
        ("depth (mm),Cl (%)\n10,1\n", "", 'units = { chloride = "% binder" }'),
        ("kind,value\ncovr,4 mm\n", "", 'row 2, column A ("kind"): "covr" is not an option'),
        ("cover (mm),crack width (mm),sd\n48,0.1,2\n", "", "sd could belong to"),
        ("point,resistivity\nA,350\n", "", 'Head the columns "kind" and "value"'),
        ("cover (mm)\n48\n", 'columns = { covr = "A" }', 'Did you mean "cover"'),
        ("cover (mm)\n48\n", "shet = 1", 'Did you mean "sheet"'),
        ("", "", "t.csv: the file is empty"),
    ],
)
def test_a_bad_table_is_named_with_the_key_that_settles_it(case_with, table, options, words):
    message = refusal(lambda: observations_of(case_with(table, options)))
    assert words in message
    assert "--" not in message


def test_files_must_be_there_and_listed_once(case_with):
    case = case_with("cover (mm)\n48\n")
    for files, words in ((["u.csv"], 'no such file ("u.csv")'), (["t.csv", "./t.csv"], "twice")):
        assert words in refusal(observations_of, case.with_overrides({"inspection.files": files}))
    assert "cannot name a file" in refusal(observations_of, parse_case(case.text, "pasted"))


def test_readings_of_one_spot_must_agree_within_their_sd(case_with):
    def doubts(values):
        table = "location,cover (mm)\n" + "".join(f"Pier 1,{value}\n" for value in values)
        return " ".join(observations_of(case_with(table)).warnings)

    # With an sd of 2 mm, two readings differ by more than 8.74 mm once in 500 times.
    assert 'cover readings at "Pier 1" differ' in doubts([40, 49])
    assert not doubts([40, 48.5])
    assert not doubts([40, ">80"])
    assert "a location of its own" in doubts([38, 44, 52, 47, 61, 55, 40, 43])


@pytest.mark.parametrize(
    "rows",
    [
        "A,40\nB,44\nMean,42\nSD,3\nC,48\nSD,50\nD,52\nMean,50\n",
        "A,40\nB,44\nMedia,48\nSD,50\nD,52\nMean value,47\nMax,52\nStd dev,4\n5 % fractile,37\n",
    ],
)
def test_subtotals_and_statistics_are_not_readings(case_with, rows):
    read = observations_of(case_with("location,cover (mm)\n" + rows))
    assert [one.value.value for one in read.observations] == [40, 44, 48, 50, 52]
    assert any("Mean" in note and "Left out row" in note for note in read.notes)


def test_a_core_may_have_the_name_of_a_statistic(case_with):
    table = "core,depth (mm),Cl (kg/m3)\nA,10,3\nMax,10,4\n,20,2\nMin,10,2\nMin,20,1\nB,10,3\n"
    read = observations_of(case_with(table, 'age = "4 year"'))
    assert [one.location for one in read.observations] == ["A", "Max", "Max", "Min", "Min", "B"]


def test_a_location_that_reads_like_a_statistic_is_doubted(case_with):
    read = observations_of(case_with("location,cover (mm)\nA,40\nB,44\nMin. cover,40\n"))
    assert '"Min. cover"' in " ".join(read.warnings)
