"""Corroded bars, cover-cracking tests and crack widths."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rebarlife.arrays import Array
from rebarlife.chain.damage import Damage
from rebarlife.inputs.records.laboratory import CRACKING_TESTS, bundled_cracking_tests, read_results
from rebarlife.inputs.schema.keys import lognormal
from rebarlife.inputs.tables import Column, read_table
from rebarlife.inputs.values import units
from rebarlife.models import concrete
from scripts.evidence.ingress import numbers
from scripts.evidence.scoring import SETS, Line, Score, Topic, case_of, life_sample

_FITTED_LOSSES = (0.05, 0.30)
_WEAK = 28.0
"""In MPa: the response surface was fitted to nothing weaker."""
# What a case must have, where a table does not give it and the figure does not depend on it.
_SPECIMEN = {"element.cover": "30 mm", "concrete.strength": "35 MPa", "corrosion.rate": "1 uA/cm2"}

Record = Mapping[str, Any]


def _damage(defaults: str, diameter: float, keys: Mapping[str, object]) -> Damage:
    bar = {"element.bar_diameter": f"{diameter} mm"}
    return life_sample(case_of(defaults, {**_SPECIMEN, **bar, **keys})).damage


def _steel_loss(record: Record) -> float:
    """The even depth of attack (mm) that takes the record's mass."""
    return record["diameter"] * (1 - math.sqrt(1 - record["mass_loss"])) / 2


def _bars(path: Path) -> list[Record]:
    columns = {
        "diameter": units.LENGTH,
        "current": units.CORROSION_RATE,
        "duration": units.TIME,
        "mass_loss": units.FRACTION,
        "yield_ratio": units.NUMBER,
    }
    values, labels = numbers(path, columns), ("study", "method")
    rows = read_table(path, [Column(name, "text") for name in labels]).rows
    return [values[row.number] | {name: row[name].text for name in labels} for row in rows]


def _pitting_factor(bars: Sequence[Record]) -> dict[str, object]:
    """The lognormal with the mean and CoV of the factors that these bars show."""
    lost = np.array([bar["diameter"] * (1 - math.sqrt(bar["yield_ratio"])) for bar in bars])
    factors = lost / [_steel_loss(bar) for bar in bars]
    return lognormal(float(factors.mean()), float(factors.std(ddof=1) / factors.mean()))


def section(path: Path) -> Topic:
    bars, (low, high) = _bars(path), _FITTED_LOSSES
    fitted = [bar for bar in bars if low <= round(bar["mass_loss"], 9) <= high]
    others = [bar for bar in bars if bar not in fitted]
    studies = [bar["study"] for bar in fitted]
    without = {s: _pitting_factor([b for b in fitted if b["study"] != s]) for s in set(studies)}

    def score(chosen: Sequence[Record], defaults: str, left_out: bool = False) -> Score:
        def forecast(bar: Record) -> Array:
            keys = {"corrosion.pitting_factor": without[bar["study"]]} if left_out else {}
            return 1 - _damage(defaults, bar["diameter"], keys).section_loss(_steel_loss(bar))

        return Score.of((bar["yield_ratio"], forecast(bar)) for bar in chosen)

    span, factor = f"{100 * low:g} to {100 * high:g} % of mass lost", _pitting_factor(fitted)
    means = [
        _pitting_factor([b for b in fitted if b["study"] == s])["mean"]
        for s in without
        if studies.count(s) > 2
    ]
    return Topic(
        "Section left of a corroded bar",
        f"The yield force of {len(bars)} bars corroded in concrete, over that of sound ones, "
        "forecast from their loss of mass. Collected by Matthews et al. (Zenodo 8035720), from "
        f"{'; '.join(sorted({bar['study'] for bar in bars}))}. The {len(fitted)} with {span} give "
        f"a pitting factor of {factor['mean']:.2f} with a CoV of {factor['cov']:.2f}; "
        f"{max(map(studies.count, without))} of them are from one study. The mean "
        f"factor of a study ranges from {min(means):.1f} to {max(means):.1f}.",
        [
            Line("all", "published", "blind", score(bars, "published")),
            Line(span, "published", "blind", score(fitted, "published"), is_drawn=True),
            Line(span, "measured", "fitted", score(fitted, "measured")),
            Line(span, "measured", "left out", score(fitted, "measured", True), is_drawn=True),
            Line("less or more lost", "measured", "seen", score(others, "measured")),
        ],
    )


