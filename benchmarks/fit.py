"""Reading tables and fitting profiles. All data is invented."""

import io
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import xlsxwriter
from scipy import special

import rebarlife
from benchmarks.harness import Row, cold, timed, under
from rebarlife.inputs.tables import Column, Upload, read_table
from rebarlife.inputs.tables.sheets import MOST_BYTES, MOST_UNPACKED_BYTES

_DEPTHS = np.array([2.5, 7.5, 12.5, 20, 30, 40, 55, 70])


def _profiles(count: int, limit: float = 0.0) -> Upload:
    rng = np.random.default_rng(count)
    lines = ["core,age (year),depth (mm),chloride (% binder)"]
    for core in range(count):
        width = 2 * np.sqrt(200 * rng.lognormal(0, 0.4))
        contents = 0.05 + 3 * special.erfc(_DEPTHS / width) + rng.normal(0, 0.04, len(_DEPTHS))
        lines += [
            f"C{core},20,{depth},{f'<{limit}' if content < limit else f'{abs(content):.3f}'}"
            for depth, content in zip(_DEPTHS, contents if limit else abs(contents), strict=True)
        ]
    return Upload("cores.csv", "\n".join(lines).encode())


def _elements(count: int, kind: str) -> Upload:
    rows = [["id", "cover (mm)", "strength (MPa)", "rate (uA/cm2)"]]
    rows += [[f"E{n}", 30 + n % 40, 25.5 + n % 30, 0.25 * (1 + n % 8)] for n in range(count)]
    if kind == "CSV":
        return Upload("a.csv", "\n".join(",".join(map(str, row)) for row in rows).encode())
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return Upload("a.xlsx", content.getvalue())


def _read_every_cell(upload: Upload) -> None:
    table = read_table(upload, [Column("id", "text")], others=True)
    for row in table.rows:
        for header in table.headers[1:]:
            row[header].number()


def _growth(what: str, job, small: Upload, large: Upload) -> Row:
    few, many = timed(lambda _: job(small), lambda _: job(large), repeats=3)
    ratio = many.cpu / few.cpu
    return Row(what, f"{ratio:.3g} times ({few}; {many})", "under 13 times", ratio < 13)


def _refusal(upload: Upload) -> float:
    def refuse(_: int) -> None:
        with suppress(rebarlife.InputError):
            rebarlife.fit(upload, age="1 year")
            raise AssertionError("the file was accepted")

    return timed(refuse, repeats=3)[0].wall


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cores.csv")
        for what, limit in (("1,000 profiles", 0), ("1,000 profiles with censored tails", 0.15)):
            path.write_bytes(_profiles(1000, limit).content)
            yield under(f"Fit {what}, cold start", cold("fit", path, "--json", repeats=3)[0], 5)
        yield under("The same, printed as tables", cold("fit", path, repeats=3)[0], 5)
    yield _growth("Fit 200 and 2,000 profiles", rebarlife.fit, _profiles(200), _profiles(2000))
    for kind in ("CSV", "XLSX"):
        small, large = _elements(10_000, kind), _elements(100_000, kind)
        yield _growth(f"Read 10,000 and 100,000 rows of {kind}", _read_every_cell, small, large)

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", bytes(MOST_UNPACKED_BYTES + 1))
    for what, content in (
        ("large", b"1" * (MOST_BYTES + 1)),
        ("large unpacked", packed.getvalue()),
    ):
        yield under(f"Refuse a file that is too {what}", _refusal(Upload("a", content)), 1)
