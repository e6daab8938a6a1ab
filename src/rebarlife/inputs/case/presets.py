"""Values for what a case leaves out, from its exposure class, binder and water-cement ratio.

Source: the JCSS Probabilistic Model Code, "Environmental Exposure for Reinforced Concrete"
(Val, Andrade and Vrouwenvelder), which draws on fib Bulletin 34.
"""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

from rebarlife.inputs.schema.exposure import CLASSES
from rebarlife.inputs.schema.keys import beta, lognormal, normal
from rebarlife.inputs.values.quantity import Quantity

CLASS, BINDER, RATIO = "exposure.class", "concrete.binder", "concrete.water_cement_ratio"
_SOURCE = "JCSS Probabilistic Model Code"

_Table = Mapping[str, tuple[float | None, ...]]
_RATIOS = (0.35, 0.40, 0.45, 0.50, 0.55, 0.60)
_MIGRATION: _Table = {
    "CEM I": (None, 8.9, 10.0, 15.8, 19.7, 25.0),
    "CEM I + fly ash": (None, 5.6, 6.9, 9.0, 10.9, 14.9),
    "CEM I + silica fume": (4.4, 4.8, None, None, 5.3, None),
    "CEM III/B": (None, 1.4, 1.9, 2.8, 3.0, 3.4),
}
_INVERSE_RESISTANCE: _Table = {
    "CEM I": (None, 3.1, 5.2, 6.8, 9.8, 13.4),
    "CEM I + fly ash": (None, 0.3, 1.9, 2.4, 6.5, 8.3),
    "CEM I + silica fume": (3.5, 5.5, None, None, 16.5, None),
    "CEM III/B": (None, 8.3, 16.9, 26.6, 44.3, 80.0),
}
_AGEING = {"CEM I": (0.30, 0.12), "CEM I + fly ash": (0.60, 0.15), "CEM III/B": (0.45, 0.20)}
_MARINE_BINDER = {
    "CEM I": 1.0,
    "CEM I + fly ash": 1.2,
    "CEM I + silica fume": 1.2,
    "CEM III/B": 1.05,
}
_MARINE_CLASS = {"XS1": (0.4, 0.30), "XS2": (2.0, 0.15), "XS3": (1.0, 0.25)}
_RATE_MEANS = dict(zip(CLASSES, (1, 4, 2, 5, 4, 30, 30, 30, 10, 70), strict=True))
_RATE_COVS = dict(zip(CLASSES, (0.65, 0.65, 0.65, 0.9, 0.6, 0.9, 0.6, 0.6, 0.6, 0.9), strict=True))


class Preset(NamedTuple):
    """A value as a case would write it, and the keys (`facts`) it follows from."""

    raw: object
    source: str
    facts: tuple[str, ...]
    caution: str = ""
    is_tabulated: bool = True


class Gap(NamedTuple):
    """Why there is no preset for a key, and what to give instead."""

    cause: str
    fix: str


class _NoPreset(Exception):
    pass


class _Facts:
    """The case's own values, remembering which of them a preset has used."""

    def __init__(self, given: Mapping[str, Quantity | str]) -> None:
        self.given = given
        self.used: dict[str, str] = {}

    def _get(self, key: str) -> Quantity | str:
        if key not in self.given:
            raise _NoPreset(f"its preset needs {key}", f"Add {key}, or give this key itself.")
        return self.given[key]

    def choice(self, key: str) -> str:
        self.used[key] = str(self._get(key))
        return self.used[key]

    def number(self, key: str) -> float:
        quantity = self._get(key)
        assert isinstance(quantity, Quantity)
        label = "w/c" if key == RATIO else key.partition(".")[2]
        self.used[key] = f"{label} {quantity.unit.show(quantity.mean)}"
        return quantity.internal_mean

    def preset(self, raw: object, caution: str = "") -> Preset:
        source = f"preset ({_SOURCE}: {', '.join(self.used.values())})"
        return Preset(raw, source, tuple(self.used), caution)


def presets(given: Mapping[str, Quantity | str]) -> tuple[dict[str, Preset], dict[str, Gap]]:
    """The presets for the keys that `given` lacks, and the reasons where there is none."""
    filled: dict[str, Preset] = {}
    gaps: dict[str, Gap] = {}
    site = given.get("exposure.temperature")
    if isinstance(site, Quantity) and "chloride.temperature" not in given:
        source, facts = "preset (exposure.temperature)", ("exposure.temperature",)
        filled["chloride.temperature"] = Preset(site.as_written(), source, facts, "", False)
    if CLASS not in given and BINDER not in given:
        return filled, gaps
    gaps["chloride.temperature"] = Gap(
        "the fib model needs a temperature", 'Add exposure.temperature, such as "10 degC".'
    )
    for key, rule in _RULES.items():
        if key not in given:
            try:
                filled[key] = rule(_Facts(given))
            except _NoPreset as gap:
                gaps[key] = Gap(*gap.args)
    return filled, gaps