def corrosion_laws(path: Path) -> Topic:
    bars = [bar for bar in _bars(path) if bar["method"] == "impressed current"]

    def score(law: str) -> Score:
        def forecast(bar: Record) -> Array:
            keys = {"corrosion.law": law, "corrosion.rate": f"{bar['current']} mm/year"}
            return _damage("published", bar["diameter"], keys).steel_loss(bar["duration"])

        return Score.of((_steel_loss(bar), forecast(bar)) for bar in bars)

    return Topic(
        "Steel lost under a known current",
        f"The {len(bars)} of those bars that were corroded by impressed current.",
        [Line(f"`{law}` law", "both", "blind", score(law)) for law in ("constant", "parabolic")],
    )


def cracking() -> Topic:
    strength = Column("strength", units.STRESS)
    values = read_results(bundled_cracking_tests(), (*CRACKING_TESTS, strength)).values
    tests = [
        dict(zip(values, map(float, row), strict=True))
        for row in zip(*values.values(), strict=True)
    ]

    def score(chosen: Sequence[Record], defaults: str, keys: Callable[[Record], Record]) -> Score:
        def forecast(test: Record) -> Array:
            known = {
                "element.cover": f"{test['cover']} mm",
                "concrete.strength": f"{test['strength']} MPa",
                "corrosion.rate": f"{test['corrosion_rate']} mm/year",
                "concrete.creep": float(concrete.average_creep(test["time_to_cracking"])),
            }
            damage = _damage(defaults, test["bar_diameter"], {**known, **keys(test)})
            return damage.duration_until("cover_cracking")

        return Score.of((test["time_to_cracking"], forecast(test)) for test in chosen)

    def as_tested(test: Record) -> Record:
        stresses = {f"concrete.{n}": f"{test[n]} MPa" for n in ("modulus", "tensile_strength")}
        return stresses | {"concrete.water_cement_ratio": test["water_cement_ratio"]}

    def by_strength() -> Iterator[Line]:
        weak = [test for test in tests if test["strength"] < _WEAK]
        for name, chosen in (("", tests), (f", under {_WEAK:g} MPa", weak)):
            for defaults in SETS:
                found = score(chosen, defaults, lambda test: {})
                yield Line(f"strength alone{name}", defaults, "fitted", found, chosen is tests)

    return Topic(
        "Time to cover cracking",
        f"The {len(tests)} [bundled tests](../how-to/calibration.md#the-model-error), "
        "collected by Baji et "
        "al., each with the creep of its own duration. The model error and the cap on a ratio that "
        "follows from the strength both come from them, so none is blind.",
        [
            Line(
                "ratio, modulus and tensile strength given",
                "both",
                "fitted",
                score(tests, "measured", as_tested),
            ),
            *by_strength(),
        ],
    )


def crack_widths(path: Path) -> Topic:
    columns = dict.fromkeys(("max_width", "mean_width", "cover", "diameter"), units.LENGTH)
    beams = numbers(path, columns | {"mass_loss": units.FRACTION, "fc": units.STRESS}).values()

    def lines(defaults: str) -> Iterator[Line]:
        widest, mean, inferred = [], [], []
        for beam in beams:
            keys = {
                "element.cover": f"{beam['cover']} mm",
                "concrete.strength": f"{beam['fc']} MPa",
            }
            damage, loss = _damage(defaults, beam["diameter"], keys), _steel_loss(beam)
            width = damage.crack_width(loss)
            widest.append((beam["max_width"], width))
            mean.append((beam["mean_width"], width))
            inferred.append((loss, damage.steel_loss_for_width(beam["max_width"])))
        standing = "blind" if defaults == "published" else "seen"
        yield Line("widest crack", defaults, standing, Score.of(widest), is_drawn=True)
        yield Line("mean crack", defaults, standing, Score.of(mean))
        yield Line("steel loss, from the widest crack", defaults, standing, Score.of(inferred))

    return Topic(
        "Crack width",
        f"{len(beams)} beams with corroded stirrups, from one accelerated study (El-Sayed, Hussain "
        "and Shuraim 2016, CC BY 4.0), forecast from their loss of mass. `published` gives the "
        "[total width](damage.md#what-a-width-means), and `measured` one crack, with an error.",
        [line for pair in zip(*map(lines, SETS), strict=True) for line in pair],
    )
