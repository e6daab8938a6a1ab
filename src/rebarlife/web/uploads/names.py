"""Uploaded files by name. A name is looked up among them, and is never opened as it stands."""

import io
import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple, cast

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.tables import Upload
from rebarlife.inputs.values.text import within_size
from rebarlife.web.guards import LARGEST_UPLOAD, LARGEST_UPLOADS, MOST_FILES

# Windows drops dots and spaces at the end of a part, and has devices in every folder.
_UNSAFE = re.compile(r"(?i)^/|[:\x00-\x1f]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)")
_LONGEST_NAME = 200


def tidy(name: str) -> str:
    return PurePosixPath(name.replace("\\", "/")).as_posix()


def inside(name: str) -> str:
    """The tidy name, if on no system it leads out of its folder."""
    if _UNSAFE.search(tidy(name)) or len(name) > _LONGEST_NAME:
        raise InputError(
            f"{quoted(name)} is not the name of a file within the folder",
            'Use a name such as "cores.csv" or "surveys/cores.csv".',
        )
    return tidy(name)


def checked(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files under their tidy names, within the page's limits."""
    require_room(len(files), sum(map(len, files.values())))
    for name, content in files.items():
        with located(key=name):
            within_size(content, LARGEST_UPLOAD)
    return {inside(name): content for name, content in files.items()}


def require_room(count: int, size: int) -> None:
    if count > MOST_FILES or size > LARGEST_UPLOADS:
        raise InputError(
            f"the page holds at most {MOST_FILES} files, of {LARGEST_UPLOADS / 1e6:g} MB together",
            "Leave some out, or use the command line.",
        )


def upload(files: Mapping[str, bytes], name: str) -> Upload:
    if tidy(name) not in files:
        raise InputError(f"{quoted(name)} has not been uploaded", "Choose that file on the page.")
    return Upload(name, files[tidy(name)])


class _InMemory(NamedTuple):
    """As much of a path as a case's readers use."""

    name: str
    content: bytes

    def open(self, _mode: str) -> io.BytesIO:
        return io.BytesIO(self.content)

    def resolve(self) -> str:
        return self.name


class _Uploads(NamedTuple):
    """Stands for a case's folder, so every variant of the case is held to the uploads too."""

    files: Mapping[str, bytes]

    def __truediv__(self, name: str) -> _InMemory:
        return _InMemory(tidy(name), upload(self.files, name).content)


def posted_case(text: str, file: str, files: Mapping[str, bytes]) -> Case:
    """The case, which can read the `files` and nothing else."""
    return parse_case(text, file, folder=cast(Path, _Uploads(files)))
