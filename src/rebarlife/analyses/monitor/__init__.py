"""How long is left for an element whose cracks are watched, and when should it be repaired?"""

from collections.abc import Iterator
from dataclasses import replace

from rebarlife.analyses.monitor.doubts import fit_doubts
from rebarlife.analyses.monitor.expectation import Expectation
from rebarlife.analyses.monitor.gamma import gamma_result
from rebarlife.analyses.monitor.locations import location_warnings, outlooks
from rebarlife.analyses.monitor.process import estimate
from rebarlife.analyses.monitor.repair import repair_cautions, repair_result
from rebarlife.analyses.monitor.results import GammaResult, Monitoring
from rebarlife.analyses.monitor.symptom import symptom_result
from rebarlife.analyses.monitor.wording import amount, verdict
from rebarlife.chain import Chain
from rebarlife.chain.usage import audited_keys
from rebarlife.errors import InputError, located
from rebarlife.forecast.audit import input_entries, input_warnings, model_entries
from rebarlife.forecast.inspection.access import as_audited, is_inspected, update_of
from rebarlife.forecast.inspection.changes import extent, update_warnings
from rebarlife.forecast.words.doubts import inferred_from_widths, untested
from rebarlife.forecast.words.spalling import SPALLING_NOTE, SPALLING_WIDTH
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.case.validation import missing_key
from rebarlife.inputs.records.frames import SourceOrFrame, as_source
from rebarlife.inputs.records.readings import Readings, read_readings
from rebarlife.inputs.tables import Source, TableOptions
from rebarlife.inputs.tables.dates import AmbiguousDateError, parse_date
from rebarlife.probability.sampling.settings import Progress, Settings

__all__ = ["Monitoring", "monitor"]

_OWN_TABLES = ("monitoring.", "repair.")
_WIDEST_USUAL_SCATTER = 1.0
"""As the rate times the limit, which is 1 / CoV² of the symptom when its mean is at the limit."""


def monitor(
    case: Case,
    *,
    readings: "SourceOrFrame | None" = None,
    options: TableOptions | None = None,
    progress: Progress | None = None,
) -> Monitoring:
    """The gamma process, symptom reliability, remaining lives and repair age of a case.

    `readings` is a table that stands in for `monitoring.readings`, and `options` says how to
    read either; its date of construction is by default `inspection.built`. `progress` is called
    while the chain is sampled for a repair age.
    """
    read = _readings(case, None if readings is None else as_source(readings), options)
    with located(file=case.file):
        expected = Expectation(case) if "corrosion.rate" in case.quantities else None
        found = estimate(case, expected, read)
        limit = _limit(case, expected)
        gamma = gamma_result(case, found, expected, limit)
        symptom, symptom_warnings = symptom_result(case, expected, limit)
        repair, repair_warnings = repair_result(case, found.process, limit, progress)
        chain, update_notes, update_doubts = _observed(case, expected, found.known.trend is None)
    locations, ahead = outlooks(case, read.series if read else (), found, symptom, limit)
    own = [key for key in (*case.quantities, *case.choices) if key.startswith(_OWN_TABLES)]
    own_numbers = {key: case.quantities[key] for key in own if key in case.quantities}
    audited = [*audited_keys(chain), *own] if chain else own
    method_warnings = [*_cautions(case, expected, gamma, limit), *symptom_warnings]
    asks_only_for_repair = "repair.limit_state" in case.choices and "monitoring" not in case.tables
    if asks_only_for_repair and not (read or any(gamma.trend.values)):
        # Neither method was asked for, and neither has a figure to warn about.
        method_warnings = []
    is_of_widths = case.choices["monitoring.symptom"] == "crack_width"
    return Monitoring(
        case=case,
        verdict=verdict(case, limit, gamma, locations, repair),
        watched=case.choices["monitoring.symptom"],
        measure=case.choices["crack_width.measure"],
        limit=limit,
        gamma=gamma,
        symptom=symptom,
        repair=repair,
        locations=locations,
        years_ahead=ahead,
        models=model_entries(case, audited),
        inputs=input_entries(case, audited),
        notes=(*(read.notes if read else ()), *update_notes, *_spalling(gamma)),
        warnings=(
            *(input_warnings(expected.chain) if expected else ()),
            *(doubt for key, value in own_numbers.items() for doubt in doubts(key, value)),
            *(read.warnings if read else ()),
            *update_doubts,
            *untested(case.choices["monitoring.symptom"]),
            *(inferred_from_widths(case) if read and expected and is_of_widths else ()),
            *found.warnings,
            *fit_doubts(case, found, read),
            *method_warnings,
            *location_warnings(case, locations, limit),
            *repair_warnings,
            *repair_cautions(case, repair, locations),
        ),
    )


