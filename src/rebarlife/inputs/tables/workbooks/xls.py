"""What an XLS sheet shows beyond its values."""

import struct
from collections.abc import Iterator

from .formats import BUILT_IN, is_telling
from .grid import ERROR, NOT_AVAILABLE, Grid

# The kinds of record.
_END, _FORMAT, _STYLE, _SHEET, _MERGED, _ROW, _COLUMNS = 0x0A, 0x41E, 0xE0, 0x85, 0xE5, 0x208, 0x7D
_NUMBERS, _RUN_OF_NUMBERS, _FORMULA, _TRUTH_OR_ERROR = (0x203, 0x27E), 0xBD, 0x06, 0x205
_NOT_AVAILABLE = 0x2A


def stream_of(content: bytes) -> bytes:
    """The workbook's records, out of the compound file that holds them."""

    def numbers(block: bytes) -> list[int]:
        return [number for (number,) in struct.iter_unpack("<i", block)]

    def chain(start: int, links: list[int], blocks: bytes, size: int) -> bytes:
        parts: list[bytes] = []
        while start >= 0 and len(parts) < len(links):
            parts.append(blocks[start * size : (start + 1) * size])
            start = links[start]
        return b"".join(parts)

    size, head = 1 << content[30], numbers(content[:512])
    blocks, index, more = content[size:], head[19:], head[17]
    for _ in range(head[18]):
        *entries, more = numbers(blocks[more * size : (more + 1) * size])
        index += entries
    links = numbers(b"".join(blocks[at * size : (at + 1) * size] for at in index if at >= 0))
    folder = list(struct.iter_unpack("<64s52xiI4x", chain(head[12], links, blocks, size)))
    start, length = next(
        (start, length)
        for name, start, length in folder
        if name.replace(b"\0", b"").lower().startswith((b"workbook", b"book"))
    )
    if length < head[14]:
        small_links = numbers(chain(head[15], links, blocks, size))
        return chain(start, small_links, chain(folder[0][1], links, blocks, size), 64)[:length]
    return chain(start, links, blocks, size)[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _format_code(record: bytes) -> str:
    length = int.from_bytes(record[2:4], "little")
    if len(record) == 5 + 2 * length:
        return record[5:].decode("utf-16-le", "replace")
    # Before Excel 97, the length took one byte and no flags followed it.
    return record[5 if len(record) == 5 + length else 3 :].decode("latin-1")


def restore(grid: Grid, stream: bytes, sheet: int) -> None:
    codes, styles, starts = dict(BUILT_IN), [], []
    for kind, record in _records(stream, 0):
        if kind == _FORMAT:
            codes[str(int.from_bytes(record[:2], "little"))] = _format_code(record)
        elif kind == _STYLE:
            styles.append(str(int.from_bytes(record[2:4], "little")))
        elif kind == _SHEET:
            starts.append(int.from_bytes(record[:4], "little"))
    used = enumerate(codes.get(style, "") for style in styles)
    formats = {index: code for index, code in used if is_telling(code)}
    for kind, record in _records(stream, starts[sheet]):
        if kind == _MERGED:
            for top, bottom, left, right in struct.iter_unpack("<4H", record[2:]):
                grid.merged.append((top, left, bottom, right))
        elif kind == _ROW and record[12] & 0x20:
            row = int.from_bytes(record[:2], "little")
            grid.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS and record[8] & 1:
            first, last = struct.unpack_from("<HH", record)
            grid.hidden_columns.append(range(first, last + 1))
        elif kind in (*_NUMBERS, _RUN_OF_NUMBERS, _FORMULA, _TRUTH_OR_ERROR):
            _restore_cells(grid, kind, record, formats)


def _restore_cells(grid: Grid, kind: int, record: bytes, formats: dict[int, str]) -> None:
    row, first = struct.unpack_from("<HH", record)
    if kind == _TRUTH_OR_ERROR and record[7]:
        grid.put(row, first, NOT_AVAILABLE if record[6] == _NOT_AVAILABLE else ERROR)
    elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
        grid.put(row, first, NOT_AVAILABLE if record[8] == _NOT_AVAILABLE else ERROR)
    else:
        places = range(4, len(record) - 2, 6) if kind == _RUN_OF_NUMBERS else (4,)
        for column, at in enumerate(places, start=first):
            if code := formats.get(int.from_bytes(record[at : at + 2], "little")):
                grid.show(row, column, code)
