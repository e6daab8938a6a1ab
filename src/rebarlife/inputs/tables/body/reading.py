"""The steps from a chosen layout to rows, and the notes and warnings that they leave."""

from bisect import bisect_left
from dataclasses import replace
from datetime import datetime

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.tables.body import leftovers, marks
from rebarlife.inputs.tables.body.lines import put
from rebarlife.inputs.tables.body.sorting import Sorting, text_of
from rebarlife.inputs.tables.body.summary import summary
from rebarlife.inputs.tables.cells import Cell, Context, Row
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.conventions import settle
from rebarlife.inputs.tables.head.contents import caption_doubts, chloride_doubts, with_given_unit
from rebarlife.inputs.tables.head.labels import split_caption
from rebarlife.inputs.tables.head.matching import Layout, Matcher
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import holds_data, slashes_as_ranges
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import Raw, require_size
from rebarlife.inputs.tables.vocabulary import is_unit
from rebarlife.inputs.tables.workbooks.grid import NOT_COMPUTED


class Reading:
    def __init__(self, layout: Layout, matcher: Matcher, options: TableOptions, others: bool):
        self._layout, self._matcher, self._options, self._others = layout, matcher, options, others
        self.notes: list[str] = []
        self.warnings = list(layout.sheet.warnings)
        self.spare: list[leftovers.Spare] = []
        grid = layout.sheet.rows()
        self._top = grid[layout.row]
        require_size(len(grid), (len(grid) - layout.row - 2) * len(layout.headers))
        self._fill_merged(grid)
        self._sorting = Sorting(grid, layout)
        self.headers = self._sorting.headers
        self._ignored = [header for found in layout.ignored.values() for header in found]
        self._accounted = {header.index for header in self._ignored}

    def rows(self, file: str, built: datetime | None) -> list[Row]:
        sheet, sorting = self._layout.sheet, self._sorting
        self._narrow_spread()
        sorting.keep_data(self.headers, others=self._others)
        self._lines = sorting.lines
        self._vet_names()
        if not self._others:
            self._account_for_the_rest()
        with located(key=f"row {self._layout.row + 1}"):
            stated = self._settle_units()
        self._vet_captions()
        self._read_slashes()
        stated = self._settle_conventions(stated)
        absent = {name: Header(-1, "", name, column=c) for name, c in self._matcher.columns.items()}
        found = {header.column.name: header for header in self.headers[::-1] if header.column}
        context = Context(file, sheet.name, absent | found, built)
        self._note_spread(context, stated)
        self._fill_down()
        rows = [Row(number, raw, context, self._fault(raw)) for number, raw in self._lines]
        self._require_computed(rows)
        self._give_sections(rows, context)
        ignored = [f"Left out as asked: {listed([h.title for h in self._ignored])}."]
        read = summary(self._layout, self.headers, len(self._lines), len(self._top))
        self.notes = [read, *self.notes, *sorting.notes, *ignored * bool(self._ignored)]
        self.warnings += [*sorting.warnings, *marks.hidden(sheet, self._lines, self._read())]
        self.warnings += dict.fromkeys(header.doubt for header in self._read() if header.doubt)
        unfolded = {each.value for each in self._matcher.widths.layouts} & context.spread.keys()
        for name in unfolded:
            require_size(len(rows) * len(context.spread[name]), 0)
            rows = [each for row in rows for each in row.each(name)]
        return rows

    @property
    def titles(self) -> tuple[str, ...]:
        return tuple(text_of([line]) for line in self._sorting.titles)

    def _read(self) -> list[Header]:
        return [header for header in self.headers if header.column or self._others]

    def _spread(self) -> list[Header]:
        wide = self._layout.wide
        return [h for h in self.headers if wide and h.column and h.column.name == wide.value]

    def _release(self, headers: list[Header]) -> None:
        self.headers = [replace(h, column=None) if h in headers else h for h in self.headers]
        if (wide := self._layout.wide) and not self._spread():
            fix = f'Head one "{wide.value}", or name it with --column {wide.value}=HEADER.'
            raise InputError(f"there is no column for {wide.value}", fix)

    def _fill_merged(self, grid: list[list[Raw]]) -> None:
        layout = self._layout
        read = [header for header in layout.headers if header.column or self._others]
        repeated, single = marks.fill_merged(grid, layout.sheet, layout.row, read)
        self.warnings += marks.merged_headers(layout.sheet, layout.row, read, self._options.columns)
        if repeated:
            self.notes.append(f"Read merged cells in each of their rows: {listed(repeated)}.")
        if single:
            self.warnings.append(
                f"What is merged over several cells counts for the first alone: "
                f"{listed(single)}. If it holds for each, unmerge the cells and fill them in."
            )

    def _across(self) -> Column | None:
        """The column of names that runs along the header, if any."""
        across = self._layout.wide and self._matcher.columns[self._layout.wide.across]
        return across if across and across.kind == "text" else None

    def _narrow_spread(self) -> None:
        """Columns of words, or in a unit of something else, are no cores or gauges."""
        if not self._across():
            return
        spread, lines = self._spread(), self._sorting.lines
        fitting = [h for h in spread if h.column and is_unit(h.unit, h.column.dimension)]
        foreign = [
            h for h in spread if h.unit and h not in fitting and (fitting or is_unit(h.unit))
        ]
        empty = [h for h in spread if not any(holds_data(at(row, h)) for _, row in lines)]
        self._release(foreign + empty)

    def _vet_names(self) -> None:
        across, wide = self._across(), self._layout.wide
        if not (across and wide) or wide.value in self._options.columns:
            return
        spread, noun = self._spread(), across.noun or across.name
        refused, aside, doubted = leftovers.vet_names(
            spread, across.name, self._lines, self._layout.wordings
        )
        if aside:
            self.notes.append(f"Left out what is no {noun}: {listed([h.title for h in aside])}.")
        letters = ",".join(header.letter for header in spread if header not in aside)
        for header, reason in refused.items():
            self.warnings.append(
                f"Left out the column {header.title}, which {reason}. If it is a {noun}, add "
                f'--column "{wide.value}={letters}"; if not, add {header.ignore_option}.'
            )
        if doubted := [header for header in doubted if not header.doubt]:
            self.warnings.append(
                f"Read {listed([header.title for header in doubted])} as the {wide.value} of a "
                f"{noun} by that name. If that is right, say so with "
                f'--column "{wide.value}={letters}"; if not, add {doubted[0].ignore_option}.'
            )
        self._accounted |= {header.index for header in (*aside, *refused)}
        self._release([*aside, *refused])

    def _account_for_the_rest(self) -> None:
        headed = self._accounted | {header.index for header in self.headers}
        rest = [h for h in self.headers if not h.column and h.index not in self._accounted]
        read, columns = self._read(), self._matcher.columns.values()
        for header in (*rest, *leftovers.unheaded(self._lines, headed)):
            if signed := marks.join_signs(self._lines, header, read):
                self._accounted.add(header.index)
                self.notes.append(f"Read the signs in {header.title} with {signed.title}.")
            else:
                wording = self._layout.wordings.get(header.index)
                self.spare.append(leftovers.judge(header, wording, self._lines, read, columns))

    def _settle_units(self) -> dict[str, Header]:
        """Give each column its unit; return a header for each that other headers state."""
        titles = [raw for _, row in self._sorting.titles for raw in row if raw != ""]
        named = [self._matcher.labeller.header(0, raw) for raw in titles]
        said = [self._matcher.labeller.wording(title, ()) for title in named]

        def in_titles(column: Column) -> dict[str, str]:
            own = {(w.unit, w.basis) for w in said if w.column is column and not w.unknown}
            own = {(unit, basis) for unit, basis in own if is_unit(unit)}
            return dict(zip(("unit", "basis"), own.pop(), strict=True)) if len(own) == 1 else {}

        for place, header in enumerate(self.headers):
            if header.column and header in self._spread() and not header.unit:
                titled = in_titles(header.column)
                header = replace(header, unit=titled.get("unit", ""), basis=titled.get("basis", ""))
            self.headers[place] = with_given_unit(header, self._options.units)
        around = [*self.titles, *(text_of([line]) for line in self._sorting.footnotes)]
        is_alone = len(self._spread()) < 2
        doubts = (d for h in self.headers for d in chloride_doubts(h, around, is_alone=is_alone))
        self.warnings += list(doubts)[:3]
        columns = [self._matcher.columns[name] for h in self._read() for name in h.states]
        return {
            c.name: with_given_unit(
                Header(-1, "", c.name, in_titles(c).get("unit", ""), c), self._options.units
            )
            for c in dict.fromkeys(columns)
        }

    def _vet_captions(self) -> None:
        labeller, layout = self._matcher.labeller, self._layout
        later = {
            row: labeller.wording(labeller.header(0, text), ("age", "date"))
            for row, text in self._sorting.sections.items()
            if row > layout.row + 1
        }
        readings = [h for h in self.headers if h.column and h.column.is_reading]
        named = {wording.column for wording in layout.wordings.values()}
        if later and readings and readings[0].column not in named:
            titled = {labeller.wording(labeller.header(0, t), ()).column for t in self.titles}
            if readings[0].column in titled:
                self.warnings += list(caption_doubts(readings[0], later))[:3]

    def _read_slashes(self) -> None:
        ranged = [name for name, column in self._matcher.columns.items() if column.ranges]
        found: dict[Raw, str] = {}
        for header in self.headers:
            if header.column and header.column.ranges:
                ranges = slashes_as_ranges([at(row, header) for _, row in self._lines])
                found |= ranges
                for _, row in self._lines if ranges else ():
                    put(row, header.index, ranges.get(at(row, header), at(row, header)))
        for name in ranged:
            ranges = slashes_as_ranges([h.states.get(name, "") for h in self.headers])
            found |= ranges
            self.headers = [
                replace(h, states={**h.states, name: ranges[h.states[name]]})
                if h.states.get(name) in ranges
                else h
                for h in self.headers
            ]
        for raw, text in list(found.items())[-1:]:
            self.notes.append(f"Read a slash as a range, such as {quoted(raw)} as {text}.")

    def _settle_conventions(self, stated: dict[str, Header]) -> dict[str, Header]:
        cells = {header: [at(row, header) for _, row in self._lines] for header in self._read()}
        for name, header in stated.items():
            cells[header] = [each.states[name] for each in self._read() if name in each.states]
        settled, notes = settle(cells, self._options, self._layout.sheet.delimiter)
        self.notes[:0] = notes
        self.headers = [settled.get(header, header) for header in self.headers]
        return {name: settled.get(header, header) for name, header in stated.items()}

    def _note_spread(self, context: Context, stated: dict[str, Header]) -> None:
        for name, column in self._matcher.columns.items():
            own = [header for header in self.headers if header.column is column]
            for header in own if own[1:] or any(each.states for each in own) else ():
                cells = {
                    key: Cell(
                        raw, self._layout.row + 1, replace(stated[key], index=header.index), context
                    )
                    for key, raw in header.states.items()
                }
                context.spread.setdefault(name, []).append((header, cells))

    def _give_sections(self, rows: list[Row], context: Context) -> None:
        """Each row gets the caption of its block, and the age or date in it."""
        sections, starts = self._sorting.sections, sorted(self._sorting.sections)
        is_open = all(
            n in context.headers and context.headers[n].index < 0 for n in ("age", "date")
        )
        own = {
            start: {
                name: Cell(raw, start, replace(context.headers[name], decimal="point"), context)
                for name, raw in (split_caption(text)[1] if is_open else {}).items()
            }
            for start, text in sections.items()
        }
        names = {start: split_caption(text)[0] for start, text in sections.items()}
        for row in rows if starts else ():
            if place := bisect_left(starts, row.number):
                row.section, row.own = names[starts[place - 1]], own[starts[place - 1]]

    def _fill_down(self) -> None:
        for header in self.headers:
            if header.column and header.column.fill_down:
                above: Raw = ""
                filled = []
                for number, row in self._lines:
                    if at(row, header) != "":
                        above = row[header.index]
                    elif above != "":
                        put(row, header.index, above)
                        filled.append(number)
                if filled:
                    self.notes.append(
                        f"Read an empty {header.column.name} as the one above it, "
                        f"in rows {listed(filled)}."
                    )

    def _fault(self, row: list[Raw]) -> str:
        """An unquoted separator shifts cells past the last header."""
        delimiter = self._layout.sheet.delimiter
        width = max((self.headers[-1].index, *self._accounted)) + 1
        if not delimiter or len(row) <= width:
            return ""
        extra = [raw for raw in row[width:] if raw != ""]
        overlong = len(row) > len(self._top)
        if extra and (overlong or (delimiter == "," and holds_data(row[width], None))):
            return f"{quoted(extra[0])} lies beyond the last header"
        return ""

    def _require_computed(self, rows: list[Row]) -> None:
        for row in rows if self._layout.sheet.stored else ():
            for header in self._read() if NOT_COMPUTED in row.raw else ():
                if row[header].raw == NOT_COMPUTED:
                    raise row[header].error(
                        "this formula has never been computed",
                        "Open the workbook in a spreadsheet, recalculate it, and save it.",
                    )
