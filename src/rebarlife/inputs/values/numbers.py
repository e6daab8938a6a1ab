"""Numbers as people type them."""

import re
import unicodedata
from math import gcd
from typing import Literal

from rebarlife.errors import InputError, quoted

Decimal = Literal["point", "comma", "unknown"]
DECIMAL_MARKS = ("point", "comma")
DATE_ORDERS = ("dmy", "mdy")

LARGEST = 1e30
_LONGEST_TEXT = 200

_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FRACTION_SIGNS = re.compile("[¼-¾⅐-⅞]")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\u2044": "/", "’": "'", "\u200b": None})
_FRACTION = re.compile(r"(?:([0-9]+)(?: +|-))?([0-9]+)/([1-9][0-9]*)(?![0-9.,])")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) *"
    r"(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9/^])(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    r"(?P<exponent>[eE][+-]?[0-9]+)?"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_STRENGTH_CLASS = re.compile(r"(L?C) ?([0-9]+)/([0-9]+)|([0-9]+)/([0-9]+) ?(?:MPa|N/mm)", re.I)
_DENOMINATORS = (*range(2, 13), 16, 32, 52, 64, 100, 365, 1000)
_BAR = re.compile(r"# ?([0-9]{1,2})(?: (?:re)?bars?)?")
_BAR_INCHES = {size: size / 8 for size in range(3, 9)} | {
    9: 1.128,
    10: 1.27,
    11: 1.41,
    14: 1.693,
    18: 2.257,
}
"""The nominal diameters of ASTM A615."""


class AmbiguousNumberError(InputError):
    """A number whose one separator may mark decimals or thousands."""


def plain(text: str) -> str:
    """`text` without typographic forms; a raised exponent is written with a caret."""
    if text.isascii():
        return " ".join(text.split())
    text = _SUPERSCRIPTS.sub(r"^\g<0>", text.replace("º", "°"))
    text = unicodedata.normalize("NFKC", _FRACTION_SIGNS.sub(r" \g<0>", text))
    return " ".join(text.translate(_LOOKALIKES).split())


def split_number(
    value: object, decimal: Decimal | None = None, *, tiny_is_zero: bool = False
) -> tuple[float, str]:
    """The number that `value` is or starts with, and the text after it.

    `decimal` settles "1,250" and "1.250". Without it, only the first is ambiguous. A US bar
    size, such as "#5", is its diameter in inches.
    """
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _in_range(value, tiny_is_zero), ""
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
        text = plain(value)
        if "/" in text:
            _refuse_strength_class(text)
            if fraction := _FRACTION.match(text):
                rest = text[fraction.end() :].strip()
                return _in_range(_divided(fraction, rest)), rest
        if text[:1] == "#" and (bar := _BAR.fullmatch(text)):
            return _bar_inches(int(bar[1])), "in"
        if match := _NUMBER.match(text):
            digits = _with_decimal_point(match["digits"], decimal, bool(match["exponent"]))
            number = float(match["sign"] + digits + (match["exponent"] or ""))
            return _in_range(number, tiny_is_zero), text[match.end() :].strip()
    raise InputError(f"{quoted(value)} is not a number", "Write a number such as 2.5 or 5.6e-12.")


def _refuse_strength_class(text: str) -> None:
    if match := _STRENGTH_CLASS.match(text):
        cylinder, cube = (int(part) for part in match.groups()[1:] if part)
        if 8 <= cylinder < cube:
            raise InputError(
                f"{quoted(text)} is the strength class {(match[1] or 'C').upper()}{cylinder}/{cube}"
                ", and not one number",
                "Give the strength itself. For the mean cylinder strength of this class, "
                f'EN 1992-1-1 takes "{cylinder + 8} MPa".',
            )


def _divided(fraction: re.Match[str], unit: str) -> float:
    """A slash also stands in ranges and gradings, such as 20/30 and 8/16 mm."""
    whole, numerator, denominator = (int(part or 0) for part in fraction.groups())
    if numerator > denominator:
        raise InputError(
            f"{quoted(fraction[0])} is not a fraction below 1",
            "Write one number, such as 1.5 or 1 1/2.",
        )
    is_grading = unit in ("mm", "cm") and gcd(numerator, denominator) > 1 and denominator % 10
    if not numerator or (numerator > 1 and (is_grading or denominator not in _DENOMINATORS)):
        raise InputError(
            f"{quoted(fraction[0])} reads like two numbers, and not like a fraction",
            "Write one number with a decimal point, or a range of depths as in 10-20.",
        )
    return whole + numerator / denominator


def _bar_inches(size: int) -> float:
    if size not in _BAR_INCHES:
        fix = 'Use #3 to #11, #14 or #18, or give the diameter, as in "16 mm".'
        raise InputError(f"#{size} is not a US bar size", fix)
    return _BAR_INCHES[size]


def _with_decimal_point(digits: str, decimal: Decimal | None, has_exponent: bool) -> str:
    separators = [character for character in digits if character in ".,"]
    grouped = _GROUPED.fullmatch(digits)
    if grouped and len(separators) == 1 and not has_exponent:
        mark = "comma" if separators == [","] else "point"
        if decimal == "unknown" or (decimal is None and mark == "comma"):
            raise AmbiguousNumberError(
                f'"{digits}" is ambiguous: its {mark} may mark decimals or thousands',
                f"Write {digits.replace(',', '.')} or {digits.replace(grouped[1], '')}.",
            )
        if decimal not in (None, mark):
            return digits.replace(grouped[1], "")
    if len(separators) > 1:
        if not grouped:
            raise InputError(f'"{digits}" is not a number', "Use one decimal point or comma.")
        digits = digits.replace(grouped[1], "")
    return re.sub("[ ']", "", digits).replace(",", ".")


def _in_range(number: float, tiny_is_zero: bool = False) -> float:
    if tiny_is_zero and abs(number) < 1 / LARGEST:
        return 0.0
    if not (number == 0 or 1 / LARGEST <= abs(number) <= LARGEST):
        raise InputError(
            "this is not a number that can be used",
            f"Give 0, or a finite number between {1 / LARGEST:g} and {LARGEST:g} in size.",
        )
    return float(number)
