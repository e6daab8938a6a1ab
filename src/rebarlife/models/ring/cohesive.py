"""The cover as a thick ring with cohesive radial cracks, pushed from inside by rust.

Derived from Chen and Nepal 2015, section 2.3, and Chen and Xiao 2015, section 2:

    u = σθ r / E + nc w / (2π)        du/dr = σr / E        d(r σr)/dr = σθ

Going inward from the surface the cracks only widen, so the ring is at most three nested zones:
the two branches of the softening law, then open cracks. Each zone has an exact solution, and
so has the radius where it ends. Chaining them integrates the ring with no step size, brittle
covers included. docs/background/damage.md has the algebra.

In a `Scaled` ring stresses are over ft, and displacements and crack openings are times E / ft.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.concrete import AGGREGATE_SIZES

CRACKS = 4
KNEE_STRESS = 0.15
_TINY = 1e-100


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


def linear_softening(critical_width: Values) -> Softening:
    """A straight line from ft to nothing at `critical_width` (mm). Chen and Xiao 2015."""
    return Softening((1 - KNEE_STRESS) * critical_width, critical_width)


class Scaled(NamedTuple):
    """All that a ring's behaviour depends on: its two radii, and the softening law's openings."""

    bar: Values
    surface: Values
    knee: Values
    ultimate: Values

    @property
    def steep_length(self) -> Values:
        """The radius from which the first branch of the softening law would snap back."""
        return self.knee / (1 - KNEE_STRESS)

    @property
    def shallow_length(self) -> Values:
        return (self.ultimate - self.knee) / KNEE_STRESS

    def opening_at(self, radius: Values, displacement: Values) -> Array:
        """The part of the `displacement` at a `radius` that the cracks take up."""
        steep, shallow = self.steep_length, self.shallow_length
        stress = np.maximum(
            (steep - displacement) / np.maximum(steep - radius, _TINY),
            np.maximum(self.ultimate - displacement, 0) / np.maximum(shallow - radius, _TINY),
        )
        return np.where(displacement > radius, displacement - stress * radius, 0.0)


class Ring(NamedTuple):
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

    def single_width(self, opening: Values) -> Values:
        """The inverse of `opening`."""
        return opening * (2 * np.pi / CRACKS * self.cracking_strain)

    @property
    def scaled(self) -> Scaled:
        knee, ultimate = map(self.opening, self.softening)
        return Scaled(self.inner_radius, self.outer_radius, knee, ultimate)


def cracking_displacement(ring: Ring, poisson: Values) -> Array:
    """Displacement uc (mm) at the bar when the cracks reach the surface."""
    surface = ring.outer_radius
    at_bar, _ = integrate_inward(ring.scaled, surface, surface, -poisson * surface)
    return at_bar * ring.cracking_strain


def displacement_for_width(ring: Ring, width: Values) -> Array:
    """Displacement (mm) at the bar when the cracks' surface widths add up to `width` (mm)."""
    single = width / CRACKS
    knee, ultimate = ring.softening
    steep = 1 - (1 - KNEE_STRESS) * single / knee
    shallow = KNEE_STRESS * (ultimate - single) / (ultimate - knee)
    stress = np.maximum(np.maximum(steep, shallow), 0)
    # A width that needs less than the uncracked surface's displacement is skipped in a snap.
    at_surface = np.maximum(stress * ring.outer_radius + ring.opening(single), ring.outer_radius)
    at_bar, _ = integrate_inward(ring.scaled, ring.outer_radius, at_surface, 0.0)
    return at_bar * ring.cracking_strain


def width_at_displacement(ring: Ring, displacement: Values) -> Array:
    """Surface width (mm) at a `displacement` (mm) of uc or more.

    The inverse of `displacement_for_width`.
    """
    scaled = ring.scaled
    at_surface = surface_displacement(scaled, displacement / ring.cracking_strain)
    return np.asarray(CRACKS * ring.single_width(scaled.opening_at(scaled.surface, at_surface)))


