"""The file that keeps finished batches. docs/how-to/portfolio.md has its format.

It is only ever appended to, and each record has a checksum, so a kill costs one record at most.
"""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rebarlife.analyses.portfolio.batches import BatchResult, Job
from rebarlife.errors import InputError
from rebarlife.forecast.words.wording import judged

FORMAT = 1
_MARK = b"rebarlife portfolio resume, format "
_HEADING = b"%s%d\n" % (_MARK, FORMAT)
# The order in records that name no limit states. It stays, whatever the schema gains.
_UNNAMED = ("depassivation", "cover_cracking", "crack_width", "bond_loss", "section_loss")


class ResumeFile:
    """`others` counts the records of other runs that `finished` has passed over."""

    def __init__(self, path: Path, job: Job) -> None:
        self.others = 0
        self._path = path
        self._job = job
        self._fingerprint = job.fingerprint()

    def finished(self) -> Iterator[BatchResult]:
        """This run's batches. Refuses a file that is something else, before anything is added."""
        with self._explained():
            if not self._path.exists():
                return
            with self._path.open("rb") as file:
                self._require_heading(file.readline(200))
                for line in file:
                    if (record := _intact(line)) is None:
                        continue
                    if record["run"] == self._fingerprint:
                        yield self._with_names(record["result"])
                    else:
                        self.others += 1

    def add(self, result: BatchResult) -> None:
        record = {"run": self._fingerprint, "result": result}
        text = json.dumps(record, separators=(",", ":"), allow_nan=False).encode()
        with self._explained(), self._path.open("ab") as file:
            # A line break before each record sets it apart from one that a kill cut short.
            heading = _HEADING[file.seek(0, os.SEEK_END) :]
            file.write(b"%s\n%08x %s" % (heading, zlib.crc32(text), text))

    def _with_names(self, result: BatchResult) -> BatchResult:
        """The first release kept neither the limit states' names nor which of them are judged."""
        if result.get("limit_states"):
            return result
        result["limit_states"] = list(_UNNAMED)
        for element, row in zip(self._job.rows_of(result["batch"]), result["rows"], strict=True):
            if "error" not in row:
                base = self._job.bases[element.case].case()
                case = base.with_overrides(self._job.overrides_of(element))
                row["names"] = list(_UNNAMED[: len(row["states"])])
                row["judged"] = list(judged(case, dict.fromkeys(row["names"])))
        return result

    def _require_heading(self, line: bytes) -> None:
        if _HEADING.startswith(line):
            return
        number = line.removeprefix(_MARK).strip()
        if line.startswith(_MARK) and number.isdigit() and int(number) > FORMAT:
            raise InputError(
                f"this resume file is in format {int(number)}, and this rebarlife reads up to "
                f"format {FORMAT}",
                "Upgrade rebarlife, or delete the file to start again.",
                file=str(self._path),
            )
        raise InputError(
            "finished rows are kept under this name, but the file there is something else",
            "Move it away, or choose another name for the output.",
            file=str(self._path),
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"finished rows cannot be kept here ({(error.strerror or str(error)).lower()})",
                "Make room, or choose another place for the output.",
                file=str(self._path),
            ) from None


def _intact(line: bytes) -> Any:
    checksum, _, text = line.rstrip().partition(b" ")
    return json.loads(text) if text and checksum == b"%08x" % zlib.crc32(text) else None
