"""Which of a case's options is cheapest over the years?"""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rebarlife.analyses.choose.chances import chances_cheapest
from rebarlife.analyses.choose.checks import option_warnings, require_future
from rebarlife.analyses.choose.results import Choice, Weighed
from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.forecast.assembly import assessment
from rebarlife.forecast.costs.prices import Prices, through_period
from rebarlife.forecast.costs.tally import cost_warnings, is_open, shown_states, tally_costs
from rebarlife.forecast.inspection.access import as_audited, study_warnings, update_of
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.summary import sampling_warnings
from rebarlife.forecast.variants import merged_warnings
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.options import AS_IT_IS, Option
from rebarlife.probability.sampling.settings import Progress, Settings

_FEW_FAILURES = 25


def choose(
    case: Case,
    *,
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Choice:
    """Forecast and cost the case as it is and each `[[option]]`, on the same draws.

    Each cost is found to a relative standard error of half the `tolerance`.
    """
    settings = Settings("sobol", samples, tolerance, seed).require()
    if not case.options:
        fix = 'Add an [[option]] with a name; "rebarlife example deck-repair" has some.'
        raise InputError("there is nothing to choose from", fix, "option", case.file)
    options = [Option(0, AS_IT_IS, 0.0, {}, (), case.options[0].inherited), *case.options]
    chains = [Chain(through_period(case))]
    prices = [Prices.of(chains[0])]
    update = update_of(chains[0], settings)
    for option in case.options:
        with option.named():
            chains.append(Chain(chains[0].case.with_overrides(option.overrides)))
            prices.append(Prices.of(chains[-1], option.cost))
            require_future(option, chains[-1], prices[-1], update)

    method = "sobol" if any(chain.random_keys for chain in chains) else "deterministic"
    tallies = [LifeTally(chain, method, update) for chain in chains]
    pairs = list(zip(tallies, prices, strict=True))
    costs = tally_costs(pairs, settings, progress, settle_targets=True)
    totals = [cost.total for cost in costs]
    chances = chances_cheapest(chains, prices, totals, settings)
    margins = [min(totals[:row] + totals[row + 1 :]) - own for row, own in enumerate(totals)]
    results = [_assessed(tally, settings) for tally in tallies]
    entries = tuple(map(Weighed, options, results, prices, costs, *chances, margins))

    of_update = _update_warnings(tallies[0], results[0])
    decisive = (
        *(
            warning
            for entry in entries[1:]
            for warning in option_warnings(entry.option, entry.prices, case)
        ),
        *merged_warnings((e.name, _doubts(e, tolerance)) for e in entries),
        *_without_scatter(entries),
        *(w for w in of_update if update and w not in update.read.warnings),
    )
    updated = (*study_warnings(update, ()), *of_update)
    others = merged_warnings((entry.name, entry.assessment.warnings) for entry in entries)
    return Choice(case, entries, tuple(dict.fromkeys((*decisive, *updated, *others))), decisive)


def _assessed(tally: LifeTally, settings: Settings) -> Assessment:
    """The draws serve the costs, so a pf need not be precise, but its target must be shown."""
    states = shown_states(tally, settings.tolerance)
    # The observations are checked once, and not again for each option.
    unchecked = copy.copy(tally)
    unchecked.chain, unchecked.update = as_audited(tally.chain, tally.update), None
    result = assessment(unchecked, settings, states)
    of_pf = set(sampling_warnings(states, tally.count, settings.tolerance))
    return replace(result, warnings=tuple(w for w in result.warnings if w not in of_pf))


def _update_warnings(tally: LifeTally, unchecked: Assessment) -> list[str]:
    if tally.update is None:
        return []
    states, settings = unchecked.limit_states, unchecked.settings
    of_pf = sampling_warnings(states, tally.count, settings.tolerance, updated=True)
    known = {*unchecked.warnings, *of_pf}
    return [w for w in assessment(tally, settings, states).warnings if w not in known]


def _doubts(entry: Weighed, tolerance: float) -> Iterator[str]:
    yield from cost_warnings(entry.prices, entry.present, tolerance)
    count = entry.assessment.samples
    for name, state in entry.judged.items():
        if is_open(state):
            yield (
                f"{name}: {count:,} draws cannot show whether its target is met. Ask for a "
                "smaller tolerance, or use assess, which seeks out rare failures."
            )
        elif state.pf_error and state.service_life and state.target_pf * count < _FEW_FAILURES:
            yield f"{name}: few draws fail as early as the service life, so it is rough."


def _without_scatter(entries: Sequence[Weighed]) -> Iterator[str]:
    states = [entry.assessment.limit_states[entry.prices.limit_state] for entry in entries]
    if all(state.method == "deterministic" for state in states):
        yield (
            "Nothing behind the repairs is random, so all spots fail on one day, and a cost jumps "
            "when a repair moves past the end of cost.period. Give the inputs their scatter."
        )
