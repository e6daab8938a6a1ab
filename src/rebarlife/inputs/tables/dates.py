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
    (month,) = {
        number
        for word in words(text)
        for number, spellings in enumerate(_MONTHS, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in spellings.split())
    }
    day_text, year_text = re.findall("[0-9]+", text)
    if len(day_text) == 4:
        day_text, year_text = year_text, day_text
    return _year(year_text), month, int(day_text)


def _year(text: str) -> int:
    if len(text) == 2:
        return _FIRST_SHORT_YEAR + (int(text) - _FIRST_SHORT_YEAR) % 100
    return int(text)
