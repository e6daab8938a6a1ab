"""Changing keys of a case from outside its file."""

import copy
import math
import tomllib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.numbers import split_number
from rebarlife.inputs.quantity import PARTS
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.validation import Document, unknown_key

_REPLACES = {"sd": "cov", "cov": "sd", "target_pf": "target_beta", "target_beta": "target_pf"}


def parse_assignments(assignments: Iterable[str]) -> dict[str, object]:
    """Overrides from KEY=VALUE texts. A value is TOML where it can be, and otherwise text."""
    overrides = {}
    for assignment in assignments:
        key, value = split_assignment(assignment, "--set")
        overrides[key] = value if key == "name" else parse_value(value)
    return overrides


def split_assignment(assignment: str, option: str) -> tuple[str, str]:
    key, equals, value = (part.strip() for part in assignment.partition("="))
    if not (key and equals and value):
        raise InputError(
            f"{quoted(assignment)} is not KEY=VALUE",
            f"Write it as in {option} element.cover.mean=55.",
            option,
        )
    return key, value


def parse_value(text: str) -> object:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def split_key(dotted: str) -> tuple[str, str | None]:
    """A key of the schema, and the part of its distribution that `dotted` goes on to name."""
    if dotted in KEYS or dotted in ("name", "format", "correlation"):
        return dotted, None
    key, _, part = dotted.rpartition(".")
    if isinstance(KEYS.get(key), QuantityKey):
        if part not in PARTS:
            raise InputError("there is no such key", suggest(part, PARTS), dotted)
        return key, part
    if inside := [key for key in KEYS if key.startswith(f"{dotted}.")]:
        raise InputError("this is a table", f"Name a key in it, such as {inside[0]}.", dotted)
    raise unknown_key(dotted.split("."))


def apply_overrides(
    document: Document,
    overrides: Mapping[str, object],
    fallback: Callable[[Document, str], object],
) -> Document:
    """A changed copy of `document`. `fallback` gives the value of a key that it leaves out."""
    document = copy.deepcopy(document)
    changes = [(*split_key(dotted), value) for dotted, value in overrides.items()]
    # Whole keys first: they may change the value that a part is then set on.
    for key, part, value in sorted(changes, key=lambda change: change[1] is not None):
        with located(key=key):
            table, name = _holder(document, key)
            if part is None:
                _set(table, name, copy.deepcopy(value))
            else:
                current = table[name] if name in table else fallback(document, key)
                table[name] = _with_part(current, part, value)
    return document


def _holder(document: Document, key: str) -> tuple[Document, str]:
    section, _, name = key.rpartition(".")
    table = document.setdefault(section, {}) if section else document
    if not isinstance(table, dict):
        raise InputError(f"{section} must be a table", f"Start it with [{section}].")
    return table, name


def _set(table: Document, name: str, value: object) -> None:
    table.pop(_REPLACES.get(name, name), None)
    table[name] = value


def _with_part(current: object, part: str, value: object) -> Document:
    table: dict[str, Any]
    if current is None or isinstance(current, Mapping):
        table = dict(current or {})
    else:
        table = dict(zip(("mean", "unit"), split_number(current), strict=True))
    if "unit" not in table and isinstance(table.get("mean"), str):
        table["unit"] = split_number(table["mean"])[1]
    if str(table.get("distribution")).lower() == "uniform":
        _keep_one_uniform_form(table, part)
    _set(table, part, value)
    return table


def _keep_one_uniform_form(table: Document, part: str) -> None:
    """Bounds and moments each fix a uniform distribution, so keep the form that is being set."""
    bounds = table.get("bounds")
    if part == "bounds":
        for name in ("mean", "sd", "cov"):
            table.pop(name, None)
    elif part in ("mean", "sd", "cov") and isinstance(bounds, list) and len(bounds) == 2:
        (low, low_unit), (high, high_unit) = (split_number(bound) for bound in bounds)
        if low_unit == high_unit:
            table.setdefault("unit", low_unit)
            table.pop("bounds")
            table["mean"] = f"{(low + high) / 2!r} {low_unit}"
            _set(table, "sd", f"{(high - low) / math.sqrt(12)!r} {low_unit}")
