"""What the page sends. Nothing in it names a path, or sets how much work is done."""

from typing import Annotated, Literal

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from rebarlife.errors import InputError
from rebarlife.inputs.case import LARGEST_CASE_FILE
from rebarlife.inputs.tables import TableOptions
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


Shown = Entry | Months | Short | None


class Item(Message):
    """An entry of one of a case's lists, or what is said about a table that the case does not list.

    `origin` is its place in the case's text, if it has one. An option has `settings` and
    `treatments`, and a table has `columns`, `units` and `ignore`.
    """

    origin: int | None = None
    fields: dict[Short, Shown] = Field(default_factory=dict)
    settings: dict[Short, Shown] = Field(default_factory=dict)
    treatments: list["Item"] = Field(default_factory=list)
    columns: dict[Short, Short] = Field(default_factory=dict)
    units: dict[Short, Short] = Field(default_factory=dict)
    ignore: list[Short] = Field(default_factory=list)

    def text(self, name: str) -> str:
        shown = self.fields.get(name)
        return shown.strip() if isinstance(shown, str) else ""

    def table_options(self) -> TableOptions:
        return TableOptions(
            sheet=self.text("sheet") or None,
            columns=self.columns,
            units=self.units,
            decimal=self.text("decimal") or None,
            dates=self.text("dates") or None,
            ignore=self.ignore,
        )


class CaseEdit(Message):
    """A case's `text`, or a file's `content`, and the fields that have changed since."""

    file: Short = "case.toml"
    text: CaseText = ""
    content: Base64Bytes | None = None
    changes: dict[Short, Shown | list[Item]] = Field(default_factory=dict)


class Run(Message):
    """An analysis of a case's `text`, or the fit of a table's `content` with its `options`.

    `files` are the uploads by name, and `table` is about the inventory or the gauge readings.
    `gives` is the form of the answer; a `figure` may be drawn `narrow`, for a phone.
    `ticket` is a name by which to ask for the progress.
    """

    analysis: Literal["assess", "design", "compare", "fit", "choose", "monitor", "portfolio"]
    file: Short = "case.toml"
    text: CaseText = ""
    content: Base64Bytes = b""
    options: dict[Short, Short] = Field(default_factory=dict)
    report: bool = False
    files: dict[Short, Base64Bytes] = Field(default_factory=dict)
    table: Item = Item()
    gives: Literal["opening", "outline", "figure", "html", "pdf", "xlsx"] = "opening"
    figure: Annotated[int, Field(ge=0)] = 0
    narrow: bool = False
    ticket: Short = ""


Tables = dict[Literal["monitor", "portfolio"], Item]


class Job(Message):
    """All that is open on the page."""

    file: Short
    text: CaseText
    files: dict[Short, Base64Bytes] = Field(default_factory=dict)
    tables: Tables = Field(default_factory=dict)


class Contents(Message):
    """What a ZIP says of itself: which file is the case, and what that has no key for."""

    case: Short
    tables: Tables = Field(default_factory=dict)


class Packed(Message):
    content: Base64Bytes


def error_to_dict(error: InputError) -> dict[str, str | None]:
    cause = error.cause
    if cause.partition(" ")[0].isalpha():
        cause = cause[0].upper() + cause[1:]
    return {"key": error.key, "file": error.file, "message": f"{cause}. {error.fix}"}
