"""Uploaded files by name. A name is looked up among them, and is never opened as it stands."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import cast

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


class _Uploads:
    """Stands for a case's folder, so every variant of the case is held to the uploads too."""

    def __init__(self, files: Mapping[str, bytes], private: Path) -> None:
        self._files, self._private = files, private

    def __truediv__(self, name: str) -> Path:
        content = upload(self._files, name).content
        copy = self._private / str(list(self._files).index(tidy(name)))
        if not copy.exists():
            copy.write_bytes(content)
        return copy


@contextmanager
def posted_case(text: str, file: str, files: Mapping[str, bytes]) -> Iterator[Case]:
    """The case, which for this long can read the `files` and nothing else."""
    with TemporaryDirectory(prefix="rebarlife-") as private:
        yield parse_case(text, file, folder=cast(Path, _Uploads(files, Path(private))))
