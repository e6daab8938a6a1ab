"""The number that a design solves for, and the values it may take."""

from dataclasses import dataclass

import numpy as np

from rebarlife.chain import Chain
from rebarlife.chain.catalogue import gap_fills
from rebarlife.chain.usage import audited_keys
from rebarlife.errors import InputError, located
from rebarlife.forecast.words.labels import key_label
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.overrides import meant_key, split_key
from rebarlife.inputs.case.plausibility import usual_range
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.values.quantity import Quantity

_WIDEST_COV = 1.5
_NEARBY_SDS = 5
_BISECTIONS = 14


@dataclass(frozen=True)
class Variable:
    """One `part` (mean, sd or cov) of a key; its values are in the unit that the case uses."""

    case: Case
    key: str
    part: str

    @classmethod
    def named(cls, case: Case, dotted: str) -> "Variable":
        with located(file=case.file, key=dotted):
            key, part = split_key(dotted)
            is_number = isinstance(KEYS.get(meant_key(dotted)), QuantityKey)
            if not is_number or part not in (None, "mean", "sd", "cov"):
                raise InputError("this is not a number", "Name one such as element.cover.")
            if key.startswith("cost.") or key.endswith((".cost", ".price")):
                fix = "choose gives the break-even cost of each option, and sweep varies a price."
                raise InputError("design meets targets, and no price bears on those", fix)
            if key.startswith("option."):
                fix = "Move the option's keys or treatments into the case, or vary this with sweep."
                raise InputError("design works on the case as it is, without its options", fix)
            if key not in case.quantities:
                raise InputError("the case has no value to start from", "Give it a first guess.")
            if key not in audited_keys(Chain(case)) or ".target_" in key or key == "horizon":
                raise InputError(
                    "the forecast does not depend on it", "Name an input that it uses."
                )
            if part in ("sd", "cov") and not case.quantities[key].is_random:
                raise InputError("it has no distribution", "Give it one, or solve for its value.")
        return cls(case, key, part or "mean")

    @property
    def _quantity(self) -> Quantity:
        return self.case.quantities[self.key]

    @property
    def name(self) -> str:
        return f"{self.key}.{self.part}" if self._quantity.is_random else self.key

    @property
    def label(self) -> str:
        return key_label(self.name)

    @property
    def unit(self) -> str:
        return "" if self.part == "cov" else self._quantity.unit.name

    @property
    def current(self) -> float:
        mean, sd = self._quantity.mean, self._quantity.sd
        return {"mean": mean, "sd": sd, "cov": sd / abs(mean or 1)}[self.part]

    def show(self, value: float) -> str:
        return f"{value:.4g} {self.unit}".strip()

    def chain(self, value: float) -> Chain:
        return Chain(self.case.with_overrides({f"{self.key}.{self.part}": float(value)}))

    def is_possible(self, value: float) -> bool:
        """A value that changes the set of presets is not: pf would jump there."""
        try:
            chain = self.chain(value)
        except InputError:
            return False
        return set(gap_fills(chain.case, chain.keys)) <= set(gap_fills(self.case, chain.keys))

    def candidates(self, count: int, *, nearby: bool = False) -> list[float]:
        """Possible values, from well below the usual to well above, or only `nearby` ones."""
        low, high = self._ends()
        if nearby:
            reach = _NEARBY_SDS * self._quantity.sd * (self.part == "mean") or abs(self.current) / 2
            if reach:
                low, high = max(low, self.current - reach), min(high, self.current + reach)
        low, high = self._last_possible(low), self._last_possible(high)
        spaced = np.geomspace if low > 0 and high > 10 * low else np.linspace
        values = np.union1d(spaced(low, high, count), [self.current]).tolist()
        return [value for value in values if self.is_possible(value)]

    def _ends(self) -> tuple[float, float]:
        quantity = self._quantity
        if self.part != "mean":
            widest = _WIDEST_COV * (abs(quantity.mean) if self.part == "sd" else 1)
            return 0.0, max(widest, 2 * self.current)
        lowest, highest = map(quantity.unit.from_internal, quantity.limits.closed)
        low, high = usual_range(self.key, quantity.unit) or (lowest, highest)
        if quantity.unit.name not in ("K", "degC", "degF"):
            low, high = min(low, self.current) / 2, 2 * max(high, self.current)
        high = (
            min(high, highest) if np.isfinite(min(high, highest)) else max(100 * self.current, 1e4)
        )
        return min(max(low, lowest), self.current), max(high, self.current)

    def _last_possible(self, end: float) -> float:
        """`end`, or the value nearest to it that the distribution and the presets allow."""
        if self.is_possible(end):
            return end
        inside = self.current
        for _ in range(_BISECTIONS):
            middle = (inside + end) / 2
            inside, end = (middle, end) if self.is_possible(middle) else (inside, middle)
        return inside
