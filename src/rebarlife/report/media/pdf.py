"""Reports as PDF, through Typst. The document goes in as data, and is never read as markup."""

import json
import re
from collections.abc import Sequence
from importlib.resources import files
from typing import NamedTuple

import typst

from rebarlife.report.media.document import Document
from rebarlife.report.media.fonts import fonts_for
from rebarlife.report.media.outline import outline

_NOT_IN_XML = re.compile("[\ufffe\uffff]")
_MOST_NAMED = 12


class Pdf(NamedTuple):
    """The `warnings` are about the file, and not about the result."""

    content: bytes
    warnings: tuple[str, ...]


def render(document: Document) -> Pdf:
    data = _NOT_IN_XML.sub("\ufffd", json.dumps(outline(document), ensure_ascii=False))
    template = files("rebarlife.report.media").joinpath("templates", "report.typ").read_bytes()
    with fonts_for(data) as (fonts, missing):
        named = _named(missing)
        note = named and f"Boxes stand for characters that no installed font had: {named}."
        inputs = {"report": data, "font-note": note}
        content = typst.compile(template, font_paths=fonts, sys_inputs=inputs)
    warning = (
        f"No installed font has {named}, so the PDF shows boxes there. Install one that does, "
        "such as Noto Sans CJK for Chinese, Japanese and Korean, or ask for an HTML report."
    )
    return Pdf(content, (warning,) * bool(named))


def _named(characters: Sequence[str]) -> str:
    named = ", ".join(f"{each} (U+{ord(each):04X})" for each in characters[:_MOST_NAMED])
    more = len(characters) - _MOST_NAMED
    return f"{named} and {more} more" if more > 0 else named
