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


def _texts() -> dict[str, str]:
    return {
        entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8")
        for entry in sorted(files(__name__).iterdir(), key=lambda entry: entry.name)
        if entry.name.endswith(".toml")
    }
