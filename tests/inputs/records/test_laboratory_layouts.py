"""Chloride profiles as laboratories lay them out. All values are invented."""

import pytest

import rebarlife
from support import refusal
from table_support import SAMPLES, cores, xlsx

TOP = "Depth (mm),Cl (% cement)"
SLICES = [(5, 2, None, 10), (15, 1, None, 10), (25, 0.5, None, 10)]
POINTS = [(5, 2, None, 0), (15, 1, None, 0), (25, 0.5, None, 0)]
HIGHER = [(5, 3, None, 0), (15, 2, None, 0), (25, 1, None, 0)]


def fitted(name):
    return rebarlife.fit(SAMPLES / name, age="20 year").profiles


@pytest.mark.parametrize(
    "name", ["ages-across.csv", "merged-depth.xlsx", "slash-ranges.csv", "qualifier.csv"]
)
def test_a_sample_is_read_as_its_clean_form(name):
    assert cores(name).values == cores(f"{name.split('.')[0]}-clean.csv").values


def test_another_substance_is_no_core():
    read = cores("sulfate.csv")
    assert [[r[1] for r in core] for core in read.values.values()] == [[1.9, 1.2, 0.7, 0.3, 0.12]]
    assert '--ignore "Sulfate (% cement)"' in read.warnings
    assert "--column" in read.warnings
    assert not cores("sulfate.csv", ignore=["sulfate"]).warnings


def test_a_column_is_a_core_if_it_is_named_like_one_or_the_user_says_so():
    text = "Depth (mm),K1 (% cement),K2 (% cement),Alkali (% cement)|5,2,3,1|15,1,2,.9|25,.5,1,.8"
    assert cores(text).values == {("K1", 20): POINTS, ("K2", 20): HIGHER}
    assert '--column "chloride=B,C,D"' in cores(text).warnings
    assert len(cores(text, columns={"chloride": "B,C,D"}).values) == 3


def test_cores_that_are_named_by_words_alone_are_read_with_a_warning():
    read = cores("Depth (mm),OPC (% cement),Slag (% cement)|5,2,3|15,1,2|25,.5,1")
    assert read.values == {("OPC", 20): POINTS, ("Slag", 20): HIGHER}
    assert '"Slag (% cement)"' in read.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Core,Depth (mm),Cl after 5 years (% binder),Cl (% binder) at 120 months|"
        "A,5,2,3|A,15,1,2|A,25,.5,1",
        "Depth (mm),A 5 y (% cement),A 10 y (% cement)|5,2,3|15,1,2|25,.5,1",
        "Core,Depth (mm),Chloride (% cement),|,,5 years,10 years|A,5,2,3|A,15,1,2|A,25,.5,1",
    ],
)
def test_an_age_in_a_header_counts(text):
    assert cores(text).values == {("A", 5): POINTS, ("A", 10): HIGHER}


@pytest.mark.parametrize(
    "text",
    [
        "Core,Depth (mm),,Cl (% cement)|,from,to,|A,0,10,2|A,10,20,1|A,20,30,.5",
        "Core,Depth (mm),,Cl (% cement)|A,0,10,2|A,10,20,1|A,20,30,.5",
        "Core,Chloride (% cement),,|,0-10 mm,10-20 mm,20-30 mm|A,2,1,.5",
        "Core,Cl 0-1 cm (% cement),Cl 1-2 cm (% cement),Cl 2-3 cm (% cement)|A,2,1,.5",
        "Chloride (% cement)|Core,0/10 mm,10/20 mm,20/30 mm|A,2,1,.5",
        "Chloride (% cement)|Core,Depth 0-10 (mm),Depth 10-20 (mm),Depth 20-30 (mm)|A,2,1,.5",
        "Carotte;Profondeur (mm);Chlorures (% ciment)|A;0/10;2|A;10/20;1|A;20/30;0,5",
    ],
)
def test_slices_keep_their_middle_and_thickness(text):
    assert cores(text).values == {("A", 20): SLICES}


def test_fractions_of_an_inch_stay_fractions():
    (read,) = cores("Depth (in),Cl (% bwoc)|1/4,1.9|1/2,1.2|3/4,.7|1 1/2,.2").values.values()
    assert [reading[0] for reading in read] == [6.35, 12.7, 19.05, 38.1]


