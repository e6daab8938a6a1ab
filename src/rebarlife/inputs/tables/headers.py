"""Finding the row of headers, and which of them holds each wanted column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from rebarlife.errors import InputError
from rebarlife.inputs.tables.cells import Header, as_text, column_letter, range_ends
from rebarlife.inputs.tables.columns import Column, Wide
from rebarlife.inputs.tables.dates import parse_date
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import MOST_COLUMNS, Raw, Sheet
from rebarlife.inputs.tables.vocabulary import LONGEST_LABEL, SUMMARIES, folded, is_unit
from rebarlife.inputs.values.numbers import plain, split_number

_BRACKETS = re.compile(r"(.+?) ?(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])[ *:]*")
_BREAK = re.compile(r"[ _,/:]+|(?=%)")
_IN = re.compile(r"(?:in|en) (?=.)", re.I)
_MOST_CELLS_SEARCHED = 3 * MOST_COLUMNS


@dataclass(frozen=True)
class Layout:
    """A row read as the header. `spread` are the columns of a wide layout."""

    sheet: Sheet
    row: int
    headers: list[Header]
    missing: list[Column]
    wide: Wide | None = None
    spread: list[Header] = field(default_factory=list)

    @property
    def is_complete(self) -> bool:
        return not self.missing and bool(self.spread or any(h.column for h in self.headers))

    @property
    def merit(self) -> tuple[bool, int, bool, bool]:
        """What sets the header apart from a title that happens to name a column."""
        found = {header.column: header.unit for header in self.headers if header.column}
        return self.is_complete, len(found) + bool(self.wide), not self.wide, any(found.values())


def holds_data(raw: Raw, column: Column | None) -> bool:
    """Whether a cell looks like a value of `column`, or like any number, rather than words."""
    if column and column.kind == "date":
        try:
            parse_date(raw, "dmy" if not re.match(r"\d+\D(1[3-9]|[23]\d)\D", str(raw)) else "mdy")
        except InputError:
            return False
        return True
    if not isinstance(raw, str):
        return isinstance(raw, int | float)
    try:
        rest = split_number(raw.lstrip("<>≤≥="), "point", tiny_is_zero=True)[1]
        if ends := range_ends(raw, rest):
            rest = split_number(ends[1], "point")[1]
    except InputError:
        return False
    return not rest or is_unit(rest, column.dimension if column else None)


class Matcher:
    def __init__(self, columns: Sequence[Column], wide: Sequence[Wide], options: TableOptions):
        self.columns = {column.name: column for column in columns}
        self._wide = wide
        self._chosen = {self.columns[name]: text.strip() for name, text in options.columns.items()}
        free = [column for column in columns if column not in self._chosen]
        self._known = {folded(name): column for column in free for name in column.synonyms}
        self._known |= {folded(column.name): column for column in free}

    def best(self, sheet: Sheet) -> Layout | None:
        """The first row that best fits the wanted columns."""
        layouts = list(self._layouts(sheet))
        return max(layouts, key=lambda layout: layout.merit, default=None)

    def _layouts(self, sheet: Sheet) -> Iterator[Layout]:
        budget = _MOST_CELLS_SEARCHED
        for number, row in enumerate(sheet.head()):
            filled = [(index, raw) for index, raw in enumerate(row) if raw != ""]
            if len(filled) > MOST_COLUMNS:
                cause = f"the table has more than the limit of {MOST_COLUMNS:,} columns"
                raise InputError(cause, "Give it one row for each reading.")
            if (budget := budget - len(filled)) < 0:
                return
            if not filled or filled[0][1] == "\0":
                continue
            headers = self._choose([self.header(index, raw) for index, raw in filled])
            layout = Layout(sheet, number, headers, self._missing(headers))
            yield layout
            for wide in self._wide if layout.missing else ():
                if spread := self._spread(wide, headers, row):
                    yield replace(layout, missing=[], wide=wide, spread=spread)
                    break

    def header(self, index: int, raw: Raw) -> Header:
        text = as_text(raw)
        label = plain(text[:LONGEST_LABEL]).lstrip("# ") or text[:LONGEST_LABEL]
        name, unit = label, ""
        if brackets := _BRACKETS.fullmatch(label):
            name, unit = brackets[1], (brackets[2] or brackets[3] or "").strip()
            unit = "" if unit == "-" else _IN.sub("", unit, count=1) if _IN.match(unit) else unit
        column = self._known.get(folded(name))
        if column is None and (remark := _BRACKETS.fullmatch(name)):
            column = self._known.get(folded(remark[1]))
        if not unit and (column is None or "%" in label):
            for gap in _BREAK.finditer(label):
                start, rest = label[: gap.start()], label[gap.end() :].replace("_", " ")
                known = self._known.get(folded(start))
                if known and known.is_numeric:
                    rest = _IN.sub("", rest, count=1) if _IN.match(rest) else rest
                    rest = re.sub(r"\b(?:pct|percent)\b", "%", rest)
                    if is_unit(rest, known.dimension):
                        return Header(index, text, start, rest, known)
        return Header(index, text, name, unit, column)

    def _choose(self, headers: list[Header]) -> list[Header]:
        """Give the user's choices to the headers they name: by text, by name, else by letter."""
        for column, wanted in self._chosen.items():
            named = (
                [each for each in headers if plain(each.text).lower() == plain(wanted).lower()]
                or [each for each in headers if folded(each.name) == folded(wanted) != ""]
                or [
                    each
                    for each in headers
                    if column_letter(each.index) == wanted and not holds_data(each.text, None)
                ]
            )
            headers = [replace(each, column=column) if each in named else each for each in headers]
        # A label's own name goes before its synonyms: "location" before "position".
        exact = {h.column for h in headers if h.column and folded(h.name) == folded(h.column.name)}
        return [
            replace(h, column=None)
            if h.column in exact
            and h.column.kind == "text"
            and folded(h.name) != folded(h.column.name)
            else h
            for h in headers
        ]

    def _missing(self, headers: Sequence[Header], *supplied: str) -> list[Column]:
        found = {header.column.name for header in headers if header.column}.union(supplied)
        return [
            column
            for name, column in self.columns.items()
            if name not in found
            and (
                column in self._chosen
                or (column.required and not (column.instead and found.issuperset(column.instead)))
            )
        ]

    def _spread(self, wide: Wide, headers: list[Header], row: list[Raw]) -> list[Header]:
        """The headers that are values of `wide.across`, if the row fits that layout."""
        found = {header.column.name for header in headers if header.column}
        across = self.columns[wide.across]
        if found & set(wide) or self._missing(headers, *wide):
            return []
        if across in self._chosen or self.columns[wide.value] in self._chosen:
            return []
        free = [header for header in headers if not header.column]
        if across.kind == "text":
            return [header for header in free if found and folded(header.name) not in SUMMARIES]
        spread = [
            header
            for header in free
            if holds_data(self.value_in(header, row[header.index], across), across)
        ]
        # Bare numbers with nothing beside them are a row of data.
        labelled = found or row[0] == "" or all(h.text[-1].isalpha() for h in spread)
        return spread if labelled and len(spread) > 1 else []

    def value_in(self, header: Header, raw: Raw, across: Column) -> Raw:
        """The value that a wide layout's header stands for: "5 mm" for "Depth 5 (mm)"."""
        if not isinstance(raw, str):
            return raw
        if across.kind == "text":
            return header.name if is_unit(header.unit) else raw
        name = header.name
        if (digit := re.search("[0-9]", name)) and folded(name[: digit.start()]) in self._known:
            name = name[digit.start() :]
        own_unit = across.dimension and is_unit(header.unit, across.dimension)
        return f"{name} {header.unit}" if own_unit and name[-1:].isdigit() else name
