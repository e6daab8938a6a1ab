"""What the page sends. Nothing in it names a path, or sets how much work is done."""

from typing import Annotated, Literal

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from rebarlife.errors import InputError
from rebarlife.inputs.case import LARGEST_CASE_FILE
from rebarlife.inputs.values.quantity import FIXED, Spread

Short = Annotated[str, Field(max_length=1000)]
CaseText = Annotated[str, Field(max_length=LARGEST_CASE_FILE)]


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Entry(Message):
    """A quantity as the boxes of its field hold it. `spread` is an sd or a cov, by `measure`."""

    distribution: Short = FIXED
    mean: Short = ""
    unit: Short = ""
    measure: Spread = "sd"
    spread: Short = ""
    low: Short = ""
    high: Short = ""


class Months(Message):
    """The boxes of a field that has a value for each month."""

    values: Annotated[list[Short], Field(max_length=12)]
    unit: Short = ""


class CaseEdit(Message):
    """A case's `text`, or a file's `content`, and the fields that have changed since."""

    file: Short = "case.toml"
    text: CaseText = ""
    content: Base64Bytes | None = None
    changes: dict[Short, Entry | Months | Short | None] = Field(default_factory=dict)


class Run(Message):
    """An analysis of a case's `text`, or the fit of a table's `content` with its `options`."""

    analysis: Literal["assess", "design", "compare", "fit"]
    file: Short = "case.toml"
    text: CaseText = ""
    content: Base64Bytes = b""
    options: dict[Short, Short] = Field(default_factory=dict)
    report: bool = False


def error_to_dict(error: InputError) -> dict[str, str | None]:
    cause = error.cause
    if cause.partition(" ")[0].isalpha():
        cause = cause[0].upper() + cause[1:]
    return {"key": error.key, "message": f"{cause}. {error.fix}"}
