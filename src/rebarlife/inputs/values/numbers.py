"""Numbers as people type them."""

import re
import unicodedata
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

    `decimal` settles "1,250" and "1.250". Without it, only the first is ambiguous.
    """
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _in_range(value, tiny_is_zero), ""
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
        text = plain(value)
        if fraction := _FRACTION.match(text):
            whole, numerator, denominator = (int(part or 0) for part in fraction.groups())
            if numerator > denominator:
                raise InputError(
                    f"{quoted(fraction[0])} is not a fraction below 1",
                    "Write one number, such as 1.5 or 1 1/2.",
                )
            return _in_range(whole + numerator / denominator), text[fraction.end() :].strip()
        if match := _NUMBER.match(text):
            digits = _with_decimal_point(match["digits"], decimal, bool(match["exponent"]))
            number = float(match["sign"] + digits + (match["exponent"] or ""))
            return _in_range(number, tiny_is_zero), text[match.end() :].strip()
    raise InputError(f"{quoted(value)} is not a number", "Write a number such as 2.5 or 5.6e-12.")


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
