"""What each column of an owner's inventory is for: read, passed through, or refused."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.records.key_columns import KeyColumn, dotted_name, is_key, key_columns
from rebarlife.inputs.records.near_keys import may_be_input, nearest_key, one_slip_apart
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.tables import AGE_COLUMNS, Header, Row, TableOptions
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.tables.vocabulary import folded, is_unit, unit_of
from rebarlife.inputs.values.units import LENGTH, TIME

_BUILT = next(column for column in AGE_COLUMNS if column.name == "built")
_OWN = {
    "age": names("age, Alter, edad"),
    "built": (*names("built, built in, year constructed"), *set(_BUILT.synonyms) - {"cast"}),
    "consequence": names("consequence, consequences"),
}
_COVER = names("cover, concrete cover, cover depth, Betondeckung, enrobage, recubrimiento")
# Only names that can mean nothing else: an inventory's "width" is not that of a crack.
_PLAIN = {
    "element.cover.mean": (*_COVER, *names("cover mean, mean cover, average cover")),
    "element.cover.sd": ("cover sd",),
    "element.cover.cov": ("cover cov",),
    "element.bar_diameter.mean": ("bar diameter",),
}
_MEANINGS = {folded(name): meaning for meaning, known in (_OWN | _PLAIN).items() for name in known}
_UNIT_AT_END = re.compile(r"(.+?)[ _,]+(?:(?:in|en)[ _])?([^ _,]+)")
_ROWS_LOOKED_AT = 200


@dataclass(frozen=True)
class Inventory:
    """`own` has the age, built and consequence, where there are such columns."""

    own: Mapping[str, Header]
    keys: Sequence[KeyColumn]
    passed: Sequence[Header]

    def notes(self) -> Iterator[str]:
        read = [(name, header) for name, header in self.own.items()]
        read += [(column.dotted, column.header) for column in self.keys]
        if parts := [f"{n} from {quoted(h.text)}" for n, h in read if n != dotted_name(h.name)]:
            yield f"Read {'; '.join(parts)}."
        if "age" in self.own and not self.own["age"].unit:
            yield "Read ages that have no unit as years."
        if self.passed:
            yield f"Passed through to the output: {listed([quoted(h.text) for h in self.passed])}."

    def warnings(self, rows: Sequence[Row]) -> Iterator[str]:
        first = rows[:_ROWS_LOOKED_AT]
        for header in self.passed:
            if may_be_input(header, [row[header] for row in first]):
                yield (
                    f"column {header.letter} ({quoted(header.text)}) may hold an input, but is "
                    "only passed through and changes no forecast. To use it, name its key: "
                    f"--column KEY={header.letter}. To leave it out: --ignore {header.letter}."
                )


def inventory(headers: Sequence[Header], options: TableOptions) -> Inventory:
    """Sort the `headers` that the reader has not claimed, by `options` and else by their names."""
    claimed = {header.column.name for header in headers if header.column}
    headers = [header for header in headers if not header.column]
    chosen = _chosen(headers, options.columns)
    taken = {meaning for meaning, _ in chosen.values()} | claimed
    read: list[tuple[str, Header]] = []
    passed = []
    for header in headers:
        if header.index in chosen:
            read.append(chosen[header.index])
            continue
        meaning, header = _recognised(header)
        if meaning and meaning not in taken:
            read.append((meaning, header))
        elif not meaning:
            _refuse_misspelling(header, taken)
        # A case's name shows in no ranking, and an owner's names are wanted there.
        if not meaning or meaning in taken or meaning == "name":
            passed.append(header)
    read = _with_given_units(read, options.units)
    keys = list(key_columns((name, header) for name, header in read if name not in _OWN))
    return Inventory(_own([pair for pair in read if pair[0] in _OWN]), keys, passed)


def _meaning(name: str) -> str | None:
    return dotted_name(name) if is_key(dotted_name(name)) else _MEANINGS.get(folded(name))


def _recognised(header: Header) -> tuple[str | None, Header]:
    if meaning := _meaning(header.name):
        return meaning, header
    bare = _with_unit_apart(header)
    meaning = _meaning(bare.name)
    return meaning, bare if meaning else header


def _with_unit_apart(header: Header) -> Header:
    """For a unit that stands in no brackets: "cover_mm", "age in months"."""
    match = None if header.unit else _UNIT_AT_END.fullmatch(header.name)
    if match and (is_unit(match[2], LENGTH) or is_unit(match[2], TIME)):
        return replace(header, name=match[1], unit=match[2])
    return header


def _asked_for(name: str, flag: str) -> str:
    if meaning := _meaning(name):
        return meaning
    near = nearest_key(Header(-1, name, name))
    fix = "Name id, structure, case, age, built, consequence or a key such as element.cover.mean."
    raise InputError(
        f"{quoted(name)} is not a column that is read here",
        f"Did you mean {near}?" if near else fix,
        flag,
    )


def _chosen(headers: Sequence[Header], columns: Mapping[str, str]) -> dict[int, tuple[str, Header]]:
    chosen: dict[int, tuple[str, Header]] = {}
    for name, wanted in columns.items():
        meaning = _asked_for(name, "--column")
        found = (
            [each for each in headers if each.text.casefold() == wanted.casefold()]
            or [each for each in headers if folded(each.text) == folded(wanted) != ""]
            or [each for each in headers if folded(each.name) == folded(wanted) != ""]
            or [each for each in headers if each.letter == wanted.upper()]
        )
        if not found:
            free = listed([quoted(header.text) for header in headers]) or "none"
            cause = f"no free column is headed {quoted(wanted)}"
            raise InputError(cause, f"Those that are free: {free}.", "--column")
        if found[1:]:
            raise _several(found, name)
        if found[0].index in chosen:
            cause = f"{quoted(wanted)} is named for both {chosen[found[0].index][0]} and {meaning}"
            raise InputError(cause, "Keep one of them.", "--column")
        header, bare = found[0], _with_unit_apart(found[0])
        # "Column D" is not in days.
        has_unit = len(bare.unit) > 1 or _meaning(bare.name) == meaning
        chosen[header.index] = meaning, bare if has_unit and _is_measured(meaning, bare) else header
    return chosen


def _is_measured(meaning: str, header: Header) -> bool:
    schema = KEYS.get(meaning) or KEYS.get(meaning.rpartition(".")[0])
    dimension = TIME if meaning == "age" else getattr(schema, "dimension", None)
    return dimension is not None and is_unit(header.unit, dimension)


def _several(headers: Sequence[Header], name: str) -> InputError:
    return InputError(
        f"columns {listed([header.letter for header in headers])} could each be the {name}",
        f"Choose one, as in --column {name}={headers[0].letter}.",
    )


def _refuse_misspelling(header: Header, taken: set[str]) -> None:
    name = folded(_with_unit_apart(header).name)
    spellings = _MEANINGS | {"structure": "structure"}
    slips = (meaning for known, meaning in spellings.items() if one_slip_apart(name, known))
    near = next(slips, None) or nearest_key(header)
    if near and near not in taken:
        raise InputError(
            f"this is not {near}, but so near that it may be misspelt",
            f"If that is meant, add --column {near}={header.letter}. If not, rename the column "
            f"or add --ignore {header.letter}.",
            f"column {header.letter} ({quoted(header.text)})",
        )


def _with_given_units(
    read: Sequence[tuple[str, Header]], units: Mapping[str, str]
) -> list[tuple[str, Header]]:
    given = {_asked_for(name, "--column-unit"): unit for name, unit in units.items()}
    if unread := sorted(given.keys() - {name for name, _ in read}):
        fix = f"Name it with --column {unread[0]}=HEADER."
        raise InputError(f"there is no column for {unread[0]}", fix, "--column-unit")
    for name, header in read:
        if is_unit(header.unit) and given.get(name, header.unit) != header.unit:
            cause = f"the file gives {name} in {header.unit}, and not {given[name]}"
            raise InputError(cause, "Leave this out, or correct the header.", "--column-unit")
    return [(name, replace(header, unit=given.get(name, header.unit))) for name, header in read]


def _own(read: Sequence[tuple[str, Header]]) -> dict[str, Header]:
    for name in _OWN:
        if (found := [header for meaning, header in read if meaning == name])[1:]:
            raise _several(found, name)
    own = dict(read)
    if (age := own.get("age")) and age.unit:
        with located(key=f"column {age.letter} ({quoted(age.text)})"):
            unit_of(age.unit, TIME)
    return own
