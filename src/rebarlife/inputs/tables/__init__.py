"""The one reader for every table: CSV, TSV, XLSX, XLS and ODS, as people save them.

Declare the columns, then read cells. A cell is only parsed when asked, so a bad one raises an
`InputError`, with file and place, for its row alone:

    cover = Column("cover", units.LENGTH, ("Betondeckung", "enrobage", "recubrimiento"))
    table = read_table(path_or_upload, [LOCATION, *AGE_COLUMNS, cover], TableOptions())
    for row in table.rows:
        row["location"].text, row.age(), row["cover"].measurement()

An optional column that the file lacks gives empty cells. `table.notes` says what was read and
what was left out, and `table.warnings` what is in doubt; show both to the user. Saying which empty
or "n/a" cells it skips is the caller's job. For columns that are not known beforehand, pass
`others=True`, go through `table.headers`, and read `row[header]`. For wide layouts, pass `wide`:
the rows then come as those of a long one. For a column that may stand `several` times, as in a
grid, go through `row.each(name)`.
"""

from rebarlife.inputs.tables.cells import Cell, Measurement, Row
from rebarlife.inputs.tables.choosing import MissingColumnsError
from rebarlife.inputs.tables.columns import AGE_COLUMNS, LOCATION, Column, Wide
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.options import TableOptions
from rebarlife.inputs.tables.reader import Table, read_table
from rebarlife.inputs.tables.sheets import Source, Upload

__all__ = [
    "AGE_COLUMNS",
    "LOCATION",
    "Cell",
    "Column",
    "Header",
    "Measurement",
    "MissingColumnsError",
    "Row",
    "Source",
    "Table",
    "TableOptions",
    "Upload",
    "Wide",
    "read_table",
]
