"""The case files that come with the package."""

import tomllib
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

from rebarlife.errors import InputError, quoted, suggest


def examples() -> dict[str, str]:
    """The name of each bundled case, with its title."""
    return {name: tomllib.loads(text)["name"] for name, text in _texts().items()}


def example(name: str) -> str:
    """The text of a bundled case file, with its comments."""
    texts = _texts()
    try:
        return texts[name.lower().removesuffix(".toml")]
    except KeyError:
        raise InputError(f"there is no example {quoted(name)}", suggest(name, texts)) from None


def example_tables(name: str) -> dict[str, str]:
    """The text of each table that a bundled case names, to be saved beside it."""
    text = example(name)
    named = (entry for entry in _entries(".csv") if f'"{entry.name}"' in text)
    return {entry.name: entry.read_text(encoding="utf-8") for entry in named}


@cache
def _texts() -> dict[str, str]:
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in _entries(".toml")
    }


def _entries(suffix: str) -> list[Traversable]:
    entries = (entry for entry in files(__name__).iterdir() if entry.name.endswith(suffix))
    return sorted(entries, key=lambda entry: entry.name)
