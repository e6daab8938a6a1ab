"""Which value of one input just meets all the targets?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from rebarlife.analyses.design.eurocode import EurocodeCover, eurocode_cover
from rebarlife.analyses.design.variable import Variable
from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.forecast.assembly import assessment, with_histories
from rebarlife.forecast.inspection.access import study_warnings, update_of
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import Assessment, heading
from rebarlife.forecast.sampling import LifeTally, Plan, plan
from rebarlife.forecast.summary import limit_states
from rebarlife.forecast.variants import cover_as_built
from rebarlife.forecast.words.doubts import untested
from rebarlife.forecast.words.wording import (
    chance,
    is_certain,
    judged,
    label,
    onset,
    percent,
    years,
)
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.probability.sampling.settings import PLAIN_BUDGET, POINT_METHODS, Progress, Settings

_SCAN_VALUES = 10
_SCAN_DRAWS = 4096
_SCAN_TOLERANCE = 0.25
_SCAN_NOISE = 0.3
"""A scanned margin nearer to 0 than this may have the wrong sign."""
_DIGITS = 4
_STEPS = 12
_COVER = "element.cover"


@dataclass(frozen=True, repr=False)
class Design(Result):
    """`value` is None if no value, or every value, meets the targets, or the draws cannot tell.

    `assessment` is at `best`: that is `value`, or else the nearest to the targets that was found.
    `bound` says whether `value` is a "minimum" or a "maximum". `scan` holds the values first
    tried, each with the least excess of beta over its target. `eurocode_cover` stands beside
    the design of a cover in an exposure class.
    """

    case: Case
    key: str
    value: float | None
    value_error: float | None
    unit: str
    bound: str | None
    best: float
    governing: str
    verdict: str
    assessment: Assessment
    scan: tuple[tuple[float, float], ...]
    warnings: tuple[str, ...]
    eurocode_cover: EurocodeCover | None = None

    def to_dict(self) -> dict[str, Any]:
        result = self.assessment
        names = ("verdict", "key", "value", "value_error", "unit", "bound", "best", "governing")
        return (
            heading(self.case, result.method, result.samples, result.seed)
            | {name: getattr(self, name) for name in names}
            | {"eurocode_cover": self.eurocode_cover and asdict(self.eurocode_cover)}
            | {"assessment": result.to_dict(), "warnings": list(self.warnings)}
        )


def design(
    case: Case,
    solve: str,
    *,
    method: str = "auto",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Design:
    """Find the value of the key `solve` (its mean, if random) that just meets every target."""
    settings = Settings(method, samples, tolerance, seed).require(POINT_METHODS)
    found = _searched(case, solve, settings, progress)
    is_cover = found.key in (_COVER, f"{_COVER}.mean")
    found = replace(found, eurocode_cover=eurocode_cover(case) if is_cover else None)
    as_built = cover_as_built(case, [_COVER] * is_cover)
    warnings = (*_below_eurocode(found), *as_built, *found.warnings, *untested(found.governing))
    return replace(found, warnings=tuple(dict.fromkeys(warnings)))


def _below_eurocode(found: Design) -> Iterator[str]:
    if not (code := found.eurocode_cover):
        return
    least = found.value
    if least is None and all(margin >= 0 for _, margin in found.scan):
        least = found.scan[0][0]
    if least is None:
        return
    if (cover := found.case.quantities[_COVER].unit.to_internal(least)) < code.nominal:
        to = ShownUnits.of(found.case).length
        yield (
            f"{_COVER}: {to.unit.show(to(cover))} is below the nominal cover of "
            f"{to.text(code.nominal)} in "
            "EN 1992-1-1:2004. Keep to your code's cover, which also serves bond and fire."
        )


def _searched(case: Case, solve: str, settings: Settings, progress: Progress | None) -> Design:
    # Faulty observations are reported here; later, they only rule out the values they defy.
    update = update_of(Chain(case), Settings(tolerance=_SCAN_TOLERANCE, seed=settings.seed))
    search = _Search(Variable.named(case, solve), settings, progress)
    # A prior far from what was observed is slow to update, and means nothing.
    is_observed = update is not None and search.variable.key in update.evidence.keys
    scan = search.scan(search.variable.candidates(_SCAN_VALUES, nearby=is_observed))
    values, best = list(scan), max(scan, key=scan.__getitem__)
    if scan[best] < 0 and best not in (values[0], values[-1]):
        # Limit states that pull opposite ways may leave a window between two of the values.
        index = values.index(best)
        nearby = np.linspace(values[index - 1], values[index + 1], _SCAN_VALUES).tolist()
        scan = dict(
            sorted((scan | search.scan([*filter(search.variable.is_possible, nearby)])).items())
        )

    closest = min(scan, key=lambda value: abs(scan[value]))
    if abs(scan[closest]) < _SCAN_NOISE and len({margin < 0 for margin in scan.values()}) == 1:
        scan[closest] = search.precise_margin(closest)

    crossings = [pair for pair in pairwise(scan) if (scan[pair[0]] < 0) != (scan[pair[1]] < 0)]
    crossings.sort(key=lambda pair: min(abs(end - search.variable.current) for end in pair))
    for pair in crossings:
        if solved := search.solve(scan, *pair):
            others = [
                f"{search.variable.name}: the verdict changes again between "
                f"{search.variable.show(low)} and {search.variable.show(high)}."
                for low, high in crossings
                if (low, high) != pair
            ]
            return replace(solved, warnings=(*solved.warnings, *others))
    return search.unsolved(scan)


def _margins(tally: LifeTally) -> dict[str, float]:
    """By how much each judged limit state's beta exceeds its target."""
    case = tally.chain.case
    return {
        name: float(
            special.ndtri(case.target_pf(name))
            - special.ndtri(min(max(ages.failure.value, 1e-20), 1 - 1e-16))
        )
        for name, ages in judged(case, tally.ages).items()
    }


