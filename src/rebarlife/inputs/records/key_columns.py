"""Columns that are headed by keys of a case, and their cells as overrides."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case.overrides import parse_value, split_key
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.tables import Cell, Header
from rebarlife.inputs.tables.vocabulary import unit_of
from rebarlife.inputs.values.units import FRACTION, NUMBER, Dimension


class KeyColumn(NamedTuple):
    """`dotted` is `key` with the `part` of its distribution. Text has no `dimension`."""

    header: Header
    dotted: str
    key: str
    part: str | None
    dimension: Dimension | None

    def value(self, cell: Cell) -> object:
        """What `--set` would be given, or None where the cell keeps the base's value.

        A float is a mean or sd without a unit, which takes that of the base's distribution.
        """
        if cell.is_missing:
            return None
        if self.dimension is None:
            return cell.text
        if self.part == "bounds" or (self.part is None and cell.text.startswith("{")):
            return self._with_unit(parse_value(cell.text), self.dimension)
        if self.part in ("mean", "sd") and self.dimension is not NUMBER and not self.header.unit:
            number = cell.number()
            if number and not number[1]:
                return number[0]
        measured = cell.measurement(self.dimension)
        return measured and f"{measured.value!r} {measured.unit.name}".strip()

    def _with_unit(self, value: object, dimension: Dimension) -> object:
        if not self.header.unit:
            return value
        unit = unit_of(self.header.unit, dimension).name
        if isinstance(value, list):
            return [end if isinstance(end, str) else f"{end!r} {unit}" for end in value]
        return {"unit": unit} | value if isinstance(value, dict) else value


def dotted_name(name: str) -> str:
    return ".".join("_".join(part.split()) for part in name.lower().split("."))


def is_key(dotted: str) -> bool:
    try:
        key, _ = split_key(dotted)
    except InputError:
        return False
    # "format" and "observation" are words that an owner's own columns may have.
    return key in KEYS or key == "name" or "." in key


def key_columns(headers: Iterable[tuple[str, Header]]) -> Iterator[KeyColumn]:
    """From keys with their headers. Refuses a repeated key, or a unit that it cannot have."""
    seen: dict[str, Header] = {}
    for dotted, header in headers:
        with located(key=f"column {header.letter} ({quoted(header.text)})"):
            column = _key_column(dotted, header)
            if (first := seen.setdefault(dotted, header)) is not header:
                raise InputError(
                    f"column {first.letter} has the same key",
                    f"Choose one, as in --column {dotted}={first.letter}.",
                )
        yield column


def _key_column(dotted: str, header: Header) -> KeyColumn:
    key, part = split_key(dotted)
    if key not in KEYS and key != "name":
        raise InputError(f"{key} cannot differ from row to row", "Remove the column.")
    schema, dimension = KEYS.get(key), None
    if isinstance(schema, QuantityKey) and part not in ("distribution", "unit"):
        dimension = FRACTION if part == "cov" else schema.dimension
        if header.unit:
            unit_of(header.unit, dimension)
    return KeyColumn(header, dotted, key, part, dimension)
