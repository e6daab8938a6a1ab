"""The columns that no wanted one accounts for: which are read, and which need a warning."""

import re
from collections.abc import Collection, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from rebarlife.errors import quoted
from rebarlife.inputs.tables import vocabulary
from rebarlife.inputs.tables.body.lines import Line
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.dates import is_date
from rebarlife.inputs.tables.head import names
from rebarlife.inputs.tables.head.claims import Wordings
from rebarlife.inputs.tables.head.labels import Wording
from rebarlife.inputs.tables.header import Header, at
from rebarlife.inputs.tables.looks import as_text, holds_data, number_in
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import folded, is_unit, known_unit, words
from rebarlife.inputs.values.units import CHLORIDE, LENGTH

_MOST_CELLS_JUDGED = 2_000
_FAR_LARGER = 100
_TALLY = "count how often each reading occurs"
_STRUCTURES_SCALE = 300.0
"""In mm: a length in feet or metres is a position on the structure, and no reading."""


class Spare(NamedTuple):
    """A column that is left out, with what it might be ("" if nothing that matters)."""

    header: Header
    might_be: str = ""
    column: str = ""


def unheaded(lines: Sequence[Line], headed: Collection[int]) -> list[Header]:
    first_gap = min(set(range(len(headed) + 1)) - set(headed))
    bare = {
        index
        for _, row in lines
        for index in range(first_gap, len(row))
        if row[index] != "" and index not in headed
    }
    return [Header(index, "", "") for index in sorted(bare)]


def _cells(lines: Sequence[Line], header: Header) -> list[Raw]:
    return [raw for _, row in lines if (raw := at(row, header)) != ""][:_MOST_CELLS_JUDGED]


def _is_counter(cells: Sequence[Raw]) -> bool:
    numbers = [number_in(raw) for raw in cells]
    is_whole = all(re.fullmatch("[0-9]+", as_text(raw)) for raw in cells)
    return is_whole and names.even_step(numbers) == 1 and not is_date(cells[0])


def judge(
    header: Header,
    wording: Wording | None,
    lines: Sequence[Line],
    read: Sequence[Header],
    columns: Collection[Column],
) -> Spare:
    """What a column that is not read might be, by its header and its cells."""
    cells = [raw for raw in _cells(lines, header) if not vocabulary.means_missing(as_text(raw))]
    readings = [h.column for h in read if h.column and h.column.is_reading]
    named = wording.column if wording else None
    found = {h.column.name for h in read if h.column}
    if not found & {"age", "date"} and "date" in (column.name for column in columns):
        is_timed = all(map(is_date, cells)) and len(set(cells)) > 1
        if is_timed and not any(h.states.keys() & {"age", "date"} for h in read):
            return Spare(header, "hold the dates of the readings", "date")
    if cells and 2 * sum(map(holds_data, cells)) >= len(cells):
        if named and wording and wording.statistics and named.name in found:
            return Spare(header)
        if _is_tally(header, cells, lines, read):
            return Spare(header, _TALLY)
        unit = wording.unit if wording and not is_unit(header.unit) else header.unit
        kinds = [named] if named else [column for column in columns if column.is_reading]
        own = [h for h in read if h.column and h.column.is_reading and [h.column] == kinds]
        if own and _is_unlike(own[0], unit, cells, lines):
            return Spare(header)
        if named or not header.text:
            return Spare(header, "hold readings", (named or (*readings, *columns)[0]).name)
        if not readings or _is_aside(header, unit, cells, columns):
            return Spare(header)
        fitting = [c for c in (*readings, *columns) if c.dimension and is_unit(unit, c.dimension)]
        return Spare(header, "hold readings", (*fitting, *readings)[0].name)
    if readings and _qualifies(header, _cells(lines, header), len(lines), read):
        return Spare(header, "qualify the readings")
    return (
        Spare(header, "hold readings", named.name)
        if named and named.is_reading and cells
        else Spare(header)
    )


def _numbers(cells: Sequence[Raw]) -> list[float]:
    return [number for raw in cells if (number := number_in(raw)) is not None]


def _is_tally(
    header: Header, cells: Sequence[Raw], lines: Sequence[Line], read: Sequence[Header]
) -> bool:
    """Whether whole numbers follow readings that rise in even steps, as in a histogram."""
    before = [h for h in read if h.index == header.index - 1 and h.column and h.column.several]
    if not before or header.unit or not all(as_text(raw).isdigit() for raw in cells):
        return False
    classes = _numbers(_cells(lines, before[0]))
    return len(classes) > 2 and bool(names.even_step(classes))


def _is_unlike(reading: Header, unit: str, cells: Sequence[Raw], lines: Sequence[Line]) -> bool:
    """Whether a column that could only be more of `reading` is a constant, or far too large."""
    own, others = _numbers(cells), _numbers(_cells(lines, reading))
    if len(own) < 3 or len(set(others)) < 2 or not reading.column:
        return False
    is_huge = unit == reading.unit and median(own) > _FAR_LARGER * max(others)
    return is_unit(unit, reading.column.dimension) and (len(set(own)) == 1 or is_huge)


def _is_aside(header: Header, unit: str, cells: Sequence[Raw], columns: Collection[Column]) -> bool:
    """Whether the header or the cells show that these numbers are nothing that is wanted."""
    if vocabulary.is_summary(header.name) or names.is_weather(header.name):
        return True
    if not is_unit(unit):
        if re.fullmatch(r"[a-zA-Z]{1,2}", header.unit):  # Such as g, ml and V.
            return True
        return _is_counter(cells) or folded(header.name) in ("x", "y", "z")
    if (length := known_unit(unit, LENGTH)) and length.scale > _STRUCTURES_SCALE:
        return True
    return not any(
        (c.kind == "number" and c.is_reading) or (c.dimension and is_unit(unit, c.dimension))
        for c in columns
    )


