"""Choosing the sheet, the delimiter and the row of headers."""

from collections.abc import Sequence

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.tables.cells import Header
from rebarlife.inputs.tables.headers import Layout, Matcher
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import Sheet

_MOST_LISTED = 8


class MissingColumnsError(InputError):
    """No row has the wanted headers. A caller that takes several kinds of table tries the next."""


def listed(items: Sequence[object]) -> str:
    more = f" and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return ", ".join(map(str, items[:_MOST_LISTED])) + more


def choose_layout(sheets: list[Sheet], matcher: Matcher, options: TableOptions) -> Layout:
    is_text = any(sheet.delimiter for sheet in sheets)
    if not is_text:
        sheets = _wanted(sheets, options.sheet)
    layouts = [layout for sheet in sheets if (layout := matcher.best(sheet))]
    if not layouts:
        raise InputError("there is no table in it", "Check that it is the file you meant.")
    best = max(layouts, key=lambda each: (each.merit, len(each.headers)))
    if not best.is_complete:
        raise _missing(best, matcher, options)
    fitting = [
        quoted(layout.sheet.name)
        for layout in layouts
        if layout.is_complete
        and layout.wide == best.wide
        and (len(layout.headers) > 1 or layout.merit == best.merit)
    ]
    if len(fitting) > 1 and not is_text:
        raise InputError(
            f"several sheets hold such a table: {listed(fitting)}",
            f"Name one, as in --sheet {fitting[0]}, or put all rows on one sheet.",
        )
    _require_one_each(best)
    return best


def _wanted(sheets: list[Sheet], wanted: str | int | None) -> list[Sheet]:
    if wanted is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    by_name = {str(number): sheet for number, sheet in enumerate(sheets, start=1)}
    if isinstance(wanted, str):
        by_name |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if sheet := by_name.get(str(wanted).strip().casefold()):
        return [sheet]
    fix = suggest(str(wanted), [sheet.name for sheet in sheets])
    raise InputError(f"there is no sheet {quoted(wanted)}", fix, "--sheet")


def _place(layout: Layout) -> str:
    sheet = f"sheet {quoted(layout.sheet.name)}, " if layout.sheet.name else ""
    return f"{sheet}row {layout.row + 1}"


def _missing(layout: Layout, matcher: Matcher, options: TableOptions) -> InputError:
    column = (layout.missing or list(matcher.columns.values()))[0]
    seen = listed([quoted(header.text) for header in layout.headers])
    if chosen := options.columns.get(column.name):
        cause, fix = f"no column is headed {quoted(chosen)}", "Give --column one of these."
    else:
        cause = f"there is no column for {column.name}"
        fix = f'Head one "{column.name}", or name it with --column {column.name}=HEADER.'
    return MissingColumnsError(f"{cause} among {seen}", fix, _place(layout))


def _require_one_each(layout: Layout) -> None:
    seen: dict[object, Header] = {}
    for header in layout.headers:
        if header.column and (first := seen.setdefault(header.column, header)) is not header:
            name = header.column.name
            raise InputError(
                f"columns {first.letter} ({quoted(first.text)}) and {header.letter} "
                f"({quoted(header.text)}) could both be the {name}",
                f"Choose one, as in --column {name}={first.letter}.",
                _place(layout),
            )
