"""What a report holds, whatever its command."""

from collections.abc import Sequence
from dataclasses import dataclass

from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.grid import Grid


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
    def panel_rows(self) -> list[list[Panel]]:
        """A wide panel by itself, and the others in pairs."""
        rows: list[list[Panel]] = []
        for panel in self.panels:
            if panel.wide or not rows or len(rows[-1]) == 2 or rows[-1][0].wide:
                rows.append([])
            rows[-1].append(panel)
        return rows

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
    targets_met: bool | None = None

    @property
    def panels(self) -> list[Panel]:
        return [panel for section in self.sections for panel in section.panels]
