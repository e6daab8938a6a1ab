"""Writing outputs whole or not at all, and never over an input."""

import os
import re
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rebarlife.errors import InputError

REPORT_SUFFIXES = (".html", ".htm", ".pdf")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def legible(text: str) -> str:
    """`text` with the bytes of a file name that is not UTF-8 read as cp1252, or Latin-1."""

    def character(match: re.Match[str]) -> str:
        byte = ord(match[0]) - 0xDC00
        return bytes([byte]).decode("cp1252", "replace") if 0x80 <= byte <= 0xFF else "\ufffd"

    return text if text.isascii() else _SURROGATE.sub(character, text)


def require_writable(path: Path, suffixes: tuple[str, ...], inputs: Iterable[Path] = ()) -> None:
    """Refuse an output's name before the work starts, and not after it."""
    if path.suffix.lower() not in suffixes:
        fix = f"End its name with {' or '.join(suffixes)}."
        raise InputError("this kind of file cannot be written here", fix, file=str(path))
    try:
        if path.is_dir() or not path.parent.is_dir():
            cause = "it is a folder" if path.is_dir() else "its folder does not exist"
            raise InputError(cause, "Name a file in an existing folder.", file=str(path))
        if path.exists() and any(one.exists() and path.samefile(one) for one in inputs):
            raise InputError("it is an input of this run", "Choose another name.", file=str(path))
        _require_replaceable(path)
    except OSError as error:
        raise _unwritable(path, error) from None


def _require_replaceable(path: Path) -> None:
    """Renaming over a file asks only the folder's permission, and not the file's."""
    if not path.exists():
        return
    if not path.is_file():
        raise InputError("it is not an ordinary file", "Choose another name.", file=str(path))
    if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        fix = "Choose another name, or make it writable."
        raise InputError("it is read-only, and is not replaced", fix, file=str(path))


def write_whole(path: Path, content: bytes) -> None:
    with whole_file(path) as file:
        file.write(content)


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path`, and its permissions, once it is complete."""
    target = path.resolve()
    partial = target.with_name(f".rebarlife-{secrets.token_hex(6)}.partial")
    try:
        _require_replaceable(path)
        with partial.open("xb") as file:
            if target.exists():
                _copy_permissions(target.stat(), partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    """As far as the user and the file system allow."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"it cannot be written ({(error.strerror or str(error)).lower()})",
        "Close it in other programs, or choose another place.",
        file=str(path),
    )
