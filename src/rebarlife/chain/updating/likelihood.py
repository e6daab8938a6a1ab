"""What a life predicts for each kind of observation, and how likely it makes the readings."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain.damage.cracking import CRACKING_MODELS
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress.bases import mass_per_volume, missing_masses
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.life import Life
from rebarlife.inputs.case import Case
from rebarlife.inputs.observations.entry import AGELESS, Observation
from rebarlife.inputs.values.units import Basis
from rebarlife.probability.bayes.tempering import barrier

LIMIT_STATE_OF = {"corroding": "depassivation", "cracked": "cover_cracking"}
FOLLOW_CHLORIDE = ("chloride", "crack_width", *LIMIT_STATE_OF)
"""The kinds that differ between the cracked and the sound part of a structure."""
_INPUT_OF = {"cover": "element.cover", "corrosion_rate": "corrosion.rate"}
SIDES = {None: 0, "below": 1, "above": -1}
_CLEAR_CRACK = 3.0
_WORST_MISFIT = 1e5
_STEEPEST_FRONT = 3.5
"""2 sqrt(D) in mm / sqrt(year), for the tightest concrete that a slice's nodes must resolve."""
_MOST_NODES = 12


class Reading(NamedTuple):
    """An observation in the models' units. `side` is 1 below a limit or for a yes, -1 otherwise.

    Spots with equal readings have equal likelihoods.
    """

    kind: str
    basis: Basis | None
    side: int
    age: float
    depth: float
    value: float
    sd: float
    thickness: float = 0.0

    @property
    def is_finding(self) -> bool:
        return self.kind in LIMIT_STATE_OF

    def order(self) -> tuple[object, ...]:
        return self.kind, self.basis or "", *self[2:]


def reading_of(one: Observation, case: Case) -> Reading:
    """Raises if the case has no model for it."""
    _require_model(one, case)
    age = 0.0 if one.kind in AGELESS else one.age or 0.0
    if isinstance(one.value, bool):
        return Reading(one.kind, None, 1 if one.value else -1, age, 0.0, 0.0, 0.0)
    assert one.sd
    basis, sd = one.value.unit.basis, one.sd.internal
    if one.sd.unit.basis != basis:
        medians = Draws(case, {})
        sd *= float(mass_per_volume(medians, one.sd.unit.basis) / mass_per_volume(medians, basis))
    value = one.value.internal - (added_cover(case, one.age or 0.0) if one.kind == "cover" else 0.0)
    numbers = age, one.depth or 0.0, value, sd, one.thickness
    return Reading(
        one.kind, basis, SIDES[one.value.censored], *(float(f"{x:.12g}") for x in numbers)
    )


def added_cover(case: Case, age: float) -> float:
    """In mm, by the overlays laid before this age."""
    return sum(
        case.quantities[f"{one.name}.thickness"].internal_mean
        - case.quantities[f"{one.name}.remove"].internal_mean
        for one in case.treatments
        if one.kind == "overlay" and one.age < age
    )


def _require_model(one: Observation, case: Case) -> None:
    mechanism = one.kind.removesuffix("_depth")
    if mechanism in ("chloride", "carbonation") and mechanism not in mechanisms(case):
        cause = f"the case has no {mechanism} model for this observation to update"
        raise one.error(cause, f"Add [{mechanism}] or an exposure class for it, or leave it out.")
    needed = "corrosion.rate" if one.kind in ("cracked", "crack_width") else _INPUT_OF.get(one.kind)
    if one.kind == "cracked" and CRACKING_MODELS[case.choices["cover_cracking.model"]].period:
        needed = None
    if needed and needed not in case.quantities:
        cause = f"the case has no model for this {one.kind} observation to update"
        raise one.error(cause, f"Add {needed}, or leave the observation out.")
    if one.kind == "chloride" and not isinstance(one.value, bool) and one.sd:
        surface = case.quantities["chloride.surface"].unit
        units = {unit.basis: unit.name for unit in (one.sd.unit, one.value.unit, surface)}
        if len(units) > 1 and (missing := missing_masses(case, units)):
            raise one.error(
                f"the contents are on different bases ({', '.join(units.values())})",
                f"Add {' and '.join(missing)} to convert them, or use one basis.",
            )


