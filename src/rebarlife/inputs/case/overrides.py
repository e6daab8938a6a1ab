"""Changing keys of a case from outside its file."""

import math
import os
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.case.validation import Document, unknown_key
from rebarlife.inputs.schema import ENTRY_NUMBER, KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.schema.owner.project import Project
from rebarlife.inputs.values.numbers import split_number
from rebarlife.inputs.values.quantity import PARTS
from rebarlife.inputs.values.units import TIME

_TEXT_KEYS = ("name", "cost.currency", *(f"project.{name}" for name in Project.model_fields))
_PLAIN_KEYS = (
    *_TEXT_KEYS,
    "format",
    "correlation",
    "observation",
    "treatment",
    "option",
    "inspection.files",
    "inspection.built",
    "inspection.sd",
    "monitoring.readings",
    "monitoring.ignore",
)
_SET_BY_OPTION = re.compile(rf"(option\.{ENTRY_NUMBER}\.set)\.(.+)")
_TAKE_BARE_NUMBERS = ("treatment.", "option.", "cost.")
REPLACES = {
    "age": "date",
    "sd": "cov",
    "cov": "sd",
    "target_pf": "target_beta",
    "target_beta": "target_pf",
}


def parse_assignments(assignments: Iterable[str]) -> dict[str, object]:
    """Overrides from KEY=VALUE texts. A value is TOML where it can be, and otherwise text."""
    overrides: dict[str, object] = {}
    for assignment in assignments:
        key, value = split_assignment(assignment, "--set")
        change = {key: value if key in _TEXT_KEYS else parse_value(value)}
        overrides = followed_by(overrides, change)
    return overrides


def followed_by(earlier: Mapping[str, object], later: Mapping[str, object]) -> dict[str, object]:
    """Both sets of overrides in order, less the earlier keys and parts that `later` replaces."""
    kept = {
        key: value
        for key, value in earlier.items()
        if not any(f"{key}.".startswith(f"{changed}.") for changed in later)
    }
    return kept | dict(later)


def parse_variations(assignments: Iterable[str]) -> dict[str, list[object]]:
    """Lists of values from KEY=V1,V2 texts. Semicolons, if there are any, separate instead."""
    variations = {}
    for assignment in assignments:
        key, text = split_assignment(assignment, "--vary")
        values = [parse_value(part.strip()) for part in text.split(";" if ";" in text else ",")]
        if key in variations:
            raise InputError("it is varied twice", "Give all its values in one --vary.", key)
        # Both are what decimal commas look like when they are split: "0,1,0,2" and "0,2 mm".
        repeats = len(set(map(str, values))) < len(values)
        bare = {str(value)[-1:].isdigit() and " " not in str(value) for value in values}
        quantities = isinstance(KEYS.get(meant_key(key)), QuantityKey)
        if repeats or (quantities and ";" not in text and len(bare) > 1):
            fault = "repeats a value" if repeats else "has units on only some values"
            raise InputError(
                f"{quoted(text)} {fault}",
                'Write "40,50" or "4 cm,5 cm"; with decimal commas, "0,1 mm;0,2 mm".',
                key,
            )
        variations[key] = values
    return variations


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
    # A backslash that is no escape is part of a Windows path.
    for candidate in (text, text.replace("\\", "\\\\")):
        with suppress(ValueError, RecursionError):
            return tomllib.loads(f"value = {candidate}")["value"]
    return text


def as_toml_types(value: object) -> object:
    """A copy of `value`, with what a program may pass in its place as TOML's own types."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: as_toml_types(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [as_toml_types(inner) for inner in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


@lru_cache(maxsize=256)
def split_key(dotted: str) -> tuple[str, str | None]:
    """A key of the schema, and the part of its distribution that `dotted` goes on to name."""
    if dotted in KEYS or dotted in _PLAIN_KEYS:
        return dotted, None
    if _SET_BY_OPTION.fullmatch(dotted):
        return dotted, None
    key, _, part = dotted.rpartition(".")
    if isinstance(KEYS.get(key), QuantityKey):
        if part not in PARTS:
            raise InputError("there is no such key", suggest(part, PARTS), dotted)
        return key, part
    if inside := [key for key in KEYS if key.startswith(f"{dotted}.")]:
        raise InputError("this is a table", f"Name a key in it, such as {inside[0]}.", dotted)
    raise unknown_key(dotted.split("."))


def meant_key(dotted: str) -> str:
    """The key that `dotted` changes, in the case or by way of an option's `set`."""
    through = _SET_BY_OPTION.fullmatch(dotted)
    return split_key(through[2] if through else dotted)[0]


