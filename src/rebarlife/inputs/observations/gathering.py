"""All that a case says was observed: its `[[observation]]` entries and `inspection.files`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.case import Case
from rebarlife.inputs.observations.areas import area_doubts, with_assumed_sd
from rebarlife.inputs.observations.doubts import doubts
from rebarlife.inputs.observations.entry import NO_SD, Observation, checked, require_sd
from rebarlife.inputs.observations.surveys import Read, read_observations
from rebarlife.inputs.observations.treated import treatment_doubts
from rebarlife.inputs.schema import inspection as schema
from rebarlife.inputs.schema.keys import ANY_NUMBER
from rebarlife.inputs.tables import Measurement, TableOptions, Upload
from rebarlife.inputs.tables.ages import age_on, date_of
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.sheets import MOST_BYTES
from rebarlife.inputs.tables.vocabulary import YES_OR_NO
from rebarlife.inputs.values.quantity import parse_quantity
from rebarlife.inputs.values.text import read_bytes

_LIMIT = re.compile(r" *(?:(<=?|≤)|>=?|≥)")


def observations_of(case: Case) -> Read:
    """Every observation, checked, with notes on how the files were read."""
    inspection = case.parsed.inspection or schema.Inspection()
    found: list[Observation] = []
    notes: list[str] = []
    warnings: list[str] = []
    with located(file=case.file):
        with located(key="inspection.built"):
            built = None if inspection.built is None else date_of(inspection.built)
        usual_sd = _usual_sd(inspection.sd)
        for number, entry in enumerate(case.parsed.observation, start=1):
            found.append(_inline(entry, f"observation[{number}]", case.file, built))
        seen = set()
        for number, file in enumerate(inspection.files, start=1):
            key = f"inspection.files[{number}]"
            read = _from_file(case, file, key, built)
            # The first note names the sheet and the columns.
            identity = case.path_of(file.file, key).resolve(), read.notes[0].removeprefix(file.file)
            if identity in seen:
                raise InputError("this table is listed twice", "List it once.", key)
            seen.add(identity)
            found += _with_state(read.observations, file.limit_state, key)
            notes += read.notes
            warnings += read.warnings
    found, assumed = with_assumed_sd([checked(one, usual_sd) for one in found])
    notes += assumed
    warnings += [*area_doubts(found), *treatment_doubts(case, found)]
    if start := inspection.from_depth:
        least = start.internal_mean * (1 - 1e-9)
        kept = [one for one in found if one.depth is None or one.depth >= least]
        if not kept:
            cause, key = "it leaves no observation", "inspection.from_depth"
            raise InputError(cause, "Give a smaller depth.", key, case.file)
        notes.append(f"Left out {len(found) - len(kept)} chloride readings above from_depth.")
        found = kept
    spots = by_location([one for one in found if one.kind not in schema.OF_AREAS])
    return Read(tuple(found), (*notes, *_shared(spots)), (*warnings, *doubts(spots)))


def by_location(observations: Sequence[Observation]) -> list[list[Observation]]:
    spots: dict[object, list[Observation]] = {}
    for number, one in enumerate(observations):
        spots.setdefault(one.location.casefold() if one.location else number, []).append(one)
    return list(spots.values())


def _with_state(found: Sequence[Observation], state: str | None, key: str) -> list[Observation]:
    if state and not any(one.kind == "damaged_share" for one in found):
        raise InputError("the file has no damaged_share", "Leave it out.", f"{key}.limit_state")
    return [
        replace(one, limit_state=state) if one.kind == "damaged_share" else one for one in found
    ]


def _measurement(raw: object, kind: str) -> Measurement:
    limit = _LIMIT.match(raw) if isinstance(raw, str) else None
    if isinstance(raw, Mapping):
        raise InputError("this cannot be a distribution", "Give one number with its unit.")
    bare = str(raw)[limit.end() :] if limit else raw
    quantity = parse_quantity(bare, schema.MEASURED[kind], ANY_NUMBER)
    if not limit:
        return Measurement(quantity.mean, quantity.unit)
    return Measurement(quantity.mean, quantity.unit, "below" if limit[1] else "above")


def _usual_sd(raw: object) -> dict[str, Measurement]:
    if raw is not None and not isinstance(raw, Mapping):
        fix = 'Write it as in sd = { cover = "2 mm" }.'
        raise InputError("this must name the kind of each error", fix, "inspection.sd")
    errors = {}
    for kind, value in (raw or {}).items():
        with located(key=f"inspection.sd.{kind}"[:100]):
            if kind not in schema.MEASURED:
                raise InputError("there is no such measurement", suggest(kind, schema.MEASURED))
            if kind == "potential":
                raise InputError(*NO_SD)
            errors[kind] = require_sd(_measurement(value, kind))
    return errors


def _inline(entry: schema.Observation, key: str, file: str, built: datetime | None) -> Observation:
    value: Measurement | bool | None
    with located(key=f"{key}.value"):
        if entry.kind in schema.MEASURED:
            value = _measurement(entry.value, entry.kind)
        elif (value := YES_OR_NO.get(str(entry.value).strip().lower().replace("í", "i"))) is None:
            raise InputError(f"{quoted(entry.value)} is neither yes nor no", "Write true or false.")
    with located(key=f"{key}.sd"):
        if entry.sd is not None and entry.kind in schema.FINDINGS:
            raise InputError("a yes or no has no sd", "Leave it out: findings count as certain.")
        if entry.sd is not None and entry.kind == "potential":
            raise InputError(*NO_SD)
        sd = None if entry.sd is None else _measurement(entry.sd, entry.kind)
    with located(key=key):
        age = age_on(entry.age, entry.date, built)
    if not isinstance(entry.location, str | int | None):
        raise InputError("this must be text", "Put it in quotes.", f"{key}.location")
    location = None if entry.location is None else " ".join(str(entry.location).split()) or None
    depth = entry.depth.internal_mean if entry.depth else None
    return Observation(
        entry.kind, location, age, depth, value, sd, file, key, limit_state=entry.limit_state
    )


def _from_file(case: Case, entry: schema.InspectionFile, key: str, built: datetime | None) -> Read:
    with located(key=key):
        age = age_on(entry.age, entry.date, built)
        if not isinstance(entry.sheet, str | int | None):
            raise InputError("this is no sheet", "Give its name or number.", f"{key}.sheet")
        try:
            content = read_bytes(case.path_of(entry.file, key), MOST_BYTES)
        except InputError as error:
            error.cause += f" ({quoted(entry.file)})"
            raise
    named = tuple(entry.columns.items()), tuple(entry.units.items())
    plain = entry.sheet, entry.decimal, entry.dates, built
    return _cached(Upload(entry.file, content), named, plain, tuple(entry.ignore), age)


@lru_cache(maxsize=8)
def _cached(
    source: Upload,
    named: tuple[tuple[tuple[str, str], ...], tuple[tuple[str, str], ...]],
    plain: tuple[str | int | None, str | None, str | None, datetime | None],
    ignore: tuple[str, ...],
    age: float | None,
) -> Read:
    """By content, since a sweep reads the same files for every variant."""
    sheet, decimal, dates, built = plain
    options = TableOptions(sheet=sheet, decimal=decimal, dates=dates, built=built, ignore=ignore)
    options = replace(options, columns=dict(named[0]), units=dict(named[1]))
    return read_observations(source, options, age)


def _shared(spots: Sequence[Sequence[Observation]]) -> Iterator[str]:
    if shared := [spot for spot in spots if len({one.file for one in spot}) > 1]:
        names = listed([quoted(spot[0].location) for spot in shared])
        yield f"Locations that several files name are taken to be the same spot: {names}."
