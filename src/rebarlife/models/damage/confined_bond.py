"""Bond that depends on the ring's state at the bar, and the steel loss at which it first fails.

Bond rises with the rust's pressure, drops when the cover snaps, and may recover as stirrups take
load. So its first fall is sought along the ring's own path, where every state is explicit.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.models import search
from rebarlife.models.damage import bond
from rebarlife.models.damage.crack_growth import CrackGrowth
from rebarlife.models.ring import load_path
from rebarlife.models.ring.cohesive import Scaled


class ConfinedBond(NamedTuple):
    """Chen and Xiao's `law`, or without one the mechanical bond of Chen and Nepal 2015."""

    growth: CrackGrowth
    confinement: bond.Confinement
    law: bond.ConfinementLaw | None

    def strength(self, steel_loss: Values, bar_width: Values, rust_pressure: Values) -> Array:
        """In MPa, given the width (mm) of one crack at the bar. A bar that is gone has none."""
        growth, diameter = self.growth, 2 * self.growth.ring.inner_radius
        remaining = diameter - 2 * steel_loss
        confining = self.confinement.pressure(np.maximum(remaining, 1e-9 * diameter), bar_width)
        if self.law:
            strength = self.law.strength(growth.width(steel_loss), diameter, confining)
        else:
            since = np.maximum(steel_loss - growth.cracking_loss, 0)
            strength = bond.mechanical_strength(
                diameter, steel_loss, since, confining, rust_pressure
            )
        return np.asarray(strength * (remaining > 0))

    def ratio(self, steel_loss: Values, width: Array | None = None) -> Array:
        """Bond over that of the uncorroded bar. The `width` on the surface does not decide it."""
        ring = self.growth.ring
        scaled, displacement = ring.scaled, self.growth.displacement(steel_loss)
        displacement = displacement / ring.cracking_strain
        at_bar = ring.single_width(scaled.opening_at(scaled.bar, displacement))
        pressure = 0.0 if self.law else load_path.pressure_at(scaled, displacement)
        strength = self.strength(steel_loss, at_bar, pressure * ring.tensile_strength)
        return strength / self.strength(0.0, 0.0, 0.0)

    def steel_loss_until(self, loss: Values) -> Array:
        """The steel loss (mm) at which bond has first fallen by this share."""
        ring = self.growth.ring
        problem = _Problem(self, ring.scaled, self.strength(0.0, 0.0, 0.0), 1 - loss)
        shape = search.shape_of(problem)
        reached = _first_failure(search.flattened(problem, shape), int(np.prod(shape)))
        steel_loss = self.growth.steel_loss(reached.reshape(shape) * ring.cracking_strain)
        if self.law:
            # The width appears in a jump, from which stirrups may soon win bond back.
            cracking = self.growth.cracking_loss
            fails_at_once = self.ratio(cracking * (1 + 1e-12)) <= 1 - loss
            return np.where(fails_at_once, np.minimum(steel_loss, cracking), steel_loss)
        return steel_loss


class _Problem(NamedTuple):
    bond: ConfinedBond
    ring: Scaled
    uncorroded: Array
    least_ratio: Values

    def margin(self, displacement: Array, pressure: Array) -> Array:
        """The bond ratio above its limit, in a scaled state."""
        growth = self.bond.growth
        strength = self.bond.strength(
            growth.steel_loss(displacement * growth.ring.cracking_strain),
            growth.ring.single_width(self.ring.opening_at(self.ring.bar, displacement)),
            pressure * growth.ring.tensile_strength,
        )
        return strength / self.uncorroded - self.least_ratio

    def margin_at(self, stage: Array) -> Array:
        return self.margin(*load_path.state_at(self.ring, stage))


def _first_failure(problem: _Problem, count: int) -> Array:
    """The bar's scaled displacement when the margin first is 0."""
    path = load_path.front_path(problem.ring, count)
    reach = np.maximum.accumulate(path.displacements)
    blocks = load_path.row_blocks(reach)
    margins = [problem.margin(path.displacements[rows], path.pressures[rows]) for rows in blocks]
    # Stages that a snap skips cannot fail.
    fails = (path.displacements == reach) & (np.vstack(margins) <= 0)
    is_early = fails.any(axis=0)
    early, late = np.flatnonzero(is_early), np.flatnonzero(~is_early)
    stage = np.empty(count)

    row = fails[:, early].argmax(axis=0)
    # Before the first row comes the unloaded ring.
    low, passed = (table[row - 1, early] * (row > 0) for table in (path.stages, reach))
    high, batch = path.stages[row, early], (search.subset(problem, early), passed)
    values = _margin_past_snap(batch, low), _margin_past_snap(batch, high)
    stage[early] = search.root(_margin_past_snap, batch, (low, high), values)

    rest = search.subset(problem, late)
    landing = load_path.landing_stage(rest.ring, reach[-1, late])
    may_rise = bool(problem.bond.confinement.stirrups or problem.bond.law)
    stage[late] = search.first_fall(_Problem.margin_at, rest, landing, may_rise=may_rise)
    _check_end_of_cohesion(problem, path, stage)
    return load_path.state_at(problem.ring, stage).displacement


def _check_end_of_cohesion(problem: _Problem, path: load_path.FrontPath, stage: Array) -> None:
    """Bond has a low point if cohesion ends at the bar while the pressure is still rising.

    Where it fails there, this moves `stage` back, in place.
    """
    ultimate = np.broadcast_to(problem.ring.ultimate, stage.shape)
    heights = path.displacements
    if not len(opens := np.flatnonzero((heights[0] < ultimate) & (ultimate < heights.max(axis=0)))):
        return
    high = load_path.front_stage(problem.ring, path, opens, ultimate[opens])
    sooner = (high < stage[opens]) & (search.subset(problem, opens).margin_at(high) <= 0)
    high, rest = high[sooner], search.subset(problem, opens[sooner])
    low = np.zeros_like(high)
    values = rest.margin_at(low), rest.margin_at(high)
    stage[opens[sooner]] = search.root(_Problem.margin_at, rest, (low, high), values)


def _margin_past_snap(batch: tuple[_Problem, Array], stage: Array) -> Array:
    """At most 0 where bond has failed, and the bar is past the displacement `passed`."""
    problem, passed = batch
    state = load_path.state_at(problem.ring, stage)
    behind = (passed - state.displacement) / problem.ring.surface
    margin = problem.margin(*state)
    return np.where(behind > 0, np.maximum(margin, behind), margin)
