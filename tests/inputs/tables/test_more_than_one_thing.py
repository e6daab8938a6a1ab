"""Tables that hold more than their readings. All values are invented."""

import pytest

from rebarlife.inputs.records.elements import read_elements
from rebarlife.inputs.records.readings import read_readings
from rebarlife.inputs.tables import Column, read_table
from rebarlife.inputs.values.units import TIME
from support import refusal
from table_support import cores, gauges, survey, upload

PROFILE = "Depth (mm),Chloride (% cement)|5,1.9|15,1.2|25,0.7"
COVERS = "P1,45|P2,38|P3,52|P4,47|P5,41"
WIDTHS = [(20, 0.1), (22, 0.15), (24, 0.3)]


def covers(read):
    return [value for _, value in read.values["cover"]]


def with_widths(headers, *beside):
    rows = [f"{age},{width},{more}" for (age, width), more in zip(WIDTHS, beside, strict=True)]
    return gauges("|".join([f"Age (years),{headers}", *rows]))


def test_an_age_may_be_wanted_without_a_date():
    table = read_table(upload("Age (years)|5|7"), [Column("age", TIME)])
    assert [row["age"].text for row in table.rows] == ["5", "7"]


@pytest.mark.parametrize(
    ("headers", "beside"),
    [
        ("G1 (mm),G1 change (mm)", (0, 0.05, 0.15)),
        ("G1 (mm),ΔG1 (mm)", (0, 0.05, 0.15)),
        ("Crack 1 width (mm),Crack 1 length (mm)", (30, 32, 40)),
        ("G1 (mm),Alarm 1 (mm),Alarm 2 (mm)", ("0.4,0.6",) * 3),
    ],
)
def test_something_else_beside_a_gauge_is_no_gauge(headers, beside):
    read = with_widths(headers, *beside)
    assert list(read.values.values()) == [WIDTHS]
    assert headers.split(",")[-1] in read.warnings


def test_two_sides_of_one_gauge_get_a_warning():
    assert "G1 max" in with_widths("G1 min (mm),G1 max (mm)", 0.2, 0.25, 0.4).warnings


def test_gauges_that_agree_are_no_statistics_of_each_other():
    headers = "Kerb 1 (mm),Kerb 2 (mm),Gutter 1 (mm),Gutter 2 (mm)"
    read = with_widths(headers, "0.2,0.2,0.1", "0.2,0.2,0.15", "0.4,0.4,0.3")
    assert (len(read.values), read.warnings) == (4, "")


def test_what_cannot_be_a_reading_needs_no_warning():
    assert not with_widths("Width (mm),Length (mm)", 300, 320, 400).warnings
    top = "Location,Cover (mm),"
    assert not survey(f"{top}Specified cover (mm)|P1,45,50|P2,38,50|P3,52,50").warnings
    assert "Front" in survey(f"{top}Front (mm)|P1,45,5|P2,38,5|P3,52,5").warnings


@pytest.mark.parametrize("code", [99.9, 9999, -9999])
def test_a_loggers_code_is_no_width(code):
    assert "logger's code" in refusal(gauges, f"Age (years),G1 (mm)|20,0.1|22,{code}")


def test_time_since_the_first_reading_is_not_taken_in_silence():
    text = "Date,Time (days),G1 (mm)|2016-04-01,0,0.1|2018-04-01,730,0.15|2020-04-01,1461,0.3"
    assert "its date gives 20" in gauges(text).warnings
    assert "Time (days)" in read_readings(upload(text), "crack_width").warnings[0]
    assert gauges(text, ignore=["Time (days)"]).values == {"G1": WIDTHS}
    assert not gauges("Date,Age (years),G1 (mm)|2016-04-01,20,0.1|2018-04-01,22,0.2").warnings


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        ("Cores taken after 12 years", True),
        ("Age (years),12", True),
        ("Age: 12", True),
        ("Exposure 90 days", True),
        ("Cores at 20 years|Repaired after 12 years", False),
        ("Cured for 28 days", False),
    ],
)
def test_an_age_in_a_title_is_held_against_the_given_one(title, warns):
    read = cores(f"{title}|{PROFILE}")
    assert list(read.values) == [("1", 20)]
    assert ("given age of 20 years" in read.warnings) is warns


