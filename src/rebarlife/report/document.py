"""What a report holds, whatever its command."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from rebarlife.report.cells import Grid
from rebarlife.report.figures.canvas import Panel


@dataclass(frozen=True)
class Section:
    """Shown in this order: `text`, `grids`, `panels`, `items` as a list, `code` as typed."""

    title: str
    text: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    panels: Sequence[Panel] = ()
    items: Sequence[str] = ()
    code: Sequence[str] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.grids or self.panels or self.items or self.code)


@dataclass(frozen=True)
class Document:
    """The warnings follow the first section, where no reader can miss them."""

    kind: str
    name: str
    verdict: str
    sections: Sequence[Section]
    warnings: Sequence[str]
    tone: Literal["met", "missed", "neutral"] = "neutral"

    @property
    def panels(self) -> list[Panel]:
        return [panel for section in self.sections for panel in section.panels]
