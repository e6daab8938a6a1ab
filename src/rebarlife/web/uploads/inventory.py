"""Ranking an uploaded inventory, whose column "case" may name other uploads."""

import posixpath
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from rebarlife.analyses.portfolio import Portfolio, portfolio
from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.records.elements import ElementTable, read_elements
from rebarlife.inputs.tables import Upload
from rebarlife.inputs.values.text import decode
from rebarlife.probability.sampling.settings import Progress
from rebarlife.web.messages import Item
from rebarlife.web.uploads.names import inside, upload


def elements_of(table: Item, files: Mapping[str, bytes]) -> ElementTable:
    return _elements(upload(files, table.text("file")), table.model_dump_json(), _year(table))


@lru_cache(maxsize=1)
def _elements(source: Upload, table: str, year: int) -> ElementTable:
    return read_elements(source, year, Item.model_validate_json(table).table_options())


def _year(table: Item) -> int:
    year = table.text("year") or str(date.today().year)
    if not (len(year) == 4 and year.isdecimal() and int(year) >= 1000):
        raise InputError(f"{quoted(year)} is no calendar year", "Give it with four digits.")
    return int(year)


def named_files(read: ElementTable, files: Mapping[str, bytes]) -> list[str]:
    """The cases of the rows and their tables. A name that leads out of the folder is refused."""

    def names() -> Iterator[str]:
        for case in sorted(read.elements.cases - {""}):
            with located(key='column "case"'):
                yield (case := inside(case))
            tables = []
            # A case that is missing or wrong is the error of its own rows.
            with suppress(InputError):
                tables = parse_case(decode(upload(files, case).content), case).table_names
            with located(key=case):
                yield from (posixpath.join(posixpath.dirname(case), inside(t)) for t in tables)

    return list(dict.fromkeys(names()))


def ranked(base: Case, table: Item, files: Mapping[str, bytes], progress: Progress) -> Portfolio:
    """In this process, from a private folder that holds the inventory and what it names."""
    name = posixpath.basename(inside(table.text("file")))
    named = named_files(elements_of(table, files), files)
    wanted = {each: files[each] for each in named if each in files}
    with TemporaryDirectory(prefix="rebarlife-") as private:
        for each, content in {**wanted, name: upload(files, table.text("file")).content}.items():
            _write(Path(private, each), content)
        result = portfolio(
            Path(private, name),
            base,
            year=_year(table),
            workers=1,
            options=table.table_options(),
            rank_by=table.text("rank_by") or "life",
            progress=progress,
        )
    return replace(result, file=name, surveys=())


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except (OSError, ValueError):
        cause = f"a file called {quoted(path.name)} cannot be kept on this computer"
        raise InputError(cause, "Give it a plainer name.") from None
