"""Headers that hold a wanted column without bearing exactly its name."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from rebarlife.errors import quoted
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.dates import is_date
from rebarlife.inputs.tables.head.labels import Wording
from rebarlife.inputs.tables.head.names import is_name, names_a_place
from rebarlife.inputs.tables.head.tiers import Rows, sample
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import holds_data, listed, number_in
from rebarlife.inputs.tables.vocabulary import MEANS, is_unit
from rebarlife.inputs.values.units import TIME

Wordings = Mapping[int, Wording]
"""By the index of the header."""


def claimed(header: Header, column: Column, wording: Wording) -> Header:
    """The header as one of `column`, with all that it says."""
    return replace(
        header,
        column=column,
        unit=wording.unit,
        basis=wording.basis,
        states=wording.states,
        label=wording.tag,
    )


def by_wording(
    headers: list[Header], wordings: Wordings, column: Column, *, is_wide: bool
) -> tuple[list[Header], list[Header]]:
    """The headers, of which those are claimed that plainly hold `column`; and else the rivals.

    Rivals name the column, but only the user can say whether one of them is it.
    """
    naming = [h for h in headers if not h.column and wordings[h.index].column is column]
    said = {header: wordings[header.index] for header in naming}
    plain = [h for h in naming if not (said[h].unknown or said[h].statistics)]
    tagged = [h for h in plain if said[h].tag or said[h].states]
    doubted = [h for h in naming if said[h].unknown and not said[h].statistics]
    if any(header.column is column for header in headers):
        taken = [h for h in tagged if not said[h].states] if column.several else []
    elif tagged and (column.several or is_wide):
        taken = tagged + (_named_alike(headers, wordings, tagged) if is_wide else [])
    elif untagged := [header for header in plain if header not in tagged]:
        taken = untagged
    elif len(naming) == 1 and not said[naming[0]].unknown and not tagged:
        taken = naming if said[naming[0]].statistics <= MEANS else []
    elif column.several and len({said[h].unknown for h in doubted}) == 1:
        taken = [header for header in doubted if said[header].tag and doubted[1:]]
    else:
        taken = doubted if is_wide else []
    if not taken:
        is_open = not any(header.column is column for header in headers)
        return headers, [h for h in naming if is_open and not said[h].unknown and not said[h].tag]
    new = {header: claimed(header, column, wordings[header.index]) for header in taken}
    first = taken[0]
    if not taken[1:]:
        new[first] = with_doubt(new[first], wordings[first.index])
    elif column.several and (said[first].unknown or names_a_place(said[first].tag)):
        doubt = (
            f"Read {listed([header.title for header in taken])} as readings of one {column.name}. "
            f"If they are of different things, leave some out, as with {taken[-1].ignore_option}."
        )
        new[first] = replace(new[first], doubt=doubt)
    return [new.get(header, header) for header in headers], []


def _named_alike(
    headers: Sequence[Header], wordings: Wordings, tagged: list[Header]
) -> list[Header]:
    """Such as "South (mm)" beside "Width North (mm)"."""
    first = wordings[tagged[0].index]
    return [
        header
        for header in headers
        if not header.column
        and header not in tagged
        and not (own := wordings[header.index]).statistics
        if own.unit == first.unit and own.states.keys() == first.states.keys()
        if own.column is first.column or (own.column is None and (own.states or is_name(own.name)))
    ]


def with_doubt(header: Header, wording: Wording) -> Header:
    if not (wording.unknown and header.column):
        return header
    return replace(
        header,
        doubt=f"Read {header.title} as the {header.column.name}, and could make nothing of "
        f"{quoted(wording.unknown)}. If that is right, say so with "
        f"{header.column_option(header.column.name)}; if not, add {header.ignore_option}.",
    )


def dates_by_their_cells(
    headers: list[Header], wordings: Wordings, below: Rows, columns: Mapping[str, Column]
) -> list[Header]:
    """Where a table needs a time and names none, a column of dates gives it."""
    age, date = columns["age"], columns.get("date")
    if date is None or any(header.column is date for header in headers):
        return headers
    timed = [header for header in headers if header.column is age]
    dated = [
        header
        for header in timed or headers
        if header.column in (age, None)
        and _holds_dates(header, wordings[header.index].column is date, below, date)
    ]
    return [replace(header, column=date) if header in dated else header for header in headers]


def _holds_dates(header: Header, is_named: bool, below: Rows, date: Column) -> bool:
    cells = sample(below, header.index)
    if is_named or (is_unit(header.name, TIME) and header.name[1:]):
        dates = [raw for raw in cells if holds_data(raw, date)]
    else:
        dates = [raw for raw in cells if number_in(raw) is None and is_date(raw)]
    return 2 * len(dates) > len(cells) and not is_date(header.text)


def open_columns(headers: Sequence[Header], declared: Collection[str]) -> frozenset[str]:
    """Those of age, date and depth that are wanted, and that no column holds."""
    found = {header.column.name for header in headers if header.column}
    times = () if found & {"age", "date"} else ("age", "date")
    depth = () if found & {"depth", "from", "to"} else ("depth",)
    return frozenset(name for name in (*times, *depth) if name in declared)
