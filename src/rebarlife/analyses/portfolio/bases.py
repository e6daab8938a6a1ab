"""The case files that rows start from, in a form that can be sent to a worker."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from rebarlife.errors import InputError, located
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.inputs.case import Case, load_case, parse_case
from rebarlife.inputs.records.elements import Elements
from rebarlife.inputs.tables.sheets import MOST_BYTES
from rebarlife.inputs.values.text import read_bytes


class SentTable(NamedTuple):
    """A table of observations: what its case calls it, where it was read, and what it holds."""

    name: str
    path: str
    content: bytes


class Base(NamedTuple):
    text: str
    file: str
    overrides: Mapping[str, object]
    is_inspected: bool = False
    tables: tuple[SentTable, ...] = ()

    def case(self) -> Case:
        return parse_case(self.text, self.file, self.overrides)

    @contextmanager
    def variant(self, case: Case) -> Iterator[Case]:
        """A variant of this base, able to read its tables on a worker that has no shared disk."""
        if not self.tables:
            yield case
            return
        with TemporaryDirectory(prefix="rebarlife-") as folder:
            copies = {one.path: Path(folder, str(n)) for n, one in enumerate(self.tables)}
            for table in self.tables:
                copies[table.path].write_bytes(table.content)
            same = {each.name: getattr(case, each.name) for each in fields(case) if each.init}
            yield _SentCase(**same, copies={one.name: copies[one.path] for one in self.tables})


@dataclass(frozen=True, repr=False)
class _SentCase(Case):
    copies: Mapping[str, Path] = field(default_factory=dict)

    def path_of(self, name: str, key: str) -> Path:
        return self.copies.get(name) or super().path_of(name, key)


def read_bases(base: Case, elements: Elements, folder: Path | None) -> dict[str, Base]:
    """The base under "", and each row's `case`. Rows whose case is bad get its error."""
    if is_inspected(base):
        raise InputError(
            "the base has observations, which are of one element and cannot hold for every row",
            'Use a base without them, and name this file in the column "case" of its element.',
            "observation" if base.parsed.observation else "inspection.files",
            base.file,
        )
    bases = {"": _sendable(base, base.file)}
    for name in elements.cases - {""}:
        try:
            bases[name] = _sendable(_load(name, folder, base.overrides), name)
        except InputError as error:
            elements.case_errors[name] = str(InputError(error.cause, error.fix, error.key, name))
    return bases


def _load(name: str, folder: Path | None, overrides: Mapping[str, object]) -> Case:
    if folder is None:
        raise InputError(
            "this table did not come from a folder, so it cannot name a file",
            "Save it beside its cases, and run it from the command line.",
        )
    return load_case(folder / name.replace("\\", "/"), overrides)


def _sendable(case: Case, file: str) -> Base:
    tables = []
    for entry in case.parsed.inspection.files if case.parsed.inspection else ():
        path = case.path_of(entry.file, "inspection.files")
        with located(key=entry.file):
            content = read_bytes(path, MOST_BYTES)
        tables.append(SentTable(entry.file, str(path.resolve()), content))
    return Base(case.text, file, dict(case.overrides), is_inspected(case), tuple(tables))
