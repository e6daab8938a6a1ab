"""Text files, however they were saved."""

import codecs
import re
from pathlib import Path

from rebarlife.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_ROW_OF_SIGNS = re.compile(rb"[\x80-\x9f\xa1-\xff]{3,}")


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """A file's content, refused without reading on if it is longer than `most_bytes`."""
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", "Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(
            f"it cannot be read ({reason.lower()})", "Name a file that you may read."
        ) from None
    return within_size(content, most_bytes)


def within_size(content: bytes, most_bytes: int) -> bytes:
    if len(content) > most_bytes:
        raise InputError(
            f"the file is larger than the limit of {most_bytes / 1e6:g} MB",
            "Check that it is the file you meant.",
        )
    return content


def decode(content: bytes) -> str:
    """Text with plain line ends: by the byte-order mark, else as UTF-8, else as cp1252."""
    for encoding in _encodings(content):
        if encoding == "cp1252":
            _refuse_damaged_utf8(content)
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "cp1252" and b"\0" not in content:
                raise _other_code_page(content, error.start) from None
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(
        "this is not text in UTF-8, UTF-16 or cp1252", "Save it as plain text, best in UTF-8."
    )


def garbled(content: bytes) -> list[str]:
    """A warning if text that `decode` takes for cp1252 looks like another script.

    Western words have an accent or two in a row, and Cyrillic or Chinese ones nothing else.
    """
    if content.isascii() or "cp1252" not in _encodings(content):
        return []
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        for run in _ROW_OF_SIGNS.finditer(content):
            shown = run[0][:30].decode("cp1252", "replace")
            if len(set(shown)) > 2 and (shown[3:] or shown.isalpha()):
                line = len(content[: run.end()].splitlines())
                return [
                    f"The file is not in UTF-8, and as cp1252 its line {line} has {quoted(shown)}. "
                    "Names may be garbled, but numbers are not. Save it as UTF-8."
                ]
    return []


def _other_code_page(content: bytes, at: int) -> InputError:
    lines = content[: at + 1].splitlines()
    shown = (lines[-1][-30:] + (content[at : at + 20].splitlines()[0])[1:]).decode("cp850")
    return InputError(
        "this line is not in UTF-8 or cp1252: "
        f"in the DOS code page cp850, it would read {quoted(shown)}",
        'Save the file as UTF-8 (in Excel, as "CSV UTF-8").',
        f"line {len(lines)}",
    )


def _refuse_damaged_utf8(content: bytes) -> None:
    """Text that is mostly UTF-8 would be garbled as cp1252."""
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - damaged > 2 * damaged > 0:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            "this line has a byte that is not UTF-8, as the rest of the file is",
            "Retype its special characters, and save the file as UTF-8.",
            f"line {line}",
        )


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark shows in the zero byte of each Latin letter.
    if content[1::2].count(0) > len(content) / 4:
        return ("utf-16-le",)
    if content[::2].count(0) > len(content) / 4:
        return ("utf-16-be",)
    return ("utf-8", "cp1252")
