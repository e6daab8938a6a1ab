"""The lists of a case, such as its options: between their entries and the page's editors."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from rebarlife.errors import InputError
from rebarlife.inputs.case.overrides import parse_value
from rebarlife.inputs.case.validation import parse_toml
from rebarlife.inputs.case.writing import as_typed, edited, value_at
from rebarlife.inputs.values.quantity import PARTS
from rebarlife.web.editing.entries import from_field, to_field
from rebarlife.web.editing.keys import ENTRY_KEYS, form_keys
from rebarlife.web.messages import Item

Raw = dict[str, Any]

_SURVEYS = "inspection.files"
_COMMENT = re.compile(r"(?m)^[ \t]*# ?(.*)")
_AS_THEY_ARE = ("columns", "units", "ignore")


def to_items(name: str, raw: object) -> list[Raw]:
    """What the editor of a list shows. Each item knows its `origin`, its place in the text."""
    return [_item(name, _entry(one), place) for place, one in enumerate(_list(raw))]


def with_items(text: str, name: str, items: Sequence[Item]) -> str:
    """A case's text with one list as its editor has it. What has not changed stays as typed."""
    document = parse_toml(text)
    old = _list(value_at(document, name))
    new = _entries(name, items, old)
    if name == _SURVEYS:
        names = [one["file"] if one.keys() == {"file"} else one for one in new]
        return text if new == list(map(_entry, old)) else edited(text, {name: _array(names)})
    if new == old:
        return text
    wanted = {key: value for key, value in (document | {name: new}).items() if value != []}
    if old and not _heading(name).search(text):
        return edited(text, {name: _array(new)})
    with contextlib.suppress(TOMLKitError, InputError, LookupError):
        result = _in_place(text, name, old, list(zip(items, new, strict=True)))
        if {key: value for key, value in parse_toml(result).items() if value != []} == wanted:
            return result
    raise InputError(
        "the file is laid out so that this cannot be changed in place",
        "Change it in the text of the case.",
        name,
    )


def _list(raw: object) -> list[Any]:
    return raw if isinstance(raw, list) else []


def _entry(raw: object) -> Raw:
    """A survey may be its file's name alone."""
    return dict(raw) if isinstance(raw, Mapping) else {"file": raw}


def _item(name: str, entry: Raw, origin: int) -> Raw:
    fields = {part: to_field(key, entry.get(part)) for part, key in ENTRY_KEYS[name].items()}
    item: Raw = {"origin": origin, "fields": fields}
    if name == "option":
        keys = form_keys()
        item["treatments"] = to_items("treatment", entry.get("treatments"))
        item["settings"] = {
            key: to_field(keys[key], raw) if key in keys else as_typed(raw)
            for key, raw in _dotted(entry.get("set"))
        }
    if name == _SURVEYS:
        item |= {part: entry[part] for part in _AS_THEY_ARE if part in entry}
    return item


def _dotted(table: object, prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items() if isinstance(table, Mapping) else ():
        if isinstance(value, Mapping) and not _is_whole(prefix + name, value):
            yield from _dotted(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _is_whole(key: str, table: Mapping[str, object]) -> bool:
    """As an option is read: a table that names no distribution changes parts of the case's."""
    return key in form_keys() and ("distribution" in table or not table.keys() <= set(PARTS))


def _entries(name: str, items: Sequence[Item], old: Sequence[object]) -> list[Raw]:
    known = dict(enumerate(old))
    return [_changed(name, item, _entry(known.get(_place(item), {}))) for item in items]


def _place(item: Item) -> int:
    return -1 if item.origin is None else item.origin


def _changed(name: str, item: Item, old: Raw) -> Raw:
    was, now = _item(name, old, 0), item.model_dump()
    new = dict(old)
    for part, key in ENTRY_KEYS[name].items():
        if now["fields"].get(part) != was["fields"][part]:
            new[part] = from_field(key, item.fields.get(part))
    if name == "option":
        if now["settings"] != was["settings"]:
            new["set"] = dict(_settings(item, now, was, dict(_dotted(old.get("set"))))) or None
        treatments = _entries("treatment", item.treatments, _list(old.get("treatments")))
        new["treatments"] = treatments or None
    if name == _SURVEYS:
        new |= {part: now[part] or None for part in _AS_THEY_ARE}
    return {part: value for part, value in new.items() if value is not None}


def _settings(item: Item, now: Raw, was: Raw, old: Raw) -> Iterator[tuple[str, object]]:
    keys = form_keys()
    for key, shown in item.settings.items():
        if key in old and now["settings"][key] == was["settings"][key]:
            yield key, old[key]
        elif shown and key not in keys:
            yield key, parse_value(str(shown))
        elif shown and (value := from_field(keys[key], shown)) is not None:
            yield key, value


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_lines(value))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomlkit.string(value).as_string() if isinstance(value, str) else as_typed(value)


def _lines(table: Mapping[str, object]) -> Iterator[str]:
    return (f"{tomlkit.key(name).as_string()} = {_inline(one)}" for name, one in table.items())


def _array(values: Sequence[object]) -> object:
    lines = "".join(f"    {_inline(value)},\n" for value in values)
    return tomlkit.value(f"[\n{lines}]") if values else None


def _heading(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?m)^[ \t]*\[\[ *{name} *\]\][ \t]*(?:\r?\n|(?=#))")


def _in_place(text: str, name: str, old: list[Raw], new: list[tuple[Item, Raw]]) -> str:
    """An entry that goes leaves its comments, which may be about the next one."""
    kept = {item.origin: entry for item, entry in new if item.origin is not None}
    document: Any = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
    for place, before in enumerate(old):
        table, after = document[name][place], kept.get(place, {})
        comments = _COMMENT.findall(table.as_string())
        for part in (part for part in before | after if before.get(part) != after.get(part)):
            if part not in after or not isinstance(table.get(part, ""), str | int | float):
                del table[part]
            if part in after:
                table[part] = tomlkit.value(_inline(after[part]))
        left = _COMMENT.findall(table.as_string())
        for comment in (comment for comment in comments if comment not in left):
            table.add(tomlkit.comment(comment))
    places = iter(range(len(old) + 1))
    text = _heading(name).sub(lambda line: line[0] * (next(places) in kept), document.as_string())
    added = (entry for item, entry in new if item.origin is None)
    return text + "".join("\n".join(["", f"[[{name}]]", *_lines(entry), ""]) for entry in added)
