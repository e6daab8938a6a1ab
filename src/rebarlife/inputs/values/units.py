"""The closed table of units. Each converts to the models' mm, years, MPa, N/mm and K."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache
from typing import Literal, TypeVar

from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted
from rebarlife.inputs.values.numbers import plain
from rebarlife.models.damage.corrosion import PENETRATION_PER_CURRENT

Basis = Literal["binder", "concrete", "volume"]
_Number = TypeVar("_Number", float, Array)

_POWER_OF_TEN = re.compile(
    r"[x×*·]? ?(?:1(?:\.0)?[eE]|[eE]|10 ?(?:\^|\*\*|(?=-)))([+-]?[0-9]{1,2}) ?"
)
_NEGATIVE_POWER = re.compile(r"[ .·*]([a-z]+)\^?-([123])$")


@dataclass(frozen=True)
class Unit:
    """`basis` says what a chloride content is a share of."""

    name: str
    scale: float
    offset: float = 0.0
    basis: Basis | None = None

    def to_internal(self, value: _Number) -> _Number:
        return value * self.scale + self.offset

    def from_internal(self, value: float) -> float:
        return (value - self.offset) / self.scale

    def show(self, value: float) -> str:
        return f"{value:.4g} {'× ' * self.name.startswith('1e')}{self.name}".strip()


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, with the units to suggest (`usual`) and all that are read."""

    name: str
    usual: tuple[str, ...]
    spellings: Mapping[str, float | Unit]

    @cached_property
    def _units(self) -> dict[str, Unit]:
        return {
            _folded(spelling): unit if isinstance(unit, Unit) else Unit(spelling, unit)
            for spelling, unit in self.spellings.items()
        }

    @property
    def advice(self) -> str:
        names = [f'"{name}"' if name else "no unit" for name in self.usual]
        return f"{', '.join(names[:-1])} or {names[-1]}" if names[1:] else names[0]

    def unit(self, text: str) -> Unit:
        """The unit that `text` spells, perhaps after a power of ten ("1e-12 m2/s")."""
        if unit := self.known(text):
            return unit
        raise self._unknown(_without_power(plain(text))[1])

    def known(self, text: str) -> Unit | None:
        """As `unit`, without the search for what else might be meant."""
        power, rest = _without_power(plain(text))
        unit = self._units.get(_folded(rest))
        if unit is None or (power and (unit.offset or abs(int(power[1])) > 30)):
            return None
        if power:
            exponent = int(power[1])
            name = f"1e{exponent} {unit.name}".strip()
            return replace(unit, name=name, scale=unit.scale * 10.0**exponent)
        return unit

    def _unknown(self, text: str) -> InputError:
        if not text:
            return InputError("the unit is missing", f"Give the {self.name} in {self.advice}.")
        if text == "%" and self is CHLORIDE:
            return InputError('"%" does not say of what', f"Use {self.advice}.")
        if self is POTENTIAL and _folded(text) in ("mv", "v"):
            return InputError(
                f"{quoted(text)} does not name the reference electrode",
                f"Use {self.advice}: copper sulphate, saturated calomel or silver chloride.",
            )
        nearest = get_close_matches(_folded(text)[:40], self._units, n=1, cutoff=0.8)
        guess = f'Did you mean "{self._units[nearest[0]].name}"? ' if nearest else ""
        return InputError(
            f"{quoted(text)} is not a unit of {self.name}", f"{guess}Use {self.advice}."
        )


def _without_power(text: str) -> tuple[re.Match[str] | None, str]:
    power = _POWER_OF_TEN.match(text)
    return power, text[power.end() :] if power else text


@lru_cache(maxsize=256)
def _folded(spelling: str) -> str:
    text = plain(spelling).lower().replace("μ", "u").replace(" per ", "/")
    text = _NEGATIVE_POWER.sub(lambda match: f"/{match[1]}{match[2].strip('1')}", text)
    return re.sub(r"[ ^*·.°()\[\]-]", "", text)


def _spelt(*groups: tuple[float, str]) -> dict[str, float]:
    return {name: scale for scale, names in groups for name in names.split(", ")}


def _per(top: Mapping[str, float], bottom: Mapping[str, float]) -> dict[str, float]:
    return {f"{a}/{b}": top[a] / bottom[b] for a in top for b in bottom}


def _chloride(name: str, scale: float, basis: Basis, others: str = "") -> dict[str, Unit]:
    return dict.fromkeys([name, *filter(None, others.split(", "))], Unit(name, scale, basis=basis))


