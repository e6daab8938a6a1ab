"""Running an analysis with the command line's default settings, and keeping the last few."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from rebarlife.analyses.assess import assess
from rebarlife.analyses.choose import choose
from rebarlife.analyses.compare import compare
from rebarlife.analyses.design import Design, design
from rebarlife.analyses.monitor import monitor
from rebarlife.forecast.results import Assessment
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.overrides import apply_overrides
from rebarlife.inputs.case.validation import parse_toml
from rebarlife.inputs.case.writing import value_at
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report.assess.extent import extent_grids
from rebarlife.report.assess.surface import extent_panels, potential_maps
from rebarlife.report.media.canvas import Panel
from rebarlife.report.media.document import Document, Section
from rebarlife.report.outputs import document_of
from rebarlife.web.messages import Run
from rebarlife.web.uploads.inventory import ranked
from rebarlife.web.uploads.names import checked, posted_case, upload
from rebarlife.web.uploads.profiles import fit_upload

MOST_KEPT = 8
_COVER = "element.cover"
_PRESENTATION = {"report", "gives", "figure", "narrow", "ticket"}


class Outcome(NamedTuple):
    """`findings` are what may be taken into the case. `extent` has a tab of its own."""

    result: object
    document: Document
    findings: Mapping[str, object]
    extent: Sequence[Section] = ()

    @property
    def panels(self) -> list[Panel]:
        """In the order by which the page asks for them."""
        return [*self.document.panels, *(panel for part in self.extent for panel in part.panels)]


class Recent:
    """Spares a figure or a report the run. Each request still brings all that its answer needs."""

    def __init__(self) -> None:
        self._kept: OrderedDict[bytes, Outcome] = OrderedDict()
        self._lock = threading.Lock()

    def outcome(self, run: Run, progress: Progress) -> Outcome:
        # A ranking counts its ages from this year.
        asked = f"{date.today().year}{run.model_dump_json(exclude=_PRESENTATION)}"
        key = hashlib.sha256(asked.encode()).digest()
        progress(0, 0)
        outcome = self._kept.get(key) or _analysed(run, progress)
        with self._lock:
            self._kept[key] = outcome
            self._kept.move_to_end(key)
            if len(self._kept) > MOST_KEPT:
                self._kept.popitem(last=False)
        return outcome


def _analysed(run: Run, progress: Progress) -> Outcome:
    if run.analysis == "fit":
        fitted = fit_upload(run.file, run.content, run.options)
        return Outcome(fitted, document_of(fitted), fitted.chloride)
    files = checked(run.files)
    case = posted_case(run.text, run.file, files)
    result = _result(run, case, files, progress)
    findings = _solved_cover(result) if isinstance(result, Design) else {}
    return Outcome(result, document_of(result), findings, _extent(result))


def _result(run: Run, case: Case, files: Mapping[str, bytes], progress: Progress) -> object:
    match run.analysis:
        case "compare":
            return compare(case, progress=progress)
        case "choose":
            return choose(case, progress=progress)
        case "design":
            return design(case, _COVER, progress=progress)
        case "portfolio":
            return ranked(case, run.table, files, progress)
        case "monitor":
            name = case.parsed.monitoring and case.parsed.monitoring.readings
            readings, options = upload(files, name) if name else None, run.table.table_options()
            return monitor(case, readings=readings, options=options, progress=progress)
    return assess(case, progress=progress)


def _extent(result: object) -> list[Section]:
    if not (isinstance(result, Assessment) and result.extent):
        return []
    panels = [*extent_panels(result), *potential_maps(result)]
    return [Section("", grids=list(extent_grids(result)), panels=panels)]


def _solved_cover(solved: Design) -> dict[str, object]:
    if solved.value is None:
        return {}
    change = {f"{_COVER}.mean": solved.value}
    document = apply_overrides(parse_toml(solved.case.text), change, value_at)
    return {_COVER: value_at(document, _COVER)}
