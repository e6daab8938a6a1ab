"""The unit of each column that is read, checked against all that the file and the user say."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import vocabulary
from rebarlife.inputs.tables.head.labels import Wording
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.vocabulary import is_unit, known_unit, unit_of
from rebarlife.inputs.values.units import CHLORIDE


def with_given_unit(header: Header, units: Mapping[str, str]) -> Header:
    column = header.column
    if not column or not (given := units.get(column.name)):
        return header
    if column.dimension and header.unit:
        stated = known_unit(f"{header.unit} {header.basis}".strip(), column.dimension)
        wanted = unit_of(given, column.dimension)
        if stated and replace(stated, name="") != replace(wanted, name=""):
            raise InputError(
                f"the file gives the {column.name} in {stated.name}, and not {wanted.name}",
                f"Leave out {column.unit_flag or '--column-unit'}, or correct the header.",
            )
    return replace(header, given_unit=given)


def caption_doubts(header: Header, captions: Mapping[int, Wording]) -> Iterator[str]:
    """Where only a title says what `header` holds, a later block may hold something else.

    `captions` are those of the later blocks, by their row.
    """
    for row, said in captions.items() if (column := header.column) else ():
        unit = said.unit if is_unit(said.unit) else ""
        is_other = said.column is not column and bool(unit or said.column)
        if is_other or unit not in ("", header.unit):
            raise InputError(
                f"the block {quoted(said.name)} does not hold what the first one does",
                "Give it a sheet or a file of its own, or delete it.",
                f"row {row}",
            )
        if column and not (said.column or said.tag or said.states):
            yield (
                f"Read the block {quoted(said.name)} as {column.name}, like the first. "
                "If it holds something else, delete it."
            )


def chloride_doubts(header: Header, around: Sequence[str], *, is_alone: bool) -> Iterator[str]:
    """Refuses a content of a salt, and warns of words that may put it on another basis.

    `around` are the titles and notes of the table.
    """
    if not header.column or header.column.dimension is not CHLORIDE:
        return
    # In the name of one core among several, a salt is what it was exposed to.
    is_only_name = is_alone and not re.search(r"chlor(?:ide?|ure)|clorur|\bcl\b", header.name, re.I)
    is_salt = is_only_name or vocabulary.is_expressed_as_salt(header.text)
    if salt := vocabulary.salt_in(header.text if is_salt else header.unit):
        raise InputError(
            f"column {header.title} gives a salt ({quoted(salt)}), and not the chloride ion",
            "Convert it (times 0.639 from CaCl2, or 0.607 from NaCl), and head it as chloride.",
        )
    unit = known_unit(f"{header.unit} {header.basis}".strip(), CHLORIDE)
    if unit is None:
        return
    if strange := vocabulary.strange_words(f"{header.unit} {header.basis}"):
        yield (
            f"Read {header.title} in {unit.name}, and could make nothing of "
            f"{quoted(' '.join(strange))}. If that changes the unit, convert the column."
        )
    shown = "ppm of concrete" if unit.name == "ppm" else unit.name
    for text in around:
        spelt = vocabulary.words(text)
        bases = {basis[0] for word in spelt if word[3:] and (basis := vocabulary.basis_of(word))}
        is_basis = vocabulary.is_by_mass(spelt) or "ppm" in spelt
        is_other = unit.name == "ppm" and is_basis and bases == {"binder"}
        if is_other or vocabulary.is_expressed_as_salt(text):
            yield (
                f"Read {header.title} as the chloride ion in {shown}, though "
                f"the file says {quoted(text)}. If that is about this column, put it in its header."
            )
