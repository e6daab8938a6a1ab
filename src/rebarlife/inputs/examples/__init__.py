"""The case files that come with the package."""

import tomllib
from importlib.resources import files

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
    entries = tomllib.loads(example(name)).get("inspection", {}).get("files", ())
    tables = [entry if isinstance(entry, str) else entry["file"] for entry in entries]
    return {table: (files(__name__) / table).read_text(encoding="utf-8") for table in tables}


def _texts() -> dict[str, str]:
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in sorted(files(__name__).iterdir(), key=lambda entry: entry.name)
        if entry.name.endswith(".toml")
    }
