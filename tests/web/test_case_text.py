"""Editing a case's text, and the way of a value through its field."""

import tomllib

import pytest

import rebarlife
from rebarlife.inputs.case.writing import edited, value_at
from rebarlife.inputs.schema import KEYS
from rebarlife.web.editing.entries import from_field, to_field
from rebarlife.web.editing.keys import form_keys
from rebarlife.web.messages import Entry, Months
from support import CASES, case_text, refusal

TEXT = """\
# Brücke 7
design_life   = "50 year"  # from the brief

[element]
cover = "50 mm"  # drawing 12

# Lab report 3
[cracks]  # east face
width = "0.2 mm"

# Not yet checked
[[correlation]]
between = ["a.b", "c.d"]
"""


def test_only_the_changed_value_changes():
    cover = {"distribution": "normal", "mean": 55, "sd": 5.5, "unit": "mm"}
    written = '{ distribution = "normal", mean = 55, sd = 5.5, unit = "mm" }'
    assert edited(TEXT, {"element.cover": cover}) == TEXT.replace('"50 mm"', written)
    assert edited(TEXT, {"element.cover": "50 mm", "chloride.ageing": None}) == TEXT


def test_a_new_key_goes_above_the_next_tables_comment():
    expected = TEXT.replace("12\n", '12\nbar_diameter = "2 cm"\n')
    assert edited(TEXT, {"element.bar_diameter": "2 cm"}) == expected


def test_a_table_goes_with_its_last_key_and_leaves_its_comments():
    expected = TEXT.replace("[cracks]  ", "").replace('width = "0.2 mm"\n', "")
    assert edited(TEXT, {"cracks.width": None}) == expected


@pytest.mark.parametrize(
    "layout",
    [
        'element.cover = "5 cm"  # mine',
        'element = { cover = "5 cm" }  # mine',
        '["element"]\r\n# mine\r\n"cover" = "5 cm"',
        '[element]\n\u00a0\u00a0cover = "5 cm"  # mine',
        '[element.cover]\nmean = 5  # mine\nsd = 1\nunit = "cm"',
        "[element.cover]\nmean = 5  # mine\n[chloride]\n[element.bar_diameter]\nmean = 1",
    ],
)
def test_every_layout_of_toml_can_be_edited(layout):
    cover = {"mean": 60, "unit": "mm"}
    text = edited(layout, {"element.cover": cover, "name": 'a "b"\\', "element.bar_diameter": "1"})
    document = tomllib.loads(text)
    assert document["element"] == {"cover": cover, "bar_diameter": "1"}
    assert document["name"] == 'a "b"\\'
    assert "# mine" in text
    cleared = edited(layout, {"element.cover": None, "element.bar_diameter": None})
    assert "element" not in tomllib.loads(cleared)


def test_a_value_in_place_of_a_table_is_refused():
    assert "element must be a table" in refusal(edited, "element = 3", {"element.cover": "5 cm"})


def through_field(key, raw):
    shown = to_field(schema := form_keys()[key], raw)
    if not isinstance(shown, dict):
        return from_field(schema, shown)
    return from_field(schema, (Months if "values" in shown else Entry)(**shown))


def test_a_value_means_the_same_after_a_trip_through_its_field():
    texts = [*map(rebarlife.example, rebarlife.examples())]
    texts += [case_text(path.stem) for path in CASES.glob("*.toml")]
    keys = [key for key in form_keys() if key in KEYS]
    values = [(key, value_at(doc, key)) for doc in map(tomllib.loads, texts) for key in keys]
    values += [(key, KEYS[key].default) for key in keys]
    values += [
        ("element.cover", "1 1/2 in"),
        ("element.cover", "42,5mm"),
        ("element.cover", {"distribution": "Log-normal", "mean": "5 cm", "sd": "8 mm"}),
        ("element.cover", {"distribution": "gamma", "mean": "2 in", "cov": "20 %", "unit": "mm"}),
        ("element.cover", {"distribution": "uniform", "bounds": ["4 cm", "60 mm"]}),
        ("chloride.diffusion", "5.6 × 10⁻¹² m²/s"),
        ("chloride.diffusion", {"mean": 150, "unit": "1e-14 m2/s"}),
        ("concrete.binder", "cem iii b"),
    ]

    def meaning(key, raw):
        parsed = KEYS[key].parse(raw)
        return parsed if isinstance(parsed, str) else (parsed.to_dict(), parsed.sd_from_cov)

    for key, raw in values:
        if raw is not None:
            assert meaning(key, through_field(key, raw)) == meaning(key, raw), (key, raw)


@pytest.mark.parametrize(
    ("boxes", "written"),
    [
        ({"mean": " 42,5 "}, "42,5 mm"),
        ({"mean": "2 in"}, "2 in"),
        ({"mean": "50", "spread": "8"}, "50 mm"),
        ({"spread": "8"}, None),
        ({"distribution": "normal"}, None),
        (
            {"distribution": "normal", "mean": "1,250", "spread": "0", "low": "2,5"},
            {"distribution": "normal", "mean": "1,250", "sd": 0, "bounds": [2.5], "unit": "mm"},
        ),
    ],
)
def test_what_is_typed_is_never_guessed_at(boxes, written):
    assert from_field(KEYS["element.cover"], Entry(unit="mm", **boxes)) == written


def test_every_key_has_a_field():
    assert form_keys().keys() >= KEYS.keys()


def test_months_too_few_or_too_many_stay_in_sight():
    key = KEYS["exposure.monthly_temperatures"]
    few = to_field(key, ["5 degC", "50 degF"])
    assert few == {"values": ["5", "50 degF", *[""] * 10], "unit": "degC"}
    assert to_field(key, {"values": [*range(13)], "unit": "degC"})["values"][-1] == "11; 12"
    assert from_field(key, Months(values=[" "] * 12, unit="degC")) is None