def _fits_observations(chain: Chain, settings: Settings) -> bool:
    try:
        update_of(chain, settings)
    except InputError:
        return False
    return True


def _least_margin(tally: LifeTally) -> float:
    return min(_margins(tally).values())


class _Search:
    def __init__(self, variable: Variable, settings: Settings, progress: Progress | None) -> None:
        self.variable = variable
        self._settings = settings
        self._progress = progress
        self._done = 0

    def scan(self, values: Sequence[float]) -> dict[float, float]:
        """The least margin at each value, roughly."""
        rough = Settings(tolerance=_SCAN_TOLERANCE, seed=self._settings.seed)
        allowed = {v: c for v in values if _fits_observations(c := self.variable.chain(v), rough)}
        values, chains = list(allowed), list(allowed.values())
        tallies = plan(chains, rough, near_targets=True).run(
            chains, first_check=_SCAN_DRAWS, moments=False
        )
        self._step()
        return {v: _least_margin(t) for v, t in zip(values, tallies, strict=True)}

    def precise_margin(self, value: float) -> float:
        return _least_margin(self._draws_at(value)[1])

    def solve(self, scan: dict[float, float], low: float, high: float) -> Design | None:
        """Refine a crossing of the scan; None if precise sampling does not confirm it."""
        from scipy.optimize import brentq

        rising = scan[high] >= 0
        closer = self.scan([*filter(self.variable.is_possible, np.linspace(low, high, 6).tolist())])
        guess = min(closer, key=lambda value: abs(closer[value]))
        draws, at_guess = self._draws_at(guess)
        known = {guess: _least_margin(at_guess)}

        @cache
        def margin(value: float) -> float:
            self._step()
            if value in known:
                return known[value]
            return _least_margin(draws.run([self.variable.chain(value)], moments=False)[0])

        # Walk from the guess until the sign changes, since the scans were only rough.
        upward = (margin(guess) < 0) == rising
        ahead = sorted(
            (v for v in scan | closer if v != guess and (v > guess) == upward), reverse=not upward
        )
        for end in ahead:
            if (margin(end) < 0) != (margin(guess) < 0):
                break
            guess = end
        else:
            return None
        span = abs(end - guess)
        # Each value of an observed input has its own posterior sample, so the margin is rough.
        is_rough = at_guess.update and self.variable.key in at_guess.update.evidence.keys
        resolution = (0.05 if is_rough else 1e-3) * span
        root = brentq(margin, guess, end, xtol=resolution, rtol=1e-4)

        safe_end = end if margin(end) >= 0 else guess
        digits = Context(_DIGITS, ROUND_CEILING if rising else ROUND_FLOOR)
        value = float(digits.create_decimal_from_float(root))
        nudge = max(abs(value) * 10.0 ** (1 - _DIGITS), (0.02 if is_rough else 1e-4) * span)
        while (safe_end - value) * (1 if rising else -1) > 0 and margin(value) < 0:
            value = float(digits.create_decimal_from_float(value + (nudge if rising else -nudge)))
            nudge *= 2
        value = min(value, safe_end) if rising else max(value, safe_end)
        slope = abs(margin(end) - margin(guess)) / span
        return self._solved(draws, value, slope, rising, scan)

    def unsolved(self, scan: dict[float, float]) -> Design:
        variable = self.variable
        best = max(scan, key=scan.__getitem__)
        # Where the value makes no difference, the case's own is as good as any.
        is_flat = scan.get(variable.current) == scan[best]
        if is_flat or min(scan.values()) >= 0:
            best = variable.current
        found = self._design(self._draws_at(best)[0], best, scan)
        state = found.assessment.limit_states[found.governing]
        searched = f"{variable.label} from {variable.show(min(scan))} to {variable.show(max(scan))}"
        if state.meets_target and min(scan.values()) > -_SCAN_NOISE:
            verdict = f"Every {searched} meets the targets, so it does not decide the design."
        elif state.meets_target or state.is_upper_bound or max(scan.values()) > _SCAN_NOISE:
            return self._undecided(found, found.governing)
        else:
            nearest = "None does better than the case's" if is_flat else "The best is"
            there = (
                f"the chance of {label(found.governing)} is {chance(state)} against the accepted "
                f"{percent(state.target_pf)}"
            )
            if is_certain(state):
                there = onset(found.governing, state, variable.case.horizon)
            verdict = (
                f"No {searched} meets the targets. {nearest} {variable.show(best)}, where {there}."
            )
        return replace(found, verdict=verdict)

    def _solved(
        self, draws: Plan, value: float, slope: float, rising: bool, scan: dict[float, float]
    ) -> Design:
        found, variable = self._design(draws, value, scan), self.variable
        for name, state in judged(variable.case, found.assessment.limit_states).items():
            if state.is_upper_bound and not state.meets_target:
                return self._undecided(found, name)
        state = found.assessment.limit_states[found.governing]
        density = math.exp(-(special.ndtri(state.target_pf) ** 2) / 2) / math.sqrt(2 * math.pi)
        return replace(
            found,
            value=value,
            value_error=(state.pf_error or 0.0) / density / slope,
            bound="minimum" if rising else "maximum",
            verdict=(
                f"{variable.case.name} meets its targets for a design life of "
                f"{years(found.assessment.design_life)} if the {variable.label} is "
                f"{'at least' if rising else 'at most'} {variable.show(value)}; "
                f"{label(found.governing)} governs."
            ),
        )

    def _undecided(self, found: Design, name: str) -> Design:
        state = found.assessment.limit_states[name]
        verdict = (
            f"These draws cannot tell which {self.variable.label} meets the targets: at "
            f"{self.variable.show(found.best)} the chance of {label(name)} is {chance(state)} "
            f'against the accepted {percent(state.target_pf)}. Use the method "auto" with no '
            "fixed count of samples, or ask for a smaller tolerance."
        )
        return replace(found, governing=name, verdict=verdict)

    def _design(self, draws: Plan, value: float, scan: dict[float, float]) -> Design:
        (tally,) = draws.run([self.variable.chain(value)])
        result = assessment(tally, self._settings, limit_states(tally, self._settings.tolerance))
        result = with_histories(result, tally.chain)
        margins = _margins(tally)
        if not tally.chain.random_keys:
            # With nothing random, all margins tie; the limit state that comes first governs.
            margins = {name: result.limit_states[name].service_life or math.inf for name in margins}
        return Design(
            case=self.variable.case,
            key=self.variable.name,
            value=None,
            value_error=None,
            unit=self.variable.unit,
            bound=None,
            best=value,
            governing=min(margins, key=margins.__getitem__),
            verdict="",
            assessment=result,
            scan=tuple(scan.items()),
            warnings=(*study_warnings(tally.update, [self.variable.key]), *result.warnings),
        )

    def _draws_at(self, value: float) -> tuple[Plan, LifeTally]:
        """Draws that are precise enough at `value`, fixed so that every value sees the same."""
        chain = self.variable.chain(value)
        # At a spread of 0 the variable is not random, but at other values it needs its numbers.
        as_given = self.variable.chain(self.variable.current)
        same_keys = as_given.random_keys == chain.random_keys
        draws = plan([chain] if same_keys else [chain, as_given], self._settings)
        (tally,) = draws.run([chain], first_check=PLAIN_BUDGET, moments=False)
        return draws.repeated(tally.count), tally

    def _step(self) -> None:
        self._done += 1
        if self._progress:
            self._progress(self._done, max(_STEPS, self._done + 1))
