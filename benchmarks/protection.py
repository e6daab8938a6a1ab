"""Draws a second with a build-up, a shape and a barrier, beside finite differences."""

import runpy
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import Row, timed
from rebarlife.chain import Chain
from rebarlife.inputs.case import parse_case

_SOLVER = runpy.run_path(str(Path(__file__).parent.parent / "tests" / "finite_differences.py"))
_DRAWS, _SOLVED = 1 << 14, 2
_CELSIUS, _BUILD_UP, _MEMBRANE = 10.0, 7.4, (1.0, 20.0, 1)
_GARAGE = f"""
design_life = "50 year"
exposure = {{ zone = "garage", temperature = "{_CELSIUS} degC" }}
element.cover = {{ distribution = "lognormal", mean = 60, sd = 8, unit = "mm" }}
concrete.water_cement_ratio = 0.42
chloride = {{ model = "transient", scatter = true }}
"""


def run() -> Iterator[Row]:
    yield _rate("Slab with build-up", "slab", 200, 150_000, has_membrane=False)
    yield _rate("Square column with a membrane", "square", 400, 100_000, has_membrane=True)
    yield _rate("Round column with a membrane", "round", 400, 100_000, has_membrane=True)


def _rate(what: str, shape: str, size: float, goal: int, *, has_membrane: bool) -> Row:
    """From standard normal numbers to ages, by CPU time. The solver gets the first few draws."""
    changes = {"element.shape": shape, "element.size": f"{size} mm"}
    changes |= {"barrier.type": "membrane"} if has_membrane else {}
    chain = Chain(parse_case(_GARAGE, "garage.toml", changes))
    z = np.random.default_rng(0).standard_normal((len(chain.random_keys), _DRAWS))
    (life,) = chain.lives(z[:, :_SOLVED])
    cover, diffusion, ageing, surface, critical = (
        life.draws[key]
        for key in (
            "element.cover",
            *(f"chloride.{name}" for name in ("diffusion", "ageing", "surface", "critical")),
        )
    )
    face = _SOLVER["face_share"](_BUILD_UP, *_MEMBRANE * has_membrane)
    solved = np.empty(_SOLVED)

    def solve(_: int) -> None:
        for i in range(_SOLVED):
            law = _SOLVER["transient"](diffusion[i] / _SOLVER["PER_YEAR"], ageing[i], _CELSIUS)
            solved[i] = _SOLVER["depassivation_age"](
                cover[i], critical[i] / surface[i], law, face, shape.replace("slab", "sealed"), size
            )

    ours, peer = timed(lambda _: chain.age("depassivation", 0, z), solve, repeats=3)
    rate, gap = _DRAWS / ours.cpu, np.abs(life.depassivation / solved - 1).max()
    measured = (
        f"{rate:,.0f} draws a second; finite differences {_SOLVED / peer.cpu:.3g}, "
        f"with ages within {100 * gap:.2g} %"
    )
    return Row(what, measured, f"at least {goal:,}", rate >= goal)
