"""The first link: when corrosion starts."""

from functools import cached_property

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.models import chloride

_CONTENTS = ("chloride.surface", "chloride.critical", "chloride.initial")
_MASS_OF_BASIS = {"binder": "concrete.binder_content", "concrete": "concrete.density"}


def is_forecast(case: Case) -> bool:
    """Whether a model gives the age of depassivation, and not the case itself."""
    return "chloride" in case.tables


def moments_diverge(case: Case) -> bool:
    """Whether the age has no mean, as when its exponent 1 / (1 - ageing) has no bound."""
    ageing = case.quantities.get("chloride.ageing")
    if ageing is None or "chloride" not in case.tables:
        return False
    return ageing.is_random and ageing.internal_support[1] >= 1


def depassivation_age(draws: Draws) -> Array:
    return ChlorideIngress(draws).age() if is_forecast(draws.case) else draws["corrosion.started"]


class ChlorideIngress:
    def __init__(self, draws: Draws) -> None:
        self._draws = draws

    def age(self) -> Array:
        draws = self._draws
        path = draws["element.cover"] - draws["chloride.convection_depth"]
        spread = chloride.critical_spread(path, chloride.critical_share(*self._contents))
        return chloride.age_at_spread(spread, *self._ageing_law)

    def share_of_critical(self, depth: Values, age: Values) -> Array:
        """The content at `depth` (mm) and `age` (years), over the critical content."""
        surface, critical, initial = self._contents
        spread = chloride.spread_at_age(age, *self._ageing_law)
        convection_depth = self._draws["chloride.convection_depth"]
        return chloride.content(depth, spread, surface, initial, convection_depth) / critical

    @cached_property
    def _ageing_law(self) -> tuple[Array, Array, Array]:
        draws = self._draws
        diffusion, ageing = draws["chloride.diffusion"], draws["chloride.ageing"]
        if draws.choice("chloride.model") == "fick":
            apparent = chloride.fick_diffusion(diffusion, ageing)
        else:
            apparent = chloride.fib_diffusion(
                diffusion,
                draws["chloride.transfer"],
                draws["chloride.temperature"],
                draws["chloride.reference_temperature"],
                draws["chloride.temperature_coefficient"],
            )
        return apparent, ageing, draws["chloride.reference_age"]

    @cached_property
    def _contents(self) -> tuple[Array, Array, Array]:
        """Surface, critical and initial content on one basis: their own, or else kg/m³."""
        contents = {key: self._draws[key] for key in _CONTENTS}
        quantities = self._draws.case.quantities
        # No chloride is no chloride on any basis.
        units = {
            key: quantities[key].unit
            for key in _CONTENTS
            if quantities[key].mean or quantities[key].is_random
        }
        if len({unit.basis for unit in units.values()}) > 1:
            masses = {
                key: _MASS_OF_BASIS[unit.basis]
                for key, unit in units.items()
                if unit.basis in _MASS_OF_BASIS
            }
            if missing := sorted(set(masses.values()) - quantities.keys()):
                listed = ", ".join(f"{key} in {unit.name}" for key, unit in units.items())
                raise InputError(
                    f"the contents are on different bases ({listed})",
                    f"Add {' and '.join(missing)} to convert them, or use one basis.",
                    "chloride",
                )
            contents |= {key: contents[key] * self._draws[mass] for key, mass in masses.items()}
        surface, critical, initial = contents.values()
        return surface, critical, initial
