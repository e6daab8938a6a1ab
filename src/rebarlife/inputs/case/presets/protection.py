"""What a barrier, a steel or an inhibitor sets. All is from memory of Life-365, and unconfirmed."""

from collections.abc import Callable, Mapping

import numpy as np

from rebarlife.errors import InputError
from rebarlife.inputs.case.plausibility import ORDINARY_MASS
from rebarlife.inputs.case.presets import transient
from rebarlife.inputs.case.presets.facts import (
    Facts,
    Gap,
    Given,
    NoPreset,
    Preset,
    PresetSet,
    is_measured,
    is_transient,
    rounded,
)
from rebarlife.inputs.case.validation import missing_key
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import lognormal
from rebarlife.inputs.schema.member import MASS_OF_BASIS
from rebarlife.inputs.values.quantity import Quantity

CRITICAL = "chloride.critical"
STEEL, INHIBITOR, DOSE = "steel.type", "inhibitor.type", "inhibitor.dose"

_AFTER = "after Life-365"
_STAINLESS = 0.50
_WITHOUT_PRESET = ("galvanised", "a1035")
# Doses in l/m³, and the critical content at each in % concrete.
_INHIBITORS = {
    "calcium-nitrite": ((10, 15, 20, 25, 30), (0.15, 0.24, 0.32, 0.37, 0.40)),
    "amine-ester": ((5,), (0.12,)),
}
_BY_GALLONS = 0.011
"""Whole gallons per cubic yard miss the table's litres by this share."""


def _by(key: str, values: Mapping[str, object]) -> Callable[[Facts], Preset]:
    def rule(facts: Facts) -> Preset:
        if key not in facts.given and key.partition(".")[0] not in facts.tables:
            raise NoPreset
        if (option := facts.choice(key, "black" * (key == STEEL))) not in values:
            raise NoPreset
        return facts.preset(values[option], _AFTER, standing="unconfirmed", tabulated=False)

    return rule


def _mass(raw: str) -> Callable[[Facts], Preset]:
    """A threshold by the mass of concrete may need converting."""

    def rule(facts: Facts) -> Preset:
        if not (is_measured(facts.given) and _raises_threshold(facts.given)):
            raise NoPreset
        return facts.preset(raw, "", standing="assumed")

    return rule


PRESETS: PresetSet = {
    "barrier.efficiency": _by("barrier.type", {"membrane": "100 %", "sealer": "90 %"}),
    "barrier.life": _by("barrier.type", {"membrane": "20 year", "sealer": "5 year"}),
    "corrosion.delay": _by(STEEL, {"epoxy": "14 year"}),
    DOSE: _by(INHIBITOR, {"amine-ester": "5 l/m3"}),
    "concrete.binder_content": _mass("350 kg/m3"),
    "concrete.density": _mass("2350 kg/m3"),
}


def _raises_threshold(given: Given) -> list[str]:
    """The keys that do."""
    return [STEEL] * (given.get(STEEL) == "stainless") + [INHIBITOR] * (INHIBITOR in given)


def threshold(facts: Facts, plain: Preset | Gap | None) -> Preset | Gap | None:
    """`chloride.critical`, where `plain` is that of black steel with no inhibitor."""
    given = facts.given
    if "inhibitor" in facts.tables and INHIBITOR not in given:
        raise missing_key(INHIBITOR)
    raising = _raises_threshold(given)
    if CRITICAL in given and raising:
        raise InputError(
            f'"{given[raising[0]]}" sets the critical content, and the case gives {CRITICAL} too',
            "One of the two would do nothing: keep the other.",
            raising[0],
        )
    if CRITICAL not in given and given.get(STEEL) in _WITHOUT_PRESET:
        cause = f"there is no preset for {given[STEEL]} bars"
        return Gap(
            cause, "Give it, from tests of that steel." + " Leave out [inhibitor]." * bool(raising)
        )
    if not raising:
        return plain
    contents = {key: _STAINLESS if key == STEEL else _inhibited(facts) for key in raising}
    for key in raising:
        facts.choice(key)
    best = max(contents, key=contents.__getitem__)
    if isinstance(plain, Preset) and _of_concrete(plain, given) > contents[best]:
        idle = f"this is above the threshold of {given[best]}, which so adds nothing to it."
        return plain._replace(
            facts=(*plain.facts, *facts.used), caution=f"{idle} {plain.caution}".strip()
        )
    if is_transient(given):
        raw = transient.scattered(facts, contents[best], 0.20, "% concrete")
    else:
        raw = lognormal(rounded(contents[best]), 0.20, "% concrete")
    idle = "that of stainless steel holds, and the inhibitor adds nothing to it." * bool(
        raising[1:]
    )
    return facts.preset(raw, _AFTER, idle, standing="unconfirmed")


def _inhibited(facts: Facts) -> float:
    doses, contents = _INHIBITORS[kind := facts.choice(INHIBITOR)]
    if doses[1:] and DOSE not in facts.given:
        raise missing_key(DOSE)
    dose = facts.number(DOSE, otherwise=doses[0])
    if not doses[0] * (1 - _BY_GALLONS) <= dose <= doses[-1] * (1 + _BY_GALLONS):
        known = "10 to 30 l/m3 (2 to 6 gal/yd3)" if doses[1:] else "5 l/m3 (1 gal/yd3)"
        raise InputError(
            f"{dose:.3g} l/m3 is outside the table of {kind}",
            f"Give {known}; or leave out [inhibitor], and give {CRITICAL} from tests.",
            DOSE,
        )
    return float(np.interp(dose, doses, contents))


def _of_concrete(preset: Preset, given: Given) -> float:
    """Its mean in % concrete; with ordinary masses where the case has none, only to compare."""
    quantity = KEYS[CRITICAL].parse(preset.raw)
    assert isinstance(quantity, Quantity)

    def mass(basis: str | None) -> float:
        own = given.get(MASS_OF_BASIS.get(basis or "", ""))
        return own.internal_mean if isinstance(own, Quantity) else ORDINARY_MASS[basis]

    return 100 * quantity.internal_mean * mass(quantity.unit.basis) / mass("concrete")
