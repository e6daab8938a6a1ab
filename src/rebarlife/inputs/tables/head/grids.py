"""Many columns under one name: grids, rows of readings, and the two ends of a slice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count, takewhile
from statistics import median

from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.head.names import counts_up, even_step, is_series
from rebarlife.inputs.tables.head.tiers import Rows, sample
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import as_text, holds_data, number_in
from rebarlife.inputs.tables.vocabulary import YES_OR_NO, is_summary, is_unit

_ALIKE = 2.0
"""Readings of one kind have medians within this factor."""


def as_grid(
    headers: list[Header], title: Header | None, below: Rows, spot: Column | None
) -> list[Header]:
    """The headers as those of a grid, whose corner or else whose `title` names the quantity.

    The first column labels the rows, and is given to `spot`.
    """
    kinds = [header for header in headers if header.column and header.column.is_reading]
    source = kinds[0] if kinds == headers[:1] else None if kinds else title
    if not (source and source.column and source.column.several):
        return headers
    # After W, the letters X and Y are no coordinates.
    letters = ("X", "Y") if any(header.name.upper() == "W" for header in headers) else ()
    free = [h for h in headers if not (h.column or is_summary(h.name)) or h.name.upper() in letters]
    first = free[0].index if free else 0
    has_corner = bool(kinds) or first > 0
    if not has_corner and not is_series([header.name for header in free]):
        has_corner, free = True, free[1:]
    across = [header for header in free if _has_readings(below, header.index, source.column)]
    labels = [header.name for header in across]
    if not is_series(labels):
        return headers
    corner = next((header for header in headers if header.index < across[0].index), None)
    if kinds and not _labels_rows(sample(below, source.index), below, across, source.column):
        return headers
    if number_in(labels[0]) is not None and not _are_positions(labels, corner, has_corner):
        return headers
    grid = [
        replace(source, index=h.index, text=h.text, label=h.text, unit=_unit(h, source))
        for h in across
    ]
    rest = [header for header in headers if header not in across and header is not corner]
    if has_corner:
        corner = corner or Header(across[0].index - 1, "", "")
        is_free = corner is source or not corner.column
        if is_free and not any(header.column is spot for header in rest):
            corner = replace(corner, column=spot, unit="", states={})
        rest.append(replace(corner, column=None) if corner is source else corner)
    return sorted(rest + grid, key=lambda header: header.index)


def _unit(header: Header, source: Header) -> str:
    """The unit beside a number is that of the position."""
    is_own = is_unit(header.unit) and number_in(header.name) is None
    return header.unit if is_own or not source.unit else source.unit


def _are_positions(labels: Sequence[str], corner: Header | None, has_corner: bool) -> bool:
    """Numbers head a grid, and are not its first row of readings, if the corner shows it."""
    if corner and number_in(corner.text) is not None:
        return False
    is_marked = has_corner and (corner is None or bool(corner.column) or "/" in corner.text)
    return is_marked or counts_up(labels) or bool(corner and "\\" in corner.text)


def _has_readings(below: Rows, index: int, column: Column) -> bool:
    cells = sample(below, index)
    if column.kind == "yes/no":
        return all(as_text(raw).lower() in YES_OR_NO or raw == "-" for raw in cells)
    return any(map(holds_data, cells))


def _labels_rows(
    cells: Sequence[object], below: Rows, across: list[Header], column: Column
) -> bool:
    """Whether the column under the corner holds labels, and so no readings."""
    texts = [text for raw in cells if not is_summary(text := str(raw))]
    if column.kind == "yes/no":
        return any(text.lower() not in YES_OR_NO for text in texts)
    numbers = [number for text in texts if (number := number_in(text)) is not None]
    if 2 * len(numbers) < len(texts):
        return not any(map(holds_data, texts))
    is_ordered = numbers in (sorted(set(numbers)), sorted(set(numbers), reverse=True))
    is_apart = not _are_alike(_size(cells), _size(sample(below, across[0].index)))
    is_even = counts_up(texts) or (len(numbers) > 3 and bool(even_step(numbers)))
    return is_even or (is_ordered and is_apart and len(numbers) > 1)


def _size(cells: Sequence[object]) -> float | None:
    numbers = [abs(number) for raw in cells if (number := number_in(str(raw))) is not None]
    return median(numbers) if numbers else None


def _are_alike(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return False
    return max(first, second) <= _ALIKE * min(first, second)


def with_unheaded(headers: list[Header], below: Rows, taken: set[int]) -> list[Header]:
    """Text files lose the merging of a header, which leaves its other columns without one."""
    found = []
    for header in headers:
        found.append(header)
        if not ((column := header.column) and (column.several or column.instead)):
            continue
        bare = list(
            takewhile(
                lambda index: index not in taken and _size(sample(below, index)) is not None,
                count(header.index + 1),
            )
        )
        own = _size(sample(below, header.index))
        if column.several:
            fits = len(bare) > 1 and all(_are_alike(own, _size(sample(below, i))) for i in bare)
        else:
            fits = len(bare) == 1 and column.ranges and _are_ends(below, header.index)
        if fits:
            extra = [replace(header, index=index, label="") for index in bare]
            letters = ", ".join(each.letter for each in extra)
            doubt = (
                f"Read the numbers without a header in {letters} as belonging to {header.title}. "
                f'If they do not, add --ignore "{extra[0].letter}".'
            )
            found += [replace(extra[0], doubt=doubt), *extra[1:]]
    return found


def _are_ends(below: Rows, index: int) -> bool:
    """Whether two columns are the starts and ends of slices, of which some adjoin."""
    pairs = [[number_in(raw) for raw in row[index : index + 2]] for row in below]
    ends = [(pair[0], pair[1]) for pair in pairs if pair[1:] and pair[0] is not None]
    adjoin = {start for start, _ in ends} & {end for _, end in ends}
    return bool(adjoin) and all(end is not None and start < end for start, end in ends)


def with_slice_ends(headers: list[Header], columns: Mapping[str, Column]) -> list[Header]:
    """One header over two columns of depths stands for "from" and "to"."""
    pair = [header for header in headers if header.column and header.column.ranges]
    if len(pair) != 2 or pair[0].text != pair[1].text or pair[0].index + 1 != pair[1].index:
        return headers
    ends = dict(zip(pair, pair[0].column.instead if pair[0].column else (), strict=False))
    return [replace(h, column=columns[ends[h]]) if h in ends else h for h in headers]
