"""FORM and SORM on the chain: design points, importance factors and whole curves."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.chain import Chain
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.forecast.bands import years_until
from rebarlife.forecast.deferred import deferred
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.sampling import QUANTILES
from rebarlife.forecast.words.wording import percent
from rebarlife.probability.estimators import form, kinks
from rebarlife.probability.estimators.failure import reliability_index
from rebarlife.probability.sampling.settings import Settings

_GRID_AGES = 48
_EARLIEST_AGE = 0.05
_TOLERATED_RATIO = 1.25
_NEGLIGIBLE_SHARE = 0.01


class _Part(NamedTuple):
    """One life's margin, ln(age / design life), and its design points."""

    weight: float
    margin: form.Margin
    points: list[form.DesignPoint]

    @property
    def pf(self) -> float:
        return self.weight * self.points[0].pf if self.points else 0.0


def _parts(chain: Chain, name: str, settings: Settings, *, thorough: bool) -> list[_Part]:
    dimension = len(chain.random_keys)

    def part(life: int, weight: float) -> _Part:
        def margin(z: Array) -> Array:
            with np.errstate(divide="ignore"):
                return np.log(chain.age(name, life, z) / chain.case.design_life)

        points = [] if thorough else [*filter(None, form.search(margin, np.zeros((dimension, 1))))]
        points = points or form.design_points(margin, dimension, settings.generator(3))
        return _Part(weight, margin, points)

    return [part(i, life.weight) for i, life in enumerate(chain.median_lives()) if life.weight]


def with_design_point(
    chain: Chain, name: str, state: LimitStateResult, settings: Settings
) -> LimitStateResult:
    if chain.is_certain(name):
        return state

    @cache
    def described() -> LimitStateResult:
        parts = _parts(chain, name, settings, thorough=len(mechanisms(chain.case)) > 1)
        return _described(chain, name, state, parts)

    return replace(
        state,
        importance=deferred(lambda: described().importance),
        design_point=deferred(lambda: described().design_point),
    )


def _described(
    chain: Chain, name: str, state: LimitStateResult, parts: list[_Part]
) -> LimitStateResult:
    """`state` with the design point of the life that fails most."""
    points = max(parts, key=lambda part: part.pf).points
    if not points:
        return state
    # Per input's own normal, so that correlated inputs do not depend on their order.
    squares = np.square(np.linalg.solve(chain.mixing.T, points[0].direction))
    shares = dict(zip(chain.random_keys, (squares / squares.sum()).tolist(), strict=True))
    keys = sorted(chain.keys_behind(name), key=shares.__getitem__, reverse=True)
    draws = chain.lives(points[0].z[:, None])[0].draws
    values = {k: chain.case.quantities[k].unit.from_internal(draws[k].item()) for k in keys}
    return replace(state, importance={key: shares[key] for key in keys}, design_point=values)


def approximated(
    chain: Chain, name: str, sampled: LimitStateResult, settings: Settings
) -> tuple[LimitStateResult, list[str]]:
    """A limit state by FORM or SORM, with warnings from checking it against the sampled one."""
    if chain.is_certain(name):
        return sampled, []
    method, case = settings.method, chain.case
    parts = _parts(chain, name, settings, thorough=True)
    sampled = _described(chain, name, sampled, parts)
    ages = np.union1d(
        np.geomspace(min(_EARLIEST_AGE, case.design_life), case.horizon, _GRID_AGES),
        [case.design_life],
    )
    at_design_life = int(np.searchsorted(ages, case.design_life))
    curve = np.sum(
        [part.weight * _curve(part, ages, case.design_life, method) for part in parts], 0
    )
    pf = float(curve[at_design_life])
    if np.isnan(pf):
        kinked = any(p.points and kinks.is_on_kink(p.margin, p.points[0], method) for p in parts)
        why = "since its design point lies on a kink" if kinked else "or found no failure region"
        warning = (
            f"{name}: {method.upper()} did not converge, {why}. "
            "The figures shown are from sampling."
        )
        return replace(sampled, converged=False), [warning]

    years = np.array(years_until(case.horizon))
    lost = np.isnan(curve) & (ages >= years[0])
    curve[lost] = np.interp(ages[lost], years, sampled.pf_curve)
    # A curve never falls; the value at the design life is the one that stays.
    curve[at_design_life:] = np.fmax.accumulate(curve[at_design_life:])
    curve[at_design_life::-1] = np.fmin.accumulate(curve[at_design_life::-1])
    log_ages, indices = np.log(ages), special.ndtri(curve.clip(1e-300, 1 - 1e-16))

    def quantile(probability: float) -> float | None:
        if probability > curve[-1]:
            return None
        age = np.interp(special.ndtri(probability), indices, log_ages, left=-np.inf)
        return float(np.exp(age))

    doubts = _doubts(name, method, pf, sampled, parts)
    p10, p50, p90 = map(quantile, QUANTILES)
    state = replace(
        sampled,
        method=method,
        pf=pf,
        pf_error=None,
        pf_upper=None,
        beta=reliability_index(pf),
        converged=not doubts,
        meets_target=pf <= sampled.target_pf,
        service_life=quantile(sampled.target_pf),
        pf_curve=tuple(special.ndtr(np.interp(np.log(years), log_ages, indices)).tolist()),
        pf_error_curve=None,
        time=replace(sampled.time, p10=p10, p50=p50, p90=p90),
        sorm=_second_order(parts) if method == "sorm" else None,
    )
    if lost.any():
        doubts.append(
            f"{name}: {method.upper()} did not converge at some ages from {ages[lost][0]:.3g} to "
            f"{ages[lost][-1]:.3g} years; there the curve is from sampling."
        )
    return state, doubts


def _curve(part: _Part, ages: Array, design_life: float, method: str) -> Array:
    """pf at each age; NaN where there is none."""
    if not part.points:
        return np.full(len(ages), np.nan)
    starts = np.repeat(part.points[0].z[:, None], len(ages), axis=1)
    levels = np.log(ages / design_life)
    found = zip(form.search(part.margin, starts, levels), levels, strict=True)
    return np.array([_pf_at(part.margin, *each, method) for each in found], dtype=float)


def _pf_at(
    margin: form.Margin, point: form.DesignPoint | None, level: float, method: str
) -> float | None:
    if point is None or kinks.is_on_kink(lambda z: margin(z) - level, point, method):
        return None
    return point.pf if method == "form" else form.second_order(margin, point).tvedt


def _second_order(parts: list[_Part]) -> dict[str, float | None]:
    formulas = np.array([form.second_order(part.margin, part.points[0]) for part in parts], float)
    sums = np.array([part.weight for part in parts]) @ formulas
    return {
        formula: None if np.isnan(pf) else float(pf)
        for formula, pf in zip(form.SecondOrder._fields, sums, strict=True)
    }


def _doubts(
    name: str, method: str, pf: float, sampled: LimitStateResult, parts: list[_Part]
) -> list[str]:
    doubts = []
    noise = 3 * (sampled.pf_error or 0)
    if not (sampled.pf - noise) / _TOLERATED_RATIO <= pf <= (sampled.pf + noise) * _TOLERATED_RATIO:
        doubts.append(
            f"{name}: {method.upper()} gives {percent(pf)}, but sampling gives "
            f'{percent(sampled.pf)}. Trust the method "auto".'
        )
    if any(len(part.points) > 1 and part.pf > _NEGLIGIBLE_SHARE * pf for part in parts):
        doubts.append(
            f"{name}: there are several design points, and {method.upper()} counts only the "
            'nearest. Trust the method "auto".'
        )
    return doubts
