"""What an XLSX sheet shows beyond its values."""

import re
from collections import defaultdict
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from .formats import BUILT_IN, is_telling
from .grid import ERROR, NOT_AVAILABLE, NOT_COMPUTED, Grid

_PLACE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]+)")
_MERGED = re.compile(rb"""mergeCell\s[^<>]*?ref=["']([A-Z0-9$]+):([A-Z0-9$]+)""")
_TRUE = ("1", "true")
_SIGNS = (b"<f>", b"<f ", b"<f/", b":f>", b":f ", b":f/", b'"e"', b"'e'", b"hidden=", b'ht="0"')


class Book:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        self._formats = self._telling_formats()
        # A program that writes formulas without computing them asks the spreadsheet to do so.
        settings = self._book.iterfind("{*}calcPr")
        self._is_stale = any(each.get("fullCalcOnLoad") in _TRUE for each in settings)

    def restore(self, grid: Grid, name: str) -> None:
        xml = self._sheet(name)
        for first, last in _MERGED.findall(xml):
            grid.merged.append((*_place(first.decode()), *_place(last.decode())))
        if self._formats or any(sign in xml for sign in _SIGNS):
            _Walk(grid, self._formats).through(xml, self._is_stale)

    def _telling_formats(self) -> dict[str, str]:
        """By style number."""
        if "xl/styles.xml" not in self._archive.namelist():
            return {}
        styles = ElementTree.fromstring(self._archive.read("xl/styles.xml"))
        codes = BUILT_IN | {
            entry.get("numFmtId", ""): entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        used = (codes.get(each.get("numFmtId", ""), "") for each in styles.iterfind("{*}cellXfs/*"))
        return {str(index): code for index, code in enumerate(used) if is_telling(code)}

    def _sheet(self, name: str) -> bytes:
        sheet = next(
            each for each in self._book.iterfind("{*}sheets/*") if each.get("name") == name
        )
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        target = next(each.get("Target", "") for each in links if each.get("Id") == link)
        return self._archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _place(reference: str) -> tuple[int, int]:
    place = _PLACE.fullmatch(reference.upper())
    if place is None:
        raise ValueError(reference)
    column = sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(place[1])))
    return int(place[2]) - 1, column - 1


class _Walk:
    """A pass over the cells. One without a reference follows the one before it."""

    def __init__(self, grid: Grid, formats: dict[str, str]) -> None:
        self._grid, self._formats = grid, formats
        self._row, self._reference, self._steps = -1, "", 0
        self._cell: dict[str, str] = {}
        self._has_formula = False
        self._value: str | None = None
        self._blank: dict[int, list[int]] = defaultdict(list)
        self._computed: set[int] = set()
        self._parser = expat.ParserCreate()

    def through(self, xml: bytes, is_stale: bool) -> None:
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml, True)
        self._finish_cell()
        # Such a program stores 0 for every formula, whereas a true 0 stands among other results.
        for column in self._blank.keys() - self._computed if is_stale else ():
            for row in self._blank[column]:
                self._grid.put(row, column, NOT_COMPUTED)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._finish_cell()
            self._cell = attributes
            if "r" in attributes:
                self._reference, self._steps = attributes["r"], 0
            else:
                self._steps += 1
        elif tag in ("v", "is"):
            if self._has_formula or self._cell.get("t") == "e":
                self._value = ""
                self._parser.CharacterDataHandler = self._text
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._finish_cell()
            self._row = int(attributes.get("r", self._row + 2)) - 1
            self._reference, self._steps = "", 0
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                self._grid.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            first, last = int(attributes["min"]), int(attributes["max"])
            self._grid.hidden_columns.append(range(first - 1, last))
        elif tag == "extLst":
            # Extensions have formulas that belong to no cell.
            self._finish_cell()
            self._parser.StartElementHandler = None

    def _text(self, text: str) -> None:
        self._value = (self._value or "") + text.strip()

    def _finish_cell(self) -> None:
        kind, code = self._cell.get("t"), self._formats.get(self._cell.get("s", "0"))
        if (code and self._steps + len(self._reference)) or self._has_formula or kind == "e":
            row, column = _place(self._reference) if self._reference else (self._row, -1)
            self._restore(row, column + self._steps, kind, code)
            self._parser.CharacterDataHandler = None
        self._cell, self._has_formula, self._value = {}, False, None

    def _restore(self, row: int, column: int, kind: str | None, code: str | None) -> None:
        value = self._value
        if kind == "e":
            self._grid.put(row, column, NOT_AVAILABLE if value == NOT_AVAILABLE else ERROR)
        elif self._has_formula and (value is None or (not value and kind != "str")):
            self._grid.put(row, column, NOT_COMPUTED)
        elif code:
            self._grid.show(row, column, code)
        if value in ("", "0"):
            self._blank[column].append(row)
        elif value and kind != "e":
            self._computed.add(column)
