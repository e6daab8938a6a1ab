"""The physics for users' own studies: arguments broadcast, and impossible ones are refused."""

import math

import numpy as np
from numpy.typing import ArrayLike

from rebarlife.arrays import Array
from rebarlife.errors import InputError
from rebarlife.models import concrete
from rebarlife.models.damage import bond, corrosion, cover_cracking
from rebarlife.models.damage.crack_growth import CrackGrowth
from rebarlife.models.ingress import carbonation, chloride
from rebarlife.models.ingress.ageing import PowerLaw
from rebarlife.models.ring import cohesive

_MM2_PER_YEAR = 1e6 * 365.25 * 86400
_TWO_PARAMETER_SURFACE = cover_cracking.Surface(0.92, 1.24, 1.0)
_POROUS_RING = (0.165, 2.5)
_SMALLEST = 1e-300
# Each argument's range and unit. The upper ends catch a value in another unit.
_RANGES = {
    "diffusion": (0, 1e-7, "m²/s"),
    "inverse_resistance": (0, 1e-6, "(m²/s)/(kg/m³)"),
    "ageing": (0, 1, "as a fraction"),
    "humidity": (0, 1, "as a fraction"),
    "driving_rain": (0, 1, "as a fraction"),
    "wetness": (0, 1, "as a fraction"),
    "poisson": (0, 0.5, "as a fraction"),
    "water_cement_ratio": (0, 2, "as a fraction"),
    "co2": (0, 2, "kg/m³"),
    "reference_age": (_SMALLEST, math.inf, "years"),
    "curing": (_SMALLEST, 1, "years"),
    "bar_diameter": (1, 200, "mm"),
    "tensile_strength": (_SMALLEST, 50, "MPa"),
    "modulus": (1e3, 2e5, "MPa"),
    "fracture_energy": (_SMALLEST, 5, "N/mm"),
    "expansion_ratio": (1, 20, "as a ratio of volumes"),
}


def _checked(**arguments: ArrayLike) -> list[Array]:
    arrays = []
    for name, given in arguments.items():
        values = np.asarray(given, dtype=float)
        low, high, unit = _RANGES.get(name, (0, math.inf, ""))
        if (wrong := values[~((low <= values) & (values <= high))]).size:
            span = "above 0" if low == _SMALLEST else f"at least {low:g}"
            span += f" and at most {high:g}" * (high < math.inf) + f" ({unit})" * bool(unit)
            raise InputError(f"{wrong[0]:g} is out of range", f"It must be {span}.", name)
        arrays.append(values)
    return arrays


def _clock(diffusion: ArrayLike, ageing: ArrayLike, reference_age: ArrayLike) -> PowerLaw:
    apparent, *law = _checked(diffusion=diffusion, ageing=ageing, reference_age=reference_age)
    return PowerLaw(apparent * _MM2_PER_YEAR, *law)


def chloride_content(
    depth: ArrayLike,
    age: ArrayLike,
    *,
    surface: ArrayLike,
    diffusion: ArrayLike,
    ageing: ArrayLike = 0.0,
    reference_age: ArrayLike = 0.0767,
    initial: ArrayLike = 0.0,
    convection_depth: ArrayLike = 0.0,
) -> Array:
    """Chloride at `depth` (mm) and `age` (years), in the unit of `surface` and `initial`.

    `diffusion` (m²/s) is the apparent coefficient at `reference_age` (years; 28 days), and falls
    with the exponent `ageing`. The content is `surface` down to `convection_depth` (mm).
    Schultheiß et al. 2022, Eq. 4, after fib Bulletin 34.
    """
    depth, age, face = _checked(depth=depth, age=age, convection_depth=convection_depth)
    spread = _clock(diffusion, ageing, reference_age).spread_at(age)
    argument = chloride.erfc_argument(depth - face, spread)
    return chloride.content(argument, *_checked(surface=surface, initial=initial))


def chloride_age(
    cover: ArrayLike,
    critical: ArrayLike,
    *,
    surface: ArrayLike,
    diffusion: ArrayLike,
    ageing: ArrayLike = 0.0,
    reference_age: ArrayLike = 0.0767,
    initial: ArrayLike = 0.0,
    convection_depth: ArrayLike = 0.0,
) -> Array:
    """The age (years) at which `chloride_content` at the `cover` (mm) is `critical`.

    It is 0 if the concrete starts there, and infinite if the surface does not exceed it.
    Schultheiß et al. 2022, Eq. 4, solved for the age.
    """
    cover, face = _checked(cover=cover, convection_depth=convection_depth)
    contents = _checked(surface=surface, critical=critical, initial=initial)
    spread = chloride.critical_spread(cover - face, chloride.critical_argument(*contents))
    return _clock(diffusion, ageing, reference_age).age_at(spread)