def test_a_basis_outside_the_bracket_counts():
    result = rebarlife.fit(SAMPLES / "ppm-of-cement.csv", age="20 year")
    (core,) = result.profiles
    assert (core.surface, core.unit) == (pytest.approx(1.139, abs=1e-3), "% binder")
    german = "Tiefe [mm];Chlorid bez. auf Zementgewicht [%]|5;2|15;1|25;0,5"
    assert cores(german).values == {("1", 20): POINTS}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("as-cacl2.csv", 'a salt ("CaCl2")'),
        ("Depth (mm),Chloride (% NaCl by weight of cement)|5,2", 'a salt ("NaCl")'),
        ("paste.csv", '"% cement paste" is not a unit'),
        ("Tiefe [mm];Chlorid [M.-% Zementstein]|5;2", "is not a unit"),
        ("Depth (mm),Chloride by mass of mortar (ppm)|5,2000", "is not a unit"),
        ("Depth (mm),Chloride by weight of concrete (% cement)|5,2", "says both"),
        ("ranges-as-dates.csv", 'row 3, column A ("Depth (mm)"): this is the date "05-Oct"'),
        ("Tiefe (mm);Cl (% Zement)|0-5;2|05. Okt;1|15-20;0,5", "A spreadsheet turns"),
        (f"{TOP}|0-5,2|45570,1|15-20,.5", "A spreadsheet turns"),
        (
            "Depth (mm),Test,Value (% cement)|5,Chloride,2|5,Sulfate,3|9,Chloride,1|9,Sulfate,3",
            'some rows are "Sulfate"',
        ),
    ],
)
def test_what_is_no_chloride_content_at_a_depth_is_refused(content, words):
    assert words in refusal(cores, content)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Depth (mm),Free chloride (% cement)|5,2|15,1", 'nothing of "Free"'),
        ("Depth (mm),Chloride (ppm),Basis|5,2000,cement|15,900,cement", "qualify the readings"),
        ("In ppm by weight of cement|Depth (mm),Chloride (ppm)|5,2000|15,900", "the file says"),
        (f"{TOP},Flag|5,2,|15,1,|25,.05,U", '"Flag", which may qualify'),
        (f"{TOP}|5,2|15,1|25,.5||6,3|16,2|26,1", "depths start again"),
        (f"{TOP},Run|5,2,1|5,2.1,2|15,1,1|15,1.1,2", '"Run" is not read, but tells apart'),
    ],
)
def test_what_may_change_the_meaning_gets_a_warning(text, words):
    assert words in cores(text).warnings


def test_a_second_key_tells_cores_apart():
    north, south = fitted("two-bridges.csv")
    assert (north.name, south.name) == ("North 1", "South 1")
    assert [1e12 * core.apparent_diffusion for core in (north, south)] == pytest.approx(
        [0.452, 0.251], 0.01
    )
    text = f"Core,{TOP},Face|1,5,2,N|1,15,1,N|1,25,.5,N|1,5,3,S|1,15,2,S|1,25,1,S"
    assert cores(text).values == {("N 1", 20): POINTS, ("S 1", 20): HIGHER}
    assert list(cores(text, ignore=["Face"]).values) == [("1", 20)]


def test_signs_without_a_header_go_with_their_numbers():
    rows = [["Depth (mm)", "Cl (% cement)", ""], [5, 2, ""], [15, 0.125, "<"]]
    assert cores(xlsx(rows)).values == {("1", 20): [(5, 2, None, 0), (15, 0.125, "below", 0)]}


def test_stacked_cores():
    stacked = cores("stacked-cores.csv").values
    assert {name: [r[1] for r in core] for (name, _), core in stacked.items()} == {
        "Core A": [1.9, 1.2, 0.7],
        "Core B": [1.1, 0.5, 0.2],
    }
    text = f"{TOP}|BK 1|5,2|15,1|25,.5|BK 2|5,3|15,2|25,1"
    assert cores(text).values == {("BK 1", 20): POINTS, ("BK 2", 20): HIGHER}
    text = f"Core:,A|Age:,5 years|{TOP}|5,2|15,1|25,.5||Core:,B|Age:,9 years|{TOP}|5,3|15,2|25,1"
    assert cores(text).values == {("Core A", 5): POINTS, ("Core B", 9): HIGHER}
    assert cores(f"{TOP}|5,2|15,1||Page 2|{TOP}|25,.5").values == {("1", 20): POINTS}


def test_us_spellings():
    (read,) = cores("lbs-cy.csv").values.values()
    assert [reading[:2] for reading in read] == [(12.7, 9), (38.1, 4), (63.5, 1)]
    assert fitted("lbs-cy.csv")[0].unit == "lb/yd3"


def test_ignoring(run):
    both = f"{TOP},Cl (% concrete)|5,2,.3|15,1,.15|25,.5,.07"
    assert cores(both, ignore=["C"]).values == {("1", 20): POINTS}
    assert cores(f"{TOP}|5,2,7|15,1,8|25,.5,9", ignore="C").values == {("1", 20): POINTS}
    code, _, err = run("fit", SAMPLES / "sulfate.csv", "--age", "9 year", "--ignore", "Sulphate")
    assert code == 2
    assert '--ignore: no column is headed "Sulphate"' in err
