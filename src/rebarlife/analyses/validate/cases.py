"""The bundled examples, as the checks use them."""

from collections.abc import Mapping

from rebarlife.chain import Chain
from rebarlife.chain.life import Life
from rebarlife.inputs.case import Case, parse_case
from rebarlife.inputs.examples import example

SAMPLES = 1 << 21
"""Sobol draws behind each sampled figure."""


def bundled(name: str, overrides: Mapping[str, object] | None = None) -> Case:
    return parse_case(example(name), f"{name}.toml", overrides)


def median_life(case: Case) -> Life:
    return Chain(case).median_lives()[0]