def carbonation_depth(
    age: ArrayLike,
    *,
    inverse_resistance: ArrayLike,
    humidity: ArrayLike,
    curing: ArrayLike = 7 / 365.25,
    co2: ArrayLike = 0.00082,
    driving_rain: ArrayLike = 0.0,
    wetness: ArrayLike = 0.0,
) -> Array:
    """Depth (mm) of the front at `age` (years), by fib Bulletin 34 with its mean constants.

    `inverse_resistance` is that of the accelerated test, in (m²/s)/(kg/m³). `curing` is in years
    and `co2` in kg/m³. `humidity`, `driving_rain` and `wetness` are fractions; 0 is sheltered.
    """
    age, tested = _checked(age=age, inverse_resistance=inverse_resistance)
    site = _checked(co2=co2, humidity=humidity, curing=curing)
    rain, wetness = _checked(driving_rain=driving_rain, wetness=wetness)
    natural = 1.25 * tested * _MM2_PER_YEAR + 315.5
    coefficient = carbonation.coefficient(natural, site[0], site[1], site[2], -0.567)
    slowing = carbonation.weather_ageing(rain, wetness, 0.446)
    return np.sqrt(PowerLaw(coefficient, slowing, carbonation.REFERENCE_AGE).spread_at(age))


def steel_loss(duration: ArrayLike, *, current: ArrayLike) -> Array:
    """Depth (mm) of steel lost in `duration` (years) at a constant `current` density (µA/cm²).

    Faraday's law, as in Baji et al., Eq. 1.
    """
    duration, current = _checked(duration=duration, current=current)
    return corrosion.constant_steel_loss(duration, corrosion.PENETRATION_PER_CURRENT * current)


def rust_at_cracking(
    cover: ArrayLike,
    bar_diameter: ArrayLike,
    *,
    tensile_strength: ArrayLike,
    modulus: ArrayLike,
    water_cement_ratio: ArrayLike,
    creep: ArrayLike = concrete.FINAL_CREEP,
    poisson: ArrayLike = 0.2,
) -> Array:
    """Thickness (mm) of free rust that cracks the `cover` (mm) over a bar (mm).

    `tensile_strength` and the short-term `modulus` are in MPa. The steel loss is this thickness
    over the expansion ratio less 1. Baji et al., Eq. 6 and 19a; defaults from Eq. 11 and Table 1.
    """
    cover, diameter, ratio = _checked(
        cover=cover, bar_diameter=bar_diameter, water_cement_ratio=water_cement_ratio
    )
    strength, poisson = _checked(tensile_strength=tensile_strength, poisson=poisson)
    strain = strength / concrete.effective_modulus(*_checked(modulus=modulus, creep=creep))
    pressing = cover_cracking.response_surface(
        cover, diameter, strain, poisson, _TWO_PARAMETER_SURFACE
    )
    return pressing + cover_cracking.porous_ring(ratio, *_POROUS_RING)


def crack_width(
    steel_loss: ArrayLike,
    *,
    cover: ArrayLike,
    bar_diameter: ArrayLike,
    tensile_strength: ArrayLike,
    modulus: ArrayLike,
    fracture_energy: ArrayLike,
    cracking_rust: ArrayLike,
    expansion_ratio: ArrayLike = 3.01,
    aggregate_size: ArrayLike = 20.0,
    creep: ArrayLike = concrete.FINAL_CREEP,
    poisson: ArrayLike = 0.2,
) -> Array:
    """Width (mm) on the surface, summed over the four cracks around a bar; 0 until it cracks.

    Lengths are in mm, the strength and short-term modulus in MPa, and `fracture_energy` in N/mm.
    `cracking_rust` is what `rust_at_cracking` gives. Derived from Chen and Nepal 2015, section
    2.3; the expansion ratio is the mean of Baji et al.
    """
    loss, cover, diameter = _checked(steel_loss=steel_loss, cover=cover, bar_diameter=bar_diameter)
    energy, strength, size = _checked(
        fracture_energy=fracture_energy,
        tensile_strength=tensile_strength,
        aggregate_size=aggregate_size,
    )
    rust, ratio, poisson = _checked(
        cracking_rust=cracking_rust, expansion_ratio=expansion_ratio, poisson=poisson
    )
    stiffness = concrete.effective_modulus(*_checked(modulus=modulus, creep=creep))
    softening = cohesive.bilinear_softening(energy, strength, size)
    ring = cohesive.Ring(diameter / 2, diameter / 2 + cover, strength, stiffness, softening)
    displacement = cohesive.cracking_displacement(ring, poisson)
    return CrackGrowth(ring, displacement, rust, ratio, discrete=False).width(loss)


def bond_ratio(width: ArrayLike, *, bar_diameter: ArrayLike, coefficient: ArrayLike = 20) -> Array:
    """Bond over that of the uncorroded bar (mm), at the total `crack_width` (mm).

    Derived from Chen and Xiao 2015, Eq. 16, as is the `coefficient`.
    """
    values = _checked(width=width, bar_diameter=bar_diameter, coefficient=coefficient)
    return bond.crack_width_ratio(*values)


def section_loss(
    steel_loss: ArrayLike, *, bar_diameter: ArrayLike, pitting_factor: ArrayLike = 2
) -> Array:
    """The share of a bar's (mm) section that a `steel_loss` (mm) takes.

    The `pitting_factor` is 2 for uniform attack. Chen and Nepal 2015, Eq. 1 and 2.
    """
    return corrosion.section_loss(
        *_checked(steel_loss=steel_loss, bar_diameter=bar_diameter, pitting_factor=pitting_factor)
    )
