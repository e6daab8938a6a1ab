"""What `choose` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rebarlife.forecast.audit import input_entries
from rebarlife.forecast.costs.prices import COST_KEYS, Prices, money
from rebarlife.forecast.costs.tally import PresentCost, is_open
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import Assessment, LimitStateResult, heading
from rebarlife.forecast.words.wording import governing, judged, label, percent, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.options import Option


@dataclass(frozen=True)
class Weighed:
    """An option, with its forecast and its cost.

    `break_even` is the change in its first cost that ties it with the cheapest of the others.
    """

    option: Option = field(repr=False)
    assessment: Assessment = field(repr=False)
    prices: Prices = field(repr=False)
    present: PresentCost
    chance_cheapest: float
    chance_error: float
    break_even: float

    @property
    def name(self) -> str:
        return self.option.name

    @property
    def cost(self) -> float:
        return self.present.total

    @property
    def judged(self) -> Mapping[str, LimitStateResult]:
        return judged(self.assessment.case, self.assessment.limit_states)

    @property
    def governing(self) -> str:
        return governing(self.judged)

    @property
    def meets_targets(self) -> bool:
        return all(state.meets_target for state in self.judged.values())

    @property
    def missed(self) -> list[str]:
        """The targets that it clearly misses."""
        return [name for name, s in self.judged.items() if not (s.meets_target or is_open(s))]

    @property
    def damaged_share(self) -> tuple[float, ...]:
        """At each of the years, the mean share that has come to need repair."""
        return self.assessment.limit_states[self.prices.limit_state].pf_curve

    def to_dict(self) -> dict[str, Any]:
        states = self.assessment.limit_states
        return {
            "name": self.name,
            **self.present.to_dict(),
            "chance_cheapest": self.chance_cheapest,
            "chance_error": self.chance_error,
            "break_even": self.break_even,
            "meets_targets": self.meets_targets,
            "service_life": states[self.governing].service_life,
            "limit_states": {
                name: state.summary() | {"pf_curve": list(state.pf_curve)}
                for name, state in states.items()
            },
            "cumulative_cost": list(self.present.cumulative),
            "models": dict(self.assessment.models),
            "inputs": dict(self.assessment.inputs) | cost_entries(self.assessment.case),
        }


def cost_entries(case: Case) -> dict[str, dict[str, Any]]:
    """The prices and rates behind a cost, each with its source."""
    prices = [f"{one.name}.price" for one in case.treatments]
    prices += ["barrier.price"] * ("barrier" in case.tables)
    return input_entries(case, [*prices, *COST_KEYS])


@dataclass(frozen=True, repr=False)
class Choice(Result):
    """`options` are in the case's order, after "As it is". `decisive` are among the `warnings`."""

    case: Case
    options: tuple[Weighed, ...]
    warnings: tuple[str, ...]
    decisive: tuple[str, ...]

    @property
    def ranked(self) -> list[Weighed]:
        return sorted(self.options, key=lambda entry: entry.cost)

    @property
    def cheapest(self) -> Weighed:
        return self.ranked[0]

    @property
    def cheapest_meeting_targets(self) -> Weighed | None:
        return next((entry for entry in self.ranked if entry.meets_targets), None)

    @property
    def prices(self) -> Prices:
        return self.options[0].prices

    @property
    def verdict(self) -> str:
        return f"{self.case.name}: {self._by_cost()} {self._by_targets()}"

    def money(self, value: float) -> str:
        """To the digits that all the costs are shown with."""
        return money(value, min((abs(e.cost) for e in self.options if e.cost), default=0.0))

    def _by_cost(self) -> str:
        best, second, *_ = self.ranked
        prices, gap = self.prices, second.cost - best.cost
        cost = (
            f"a present cost of {self.money(best.cost)} {prices.unit} "
            f"up to an age of {years(prices.end)}"
        )
        if best.present.ties_with(second.present):
            return f'"{best.name}" and "{second.name}" are the cheapest alike, with {cost}.'
        share = f" ({percent(gap / second.cost, 2)})" if best.cost > 0 else ""
        less = self.money(gap) if self.money(gap).lstrip("0.")[1:] else f"{gap:.2g}"
        return f'"{best.name}" is cheapest, with {cost}: {less}{share} less than "{second.name}".'

    def _by_targets(self) -> str:
        best, safe = self.cheapest, self.cheapest_meeting_targets
        subject = "It" if not best.present.ties_with(self.ranked[1].present) else f'"{best.name}"'
        if safe is best:
            return f"{subject} meets the targets."
        verb = "misses" if best.missed else "is not shown to meet"
        names = best.missed or [name for name, s in best.judged.items() if not s.meets_target]
        listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
        fault = f"{subject} {verb} the target{'s' * bool(names[1:])} for {label(listed)}"
        if safe is None:
            meets = "meets" if all(e.missed for e in self.options) else "is shown to meet"
            return f"{fault}, and no option {meets} all the targets."
        meets = "meets" if best.missed else "is shown to meet"
        return (
            f'{fault}; the cheapest that {meets} all the targets is "{safe.name}", which costs '
            f"{self.money(safe.cost - best.cost)} more."
        )

    def to_dict(self) -> dict[str, Any]:
        first, safe = self.options[0], self.cheapest_meeting_targets
        run, prices = first.assessment, self.prices
        return heading(self.case, run.method, run.samples, run.seed) | {
            "verdict": self.verdict,
            "cheapest": self.cheapest.name,
            "cheapest_meeting_targets": safe and safe.name,
            "unit": prices.unit,
            "from_age": prices.start,
            "period": prices.end,
            "limit_state": prices.limit_state,
            "years": list(run.years),
            "cost_ages": list(first.present.ages),
            "options": [entry.to_dict() for entry in self.options],
            "warnings": list(self.warnings),
        }