def surface_displacement(ring: Scaled, at_bar: Values) -> Array:
    """The displacement of the cracked, free surface that goes with a displacement at the bar."""
    just_cracked, _ = integrate_inward(ring, ring.surface, ring.surface, 0.0)
    shape = search.shape_of((ring, at_bar))
    # Open cracks carry nothing, and the cover then moves as a whole.
    result = np.array(np.broadcast_to(at_bar, shape)).ravel()
    is_cohesive = (at_bar < ring.ultimate) & (at_bar > ring.surface)
    cohesive = np.flatnonzero(np.broadcast_to(is_cohesive, shape))
    ring, just_cracked = search.subset(search.flattened((ring, just_cracked), shape), cohesive)
    high = result[cohesive]
    low = np.broadcast_to(ring.surface, high.shape)
    values = np.maximum(1 - just_cracked / high, 0), _shortfall((ring, high), high)
    # The cover's own compression changes slowly, which gives a close first guess.
    guess = high * (1 + values[1])
    result[cohesive] = search.root(_shortfall, (ring, high), (low, high), values, guess)
    return result.reshape(shape)


def _shortfall(problem: tuple[Scaled, Array], at_surface: Array) -> Array:
    ring, wanted = problem
    return 1 - integrate_inward(ring, ring.surface, at_surface, 0.0)[0] / wanted


def integrate_inward(
    ring: Scaled, radius: Values, displacement: Values, force: Values
) -> tuple[Array, Array]:
    """Carry a cracked state (`force` is r σr) from `radius` to the bar; give u and r σr there."""
    shape = np.broadcast(radius, displacement, force, *ring).shape
    state = _State(*(np.full(shape, part, float).ravel() for part in (radius, displacement, force)))
    bar, steep_length, shallow_length, ultimate = (
        (np.asarray(part) if np.shape(part) == shape else np.full(shape, part)).ravel()
        for part in (ring.bar, ring.steep_length, ring.shallow_length, ring.ultimate)
    )
    _cross_branch(state, bar, steep_length, steep_length, KNEE_STRESS)
    _cross_branch(state, bar, shallow_length, ultimate, 0.0)
    # Open cracks carry no hoop stress, so r σr stays as it is.
    at_bar, short = state.displacement, np.flatnonzero(state.radius != bar)
    at_bar[short] -= state.force[short] * np.log(state.radius[short] / bar[short])
    return at_bar.reshape(shape), state.force.reshape(shape)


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
    on_branch = ((margin > 0) & (slack > floor * margin) & (state.radius > bar)).nonzero()[0]
    if not len(on_branch):
        return
    radius, force, bar, length, reach, slack = (
        array[on_branch] for array in (state.radius, state.force, bar, length, reach, slack)
    )
    margin = length - radius
    start_stress = slack / margin
    invariant = radius * slack - force * margin
    slope = invariant / length**2
    start_shape = _shape(radius / margin)
    stress = start_stress - slope * (start_shape - _shape(bar / (length - bar)))

    leaves = np.flatnonzero(stress < floor)
    end = bar
    if len(leaves):
        ratio = wright_omega(start_shape[leaves] - (start_stress[leaves] - floor) / slope[leaves])
        inside = np.minimum(length[leaves] * ratio / (1 + ratio), radius[leaves])
        end[leaves], stress[leaves] = np.maximum(inside, bar[leaves]), floor

    state.radius[on_branch] = end
    margin = length - end
    state.displacement[on_branch] = reach - stress * margin
    state.force[on_branch] = end * stress - invariant / margin


def _shape(ratio: Array) -> Array:
    """How hoop stress varies with r / (length - r). Wright's omega function is its inverse."""
    return ratio + np.log(ratio)


def wright_omega(shape: Array) -> Array:
    """The v with v + ln v = `shape`, to rounding error and in a fraction of SciPy's time."""
    shape = np.maximum(shape, -600)
    softplus = np.maximum(shape, 0) + np.log1p(np.exp(-np.minimum(np.abs(shape), 600)))
    # Winitzki's approximation is within 2 %, and each Newton step squares the error.
    ratio: Array = softplus * (1 - np.log1p(softplus) / (2 + softplus))
    for _ in range(3):
        ratio = ratio / (1 + ratio) * (1 + shape - np.log(ratio))
    return ratio
