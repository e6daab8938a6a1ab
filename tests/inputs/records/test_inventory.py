"""Owners' inventories, all invented."""

import csv
import io
from datetime import date

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.inputs.records.elements import read_elements
from rebarlife.inputs.tables import TableOptions, Upload
from support import CASES, load, refusal

PIER = CASES / "bridge-pier.toml"


def read(text, **options):
    return read_elements(Upload("in.csv", text.encode()), 2026, TableOptions(**options))


@pytest.fixture
def ranked(run, write, tmp_path):
    def ranked(content, *options, name="in.csv"):
        output = tmp_path / "out.csv"
        settings = ("--samples", 256, "--year", 2026, "--output", output)
        done = run("portfolio", write(content, name), "--base", PIER, *settings, *options)
        assert done.code == 0, done.err
        with output.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return ranked


def test_a_road_remarks_and_a_year_of_construction(ranked):
    right = ranked("id,age,element.cover.mean (mm)\nB-1,51,45\nB-2,27,50\n")
    rows = ranked(
        "id,road,year built,element.cover.mean (mm),remarks\n"
        "B-1,R12,1975,45,\nB-2,R12,1999,50,widened\n"
    )
    assert [(row.pop("road"), row.pop("remarks")) for row in rows] == [
        ("R12", ""),
        ("R12", "widened"),
    ]
    assert rows == right


def test_a_german_export_with_its_own_headers(ranked):
    right = ranked(
        "id,structure,age,element.cover.mean (cm),consequence\n"
        "007,Süd,38,4.5,2.5\n008,Süd,16,5.25,10\n"
    )
    text = (
        "Bauwerksverzeichnis;;;;;;;\n\n"
        "Nr.;Bauwerk;Freigabe;Deckung cm;DTV;Länge (m);Ostwert;rank\n"
        "007;Süd;1988;4,5;2,5;12,50;-3,70;B\n008;Süd;2010;5,25;10;;=1+1;A\n"
    )
    named = ("id=Nr.", "built=Freigabe", "cover=Deckung cm", "consequence=E")
    options = [word for pair in named for word in ("--column", pair)]
    rows = ranked(text.encode("cp1252"), *options)
    own = [[row.pop(name) for name in ("Länge (m)", "Ostwert", "rank (2)")] for row in rows]
    assert own == [["12,50", "-3,70", "B"], ["", "'=1+1", "A"]]
    assert rows == right


def test_an_ignored_column_is_neither_read_nor_passed_through(ranked):
    text = "id,age,cover (mm),covr,owner\nA,30,20,1,x\n"
    ignored = ("cover (mm)", "D", "owner")
    options = [word for header in ignored for word in ("--ignore", header)]
    assert ranked(text, *options) == ranked("id,age\nA,30\n")
    table = Upload("in.csv", text.encode())
    assert rebarlife.portfolio(table, load("five-facts"), samples=64, ignore=ignored).columns == ()


