"""Which decimal mark and order of dates each column uses, by the evidence in the table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import cast

from rebarlife.errors import quoted
from rebarlife.inputs.tables import dates
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.values.numbers import Decimal

# A number that starts a cell or ends a range.
_START = r"(?:^[<>≤≥=+−-]{0,2} ?|(?<=[0-9])(?:[-–]| [-–] ))"
_END = r"(?![0-9.,])"
_GROUP = "[1-9][0-9]{0,2}"
_EITHER = re.compile(rf"{_START}({_GROUP}[.,][0-9]{{3}})(?![0-9.,eE])", re.M)


def _proof(mark: str, other: str) -> re.Pattern[str]:
    lone = rf"(?!{_GROUP}{mark}[0-9]{{3}}(?![0-9eE]))[0-9]*{mark}[0-9]+"
    grouped = rf"{_GROUP}{other}[0-9]{{3}}(?:(?:{other}[0-9]{{3}})+|{mark}[0-9]+)"
    return re.compile(rf"{_START}(?:{lone}|{grouped}){_END}", re.M)


_DECIMALS = {"point": _proof(r"\.", ","), "comma": _proof(",", r"\.")}
_ORDERS = {"dmy": dates.DAY_FIRST, "mdy": dates.MONTH_FIRST}


def settle(
    cells: Mapping[Header, Sequence[Raw]], options: TableOptions, delimiter: str
) -> tuple[dict[Header, Header], list[str]]:
    """Each header with its conventions, and notes on those that decide a value.

    The option counts first, then the column's own cells, then the other columns'.
    """
    texts = {
        header: "\n".join([raw for raw in column if type(raw) is str])
        for header, column in cells.items()
    }
    dated = {h: text for h, text in texts.items() if h.column and h.column.kind == "date"}
    numeric = {h: text for h, text in texts.items() if not h.column or h.column.is_numeric}
    settled, notes = {}, {}
    for header, mark in _verdicts(numeric, _DECIMALS, options.decimal).items():
        if mark is None and delimiter == "," and "," not in numeric[header]:
            mark = "point"
        settled[header] = replace(header, decimal=cast(Decimal, mark or "unknown"))
        doubtful = _EITHER.search(numeric[header]) if mark and not options.decimal else None
        if doubtful and ("," in doubtful[1] or mark == "comma"):
            value = doubtful[1].replace("." if mark == "comma" else ",", "").replace(",", ".")
            notes[f"decimal {mark}"] = (
                f'Read "{doubtful[1]}" as {value}, since other cells have a decimal {mark}.'
            )
    for header, order in _verdicts(dated, _ORDERS, options.dates).items():
        settled[header] = replace(header, date_order=order)
        if order and not options.dates:
            first = "day" if order == "dmy" else "month"
            notes[order] = f"Read dates with the {first} first, as some of them must be."
        numbers = [raw for raw in cells[header] if isinstance(raw, float)]
        if dates.YEAR_ALONE.search(dated[header]) or any(map(dates.is_date, numbers)):
            where = quoted(header.text) if header.text else "a header"
            notes[header.text] = f"Read a year alone in {where} as its middle."
        if day := next(filter(None, map(dates.from_serial, cells[header])), None):
            notes[f"serial {header.text}"] = (
                f"Read the numbers in {quoted(header.text)} as a spreadsheet's count of days "
                f"since 1900, the first as {day:%Y-%m-%d}."
            )
    return settled, list(notes.values())


def _verdicts(
    texts: Mapping[Header, str], proofs: Mapping[str, re.Pattern[str]], given: str | None
) -> dict[Header, str | None]:
    if given:
        return dict.fromkeys(texts, given)
    own = {
        header: {name for name, proof in proofs.items() if proof.search(text)}
        for header, text in texts.items()
    }
    anywhere = set[str]().union(*own.values())
    shown = {header: names or anywhere for header, names in own.items()}
    return {header: min(names) if len(names) == 1 else None for header, names in shown.items()}