def _interpolated(table: _Table, facts: _Facts) -> float:
    binder, ratio = facts.choice(BINDER), round(facts.number(RATIO), 9)
    cells = list(zip(_RATIOS, table[binder], strict=True))
    known = {at: value for at, value in cells if value is not None}
    if ratio in known:
        return known[ratio]
    for low, high in pairwise(_RATIOS):
        if low < ratio < high and low in known and high in known:
            return round(known[low] + (known[high] - known[low]) * (ratio - low) / (high - low), 9)
    raise _NoPreset(
        f"there is no preset for {binder} at a water-cement ratio of {ratio:g} "
        f"(the table has {', '.join(f'{at:.2f}' for at in known)})",
        "Give this key from a test.",
    )


def _fib_only(facts: _Facts) -> str:
    if facts.given.get("chloride.model") == "fick":
        return "this preset was fitted for the fib model, and means something else in fick."
    return ""


def _diffusion(facts: _Facts) -> Preset:
    mean = _interpolated(_MIGRATION, facts)
    caution = _fib_only(facts)
    age = facts.given.get("chloride.reference_age")
    if isinstance(age, Quantity) and abs(age.internal_mean * 365.25 - 28) > 1:
        caution = "this preset holds at 28 days, but chloride.reference_age is another age."
    raw = {"distribution": "normal", "mean": mean, "cov": 0.2, "unit": "1e-12 m2/s"}
    return facts.preset(raw, caution)


def _ageing(facts: _Facts) -> Preset:
    binder = facts.choice(BINDER)
    if binder not in _AGEING:
        raise _NoPreset(f"there is no preset for {binder}", "Give this key from tests.")
    caution = _fib_only(facts)
    if (exposure := facts.given.get(CLASS)) in ("XS1", "XD1"):
        caution = f"the preset is for splash, tidal and submerged concrete, not for {exposure}."
    return facts.preset(beta(*_AGEING[binder], [0, 1]), caution)


def _chloride_class(facts: _Facts) -> str:
    exposure = facts.choice(CLASS)
    if exposure.startswith("XC"):
        raise _NoPreset(f"{exposure} has no preset for it", "Give it, or name an XS or XD class.")
    return exposure


def _surface(facts: _Facts) -> Preset:
    exposure = _chloride_class(facts)
    if exposure in _MARINE_CLASS:
        factor, cov = _MARINE_CLASS[exposure]
        mean = 2.5 * _MARINE_BINDER[facts.choice(BINDER)] * 2.5 * facts.number(RATIO) * factor
        # The source prints "% of concrete"; docs/presets.md says why that cannot be meant.
        unit = "% binder"
    else:
        distance, height = (
            facts.number(f"exposure.{name}") / 10 for name in ("distance", "height")
        )
        mean = 0.465 - 0.051 * math.log1p(distance) - 0.00065 * (distance + 1) ** -0.187 * height
        cov, unit = 0.75, "% concrete"
    if mean <= 0:
        raise _NoPreset(
            f"its preset gives no chloride for {', '.join(facts.used.values())}",
            "Check these and their units, or give this key from cores.",
        )
    return facts.preset(
        {"distribution": "normal", "mean": round(mean, 9), "cov": cov, "unit": unit}
    )


def _critical(facts: _Facts) -> Preset:
    raw = beta(0.6, 0.15, [0.2, 2], "% binder")
    return Preset(raw, f"preset ({_SOURCE})", ())


def _convection_depth(facts: _Facts) -> Preset:
    splashed = _chloride_class(facts) in ("XS3", "XD3")
    return facts.preset(beta(8.9, 5.6, [0, 50], "mm") if splashed else "0 mm")


def _inverse_resistance(facts: _Facts) -> Preset:
    mean = _interpolated(_INVERSE_RESISTANCE, facts)
    return facts.preset(normal(mean, 0.69 * mean**0.78, "1e-11 (m2/s)/(kg/m3)"))


def _corrosion_rate(facts: _Facts) -> Preset:
    exposure = facts.choice(CLASS)
    return facts.preset(lognormal(_RATE_MEANS[exposure], _RATE_COVS[exposure], "um/year"))


_RULES: dict[str, Callable[[_Facts], Preset]] = {
    "chloride.diffusion": _diffusion,
    "chloride.ageing": _ageing,
    "chloride.surface": _surface,
    "chloride.critical": _critical,
    "chloride.convection_depth": _convection_depth,
    "carbonation.inverse_resistance": _inverse_resistance,
    "corrosion.rate": _corrosion_rate,
}
