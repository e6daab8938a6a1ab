"""How does the forecast change with one or more inputs?"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from rebarlife.chain import Chain
from rebarlife.errors import InputError, located
from rebarlife.forecast.costs.prices import Prices, require_paid, through_period
from rebarlife.forecast.costs.tally import PresentCost, cost_warnings, tally_costs
from rebarlife.forecast.inspection.access import study_warnings, update_of
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import Assessment, heading
from rebarlife.forecast.sampling import LifeTally
from rebarlife.forecast.variants import (
    assess_together,
    cover_as_built,
    lost_scatter,
    merged_warnings,
)
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.options import Option
from rebarlife.inputs.case.overrides import meant_key, takes_bare_number
from rebarlife.inputs.schema import KEYS
from rebarlife.probability.sampling.settings import POINT_METHODS, Progress, Settings

MOST_POINTS = 1000
_OF_OPTIONS_TREATMENT = re.compile(r"option\.[0-9]+\.treatments?\.([0-9]+)\.(.+)")
_OF_OPTION = re.compile(r"option\.([0-9]+)\.")


@dataclass(frozen=True)
class SweepPoint:
    values: Mapping[str, object]
    assessment: Assessment
    prices: Prices | None = None
    cost: PresentCost | None = None

    @property
    def label(self) -> str:
        return _label(self.values)


@dataclass(frozen=True)
class BestYear:
    """Of `points` that differ only in their treatments' ages, the cheapest first.

    `ages` are those of each point (years), by the key that is varied.
    """

    points: tuple[SweepPoint, ...]
    ages: tuple[Mapping[str, float], ...]

    def to_dict(self) -> dict[str, Any]:
        best = self.points[0]
        assert best.cost
        return {"values": dict(best.values), "ages": dict(self.ages[0]), "cost": best.cost.total}


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """`units` holds, for each varied key, the unit that its bare numbers are in.

    `option` names the option that is assessed, where a varied key belongs to one.
    """

    case: Case
    units: Mapping[str, str]
    points: tuple[SweepPoint, ...]
    warnings: tuple[str, ...]
    option: str | None = None
    best_years: tuple[BestYear, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        first = self.points[0].assessment
        return heading(self.case, first.method, first.samples, first.seed) | {
            "units": dict(self.units),
            "points": [
                {
                    "values": dict(point.values),
                    **(point.cost.to_dict() if point.cost else {}),
                    "limit_states": {
                        name: state.summary()
                        for name, state in point.assessment.limit_states.items()
                    },
                }
                for point in self.points
            ],
            **self._of_costs(),
            "warnings": list(self.warnings),
        }

    def _of_costs(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"option": self.option} if self.option else {}
        if prices := self.points[0].prices:
            best = [one.to_dict() for one in self.best_years]
            fields |= {"cost_unit": prices.unit, "best_years": best}
        return fields


def sweep(
    case: Case,
    vary: Mapping[str, Iterable[object]],
    *,
    method: str = "auto",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Sweep:
    """Assess every combination of the values in `vary`: {"element.cover.mean": [40, 50]}.

    A case with `[cost]` also gets the present cost of each.
    """
    settings = Settings(method, samples, tolerance, seed).require(POINT_METHODS)
    with located(file=case.file):
        lists = {key: _values(key, values) for key, values in vary.items()}
    if not 0 < (count := math.prod(map(len, lists.values())) * bool(lists)) <= MOST_POINTS:
        fix = f"Give from 1 to {MOST_POINTS:,}, as in --vary element.cover.mean=40,50,60."
        raise InputError(f"there are {count:,} combinations of values", fix, "vary")
    grid = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
    number = _option_number(case, lists)
    variants = [_variant(case, values, number) for values in grid]
    chains = [variant.chain for variant in variants]
    results = assess_together(chains, settings, progress)
    points = _with_costs(list(map(SweepPoint, grid, results)), variants, settings)
    units = {key: _unit(variants[0], key) for key in lists}
    warnings = merged_warnings(
        (point.label, _warnings(point, variant, tolerance))
        for point, variant in zip(points, variants, strict=True)
    )
    varied = dict.fromkeys(map(meant_key, lists)) | dict.fromkeys(variants[0].set_by_option)
    updated = study_warnings(update_of(chains[-1], settings), varied)
    option, best = variants[0].option, tuple(_best_years(points, variants))
    own = chains[0].case
    first = [*cover_as_built(own, [*map(meant_key, lists)]), *updated]
    if option:
        first += [*option.overruled({**case.overrides, **lists}), *lost_scatter(option, case, own)]
    return Sweep(case, units, tuple(points), (*first, *warnings), option and option.name, best)


@dataclass(frozen=True)
class _Variant:
    """`ages` has the age of each treatment that is varied, by the key that varies it."""

    chain: Chain
    option: Option | None
    prices: Prices | None = None
    ages: Mapping[str, float] = field(default_factory=dict)

    @property
    def set_by_option(self) -> list[str]:
        return list(map(meant_key, self.option.changes)) if self.option else []

    def own_key(self, dotted: str) -> str:
        """What this variant's own case calls a varied key."""
        key = meant_key(dotted)
        if self.option and (entry := _OF_OPTIONS_TREATMENT.fullmatch(key)):
            return f"treatment.{len(self.option.inherited) + int(entry[1])}.{entry[2]}"
        return key


