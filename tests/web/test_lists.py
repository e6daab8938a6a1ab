"""Editing the options, treatments and surveys of a case's text."""

import datetime
import tomllib

import pytest

import rebarlife
from rebarlife.web import editing
from rebarlife.web.messages import CaseEdit
from support import case_text

TUNNEL = case_text("tunnel-segment")
OPTIONS = """
# About the first
[[option]]
name = "First"  # its name
set = { element.cover.mean = 70, "steel.type" = "epoxy" }

# About the second
[[option]]
name = "Second"

[[option.treatments]]
kind = "sealer"
age = "20 year"
life = "10 year"

# About the costs
[cost]
repair_price = 400
"""


def lists(text):
    return editing.apply(CaseEdit(text=text))["lists"]


def edited(text, changes):
    return editing.apply(CaseEdit(text=text, changes=changes))["text"]


@pytest.mark.parametrize(
    "text", [TUNNEL + OPTIONS, case_text("garage"), rebarlife.example("inspected-bridge")], ids=len
)
def test_lists_that_come_back_as_they_went_change_nothing(text):
    assert edited(text, lists(text)) == text


def test_an_edit_to_one_entry_leaves_the_rest_as_typed():
    options = lists(TUNNEL + OPTIONS)["option"]
    options[0]["fields"]["name"] = "1st"
    assert edited(TUNNEL + OPTIONS, {"option": options}) == TUNNEL + OPTIONS.replace(
        '"First"', '"1st"'
    )
    options[0]["settings"]["element.cover.mean"] = "75"
    options[1]["treatments"][0]["fields"]["life"]["mean"] = "12,5"
    first, second = tomllib.loads(edited(TUNNEL + OPTIONS, {"option": options}))["option"]
    assert first["set"] == {"element.cover.mean": 75, "steel.type": "epoxy"}
    assert second["treatments"] == [{"kind": "sealer", "age": "20 year", "life": "12,5 year"}]


@pytest.mark.parametrize("kept", [[], [0], [1]])
def test_an_entry_that_goes_leaves_the_comments_on_others(kept):
    before = tomllib.loads(TUNNEL + OPTIONS)
    options = [lists(TUNNEL + OPTIONS)["option"][place] for place in kept]
    text = edited(TUNNEL + OPTIONS, {"option": [*options, {"fields": {"name": 'A "new"\\one'}}]})
    wanted = [*(before["option"][place] for place in kept), {"name": 'A "new"\\one'}]
    assert tomllib.loads(text) == before | {"option": wanted}
    assert "# About the second" in text
    assert "# About the costs" in text


def test_a_list_on_one_line_is_edited_too():
    text = f'treatment = [{{ kind = "sealer", age = "5 year", life = "9 year" }}]\n{TUNNEL}'
    (sealer,) = lists(text)["treatment"]
    sealer["fields"] |= {"age": None, "date": "2031-05-01"}
    (written,) = tomllib.loads(edited(text, {"treatment": [sealer]}))["treatment"]
    assert written == {"kind": "sealer", "date": datetime.date(2031, 5, 1), "life": "9 year"}
    assert edited(text, {"treatment": []}) == TUNNEL


def test_surveys_and_their_errors_join_those_that_are_there():
    text = rebarlife.example("inspected-bridge")
    files = [*lists(text)["inspection.files"][1:], {"fields": {"file": "b.csv"}, "ignore": ["pH"]}]
    changes = {"inspection.files": files, "inspection.sd.crack_width": {"mean": "1", "unit": "mm"}}
    before, after = (tomllib.loads(one)["inspection"] for one in (text, edited(text, changes)))
    assert after["files"] == [*before["files"][1:], {"file": "b.csv", "ignore": ["pH"]}]
    assert after["sd"] == before["sd"] | {"crack_width": "1 mm"}
