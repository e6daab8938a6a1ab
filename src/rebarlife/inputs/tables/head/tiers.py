"""Headers that span several columns, with or without a row of sub-headers."""

from collections.abc import Sequence

from rebarlife.inputs.tables.head.labels import split_unit
from rebarlife.inputs.tables.head.names import counts_up
from rebarlife.inputs.tables.looks import as_text, number_in
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import is_unit
from rebarlife.inputs.tables.workbooks.grid import Block

Rows = Sequence[Sequence[Raw]]


def sample(below: Rows, index: int) -> list[Raw]:
    """What is filled in under one header."""
    return [row[index] for row in below if index < len(row) and row[index] != ""]


def unmerged(row: Sequence[Raw], number: int, merged: Sequence[Block], below: Rows) -> list[Raw]:
    """The row with a merged header above each of its columns that is in use."""
    cells = list(row)
    for top, left, _, right in merged:
        if top == number and left < len(cells):
            for index in range(left + 1, min(right + 1, len(cells))):
                cells[index] = cells[left] if sample(below, index) else ""
    return cells


def joined(upper: Sequence[Raw], lower: Sequence[Raw]) -> list[Raw] | None:
    """One row of headers, if `lower` divides some of those in `upper` and holds no data."""
    starts = [index for index, raw in enumerate(upper) if raw != ""]
    if not starts or starts == [0]:
        return None
    width = max(len(upper), len(lower))
    cells = [*lower, *[""] * (width - len(lower))]
    spans, undivided = [], 0
    for start, end in zip(starts, [*starts[1:], width], strict=True):
        span = [index for index in range(start, end) if cells[index] != ""]
        if span[1:] and span[0] == start:
            spans.append(span)
        elif cells[start] == "":
            cells[start] = upper[start]
            undivided += 1
        elif _is_bare_unit(as_text(cells[start])):
            cells[start] = _joined(upper[start], cells[start])
        else:
            return None
    for span in spans:
        texts = [as_text(cells[index]) for index in span]
        has_numbers = any(number_in(text) is not None for text in texts)
        if len(set(texts)) < len(texts) or (has_numbers and not (undivided or counts_up(texts))):
            return None
        for index in span:
            cells[index] = _joined(upper[span[0]], cells[index])
    return cells if spans else None


def _is_bare_unit(text: str) -> bool:
    return (len(text) > 1 or text == "%") and is_unit(text.strip("()[]"))


def _joined(upper: Raw, lower: Raw) -> str:
    (name, unit), below = split_unit(as_text(upper)), as_text(lower)
    if _is_bare_unit(below):
        return f"{name} ({unit} {below.strip('()[]')})".replace("( ", "(")
    part, own_unit = split_unit(below)
    units = dict.fromkeys(f" ({each})" for each in (unit, own_unit) if each)
    if own_unit and is_unit(f"{own_unit}") and number_in(part.split("-")[0]) is not None:
        return f"{name} {part} {own_unit}" + (f" ({unit})" if unit else "")
    return f"{name} {part}{''.join(units)}"
