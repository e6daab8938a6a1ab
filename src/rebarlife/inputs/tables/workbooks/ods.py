"""What the sheets of an ODS file show beyond their values."""

import re
from collections.abc import Mapping
from xml.parsers import expat

from .formats import with_text
from .grid import ERROR, NOT_AVAILABLE, NOT_COMPUTED, Grid

_CELLS = ("table-cell", "covered-table-cell")
_AROUND_NUMBER = re.compile(r"([^0-9]*)[0-9](?:[0-9.,'/\s]*[0-9])?(?:[eE][+-]?[0-9]+)?(.*)", re.S)
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AVD]$|Err:[0-9]")


def restore(grids: Mapping[str, Grid], xml: bytes) -> None:
    walk, parser = _Walk(grids), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
    parser.CharacterDataHandler = walk.text
    parser.Parse(xml, True)


class _Walk:
    def __init__(self, grids: Mapping[str, Grid]) -> None:
        self._grids, self._grid = grids, Grid([], 0)
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._text, self._has_paragraph, self._in_comment = "", False, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag in (*_CELLS, "table-column"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(self._columns.stop, self._columns.stop + count)
            self._cell, self._text, self._has_paragraph = attributes, "", False
            if attributes.get("table:visibility", "visible") != "visible":
                self._grid.hidden_columns.append(self._columns)
        elif tag == "p":
            self._has_paragraph = True
        elif tag == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(self._rows.stop, self._rows.stop + count), range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                self._grid.hidden_rows.append(self._rows)
        elif tag == "table":
            self._grid = self._grids.get(attributes.get("table:name", ""), Grid([], 0))
            self._rows = self._columns = range(0)
        elif tag == "annotation":
            self._in_comment = True

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._text += text

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "annotation":
            self._in_comment = False
        elif tag == _CELLS[0] and self._cell:
            top, left = self._rows.start, self._columns.start
            height = int(self._cell.get("table:number-rows-spanned", 1))
            width = int(self._cell.get("table:number-columns-spanned", 1))
            if height * width > 1:
                self._grid.merged.append((top, left, top + height - 1, left + width - 1))
            shown = _shown(self._cell, self._text.strip(), self._has_paragraph)
            if isinstance(shown, str):
                for row in self._rows:
                    for column in self._columns:
                        self._grid.put(row, column, shown)


def _shown(cell: Mapping[str, str], text: str, has_paragraph: bool) -> object:
    """Text, if the cell shows more than its value. The file keeps what each cell shows."""
    kind, has_formula = cell.get("office:value-type"), "table:formula" in cell
    if "error" in (v for key, v in cell.items() if key.endswith(":value-type")) or (
        (has_formula or kind == "float") and _ERROR.match(text)
    ):
        return NOT_AVAILABLE if text.startswith("#N") and text[-1] not in "!?" else ERROR
    if kind not in ("float", "percentage") or "office:value" not in cell:
        # A formula that gives empty text has no type either, but it has a paragraph.
        return NOT_COMPUTED if has_formula and kind is None and not has_paragraph else None
    value, around = float(cell["office:value"]), _AROUND_NUMBER.fullmatch(text)
    before, after = around.groups() if around else ("", "")
    if kind == "percentage":
        return with_text(before, 100 * value, after if "%" in after else "%")
    if around is None:
        return text if re.search(r"\w", text) else None
    if re.fullmatch("0[0-9]+", text) and value == int(text):
        return text
    # A format may show a fixed limit, such as "<0.30", for all that lies below it.
    limit = re.fullmatch(r"[<>≤≥]=? ?([0-9]+[.,]?[0-9]*)\D*", text)
    if limit and abs((shown := float(limit[1].replace(",", "."))) - value) > _rounding(limit[1]):
        value = shown
    return with_text(before, value, after)


def _rounding(digits: str) -> float:
    return 0.5 * 10.0 ** -len(digits.replace(",", ".").partition(".")[2])
