"""Dates as people write them."""

import re
from datetime import date, datetime, timedelta

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables.vocabulary import words

YEAR = timedelta(days=365.25)

_MONTHS = (
    "january januar janner janvier enero",
    "february februar fevrier febrero",
    "march marz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_CLOCK = re.compile(
    r"[T ,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)? ?([AaPp][Mm])?"
    r" ?(?:Z|UTC|[+-][0-9]{2}:?[0-9]{2})?$"
)
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.]?)([0-9]{1,2})\2([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})")
_YEARS = range(1800, 2300)
_FIRST_SHORT_YEAR = 1969

DAY_FIRST = re.compile(r"^(?:1[3-9]|[23][0-9])[-/][0-9]{1,2}[-/][0-9]{2}", re.M)
MONTH_FIRST = re.compile(r"^[0-9]{1,2}[-/](?:1[3-9]|[23][0-9])[-/][0-9]{2}", re.M)
YEAR_ALONE = re.compile(r"^[0-9]{4}$", re.M)
_SERIAL = re.compile(r"[1-7][0-9]{4}(?:[.,][0-9]+)?")
_DAY_AND_MONTH = re.compile(r"[0-9]{1,2}[-. ]+([^\W\d]{3,})\.?|([^\W\d]{3,})[-. ]+[0-9]{1,2}")


class AmbiguousDateError(InputError):
    """A date whose day and month could be swapped."""


def parse_date(raw: object, order: str | None) -> datetime:
    """`order`, "dmy" or "mdy", settles 03/04/2020. A year alone stands for its middle."""
    if isinstance(raw, datetime):
        return raw.replace(tzinfo=None)
    if isinstance(raw, date):
        return datetime(raw.year, raw.month, raw.day)
    text = f"{raw:.15g}" if isinstance(raw, float) else " ".join(str(raw)[:80].split())
    time = timedelta()
    if clock := _CLOCK.search(text):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
        if clock[4]:
            hours = hours % 12 + 12 * (clock[4].lower() == "pm")
        time = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    try:
        year, month, day = _parts(text[: clock.start()] if clock else text, order)
        if year in _YEARS:
            return datetime(year, month, day) + time
    except AmbiguousDateError:
        raise
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{quoted(text)} is not a date", "Write it as in 2020-04-03.")


def from_serial(raw: object) -> datetime | None:
    """A spreadsheet's count of days, from 1927 to 2119, that has lost its date format."""
    if not _SERIAL.fullmatch(text := str(raw)):
        return None
    return datetime(1899, 12, 30) + timedelta(seconds=round(86400 * float(text.replace(",", "."))))


def is_date(raw: object) -> bool:
    """Whether it is a date in either order, or a year."""
    if isinstance(raw, str) and (len(raw) > 50 or not re.search("[0-9]", raw)):
        return False
    try:
        parse_date(raw, "mdy" if re.match(r"\d+\D(1[3-9]|[23]\d)\D", str(raw)) else "dmy")
    except InputError:
        return False
    return True


def was_made_a_date(text: str) -> bool:
    """Whether it is what a spreadsheet saves for a range such as 5-10: "05-Oct", or in full."""
    if short := _DAY_AND_MONTH.fullmatch(text):
        return bool(_months(short[1] or short[2]))
    return bool(_YEAR_LAST.fullmatch(text) or text[4:5] == "-") and is_date(text)


def _months(text: str) -> set[int]:
    return {
        number
        for word in words(text)
        for number, spellings in enumerate(_MONTHS, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in spellings.split())
    }


def _parts(text: str, order: str | None) -> tuple[int, int, int]:
    if YEAR_ALONE.fullmatch(text):
        return int(text), 7, 2
    if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == 8):
        return int(match[1]), int(match[3]), int(match[4])
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        if order is None:
            if match[2] != "." and first != second and max(first, second) <= 12:
                raise AmbiguousDateError(
                    f"{quoted(text)} is ambiguous: the day or the month may come first",
                    "Add --dates dmy or --dates mdy.",
                )
            order = "mdy" if second > 12 else "dmy"
        day, month = (first, second) if order == "dmy" else (second, first)
        return _year(match[4]), month, day
    (month,) = _months(text)
    day_text, year_text = re.findall("[0-9]+", text)
    if len(day_text) == 4:
        day_text, year_text = year_text, day_text
    return _year(year_text), month, int(day_text)


def _year(text: str) -> int:
    if len(text) == 2:
        return _FIRST_SHORT_YEAR + (int(text) - _FIRST_SHORT_YEAR) % 100
    return int(text)