def _percent_of(material: str) -> str:
    return ", ".join(
        form.format(material)
        for form in (
            "% {}", "% of {}", "%/{}", "% by {}", "wt% {}", "wt%/{}", "wt% of {}", "M%/{}",
            "% by mass of {}", "% by weight of {}", "% mass of {}", "% {} mass", "% {} weight",
        )
    )  # fmt: skip


_INCH = 25.4
_POUND = 0.45359237
_POUND_FORCE = _POUND * 9.80665
_US_GALLON = 3.785411784
_DAY = 1 / 365.25

_SHORT_LENGTHS = {"um": 1e-3, "mm": 1.0, "cm": 10.0, "m": 1e3, "in": _INCH, "ft": 12 * _INCH}
_SHORT_TIMES = _spelt(
    (_DAY / 86400, "s, sec"), (_DAY / 24, "h"), (_DAY, "day, d"), (1.0, "year, years, yr, y, a")
)
_AREAS = {f"{name}2": scale**2 for name, scale in _SHORT_LENGTHS.items()}
_AREA_PER_TIME = _per(_AREAS, _SHORT_TIMES)
_CUBIC_YARD = ("yd3", "cy", "cu yd", "cubic yard")
_POUNDS_PER_YARD = ", ".join(f"{a}/{b}" for a in ("lb", "lbs", "pounds") for b in _CUBIC_YARD)
_MASS_PER_VOLUME = _spelt(
    (1.0, "kg/m3, g/l"),
    (1e-3, "g/m3"),
    (1e3, "g/cm3, t/m3, kg/dm3"),
    (_POUND / 0.9144**3, f"{_POUNDS_PER_YARD}, pcy"),
    (_POUND / 0.3048**3, "lb/ft3, lbs/ft3, lb/cf, lbs/cf, lb/cu ft, lbs/cu ft, pcf"),
)

