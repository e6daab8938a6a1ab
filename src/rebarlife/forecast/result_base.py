"""What every result can do in a notebook."""

import textwrap
from collections.abc import Iterator
from dataclasses import is_dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

_LONGEST_REPR = 200


class Result:
    """The base of what an analysis returns, which is a dataclass with `repr=False`."""

    def to_frame(self, name: str | None = None) -> "DataFrame":
        """The table that a CSV file holds, or the workbook's sheet of this `name`."""
        frame: DataFrame = _views().frame(self, name)
        return frame

    def _repr_html_(self) -> str:
        markup: str = _views().html_view(self)
        return markup

    def __repr__(self) -> str:
        count = len(getattr(self, "warnings", ()))
        warned = f", {count} warning{'s' * (count > 1)}" if count else ""
        about = getattr(self, "verdict", "") or ", ".join(_plain_fields(self))
        about = textwrap.shorten(about, _LONGEST_REPR, placeholder=" …")
        return f"<{type(self).__name__}{warned}: {repr(about)[1:-1]}>"


def _plain_fields(result: object, prefix: str = "") -> Iterator[str]:
    for name, value in vars(result).items():
        if name == "case":
            yield value.name
        elif isinstance(value, float):
            yield f"{prefix}{name}={value:.4g}"
        elif isinstance(value, str | int) and name != "toml":
            yield f"{prefix}{name}={value}"
        elif is_dataclass(value):
            yield from _plain_fields(value, f"{name}.")


def _views() -> ModuleType:
    """The one way up to the report floor. Only a user's call takes it, and no analysis does."""
    return import_module("rebarlife.report.views")
