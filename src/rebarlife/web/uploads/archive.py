"""A case and its files as one ZIP. Nothing is unpacked to a disk."""

import base64
import io
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import Any

from pydantic import ValidationError

from rebarlife.errors import InputError, located, quoted
from rebarlife.inputs.case import LARGEST_CASE_FILE
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.values.text import decode, within_size
from rebarlife.web.guards import LARGEST_UPLOAD, LARGEST_UPLOADS
from rebarlife.web.messages import Contents, Job, Packed
from rebarlife.web.uploads.names import checked, inside, require_room

_CONTENTS = "rebarlife.json"
_LITTER = ("__MACOSX", ".DS_Store", "Thumbs.db")
_LARGEST_CONTENTS = 100_000
# The other methods unpack a whole block at once, however little is asked for.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def packed(job: Job) -> bytes:
    """Unpacked, the case finds its tables from the command line too."""
    files, case = checked(job.files), inside(job.file)
    while case in files or case == _CONTENTS:
        case = f"base-{case}"
    contents = Contents(case=case, tables=job.tables).model_dump_json(exclude_defaults=True)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {case: job.text.encode(), **files, _CONTENTS: contents}.items():
            archive.writestr(name, content if isinstance(content, bytes) else str(content))
    return buffer.getvalue()


def unpacked(message: Packed) -> dict[str, Any]:
    """The job in a ZIP that was saved here, or made by hand from a case's folder."""
    try:
        files = _members(message.content)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OverflowError):
        fix = "Make a new one from the case and its tables."
        raise InputError("the ZIP is damaged, or needs a password", fix) from None
    contents, folder = _contents(files)
    if contents.case not in files:
        raise InputError(f"the ZIP lacks its case, {quoted(contents.case)}", "Add that file.")
    with located(key=contents.case):
        text = decode(within_size(files.pop(contents.case), LARGEST_CASE_FILE))
    beside = checked({name.removeprefix(folder): content for name, content in files.items()})
    return {
        "file": PurePosixPath(contents.case).name,
        "text": text,
        "files": {name: base64.b64encode(content).decode() for name, content in beside.items()},
        "tables": contents.model_dump()["tables"],
    }


def _members(content: bytes) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and set(member.filename.split("/")).isdisjoint(_LITTER)
        ]
        # The case and the list of contents come on top of the files.
        declared = sum(member.file_size for member in members)
        require_room(len(members) - 2, declared - LARGEST_CASE_FILE - _LARGEST_CONTENTS)
        for member in members:
            name = inside(member.filename)
            if name in files:
                raise InputError(f"the ZIP holds {quoted(name)} twice", "Keep one of them.")
            if member.compress_type not in _METHODS:
                cause = f"{quoted(name)} is packed in a way that the page does not read"
                raise InputError(cause, "Pack it with the usual method, Deflate.")
            with located(key=name), archive.open(member) as file:
                files[name] = within_size(file.read(LARGEST_UPLOADS), LARGEST_UPLOAD)
    return files


def _contents(files: dict[str, bytes]) -> tuple[Contents, str]:
    """What the ZIP says of itself, which is taken out of `files`; and the folder of its case."""

    def folder_of(name: str) -> str:
        return name[: name.rfind("/") + 1]

    if said := next((name for name in files if PurePosixPath(name).name == _CONTENTS), None):
        try:
            contents = Contents.model_validate_json(files.pop(said))
        except ValidationError:
            raise InputError(f"{_CONTENTS} is damaged", "Take it out of the ZIP.") from None
        folder = folder_of(said)
        return Contents(case=folder + contents.case, tables=contents.tables), folder
    cases = [name for name in files if name.lower().endswith(".toml")]
    highest = min((name.count("/") for name in cases), default=0)
    cases = [name for name in cases if name.count("/") == highest]
    if len(cases) != 1:
        found = f"several cases: {listed(list(map(quoted, cases)))}" if cases else "no case"
        raise InputError(f"the ZIP holds {found}", "Pack one .toml file with its tables.")
    return Contents(case=cases[0]), folder_of(cases[0])
