"""Putting a report together: page one for the client, the body, and the appendix."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache

from rebarlife.forecast.words.labels import in_plain_words
from rebarlife.inputs.records.packed import OnDemand
from rebarlife.report.common.triage import triage
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Document, PageOne, Section


class _WhenAsked(OnDemand[Panel]):
    """Only `plot` asks for the spare panels, and some need curves that take time."""

    def __init__(self, panels: Iterable[Panel]) -> None:
        self._listed = cache(lambda: list(panels))

    def __len__(self) -> int:
        return len(self._listed())

    def item(self, index: int) -> Panel:
        return self._listed()[index]


def for_client(
    kind: str,
    name: str,
    verdict: str,
    warnings: Sequence[str],
    page_one: PageOne,
    sections: Iterable[Section],
    appendix: Iterable[Section],
    *,
    targets_met: bool | None = None,
    spare_panels: Iterable[Panel] = (),
    answered: Collection[str] = (),
) -> Document:
    """The warnings that may change a decision go to page one, and the rest to the appendix.

    So do those that page one has `answered` by what it shows.
    """
    decisive, routine = triage(warning for warning in warnings if warning not in answered)
    reworded = {warning: in_plain_words(warning) for warning in decisive}
    return Document(
        kind,
        name,
        verdict,
        list(sections),
        warnings,
        targets_met,
        replace(page_one, warnings=decisive, reworded=reworded),
        list(appendix),
        routine,
        spare_panels=_WhenAsked(spare_panels),
    )
