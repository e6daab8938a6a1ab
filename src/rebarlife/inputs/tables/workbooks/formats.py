"""Number formats that change what a cell means: a percentage, a limit, a unit, or 007."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

SHOWN_MARK = "\ue000"
"""Starts the text that stands for a number with what its format adds."""

BUILT_IN = {"9": "0%", "10": "0.00%"}
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|[Ee][+-]|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+)\]")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class _Section(NamedTuple):
    """What a format shows `before` and `after` its `digits`, for the numbers that meet `test`."""

    test: tuple[str, float] | None
    before: str
    digits: str
    after: str


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    sections = []
    test, before, digits, after = None, "", "", ""
    for token in (*_TOKEN.findall(code), ";"):
        if token == ";":
            sections.append(_Section(test, before.strip(), digits, after.strip()))
            test, before, digits, after = None, "", "", ""
        elif condition := _CONDITION.fullmatch(token):
            test = condition[1], float(condition[2])
        elif token.lower() in ("general", "e+", "e-", *"0#?%@") or (digits and token in ".,"):
            digits += token
            after = after if token == "%" else ""
        elif token[0] not in "[_*":
            literal = token[1:-1] if token[0] == '"' else token[-1]
            before, after = (before, after + literal) if digits else (before + literal, after)
    return sections[:3]


def _section_for(value: float, sections: list[_Section]) -> _Section:
    if any(section.test for section in sections):
        fitting = (s for s in sections if not s.test or _TESTS[s.test[0]](value, s.test[1]))
        return next(fitting, _Section(None, "", "General", ""))
    index = 0 if value > 0 else 1 if value < 0 else 2
    return sections[index if index < len(sections) else 0]


def is_telling(code: str) -> bool:
    return any(_shown(1.0, section) != 1.0 for section in _sections(code))


def as_shown(value: object, code: str) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    return _shown(value, _section_for(value, _sections(code)))


def _shown(value: float, section: _Section) -> object:
    _, before, digits, after = section
    if not digits:
        # Accountants show 0 as a dash.
        return before if re.search(r"\w", before) else value
    if "%" in digits:
        return with_text(before, 100 * value, f"% {after}")
    if re.fullmatch("00+", digits) and value % 1 == 0 and not (before or after):
        return f"{value:0{len(digits)}.0f}"
    return with_text(before, value, after)


def with_text(before: str, value: float, after: str) -> object:
    """The number in all its digits, with a sign of a limit before it and a unit after it."""
    bound = re.search("[<>]=?|[≤≥]|^#$", before)
    unit = after.strip() if re.search(r'[^\W\d]|[%‰"]', after) else ""
    if not (bound or unit):
        return value
    return f"{SHOWN_MARK}{bound[0] if bound else ''}{value:.15g} {unit}".strip()
