"""The table reader. All tables here are invented, except those in tests/profiles."""

import io
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from rebarlife import InputError
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    LOCATION,
    Column,
    MissingColumnsError,
    TableOptions,
    Upload,
    Wide,
    read_table,
    sheets,
)
from rebarlife.inputs.values import units
from support import refusal

PROFILES = Path(__file__).parents[2] / "profiles"
COVER = Column("cover", units.LENGTH, ("Betondeckung", "enrobage"), ranges=True, censored=True)
COLUMNS = (LOCATION, COVER, Column("cracked", "yes/no", required=False), *AGE_COLUMNS)
LAYOUTS = (Wide("date", "cover"), Wide("age", "cover"), Wide("location", "cover"))
ID = [Column("id", "text")]


def upload(content):
    return Upload("survey", content.encode() if isinstance(content, str) else content)


def read(content, **options):
    return read_table(upload(content), COLUMNS, TableOptions(**options), wide=LAYOUTS)


def covers(content, **options):
    cells = [row["cover"].measurement() for row in read(content, **options).rows]
    return [cell and pytest.approx(cell.internal) for cell in cells]


def dates(*cells, **options):
    text = "date;cover (mm)\n" + "".join(f"{cell};40\n" for cell in cells)
    return [row["date"].date() for row in read(text, **options).rows]