def test_a_block_may_state_its_age_as_a_form_does():
    read = cores(f"Core:,A|Age (years):,12|{PROFILE}||Core:,B|Age (years):,5|{PROFILE}")
    assert list(read.values) == [("Core A", 12), ("Core B", 5)]
    assert "age" in refusal(cores, f"Core A, age 12|{PROFILE}||Core B, age 5|{PROFILE}")


def test_a_block_of_something_else_is_not_read_in_silence():
    grid = "Location,1,2,3|P1,45,38,52|P2,47,41,44"
    for caption in ("Carbonation (mm)", "Cover (cm)", "Potential (mV)"):
        assert "row 7" in refusal(survey, f"Cover (mm)|{grid}||{caption}|{grid}")
    assert "Rebound" in survey(f"Cover (mm)|{grid}||Rebound number|{grid}").warnings
    assert not survey(f"Cover (mm)|{grid}||Pier 2|{grid}").warnings
    wide = "Core,5 mm,15 mm,25 mm|A,1.9,1.2,0.7"
    assert "Sulfate" in refusal(cores, f"Chloride (% cement)|{wide}||Sulfate (% cement)|{wide}")


@pytest.mark.parametrize(
    ("caption", "warns"),
    [("Carbonation (mm)", True), ("|Rebound hammer", True), ("|Pier 2", False)],
)
def test_a_lone_cell_may_start_another_table(caption, warns):
    read = survey(f"Location,Cover (mm)|P1,45|P2,38|{caption},|P3,32|P4,35")
    assert ("something else" in read.warnings) is warns


@pytest.mark.parametrize("top", ["All,44.6", "Mean,44.6|Min,38", "Minimum,38"])
def test_statistics_may_stand_above_the_readings(top):
    assert covers(survey(f"Location,Cover (mm)|{top}|{COVERS}")) == [45, 38, 52, 47, 41]


def test_a_requirement_above_the_readings_gets_a_warning():
    assert "Specified" in survey(f"Location,Cover (mm)|Specified,50|{COVERS}").warnings


def test_an_element_like_all_others_is_no_mean():
    text = "id,age,cover (mm)|B1,30,50|B2,30,50|B3,30,50|Culvert,30,50"
    read = read_elements(upload(text), 2026)
    assert (len(read.elements), read.warnings) == (4, ())


def test_a_histogram_is_no_list_of_readings():
    assert "how often" in survey("Cover (mm),Count|30,2|35,10|40,25|45,9").warnings
    assert not survey("Cover (mm),Count|30,6|47,6|40,5|45,6").warnings


@pytest.mark.parametrize("cell", ["30/32", "~40", "ca. 40", "over 80"])
def test_a_last_reading_that_is_no_number_is_refused(cell):
    assert "row 7" in refusal(survey, f"Location,Cover (mm)|{COVERS}|P6,{cell}")


def test_cracks_may_be_in_tenths_of_a_millimetre():
    assert gauges("Age (years),G1 (mm)|20,1/10|22,15/100|24,3/10").values == {"G1": WIDTHS}


@pytest.mark.parametrize(
    ("name", "encoding", "warns"),
    [
        ("北墩", "gbk", True),
        ("Опора", "cp1251", True),
        ("교각", "cp949", True),
        ("Опора", "utf-8", False),
        ("Опора", "utf-16", False),
        ("„Größe süß“ «\xa0créée\xa0» ———", "cp1252", False),
    ],
)
def test_names_in_another_code_page_get_a_warning(name, encoding, warns):
    read = survey(f"Location,Cover (mm)\n{name},45\nP2,38".encode(encoding))
    assert covers(read) == [45, 38]
    assert ("its line 2" in read.warnings) is warns


def test_a_zero_byte_among_accents_is_refused():
    assert "not a table" in refusal(survey, "Location,Cover (mm)|Süd\0,45|P2,38")
