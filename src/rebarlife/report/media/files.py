"""Writing outputs whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from rebarlife.errors import InputError

REPORT_SUFFIXES = (".html", ".htm")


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
    except OSError as error:
        raise _unwritable(path, error) from None


def write_whole(path: Path, content: bytes) -> None:
    target = path.resolve()
    partial = target.with_name(f".rebarlife-{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        partial.unlink(missing_ok=True)


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"it cannot be written ({(error.strerror or str(error)).lower()})",
        "Close it in other programs, or choose another place.",
        file=str(path),
    )
