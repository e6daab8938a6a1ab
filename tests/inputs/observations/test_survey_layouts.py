"""Surveys as inspectors and instruments lay them out. All values are invented."""

from string import ascii_lowercase

import pytest

import rebarlife
from rebarlife.inputs.observations.entry import Position
from support import case_text, refusal
from table_support import SAMPLES, observed, survey

SIX = {"cover": [(None, value) for value in (45, 48, 52, 51, 47, 44)]}


@pytest.mark.parametrize(
    "name",
    [
        "survey-with-slices.csv",
        "average-carbonation.csv",
        "merged-cover.xlsx",
        "cover-grid.csv",
        "ticks.csv",
        "statistics-rows.csv",
    ],
)
def test_a_sample_is_read_as_its_clean_form(name):
    assert survey(name).values == survey(f"{name.split('.')[0]}-clean.csv").values


def test_a_case_forecasts_from_a_grid_as_from_a_list_and_can_ignore_a_column(write):
    def forecast(name, options=""):
        write((SAMPLES / name).read_bytes(), name)
        entry = f'files = [{{ file = "{name}"{options} }}]\nsd = {{ cover = "2 mm" }}'
        case = rebarlife.load_case(write(f"{case_text('fick-initiation')}\n[inspection]\n{entry}"))
        return rebarlife.assess(case, samples=1024, tolerance=0.5).limit_states["depassivation"]

    assert forecast("cover-grid.csv").pf_curve == forecast("cover-grid-clean.csv").pf_curve
    assert 'no column is headed "Z"' in refusal(forecast, "cover-grid.csv", ', ignore = ["Z"]')


@pytest.mark.parametrize(
    "content",
    [
        "cover-1-2-3.csv",
        "Cover (mm)|,A,B,C|1,45,48,52|2,51,47,44",
        "Cover (mm),,,|y\\x,0,0.5,1|0,45,48,52|0.5,51,47,44|Mean,48,47.5,48",
        "Cover (mm),0,0.5,1.0|Row A,45,48,52|Row B,51,47,44",
        "Location,Cover (mm),,|P1,45,48,52|P2,51,47,44",
        "Location,Cover (mm),,|,1,2,3|P1,45,48,52|P2,51,47,44",
        "Cover (mm)|Location,Reading 1,Reading 2,Reading 3,Average|P1,45,48,52,48|P2,51,47,44,47",
    ],
)
def test_several_readings_in_a_row_are_spots_of_their_own(content):
    assert survey(content).values == SIX
    places = [one.position[:2] for one in observed(content).observations]
    assert places == [(row, column) for row in range(2) for column in range(3)]


def test_a_position_keeps_the_labels_of_the_file():
    assert observed("cover-grid.csv").observations[5].position == Position(1, 2, "2", "C")
    listed = observed("x (m),y (m),Cover (mm)|0,0,45|10,0,48|2,1.5,50").observations
    assert [one.position[:4] for one in listed[1:]] == [(0, 2, "0", "10"), (1, 1, "1.5", "2")]


def test_a_grid_may_run_through_the_alphabet():
    row = ",".join(["50"] * 26)
    text = f"cover (mm),{','.join(ascii_lowercase)}|1,{row}|2,{row}"
    assert len(survey(text).values["cover"]) == 52


def test_letters_name_the_columns_of_a_grid_without_a_title():
    text = "Grid,A,B,C|1,45,48,52|2,51,47,44"
    assert survey(text, columns={"cover": "B:D"}, units={"cover": "mm"}).values == SIX


def test_readings_of_different_years_are_those_of_one_spot():
    read = observed("Location,Carbonation 2006 (mm),Carbonation 2016 (mm)|P1,5,8").observations
    assert [(one.location, round(one.age), one.value.value) for one in read] == [
        ("P1", 10, 5),
        ("P1", 20, 8),
    ]


