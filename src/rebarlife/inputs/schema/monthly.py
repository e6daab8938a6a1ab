"""A key that takes a value for each month."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.schema.keys import POSITIVE, Key
from rebarlife.inputs.values.quantity import Quantity, parse_quantity
from rebarlife.inputs.values.units import TEMPERATURE

_MONTHS = 12
_FORM = 'Give twelve, from the month of casting: { values = [0, 1, 5, ...], unit = "degC" }.'
_KELVINS = (213.15, 333.15)


@dataclass(frozen=True)
class Monthly(Quantity):
    """Twelve fixed `values` in one unit; `mean` is theirs."""

    values: tuple[float, ...] = ()

    @property
    def internal_values(self) -> list[float]:
        return [self.unit.to_internal(value) for value in self.values]

    def as_written(self) -> dict[str, object]:
        return {"values": list(self.values), "unit": self.unit.name}

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"values": list(self.values)}


class MonthlyTemperaturesKey(Key):
    def parse(self, raw: object) -> Monthly:
        table = raw if isinstance(raw, Mapping) else {"values": raw}
        if unknown := sorted(table.keys() - {"values", "unit"}):
            raise InputError(f"it has no {quoted(unknown[0])}", _FORM)
        values = table.get("values")
        if not isinstance(values, list) or len(values) != _MONTHS:
            count = len(values) if isinstance(values, list) else "no"
            raise InputError(f"there are {count} monthly values", _FORM)
        months = [_month(value, table.get("unit"), count) for count, value in enumerate(values, 1)]
        unit = months[0].unit
        typed = tuple(
            one.mean if one.unit == unit else unit.from_internal(one.internal_mean)
            for one in months
        )
        return Monthly(unit, POSITIVE, sum(typed) / _MONTHS, values=typed)


def _month(value: object, unit: object, count: int) -> Quantity:
    try:
        raw = {"mean": value, "unit": unit} if unit else value
        month = parse_quantity(raw, TEMPERATURE, POSITIVE)
    except InputError as error:
        raise InputError(f"in month {count}, {error.cause}", error.fix if unit else _FORM) from None
    if month.is_random or not _KELVINS[0] <= month.internal_mean <= _KELVINS[1]:
        cause = f"{month.unit.show(month.mean)} in month {count} is no mean of a month on a site"
        raise InputError(cause, "Give fixed values, and check their unit.")
    return month