NUMBER = Dimension("plain number", ("",), {"": 1.0})
FRACTION = Dimension("fraction", ("%", ""), {"": 1.0, "%": 0.01, "percent": 0.01})
LENGTH = Dimension(
    "length",
    ("mm", "cm", "m", "um", "in"),
    _SHORT_LENGTHS
    | _spelt(
        (1e-3, "micron, microns, micrometre, micrometres, micrometer, micrometers"),
        (1.0, "millimetre, millimetres, millimeter, millimeters"),
        (10.0, "centimetre, centimetres, centimeter, centimeters"),
        (1e3, "metre, metres, meter, meters"),
        (_INCH, 'inch, inches, "'),
        (_INCH / 1000, "mil, mils"),
        (12 * _INCH, "foot, feet"),
    ),
)
TIME = Dimension(
    "time",
    ("year", "month", "day"),
    _SHORT_TIMES
    | _spelt(
        (_DAY / 24, "hr, hour, hours"),
        (_DAY, "days"),
        (7 * _DAY, "week, weeks"),
        (1 / 12, "month, months"),
        (1.0, "yrs"),
    ),
)
STRESS = Dimension(
    "stress",
    ("MPa", "GPa", "N/mm2", "psi", "ksi"),
    _spelt(
        (1e-6, "Pa, N/m2"),
        (1e-3, "kPa, kN/m2"),
        (1.0, "MPa, N/mm2, MN/m2"),
        (1e3, "GPa, kN/mm2"),
        (_POUND_FORCE / _INCH**2, "psi, lbf/in2, lb/in2"),
        (1e3 * _POUND_FORCE / _INCH**2, "ksi"),
    ),
)
FRACTURE_ENERGY = Dimension(
    "fracture energy",
    ("N/m", "J/m2", "N/mm", "lbf/in"),
    _spelt(
        (1e-3, "N/m, J/m2"),
        (1.0, "N/mm, kN/m, kJ/m2"),
        (_POUND_FORCE / _INCH, "lbf/in, lb/in"),
        (_POUND_FORCE / _INCH / 12, "lbf/ft, lb/ft"),
    ),
)
TEMPERATURE = Dimension(
    "temperature",
    ("degC", "K", "degF"),
    dict.fromkeys(("K", "kelvin"), Unit("K", 1.0))
    | dict.fromkeys(("degC", "C", "celsius", "degrees C"), Unit("degC", 1.0, 273.15))
    | dict.fromkeys(("degF", "F", "fahrenheit", "degrees F"), Unit("degF", 5 / 9, 459.67 * 5 / 9)),
)
ACTIVATION_TEMPERATURE = Dimension(
    "activation temperature", ("K",), _spelt((1.0, "K, kelvin"), (5 / 9, "degR, R, rankine"))
)
DIFFUSIVITY = Dimension(
    "diffusion coefficient", ("m2/s", "mm2/year", "cm2/s", "in2/year"), _AREA_PER_TIME
)
CORROSION_RATE = Dimension(
    "corrosion rate",
    ("uA/cm2", "mA/m2", "um/year", "mpy"),
    _per(
        {"uA": 100 * PENETRATION_PER_CURRENT}
        | {"mA": 1e5 * PENETRATION_PER_CURRENT, "A": 1e8 * PENETRATION_PER_CURRENT},
        _AREAS,
    )
    | _per(_SHORT_LENGTHS | _spelt((_INCH / 1000, "mil, mils"), (1e-3, "microns")), _SHORT_TIMES)
    | {"mpy": _INCH / 1000},
)
DENSITY = Dimension("mass per volume", ("kg/m3", "lb/yd3", "lb/ft3"), _MASS_PER_VOLUME)
DOSE = Dimension(
    "dose",
    ("l/m3", "gal/yd3"),
    _per(
        _spelt(
            (1.0, "l, litre, litres, liter, liters"),
            (_US_GALLON, "gal, gals, gallon, gallons, US gal"),
        ),
        {"m3": 1.0, "cubic metre": 1.0, "cubic meter": 1.0} | dict.fromkeys(_CUBIC_YARD, 0.9144**3),
    )
    | {"gpy": _US_GALLON / 0.9144**3, "gpcy": _US_GALLON / 0.9144**3},
)
"""Of a liquid admixture, in litres per m3 of concrete."""
AREA = Dimension(
    "area",
    ("m2", "ft2", "yd2"),
    _spelt(
        (1.0, "m2, sq m, square metre, square metres, square meter, square meters"),
        (0.3048**2, "ft2, sq ft, sf, square foot, square feet"),
        (0.9144**2, "yd2, sq yd, sy, square yard, square yards"),
    ),
)
"""Of a surface, in m2."""
_ELECTRODES = {
    ("CSE", "Cu/CuSO4", "CuSO4"): 0.0,
    ("SCE", "calomel"): -75.0,
    ("AgCl", "Ag/AgCl"): -117.0,
}
POTENTIAL = Dimension(
    "half-cell potential",
    ("mV CSE", "mV SCE", "mV AgCl"),
    {
        f"{volts}{joiner}{name}": Unit(f"{volts} {names[0]}", scale, offset)
        for names, offset in _ELECTRODES.items()
        for name in names
        for volts, scale in (("mV", 1.0), ("V", 1e3))
        for joiner in (" ", " vs ", ", ", "/", "_")
    },
)
"""In mV against copper sulphate. The other electrodes are the saturated ones."""
INVERSE_RESISTANCE = Dimension(
    "inverse carbonation resistance",
    ("(mm2/year)/(kg/m3)", "(m2/s)/(kg/m3)"),
    {
        f"({rate})/({density})": _AREA_PER_TIME[rate] / _MASS_PER_VOLUME[density]
        for rate in ("m2/s", "mm2/year", "mm2/years", "mm2/yr", "mm2/a", "in2/year", "in2/yr")
        for density in ("kg/m3", "lb/yd3", "lb/ft3")
    },
)
CHLORIDE = Dimension(
    "chloride content",
    ("% binder", "% concrete", "ppm", "kg/m3", "lb/yd3"),
    _chloride("% binder", 0.01, "binder", f"{_percent_of('binder')}, {_percent_of('cement')}")
    | _chloride("% binder", 0.01, "binder", "% bwoc, % bwob, wt% bwoc")
    | _chloride("ppm binder", 1e-6, "binder", "ppm cement, ppm of binder, ppm of cement, ppm bwoc")
    | _chloride("% concrete", 0.01, "concrete", _percent_of("concrete"))
    | _chloride("ppm", 1e-6, "concrete", "ppm concrete, ppm of concrete, mg/kg")
    | _chloride("kg/m3", 1.0, "volume")
    | _chloride("lb/yd3", _MASS_PER_VOLUME["lb/yd3"], "volume", f"{_POUNDS_PER_YARD}, pcy"),
)