def predicted(life: Life, readings: Sequence[Reading]) -> Array:
    """A row for each of the readings, or one for all. They share their kind and basis."""
    kind, basis = readings[0][:2]
    if kind in _INPUT_OF:
        return np.atleast_2d(life.draws[_INPUT_OF[kind]])
    ages = [one.age for one in readings]
    # One age for all is worked out once.
    age = np.array(ages if len(set(ages)) > 1 else ages[:1])[:, None]
    if kind == "carbonation_depth":
        return life.carbonation_depth(age)
    if kind == "crack_width":
        return life.damage.crack_width(life.steel_loss(age))
    unit = life.draws.case.quantities["chloride.surface"].unit
    content = _slice_means(life, readings, age) * unit.scale
    if unit.basis == basis:
        return content
    return content * mass_per_volume(life.draws, unit.basis) / mass_per_volume(life.draws, basis)


def _slice_means(life: Life, readings: Sequence[Reading], age: Array) -> Array:
    """By Gauss and Legendre's rule below the convection zone, where the profile has its kink."""
    middle, thickness = np.array([(one.depth, one.thickness) for one in readings]).T[..., None]
    if not thickness.any():
        return life.chloride(middle, age)
    top, bottom = np.maximum(middle - thickness / 2, 0), middle + thickness / 2
    kink = np.clip(life.draws["chloride.convection_depth"], top, bottom)
    steepness = np.max(thickness / np.sqrt(age)) / _STEEPEST_FRONT
    nodes, weights = _legendre(min(math.ceil(1 + steepness), _MOST_NODES))
    contents = life.chloride(kink + (bottom - kink) * nodes[:, None, None], age)
    means = np.einsum("i,i...->...", weights, contents)
    if (kink > top).any():
        level = life.chloride((top + kink) / 2, age)
        means = means + (level - means) * (kink - top) / np.maximum(bottom - top, 1e-300)
    return np.asarray(means)


@cache
def _legendre(count: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def violation(life: Life, finding: Reading) -> Array:
    """By what factor the life's age misses a finding, as a logarithm; not positive if it fits."""
    return missed_by(life.age(LIMIT_STATE_OF[finding.kind]), finding)


def missed_by(age: Array, finding: Reading) -> Array:
    late = np.log(np.clip(age / finding.age, 1e-20, 1e20))
    # An event at the very age of the inspection has happened.
    return np.asarray(late if finding.side > 0 else 1e-300 - late)


def log_likelihood(life: Life, readings: Sequence[Reading]) -> Array:
    """Errors are normal and independent. The readings must be in their `order`."""
    total = np.zeros(1)
    for (_, _, side), group in groupby(readings, key=lambda one: one[:3]):
        alike = list(group)
        if alike[0].is_finding:
            total = total + sum(barrier(violation(life, one)) for one in alike)
            continue
        value, sd = np.array([(one.value, one.sd) for one in alike]).T[..., None]
        total = total + log_fit(value, sd, side, predicted(life, alike)).sum(axis=0)
    for finding in implied_findings(readings):
        total = total + barrier(violation(life, finding))
    return total


def log_fit(value: Array, sd: Array, side: int, prediction: Array) -> Array:
    misfit = np.clip((value - prediction) / sd, -_WORST_MISFIT, _WORST_MISFIT)
    return np.asarray(special.log_ndtr(side * misfit) if side else misfit**2 / -2)


def implied_findings(readings: Sequence[Reading]) -> Iterator[Reading]:
    """A crack that is clearly there has cracked the cover."""
    for one in readings:
        if one.kind == "crack_width" and one.side <= 0 and one.value > _CLEAR_CRACK * one.sd:
            yield one._replace(kind="cracked", side=1)


def keys_read(case: Case, lives: Sequence[tuple[float, str]], reading: Reading) -> frozenset[str]:
    """Every key that the likelihood of this kind of reading rests on."""
    draws = Draws(case, {})
    for _, approach in lives:
        log_likelihood(Life(draws, approach), [reading])
    # The contents are converted together, but the critical one has no part in a profile.
    return frozenset(draws.read - ({"chloride.critical"} if reading.kind == "chloride" else set()))