@pytest.mark.parametrize(
    ("text", "kind", "found"),
    [
        ("Spot,Cover (mm),Cl at 25 mm (% cement)|A,50,.4", "chloride", ("A", 0.4, 25, 0)),
        ("Spot,avg_cover_mm,carbonation_mm|A,45,4", "cover", ("A", 45)),
        (
            "Ort;Betondeckung [mm];mittlere Karbonatisierung [mm]|A;45;4",
            "carbonation_depth",
            ("A", 4),
        ),
    ],
)
def test_measurements_beside_each_other_all_count(text, kind, found):
    values = survey(text).values
    assert (len(values), values[kind]) == (2, [found])


def test_a_column_that_may_be_a_measurement_gets_a_warning_with_its_keys():
    text = "Location,Cover (mm),Indicator (mm),Air (°C),No.|P1,50,12,9,1|P2,45,13,9,2"
    warnings = survey(text).warnings
    assert 'the column "Indicator (mm)", which may hold readings' in warnings
    assert 'ignore = ["Indicator (mm)"]' in warnings
    assert not survey(text, ignore=["Indicator"]).warnings


def test_ticks():
    assert "8 blank cells under cracked as no" in survey("ticks.csv").notes
    marks = "Location,Cracked|P1,✓|P2,-|P3,n/a|P4,||Inspected from the ground"
    assert survey(marks).values == {"cracked": [("P1", True), ("P2", False), ("P4", False)]}
    words = survey("Location,Cracked|P1,yes|P2,|P3,yes")
    assert (len(words.values["cracked"]), "write no" in words.warnings) == (2, True)
    core = "Core,Depth (mm),Cl (% cement),Cracked|A,5,2,x|A,15,1,|B,5,1,|B,15,.5,"
    assert survey(core).values["cracked"] == [("A", True), ("B", False)]


@pytest.mark.parametrize(
    "text",
    [
        "Pkt;Betondeckung [mm]|1;44|2;48|3;52|4;55|x̄;49,8|s;4,8|n;4",
        "Location,Cover (mm)|A1,44|A2,48|Mean A,46|B1,52|B2,55|Mean B,53.5|Overall,49.75",
        "Cover (mm)|44|48|52|55||49.75",
    ],
)
def test_statistics_are_known_by_their_values(text):
    read = survey(text)
    assert [found[1] for found in read.values["cover"]] == [44, 48, 52, 55]
    assert "as statistics of the rows above" in read.warnings


@pytest.mark.parametrize(("last", "is_doubted"), [("Abutment,45", False), ("Required,40", True)])
def test_a_last_row_with_another_kind_of_name_stays(last, is_doubted):
    read = survey(f"Location,Cover (mm)|P1,45|P2,48|P3,52|{last}")
    assert (len(read.values["cover"]), bool(read.warnings)) == (4, is_doubted)


def test_a_second_key_tells_spots_apart():
    read = survey("Bridge,Location,Cover (mm)|N,P1,45|N,P2,48|S,P1,60|S,P2,62")
    assert [found[0] for found in read.values["cover"]] == ["N P1", "N P2", "S P1", "S P2"]


@pytest.mark.parametrize(
    "content",
    [
        "meter-export.csv",
        "Job;Quay|Cover (mm);40|Date;2024-01-01||Nr;Cover [mm]|1;45.2|2;48.1|3;51",
    ],
)
def test_an_instruments_preamble_is_no_header(content):
    read = survey(content)
    assert (read.values, read.warnings) == ({"cover": [(None, v) for v in (45.2, 48.1, 51)]}, "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("mean-cover.csv", 'Choose one, as in columns = { cover = "Mean cover (mm)" }'),
        ("Spot,Cover (mm),Max carbonation (mm)|A,50,12", "which column holds the carbonation"),
        ("Spot,Nominal cover (mm)|A,50", 'columns = { cover = "Nominal cover (mm)" }'),
        ("Spot,Resistivity (kOhm cm)|A,50", "no column of observations"),
        ("Spot,Cover (mm),Chloride (% cement)|A,50,.4", "no column for depth"),
        ("dos-codepage.csv", "line 2: this line is not in UTF-8 or cp1252: in the DOS code page"),
        ("Ort;Deckung (mm)\r\nA;4\r\nStütze;5".encode("cp850"), "line 3"),
    ],
)
def test_the_message_is_about_the_nearest_layout(content, words):
    assert words in refusal(survey, content)
