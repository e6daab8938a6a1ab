"""Warm timings of assess, compare, sweep and design."""

from collections.abc import Iterator

import numpy as np

import rebarlife
from benchmarks.harness import Row, bundled, timed, under

CRACKED = "tunnel-segment-cracked"


def run() -> Iterator[Row]:
    pier, design, compare = timed(
        lambda seed: rebarlife.assess(bundled("bridge-pier"), seed=seed),
        lambda seed: rebarlife.design(bundled("bridge-pier"), "element.cover", seed=seed),
        lambda seed: rebarlife.compare(bundled(CRACKED), seed=seed),
    )
    yield under("Pier, five limit states", pier.wall, 0.5)
    yield under("`design` of the pier's cover", design.wall, 2)
    yield under("`compare` on the cracked tunnel", compare.wall, 3)

    def approach(name: str):
        return lambda _: rebarlife.assess(
            bundled(CRACKED, {"cracks.approach": name}), samples=1 << 19
        )

    plane, sound = timed(approach("diffusion-2d"), approach("uncracked"))
    yield under("`diffusion-2d` over `uncracked`, same draws", plane.wall / sound.wall, 2, "times")

    def sweep(points: int):
        vary = {"element.cover.mean": np.linspace(45, 55, points)}
        return lambda seed: rebarlife.sweep(bundled("tunnel-segment"), vary, seed=seed)

    few, many = timed(sweep(10), sweep(100), repeats=3)
    ratio = many.wall / few.wall
    measured = f"{ratio:.3g} times ({few.wall:.2g} s and {many.wall:.2g} s)"
    yield Row("`sweep` of 100 points over 10", measured, "about 10", ratio < 12)
