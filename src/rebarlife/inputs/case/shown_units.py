"""The units in which people read a case's results: US ones if its cover is in inches.

The terminal, the report and the page ask here. JSON and spreadsheets do not.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rebarlife.inputs.case import Case
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.schema.monthly import MonthlyTemperaturesKey
from rebarlife.inputs.values import units
from rebarlife.inputs.values.units import Dimension, Unit

# For each dimension, patterns of metric units with the US unit for them. The first match holds.
_US_FOR = {
    units.LENGTH.name: {r"um|micro": "mil", r"\b[cm]?m\b|met": "in"},
    units.AREA.name: {r"\bm": "ft2"},
    units.STRESS.name: {r"GPa|kN/mm2": "ksi", r"Pa|N/": "psi"},
    units.FRACTURE_ENERGY.name: {r"[NJ]/": "lbf/in"},
    units.TEMPERATURE.name: {r"K|degC": "degF"},
    units.DIFFUSIVITY.name: {r"m2/s": "1e-8 in2/s", r"m2/": "in2/year"},
    units.CORROSION_RATE.name: {r"m/|micro": "mpy"},
    units.DENSITY.name: {r"[gt]/": "lb/yd3"},
    units.CHLORIDE.name: {r"kg/": "lb/yd3"},
    units.DOSE.name: {r"m3|met": "gal/yd3"},
    units.INVERSE_RESISTANCE.name: {r"m2|kg": "(in2/year)/(lb/yd3)"},
}
_DIGITS = 4


@dataclass(frozen=True)
class Conversion:
    """From the unit that a number has to the one that it is shown in, which may be the same."""

    source: Unit
    unit: Unit

    @property
    def changes(self) -> bool:
        return self.source != self.unit

    @property
    def name(self) -> str:
        return self.unit.name

    @property
    def factor(self) -> float:
        """For an sd, and for any value but a temperature."""
        return self.source.scale / self.unit.scale

    def __call__(self, value: float) -> float:
        return self.unit.from_internal(self.source.to_internal(value)) if self.changes else value

    def text(self, value: float) -> str:
        return f"{_rounded(self(value), 3):g} {self.name}".rstrip()

    def span(self, low: float, high: float) -> str:
        return f"{_rounded(self(low), 3):g} to {self.text(high)}"


@dataclass(frozen=True)
class ShownUnits:
    is_us: bool = False

    @classmethod
    def of(cls, case: Case) -> "ShownUnits":
        cover = case.quantities.get("element.cover")
        return cls(cover is not None and cover.unit.scale == units.LENGTH.unit("in").scale)

    def convert(self, dimension: Dimension, unit: str, us: str = "") -> Conversion:
        """For numbers in `unit`. `us` replaces the usual US unit, as "mil" does for steel loss."""
        source = dimension.unit(unit)
        for metric, usual in _US_FOR.get(dimension.name, {}).items() if self.is_us else ():
            if re.search(metric, source.name):
                return Conversion(source, dimension.unit(us or usual))
        return Conversion(source, source)

    @property
    def length(self) -> Conversion:
        """For a depth or a crack width in mm."""
        return self.convert(units.LENGTH, "mm")

    def for_key(self, key: str, unit: str) -> Conversion:
        """For values of a case's key in `unit`."""
        return self.convert(dimension_of(key), unit, "ksi" * key.endswith(".modulus"))

    def entry(self, key: str, entry: Mapping[str, Any]) -> Mapping[str, Any]:
        """An entry of a result's `inputs`, or a quantity as it is written, to four digits."""
        if "unit" not in entry or not (to := self.for_key(key, entry["unit"])).changes:
            return entry
        changed: dict[str, Any] = {"unit": to.name, "mean": _rounded(to(entry["mean"]))}
        if "sd" in entry:
            changed["sd"] = _rounded(to.factor * entry["sd"])
        for part in entry.keys() & {"bounds", "values"}:
            changed[part] = [_rounded(to(value)) for value in entry[part]]
        return {**entry, **changed}


def bare_metric_numbers(case: Case) -> Iterator[str]:
    """A warning for each change whose number might be taken to be in the unit that is shown."""
    for dotted, value in case.overrides.items():
        key, _, part = dotted.rpartition(".")
        if part in ("mean", "sd") and key in case.quantities and isinstance(value, int | float):
            to = ShownUnits.of(case).for_key(key, case.quantities[key].unit.name)
            if to.changes:
                yield (
                    f"{dotted}: a bare number is in {to.source.name}, although results show "
                    f"{to.name}. To give another unit, write it with the number."
                )


def dimension_of(key: str) -> Dimension:
    schema = KEYS[key]
    if isinstance(schema, MonthlyTemperaturesKey):
        return units.TEMPERATURE
    assert isinstance(schema, QuantityKey)
    return schema.dimension


def _rounded(value: float, digits: int = _DIGITS) -> float:
    return float(f"{value:.{digits}g}")
