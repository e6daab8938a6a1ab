"""One column of a file, and what is known of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rebarlife.errors import quoted
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.values.numbers import Decimal


@dataclass(frozen=True, eq=False)
class Header:
    """A column of the file. `text` is as typed, and `name` is that without its unit.

    `unit` comes from the header or a row of units, and is "" if neither has one. `column` is the
    declared column that it holds. `index` counts from 0, and is -1 for one that the file lacks.

    basis   what a chloride content is a share of, where the name says so
    states  the values that it gives to other columns: {"age": "5 years"}
    label   what tells it from the other headers of its column, such as "B" in a grid
    doubt   a warning that is due if it is read
    """

    index: int
    text: str
    name: str
    unit: str = ""
    column: Column | None = None
    given_unit: str = ""
    decimal: Decimal = "unknown"
    date_order: str | None = None
    basis: str = ""
    states: Mapping[str, Raw] = field(default_factory=dict)
    label: str = ""
    doubt: str = ""

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def title(self) -> str:
        """As messages name it."""
        return quoted(self.text) if self.text else f"{self.letter} (no header)"

    @property
    def _argument(self) -> str:
        return self.text if re.fullmatch(r'[^"\n;]{1,50}', self.text) else self.letter

    @property
    def ignore_option(self) -> str:
        return f'--ignore "{self._argument}"'

    def column_option(self, name: str) -> str:
        return f'--column "{name}={self._argument}"'


def column_letter(index: int) -> str:
    return "" if index < 0 else column_letter(index // 26 - 1) + chr(65 + index % 26)


def at(row: Sequence[Raw], header: Header) -> Raw:
    return row[header.index] if header.index < len(row) else ""
