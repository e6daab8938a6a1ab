"""Bond and the gamma process: the example `bond-beam`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rebarlife.analyses.monitor import monitor
from rebarlife.analyses.validate.cases import bundled, median_life
from rebarlife.analyses.validate.checks import UNKNOWN_CAUSE, Check, Difference, Source
from rebarlife.chain.damage.cover import Cover
from rebarlife.inputs.case import Case
from rebarlife.models.ring import cohesive

_WORK = "Chen and Nepal 2015"
_RESTORED = f"{UNKNOWN_CAUSE} Our confinement is derived, and its stirrup constants unconfirmed."
_MEASURE = (
    "The paper has pf near 50 % at 5 to 8 % corrosion for limits of 0.3 to 0.5 mm, and states no "
    "gamma rate. Ours is the corrosion at which the trend reaches the limit. Single cracks come "
    "closer than totals, so the paper seems to use them."
)
# 6.26 is by hand: four open cracks take x = 2 mm / 2π, and the level is 1 - (1 - 2 x / D)².
_LEVELS = (
    ("total", 0.3, "5", "1.0"),
    ("total", 0.5, "8", "1.6"),
    ("single", 0.3, "5", "3.8"),
    ("single", 0.5, "8", "6.26"),
)
# Any rate gives the same order.
_GAMMA_RATE = 50


def checks() -> Iterator[Check]:
    beam = bundled("bond-beam")
    yield from _ratios(beam)
    for measure, width, published, expected in _LEVELS:
        damage = median_life(beam.with_overrides({"crack_width.measure": measure})).damage
        yield Source(_WORK, "Fig. 8").number(
            f"Corrosion at {width} mm, {measure}, %",
            published,
            100 * damage.section_loss(damage.steel_loss_for_width(width)),
            Difference(expected, _MEASURE),
        )
    yield from _orders(beam)


def _ratios(beam: Case) -> Iterator[Check]:
    life, bare = median_life(beam), median_life(replace(beam, tables=beam.tables - {"stirrups"}))
    confined, unconfined = Source(_WORK, "Fig. 6"), Source(_WORK, "Fig. 7")
    yield unconfined.number(
        "Width at which cohesion ends, mm",
        "1.5",
        cohesive.CRACKS * Cover(life.draws).ring.softening.ultimate_width,
        note="No independent test: this figure is the support for the unconfirmed factor αF.",
    )
    at_widths = life.damage.steel_loss_for_width(np.array([0.3, 1.5]))
    losses = np.array([life.steel_loss(life.age("cover_cracking")), *at_widths])
    figures = (("cracking", "1.6", "1.24"), ("0.3 mm", "0.65", "0.73"), ("1.5 mm", "0.25", "0.32"))
    for (at, published, expected), ratio in zip(
        figures, life.damage.bond_ratio(losses), strict=True
    ):
        known = Difference(expected, _RESTORED)
        yield confined.number(f"Bond ratio at {at}", published, ratio, known)
    cracking, narrow, wide = bare.damage.bond_ratio(losses)
    yield unconfined.number(
        "No stirrups: 0.3 mm over cracking", "0.3", narrow / cracking, Difference("0.52", _RESTORED)
    )
    yield unconfined.statement("No stirrups: ratio at 1.5 mm", "0", f"{wide:.3g}", bool(wide == 0))


def _orders(beam: Case) -> Iterator[Check]:
    curves = monitor(beam.with_overrides({"monitoring.gamma_rate": _GAMMA_RATE})).gamma.curves
    # With stirrups and then without, by rising limit.
    pf = np.array([each.by_crack_width for each in curves]).reshape(2, 3, -1)
    source = Source(_WORK, "Fig. 9, 10")
    for figure, published, steps in (
        ("pf of bond as the limit rises", "falls", np.diff(pf, axis=1)),
        ("pf of bond without stirrups", "rises", np.diff(pf, axis=0)),
    ):
        rises, falls = bool(np.any(steps > 0)), bool(np.any(steps < 0))
        ours = "neither" if rises == falls else "rises" if rises else "falls"
        yield source.statement(figure, published, ours, ours == published)
