"""The table reader's messages, with the options that they suggest as choices to click."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from rebarlife.inputs.schema.inspection import MEASURED
from rebarlife.inputs.values import units

_DIMENSIONS = {**MEASURED, **dict.fromkeys(("depth", "from", "to"), units.LENGTH)}
_DIMENSIONS["age"] = units.TIME
_WORDS = {
    "point": "The decimal mark is a point",
    "comma": "The decimal mark is a comma",
    "dmy": "The day comes first",
    "mdy": "The month comes first",
}
# Each as a flag, or as a key of an entry of inspection.files.
_PAIR = r'(?:--{flag} "([\w.]+)=([^"]*)"|--{flag} ([\w.]+)=(\w+)|{key} = \{{ (\w+) = "([^"]*)" \}})'
_COLUMN = re.compile(_PAIR.format(flag="column", key="columns"))
_UNIT = re.compile(_PAIR.format(flag="column-unit", key="units"))
_IGNORE = re.compile(r'--ignore "([^"]*)"|--ignore ([A-Z]{1,3})\b|ignore = \["([^"]*)"\]')
_ORDER = re.compile(rf'\b(decimal|dates)(?: | = ")({"|".join(_WORDS)})\b')
_SHEET = re.compile(r'(?:--sheet |sheet = )"')
_ENTRY = re.compile(r"goes into the file's entry|^That goes into")
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_IN_PAGE_WORDS = {
    r"as in --built \S+,": "under Inspection, as “Built”,",
    r"(?:set )?--year": "“Year”",
    r"--ignore(?= the)": "leave out",
    r"--(?:column-unit|column|ignore|sheet|decimal|dates)\b": "that choice",
}
_BY_HAND = "Choose what it holds in the list above the column."


class Choice(NamedTuple):
    """Sets `name` to `value` in a `part` of the table's options, or adds `value` to "ignore"."""

    label: str
    part: str
    name: str
    value: str


def doubt(message: str) -> dict[str, Any]:
    choices = list(dict.fromkeys(_choices(message)))
    text = in_page_words(message)
    if _COLUMN.search(message) and not any(choice.part == "columns" for choice in choices):
        text += f" {_BY_HAND}"
    return {"text": text, "choices": [choice._asdict() for choice in choices]}


def in_page_words(message: str) -> str:
    """Without the sentences on what to type, which the page asks in its own way."""
    first, *others = _SENTENCE_END.split(message)
    asked = (_COLUMN, _UNIT, _IGNORE, _ORDER, _SHEET, _ENTRY)
    text = " ".join([first, *(s for s in others if not any(one.search(s) for one in asked))])
    for flag, words in _IN_PAGE_WORDS.items():
        text = re.sub(flag, words, text)
    return text


def _choices(message: str) -> Iterator[Choice]:
    for name, header in _found(_COLUMN, message):
        if name != "KEY" and header != "HEADER":
            yield Choice(
                f"Read {_called(header)} as {name.replace('_', ' ')}", "columns", name, header
            )
    for (header,) in _found(_IGNORE, message):
        yield Choice(f"Leave out {_called(header)}", "ignore", "", header)
    for name, example in _found(_UNIT, message):
        # A message gives one unit as an example, which must not pass for the answer.
        known = (_DIMENSIONS.get(name), units.LENGTH, units.FRACTION)
        usual = next((each.usual for each in known if each and example in each.usual), (example,))
        yield from (Choice(f"The unit is “{unit}”", "units", name, unit) for unit in usual if unit)
    for name, value in _ORDER.findall(message):
        yield Choice(_WORDS[value], "fields", name, value)


def _called(header: str) -> str:
    return f"column {header}" if re.fullmatch("[A-Z]", header) else f"“{header}”"


def _found(pattern: re.Pattern[str], message: str) -> Iterator[list[str]]:
    for match in pattern.finditer(message):
        yield [group for group in match.groups() if group is not None]
