"""Cells that mean more than they hold: merged and hidden ones, and signs of limits."""

from collections.abc import Collection, Iterator, Sequence

from rebarlife.errors import InputError
from rebarlife.inputs.tables.body.lines import Line, put
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.header import Header, at, column_letter
from rebarlife.inputs.tables.looks import as_text, holds_data
from rebarlife.inputs.tables.sheets import Raw, Sheet, Shown
from rebarlife.inputs.tables.vocabulary import means_missing

_SIGNS = frozenset(("<", "<=", "≤", ">", ">=", "≥"))


def fill_merged(
    grid: list[list[Raw]], sheet: Sheet, header_row: int, headers: Sequence[Header]
) -> tuple[list[str], list[str]]:
    """Repeat a merged cell in each of its rows. Gives those repeated, and those that are not.

    A reading counts once, however many cells it spans.
    """
    by_index = {header.index: header for header in headers}
    repeated, single = [], []
    for top, left, bottom, right in sheet.merged:
        if not header_row < top < len(grid) or left >= len(grid[top]) or grid[top][left] == "":
            continue
        raw, header = grid[top][left], by_index.get(left)
        place = f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}"
        # Rows that are merged in all their columns are one row.
        rows = [row for row in grid[top + 1 : bottom + 1] if row.count("") < len(row)]
        spans_others = any(left < index <= right for index in by_index)
        is_reading = header and header.column and header.column.is_reading and holds_data(raw)
        is_remark = len(as_text(raw).split()) > 2 or means_missing(as_text(raw))
        if (spans_others and not is_remark) or (rows and is_reading):
            single.append(place)
        if rows and not is_reading:
            repeated.append(place)
            for row in rows:
                put(row, left, raw)
    return repeated, single


def merged_headers(
    sheet: Sheet, header_row: int, headers: Sequence[Header], chosen: Collection[str]
) -> Iterator[str]:
    """Warnings of columns that have nothing but a merged header to say what they hold."""
    for _, left, _, right in (block for block in sheet.merged if block[0] == header_row):
        under = [header for header in headers if left <= header.index <= right]
        column = under[0].column if under[1:] else None
        if column and column.several and column.name not in chosen:
            span = f"{under[0].letter}:{under[-1].letter}"
            yield (
                f"Read all of the columns {span} as {column.name}, since they share the header "
                f'{under[0].title}. If that is right, say so with --column "{column.name}={span}".'
            )


def hidden(sheet: Sheet, lines: Sequence[Line], headers: Sequence[Header]) -> Iterator[str]:
    """Warnings of what is read although the sheet hides it."""
    last = lines[-1][0]
    concealed = {
        row + 1 for span in sheet.hidden_rows for row in range(span.start, min(span.stop, last))
    }
    if rows := [number for number, _ in lines if number in concealed]:
        yield (
            f"Read the hidden row{'s' * (len(rows) > 1)} {listed(rows)} with the others. "
            "Delete what is not to count."
        )
    if columns := [h for h in headers if any(h.index in span for span in sheet.hidden_columns)]:
        yield (
            f"Read the hidden column{'s' * (len(columns) > 1)} "
            f"{listed([header.title for header in columns])}. "
            f"To leave one out, add {columns[0].ignore_option}."
        )


def join_signs(lines: Sequence[Line], spare: Header, headers: Sequence[Header]) -> Header | None:
    """If `spare` holds only signs such as "<", join them to their readings; give that header."""
    cells = {at(row, spare) for _, row in lines} - {"", "=", "-"}
    if not cells or not cells <= _SIGNS:
        return None
    readings = {
        h.index: h for h in headers if h.column and h.column.is_reading and h.column.is_numeric
    }
    before, after = readings.get(spare.index - 1), readings.get(spare.index + 1)
    if before and after:
        # Among many readings, a sign stands before its own, unless one follows the last.
        beyond = Header(max(readings) + 1, "", "")
        trails = any(at(row, beyond) in _SIGNS for _, row in lines)
        before, after = (before, None) if trails else (None, after)
    near = [header for header in (before, after) if header] or list(readings.values())
    if len(near) != 1:
        raise InputError(
            f"the signs in column {spare.title} could belong to several columns, or to none",
            f'Write each with its number, as in "<0.01", or add {spare.ignore_option}.',
        )
    for _, row in lines:
        sign, raw = at(row, spare), at(row, near[0])
        if sign in _SIGNS and raw != "" and as_text(raw)[0] not in "<>≤≥":
            text = f"{sign}{as_text(raw)}"
            put(row, near[0].index, text if type(raw) is str else Shown(text))
    return near[0]
