"""Write docs/reference/keys.md from the case schema.

python -m scripts.keys_page
"""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path

from rebarlife.inputs.schema import KEYS, OPTION_KEYS, TREATMENT_KEYS
from rebarlife.inputs.schema.keys import ChoiceKey, Key, QuantityKey
from rebarlife.inputs.values.quantity import Range
from rebarlife.inputs.values.units import Unit
from rebarlife.report.common.cells import describe

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "keys.md"
_INTRODUCTION = """# Case keys

Generated from the schema by `python -m scripts.keys_page`. [The case file](case-file.md) has the
syntax, the units, `format`, `name` and `[[correlation]]`. [Updating](../how-to/updating.md) has
`[[observation]]`, and [Reports](../how-to/reports.md) `[project]`.

A key without a default must be given if a chosen model uses it, unless it has a
[preset](presets.md). A value outside the range is refused, and one outside the usual range gives a
warning. Every limit state's table also takes the keys of `[depassivation]`.
"""
_FIRST_LIMIT_STATE = "depassivation"
# The keys that are neither a quantity nor a choice.
_PLAIN = {
    "[monitoring]": [
        ("readings", "table of gauge readings, relative to the case", "a name"),
        ("ignore", "its columns that are not to be read, as `--ignore`", "a list"),
    ],
    "[inspection]": [
        ("built", "date of construction, which turns dates into ages", "a date"),
        ("sd", 'error of readings that give none, by kind: `{ cover = "2 mm" }`', "a table"),
        ("files", "[tables](../how-to/updating.md#files), relative to the case", "a list"),
    ],
    "[cost]": [("currency", "label for the costs", "text")],
    "[[treatment]]": [("date", "in place of age; it needs inspection.built", "a date")],
    "[[option]]": [
        ("name", "what results call it", "text"),
        ("set", "keys that it changes, as `--set` does", "a table"),
        ("treatments", "what it adds to the case's own, as in `[[treatment]]`", "a list of tables"),
    ],
}


def _range(limits: Range, unit: Unit) -> str:
    ends = (
        (">" if limits.open_low else "≥", limits.low),
        ("<" if limits.open_high else "≤", limits.high),
    )
    shown = [
        f"{sign} {unit.show(unit.from_internal(end))}" for sign, end in ends if math.isfinite(end)
    ]
    return ", ".join(shown) or "any"


def _default(key: Key) -> str:
    value = None if key.default is None else key.parse(key.default)
    if value is None:
        text = getattr(key, "formula", "")
    else:
        text = f"`{value}`" if isinstance(value, str) else describe(value.to_dict())
    return f"{text}; {key.origin}" if text and key.origin else text


def _row(name: str, key: Key) -> str:
    takes = usual = ""
    if isinstance(key, ChoiceKey):
        takes = ", ".join(f"`{option}`" for option in key.options)
    elif isinstance(key, QuantityKey):
        takes = _range(key.limits, key.dimension.unit(key.dimension.usual[0]))
        takes += "" if key.may_be_random else "; fixed"
        usual = " to ".join(map(str, key.usual or ()))
    return f"| `{name.rpartition('.')[2]}` | {key.about} | {takes} | {usual} | {_default(key)} |"


def _table(heading: str, keys: Mapping[str, Key]) -> Iterator[str]:
    yield f"## `{heading}`\n" if heading else "## At the top\n"
    yield "| Key | Meaning | Range | Usual | Default |\n|---|---|---|---|---|"
    yield from (_row(name, key) for name, key in keys.items())
    yield from (
        f"| `{name}` | {about} | {takes} |  |  |" for name, about, takes in _PLAIN.get(heading, ())
    )
    yield ""


def _repeats_a_target(name: str) -> bool:
    first = f"{_FIRST_LIMIT_STATE}.{name.rpartition('.')[2]}"
    return first in KEYS and _row(first, KEYS[first]) == _row(name, KEYS[name])


def _lines() -> Iterator[str]:
    yield _INTRODUCTION
    for table, names in groupby(KEYS, key=lambda name: name.rpartition(".")[0]):
        keys = {name: KEYS[name] for name in names}
        if table != _FIRST_LIMIT_STATE:
            keys = {name: key for name, key in keys.items() if not _repeats_a_target(name)}
        yield from _table(f"[{table}]" if table else "", keys)
    yield from _table("[[treatment]]", TREATMENT_KEYS)
    yield from _table("[[option]]", OPTION_KEYS)


def page() -> str:
    return "\n".join(_lines())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
