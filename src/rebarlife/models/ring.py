"""The cover as a thick ring with cohesive radial cracks, pushed from inside by rust.

Derived from Chen and Nepal 2015, section 2.3, and Chen and Xiao 2015, section 2:

    u = σθ r / E + nc w / (2π)        du/dr = σr / E        d(r σr)/dr = σθ

Going inward from the surface the cracks only widen, so the ring is at most three nested zones:
the two branches of the softening law, then open cracks. Each zone has an exact solution, and
so has the radius where it ends. Chaining them integrates the ring with no step size, brittle
covers included. docs/damage.md has the algebra.

Inside this module stresses are over ft, and displacements and crack openings are times E / ft.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array, Values
from rebarlife.models.concrete import AGGREGATE_SIZES

CRACKS = 4
KNEE_STRESS = 0.15
_BISECTIONS = 44


class Softening(NamedTuple):
    """Widths (mm) of one crack at which it carries 0.15 ft, and nothing."""

    knee_width: Values
    ultimate_width: Values


def bilinear_softening(
    fracture_energy: Values, tensile_strength: Values, aggregate_size: Values
) -> Softening:
    """The law of CEB-FIP 1990, from N/mm, MPa and mm. The factors 8, 7 and 5 are unconfirmed."""
    length = fracture_energy / tensile_strength
    ultimate_width = np.interp(aggregate_size, AGGREGATE_SIZES, (8.0, 7.0, 5.0)) * length
    return Softening(2 * length - KNEE_STRESS * ultimate_width, ultimate_width)


@dataclass(frozen=True)
class Ring:
    """A bar's cover: radii in mm, and the tensile strength and effective modulus in MPa."""

    inner_radius: Values
    outer_radius: Values
    tensile_strength: Values
    modulus: Values
    softening: Softening

    @property
    def cracking_strain(self) -> Values:
        return self.tensile_strength / self.modulus

    def opening(self, single_width: Values) -> Values:
        """The displacement, times E / ft, that cracks of this width (mm) take up."""
        return CRACKS * single_width / (2 * np.pi * self.cracking_strain)


def cracking_displacement(ring: Ring, poisson: Values) -> Array:
    """Displacement uc (mm) at the bar when the cracks reach the surface."""
    surface = ring.outer_radius
    return _integrate_inward(ring, surface, surface, -poisson * surface) * ring.cracking_strain


def displacement_for_width(ring: Ring, width: Values) -> Array:
    """Displacement (mm) at the bar when the cracks' surface widths add up to `width` (mm)."""
    single = width / CRACKS
    knee, ultimate = ring.softening
    steep = 1 - (1 - KNEE_STRESS) * single / knee
    shallow = KNEE_STRESS * (ultimate - single) / (ultimate - knee)
    stress = np.maximum(np.maximum(steep, shallow), 0)
    # A width that needs less than the uncracked surface's displacement is skipped in a snap.
    at_surface = np.maximum(stress * ring.outer_radius + ring.opening(single), ring.outer_radius)
    return _integrate_inward(ring, ring.outer_radius, at_surface, 0.0) * ring.cracking_strain


def width_at_displacement(ring: Ring, displacement: Values) -> Array:
    """Surface width (mm) at a `displacement` (mm) of uc or more.

    The inverse of `displacement_for_width`.
    """
    widest = np.asarray(2 * np.pi * displacement)
    width, step = np.zeros_like(widest), widest
    for _ in range(_BISECTIONS):
        step = step / 2
        width = width + step * (displacement_for_width(ring, width + step) <= displacement)
    return width


def _integrate_inward(ring: Ring, radius: Values, displacement: Values, force: Values) -> Array:
    """Carry a cracked state (`force` is r σr) from `radius` to the bar; give u there."""
    knee, ultimate = (ring.opening(width) for width in ring.softening)
    arrays = np.broadcast_arrays(radius, displacement, force, ring.inner_radius, knee, ultimate)
    state = _State(*(np.array(array, dtype=float).ravel() for array in arrays[:3]))
    bar, knee, ultimate = (array.ravel() for array in arrays[3:])

    steep_length = knee / (1 - KNEE_STRESS)
    _cross_branch(state, bar, steep_length, steep_length, KNEE_STRESS)
    _cross_branch(state, bar, (ultimate - knee) / KNEE_STRESS, ultimate, 0.0)
    # Open cracks carry no hoop stress, so r σr stays as it is.
    at_bar: Array = state.displacement - state.force * np.log(state.radius / bar)
    return at_bar.reshape(arrays[0].shape)


class _State(NamedTuple):
    radius: Array
    displacement: Array
    force: Array


def _cross_branch(state: _State, bar: Array, length: Array, reach: Array, floor: float) -> None:
    """Move `state` inward, in place, to the bar or to where the hoop stress falls to `floor`.

    On the branch the hoop stress is (reach - u) / (length - r). Where length <= r the branch
    would snap back, and the state passes it at once.
    """
    margin = length - state.radius
    slack = reach - state.displacement
    on_branch = np.flatnonzero((margin > 0) & (slack > floor * margin) & (state.radius > bar))
    radius, force, bar, length, reach, margin, slack = (
        array[on_branch] for array in (state.radius, state.force, bar, length, reach, margin, slack)
    )
    start_stress = slack / margin
    invariant = radius * slack - force * margin
    slope = invariant / length**2
    start_shape = _shape(radius / margin)
    stress = start_stress - slope * (start_shape - _shape(bar / (length - bar)))

    leaves = np.flatnonzero(stress < floor)
    end_shape = start_shape[leaves] - (start_stress[leaves] - floor) / slope[leaves]
    ratio = special.wrightomega(end_shape)
    end = bar.copy()
    end[leaves] = np.clip(length[leaves] * ratio / (1 + ratio), bar[leaves], radius[leaves])
    stress[leaves] = floor

    state.radius[on_branch] = end
    state.displacement[on_branch] = reach - stress * (length - end)
    state.force[on_branch] = end * stress - invariant / (length - end)


def _shape(ratio: Array) -> Array:
    """How hoop stress varies with r / (length - r). Wright's omega function is its inverse."""
    return ratio + np.log(ratio)