def workbook(**named):
    """Rows by sheet name. A pair is a value with its number format."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, rows in named.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write(i, j, cell[0], book.add_format({"num_format": cell[1]}))
                    elif cell == "#DIV/0!":
                        sheet.write_formula(i, j, "=1/0", None, cell)
                    else:
                        (sheet.write_string if isinstance(cell, str) else sheet.write)(i, j, cell)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "location,cover (mm)\nA,40.5\nB,52\n",
        "LOCATION\tCover [mm]\r\nA\t40,5\r\nB\t52\r\n".encode("utf-16"),
        "Brücke 7;\n;\nMessstelle;Betondeckung in cm\nA;4,05\n;\nB;5,2\n".encode("cp1252"),
        "cover_mm\n40,5\n52\n",
        "\ufeffsep=;\nlieu;Enrobage, mm\nA;40,5\nB;52",
        "location,cover\n-,(mm)\nA,40.5\nB,52\n",
        "location,cover\nA,40.5 mm\nB,5.2cm\n",
        "location,cover (mm)\nA,38-43\nB,50 bis 54 mm\n",
        "location,cover (m)\nA,4.05e-2\nB,5.2 × 10⁻²\n",
        "location,cover (mm)\nA,40.5\nB,52\nMean,46.25\n\nMeasured in May, by radar\nLimit:,5\n",
        "location,cover (mm)\nA,40.5\n# moved the ladder\nlocation,cover (mm)\nB,52\n",
        "Cover\nposition,location,cover (mm)\n1,A,40.5\n2,B,52\n",
        "location,cover (mm)\nSD,40.5\nSD,52\n",
        "location,2020-04-03,2021-04-03\n,mm,mm\nA,40.5,52\n",
        "Cover (mm)\nlocation,5 years,10 Jahre\nA,40.5,52\n",
        "age (year),A (mm),B (cm),Mean (mm)\n5,40.5,5.2,46.25\n",
        workbook(About=[["Survey"]], Data=[[], ["", "Cover (mm)"], ["", 40.5], ["", "52,0"]]),
    ],
    ids=lambda content: ascii(content[:40]),
)
def test_an_ordinary_file_reads_as_the_clean_one(content):
    assert covers(content) == [40.5, 52]


def test_notes_say_what_was_read_and_left_out():
    table = read("Survey\nlocation,cover (mm),crew\nA,40,x\n\nTaken by radar\n")
    assert table.notes == (
        'Read 1 row separated by commas: location from "location"; cover from "cover (mm)".',
        'Left out row 1, above the header: "Survey".',
        'Left out row 5, as notes below the table: "Taken by radar".',
        'Left out the column "crew".',
    )


def test_limits_gaps_and_answers():
    rows = read("cover (mm),cracked\n<10,ja\n> 80,No\nn/a,sí\n45,\n").rows
    cells = [row["cover"].measurement() for row in rows]
    limits = [cell and (cell.value, cell.censored) for cell in cells]
    assert limits == [(10, "below"), (80, "above"), None, (45, None)]
    assert [row["cracked"].yes_no() for row in rows] == [True, False, True, None]


@pytest.mark.parametrize("cell", ["<5", "5-10"])
def test_limits_and_ranges_need_the_callers_consent(cell):
    row = read(f"age (year),cover (mm)\n{cell},40\n").rows[0]
    assert "Give one number" in refusal(row.age)


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,250", 1250, 1.25), ("1.250", 1.25, 1250)])
def test_an_ambiguous_number_is_settled_by_option_or_evidence(cell, point, comma):
    text = f"location;cover (mm)\nA;{cell}\n"
    message = refusal(covers, text)
    assert message.startswith('survey: row 2, column B ("cover (mm)")')
    assert "--decimal" in message
    assert covers(text, decimal="point") == [point]
    assert covers(text, decimal="comma") == [comma]
    assert covers(text + "B;0.5") == [point, 0.5]
    assert covers(text + "B;1.250,5") == [comma, 1250.5]
    assert f'Read "{cell}"' in read(text + "B;0,5").notes[1]
    assert "ambiguous" in refusal(covers, text + "B;0,5\nC;0.5")


@pytest.mark.parametrize(
    "cell",
    ["2020-04-03", "3.4.2020", "03.04.20", "3 avril 2020", "Apr 3, 2020", "3-Apr-20", "20200403"],
)
def test_dates(cell):
    assert dates(cell) == [datetime(2020, 4, 3)]


def test_an_ambiguous_date_is_settled_by_option_or_evidence():
    message = refusal(dates, "03/04/2020")
    assert "row 2, column A" in message
    assert "--dates" in message
    assert dates("03/04/2020 2:30 PM", dates="mdy") == [datetime(2020, 3, 4, 14, 30)]
    assert dates("03/04/2020", "25/04/2020")[0] == datetime(2020, 4, 3)
    assert dates("03/04/2020", "04/25/2020")[0] == datetime(2020, 3, 4)


def test_ages_from_dates():
    text = "date,cover (mm)\n2020-01-01,40\n"
    assert read(text, built="2000-01-01").rows[0].age() == 20
    assert read("Baujahr,Datum,cover (mm)\n1.1.2016,1.1.2020,40").rows[0].age() == 4
    assert read("date,time,cover (mm)\n2020-01-01,9:30,40", built="2000-01-01").rows[0].age() == 20
    assert "--built" in refusal(read(text).rows[0].age)
    assert "before the construction" in refusal(read(text, built=2021).rows[0].age)


def test_options_name_the_sheet_columns_and_units():
    content = workbook(North=[["c", "d"], [40, 1]], South=[["c", "d"], [5, 2]])
    with pytest.raises(MissingColumnsError, match="--column cover=HEADER"):
        read(content)
    assert "--sheet" in refusal(read, content, columns={"cover": "c"})
    assert "--column-unit" in refusal(covers, content, columns={"cover": "c"}, sheet=1)
    assert covers(content, columns={"cover": "c"}, units={"cover": "cm"}, sheet="south") == [50]
    assert covers(content, columns={"cover": "B"}, units={"cover": "mm"}, sheet="2") == [2]
    assert 'Did you mean "South"' in refusal(read, content, sheet="Suth")


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("", {}, "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", {}, "not a table"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        ("cover (mm)\n", {}, "no rows of data"),
        ('location,cover (mm)\nA,40\n"B,50\nC,60\n', {}, "row 3: a quotation mark is not closed"),
        ("location,cover (mm)\nA,40,5\n", {}, 'row 2: "5" lies beyond the last header'),
        ("cover (mm),enrobage (mm)\n1,2\n", {}, "--column cover=A"),
        ("cover (mm)\n40\n4o\n", {}, "row 3"),
        ("cover (mm)\n40\nabout 50\n60\n", {}, "row 3"),
        ("cover (kg)\n40\n", {}, "not a unit of length"),
        ("cover (mm)\n40\n", {"units": {"cover": "cm"}}, "gives the cover in mm"),
        ("cover (mm)\ncm\n40\n", {}, "not a unit"),
        ("cover (mm)\n40\n", {"columns": {"covr": "x"}}, 'Did you mean "cover"'),
        (workbook(S=[["cover (mm)"], [(44124, "d-mmm")]]), {}, "turns 10-20"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_bad_input(content, options, words):
    assert words in refusal(covers, content, **options)


def test_undeclared_columns_keep_their_text_units_gaps_and_errors():
    rows = [["id", "element.cover.mean (mm)", "x.cov"], ["007", 40, ""], ["=A1", "", (0.2, "0%")]]
    rows += [[(8, "000"), "#DIV/0!", 0.1], [9, "", ""]]
    table = read_table(upload(workbook(S=rows)), ID, others=True)
    _, cover, cov = table.headers
    assert (cover.name, cover.unit) == ("element.cover.mean", "mm")
    assert [row["id"].text for row in table.rows] == ["007", "=A1", "008", "9"]
    assert [row[cov].number() for row in table.rows] == [None, (20, "%"), (0.1, ""), None]
    assert [row[cover].is_empty for row in table.rows] == [False, True, False, True]
    assert table.rows[0][cover].number() == (40, "mm")
    assert 'sheet "S", row 4, column B' in refusal(table.rows[2][cover].number)


@pytest.mark.parametrize("name", ["astm.xls", "astm.ods"])
def test_percentages_and_errors_survive_in_other_workbooks(name):
    table = read_table(PROFILES / name, [Column("check", "text")], others=True)
    assert [cell.text for cell in map(table.rows[0].__getitem__, table.headers)] == [
        *("1", "0.368 %", "2022-03-04", "#ERROR")
    ]


def test_size_limits(monkeypatch):
    assert "50 MB" in refusal(read, bytes(sheets.MOST_BYTES + 1))
    assert "1,048,576 rows" in refusal(read, "cover (mm)\n" + "1\n" * sheets.MOST_ROWS)
    assert "2,000 columns" in refusal(read, "x," * 2001)
    assert "10,000,000 cells" in refusal(read, "cover (mm)" + ",x" * 1000 + "\n1" * 10_100)
    monkeypatch.setattr(sheets, "MOST_UNPACKED_BYTES", 1_000_000)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", bytes(1_000_001))
    assert "unpacks to more than the limit of 1 MB" in refusal(read, packed.getvalue())


def test_a_stray_cell_in_the_far_corner_is_refused():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["cover (mm)", 40])
        sheet.write("XFD1048576", 1)
    assert "cells far outside its table" in refusal(read, content.getvalue())


def read_everything(content):
    """Any exception but InputError fails the test."""
    try:
        table = read(content, built="2000-01-01")
    except InputError as error:
        return error.file
    for row in table.rows:
        cells = [row[header] for header in table.headers]
        parsers = [parse for cell in cells for parse in (cell.number, cell.date, cell.yes_no)]
        for parse in (row.age, row["cover"].measurement, *parsers):
            with suppress(InputError):
                parse()
    return table.file


PIECES = [
    *'0159.,-–/:<> %"()[]#e\n',
    "mm",
    "cover",
    "n/a",
    "2020",
    "mai",
    "1e400",
    "x10^",
    "²",
    "½",
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join) | st.text(max_size=6)
HEADERS = st.sampled_from(["cover (mm)", "date", "age", "location", "5 year", "2020-01-01"]) | CELLS


@settings(max_examples=250)
@given(
    st.lists(HEADERS, max_size=4),
    st.lists(st.lists(CELLS, max_size=4), max_size=5),
    st.sampled_from(";,\t"),
)
def test_any_cells_give_a_table_or_an_input_error(headers, rows, delimiter):
    assert read_everything("\n".join(map(delimiter.join, [headers, *rows]))) == "survey"


@given(st.sampled_from([b"", b"cover (mm)\n", b"\xff\xfe", b"PK\x03\x04"]), st.binary())
def test_any_bytes_give_a_table_or_an_input_error(start, content):
    assert read_everything(start + content) == "survey"


@settings(max_examples=30)
@given(
    st.sampled_from(["astm.xls", "astm.ods"]),
    st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 255)), min_size=1, max_size=20),
)
def test_a_damaged_workbook_gives_a_table_or_an_input_error(name, changes):
    content = bytearray((PROFILES / name).read_bytes())
    for place, byte in changes:
        content[place % len(content)] = byte
    assert read_everything(bytes(content)) == "survey"


@pytest.mark.parametrize(
    ("cell", "inches"),
    [
        ("0-1/2", 0.25),
        ("0-1/2 in", 0.25),
        ("1/4-3/4", 0.5),
        ("1-1/2", 1.5),
        ("1-1-1/2", 1.25),
        ("1-1/2 to 2", 1.75),
        ("1-1/2 - 2-1/2", 2),
    ],
)
def test_ranges_in_fractions_of_an_inch(cell, inches):
    assert covers(f"location,cover (in)\nA,{cell}\n") == [25.4 * inches]


def test_a_summary_is_left_out_whichever_column_names_it():
    assert covers("cover (mm),location\n40,A\n44,B\n42,Mean\n50,C\n46,Mean\n") == [40, 44, 50]
