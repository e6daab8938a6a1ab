"""Options that would change the past, or that get something for nothing."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.forecast.costs.prices import Prices, require_paid
from rebarlife.forecast.variants import lost_scatter
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.options import Option
from rebarlife.inputs.case.overrides import split_key
from rebarlife.inputs.case.treatments import Treated

if TYPE_CHECKING:
    from rebarlife.chain.updating.predictive import Update


def _changed_keys(option: Option) -> list[str]:
    return list(dict.fromkeys(split_key(dotted)[0] for dotted in option.changes))


def own_treatments(option: Option, case: Case) -> list[Treated]:
    """In the option's `case`: those that it adds, or whose age it sets."""
    moved = _changed_keys(option)
    return [
        one
        for one in case.treatments
        if option.key_of(one.name) != one.name or f"{one.name}.age" in moved
    ]


def require_future(option: Option, chain: Chain, prices: Prices, update: "Update | None") -> None:
    """`update` is that of the case as it is, which must hold for this option too."""
    for one in own_treatments(option, chain.case):
        require_paid(prices, f"{one.name}.age")
    if update is None or not option.changes:
        return
    from rebarlife.chain.updating.evidence import Evidence

    base, own = update.evidence, Evidence(chain, update.read.observations)

    def value(case: Case, key: str) -> object:
        quantity = case.quantities.get(key)
        return (quantity and quantity.to_dict()), case.choices.get(key)

    keys = base.keys | own.keys
    changed = sorted(key for key in keys if value(base.case, key) != value(own.case, key))
    if changed or base.lives != own.lives:
        named = [key for key in _changed_keys(option) if key in changed] or _changed_keys(option)
        raise InputError(
            f"the observations bear on {', '.join(changed) or 'this'}, so setting it would change "
            "the past",
            "For work on the structure, use treatments. For a new element, leave the observations "
            "out.",
            named[0],
            chain.case.file,
        )


def option_warnings(option: Option, prices: Prices, base: Case) -> Iterator[str]:
    """`base` is the case as it is."""
    case, name = prices.case, f'The option "{option.name}"'
    yield from option.overruled(base.overrides)
    yield from lost_scatter(option, base, case)
    own, changed = own_treatments(option, case), _changed_keys(option)
    of_element = [key for key in changed if not key.startswith(("cost.", "treatment."))]
    if prices.start and of_element:
        yield (
            f"{name} sets {', '.join(of_element)} from the day the element was built, and not "
            f"from an age of {years(prices.start)}. For work done now, use treatments."
        )
    for one in own:
        if not prices.counts(one.age):
            yield f"{name} has its {one.kind} at or past the end of cost.period, where it is free."
        elif not (option.cost or case.is_given(f"{one.name}.price")):
            yield f"{name} gives no price for its {one.kind}, which is taken to be free."
    if not (own or changed):
        yield f"{name} changes nothing: give it keys to set, or treatments."