def test_a_workbook_keeps_the_types_of_what_passes_through(tmp_path):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "built", "easting", "code", "seen", "share", "name"])
        sheet.write_row(1, 0, ["A", date(1976, 1, 1), 412345.678901, "007", date(2020, 3, 4)])
        sheet.write(1, 5, 0.125, book.add_format({"num_format": "0.0%"}))
        sheet.write(1, 6, "Mill Lane")
    table = Upload("in.xlsx", content.getvalue())
    result = rebarlife.portfolio(table, load("five-facts"), samples=64, year=2026)
    assert result.elements[0].age == pytest.approx(50.5, abs=0.01)
    rebarlife.save(result, tmp_path / "out.xlsx")
    with CalamineWorkbook.from_path(tmp_path / "out.xlsx") as saved:
        *_, easting, code, seen, share, name = saved.get_sheet_by_index(0).to_python()[1]
    assert (easting, code, seen[:10], name) == (412345.678901, "007", "2020-03-04", "Mill Lane")
    assert share.startswith("12.5")


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("cover (mm)", "element.cover.mean"),
        ("Concrete cover [mm]", "element.cover.mean"),
        ("cover_mm", "element.cover.mean"),
        ("Betondeckung in mm", "element.cover.mean"),
        ("cover.sd (mm)", "element.cover.sd"),
        ("element.cover (mm)", "element.cover"),
    ],
)
def test_a_plain_cover_is_the_mean_and_the_key_itself_the_value(header, key):
    table = read(f"id,{header}\nA,45")
    assert (table.keys, table.elements[0].values) == ((key,), ("45.0 mm",))


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("element.covr.mean (mm)", "element.cover.mean"),
        ("elemnt.cover.sd (mm)", "element.cover.sd"),
        ("element.cover.avg (mm)", "element.cover"),
        ("cvoer (mm)", "element.cover.mean"),
        ("corrosion_rate (uA/cm2)", "corrosion.rate"),
        ("exposure class", "exposure.class"),
        ("diffusion (1e-12 m2/s)", "chloride.diffusion.mean"),
        ("desing life", "design_life"),
        ("year build", "built"),
        ("consequnce", "consequence"),
        ("strucure", "structure"),
    ],
)
def test_what_is_nearly_a_key_is_refused(header, key):
    message = refusal(read, f"id,{header}\nA,4")
    assert f"--column {key}" in message
    assert "--ignore B" in message


def test_an_owners_own_columns_pass_without_a_warning():
    headers = (
        "No.,Insp. date,structure type,element code,width (m),Height (ft),design load,owner,"
        "year rebuilt,observation,inspection date,class,repair cost,river,name"
    )
    table = read(f"id,{headers}\nA{',4' * 15}")
    assert (table.passed, table.warnings) == (tuple(headers.split(",")), ())


@pytest.mark.parametrize("header", ["min cover (mm)", "Cs (% binder)", "w/c", "Exposure"])
def test_what_may_be_an_input_passes_with_a_warning(header):
    (warning,) = read(f"id,{header}\nA,4").warnings
    assert "changes no forecast" in warning


def test_a_named_column_takes_the_place_of_the_usual_one():
    text = "id,cover (mm),As built,Column D\nA,50,2,30"
    columns = {"element.cover.mean": "as built", "age": "Column D"}
    table = read(text, columns=columns, units={"cover": "in"})
    (element,) = table.elements
    assert (element.values, element.age, table.passed) == (("2.0 in",), 30, ("cover (mm)",))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"element.covr": "x"}, "Did you mean element.cover?"),
        ({"age": "nope"}, 'no free column is headed "nope"'),
        ({"age": "x", "built": "x"}, "named for both age and built"),
    ],
)
def test_a_bad_choice_of_column_is_refused(columns, message):
    assert message in refusal(read, "id,x\nA,1", columns=columns)


def test_ages_from_construction_dates():
    cells = ("20,2006", "20,1990", ",13/01/2000", ",01/02/2000", ",2026-12-01", ",2027", ",old")
    text = "\n".join(["id,age,built", *(f"E{n},{cell}" for n, cell in enumerate(cells))])
    agrees, differs, day_first, february, new, future, word = read(text).elements
    assert (agrees.age, agrees.warnings, differs.age, new.age) == (20, (), 20, 0)
    assert "gives 36 in 2026" in differs.warnings[0]
    assert (day_first.age, february.age) == pytest.approx((26.47, 26.42), abs=0.01)
    assert "is after 2026" in future.error
    assert "not a date" in word.error


@pytest.mark.parametrize("year", ["1975.0", "1,975", "1.975", "1 975"])
def test_a_year_that_was_formatted_as_a_number(year):
    assert read(f"id;built\nA;{year}").elements[0].age == 51


def test_a_consequence_is_a_plain_number():
    good, empty, *bad = read("id,consequence (EUR)\nA,2e6\nB,\nC,high\nD,-1\nE,5 M").elements
    assert (good.consequence, empty.consequence) == (2e6, 1)
    assert "counts as 1" in empty.warnings[0]
    assert all("Give a number from 0 up" in element.error for element in bad)
