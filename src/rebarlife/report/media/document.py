"""What a report holds, whatever its command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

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


class Action(NamedTuple):
    when: str
    what: str


@dataclass(frozen=True)
class PageOne:
    """What the client reads, below the verdict; its `grid` follows its `text`. Any may be left out.

    `warnings` are those that change a decision. `rests_on` is what the forecast rests on, and
    `unchecked` what it has not been checked against. A warning that is `reworded` for the client
    stands in the appendix as it was given. `subject` is what the headings call the result.
    """

    text: Sequence[str] = ()
    actions: Sequence[Action] = ()
    warnings: Sequence[str] = ()
    grid: Grid | None = None
    figure: Panel | None = None
    rests_on: Sequence[str] = ()
    unchecked: Sequence[str] = ()
    reworded: Mapping[str, str] = field(default_factory=dict)
    subject: str = "forecast"


@dataclass(frozen=True)
class Document:
    """Page one, the body's `sections` and the `appendix`.

    With a `page_one`, the `warnings` that it leaves open the appendix, under the headings of
    `warning_groups`; one that is in no group is shown all the same. Without it, they all follow
    the first section, where no reader can miss them. `project` has the fields of `[project]`.
    `spare_panels` are for `plot` alone: a report does not draw them.
    """

    kind: str
    name: str
    verdict: str
    sections: Sequence[Section]
    warnings: Sequence[str]
    targets_met: bool | None = None
    page_one: PageOne | None = None
    appendix: Sequence[Section] = ()
    warning_groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    project: Mapping[str, str] = field(default_factory=dict)
    spare_panels: Sequence[Panel] = ()

    @property
    def panels(self) -> list[Panel]:
        panels = [panel for part in (*self.sections, *self.appendix) for panel in part.panels]
        if first := self.page_one and self.page_one.figure:
            return [first, *(panel for panel in panels if panel is not first)]
        return panels

    @property
    def all_warnings(self) -> list[str]:
        """Each once, those of page one first."""
        first = self.page_one.warnings if self.page_one else ()
        grouped = (warning for group in self.warning_groups.values() for warning in group)
        return list(dict.fromkeys([*first, *self.warnings, *grouped]))
