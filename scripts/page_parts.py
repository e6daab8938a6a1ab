"""The parts of docs/validation.md, each of which a script of its own writes."""

from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "validation.md"


def _split(name: str) -> tuple[str, str, str]:
    start, end = f"<!-- {name} -->\n", f"<!-- /{name} -->\n"
    before, rest = PAGE.read_text(encoding="utf-8").split(start)
    part, after = rest.split(end)
    return before + start, part, end + after


def read_part(name: str) -> str:
    return _split(name)[1]


def write_part(name: str, text: str) -> None:
    before, _, after = _split(name)
    PAGE.write_text(before + text + after, encoding="utf-8")
