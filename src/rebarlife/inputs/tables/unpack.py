"""A script that turns the workbook on standard input into pickled sheets on standard output.

It runs in a process of its own, with limited memory, because a damaged workbook can make the
native parser abort or exhaust the machine. To start quickly, it imports nothing of rebarlife.
"""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

PERCENT_MARK = "\ue000"
"""Starts the text that stands for a cell shown as a percentage."""

_MOST_MEMORY = 2 * 1024**3
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_ODS_CELL = re.compile(rb'<table:table-cell [^<>]*value-type="(?:percentage|error)"[^<>]*>')


def _percent(share: float) -> str:
    return f"{PERCENT_MARK}{100 * share:.15g} %"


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
    """By style number, the formats that change a cell's meaning: percentages and 007."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        entry.get("numFmtId", ""): re.sub(r'"[^"]*"|[\\_*].', "", entry.get("formatCode", ""))
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {
        b"%d" % index: code
        for index, code in enumerate(used)
        if "%" in code or re.fullmatch("00+", code)
    }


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
        elif type(value) in (int, float) and "%" in code:
            rows[row][column] = _percent(value)
        elif type(value) in (int, float) and code and value % 1 == 0:
            rows[row][column] = f"{value:0{len(code)}.0f}"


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
    for about in book.sheets_metadata:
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
        sheets.append((about.name, about.visible != calamine.SheetVisibleEnum.Visible, rows))
    return sheets


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    pickle.dump(_sheets(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
