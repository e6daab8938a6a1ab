"""The fonts of a PDF, and the characters that none of them has."""

import shutil
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

# Matplotlib brings DejaVu Sans, in which the figures are measured, to every machine.
_BUNDLED = Path(matplotlib.get_data_path(), "fonts", "ttf")
_TEXT_FONTS = (_BUNDLED / "DejaVuSans.ttf", _BUNDLED / "DejaVuSans-Bold.ttf")
_MOST_GLYPHS = 60_000


@contextmanager
def fonts_for(text: str) -> Iterator[tuple[typst.Fonts, list[str]]]:
    """The fonts, and the characters of `text` that they can only show as boxes."""
    # Typst takes whole folders, and Matplotlib's has a font of boxes that would hide real ones.
    with TemporaryDirectory(prefix="rebarlife-", ignore_cleanup_errors=True) as folder:
        for path in _TEXT_FONTS:
            shutil.copyfile(path, Path(folder, path.name))
        fonts = typst.Fonts(font_paths=[folder])
        if missing := _without_font(set(text), fonts):
            _write_boxes(missing[:_MOST_GLYPHS], Path(folder, "boxes.ttf"))
            fonts = typst.Fonts(font_paths=[folder])
        yield fonts, missing


def _without_font(characters: set[str], fonts: typst.Fonts) -> list[str]:
    # Spaces, joiners and variation selectors need no glyph.
    left = {
        each
        for each in characters
        if unicodedata.category(each) not in ("Zs", "Zl", "Zp", "Cc", "Cf")
        and not unicodedata.name(each, "").startswith("VARIATION SELECTOR")
    }
    # A font of last resort has a box for every character.
    installed = {
        font.path: None
        for font in fonts.fonts()
        if font.path and "lastresort" not in font.family.lower().replace(" ", "")
    }
    for path in (str(_TEXT_FONTS[0]), *installed):
        if not left:
            break
        with suppress(OSError, RuntimeError):
            font = FT2Font(path)
            left = {each for each in left if not font.get_char_index(ord(each))}
    return sorted(left)


def _write_boxes(characters: Sequence[str], path: Path) -> None:
    """A box for each. With Typst's one box for all, a name would be copied as another name."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen(None)
    outside = [(100, -50), (100, 750), (800, 750), (800, -50)]
    inside = [(160, 10), (740, 10), (740, 690), (160, 690)]
    for first, *others in (outside, inside):
        pen.moveTo(first)
        for corner in others:
            pen.lineTo(corner)
        pen.closePath()
    by_code = {ord(each): f"u{ord(each):04X}" for each in characters}
    names = [".notdef", *by_code.values()]
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(names)
    font.setupCharacterMap(by_code)
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (900, 100)))
    font.setupHorizontalHeader(ascent=750, descent=-250)
    font.setupNameTable({"familyName": "Boxes", "styleName": "Regular", "psName": "Boxes"})
    font.setupOS2(fsType=0, sCapHeight=729)
    font.setupPost()
    font.save(str(path))
