"""From a run's tallies to an assessment, with its verdict, audit and warnings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from rebarlife.chain import Chain
from rebarlife.forecast.audit import input_warnings, inputs_used, models_used
from rebarlife.forecast.deferred import deferred
from rebarlife.forecast.histories import damage_histories, ingress_history
from rebarlife.forecast.inspection.access import as_audited, is_inspected
from rebarlife.forecast.results import Assessment, LimitStateResult
from rebarlife.forecast.sampling import LifeTally, typical_draws
from rebarlife.forecast.summary import sampling_warnings
from rebarlife.forecast.words.doubts import inferred_from_widths, untested
from rebarlife.forecast.words.wording import governing, judged, verdict
from rebarlife.probability.sampling.settings import Settings


def with_histories(result: Assessment, chain: Chain) -> Assessment:
    z = cache(partial(typical_draws, chain, result.settings))
    if is_inspected(chain.case):
        # Now, since it reads the tables.
        z()
    return replace(
        result,
        histories=deferred(lambda: damage_histories(chain, z())),
        ingress=deferred(lambda: ingress_history(chain, z())),
    )


def assessment(
    tally: LifeTally,
    settings: Settings,
    states: Mapping[str, LimitStateResult],
    warnings: Sequence[str] = (),
) -> Assessment:
    chain, update = as_audited(tally.chain, tally.update), tally.update
    sentence = verdict(chain.case, states)
    if update:
        # Late, so that other cases do not wait for the table reader to load.
        from rebarlife.forecast.inspection.changes import extent, update_warnings

        sentence = f"{sentence[:-1]} (updated with {extent(update)})."
        warnings = (*update_warnings(update, settings), *warnings)
        if "crack_width.measure" in update.evidence.keys:
            warnings = (*warnings, *inferred_from_widths(chain.case))
    return Assessment(
        case=chain.case,
        method=tally.method,
        samples=tally.count,
        settings=settings,
        verdict=sentence,
        limit_states=states,
        models=models_used(chain),
        inputs=inputs_used(chain),
        warnings=(
            *input_warnings(chain),
            *untested(governing(judged(chain.case, states))),
            *sampling_warnings(states, tally.count, settings.tolerance, updated=bool(update)),
            *warnings,
        ),
    )
