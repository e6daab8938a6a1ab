"""Whatever is typed gives a result or an input error."""

import json
import math
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

import rebarlife
from rebarlife.inputs.case import parse_case
from rebarlife.inputs.schema import KEYS, CaseFile
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.values.quantity import PARTS
from rebarlife.inputs.values.text import decode
from support import FAMILIES, case_text

TEXTS = st.sampled_from(["bridge-pier", "five-facts", "tunnel-segment-cracked", "bond-beam"]).map(
    case_text
)
QUANTITIES = [name for name, key in KEYS.items() if isinstance(key, QuantityKey)]
NUMBERS = st.floats() | st.integers() | st.sampled_from([0, 1e-30, 1e-9, 0.5, 1, 2, 50, 1e9, 1e30])
TYPED = st.text("0123456789.,-+e ^/×%µ°²½mKCsay", max_size=12)
SCALARS = NUMBERS | TYPED | st.booleans() | st.text(max_size=5) | st.dates()
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(PARTS), inner),
    max_leaves=6,
)


@st.composite
def nearly_right(draw):
    """A key with a well-formed value whose numbers may be anything."""
    key = draw(st.sampled_from(QUANTITIES))
    table = {"mean": draw(NUMBERS), "unit": draw(st.sampled_from(KEYS[key].dimension.usual))}
    if draw(st.booleans()):
        table |= {"distribution": draw(st.sampled_from([*FAMILIES, "beta"]))}
        table |= {draw(st.sampled_from(["sd", "cov"])): draw(NUMBERS)}
        if draw(st.booleans()):
            table["bounds"] = [draw(NUMBERS), draw(NUMBERS)]
    return key, table


def check(text, overrides=None):
    try:
        result = rebarlife.assess(parse_case(text, "case.toml", overrides), samples=64)
    except rebarlife.InputError as error:
        assert str(error).startswith("case.toml: ")  # noqa: PT017
        assert error.cause and error.fix  # noqa: PT017, PT018
    else:
        assert json.dumps(result.to_dict(), allow_nan=False)


@settings(max_examples=300)
@given(st.sampled_from(QUANTITIES), VALUES)
def test_quantities(key, value):
    with suppress(rebarlife.InputError):
        assert math.isfinite(KEYS[key].parse(value).median)


@settings(max_examples=150)
@given(TEXTS, nearly_right())
def test_extreme_values(text, change):
    check(text, dict([change]))


@settings(max_examples=150)
@given(
    TEXTS, st.sampled_from([*KEYS, *CaseFile.model_fields]), st.sampled_from(["", *PARTS]), VALUES
)
def test_any_value_for_any_key(text, key, part, value):
    check(text, {f"{key}.{part}".rstrip("."): value})


@settings(max_examples=150)
@given(TEXTS, st.floats(0, 1), st.integers(0, 12), st.binary(max_size=4))
def test_damaged_files(text, place, lost, inserted):
    content = text.encode()
    start = int(place * len(content))
    with suppress(rebarlife.InputError):
        check(decode(content[:start] + inserted + content[start + lost :]))
