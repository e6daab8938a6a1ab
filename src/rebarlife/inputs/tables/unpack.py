"""A script that turns the workbook on standard input into pickled sheets on standard output.

It runs in a process of its own, with limited memory, because a damaged workbook can make the
native parser abort or exhaust the machine. To start quickly, it imports nothing of rebarlife.
"""

import contextlib
import io
import pickle
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

PERCENT_MARK = "\ue000"
"""Starts the text that stands for a cell shown as a percentage."""

_MOST_MEMORY = 2 * 1024**3
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
# The kinds of record in an XLS file.
_END, _FORMAT, _STYLE, _SHEET = 0x0A, 0x41E, 0xE0, 0x85
_NUMBERS, _RUN_OF_NUMBERS, _FORMULA, _TRUTH_OR_ERROR = (0x203, 0x27E), 0xBD, 0x06, 0x205
_NOT_AVAILABLE = 0x2A
_ODS_CELL = re.compile(rb'<table:table-cell [^<>]*value-type="(?:percentage|error)"[^<>]*>')


def _percent(share: float) -> str:
    return f"{PERCENT_MARK}{100 * share:.15g} %"


def _telling(code: str) -> str:
    """A number format if it changes what a cell means, as a percentage and 007 do; else ""."""
    code = re.sub(r'"[^"]*"|[\\_*].', "", code)
    return code if "%" in code or re.fullmatch("00+", code) else ""


def _as_shown(value: object, code: str) -> object:
    if not code or isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if "%" in code:
        return _percent(value)
    return f"{value:0{len(code)}.0f}" if value % 1 == 0 else value


def _ods_cell(match: re.Match[bytes]) -> bytes:
    share = re.search(rb'office:value="([^"]*)"', match[0])
    text = _percent(float(share[1])) if share and b'"error"' not in match[0] else "#ERROR"
    kept = b"".join(re.findall(rb' table:number-columns-repeated="[0-9]+"', match[0]))
    end = b"/>" if match[0].endswith(b"/>") else b">"
    value = f' office:value-type="string" office:string-value="{text}"'.encode()
    return b"<table:table-cell" + kept + value + end


def _ods_as_shown(archive: zipfile.ZipFile, content: bytes) -> bytes:
    """The parser drops the % of a percentage and reads an error as empty, so make both text."""
    body, changes = _ODS_CELL.subn(_ods_cell, archive.read("content.xml"))
    if not changes:
        return content
    changed = io.BytesIO()
    with zipfile.ZipFile(changed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, body if name == "content.xml" else archive.read(name))
    return changed.getvalue()


def _xlsx_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The telling formats, by style number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % index: code for index, code in enumerate(map(_telling, used)) if code}


def _xlsx_sheet(archive: zipfile.ZipFile, name: str) -> bytes:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    sheet = next(each for each in book.iterfind("{*}sheets/*") if each.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.get("Target", "") for each in links if each.get("Id") == link)
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _xlsx_cells(xml: bytes, marks: bytes) -> Iterator[tuple[int, int, bytes, bytes]]:
    """Row, column, attributes and content of each cell that `marks` finds from its start."""
    pattern = rb"<(?:\w+:)?c (?=%s)([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>" % marks
    for cell in re.finditer(pattern, xml, re.S):
        if place := re.search(rb'\br="([A-Z]{1,3})([0-9]+)"', cell[1]):
            column = sum((c - 64) * 26**power for power, c in enumerate(reversed(place[1])))
            yield int(place[2]) - 1, column - 1, cell[1], cell[2]


def _restore_xlsx(rows: list[list[Any]], xml: bytes, formats: dict[bytes, str]) -> None:
    """Put back what the parser drops: formats, errors, and formulas that were never computed."""
    marks = [rb'[^<>]*\bt="e"'] if b't="e"' in xml else []
    if b"</f>" in xml:
        marks.append(rb"[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>")
    if formats:
        marks.append(rb'[^<>]*\bs="(?:%s)"' % b"|".join(formats))
    for row, column, attributes, body in _xlsx_cells(xml, b"|".join(marks)) if marks else ():
        if row >= len(rows) or column >= len(rows[row]):
            continue
        value, style = rows[row][column], re.search(rb'\bs="([0-9]+)"', attributes)
        code = formats.get(style[1], "") if style else ""
        if b't="e"' in attributes:
            rows[row][column] = "#N/A" if b"#N/A" in body else "#ERROR"
        elif value == "" and b"</f>" in body and b't="str"' not in attributes:
            rows[row][column] = "#FORMULA WITHOUT A VALUE"
        else:
            rows[row][column] = _as_shown(value, code)


def _xls_stream(content: bytes) -> bytes:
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


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _restore_xls(rows: list[list[Any]], stream: bytes, sheet: int) -> None:
    """Put back what the parser drops: formats and errors."""
    codes, styles, starts = dict(_BUILT_IN_FORMATS), [], []
    for kind, record in _xls_records(stream, 0):
        if kind == _FORMAT:
            code = record[3:].replace(b"\0", b"").lstrip(b"\1").decode("latin-1")
            codes[str(int.from_bytes(record[:2], "little"))] = code
        elif kind == _STYLE:
            styles.append(str(int.from_bytes(record[2:4], "little")))
        elif kind == _SHEET:
            starts.append(int.from_bytes(record[:4], "little"))
    formats = {index: _telling(codes.get(style, "")) for index, style in enumerate(styles)}
    for kind, record in _xls_records(stream, starts[sheet]):
        if kind not in (*_NUMBERS, _RUN_OF_NUMBERS, _FORMULA, _TRUTH_OR_ERROR):
            continue
        row, first = struct.unpack_from("<HH", record)
        if kind == _TRUTH_OR_ERROR and record[7]:
            rows[row][first] = "#N/A" if record[6] == _NOT_AVAILABLE else "#ERROR"
        elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
            rows[row][first] = "#N/A" if record[8] == _NOT_AVAILABLE else "#ERROR"
        else:
            places = range(4, len(record) - 2, 6) if kind == _RUN_OF_NUMBERS else (4,)
            for column, at in enumerate(places, start=first):
                if code := formats.get(int.from_bytes(record[at : at + 2], "little"), ""):
                    with contextlib.suppress(IndexError):
                        rows[row][column] = _as_shown(rows[row][column], code)


def _sheets(content: bytes, most_cells: int) -> list[tuple[str, bool, list[list[Any]]]] | None:
    """Each sheet's name, whether it is hidden, and its rows; None if there are too many cells."""
    import python_calamine as calamine

    xlsx = None
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if "content.xml" in archive.namelist():
            content = _ods_as_shown(archive, content)
        elif "xl/workbook.xml" in archive.namelist():
            xlsx = archive
    formats = _xlsx_formats(xlsx) if xlsx else {}
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    xls = b"" if content.startswith(b"PK") else _xls_stream(content)
    for number, about in enumerate(book.sheets_metadata):
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if most_cells < 0:
            return None
        rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
        del sheet
        if xlsx:
            _restore_xlsx(rows, _xlsx_sheet(xlsx, about.name), formats)
        elif xls:
            _restore_xls(rows, xls, number)
        sheets.append((about.name, about.visible != calamine.SheetVisibleEnum.Visible, rows))
    return sheets


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    pickle.dump(_sheets(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
