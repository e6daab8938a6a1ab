"""A file as grids of raw cells, within the size limits."""

import csv
import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path

from rebarlife.errors import InputError
from rebarlife.inputs.tables.workbooks.formats import SHOWN_MARK
from rebarlife.inputs.tables.workbooks.grid import Block
from rebarlife.inputs.values.text import decode, garbled, read_bytes, within_size

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_ROWS = 1_048_576
MOST_COLUMNS = 2_000
MOST_CELLS = 10_000_000
MOST_SHEETS = 200
ROWS_ABOVE_HEADER = 100
ROWS_SAMPLED = 30
"""The rows below a header that help to tell what its columns hold."""
_MOST_SECONDS = 120
_UNPACK = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from workbooks.unpack import main; main(int(sys.argv[2]))"
)

DELIMITERS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_END = "\0"
_SPLIT = "Split the table, or delete what it does not need."

Raw = str | float | bool | date | time | timedelta
"""A cell as stored. Text has no space around it, and an empty cell is ""."""


class Shown(str):
    """A workbook's number with the limit or unit of its format. It always has a decimal point."""


@dataclass(frozen=True)
class Upload:
    """A file that is in memory. `name` is what messages call it."""

    name: str
    content: bytes = field(repr=False)


Source = str | os.PathLike[str] | Upload


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet, or a text file as one `delimiter` splits it."""

    name: str = ""
    hidden: bool = False
    stored: list[list[Raw]] = field(default_factory=list)
    text: str = ""
    delimiter: str = ""
    merged: Sequence[Block] = ()
    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    warnings: Sequence[str] = ()

    def head(self) -> list[list[Raw]]:
        """The rows among which the header may be, and some more."""
        count = ROWS_ABOVE_HEADER + 1 + ROWS_SAMPLED
        rows: list[list[Raw]] = []
        # Under the wrong delimiter, quotes may not pair up.
        with suppress(csv.Error):
            rows.extend(islice(self._rows(self.text[:1_000_000]), count))
        return rows

    def rows(self) -> list[list[Raw]]:
        if not self.delimiter:
            return list(self._rows(""))
        require_size(self.text.count("\n"), self.text.count(self.delimiter))
        rows: list[list[Raw]] = []
        with suppress(csv.Error):
            rows.extend(self._rows(f"{self.text}\n{_END}"))
        if rows and rows[-1] == [_END]:
            return rows[:-1]
        swallowed = bool(rows) and any(_END in str(cell) for cell in rows[-1])
        raise InputError(
            "a quotation mark is not closed, or a cell is far too long",
            "Close the quotation, or remove the mark.",
            f"row {len(rows) + (not swallowed)}",
        )

    def _rows(self, text: str) -> Iterator[list[Raw]]:
        if self.delimiter:
            for line in csv.reader(
                io.StringIO(text), delimiter=self.delimiter, skipinitialspace=True
            ):
                # Most cells of a long table repeat, and are then kept once.
                yield [sys.intern(cell.strip()) for cell in line]
        for row in self.stored:
            yield [_tidy(cell) if isinstance(cell, str) else cell for cell in row]


def _tidy(cell: str) -> str:
    return Shown(cell[1:]) if cell.startswith(SHOWN_MARK) else cell.strip()


def name_of(source: Source) -> str:
    return source.name if isinstance(source, Upload) else os.fspath(source)


def require_size(rows: int, cells: int) -> None:
    for count, most, what in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > most:
            raise InputError(f"the table has more than the limit of {most:,} {what}", _SPLIT)


def read_sheets(source: Source) -> list[Sheet]:
    """The content decides the format, since laboratories often call a text file .xls."""
    if isinstance(source, Upload):
        content = within_size(source.content, MOST_BYTES)
    else:
        content = read_bytes(Path(source), MOST_BYTES)
    if content.startswith(_WORKBOOK_STARTS):
        return _workbook(content)
    try:
        text = decode(content).rstrip("\x1a")
    except InputError as error:
        if error.key and not content.startswith(b"%PDF"):
            raise
        text = None
    if text is None or re.match(r"\s*(<\?xml|<!doctype|<html|<table|%PDF)", text[:200], re.I):
        raise InputError("this is not a table that can be read", "Save it as CSV, XLSX or ODS.")
    if not text.strip():
        raise InputError("the file is empty", "Check that it is the file you meant.")
    require_size(text.count("\n"), 0)
    if declared := re.match(r'"?sep=([;,\t|])"?(?=\n)', text, re.I):
        text, delimiters = text[declared.end() :], [declared[1]]
    else:
        # All that the text lacks give the same single column, so one of them is enough.
        absent = [each for each in DELIMITERS if each not in text]
        delimiters = [each for each in DELIMITERS if each not in absent[1:]]
    warnings = garbled(content)
    return [Sheet(text=text, delimiter=each, warnings=warnings) for each in delimiters]


def _workbook(content: bytes) -> list[Sheet]:
    unreadable = InputError(
        "the workbook is damaged, needs a password, or has cells far outside its table",
        "Copy the table into a new workbook, or save it as CSV.",
    )
    if content.startswith(b"PK"):
        try:
            parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
        except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError, OverflowError):
            raise unreadable from None
        if any(part.filename == "xl/workbook.bin" for part in parts):
            cause = "this is a binary workbook (XLSB), whose number formats cannot be read"
            raise InputError(cause, "Save it as XLSX.")
        if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            limit = f"{MOST_UNPACKED_BYTES / 1e6:g} MB"
            raise InputError(f"the workbook unpacks to more than the limit of {limit}", _SPLIT)
    command = [sys.executable, "-P", "-c", _UNPACK, str(Path(__file__).parent), str(MOST_CELLS)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise unreadable from None
    if b"ModuleNotFoundError" in child.stderr:
        raise ModuleNotFoundError("reading a workbook needs python-calamine")
    if child.returncode:
        raise unreadable
    sheets = pickle.loads(child.stdout)
    if sheets is None:
        raise InputError(f"the workbook spans more than the limit of {MOST_CELLS:,} cells", _SPLIT)
    if len(sheets) > MOST_SHEETS:
        raise InputError(f"the workbook has more than the limit of {MOST_SHEETS} sheets", _SPLIT)
    return [Sheet(**sheet) for sheet in sheets]
