"""Finding the row of headers, and which of them holds each wanted column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from rebarlife.errors import InputError
from rebarlife.inputs.tables.columns import Column, Wide
from rebarlife.inputs.tables.head import claims, grids, tiers
from rebarlife.inputs.tables.head.labels import Labeller, Wording
from rebarlife.inputs.tables.head.tiers import Rows
from rebarlife.inputs.tables.head.wide import Widths
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import holds_data, number_in
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import (
    MOST_COLUMNS,
    ROWS_ABOVE_HEADER,
    ROWS_SAMPLED,
    Raw,
    Sheet,
)
from rebarlife.inputs.tables.vocabulary import YES_OR_NO, folded, is_unit, means_missing
from rebarlife.inputs.values.numbers import plain

_MOST_CELLS_SEARCHED = 3 * MOST_COLUMNS
_LETTERS = re.compile(r"[A-Z]{1,3}(?: ?[:,] ?[A-Z]{1,3})+")


@dataclass(frozen=True)
class Layout:
    """A row read as the header, together with the one above it if `is_tiered`.

    `rivals` name a column without plainly being it. `has_data` is whether values follow. It
    `needs_both_tiers` if the lower one leaves its first header to the upper one.
    """

    sheet: Sheet
    row: int
    headers: list[Header]
    missing: list[Column]
    wide: Wide | None = None
    wordings: dict[int, Wording] = field(default_factory=dict)
    rivals: list[Header] = field(default_factory=list)
    ignored: dict[str, list[Header]] = field(default_factory=dict)
    has_data: bool = False
    is_tiered: bool = False
    needs_both_tiers: bool = False

    @property
    def is_complete(self) -> bool:
        return not self.missing and any(header.column for header in self.headers)

    @property
    def merit(self) -> tuple[bool, bool, int, bool, bool]:
        """What sets the header apart from a title that happens to name a column."""
        claimed = [header for header in self.headers if header.column]
        found = {header.column: header.unit for header in claimed}
        is_spread = len({h.text for h in claimed}) > len(found) and not self.wide
        count = len(found) + is_spread + bool(self.rivals) + self.needs_both_tiers
        return self.is_complete, self.has_data, count, not self.wide, any(found.values())


def named(headers: Sequence[Header], wanted: str) -> list[Header]:
    """The headers that the user means: by text, by name, else by letter or letters."""
    found = [h for h in headers if plain(h.text).lower() == plain(wanted).lower() != ""] or [
        header for header in headers if folded(header.name) == folded(wanted) != ""
    ]
    if found or not _LETTERS.fullmatch(wanted):
        return found or [header for header in headers if header.letter == wanted]
    spans = [re.findall("[A-Z]+", part) for part in wanted.split(",")]
    return [
        header
        for header in headers
        for ends in spans
        if (len(ends[0]), ends[0])
        <= (len(header.letter), header.letter)
        <= (len(ends[-1]), ends[-1])
    ]


class Matcher:
    def __init__(self, columns: Sequence[Column], wide: Sequence[Wide], options: TableOptions):
        self.columns = {column.name: column for column in columns}
        self._chosen = {self.columns[name]: text.strip() for name, text in options.columns.items()}
        self._ignored = [name.strip() for name in options.ignore]
        known = {folded(name): column for column in columns for name in column.synonyms}
        known |= {folded(column.name): column for column in columns}
        self.labeller = Labeller(known)
        self.widths = Widths(wide, self.columns, self.labeller)

    def best(self, sheet: Sheet) -> Layout | None:
        """The first row that best fits the wanted columns."""
        return max(self._layouts(sheet), key=lambda layout: layout.merit, default=None)

    def _layouts(self, sheet: Sheet) -> Iterator[Layout]:
        budget, head, title = _MOST_CELLS_SEARCHED, sheet.head(), None
        settled = ROWS_ABOVE_HEADER
        merged = [block for block in sheet.merged if block[0] <= ROWS_ABOVE_HEADER]
        for number, row in enumerate(head[: ROWS_ABOVE_HEADER + 1]):
            filled = [raw for raw in row if raw != ""]
            if len(filled) > MOST_COLUMNS:
                cause = f"the table has more than the limit of {MOST_COLUMNS:,} columns"
                raise InputError(cause, "Give it one row for each reading.")
            if (budget := budget - len(filled)) < 0:
                return
            if not filled or filled[0] == "\0":
                continue
            # Rows of numbers under a header that fits are its data.
            if number > settled + 1 and any(map(holds_data, filled)):
                continue
            below = head[number + 1 : number + 1 + ROWS_SAMPLED]
            cells = tiers.unmerged(row, number, merged, below) if filled[1:] else row
            layout = self._layout(sheet, number, cells, below, title)
            yield layout
            if layout.is_complete and layout.has_data and layout.merit[2] > 1:
                settled = min(settled, number)
            if not filled[1:]:
                if (cells := tiers.unmerged(row, number, merged, below)) != row:
                    yield self._layout(sheet, number, cells, below, None)
                title = self._title(layout) or title
            elif any(map(holds_data, filled)) and layout.has_data:
                title = None
            if number and (both := tiers.joined(head[number - 1], row)):
                tiered = self._layout(sheet, number, both, below, None)
                yield replace(tiered, is_tiered=True, needs_both_tiers=row[0] == "" != both[0])

    def _title(self, layout: Layout) -> Header | None:
        """A lone cell that names the quantity of a grid below it."""
        for header in layout.headers[:1]:
            wording = layout.wordings[header.index]
            if (column := header.column or wording.column) and column.several:
                doubt = f"Read the grid as the {column.name}, going by its title {header.title}."
                found = claims.claimed(header, column, wording)
                return replace(found, doubt=doubt * bool(wording.unknown or wording.statistics))
        return None

    def _layout(
        self, sheet: Sheet, number: int, row: Sequence[Raw], below: Rows, title: Header | None
    ) -> Layout:
        headers = [self.labeller.header(i, raw) for i, raw in enumerate(row) if raw != ""]
        taken = {header.index for header in headers}
        bare = []
        if self._ignored or self._chosen:
            width = min(max(map(len, below), default=0), MOST_COLUMNS)
            bare = [Header(index, "", "") for index in range(width) if index not in taken]
        ignored = {name: named([*headers, *bare], name) for name in self._ignored}
        dropped = {header.index for found in ignored.values() for header in found}
        headers = self._choose(
            *([h for h in each if h.index not in dropped] for each in (headers, bare))
        )
        open_to = claims.open_columns(headers, self.columns)
        wordings = {header.index: self.labeller.wording(header, open_to) for header in headers}
        headers, rivals = self._claim(headers, wordings)
        if (age := self.columns.get("age")) and age.required and not self._is_chosen("age", "date"):
            headers = claims.dates_by_their_cells(headers, wordings, below, self.columns)
        if not any(column.is_reading for column in self._chosen):
            headers = grids.as_grid(headers, title, below, self.columns.get("location"))
            taken |= dropped | {header.index for header in headers}
            if sheet.delimiter != "," or len(row) >= max(map(len, below), default=0):
                headers = grids.with_unheaded(headers, below, taken)
        headers = grids.with_slice_ends(headers, self.columns)
        headers, wide = self.widths.of_claimed(headers, wordings)
        if missing := self._missing(headers):
            for each in self.widths.layouts:
                if self._is_chosen(*each):
                    continue
                if still := self._missing(headers, *each):
                    missing = min(missing, still, key=len)
                    continue
                if spread := self.widths.spread(each, headers, wordings, row):
                    headers, wide, missing = spread, each, []
                    break
        has_data = self._has_data(headers, below)
        return Layout(sheet, number, headers, missing, wide, wordings, rivals, ignored, has_data)

    def _is_chosen(self, *names: str) -> bool:
        return any(column.name in names for column in self._chosen)

    def _choose(self, headers: list[Header], bare: list[Header]) -> list[Header]:
        """Give the user's choices to the headers they name."""
        headers = [replace(h, column=None) if h.column in self._chosen else h for h in headers]
        for column, wanted in self._chosen.items():
            is_many = bool(_LETTERS.fullmatch(wanted))
            found = [
                header
                for header in named([*headers, *bare * is_many], wanted)
                if header.letter != wanted or header.text == wanted or not holds_data(header.text)
            ]
            if is_many and not any(h.text and not holds_data(h.text) for h in headers):
                continue
            # One unit at the top of many columns holds for them all.
            unit = next((h.unit for h in [*found, *headers[:1]] if h.unit), "") * is_many
            headers = [h for h in headers if h not in found]
            headers += [replace(h, column=column, unit=h.unit or unit) for h in found]
        # A label's own name goes before its synonyms: "location" before "position".
        exact = {h.column for h in headers if h.column and folded(h.name) == folded(h.column.name)}
        return [
            replace(h, column=None)
            if h.column in exact
            and h.column.kind == "text"
            and folded(h.name) != folded(h.column.name)
            else h
            for h in sorted(headers, key=lambda header: header.index)
        ]

    def _claim(
        self, headers: list[Header], wordings: claims.Wordings
    ) -> tuple[list[Header], list[Header]]:
        """Heed all that the claimed headers say, and claim those that say more than a name."""
        for place, header in enumerate(headers):
            if (column := header.column) and column.is_reading:
                wording = wordings[header.index]
                headers[place] = claims.claimed(header, column, wording)
                if column not in self._chosen:
                    headers[place] = claims.with_doubt(headers[place], wording)
        rivals = []
        mentioned = {wording.column for wording in wordings.values()}
        for column in self.columns.values():
            is_sought = column.is_reading or (column.required and column.is_numeric)
            if is_sought and column in mentioned and column not in self._chosen:
                is_wide = any(wide.value == column.name for wide in self.widths.layouts)
                headers, more = claims.by_wording(headers, wordings, column, is_wide=is_wide)
                rivals += more if column.is_reading else []
        return headers, rivals

    def _missing(self, headers: Sequence[Header], *supplied: str) -> list[Column]:
        claimed = [header for header in headers if header.column]
        found = {h.column.name for h in claimed if h.column}.union(supplied)
        found.update(name for header in claimed for name in header.states)
        return [
            column
            for name, column in self.columns.items()
            if name not in found
            and (
                column in self._chosen
                or (column.required and not (column.instead and found.issuperset(column.instead)))
            )
        ]

    def _has_data(self, headers: Sequence[Header], below: Rows) -> bool:
        """Whether values follow before another row of headers does."""
        typed = [header for header in headers if header.column and header.column.kind != "text"]
        if not typed and (not headers[1:] or any(number_in(h.text) is not None for h in headers)):
            return False
        has_units = False
        for row in below:
            for header in typed or headers:
                raw = at(row, header)
                is_answer = header.column and header.column.kind == "yes/no"
                if str(raw).lower() in YES_OR_NO if is_answer else holds_data(raw, header.column):
                    return True
            texts = [raw for raw in row[:50] if isinstance(raw, str) and raw[1:]]
            has_units |= any(is_unit(text.strip("()[]")) for text in texts)
            if texts[1:] and any(map(self.labeller.column_of, texts)):
                return any(map(holds_data, row)) and not typed
            are_words = not any(means_missing(str(at(row, header))) for header in typed)
            if typed and texts[1:] and are_words and not has_units:
                return False
        return False
