"""Helpers for the tests of tables: what each reader makes of a file, in plain values."""

import io
import zipfile
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from rebarlife.inputs.observations.surveys import read_observations
from rebarlife.inputs.records.profiles import read_profiles
from rebarlife.inputs.records.readings import read_readings
from rebarlife.inputs.tables import TableOptions, Upload

SAMPLES = Path(__file__).parent / "inputs" / "records" / "samples"


class Outcome(NamedTuple):
    values: object
    notes: str
    warnings: str


def upload(content):
    """A sample's name, a file's bytes, or text with bars for its line ends."""
    if isinstance(content, str):
        is_text = "|" in content
        content = (
            content.replace("|", "\n").encode() if is_text else (SAMPLES / content).read_bytes()
        )
    return Upload("table", content)


def _outcome(values, read):
    return Outcome(values, " ".join(read.notes), " ".join(read.warnings))


def cores(content, **options):
    """By name and age: each reading's depth, content, limit and thickness."""
    read = read_profiles(upload(content), TableOptions(**options), age="20 year")
    values = {
        (core.name, round(core.age, 3)): [
            (round(r.depth, 9), round(r.content, 9), r.censored, round(r.thickness, 9))
            for r in core.readings
        ]
        for core in read.cores
    }
    return _outcome(values, read)


def gauges(content, **options):
    read = read_readings(
        upload(content), "crack_width", TableOptions(built="1996-04-01", **options)
    )
    values = {
        each.name: list(zip(each.ages.round(1).tolist(), each.values.tolist(), strict=True))
        for each in read.series
    }
    return _outcome(values, read)


def observed(content, **options):
    return read_observations(upload(content), TableOptions(built="1996-04-01", **options), 20.0)


def survey(content, **options):
    """By kind: each observation's location, value and depth."""
    read, values = observed(content, **options), {}
    for one in read.observations:
        value = one.value if isinstance(one.value, bool) else one.value.value
        depth = () if one.depth is None else (one.depth, one.thickness)
        values.setdefault(one.kind, []).append((one.location, value, *depth))
    return _outcome(values, read)


def xlsx(rows, merged=(), hidden_rows=(), hidden_columns=()):
    """A pair is a value with its number format. `merged` has top, left, bottom and right."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for block in merged:
            sheet.merge_range(*block, "")
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(i, j, value, book.add_format({"num_format": code}))
        for row in hidden_rows:
            sheet.set_row(row, options={"hidden": True})
        for column in hidden_columns:
            sheet.set_column(column, column, options={"hidden": True})
    return content.getvalue()


def ods(*rows):
    """Each row is the XML of a table-row, and stands below the headers of a profile."""
    texts = ("depth (mm)", "chloride (% binder)")
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    top = f"<table:table-row>{''.join(map(cell.format, texts))}</table:table-row>"
    content = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "error.ods") as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            if name == "content.xml":
                start, end = part.index("<table:table-row"), part.index("</table:table>")
                part = part[:start] + top + "".join(rows) + part[end:]
            new.writestr(name, part)
    return content.getvalue()
