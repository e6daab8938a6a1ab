"""The finite-element calibration, mechanical bond and the damage histories."""

import time
from collections.abc import Iterator

import numpy as np

import rebarlife
from benchmarks.harness import Row, bundled, timed, under
from rebarlife.analyses.calibrate.surface import PUBLISHED
from rebarlife.chain import Chain
from rebarlife.forecast.histories import damage_histories

MECHANICAL = {"bond_loss.model": "mechanical"}


def run() -> Iterator[Row]:
    yield from _mechanical_bond()
    yield from _histories()
    yield from _finite_elements()


def _mechanical_bond() -> Iterator[Row]:
    pier, mechanical = bundled("bridge-pier"), bundled("bridge-pier", MECHANICAL)
    default, ours = timed(
        lambda seed: rebarlife.assess(pier, seed=seed),
        lambda seed: rebarlife.assess(mechanical, seed=seed),
        repeats=3,
    )
    ratio = ours.wall / default.wall
    measured = f"{ratio:.2g} times the default's time ({ours}; default {default})"
    yield Row("Pier with mechanical bond", measured, "within 5 times", ratio <= 5)


def _histories() -> Iterator[Row]:
    for what, overrides in (
        ("the pier", {}),
        ("the pier over 1,000 years", {"horizon": "1000 year"}),
        ("the same with mechanical bond", {"horizon": "1000 year"} | MECHANICAL),
    ):
        chain = Chain(bundled("bridge-pier", overrides))
        z = np.random.default_rng(0).standard_normal((len(chain.random_keys), 1024))
        (timing,) = timed(lambda _, chain=chain, z=z: damage_histories(chain, z).to_dict())
        yield Row(f"Damage histories of {what}, 1,024 draws", str(timing))


def _finite_elements() -> Iterator[Row]:
    for material, limit in (("tension-cut-off", 60), ("menetrey-willam", 300)):
        start = time.perf_counter()
        result = rebarlife.calibrate("surface", material=material)
        yield under(f"15,000 rings, {material}", time.perf_counter() - start, limit)
        yield Row("  not converged", str(result.unconverged), "none", not result.unconverged)
        fit = result.fits[-1]
        measured = (
            f"{fit.coefficient:.3f}, {fit.cover_exponent:.3f}, {fit.strain_exponent:.3f}; "
            f"R² {fit.r_squared:.4f}; {result.ratio_to_published:.2f} of the published δc"
        )
        if material == "tension-cut-off":
            yield Row("  surface", measured)
            continue
        gap = max(
            abs(fit.cover_exponent - PUBLISHED.cover_exponent),
            abs(fit.strain_exponent - PUBLISHED.strain_exponent),
        )
        yield Row("  surface", measured, "exponents within 0.1 of 1.24 and 0.96", gap <= 0.1)
