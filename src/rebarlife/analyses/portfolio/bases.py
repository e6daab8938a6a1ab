"""The case files that rows start from, in a form that can be sent to a worker."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from rebarlife.errors import InputError
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.inputs.case import Case, load_case, parse_case
from rebarlife.inputs.records.elements import Element


class Base(NamedTuple):
    text: str
    file: str
    overrides: Mapping[str, object]

    def case(self) -> Case:
        return parse_case(self.text, self.file, self.overrides)


def read_bases(base: Case, elements: list[Element], folder: Path | None) -> dict[str, Base]:
    """The base under "", and each row's `case`. Rows whose case is bad get its error."""
    bases, errors = {"": _sendable(base, base.file)}, {}
    for name in {element.case for element in elements} - {""}:
        try:
            bases[name] = _sendable(_load(name, folder, base.overrides), name)
        except InputError as error:
            errors[name] = str(InputError(error.cause, error.fix, error.key, name))
    for index, element in enumerate(elements):
        if element.case in errors and not element.error:
            elements[index] = element._replace(error=errors[element.case])
    return bases


def _load(name: str, folder: Path | None, overrides: Mapping[str, object]) -> Case:
    if folder is None:
        raise InputError(
            "this table did not come from a folder, so it cannot name a file",
            "Save it beside its cases, and run it from the command line.",
        )
    return load_case(folder / name.replace("\\", "/"), overrides)


def _sendable(case: Case, file: str) -> Base:
    if is_inspected(case):
        raise InputError(
            "a portfolio cannot update on inspections, and will not ignore them",
            'Run "rebarlife assess" on this case, or use a copy without them.',
            "observation" if case.parsed.observation else "inspection.files",
            file,
        )
    return Base(case.text, file, dict(case.overrides))
