"""What a fit gives. A number that does not exist is None."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rebarlife.arrays import Array
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import RESULT_FORMAT
from rebarlife.inputs.values.units import DIFFUSIVITY
from rebarlife.models.ingress import chloride
from rebarlife.models.ingress.profile_fit import InitialSource
from rebarlife.version import __version__


@dataclass(frozen=True)
class Point:
    """A reading at `depth` (mm). The `content` of a censored one is its limit.

    `used` is False in the convection zone. `residual` is `content` less `fitted`. For a slice of
    `thickness` (mm), `depth` is the middle and `fitted` the curve's mean over it.
    """

    depth: float
    content: float
    censored: Literal["below", "above"] | None
    used: bool
    fitted: float | None = None
    residual: float | None = None
    thickness: float = 0.0


@dataclass(frozen=True)
class ProfileFit:
    """One core at one `age` (years). Contents are in `unit`, and errors are standard errors.

    `apparent_diffusion` is in m²/s, at that age. `reason` says why a core is unidentifiable.
    Where the first layer is fitted, the two `_without_first` are the fit of the other readings.
    """

    name: str
    age: float
    unit: str
    status: Literal["ok", "unidentifiable"]
    points: tuple[Point, ...] = field(repr=False)
    reason: str | None = None
    surface: float | None = None
    surface_error: float | None = None
    apparent_diffusion: float | None = None
    apparent_diffusion_error: float | None = None
    initial: float | None = None
    initial_error: float | None = None
    initial_source: InitialSource | None = None
    residual_sd: float | None = None
    surface_without_first: float | None = None
    apparent_diffusion_without_first: float | None = None

    def content_at(self, depths: Array) -> Array:
        """The fitted curve at `depths` (mm)."""
        if self.apparent_diffusion is None or self.surface is None:
            raise ValueError(f"core {self.name} is unidentifiable")
        spread = DIFFUSIVITY.unit("m2/s").to_internal(self.apparent_diffusion) * self.age
        argument = chloride.erfc_argument(depths, spread)
        return chloride.content(argument, self.surface, self.initial or 0.0)

    def to_dict(self) -> dict[str, Any]:
        scalars = {name: value for name, value in vars(self).items() if name != "points"}
        return scalars | {"points": [dict(vars(point)) for point in self.points]}


@dataclass(frozen=True, repr=False)
class Fit(Result):
    """Each core's fit, and what they say together.

    `ageing` is the exponent as estimated from several ages; 1.96 `ageing_error` either side is its
    95 % interval. `toml` is the `[chloride]` table, and `chloride` is the same by dotted keys, as
    `load_case` takes overrides. They are None and empty if no core was fitted. `notes` say what
    was read and what was left out. `pooled` are the fits as the exponent and the table use them.
    """

    file: str
    profiles: tuple[ProfileFit, ...]
    ageing: float | None
    ageing_error: float | None
    chloride: Mapping[str, object]
    toml: str | None = field(repr=False)
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    pooled: tuple[ProfileFit, ...] = field(default=(), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return {
            "format": RESULT_FORMAT,
            "version": __version__,
            "file": self.file,
            "profiles": [profile.to_dict() for profile in self.profiles],
            "ageing": self.ageing,
            "ageing_error": self.ageing_error,
            "chloride": copy.deepcopy(dict(self.chloride)),
            "toml": self.toml,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }
