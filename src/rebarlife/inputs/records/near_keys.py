"""Telling a header that was meant as a key of a case from one that is an owner's own."""

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import takewhile

from rebarlife.inputs.records.key_columns import dotted_name
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.tables import Cell, Header
from rebarlife.inputs.tables.vocabulary import folded, is_unit, known_unit, words
from rebarlife.inputs.values.units import LENGTH

_QUANTITIES = {name: key for name, key in KEYS.items() if isinstance(key, QuantityKey)}
_PARTS = ("mean", "sd", "cov")
_SPELLINGS = [*KEYS, *(f"{key}.{part}" for key in _QUANTITIES for part in _PARTS)]
_TABLES = {key.partition(".")[0] for key in KEYS if "." in key}
_LAST_NAMES = {folded(key.rpartition(".")[2]) for key in _QUANTITIES}
_TELLING_WORDS = {"cover", "exposure", "binder", "chloride", "carbonation", "diffusion"}
_SHORTEST_WITH_SLIPS = 5
_CLOSE = 0.8


def one_slip_apart(typed: str, known: str) -> bool:
    """Whether at most one letter is added, lost, changed or swapped with the next."""
    if len(known) < _SHORTEST_WITH_SLIPS:
        return False
    same = sum(takewhile(bool, map(str.__eq__, typed, known)))
    a, b = typed[same:], known[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def nearest_key(header: Header) -> str | None:
    """The key that a header was probably meant to be, if any."""
    dotted, name = dotted_name(header.name), folded(header.name)
    if slips := [key for key in _SPELLINGS if one_slip_apart(name, folded(key))]:
        return min(slips, key=lambda key: folded(key) != name)
    first, _, rest = dotted.partition(".")
    # Abbreviations have dots too ("Insp. date"), but seldom after the name of a table.
    if rest:
        in_a_table = get_close_matches(first, _TABLES, 1, _CLOSE)
        if near := get_close_matches(dotted, _SPELLINGS, 1, 0 if in_a_table else _CLOSE):
            return near[0]
    for key, schema in _QUANTITIES.items():
        last = key.rpartition(".")[2]
        fits = is_unit(header.unit, schema.dimension) and not _is_of_a_structure(header.unit)
        for part in _PARTS:
            if dotted == f"{last}.{part}" or (fits and name in (folded(last), folded(last + part))):
                return f"{key}.{part}"
    return None


def may_be_input(header: Header, cells: Sequence[Cell]) -> bool:
    """Whether a column that is not read looks like something that a forecast could use."""
    if _TELLING_WORDS.intersection(words(header.name)):
        return True
    if not any(cell.text[:1].isdigit() for cell in cells):
        return False
    if header.unit:
        return is_unit(header.unit) and not _is_of_a_structure(header.unit)
    return folded(header.name) in _LAST_NAMES | {"wc", "wb", "wcratio"}


def _is_of_a_structure(unit: str) -> bool:
    """Spans and widths come in feet or metres, and covers and cracks in less."""
    length = known_unit(unit, LENGTH)
    return length is not None and length.to_internal(1.0) > 100