def _readings(case: Case, source: Source | None, options: TableOptions | None) -> Readings | None:
    table = case.parsed.monitoring
    if source is None and table and table.readings is not None:
        source = case.path_of(table.readings, "monitoring.readings")
    if source is None:
        return None
    options = options or TableOptions()
    options = replace(options, ignore=(*(table.ignore if table else ()), *options.ignore))
    inspection = case.parsed.inspection
    if options.built is None and inspection and inspection.built is not None:
        # Checked here, so that an error names the key and not the option.
        with located(file=case.file, key="inspection.built"):
            _check_date(inspection.built)
        options = replace(options, built=inspection.built)
    return read_readings(source, case.choices["monitoring.symptom"], options)


def _check_date(written: object) -> None:
    try:
        parse_date(written, None)
    except AmbiguousDateError as error:
        raise InputError(error.cause, "Write it as in 2020-04-03.") from None


def _observed(
    case: Case, expected: Expectation | None, is_fitted: bool
) -> tuple[Chain | None, list[str], list[str]]:
    """The chain as it is audited, and the notes and warnings on the case's observations."""
    if expected is None:
        unused = "Without corrosion.rate the case's observations are not used."
        return None, [], [unused] * is_inspected(case)
    update = update_of(expected.chain, Settings())
    if update is None:
        return expected.chain, [], []
    note = f"The chain's inputs are updated with {extent(update)}."
    note += " The trend rests on the readings alone." * is_fitted
    warnings = list(update_warnings(update, Settings()))
    return as_audited(expected.chain, update), [*update.read.notes, note], warnings


def _spalling(gamma: GammaResult) -> Iterator[str]:
    if gamma.spalling_age is not None:
        yield f"{SPALLING_NOTE} The trend is past it at an age of {years(gamma.spalling_age)}."


def _limit(case: Case, expected: Expectation | None) -> float:
    if given := case.quantities.get("monitoring.limit"):
        return given.internal_mean
    if case.choices["monitoring.symptom"] == "crack_width":
        return case.quantities["crack_width.limit"].median
    if expected is None:
        raise missing_key("monitoring.limit", needed_by="bond loss without corrosion.rate")
    return expected.bond_limit()


def _cautions(
    case: Case, expected: Expectation | None, gamma: GammaResult, limit: float
) -> Iterator[str]:
    if gamma.rate is None:
        yield (
            "There is no gamma process, and so no pf or remaining-life distribution. Give "
            "monitoring.gamma_rate, or enough monitoring.readings to fit it to."
        )
    elif gamma.rate * limit < _WIDEST_USUAL_SCATTER:
        yield (
            "With this gamma rate the symptom's standard deviation exceeds its mean at the limit, "
            "so a few large jumps make all the growth. Check the rate, the limit and their units."
        )
    if not any(gamma.trend.values):
        yield (
            f"The trend never leaves zero within {years(case.horizon)}. A pf of 0 then only says "
            "that the median element does not crack: use assess for the chance that it does."
        )
    elif expected and expected.chain.random_keys and gamma.trend.source == "chain":
        yield (
            "The trend is the chain at its median inputs, so the gamma process leaves out their "
            "scatter, and its pf may be far below that of assess."
        )
    if expected and expected.is_partial:
        yield "The structure is partly cracked: the chain's trend is where it corrodes first."
    if case.choices["monitoring.symptom"] == "crack_width" and limit > SPALLING_WIDTH:
        yield (
            f"The limit is above {amount(SPALLING_WIDTH, 'crack_width')}, so the cover is likely "
            "to have spalled before it is reached."
        )
