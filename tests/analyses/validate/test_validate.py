"""The checks against published figures, and the page that is made from them."""

import json
import math
from decimal import Decimal

import pytest

import rebarlife
from rebarlife.analyses import validate as suite
from rebarlife.analyses.validate.checks import Difference, Source
from rebarlife.analyses.validate.cover_cracking import populations
from rebarlife.forecast.closed_form import closed_form
from rebarlife.models.damage import corrosion
from rebarlife.models.ingress import carbonation
from rebarlife.models.ring import cohesive
from scripts.page_parts import read_part
from scripts.validation_page import page

PAPER = Source("An invented paper", "Table 1")
OURS = 3


@pytest.fixture
def only(monkeypatch):
    """Keep one topic, for speed."""
    return lambda topic: monkeypatch.setattr(suite, "_TOPICS", {topic: suite._TOPICS[topic]})


def test_every_value_is_within_its_tolerance_and_the_page_is_current():
    done = []
    result = rebarlife.validate(progress=lambda *count: done.append(count))
    assert result.failures == ()
    assert done[-1] == (len(done), len(done))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["failures"] == 0
    assert all(check.note for check in result.checks if check.verdict != "agrees")

    stale = "Run python -m scripts.validation_page."
    written, fresh = read_part("published").splitlines(), page(result).splitlines()
    assert len(written) == len(fresh), stale
    for old, new in zip(written, fresh, strict=True):
        assert old == new or differ_by_noise(old.split(" | "), new.split(" | ")), (stale, old, new)


def differ_by_noise(old, new):
    """Only our value may move: by its last digit, or by a third of the row's tolerance."""
    if len(old) <= OURS or old[:OURS] + old[OURS + 1 :] != new[:OURS] + new[OURS + 1 :]:
        return False
    before, after = Decimal(old[OURS]), Decimal(new[OURS])
    tolerance = Decimal(old[OURS + 1].partition("±")[2] or 0)
    return abs(after - before) <= max(Decimal(10) ** before.as_tuple().exponent, tolerance / 3)


@pytest.mark.parametrize(
    ("topic", "module", "constant", "factor", "figure"),
    [
        ("Carbonation", carbonation, "_REFERENCE_HUMIDITY", 1.01, "Depth at 50 years, mm"),
        ("Crack width", corrosion, "_RUST_GROWTH", 1.03, "Cohesion ends, years"),
        # This one is a known difference.
        ("Bond and the gamma process", cohesive, "KNEE_STRESS", 1.3, "Bond ratio at 0.3 mm"),
    ],
)
def test_a_wrong_constant_exits_1(run, only, monkeypatch, topic, module, constant, factor, figure):
    only(topic)
    sound = run("validate")
    assert (sound.code, sound.err) == (0, "")
    assert run("validate").out == sound.out

    monkeypatch.setattr(module, constant, factor * getattr(module, constant))
    text, as_json = run("validate"), run("validate", "--json")
    assert (text.code, as_json.code) == (1, 1)
    assert any(figure in line and "FAILS" in line for line in text.out.splitlines())
    assert "do not rely" in text.out
    verdicts = {check["figure"]: check["verdict"] for check in json.loads(as_json.out)["checks"]}
    assert verdicts[figure] == "fails"


@pytest.mark.parametrize(
    ("published", "keywords", "tolerance"),
    [
        ("0.7", {}, 0.05),
        ("16.40", {}, 0.164),
        ("22.00", {"exact": True}, 0.005),
        ("0.74", {"standard_error": 0.027}, 0.081),
    ],
)
def test_the_tolerance_rule(published, keywords, tolerance):
    verdicts = [
        PAPER.number("x", published, float(published) + share * tolerance, **keywords).verdict
        for share in (-1.01, -0.99, 0.99, 1.01)
    ]
    assert verdicts == ["fails", "agrees", "agrees", "fails"]


def test_a_known_difference_is_never_a_pass():
    def verdict(value):
        return PAPER.number("x", "10.00", value, Difference("10.15"), standard_error=1).verdict

    assert [verdict(value) for value in (10, 10.06, 10.2, 10.3)] == (
        ["fails", "differs", "differs", "fails"]
    )


@pytest.mark.parametrize("value", [None, math.nan, math.inf])
def test_a_value_that_does_not_exist_fails(value):
    check = PAPER.number("x", "1.0", value)
    assert (check.verdict, check.value) == ("fails", None)


def test_table_4_matches_a_coefficient_of_095_as_its_note_says():
    changed = {"cover_cracking.surface_coefficient": 0.95}
    forms = [closed_form(case.with_overrides(changed)) for case in populations()]
    assert [1000 * form.pressing_rust.mean for form in forms] == pytest.approx(
        [23.052, 51.890, 84.832], rel=1e-3
    )
    assert [form.age.mean for form in forms] == pytest.approx([3.315, 4.153, 5.596], rel=5e-3)
