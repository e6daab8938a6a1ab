"""The parts of a page, by default docs/background/validation.md, each written by its own script."""

from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "background" / "validation.md"


def _split(name: str, page: Path) -> tuple[str, str, str]:
    start, end = f"<!-- {name} -->\n", f"<!-- /{name} -->\n"
    before, rest = page.read_text(encoding="utf-8").split(start)
    part, after = rest.split(end)
    return before + start, part, end + after


def read_part(name: str, page: Path = PAGE) -> str:
    return _split(name, page)[1]


def write_part(name: str, text: str, page: Path = PAGE) -> None:
    before, _, after = _split(name, page)
    page.write_text(before + text + after, encoding="utf-8")