def _qualifies(header: Header, cells: Sequence[Raw], rows: int, read: Sequence[Header]) -> bool:
    """Whether words say something of the numbers beside them: a limit, a flag, a unit, a basis."""
    texts = {as_text(raw) for raw in cells} - {"-"}
    if any(re.match("[<>≤≥]", text) or folded(text) in vocabulary.UNDETECTED for text in texts):
        return True
    if not texts:
        return False
    readings = [h for h in read if h.column and h.column.is_reading]
    if all(text[1:] and (is_unit(text) or _is_basis(text)) for text in texts):
        return any(not _agrees(text, reading) for text in texts for reading in readings)
    is_varied = len(texts) > 1 or len(cells) < rows
    are_answers = all(text.lower() in vocabulary.YES_OR_NO for text in texts)
    is_beside = any(abs(header.index - reading.index) == 1 for reading in readings)
    are_flags = is_beside and len(cells) < rows and all(len(text) < 3 for text in texts)
    return is_varied and (are_answers or are_flags)


def _is_basis(text: str) -> bool:
    return len(words(text)) < 5 and known_unit(f"% {text}", CHLORIDE) is not None


def _agrees(text: str, reading: Header) -> bool:
    dimension = reading.column and reading.column.dimension
    if not (dimension and (unit := known_unit(reading.unit, dimension))):
        return True
    if dimension is CHLORIDE and _is_basis(text):
        return unit.basis == vocabulary.unit_of(f"% {text}", CHLORIDE).basis
    return (known_unit(text, dimension) or unit).scale == unit.scale


def warnings(spare: Sequence[Spare]) -> Iterator[str]:
    for might_be in dict.fromkeys(each.might_be for each in spare if each.might_be):
        alike = [each for each in spare if each.might_be == might_be]
        header, _, column = alike[0]
        to_read = (
            f"To read it as the {column}, add {header.column_option(column)}"
            if column
            else "Give each reading a row of its own"
            if might_be == _TALLY
            else 'Write what it says into the readings, as in "<0.01"'
        )
        yield (
            f"Left out the column{'s' * (len(alike) > 1)} "
            f"{listed([each.header.title for each in alike])}, which may {might_be}. "
            f"{to_read}; if it does not matter, add {header.ignore_option}."
        )


class Verdict(NamedTuple):
    """On the headers that stand for cores or gauges. Those `aside` are plainly none."""

    refused: dict[Header, str]
    aside: list[Header]
    doubted: list[Header]


def vet_names(
    spread: Sequence[Header], across: str, lines: Sequence[Line], wordings: Wordings
) -> Verdict:
    """A core or a gauge has a header like a name, and numbers that do not speak against it."""
    name = {h: as_text(h.states.get(across, h.label)) for h in spread}
    aside = [
        header
        for header in spread
        if names.is_weather(header.name)
        or (
            not names.is_name(name[header])
            and not header.unit
            and _is_counter(_cells(lines, header))
        )
    ]
    rest = [header for header in spread if header not in aside]
    series: dict[str, names.Series] = {
        name[header]: {
            number: value
            for number, row in lines[:_MOST_CELLS_JUDGED]
            if (value := number_in(at(row, header))) is not None
        }
        for header in rest
    }
    reasons = names.impostors(series) if len(series) == len(rest) else {}
    refused = {header: reasons[name[header]] for header in rest if name[header] in reasons}
    beside, rivals = _of_one_place(rest, wordings)
    refused = beside | refused
    rest = [header for header in rest if header not in refused]
    sure = [h for h in rest if names.is_name(name[h]) or h.states.keys() - {across}]
    shapes = [names.shape(name[header]) for header in sure]
    is_coded = any(shapes.count(each) > 1 for each in set(shapes)) or "a" in shapes
    # Beside K1 and K2, "Alarm 1" is as strange as "Alarm" is.
    strays = [
        header
        for header, form in zip(sure, shapes, strict=True)
        if sure[1:] and shapes.count(form) == 1
        if names.has_word(name[header]) or name[header] in ("SO3", "SO4")
        if not names.names_a_place(name[header]) and not header.states.keys() - {across}
    ]
    doubted = [header for header in rest if header not in sure]
    units = {header.unit for header in sure}
    for header in doubted[:] if len(doubted) <= len(sure) else ():
        if is_coded or (header.unit not in units):
            refused[header] = f"has a header unlike {quoted(name[sure[0]])}"
            doubted.remove(header)
    doubted += [h for h in dict.fromkeys(strays + rivals) if h in sure]
    return Verdict(refused, aside, doubted)


def _of_one_place(
    spread: Sequence[Header], wordings: Wordings
) -> tuple[dict[Header, str], list[Header]]:
    """The headers that say another thing of one place, as "G1 change" does beside "G1".

    Also the rivals, of which none is plainly the reading: "G1 min" and "G1 max".
    """
    places: dict[tuple[str, ...], dict[Header, Wording]] = {}
    for header in spread:
        if (said := wordings.get(header.index)) and said.tag:
            places.setdefault((said.tag.casefold(), *said.states.values()), {})[header] = said
    beside: dict[Header, str] = {}
    rivals = []
    for (tag, *_), own in places.items():
        wordy = [header for header, said in own.items() if said.unknown or said.statistics]
        if plain := [header for header in own if header not in wordy]:
            beside |= dict.fromkeys(wordy, f"says something else of {plain[0].title}")
        elif wordy[1:] and tag[1:] and re.search(r"\d|\b\w$", tag) and not tag.isdigit():
            rivals += wordy
    return beside, rivals
