"""Wide layouts, whose headers are depths, ages, dates, or the names of cores and gauges."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rebarlife.inputs.tables.columns import Column, Wide
from rebarlife.inputs.tables.head.claims import Wordings, claimed
from rebarlife.inputs.tables.head.labels import Labeller, Wording
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import holds_data, slashes_as_ranges
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import SUMMARIES, folded, is_unit, known_unit


@dataclass(frozen=True)
class Widths:
    """The wide `layouts` that a caller takes."""

    layouts: Sequence[Wide]
    columns: Mapping[str, Column]
    labeller: Labeller

    def of_claimed(
        self, headers: list[Header], wordings: Wordings
    ) -> tuple[list[Header], Wide | None]:
        """The layout in which headers such as "Chloride at 5 mm" or "Width North" stand."""
        found = {header.column.name for header in headers if header.column}
        for wide in self.layouts:
            own = [h for h in headers if h.column and h.column.name == wide.value]
            if any(wide.across in header.states for header in own):
                return headers, wide
            is_named = len({h.name for h in own}) == len(own) > 1 or any(h.label for h in own)
            is_exact = any(folded(header.name) in self.labeller.known for header in own)
            if self.columns[wide.across].kind == "text" and is_named and not is_exact:
                if wide.across in found:
                    return headers, wide
                return [
                    _named(h, wide, wordings[h.index]) if h in own else h for h in headers
                ], wide
        return headers, None

    def spread(
        self, wide: Wide, headers: list[Header], wordings: Wordings, row: Sequence[Raw]
    ) -> list[Header]:
        """The headers, of which the free ones are values of `wide.across`; none if they are not."""
        found = {header.column.name for header in headers if header.column}
        across, value = (self.columns[name] for name in wide)
        free = [header for header in headers if not header.column]
        if wide.value in found:
            return []
        if across.kind == "text":
            own = {
                h: _named(claimed(h, value, wordings[h.index]), wide, wordings[h.index])
                for h in free
                if found and folded(h.name) not in SUMMARIES
                if wordings[h.index].column in (None, value)
                if not is_unit(wordings[h.index].unit) or _holds(wordings[h.index].unit, value)
            }
            if wide.across in found:
                times = {h: wordings[h.index].states for h in own}
                own = {h: replace(new, states=times[h]) for h, new in own.items() if times[h]}
        elif wide.across in found or {wide.across, *found} >= {"age", "date"}:
            return []
        else:
            values = {h: self._value_in(h, row[h.index], across) for h in free if h.text}
            ranges = slashes_as_ranges(list(values.values())) if across.ranges else {}
            own = {
                h: replace(
                    h, column=value, states={wide.across: raw}, unit=_own_unit(h, across, value)
                )
                for h, raw in values.items()
                if raw in ranges or holds_data(raw, across)
            }
            # Bare numbers with nothing beside them are a row of data.
            labelled = found or row[0] == "" or all(h.text[-1].isalpha() for h in own)
            has_unit = value.dimension and any(
                known_unit(h.unit, value.dimension) for h in own if h.unit
            )
            if not labelled or (len(own) < 2 and not has_unit):
                return []
        return [own.get(header, header) for header in headers] if own else []

    def _value_in(self, header: Header, raw: Raw, across: Column) -> Raw:
        """The value that a header stands for: "5 mm" for "Depth 5 (mm)"."""
        if not isinstance(raw, str):
            return raw
        name = header.name
        digit = re.search("[0-9]", name)
        before = digit and self.labeller.known.get(folded(name[: digit.start()]))
        if digit and before and before.kind != "text":
            name = name[digit.start() :]
        own_unit = across.dimension and is_unit(header.unit, across.dimension)
        return f"{name} {header.unit}" if own_unit and name[-1:].isdigit() else name


def _holds(unit: str, value: Column) -> bool:
    return is_unit(unit, value.dimension)


def _named(header: Header, wide: Wide, wording: Wording) -> Header:
    """With the name of its core or gauge. An age is no part of that."""
    name = header.name if is_unit(header.unit) and header.unit in header.text else header.text
    if wording.states.keys() - {"date"}:
        name = " ".join(filter(None, (wording.unknown, wording.tag)))
    unit = header.unit if is_unit(header.unit) or "%" in header.unit else ""
    return replace(header, unit=unit, states={**header.states, wide.across: name})


def _own_unit(header: Header, across: Column, value: Column) -> str:
    """The unit at the top of a column, unless it is that of the header's own value."""
    is_own = _holds(header.unit, value) or not is_unit(header.unit, across.dimension)
    return header.unit if is_own else ""
