"""A case that a program holds as a mapping, as the text of a case file."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import tomlkit

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.case.overrides import as_toml_types
from rebarlife.inputs.case.validation import Document


def as_case_text(mapping: Mapping[str, object]) -> str:
    """Keys may be dotted, and one whose value is None is left out."""
    if not isinstance(mapping, Mapping):
        fix = "Pass a dict, or pass TOML to Case.from_text."
        raise InputError(f"a {type(mapping).__name__} is not a mapping", fix)
    document = _checked(as_toml_types(mapping), "")
    for value in document.values():
        for table in value if isinstance(value, list) else [value]:
            if isinstance(table, dict):
                table.update({name: _on_one_line(inner) for name, inner in table.items()})
    return tomlkit.dumps(document)


def _checked(value: object, key: str) -> Any:
    if isinstance(value, dict):
        table: Document = {}
        for name, inner in value.items():
            if not isinstance(name, str):
                raise InputError(f"the key {quoted(name)} is not text", "Put it in quotes.", key)
            if inner is not None:
                place = f"{key}.{name}".removeprefix(".")
                # What an option sets are overrides, in which a dot can also name a part.
                path = [name] if key.endswith("].set") else name.split(".")
                _put(table, path, _checked(inner, place), place)
        return table
    if isinstance(value, list):
        return [_checked(inner, f"{key}[{number}]") for number, inner in enumerate(value, 1)]
    if not isinstance(value, str | int | float | date):
        fix = "Give text, a number, a date, a list or a dict. Name a table by its file."
        raise InputError(f"a case cannot hold a {type(value).__name__}", fix, key)
    return value


def _put(table: Document, path: list[str], value: object, key: str) -> None:
    name, *rest = path
    for part in reversed(rest):
        value = {part: value}
    if name not in table:
        table[name] = value
    elif isinstance(table[name], dict) and isinstance(value, dict):
        for part, inner in value.items():
            _put(table[name], [part], inner, key)
    else:
        raise InputError("this is given twice", "Give it once, or use with_overrides.", key)


def _on_one_line(value: object) -> object:
    """A distribution, as people write it."""
    if not isinstance(value, dict):
        return value
    line = tomlkit.inline_table()
    line.update(value)
    return line
