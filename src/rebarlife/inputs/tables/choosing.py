"""Choosing the sheet, the delimiter and the row of headers."""

from collections.abc import Collection

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.head.matching import Layout, Matcher
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import listed as listed
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.sheets import Sheet
from rebarlife.inputs.tables.vocabulary import MEANS


class MissingColumnsError(InputError):
    """No row has the wanted headers. A caller that takes several kinds of table tries the next."""

    nearness = 0
    """How many of the wanted columns the best row has."""


def choose_layout(sheets: list[Sheet], matcher: Matcher, options: TableOptions) -> Layout:
    is_text = any(sheet.delimiter for sheet in sheets)
    if not is_text:
        sheets = _wanted(sheets, options.sheet)
    layouts = [layout for sheet in sheets if (layout := matcher.best(sheet))]
    if not layouts:
        raise InputError("there is no table in it", "Check that it is the file you meant.")
    best = max(layouts, key=lambda each: (each.merit, len(each.headers)))
    _require_no_rivals(best)
    if not best.is_complete:
        raise _missing(best, matcher, options)
    fitting = [
        quoted(layout.sheet.name)
        for layout in layouts
        if layout.is_complete
        and (layout.has_data or not best.has_data)
        and layout.wide == best.wide
        and (len(layout.headers) > 1 or layout.merit == best.merit)
    ]
    if len(fitting) > 1 and not is_text:
        raise InputError(
            f"several sheets hold such a table: {listed(fitting)}",
            f"Name one, as in --sheet {fitting[0]}, or put all rows on one sheet.",
        )
    _require_ignored(best)
    _require_one_each(best, options.columns)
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
    seen = listed([header.title for header in layout.headers]) or "what is not ignored"
    if chosen := options.columns.get(column.name):
        cause, fix = f"no column is headed {quoted(chosen)}", "Give --column one of these."
    else:
        cause = f"there is no column for {column.name}"
        fix = f'Head one "{column.name}", or name it with --column {column.name}=HEADER.'
        near = [h for h in layout.headers if not h.column and _names(layout, h) is column]
        if near:
            fix = f"If {near[0].title} is it, add {near[0].column_option(column.name)}."
    error = MissingColumnsError(f"{cause} among {seen}", fix, _place(layout))
    error.nearness = len({h.column for h in layout.headers if h.column and h.column.required})
    return error


def _names(layout: Layout, header: Header) -> Column | None:
    wording = layout.wordings.get(header.index)
    return wording.column if wording else None


def _require_no_rivals(layout: Layout) -> None:
    if layout.rivals and (column := _names(layout, layout.rivals[0])):
        rivals = [header for header in layout.rivals if _names(layout, header) is column]
        means = [h for h in rivals if layout.wordings[h.index].statistics <= MEANS]
        best, *others = dict.fromkeys([*means, *rivals])
        raise InputError(
            f"which column holds the {column.name} is not clear: "
            f"{listed([header.title for header in rivals])} may be statistics, and not readings",
            f"Choose one, as in {best.column_option(column.name)}, "
            f"or leave it out with {(*others, best)[0].ignore_option}.",
            _place(layout),
        )


def _require_ignored(layout: Layout) -> None:
    for name, found in layout.ignored.items():
        if not found:
            fix = suggest(name, [header.text for header in layout.headers if header.text][:30])
            raise InputError(f"no column is headed {quoted(name)}", fix, "--ignore")


def _require_one_each(layout: Layout, chosen: Collection[str]) -> None:
    seen: dict[object, Header] = {}
    for header in layout.headers:
        if header.column and (first := seen.setdefault(header.column, header)) is not header:
            name = header.column.name
            is_tagged = any(each.label or each.states for each in (first, header))
            is_wide = layout.wide and layout.wide.value == name
            if is_wide or (header.column.several and (is_tagged or first.name == header.name)):
                continue
            if header.column.several and name in chosen:
                continue
            raise InputError(
                f"columns {first.letter} ({quoted(first.text)}) and {header.letter} "
                f"({quoted(header.text)}) could both be the {name}",
                f"Choose one, as in --column {name}={first.letter}.",
                _place(layout),
            )
