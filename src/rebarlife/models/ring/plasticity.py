"""Concrete that softens in tension, at a point of a ring in plane strain.

The principal axes are r, θ and z, in that order along the first axis of a strain or a stress.
Tension is positive. Both materials lose their tensile strength linearly with the plastic
tensile strain, and have none left at `ultimate_strain`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models import search

BIAXIAL_RATIO = 1.2
_ROOT_2, _ROOT_3, _ROOT_6 = np.sqrt([2, 3, 6])
_RETURN_STEPS = 40
_RETURN_TOLERANCE = 1e-11
_STRAIN_PROBE = 1e-10


class Concrete(NamedTuple):
    """In MPa. The tension cut-off uses neither `strength` nor `dilatancy` (radians)."""

    modulus: Values
    poisson: Values
    tensile_strength: Values
    strength: Values
    ultimate_strain: Values
    dilatancy: Values

    @property
    def shear_modulus(self) -> Values:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def lame_modulus(self) -> Values:
        return self.modulus * self.poisson / ((1 + self.poisson) * (1 - 2 * self.poisson))

    def stress(self, strain: Array) -> Array:
        return np.asarray(2 * self.shear_modulus * strain + self.lame_modulus * strain.sum(axis=0))


class Response(NamedTuple):
    """`tangent[i, j]` is dσi/dεj in the plane. `softening` is the plastic tensile strain so far."""

    stress: Array
    tangent: Array
    softening: Array


Material = Callable[[Concrete, Array, Array], Response]
"""From a trial stress (the last stress plus an elastic step) and the softening before the step."""


def _elastic_tangent(concrete: Concrete, shape: tuple[int, ...]) -> Array:
    tangent = np.empty((2, 2, *shape))
    tangent[0, 1] = tangent[1, 0] = concrete.lame_modulus
    tangent[0, 0] = tangent[1, 1] = concrete.lame_modulus + 2 * concrete.shear_modulus
    return tangent


def tension_cut_off(concrete: Concrete, trial: Array, softening: Array) -> Response:
    """Rankine plasticity on the hoop stress, which in a pushed ring is the largest."""
    lame = concrete.lame_modulus
    stiffness = lame + 2 * concrete.shear_modulus
    slope = concrete.tensile_strength / concrete.ultimate_strain
    left = concrete.tensile_strength - slope * softening
    softening_flow, open_flow = (trial[1] - left) / (stiffness - slope), trial[1] / stiffness
    flow = np.maximum(np.minimum(softening_flow, open_flow), 0)
    flow_per_stress = (flow > 0) / (stiffness - slope * (softening_flow < open_flow))

    tangent = _elastic_tangent(concrete, softening.shape)
    hoop_column = tangent[:, 1].copy()
    tangent -= hoop_column[:, None] * (hoop_column * flow_per_stress)
    stress = trial - lame * flow
    stress[1] = trial[1] - stiffness * flow
    return Response(stress, tangent, softening + flow)


def menetrey_willam(concrete: Concrete, trial: Array, softening: Array) -> Response:
    """Plasticity after Menetrey and Willam 1995, by a backward Euler step. NaN where that fails.

    The flow potential is ρ² + B ρ + C ξ (derived): uniaxial tension opens a crack with no lateral
    strain, and uniaxial compression dilates at the angle `dilatancy`. It is round in the
    deviatoric plane, so the return keeps the Lode angle and has one unknown.
    """
    shape = softening.shape
    surface = search.flattened(_Surface.of(concrete), shape)
    stress, softening = trial.reshape(3, -1).copy(), softening.ravel().copy()
    tangent = _elastic_tangent(concrete, shape).reshape(2, 2, -1)

    everywhere = _Return.of(surface, stress, softening)
    plastic = np.flatnonzero(everywhere.excess(0.0)[0] > _RETURN_TOLERANCE)
    step, start = search.subset(everywhere, plastic), stress[:, plastic]
    multiplier, slope = step.solve()
    end, softening[plastic] = step.end(start, multiplier)
    stress[:, plastic] = end
    for axis in (0, 1):
        probed = start + _STRAIN_PROBE * step.surface.lame
        probed[axis] += _STRAIN_PROBE * 2 * step.surface.shear
        probe = _Return.of(step.surface, probed, step.softening)
        probed_end, _ = probe.end(probed, multiplier - probe.excess(multiplier)[0] / slope)
        tangent[:, axis, plastic] = (probed_end[:2] - end[:2]) / _STRAIN_PROBE
    return Response(
        stress.reshape(3, *shape), tangent.reshape(2, 2, *shape), softening.reshape(shape)
    )


class _Surface(NamedTuple):
    """The constants of the yield surface and the flow potential."""

    shear: Values
    lame: Values
    strength: Values
    ultimate_strain: Values
    squared_ratio: Values
    eccentricity: Values
    friction: Values
    b: Values
    c: Values

    @classmethod
    def of(cls, concrete: Concrete) -> "_Surface":
        fc, ft, tangent = concrete.strength, concrete.tensile_strength, np.tan(concrete.dilatancy)
        fb = BIAXIAL_RATIO * fc
        k = ft / fb * (fb**2 - fc**2) / (fc**2 - ft**2)
        e = (1 + k) / (2 - k)
        m = 3 * (fc**2 - ft**2) * e / (fc * ft * (e + 1))
        # Below 0 the angle would be less than tension alone already gives.
        b = 4 * np.maximum(fc * tangent - ft / _ROOT_2, 0) / (_ROOT_3 * (1 - _ROOT_2 * tangent))
        c = b / _ROOT_2 + 2 * ft / _ROOT_3
        moduli = concrete.shear_modulus, concrete.lame_modulus
        return cls(*moduli, fc, concrete.ultimate_strain, (ft / fc) ** 2, e, m / fc, b, c)

    def roundness(self, cosine: Array) -> Array:
        """r(θ): 1 on the compressive meridian, 1 / e on the tensile one."""
        e = self.eccentricity
        half_k = 2 * (1 - e**2) * cosine
        square = 2 * half_k * cosine
        root = np.sqrt(np.maximum(square + e * (5 * e - 4), 0))
        return np.asarray((square + (2 * e - 1) ** 2) / (half_k + (2 * e - 1) * root))


class _Return(NamedTuple):
    """The way back to the surface from a trial stress at (ξ, ρ), by the plastic multiplier."""

    surface: _Surface
    softening: Array
    xi: Array
    rho: Array
    tensile_share: Array
    meridian: Array

    @classmethod
    def of(cls, surface: _Surface, trial: Array, softening: Array) -> "_Return":
        mean = trial.mean(axis=0)
        deviator = trial - mean
        rho = np.sqrt(np.square(deviator).sum(axis=0)) + 1e-100
        share = deviator.max(axis=0) / rho
        meridian = surface.roundness(np.maximum(share * np.sqrt(1.5), 0.5)) / _ROOT_6
        return cls(surface, softening, _ROOT_3 * mean, rho, share, meridian)

    def _at(self, multiplier: Values) -> tuple[Array, Array, Array]:
        """ξ, ρ and the softening, which follows the largest principal plastic strain."""
        surface = self.surface
        twice_shear, dilation = 2 * surface.shear, multiplier * surface.c
        rho = (self.rho - twice_shear * multiplier * surface.b) / (1 + 2 * twice_shear * multiplier)
        rho = np.maximum(rho, 0)
        opened = dilation / _ROOT_3 + self.tensile_share * (self.rho - rho) / twice_shear
        return self.xi - (3 * surface.lame + twice_shear) * dilation, rho, self.softening + opened

    def excess(self, multiplier: Values) -> tuple[Array, Array]:
        """The yield function, and its slope against the multiplier."""
        surface = self.surface
        xi, rho, softening = self._at(multiplier)
        # Shaped so that the strength in uniaxial tension is exactly proportional to `left`.
        left = np.maximum(1 - softening / surface.ultimate_strain, 0)
        cohesion = left * (1 + surface.squared_ratio * (left - 1))
        curved, straight = 1.5 * rho / surface.strength**2, surface.friction * self.meridian
        excess = rho * (curved + straight) + surface.friction * xi / _ROOT_3 - cohesion

        twice_shear, dilation = 2 * surface.shear, surface.c / _ROOT_3
        distortion = (rho > 0) * (2 * rho + surface.b) / (1 + 2 * twice_shear * multiplier)
        weakening = (left > 0) * (1 + surface.squared_ratio * (2 * left - 1))
        slope = (
            weakening / surface.ultimate_strain * (dilation + self.tensile_share * distortion)
            - twice_shear * distortion * (2 * curved + straight)
            - surface.friction * (3 * surface.lame + twice_shear) * dilation
        )
        return excess, slope

    def solve(self) -> tuple[Array, Array]:
        multiplier = np.zeros_like(self.rho)
        for _ in range(_RETURN_STEPS):
            excess, slope = self.excess(multiplier)
            multiplier = np.maximum(multiplier - excess / slope, 0)
            if (solved := np.abs(excess) < 1e4 * _RETURN_TOLERANCE).all():
                break
        return np.where(solved, multiplier, np.nan), slope

    def end(self, trial: Array, multiplier: Array) -> tuple[Array, Array]:
        xi, rho, softening = self._at(multiplier)
        return xi / _ROOT_3 + (trial - self.xi / _ROOT_3) * (rho / self.rho), softening


MATERIALS: dict[str, Material] = {
    "tension-cut-off": tension_cut_off,
    "menetrey-willam": menetrey_willam,
}
