"""When a life calls for a payment, and what that is worth today. Derived; ages are in years."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain import Chain
from rebarlife.chain.draws import Draws
from rebarlife.errors import InputError, located
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.forecast.words.wording import label, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.case.validation import missing_key
from rebarlife.inputs.schema import KEYS
from rebarlife.probability.sampling.tally import Outcome

COST_KEYS = tuple(key for key in KEYS if key.startswith("cost."))
SAME_AGE = 1e-9
"""Ages in other units differ by their rounding."""
_LARGEST_GROWTH = 1e12


class Payment(NamedTuple):
    """A present `value`, due at an `age`. Either may be by draw."""

    age: Values
    value: Array


@dataclass(frozen=True)
class Prices:
    """Payments count from the age `start` up to, and not including, `end`.

    A price that is due a year later is worth `yearly` times as much.
    """

    case: Case
    start: float
    end: float
    yearly: float
    first: float

    @classmethod
    def of(cls, chain: Chain, extra: float = 0.0) -> "Prices":
        """`extra` is on top of the case's first cost."""
        case = chain.case
        with located(file=case.file):
            _require_repairs(chain)
            given = {
                k: case.quantities[k].internal_mean for k in case.quantities.keys() & COST_KEYS
            }
            start = given["cost.from_age"] if "cost.from_age" in given else last_inspection(case)
            end = given.get("cost.period", case.design_life)
            if end <= start:
                raise InputError(
                    f"costs would end at an age of {years(end)}, and they start at {years(start)}",
                    "Give the age of the structure at which they end, and not a length of time.",
                    "cost.period",
                )
            yearly = (1 + given["cost.inflation"]) / (1 + given["cost.discount_rate"])
            if (end - start) * math.log(yearly) > math.log(_LARGEST_GROWTH):
                cause = "prices would outgrow the discount rate beyond all meaning"
                raise InputError(cause, "Check both rates, and cost.period.", "cost.inflation")
        return cls(case, start, end, yearly, given["cost.first"] + extra)

    @property
    def limit_state(self) -> str:
        return self.case.choices["cost.limit_state"]

    @property
    def unit(self) -> str:
        """As in "EUR/m²"."""
        area = self.case.choices["cost.per"].replace("2", "²")
        currency = self.case.parsed.cost and self.case.parsed.cost.currency
        return f"{currency}/{area}" if currency else f"per {area}"

    def counts(self, age: Values) -> Array:
        return np.asarray((age >= self.start - SAME_AGE) & (age < self.end - SAME_AGE))

    def treatments(self, draws: Draws) -> Iterator[Payment]:
        """A barrier's applications among them."""
        for one in self.case.treatments:
            yield self._due(one.age, self._value(f"{one.name}.price"))
        if "barrier" in self.case.tables and (price := self._value("barrier.price")):
            for count in range(int(self._value("barrier.applications"))):
                yield self._due(count and count * draws["barrier.life"], price)

    def repairs(self, outcomes: Sequence[Outcome]) -> Iterator[Payment]:
        """For the ages of `limit_state`. What has failed before the start is repaired then."""
        price = self._value("cost.repair_price") * self._value("cost.repair_share")
        interval = self._value("cost.repair_interval")
        for ages, share in outcomes:
            first = np.clip(ages, self.start, self.end)
            for count in range(math.ceil((self.end - first.min()) / interval)):
                yield self._due(first + count * interval, price * share)

    def warnings(self) -> Iterator[str]:
        case = self.case
        for key in filter(case.is_given, COST_KEYS):
            yield from doubts(key, case.quantities[key]) if key in case.quantities else ()
        if not case.is_given("cost.discount_rate"):
            yield (
                "cost.discount_rate: none is given, so a payment that is decades away counts in "
                "full. That favours spending early."
            )
        if ShownUnits.of(case).is_us and not case.is_given("cost.per"):
            yield (
                "cost.per: prices are taken to be per m², although the cover is in inches. If they "
                'are per square foot, add per = "ft2".'
            )

    def _due(self, age: Values, price: Values) -> Payment:
        waited = np.clip(age, self.start, self.end) - self.start
        return Payment(age, self.counts(age) * price * self.yearly**waited)

    def _value(self, key: str) -> float:
        return self.case.quantities[key].internal_mean


def _require_repairs(chain: Chain) -> None:
    if "cost.repair_price" not in chain.case.quantities:
        raise missing_key("cost.repair_price", needed_by="a present cost")
    if (name := chain.case.choices["cost.limit_state"]) not in chain.limit_states:
        ways = {
            "cover_cracking": 'corrosion.rate, or cover_cracking.model = "fixed-period"',
            "penetration": "[penetration]",
        }
        raise InputError(
            f"repairs follow {label(name)}, which this case does not forecast",
            f"Add {ways.get(name, 'corrosion.rate')}; or name one of: "
            f"{', '.join(chain.limit_states)}.",
            "cost.limit_state",
        )


def last_inspection(case: Case) -> float:
    """The age of the latest observation that has one, or 0."""
    if not is_inspected(case):
        return 0.0
    # Late, so that other cases do not wait for the table reader to load.
    from rebarlife.inputs.observations.gathering import observations_of

    return max((one.age or 0.0 for one in observations_of(case).observations), default=0.0)


def through_period(case: Case) -> Case:
    """The case, forecast for at least as long as its costs count."""
    period = case.quantities.get("cost.period")
    if period is None or period.internal_mean <= case.horizon:
        return case
    return case.with_overrides({"horizon": f"{period.internal_mean!r} year"})


def require_paid(prices: Prices, key: str) -> None:
    """For the `key` of a treatment's age that is up for decision: one in the past would be free."""
    age = prices.case.quantities[key].internal_mean
    seen = last_inspection(prices.case)
    if age < prices.start - SAME_AGE or age < seen:
        what = "the last inspection" if seen >= prices.start else "cost.from_age"
        earliest = math.ceil(100 * max(prices.start, seen) - SAME_AGE) / 100
        raise InputError(
            f"at {age:g} years it would be done before {what}, which is past",
            f"Give an age of at least {earliest:g} years.",
            key,
            prices.case.file,
        )


def money(value: float, scale: float | None = None) -> str:
    """With the decimals that give `scale`, by default itself, three figures."""
    size = abs(value if scale is None else scale)
    decimals = int(np.clip(2 - math.floor(math.log10(size)), 0, 6)) if size else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"
