"""Reports as PDF, through Typst. The document goes in as data, and is never read as markup."""

import json
import re
import shutil
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from rebarlife.report.media.document import Document
from rebarlife.report.media.outline import outline

# Matplotlib brings DejaVu Sans, in which the figures are measured, to every machine.
_OWN_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_TEXT_FONTS = (_OWN_FONTS / "DejaVuSans.ttf", _OWN_FONTS / "DejaVuSans-Bold.ttf")
_NOT_IN_XML = re.compile("[\ufffe\uffff]")
_MOST_NAMED = 12


class Pdf(NamedTuple):
    """The `warnings` are about the file, and not about the result."""

    content: bytes
    warnings: tuple[str, ...]


def render(document: Document) -> Pdf:
    data = _NOT_IN_XML.sub("\ufffd", json.dumps(outline(document), ensure_ascii=False))
    template = files("rebarlife.report.media").joinpath("templates", "report.typ").read_bytes()
    with _fonts() as fonts:
        named = _named(_without_font(set(data), fonts))
        note = named and f"Boxes stand for characters that no installed font had: {named}."
        inputs = {"report": data, "font-note": note}
        content = typst.compile(template, font_paths=fonts, sys_inputs=inputs)
    warning = (
        f"No installed font has {named}, so the PDF shows boxes there. Install one that does, "
        "such as Noto Sans CJK for Chinese, Japanese and Korean, or ask for an HTML report."
    )
    return Pdf(content, (warning,) * bool(named))


@contextmanager
def _fonts() -> Iterator[typst.Fonts]:
    # Typst takes whole folders, and Matplotlib's has a font of boxes that would hide real ones.
    with TemporaryDirectory(prefix="rebarlife-", ignore_cleanup_errors=True) as folder:
        for path in _TEXT_FONTS:
            shutil.copyfile(path, Path(folder, path.name))
        yield typst.Fonts(font_paths=[folder])


def _named(characters: Sequence[str]) -> str:
    named = ", ".join(f"{each} (U+{ord(each):04X})" for each in characters[:_MOST_NAMED])
    more = len(characters) - _MOST_NAMED
    return f"{named} and {more} more" if more > 0 else named


def _without_font(characters: set[str], fonts: typst.Fonts) -> list[str]:
    """Typst draws a box for these, and says nothing."""
    # Spaces, joiners and variation selectors need no glyph.
    left = {
        each
        for each in characters
        if unicodedata.category(each) not in ("Zs", "Zl", "Zp", "Cc", "Cf")
        and not unicodedata.name(each, "").startswith("VARIATION SELECTOR")
    }
    # A font of last resort has a box for every character.
    others = {
        font.path: None
        for font in fonts.fonts()
        if font.path and "lastresort" not in font.family.lower().replace(" ", "")
    }
    for path in (str(_TEXT_FONTS[0]), *others):
        if not left:
            break
        with suppress(OSError, RuntimeError):
            font = FT2Font(path)
            left = {each for each in left if not font.get_char_index(ord(each))}
    return sorted(left)
