"""The sections of an appendix: the method, the inputs and models, and how to run it again."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING

from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import key_title
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.writing import as_typed
from rebarlife.report.common import cells, references
from rebarlife.report.common.tables import inputs_table
from rebarlife.report.media.document import Section
from rebarlife.version import __version__

if TYPE_CHECKING:
    from rebarlife.analyses.monitor.results import Monitoring

_PRESETS = "Values marked preset are for orientation, until tests replace them."


def method(result: Assessment, *more: str) -> Section:
    return Section("Method", items=[cells.how_computed(result), *more])


def audit(
    results: Sequence["Assessment | Monitoring"], varied: Sequence[str] = ()
) -> Iterator[Section]:
    """Inputs and models. A key whose value differs between the results is shown as varied."""
    values: dict[tuple[str, ...], tuple[str, ...]] = {}
    for table in map(inputs_table, results):
        for key, value, source in table.rows:
            name = (key, value) if key == "correlation" else (key,)
            same = values.get(name, (key, value))[1] == value and key not in varied
            values[name] = (key, value if same else "varied", source)
    rows = [(key_title(row[0]), *row) for row in values.values()]
    inputs = table._replace(headers=("Input", "Key", "Value", "Source"), rows=rows)
    models = references.models(results)
    has_presets = any(source.startswith("preset") for *_, source in inputs.rows)
    yield Section("Inputs", [_PRESETS] * has_presets, [inputs])
    yield Section("Models", grids=[models], items=references.works_cited(models, inputs))


def rerun_sampled(case: Case, result: Assessment, command: str, *options: str) -> Section:
    asked = {name: value for name, value in vars(result.settings).items() if value is not None}
    settings = [word for name, value in asked.items() for word in (f"--{name}", str(value))]
    return rerun(case, [command], *options, *settings)


def rerun(case: Case, command: Sequence[str], *options: str) -> Section:
    file = PurePath(case.file).name
    changes = [word for item in _assignments(case.overrides) for word in ("--set", item)]
    line = shlex.join(["rebarlife", *command, file, *changes, *options])
    text = f"With rebarlife {__version__}, save the case below as {file} and run this command."
    if command[0] in ("monitor", "portfolio") or "inspection" in case.tables:
        text += " Put its tables beside it, and add any options that were needed to read them."
    return Section("To run it again", [text], code=[line, case.text])


def _assignments(overrides: Mapping[str, object]) -> Iterator[str]:
    return (f"{key}={as_typed(value)}" for key, value in overrides.items())
