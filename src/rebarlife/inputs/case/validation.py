"""From TOML text to the schema, with each failure put in the user's terms."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.schema import FORMAT, KEYS, CaseFile, fields_of, table_of

Document = dict[str, Any]

_SYNTAX_HINTS = (
    (
        r'"[^"]*\\',
        "Between double quotes a backslash starts an escape. Write a path with /, or put it in "
        "single quotes.",
    ),
    (r"[“”„‘’«»]", 'Replace the curly quotes with straight ones (").'),
    (r"[\u00a0\u202f\u2009\u200b]", "Replace the invisible special spaces with plain ones."),
    (r"= *[+-]?[0-9]+,[0-9]", "Use a decimal point in a bare number: 2.5, not 2,5."),
    (r"= *[+-]?\.[0-9]", "Put a 0 before the decimal point: 0.5, not .5."),
    (r"^[^{]*= *[+-]?[0-9.]+ *[^\s0-9.,#}]", 'Put a number and its unit in quotes: "50 mm".'),
    (r"= *[^\s\"'0-9{\[+-]", 'Put text in quotes: "normal".'),
    (r"\{[^}]*$", "Keep a table in braces on one line, and close it."),
)
_EXPECTED = {
    "model_type": ("this must be a table", "Start it with a heading in square brackets."),
    "dict_type": ("this must be a table", 'Write it in braces: { "name" = "value" }.'),
    "list_type": ("this must be a list", "Use [a, b] for values and [[name]] above each table."),
    "string_type": ("this must be text", "Put it in quotes."),
    "too_short": ("this must name two keys", 'Write ["table.key", "table.key"].'),
    "too_long": ("this must name two keys", "Give each pair a [[correlation]] of its own."),
}

_ESCAPES = str.maketrans({"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"})


class MissingKey(InputError):
    """A key that is needed has no value. Giving the keys that it `needs` would put that right."""

    needs: tuple[str, ...] = ()

    def needing(self, *keys: str) -> "MissingKey":
        self.needs = keys
        return self


def parse_toml(text: str) -> Document:
    # Indents and gaps pasted from web pages are often no-break spaces.
    for candidate in (text, text.replace("\u00a0", " ")):
        try:
            return tomllib.loads(candidate)
        except tomllib.TOMLDecodeError as error:
            problem = str(error)
        except (RecursionError, ValueError):
            problem = "a value is too long or too deeply nested"
    raise _syntax_error(text, problem)


def _syntax_error(text: str, problem: str) -> InputError:
    reason = re.sub(r" \(at .*\)$", "", problem)
    lines = text.split("\n")
    place = re.search(r"at line (\d+)", problem)
    number = int(place[1]) if place else len(lines) if "end of document" in problem else None
    line = lines[number - 1].strip() if number else ""
    if re.search("overwrite|twice|duplicate", reason, re.IGNORECASE):
        fix = "Give each key and each table only once."
    else:
        hints = (hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line[:500]))
        fix = next(hints, 'Write each line as key = value; "rebarlife example" has models.')
    cause = (
        f"{quoted(line) if line else 'this'} is not valid TOML ({reason[:1].lower()}{reason[1:]})"
    )
    return InputError(cause, fix, key=f"line {number}" if number else None)


def validate(document: Mapping[str, Any]) -> CaseFile:
    _require_known_format(document.get("format", FORMAT))
    try:
        return CaseFile.model_validate(_with_paths_as_typed(document))
    except ValidationError as failure:
        # A misspelt key also leaves the right one missing, and is the better thing to report.
        first = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise _with_option(_explained(first), first["loc"], document) from None


def in_option(error: InputError, name: object) -> InputError:
    error.cause += f" (in the option {quoted(name)})"
    return error


def _with_option(
    error: InputError, path: tuple[int | str, ...], document: Mapping[str, Any]
) -> InputError:
    if path[0] == "option" and path[2:] and (name := document["option"][path[1]].get("name")):
        return in_option(error, name)
    return error


def _with_paths_as_typed(document: Mapping[str, Any]) -> Document:
    r"""TOML reads the \n of "data\new.csv" as a line break, which no file's name has."""

    def restored(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(restored, value))
        if isinstance(value, dict) and "file" in value:
            return value | {"file": restored(value["file"])}
        return value.translate(_ESCAPES) if isinstance(value, str) else value

    document = dict(document)
    for section, name in (("inspection", "files"), ("monitoring", "readings")):
        if isinstance(table := document.get(section), dict) and name in table:
            document[section] = table | {name: restored(table[name])}
    return document


def _require_known_format(number: object) -> None:
    if type(number) is not int or number < 1:
        raise InputError(f"{quoted(number)} is no format", f"Write format = {FORMAT}.", "format")
    if number > FORMAT:
        raise InputError(
            f"this case is in format {number}, and this rebarlife reads up to format {FORMAT}",
            "Upgrade rebarlife.",
            "format",
        )


def _explained(error: ErrorDetails) -> InputError:
    path = error["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    if isinstance(original := error.get("ctx", {}).get("error"), InputError):
        return InputError(original.cause, original.fix, key)
    if error["type"] == "extra_forbidden":
        return unknown_key([part for part in path if isinstance(part, str)])
    if error["type"] == "missing":
        return missing_key(key)
    cause, fix = _EXPECTED.get(error["type"], (error["msg"].lower(), "Correct the value."))
    return InputError(cause, fix, key)


def unknown_key(path: list[str]) -> InputError:
    """The error for a dotted key that is not in the schema, with the key that was likely meant."""
    model: type[BaseModel] = CaseFile
    depth = 0
    while depth < len(path) - 1 and path[depth] in fields_of(model):
        if (table := table_of(model, path[depth])) is None:
            break
        model, depth = table, depth + 1
    name = path[depth]
    homes = [key for key in (*KEYS, "format", "name") if key.rpartition(".")[2] == name]
    if name in fields_of(model):
        fix = f"Leave out what follows {name}."
    elif len(homes) == 1 and "." not in homes[0]:
        fix = f"Put {name} at the top of the file, above the first table."
    elif homes:
        fix = f"Did you mean {' or '.join(homes)}?"
    else:
        fix = suggest(name, fields_of(model))
    return InputError("there is no such key", fix, ".".join(path)[:100])


def missing_key(key: str, needed_by: str = "") -> MissingKey:
    from_schema = KEYS.get(key)
    advice = getattr(getattr(from_schema, "dimension", None), "advice", "")
    unit = f", in {advice}" if advice and advice != "no unit" else ""
    if options := getattr(from_schema, "options", ()):
        unit = f", one of: {', '.join(options)}"
    fix = f"Add it: the {from_schema.about}{unit}." if from_schema else "Add it."
    return MissingKey(f"{needed_by} needs this key" if needed_by else "this is missing", fix, key)
