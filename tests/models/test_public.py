import inspect
import math
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import special

from rebarlife import models
from support import load, random_life, refusal

PER_YEAR = 1e6 * 365.25 * 86400
INGRESS = {"surface": 3.0, "diffusion": 8e-12, "ageing": 0.4, "initial": 0.1, "convection_depth": 5}
CONCRETE = {"tensile_strength": 3.5, "modulus": 35_000}


def test_chloride_by_hand():
    spread = 8e-12 * PER_YEAR * (0.0767 / 30) ** 0.4 * 30
    content = 0.1 + 2.9 * special.erfc(45 / (2 * math.sqrt(spread)))
    assert models.chloride_content([0, 50], 30, **INGRESS) == pytest.approx([3, content])
    ages = models.chloride_age(50, [0.1, content, 3], **INGRESS)
    assert ages == pytest.approx([0, 30, math.inf])


def test_the_published_carbonation_depth():
    depth = models.carbonation_depth(50, inverse_resistance=4469.4 / PER_YEAR, humidity=0.65)
    assert depth == pytest.approx(22.00, abs=0.005)


def test_steel_section_and_bond_by_hand():
    assert models.steel_loss([10, 20], current=2) == pytest.approx([0.232, 0.464])
    assert models.section_loss(1, bar_diameter=20) == pytest.approx(1 - 0.9**2)
    assert models.bond_ratio(1, bar_diameter=20) == pytest.approx(0.5)


def test_the_rust_at_cracking_by_hand():
    pressing = 2 * 0.92 * (50 / 16) ** 1.24 * 16 * 3.5 / (35_000 / 3.35) * 1.2
    rust = models.rust_at_cracking(50, 16, water_cement_ratio=0.45, **CONCRETE)
    assert rust == pytest.approx(pressing + 0.165 * 0.45**2.5)


def test_the_defaults_are_those_of_a_case():
    overrides = {
        "concrete.tensile_strength": "3.5 MPa",
        "concrete.modulus": "35 GPa",
        "concrete.water_cement_ratio": 0.45,
        "concrete.fracture_energy": "0.1 N/mm",
        "corrosion.expansion_ratio": 3.01,
        "cover_cracking.model_error": 1,
    }
    damage = random_life(load("cover-cracking", overrides), count=1, spread=0).damage
    losses = np.array([0.01, 0.06, 0.3])
    rust = models.rust_at_cracking(50, 16, water_cement_ratio=0.45, **CONCRETE)
    widths = models.crack_width(
        losses, cover=50, bar_diameter=16, fracture_energy=0.1, cracking_rust=rust, **CONCRETE
    )
    assert widths[0] == 0 < widths[1]
    assert widths == pytest.approx(damage.crack_width(losses), rel=1e-4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"diffusion": 250}, "diffusion: 250 is out of range. It must be at least 0 and at most"),
        ({"ageing": 40}, "ageing: 40"),
        ({"surface": [1, math.nan]}, "surface: nan"),
        ({"reference_age": 0}, "above 0"),
    ],
)
def test_impossible_values_are_refused(change, words):
    assert words in refusal(models.chloride_content, 50, 30, **INGRESS | change)


def test_the_manual_lists_each_function_with_its_arguments():
    page = (Path(__file__).parents[2] / "docs" / "reference" / "physics.md").read_text(
        encoding="utf-8"
    )
    documented = dict(re.findall(r"^\| `(\w+)\((.*?)\)`", page, re.MULTILINE))
    functions = {name: inspect.signature(getattr(models, name)) for name in models.__all__}
    assert documented == {name: ", ".join(one.parameters) for name, one in functions.items()}
