"""Chloride contents on one basis, whichever they were given on."""

from collections.abc import Collection
from typing import NamedTuple

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.validation import MissingKey
from rebarlife.inputs.schema.member import MASS_OF_BASIS
from rebarlife.inputs.values.units import Basis

_CONTENTS = ("chloride.surface", "chloride.critical", "chloride.initial")


class Contents(NamedTuple):
    """`unit` is the unit of `chloride.surface`, on the same basis as the rest."""

    surface: Array
    critical: Array
    initial: Array
    unit: Values


def mass_per_volume(draws: Draws, basis: Basis | None) -> Values:
    """What turns a content on this basis into kg/m³."""
    return draws[MASS_OF_BASIS[basis]] if basis in MASS_OF_BASIS else 1.0


def missing_masses(case: Case, bases: Collection[Basis | None]) -> list[str]:
    """The keys that the case lacks to convert between these bases."""
    needed = (key for basis, key in MASS_OF_BASIS.items() if basis in bases)
    return [key for key in needed if key not in case.quantities]


def chloride_contents(draws: Draws) -> Contents:
    """The contents on their own basis if they share one, and otherwise in kg/m³."""
    surface, critical, initial = (draws[key] for key in _CONTENTS)
    quantities = draws.case.quantities
    scale = quantities["chloride.surface"].unit.scale
    # No chloride is no chloride on any basis.
    units = {
        key: quantities[key].unit
        for key in _CONTENTS
        if key == "chloride.surface" or quantities[key].mean or quantities[key].is_random
    }
    bases = {unit.basis for unit in units.values()}
    if len(bases) == 1:
        return Contents(surface, critical, initial, scale)
    if missing := missing_masses(draws.case, bases):
        listed = ", ".join(f"{key} in {unit.name}" for key, unit in units.items())
        raise MissingKey(
            f"the contents are on different bases ({listed})",
            f"Add {' and '.join(missing)} to convert them, or use one basis.",
            "chloride",
        ).needing(*missing)
    first, second, third = (
        mass_per_volume(draws, units[key].basis if key in units else None) for key in _CONTENTS
    )
    return Contents(surface * first, critical * second, initial * third, scale * first)
