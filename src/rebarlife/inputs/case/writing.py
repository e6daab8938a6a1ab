"""Values as a case file or a command line spells them, and changes to a case file's text."""

import contextlib
import re
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Table

from rebarlife.errors import InputError
from rebarlife.inputs.case.overrides import as_toml_types
from rebarlife.inputs.case.validation import Document, parse_toml


def as_typed(value: object) -> str:
    """What follows the equals sign of --set: text as it is, and anything else as TOML."""
    if isinstance(value := as_toml_types(value), str):
        return value
    line = tomlkit.array()
    line.append(value)
    return line.as_string()[1:-1]


def value_at(document: Mapping[str, Any], key: str) -> object:
    """What a document gives for a dotted key, or None."""
    value: object = document
    for name in key.split("."):
        value = value.get(name) if isinstance(value, Mapping) else None
    return value


def edited(text: str, changes: Mapping[str, object]) -> str:
    """A case's `text` with dotted keys set, or removed by None. All else stays as it was typed.

    A table goes with its last key, since even an empty one turns a model on.
    """
    wanted = parse_toml(text)
    changes = {key: value for key, value in changes.items() if value != value_at(wanted, key)}
    if not changes:
        return text
    for key, value in changes.items():
        table, name = _holder(wanted, key)
        if value is None:
            del table[name]
        else:
            table[name] = value
    touched = {key.partition(".")[0] for key in changes}
    emptied = [name for name in touched if wanted.get(name) == {}]
    wanted = {name: value for name, value in wanted.items() if name not in emptied}

    # As in parse_toml, no-break spaces may stand for plain ones.
    for candidate in (text, text.replace("\u00a0", " ")):
        with contextlib.suppress(TOMLKitError, ValueError, RecursionError):
            result = _rewritten(candidate, changes, emptied)
            # Reading it back guards against layouts that tomlkit would garble.
            if parse_toml(result) == wanted:
                return result
    raise InputError(
        "the file is laid out so that this cannot be changed in place",
        "Change it in the text of the case.",
        list(changes)[-1],
    )


def _holder(document: Document, key: str) -> tuple[Document, str]:
    *path, name = key.split(".")
    for part in path:
        document = document.setdefault(part, {})
        if not isinstance(document, MutableMapping):
            raise InputError(f"{part} must be a table", f"Start it with [{part}].", key)
    return document, name


def _rewritten(text: str, changes: Mapping[str, object], emptied: list[str]) -> str:
    document = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
    for key, value in changes.items():
        _put(*_holder(document, key), value)
    text = document.as_string()
    for name in emptied:
        # Only the heading goes: the comments below it may be about the next table.
        heading = rf"""\[ *["']?{re.escape(name)}["']? *\]|{re.escape(name)} *= *\{{ *\}}"""
        text = re.sub(rf"(?m)^[ \t]*(?:{heading})[ \t]*(?:\r?\n|(?=#))", "", text)
    return text


def _put(table: Document, name: str, value: object) -> None:
    current = table.get(name)
    if value is None:
        del table[name]
    elif isinstance(current, Table) and isinstance(value, Mapping):
        for part in dict.fromkeys([*value, *current]):
            if current.get(part) != value.get(part):
                _put(current, part, value.get(part))
    elif current is None and isinstance(table, Table):
        # Comments that end a table are mostly about the next one, so add the key above them.
        body, trailing = table.value.body, []
        while body and body[-1][0] is None:
            trailing.append(body.pop())
        table[name] = _item(value)
        body.extend(reversed(trailing))
    else:
        table[name] = _item(value)


def _item(value: object) -> object:
    if not isinstance(value, Mapping):
        return value
    parts = (f"{part} = {tomlkit.item(each).as_string()}" for part, each in value.items())
    return tomlkit.value(f"{{ {', '.join(parts)} }}")
