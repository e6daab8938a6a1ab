"""A column that is not read, but tells apart rows of one name: core 1 of two bridges."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import Header, Row, Table
from rebarlife.inputs.tables.dates import is_date
from rebarlife.inputs.tables.head.names import is_code, names_a_place
from rebarlife.inputs.tables.looks import number_in
from rebarlife.inputs.tables.vocabulary import is_unit, words


class Things(NamedTuple):
    """What the rows of a table belong to, such as cores.

    `names` has each row's, or "" where the table gives none. `place` gives where along its thing
    a row lies, as a depth does; None for things with one reading. `column` names them.
    """

    noun: str
    column: str
    names: Sequence[str]
    place: Callable[[Row], float | None] | None


class _Split(NamedTuple):
    """How a key divides the rows of one name."""

    in_blocks: bool
    repeats: bool


def told_apart(table: Table, things: Things) -> tuple[Table, list[str]]:
    """The names with their second key, if there is one, and the table with a warning on it."""
    names = list(things.names)
    for header, keys in _candidates(table):
        if not (split := _split(table, things._replace(names=names), keys, by_time=bool(header))):
            continue
        if header:
            _require_one_quantity(table, header, keys)
        if header is None or _is_key(table, header, things, keys, split):
            names = [f"{key} {name}".strip() for key, name in zip(keys, names, strict=True)]
            if header:
                table = table.accounting_for(header, _taken(header, things, keys))
        else:
            table = table.accounting_for(
                header,
                f"The column {header.title} is not read, but tells apart rows that count as one "
                f"{things.noun}. If they are several, add {header.column_option(things.column)}, "
                f"or give each a name of its own; if not, add {header.ignore_option}.",
            )
    return table, names


def _candidates(table: Table) -> Iterator[tuple[Header | None, list[str]]]:
    """The captions of stacked blocks, and each spare column that could name something."""
    if any(row.section for row in table.rows):
        yield None, [" ".join(row.section.split()) for row in table.rows]
    for header in (each.header for each in table.spare if not is_unit(each.header.unit)):
        keys, above = [], ""
        spellings: dict[str, str] = {}
        for row in table.rows:
            above = " ".join(row[header].text.split()) or above
            keys.append(spellings.setdefault(above.casefold().rstrip("."), above))
        distinct = set(keys)
        if not (keys[0] and 1 < len(distinct) <= len(keys) / 2):
            continue
        if not any((number_in(key) or 0) % 1 for key in distinct):
            yield header, keys


def _split(table: Table, things: Things, keys: Sequence[str], *, by_time: bool) -> _Split | None:
    """With `by_time`, rows of different ages are apart already."""
    groups: dict[Hashable, list[tuple[str, float]]] = {}
    times: dict[str, tuple[str, str]] = {}
    for row, name, key in zip(table.rows, things.names, keys, strict=True):
        place = things.place(row) if things.place else 0.0
        if place is None or not (name or things.place):
            continue
        if by_time and (things.column != "location" or not things.place):
            time = row["age"].text, row["date"].text
            times[name] = time if any(time) else times.get(name, time)
        groups.setdefault((name, times.get(name)), []).append((key, place))
    splits = []
    for rows in groups.values():
        parts: dict[str, list[float]] = {}
        for key, place in rows:
            parts.setdefault(key, []).append(place)
        series = [part for part in parts.values() if not things.place or len(set(part)) > 1]
        spans = sorted((min(part), max(part)) for part in series)
        if any(second[0] <= first[1] for first, second in pairwise(spans)):
            if len(series) < len(parts):  # A stray value would become a thing of its own.
                return _Split(in_blocks=False, repeats=False)
            blocks = len(list(groupby(key for key, _ in rows)))
            repeats = len({place for _, place in rows}) < len(set(rows))
            splits.append(_Split(blocks == len(parts), repeats))
    if not splits:
        return None
    return _Split(all(s.in_blocks for s in splits), any(s.repeats for s in splits))


def _is_key(table: Table, header: Header, things: Things, keys: list[str], split: _Split) -> bool:
    """Else it may as well count the replicates, or say who took them."""
    if names_a_place(header.name):
        return split.in_blocks or split.repeats
    if things.place and split.in_blocks and not split.repeats:
        return True
    leads = all(header.index < each.index for each in table.headers if each.column)
    counts = all(key.isdigit() or (is_code(key) and not key[1:]) for key in keys)
    return leads and not counts and (split.in_blocks or (split.repeats and any(things.names)))


def _require_one_quantity(table: Table, header: Header, keys: Sequence[str]) -> None:
    """A laboratory's export may list all that it has determined, one below the other."""
    for column in {h.column for h in table.headers if h.column and h.column.is_reading}:
        own = {key for key in set(keys) if {column.name, "cl"} & set(words(key))}
        if own and (other := next((key for key in keys if key not in own), None)):
            raise InputError(
                f"the column {header.title} says that some rows are {quoted(other)}, "
                f"and not {column.name}",
                f"Delete those rows, or add {header.ignore_option} if all are {column.name}.",
                file=table.file,
            )


def _taken(header: Header, things: Things, keys: Sequence[str]) -> str:
    dated = f" If it holds their dates, add {header.column_option('date')}." * is_date(keys[0])
    return (
        f"Read the column {header.title} as part of each {things.noun}'s name, since it tells "
        f"apart rows of one name. If those belong together, add {header.ignore_option}.{dated}"
    )
