"""What each uploaded table was read as, before any forecast rests on it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from rebarlife.errors import InputError
from rebarlife.forecast.words.wording import label
from rebarlife.inputs.case import Case
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.observations.gathering import by_location, observations_of
from rebarlife.inputs.records.readings import read_readings
from rebarlife.inputs.schema.inspection import InspectionFile
from rebarlife.inputs.tables import Measurement, TableOptions
from rebarlife.web.messages import Item, Run, error_to_dict
from rebarlife.web.uploads.doubts import doubt, in_page_words
from rebarlife.web.uploads.inventory import elements_of, named_files
from rebarlife.web.uploads.names import checked, posted_case, tidy, upload
from rebarlife.web.uploads.preview import preview

Files = Mapping[str, bytes]

_NO_SD = re.compile(r"under \[inspection\], as in sd = \{ (\w+)")


class _Read(NamedTuple):
    """`named` are the other files that the table names, and `own` headers that mean themselves."""

    summary: Sequence[str] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    named: Sequence[str] = ()
    own: Sequence[str] = ()


def readings(run: Run) -> list[dict[str, Any]]:
    """Of the inventory, the gauge readings, or else each of the case's surveys."""
    files, options = checked(run.files), run.table.table_options()
    if run.analysis == "portfolio":
        read = partial(_inventory, run.table, files)
        return [_described(run.table.text("file"), files, options, read)]
    case = posted_case(run.text, run.file, files)
    if run.analysis == "monitor":
        name = case.parsed.monitoring and case.parsed.monitoring.readings
        read = partial(_gauges, case, files, options)
        return [_described(name, files, options, read)] if name else []
    return [
        _described(one.file, files, TableOptions(sheet=one.sheet), partial(_survey, case, one))
        for one in (case.parsed.inspection.files if case.parsed.inspection else ())
    ]


def _described(
    name: str, files: Files, options: TableOptions, reader: Callable[[], _Read]
) -> dict[str, Any]:
    if tidy(name) not in files:
        return {"is_missing": True}
    try:
        read, problem = reader(), None
    except InputError as error:
        read, problem = _Read(), _problem(error)
    notes, warnings = (
        [text.removeprefix(f"{name}: ") for text in texts] for texts in (read.notes, read.warnings)
    )
    return {
        "summary": read.summary,
        "notes": list(map(in_page_words, notes)),
        "doubts": [doubt(text[:1].upper() + text[1:]) for text in warnings],
        "problem": problem,
        "named": read.named,
        **preview(upload(files, name), options, notes, read.own),
    }


def _problem(error: InputError) -> dict[str, Any]:
    """`key` is the input that would put it right, if there is one."""
    if kind := _NO_SD.search(error.fix):
        text = f"The measurement error of the {label(kind[1])} readings is missing."
        return {"text": text, "choices": [], "key": f"inspection.sd.{kind[1]}"}
    if re.search(r"inspection\.built|--built|built = ", error.fix):
        text = "A date gives an age only with the construction date."
        return {"text": text, "choices": [], "key": "inspection.built"}
    is_place = error.key and not error.key.startswith(("--", "inspection.files"))
    place = f" (at {error.key})" * bool(is_place)
    placed = InputError(error.cause + place, error.fix)
    return doubt(str(error_to_dict(placed)["message"]))


def _survey(case: Case, entry: InspectionFile) -> _Read:
    assert case.parsed.inspection
    inspection = case.parsed.inspection.model_copy(update={"files": [entry]})
    parsed = case.parsed.model_copy(update={"inspection": inspection, "observation": []})
    read = observations_of(replace(case, parsed=parsed))
    return _Read(list(_by_kind(read.observations)), read.notes, read.warnings)


def _by_kind(observations: Sequence[Observation]) -> Iterator[str]:
    for kind in dict.fromkeys(one.kind for one in observations):
        own = [one for one in observations if one.kind == kind]
        parts = [f"{_count(len(own), 'reading')} at {_count(len(by_location(own)), 'location')}"]
        if measured := [one.value for one in own if isinstance(one.value, Measurement)]:
            for unit in dict.fromkeys(value.unit for value in measured):
                values = [value.value for value in measured if value.unit == unit]
                parts.append(f"{_span(values)} {unit.name}".rstrip())
        else:
            parts.append(f"{sum(one.value is True for one in own)} of them yes")
        if ages := [one.age for one in own if one.age is not None]:
            parts.append(f"at an age of {_span(ages)} years")
        yield f"{label(kind).capitalize()}: {', '.join(parts)}."


def _gauges(case: Case, files: Files, options: TableOptions) -> _Read:
    table, inspection = case.parsed.monitoring, case.parsed.inspection
    assert table
    assert table.readings
    built, ignore = inspection.built if inspection else None, (*table.ignore, *options.ignore)
    symptom, source = case.choices["monitoring.symptom"], upload(files, table.readings)
    read = read_readings(source, symptom, replace(options, built=built, ignore=ignore))
    ages = [float(age) for series in read.series for age in series.ages]
    counts = f"{_count(len(ages), 'reading')} at {_count(len(read.series), 'location')}"
    summary = f"{label(symptom).capitalize()}: {counts}, at an age of {_span(ages)} years."
    return _Read([summary], read.notes, read.warnings)


def _inventory(table: Item, files: Files) -> _Read:
    read = elements_of(table, files)
    summary = f"{_count(len(read.elements), 'element')}."
    # The notes leave out a column that is headed by its own name.
    own = (*read.keys, "age", "built", "consequence")
    return _Read([summary], read.notes, read.warnings, named_files(read, files), own)


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _span(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{value:.3g}" for value in (min(values), max(values))))
