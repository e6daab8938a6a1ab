"""The response surface of δc, fitted to finite-element rings. Baji et al., Eq. 6 to 9."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from numbers import Integral
from typing import Any

import numpy as np

from rebarlife.analyses.calibrate import fitting
from rebarlife.arrays import Array
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.forecast.result_base import Result
from rebarlife.models import concrete, search
from rebarlife.models.damage import cover_cracking
from rebarlife.models.damage.cover_cracking import REFERENCE_STRAIN, THREE_PARAMETER_SURFACE
from rebarlife.models.ring import finite_elements
from rebarlife.models.ring.finite_elements import Rings
from rebarlife.models.ring.plasticity import MATERIALS, Concrete
from rebarlife.probability import Lognormal, Normal
from rebarlife.probability.sampling.settings import Progress
from rebarlife.probability.variables.distributions import Truncated

PAPER_SAMPLES = 15_000
POPULATIONS = (
    ((25, 0.20), (10, 0.10), (39.0, 0.165)),
    ((50, 0.20), (16, 0.10), (47.3, 0.124)),
    ((75, 0.14), (20, 0.10), (53.8, 0.096)),
)
"""Mean and CoV of the cover (mm), bar diameter (mm) and strength (MPa). Baji et al., Table 1."""
_SCATTERS = (0.06, 0.30, 0.15)
_POINTS_AT_ONCE = 40_000
_FEWEST_SOLVED = 10


@dataclass(frozen=True)
class SurfaceFit:
    """R² and RMSE are those of ln(δc / (2 (1 + ν) D)). An exponent that is not fitted is 1."""

    parameters: int
    coefficient: float
    cover_exponent: float
    strain_exponent: float
    r_squared: float | None
    rmse: float | None


_ALPHA, _BETA, _GAMMA = map(float, THREE_PARAMETER_SURFACE)
PUBLISHED = SurfaceFit(3, _ALPHA, _BETA, _GAMMA, r_squared=0.9955, rmse=None)
"""Baji et al., Table 2, which does not say what its RMSE is of."""


@dataclass(frozen=True, repr=False)
class SurfaceCalibration(Result):
    """`fits` have one, two and three parameters, and `points` are in mm and MPa.

    `ratio_to_published` is the geometric mean of δc over the published three-parameter surface.
    A solve that did not converge is among the `points`, with no `displacement`.
    """

    material: str
    samples: int
    unconverged: int
    elements: int
    ultimate_strain: float
    dilatancy: float | None
    seed: int
    fits: tuple[SurfaceFit, ...]
    ratio_to_published: float
    points: fitting.Points = field(repr=False)
    toml: str
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "fits": [asdict(fit) for fit in self.fits],
            "published": asdict(PUBLISHED),
            "points": fitting.listed_points(self.points),
            "warnings": list(self.warnings),
        }


def fit_surface(
    *,
    material: str = "tension-cut-off",
    samples: int = PAPER_SAMPLES,
    elements: int = finite_elements.ELEMENTS,
    ultimate_strain: float = 0.002,
    dilatancy: float = 15.0,
    seed: int = 0,
    progress: Progress | None = None,
) -> SurfaceCalibration:
    """Fewer `samples` are the first of the same rings. `dilatancy` is in degrees."""
    material = str(material).lower()
    _check(material, samples, elements, ultimate_strain, dilatancy, seed)
    rings = sample_rings(samples, seed, ultimate_strain, dilatancy)
    displacement, pressure = np.empty((2, samples))
    for batch in np.array_split(np.arange(samples), 1 + samples * elements // _POINTS_AT_ONCE):
        found = finite_elements.peak(search.subset(rings, batch), MATERIALS[material], elements)
        displacement[batch], pressure[batch] = found.displacement, found.pressure
        if progress:
            progress(int(batch[-1]) + 1, samples)

    solved = np.flatnonzero(np.isfinite(displacement))
    if len(solved) < _FEWEST_SOLVED:
        raise InputError(
            f"only {len(solved)} of the {samples:,} solves converged",
            "Give a larger ultimate strain, or more samples.",
        )
    fits = _fits(search.subset(rings, solved), displacement[solved])
    best = fits[-1]
    published = _on_surface(rings, THREE_PARAMETER_SURFACE)
    surface = cover_cracking.Surface(best.coefficient, best.cover_exponent, best.strain_exponent)
    points = {
        "cover": rings.cover,
        "bar_diameter": rings.bar_diameter,
        **{name: getattr(rings.concrete, name) for name in Concrete._fields[:4]},
        "pressure": pressure,
        "displacement": displacement,
        "fitted": _on_surface(rings, surface),
    }
    return SurfaceCalibration(
        material=material,
        samples=int(samples),
        unconverged=int(samples) - len(solved),
        elements=int(elements),
        ultimate_strain=float(ultimate_strain),
        dilatancy=float(dilatancy) if material == "menetrey-willam" else None,
        seed=int(seed),
        fits=fits,
        ratio_to_published=float(np.exp(np.nanmean(np.log(displacement / published)))),
        points={name: fitting.column(values) for name, values in points.items()},
        toml=_toml(best, material, len(solved)),
        warnings=tuple(_warnings(samples, len(solved))),
    )


def sample_rings(count: int, seed: int, ultimate_strain: float, dilatancy: float) -> Rings:
    """Rings from each of the three populations in turn, without creep."""
    z = np.random.default_rng(seed).standard_normal((count, 7)).T
    cover, diameter, strength = np.empty((3, count))
    for index, (*sizes, (mean, cov)) in enumerate(POPULATIONS):
        own = slice(index, None, len(POPULATIONS))
        strength[own] = Lognormal(mean, cov * mean).from_normal(z[2, own])
        for values, row, (mean, cov) in zip((cover, diameter), z, sizes, strict=False):
            values[own] = Truncated(Normal(mean, cov * mean), 0, np.inf).from_normal(row[own])
    y1, y2, y3 = (Lognormal(1, cov).from_normal(z[3 + i]) for i, cov in enumerate(_SCATTERS))
    material = Concrete(
        modulus=concrete.modulus(strength, y3),
        poisson=Normal(0.20, 0.024).from_normal(z[6]),
        tensile_strength=concrete.tensile_strength(strength, y2),
        strength=concrete.strength_in_place(strength, y1),
        ultimate_strain=ultimate_strain,
        dilatancy=np.radians(dilatancy),
    )
    return Rings(diameter, cover, material)


def _on_surface(rings: Rings, surface: cover_cracking.Surface) -> Array:
    strain = rings.concrete.tensile_strength / rings.concrete.modulus
    return cover_cracking.response_surface(
        rings.cover, rings.bar_diameter, strain, rings.concrete.poisson, surface
    )


def _fits(rings: Rings, displacement: Array) -> tuple[SurfaceFit, ...]:
    material = rings.concrete
    observed = displacement / (2 * REFERENCE_STRAIN * (1 + material.poisson) * rings.bar_diameter)
    strain = np.asarray(material.tensile_strength / material.modulus / REFERENCE_STRAIN)
    factors = [rings.cover / rings.bar_diameter, strain]
    fits = []
    for free in range(3):
        law = fitting.power_law(observed, factors[:free], np.prod(factors[free:], axis=0))
        beta, gamma, *_ = (*law.exponents, 1.0, 1.0)
        fits.append(SurfaceFit(free + 1, law.coefficient, beta, gamma, law.r_squared, law.rmse))
    return tuple(fits)


def _toml(fit: SurfaceFit, material: str, count: int) -> str:
    values = {
        "surface_coefficient": fit.coefficient,
        "cover_exponent": fit.cover_exponent,
        "strain_exponent": fit.strain_exponent,
    }
    for name, value in values.items():
        fitting.require_accepted(name, value, "Give more samples, or other settings.")
    head = f"[cover_cracking]\n# From {count:,} finite-element rings ({material}).\n"
    return head + "".join(f"{name} = {value:.4g}\n" for name, value in values.items())


def _warnings(samples: int, solved: int) -> Iterator[str]:
    if solved < samples:
        yield (
            f"{samples - solved:,} of the {samples:,} solves did not converge. The fits leave them "
            "out, and may be biased by that; --json lists them with no displacement."
        )


def _check(
    material: str, samples: int, elements: int, ultimate_strain: float, dilatancy: float, seed: int
) -> None:
    if material not in MATERIALS:
        cause = f"{quoted(material)} is not a material"
        raise InputError(cause, suggest(material, MATERIALS), "material")
    for name, count, least, most in (
        ("samples", samples, 12, 1_000_000),
        ("elements", elements, 8, 1000),
        ("seed", seed, 0, 2**63 - 1),
    ):
        if not (isinstance(count, Integral) and least <= count <= most):
            fix = f"Give a whole number from {least} to {most:,}."
            raise InputError(f"{quoted(count)} is out of range", fix, name)
    for name, value, low, high, unit in (
        ("ultimate_strain", ultimate_strain, 2e-4, 0.1, ""),
        ("dilatancy", dilatancy, 1, 35, " degrees"),
    ):
        if not low <= value <= high:
            raise InputError(f"{value:g} is out of range", f"Give {low:g} to {high:g}{unit}.", name)