def _option_number(case: Case, keys: Iterable[str]) -> int | None:
    numbers = {int(entry[1]) for key in keys if (entry := _OF_OPTION.match(key))}
    if len(numbers) > 1:
        cause = "these keys belong to several options"
        raise InputError(cause, "Sweep one option at a time, or use choose.", "vary", case.file)
    return next(iter(numbers), None)


def _variant(case: Case, values: Mapping[str, object], number: int | None) -> _Variant:
    try:
        case = case.with_overrides(values)
        option = case.options[number - 1] if number else None
        with option.named() if option else nullcontext():
            case = case.with_overrides(option.overrides) if option else case
            variant = _Variant(Chain(through_period(case)), option)
            return _priced(variant, values) if "cost" in case.tables else variant
    except InputError as error:
        error.cause += f" (with {_label(values)})"
        raise


def _priced(variant: _Variant, varied: Iterable[str]) -> _Variant:
    case, option = variant.chain.case, variant.option
    prices = Prices.of(variant.chain, option.cost if option else 0.0)
    age_keys = {f"{one.name}.age": one.age for one in case.treatments}
    moved = {dotted: key for dotted in varied if (key := variant.own_key(dotted)) in age_keys}
    for key in age_keys:
        if key in moved.values() or (option and option.key_of(key) != key):
            require_paid(prices, key)
    return replace(variant, prices=prices, ages={d: age_keys[key] for d, key in moved.items()})


def _with_costs(
    points: list[SweepPoint], variants: Sequence[_Variant], settings: Settings
) -> list[SweepPoint]:
    """On plain draws of their own: those of the forecast may be aimed at rare failures."""
    pairs = [
        (LifeTally(one.chain, "sobol", update_of(one.chain, settings)), one.prices)
        for one in variants
        if one.prices
    ]
    if not pairs:
        return points
    costs = tally_costs(pairs, settings)
    return [
        replace(point, prices=variant.prices, cost=cost)
        for point, variant, cost in zip(points, variants, costs, strict=True)
    ]


def _warnings(point: SweepPoint, variant: _Variant, tolerance: float) -> Iterator[str]:
    if point.prices and point.cost:
        yield from cost_warnings(point.prices, point.cost, tolerance)
        for key, age in variant.ages.items():
            if not point.prices.counts(age):
                yield f"{key}: at or past the end of cost.period, this is the same as not treating."
    yield from point.assessment.warnings


def _best_years(points: Sequence[SweepPoint], variants: Sequence[_Variant]) -> Iterator[BestYear]:
    groups: dict[str, list[tuple[float, SweepPoint, Mapping[str, float]]]] = {}
    for point, variant in zip(points, variants, strict=True):
        if point.cost and variant.ages:
            others = {key: value for key, value in point.values.items() if key not in variant.ages}
            groups.setdefault(_label(others), []).append((point.cost.total, point, variant.ages))
    for group in groups.values():
        if len(group) > 1:
            _, ranked, ages = zip(*sorted(group, key=lambda each: each[0]), strict=True)
            yield BestYear(ranked, ages)


def _values(key: str, values: Iterable[object]) -> list[object]:
    if meant_key(key) not in KEYS:
        raise InputError("this cannot be varied", "Name a quantity or a model's choice.", key)
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError("its values must be a list", "Write them as in [40, 50, 60].", key)
    # NumPy's numbers become plain ones, which JSON can hold.
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _label(values: Mapping[str, object]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in values.items())


def _unit(variant: _Variant, dotted: str) -> str:
    quantity = variant.chain.case.quantities.get(variant.own_key(dotted))
    if quantity is None:
        return ""
    is_bare = takes_bare_number(dotted) or dotted.endswith((".mean", ".sd"))
    return quantity.unit.name * is_bare
