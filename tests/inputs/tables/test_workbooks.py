"""A workbook is read as it shows. All values are invented."""

import pytest

from rebarlife.inputs.records.elements import read_elements
from rebarlife.inputs.tables.workbooks.formats import SHOWN_MARK, as_shown
from support import refusal
from table_support import cores, ods, survey, upload, xlsx

TOP = ["depth (mm)", "chloride (% binder)"]


def elements(content):
    return [
        (e.id, e.structure, e.age, e.values) for e in read_elements(upload(content), 2026).elements
    ]


def contents(content):
    (core,) = cores(content).values.values()
    return [reading[1:3] if reading[2] else reading[1] for reading in core]


def ods_row(depth, value, shown, cell="", row=""):
    start = '<table:table-cell office:value-type="float" office:value='
    return (
        f'<table:table-row {row}>{start}"{depth}"/>'
        f'{start}"{value}" {cell}><text:p>{shown}</text:p></table:table-cell></table:table-row>'
    )


def test_a_merged_cell_holds_for_each_of_its_rows():
    assert [each[1:] for each in elements("merged.xlsx")] == [
        ("North bridge", 32, ("35.0 mm",))
    ] * 3
    rows = [["age (year)", "core", *TOP], [7, "A", 5, 2], ["", "", 15, 1], ["", "B", 5, 3]]
    assert list(cores(xlsx(rows, [(1, 0, 3, 0), (1, 1, 2, 1)])).values) == [("A", 7), ("B", 7)]


def test_a_merged_reading_counts_once():
    read = survey(xlsx([["Spot", "Cover (mm)"], ["A", 45], ["B", ""], ["C", 50]], [(1, 1, 2, 1)]))
    assert read.values == {"cover": [("A", 45), ("C", 50)]}
    assert "B2:B3" in read.warnings


def test_cells_that_are_merged_for_their_looks_change_nothing():
    rows = [["Spot", "", "Cover (mm)", ""], ["A", "", 45, ""], ["B", "", 50, ""]]
    read = survey(xlsx(rows, [(row, left, row, left + 1) for row in range(3) for left in (0, 2)]))
    assert (read.values, read.warnings) == ({"cover": [("A", 45), ("B", 50)]}, "")


@pytest.mark.parametrize(
    "name", ["formula-zero.xlsx", "formula.ods", "prefixed-formula.xlsx", "shared-formula.xlsx"]
)
def test_a_formula_that_was_never_computed_is_refused(name):
    assert "never been computed" in refusal(elements, name)


def test_such_a_formula_matters_only_where_it_is_read():
    assert "row 3, column B" in refusal(cores, xlsx([TOP, [5, 2], [15, "=B2/2"]]))
    assert contents(xlsx([[*TOP, "check"], [5, 2, "=B2/2"], [15, 1, "=B3/2"]])) == [2, 1]


def test_an_error_is_no_zero():
    assert "row 6, column B" in refusal(cores, "error.ods")
    assert len(contents("error-clean.ods")) == 6
    broken = ods(ods_row(5, 2, "2"), ods_row(15, 0, "#REF!", 'table:formula="of:=#REF!"'))
    assert "shows an error" in refusal(cores, broken)


def test_percentages_need_no_cell_references():
    assert contents("no-references.xlsx") == [2.4, 1.6, 0.95, 0.5, 0.22, 0.09]
    assert "Save it as XLSX" in refusal(cores, "percent.xlsb")


def test_a_format_may_carry_a_limit_or_a_unit():
    assert contents("less-than.xlsx") == [2.4, 1.6, 0.95, 0.5, *[(0.3, "below")] * 4]
    assert elements("months.xlsx")[0][2] == 1.5
    code = '[<0.05]"<0.05";0.00'
    assert contents(xlsx([TOP, [5, (2, code)], [15, (0.01, code)]])) == [2, (0.05, "below")]
    shown = ods(ods_row(5, 2.04, "2,0"), ods_row(15, 0.3, "&lt;0,30"))
    assert contents(shown) == [2.04, (0.3, "below")]


@pytest.mark.parametrize(
    ("code", "value", "shown"),
    [
        ("0.0%", 0.125, "12.5 %"),
        ('0.0" %"', 0.125, "0.125 %"),
        ("0\\ \\c\\m", 4.5, "4.5 cm"),
        ("\\≤0.00", 0.3, "≤0.3"),
        ('General" Jahre"', 7, "7 Jahre"),
        ("000", 7, "007"),
        ('0.00;-0.00;"n.d."', 0, "n.d."),
        ('_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 0, 0),
        ("#,##0.00 [$€-407]", 3, 3),
        ("0.00E+00", 3, 3),
        ("# ?/?", 1.5, 1.5),
        ("[Red]0.0", 3, 3),
    ],
)
def test_formats(code, value, shown):
    found = as_shown(value, code)
    assert (found.removeprefix(SHOWN_MARK) if isinstance(found, str) else found) == shown


def test_what_is_hidden_is_named():
    assert "hidden row 5" in cores("hidden-row.xlsx").warnings
    filtered = ods(ods_row(5, 2, "2"), ods_row(15, 1, "1", row='table:visibility="filter"'))
    assert "hidden row 3" in cores(filtered).warnings
    assert 'column "depth (mm)"' in cores(xlsx([TOP, [5, 2]], hidden_columns=[0])).warnings


def test_an_old_workbook_shows_the_same():
    read = cores("shown.xls")
    assert read.values == {("A", 1.5): [(5, 2, None, 0), (15, 1, None, 0), (25, 0.3, "below", 0)]}
    assert "hidden row 3" in read.warnings


def test_a_row_of_averages_is_no_element():
    assert [each[0] for each in elements("average-row.csv")] == ["A", "B"]
    top = "id,age (years),element.cover.mean (mm)"
    assert len(elements(f"{top}|A,30,45|B,20,50|C,10,41|Network,20,45.3")) == 3
    assert len(elements(f"{top}|Alder,30,45|Birch,20,50|Max Planck bridge,30,50")) == 3


def test_an_inventory_passes_on_the_readers_warnings():
    content = xlsx([["id", "age"], ["A", 30], ["B", 20]], hidden_rows=[2])
    assert "hidden row 3" in " ".join(read_elements(upload(content), 2026).warnings)