def apply_overrides(
    document: Document,
    overrides: Mapping[str, object],
    fallback: Callable[[Document, str], object],
) -> Document:
    """A changed copy of `document`. `fallback` gives the value of a key that it leaves out."""
    document = dict(_copied(document))
    changes = [(*split_key(dotted), as_toml_types(value)) for dotted, value in overrides.items()]
    # Whole keys first: they may change the value that a part is then set on.
    for key, part, value in changes:
        if part is None:
            with located(key=key):
                table, name = _holder(document, key)
                _set(table, name, _in_own_unit(key, value, table.get(name)))
    # Then the parts of keys that are there, since presets may follow from them.
    parts = [(key, part, value) for key, part, value in changes if part]
    present = {key for key, _, _ in parts if key.rpartition(".")[2] in _holder(document, key)[0]}
    _set_parts(document, [change for change in parts if change[0] in present])
    absent = {key: fallback(document, key) for key, _, _ in parts if key not in present}
    for key, value in absent.items():
        _set(*_holder(document, key), value)
    _set_parts(document, [change for change in parts if change[0] in absent])
    return document


def takes_bare_number(key: str) -> bool:
    """Whether it has a unit, which an override may leave out."""
    schema = KEYS.get(key) if key.startswith(_TAKE_BARE_NUMBERS) else None
    return isinstance(schema, QuantityKey) and "" not in schema.dimension.spellings


def _in_own_unit(key: str, value: object, current: object) -> object:
    """A bare number for a treatment or a cost, in the unit that the case gives that key."""
    if type(value) not in (int, float) or not takes_bare_number(key):
        return value
    schema = KEYS[key]
    assert isinstance(schema, QuantityKey)
    if current is not None:
        with suppress(InputError):
            return f"{value!r} {schema.parse(current).unit.name}"
    return f"{value!r} year" if schema.dimension is TIME else value


def _copied(value: Any) -> Any:
    """As `copy.deepcopy` does for TOML, in a tenth of its time."""
    if type(value) is dict:
        return {
            name: _copied(inner) if type(inner) in (dict, list) else inner
            for name, inner in value.items()
        }
    return list(map(_copied, value)) if type(value) is list else value


def _set_parts(document: Document, changes: Sequence[tuple[str, str, object]]) -> None:
    for key, part, value in changes:
        with located(key=key):
            table, name = _holder(document, key)
            if part == "unit":
                set_too = {other for changed, other, _ in changes if changed == key}
                _require_no_rescaled_spread(key, table[name], str(value), set_too)
            table[name] = _with_part(table[name], part, value)


def _require_no_rescaled_spread(key: str, current: object, unit: str, set_too: set[str]) -> None:
    """A new unit would otherwise turn the sd of 8 mm that a case gives into one of 8 cm."""
    schema = KEYS[key]
    if not (isinstance(current, Mapping) and isinstance(schema, QuantityKey)):
        return
    left = current.keys() & {"sd", "bounds"} - set_too - ({"sd"} if "cov" in set_too else set())
    old = str(current.get("unit", unit))
    if left and schema.dimension.unit(old).scale != schema.dimension.unit(unit).scale:
        raise InputError(
            f"the new unit would also apply to its {' and '.join(sorted(left))}, now in {old}",
            f"Set {key}.{min(left)} too, or give the mean with its unit and leave .unit out.",
        )


@lru_cache(maxsize=256)
def _path(key: str) -> tuple[str, list[tuple[str, str]], str]:
    """Its section; the tables on the way there, each with its number if any; and its name."""
    through = _SET_BY_OPTION.fullmatch(key)
    section, name = through.groups() if through else key.rpartition(".")[::2]
    return section, re.findall(r"([a-z_]+)(?:\.([0-9]+))?", section), name


def _holder(document: Document, key: str) -> tuple[Document, str]:
    section, steps, name = _path(key)
    table = document
    for part, number in steps:
        owner = "the case" if table is document else f"the option {quoted(table.get('name'))}"
        if number:
            # An option's list is `treatments`, and the case's is `treatment`.
            entry = part.removesuffix("s")
            listed = table.get(entry if table is document else f"{entry}s")
            if not isinstance(listed, list) or int(number) > len(listed):
                count = len(listed) if isinstance(listed, list) else 0
                cause = f"there is no {entry} {number}: {owner} has {count}"
                fix = f"Count its {entry}s from 1."
                if entry == "treatment" and table.get("option"):
                    fix += f" For one of an option, write option.1.treatments.1.{name}."
                raise InputError(cause, fix, key)
            table = listed[int(number) - 1]
        else:
            table = table.setdefault(part, {})
        if not isinstance(table, dict):
            raise InputError(f"{section} must be a table", f"Start it with [{section}].")
    return table, name


def _set(table: Document, name: str, value: object) -> None:
    table.pop(REPLACES.get(name, name), None)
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
            # Moments that are given stay: the bounds may be those of another distribution.
            table.setdefault("mean", f"{(low + high) / 2!r} {low_unit}")
            if "cov" not in table:
                table.setdefault("sd", f"{(high - low) / math.sqrt(12)!r} {low_unit}")
